import type { Evaluator } from './closures.js';
import { differentiate } from '../algebra/differentiate.js';
import { compileTree } from '../singularities/gaps.js';
import type { Tree } from '../tree/tree.js';

const RELATIVE_STEP = 2 ** -26;
const SMALLEST_SCALE = 1e-5;

/** A difference quotient, on the side where the function is defined. */
function differenceQuotient(f: Evaluator, slots: Float64Array, slot: number): number {
  const at = slots[slot];
  const value = f(slots);
  let quotient = NaN;
  for (let side = 1; side >= -1 && !Number.isFinite(quotient); side -= 2) {
    slots[slot] = at + side * RELATIVE_STEP * Math.max(Math.abs(at), SMALLEST_SCALE);
    quotient = (f(slots) - value) / (slots[slot] - at);
  }
  slots[slot] = at;
  return quotient;
}

/**
 * The derivative with respect to an unknown, for Newton's method. Where the closed form is missing or is not finite, as
 * that of sqrt(y) at 0, a difference quotient of `f`, the compiled tree, stands in.
 */
export function compileSlope(tree: Tree, f: Evaluator, slot: number, isUnknown: (slot: number) => boolean): Evaluator {
  const derivative = differentiate(tree, slot);
  if (!derivative) return (v) => differenceQuotient(f, v, slot);
  const exact = compileTree(derivative, isUnknown);
  return (v) => {
    const slope = exact(v);
    return Number.isFinite(slope) ? slope : differenceQuotient(f, v, slot);
  };
}
