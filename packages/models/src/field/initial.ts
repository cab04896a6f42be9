import {
  createPoint,
  InputError,
  schema,
  type Axis,
  type FieldEquation,
  type Interval,
  type Point,
  type PointMass,
  type Schema,
  type SolveContext,
} from '@fracsolve/core';
import { axesOf, formatNumber } from '@fracsolve/core/internal';
import { sideGrid, SIDES } from './boundary.js';
import { checkFinite } from './coefficients.js';
import { innerGrid, magnitude, sample } from './sampling.js';

export function pointMassSchema(axes: readonly Axis[]): Schema<PointMass> {
  const place = schema.map(schema.union(schema.number(), schema.list(schema.number())), (given, path) => {
    const point = typeof given === 'number' ? Object.freeze([given]) : given;
    if (point.length === axes.length) return point;
    const form = axes.length === 1 ? 'one number on an interval' : '[x, y] on a rectangle';
    throw new InputError(`the place of a point mass is ${form}.`, { path });
  });
  return schema.object({
    point: schema.required(place, 'The place of a point mass.'),
    mass: schema.optional(schema.number(), 'Its weight: the integral of the field. The default is 1.'),
  });
}

export function checkInitial({ initial, domain, time }: Pick<FieldEquation, 'initial' | 'domain' | 'time'>): void {
  if (typeof initial === 'function') {
    checkFinite(initial, { domain, time }, ['initial']);
    return;
  }
  axesOf(domain).forEach((axis, i) => {
    const [start, end] = domain[axis] as Interval;
    if (initial.point[i] > start && initial.point[i] < end) return;
    const reason = `the point mass at ${axis} = ${initial.point[i]} is not inside the domain, from ${start} to ${end}.`;
    throw new InputError(`${reason} Move it or widen the domain.`, { path: ['initial', 'point'] });
  });
}

/** A Riemann–Liouville derivative of u is unbounded at the start unless u is 0 there, and nothing can balance it. */
export function checkLeadingDerivative({ terms, initial, rate, domain }: FieldEquation, context: SolveContext): void {
  const derivatives = terms.map((term) => ({
    ...context.derivative(term.derivative),
    isWhole: Number.isInteger(term.derivative.order) && !term.derivative.orderAt,
  }));
  const highest = Math.max(...derivatives.map(({ order }) => order));
  if (derivatives.some(({ order, subtractsInitial, isWhole }) => order === highest && (subtractsInitial || isWhole)))
    return;
  const isZero = (f: typeof initial): boolean =>
    typeof f === 'function' && magnitude(sample(f, innerGrid(domain))) === 0;
  if (isZero(initial) && (!rate || isZero(rate))) return;
  const reason = 'a leading Riemann–Liouville derivative has no continuous solution unless the initial value is 0.';
  throw new InputError(`${reason} Write initial: 0, or use the caputo type.`, { path: ['initial'] });
}

/** Warns where the initial values miss a prescribed boundary value, or do not join up across periodic ends. */
export function warnOfDisagreement({ initial, domain, boundary, time }: FieldEquation, context: SolveContext): void {
  if (typeof initial !== 'function') return;
  const axes = axesOf(domain);
  const scale = magnitude(sample(initial, innerGrid(domain)));
  for (const axis of axes) {
    const ends = boundary[axis] ?? 'periodic';
    for (const [end, side] of SIDES[axis].entries()) {
      const condition = ends === 'periodic' ? undefined : end ? ends.upper : ends.lower;
      if (condition ? condition.gradientWeight !== 0 : end === 0) continue;
      const wanted = (point: Readonly<Point>): number =>
        condition
          ? condition.data(point) / condition.valueWeight
          : initial(createPoint({ ...point, [axis]: (domain[axis] as Interval)[0] }));
      const miss = sample(wanted, { ...sideGrid(domain, axis, end), t: [time[0]] }).find(
        ({ point, value }) => Math.abs(initial(point) - value) > 1e-6 * Math.max(scale, Math.abs(value), 1e-8),
      );
      if (!miss) continue;
      const place = axes.map((name) => `${name} = ${formatNumber(miss.point[name])}`).join(', ');
      const other = condition ? `the boundary value is` : `across the periodic ends it is`;
      context.warn(
        `The initial and boundary values disagree on the ${side} side: at ${place} the initial value is ` +
          `${formatNumber(initial(miss.point))}, and ${other} ${formatNumber(miss.value)}. ` +
          'The solution jumps there at the start, so early results near that side are less accurate.',
      );
      return;
    }
  }
}
