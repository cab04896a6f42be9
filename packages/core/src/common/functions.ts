import type { Point, ScalarFunction, Variable } from '../contracts/functions.js';

/** A point to fill in and reuse. Every point has the same shape, which keeps users' functions fast. */
export function createPoint({ x = 0, y = 0, t = 0, u = 0, alpha = 0 }: Partial<Point> = {}): Point {
  return { x, y, t, u, alpha };
}

export function constantFunction(value: number): ScalarFunction {
  return Object.assign(() => value, { text: String(value), variables: [], derivative: () => constantFunction(0) });
}

/** False only when the function is known not to depend on the variable. */
export function dependsOn(f: ScalarFunction, variable: Variable): boolean {
  return f.variables?.includes(variable) ?? true;
}

/** The value of a function that is known to be constant. */
export function constantValue(f: ScalarFunction): number | undefined {
  return f.variables?.length === 0 ? f(createPoint()) : undefined;
}
