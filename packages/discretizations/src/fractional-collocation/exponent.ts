import { highestOrder, type FieldEquation } from '@fracsolve/core';
import type { NodeFamily } from './basis.js';

function diffusionOrder({ operators }: FieldEquation): number {
  return Math.max(0, ...operators.map((each) => (each.kind === 'one-sided' ? highestOrder(each.order) : 0)));
}

/** A solution under a left derivative of order α starts as (x − a)^(α − 1), and so should the basis. */
export function naturalExponent(equation: FieldEquation): number {
  const order = diffusionOrder(equation);
  return order > 1 ? order - 2 : 0;
}

/**
 * Diffusion damps every mode, but in a basis that starts too flat its matrix has eigenvalues with a positive real part.
 * These are the exponents up to which it has none, from its eigenvalues for orders from 1.01 to 2 on 4 to 128 points.
 */
const HIGHEST_STABLE_EXPONENT: Readonly<Record<NodeFamily, (order: number) => number>> = {
  lobatto: (order) => 2 * (order - 1),
  gauss: (order) => order - 1.5,
};

/** A warning where the exponent can make the diffusion unstable, whatever the time scheme. */
export function unstableExponentWarning(
  equation: FieldEquation,
  exponent: number,
  family: NodeFamily,
): string | undefined {
  const order = diffusionOrder(equation);
  if (order <= 1) return undefined;
  const limit = HIGHEST_STABLE_EXPONENT[family](order);
  if (exponent <= limit) return undefined;
  const fault = `On ${family} nodes, an exponent above ${Number(limit.toPrecision(3))} can make the diffusion amplify errors, so the result may be far off.`;
  return `${fault} Remove solver.space.exponent, or lower it.`;
}
