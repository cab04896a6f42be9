// The order at which an equilibrium loses its stability.
import { isNumericalFailure } from '@fracsolve/core/internal';
import { complexSchur } from '@fracsolve/linalg';
import type { Characteristic } from '../stability/characteristic.js';
import { eliminate } from '../stability/elimination.js';
import { inUnits } from '../system/extent.js';

/** A lower order is that of a real, positive eigenvalue, which rounding has moved off its axis. */
const LEAST_ORDER = 1e-7;
/** An eigenvalue of J⁻¹M below this share of the largest is that of a constraint. */
const CONSTRAINED = 1e-13;

/**
 * For a system of one common order with no delay: the order below which it is stable. By Matignon's criterion (1996) that
 * is 2/π times the least angle of an eigenvalue λ with J v = λ M v. Nothing, where no order is stable.
 */
export function criticalOrder({ size, parts, longestDelay }: Characteristic, sizes: Float64Array): number | undefined {
  const [slopes, masses] = [false, true].map((isMass) => parts.filter(({ order }) => order > 0 === isMass));
  const isCommon = masses.length > 0 && masses.every(({ order, symbol }) => !symbol && order === masses[0].order);
  if (longestDelay > 0 || !isCommon) return undefined;
  const [minusJacobian, mass] = [slopes, masses].map((own) =>
    inUnits(
      own[0].matrix.map((_, k) => own.reduce((sum, { matrix }) => sum + matrix[k], 0)),
      sizes,
    ),
  );
  const at = (k: number): number => k + size * Math.floor(k / size);
  const re = new Float64Array(2 * size * size);
  mass.forEach((value, k) => ([re[at(k)], re[at(k) + size]] = [-minusJacobian[k], value]));
  if (!Number.isFinite(eliminate({ size, re, im: new Float64Array(re.length) }).size)) return undefined;
  try {
    // The eigenvalues of J⁻¹M are the reciprocals of λ, and have the same angles.
    const { triangle } = complexSchur(
      size,
      mass.map((_, k) => re[at(k) + size]),
    );
    const values = Array.from(sizes, (_, i) => [triangle.im[i * (size + 1)], triangle.re[i * (size + 1)]] as const);
    const largest = Math.max(...values.map((value) => Math.hypot(...value)));
    const finite = values.filter((value) => Math.hypot(...value) > CONSTRAINED * largest);
    // Each constraint accounts for one. Any more are modes so fast that rounding has lost their angles.
    const differential = sizes.filter((_, i) => mass.subarray(i * size, (i + 1) * size).some(Boolean));
    if (finite.length < differential.length) return undefined;
    const order = (2 / Math.PI) * Math.min(...finite.map((value) => Math.abs(Math.atan2(...value))));
    return order > LEAST_ORDER && order <= 2 ? order : undefined;
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
}
