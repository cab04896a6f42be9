// Whether a transfer function is stable, from the roots of its denominator.
import { SolveError } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import type { Characteristic } from '../stability/characteristic.js';
import { countRoots } from '../stability/count-roots.js';

export function transferStability(
  denominator: Characteristic | undefined,
  checkpoint: () => void,
): { stable?: boolean; warnings: string[] } {
  if (!denominator) return { warnings: [] };
  try {
    const { unstable, onAxis } = countRoots(denominator, [], checkpoint);
    const poles = unstable === 1 ? 'a pole' : `${unstable < Infinity ? unstable : 'many'} poles`;
    const warnings = [
      ...(unstable
        ? [
            `the transfer function is unstable, with ${poles} in the right half-plane. Its margins alone do not tell whether a loop around it is stable.`,
          ]
        : []),
      ...(onAxis
        ? [
            `the transfer function has a pole on the imaginary axis, at ${formatNumber(onAxis)} rad/s, where its response is infinite.`,
          ]
        : []),
    ];
    return { stable: unstable === 0 && onAxis === undefined, warnings };
  } catch (error) {
    if (!(error instanceof SolveError) || error.code === 'cancelled') throw error;
    return { warnings: [`the stability of the transfer function is undecided: ${error.message}`] };
  }
}
