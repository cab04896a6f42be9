import { hasStructure, type SolveContext, type System } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';

/** A solve looks at the reaction about this many times. */
const LOOKS = 16;

/**
 * Returns a function to call before each step that takes the reaction from known states. Such a step is accurate and
 * stable only while step · |∂N/∂u| is below 1. Past that it may settle on a wrong solution, so the function warns.
 */
export function watchReaction(
  system: System,
  { step, steps }: { readonly step: number; readonly steps: number },
  remedy: string,
  context: SolveContext,
): (index: number, t: number, state: Float64Array) => void {
  const stride = Math.ceil(steps / LOOKS);
  let warned = false;
  return (index, t, state) => {
    if (warned || system.affine || index % stride !== 0) return;
    for (const operator of system.jacobian?.(t, state) ?? []) {
      if (operator === system.linear || !hasStructure(operator, 'diagonal')) continue;
      const rate = operator.values.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
      if (!(step * rate > 1)) continue;
      warned = true;
      const fault = `At t = ${formatNumber(t)} the source changes u faster than a step can follow, so the result may be far off.`;
      context.warn(`${fault} Take more than ${Math.ceil(steps * step * rate)} steps, or ${remedy}.`);
    }
  };
}
