import {
  createPoint,
  dependsOn,
  highestOrder,
  type Axis,
  type FieldEquation,
  type ScalarFunction,
  type SpaceOperator,
} from '@fracsolve/core';

/** Shares of a range that no symmetry of the data maps onto each other. */
const PROBES = [0.19, 0.53, 0.87];

/**
 * Whether f seems to change with a variable. A bare closure does not say, so it is tried at a few points. That may miss
 * a narrow feature, and serves for estimates alone. `alpha` is the order at which a coefficient is read.
 */
function seemsToVary(f: ScalarFunction, variable: Axis | 'u', { domain, time }: FieldEquation, alpha = 0): boolean {
  if (!dependsOn(f, variable)) return false;
  if (f.text !== undefined) return true;
  const ranges = { x: domain.x, y: domain.y ?? [0, 0], t: time, u: [0, 1] };
  const at = (name: keyof typeof ranges, share: number): number =>
    ranges[name][0] + share * (ranges[name][1] - ranges[name][0]);
  try {
    return PROBES.some((share) => {
      const point = createPoint({ x: at('x', share), y: at('y', share), t: at('t', share), u: share, alpha });
      const value = f(point);
      return PROBES.some((other) => Math.abs(f({ ...point, [variable]: at(variable, other) }) - value) > 0);
    });
  } catch {
    // The solve may never come to such a point. If it does, it will report the error there.
    return false;
  }
}

/** Whether any coefficient of an operator seems to change along an axis. */
export function operatorSeemsToVary(operator: SpaceOperator, axis: Axis, equation: FieldEquation): boolean {
  const alpha = 'order' in operator ? highestOrder(operator.order) : 0;
  return Object.values(operator).some((f) => typeof f === 'function' && seemsToVary(f, axis, equation, alpha));
}

/** Whether the source adds to the Jacobian a diagonal that may differ from place to place, unlike that of −2u. */
export function reactsUnevenly(equation: FieldEquation): boolean {
  const { source } = equation;
  const slope = source.linearInU ? source.derivative?.('u') : undefined;
  return slope ? dependsOn(slope, 'x') || dependsOn(slope, 'y') : seemsToVary(source, 'u', equation);
}
