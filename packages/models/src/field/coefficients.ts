import {
  InputError,
  schema,
  type Axis,
  type Domain,
  type FieldEquation,
  type KeyPath,
  type Order,
  type Point,
  type ScalarFunction,
  type Schema,
  type SpaceOperator,
} from '@fracsolve/core';
import { axesOf, innerPoints } from '@fracsolve/core/internal';
import { closedGrid, describeSample, innerGrid, magnitude, sample, type Sample, type SampleGrid } from './sampling.js';

/** A number, or a function such as `({ x, t }) => x * t`. */
export type FunctionInput = number | ScalarFunction;

/** One value for all axes, or one for each. */
export type PerAxis<T> = T | { readonly x: T; readonly y?: T };

/** The error for a key that only a rectangle can have. */
export function needsRectangle(path: KeyPath): InputError {
  const reason = `the domain is an interval, so ${path.join('.')} has no meaning. Remove it, or add y to domain.`;
  return new InputError(reason, { path, atKey: true });
}

/** The schema of a {@link PerAxis} value. */
export function perAxis<T>(value: Schema<T>, axes: readonly Axis[]): Schema<PerAxis<T>> {
  const pair = schema.object<Record<Axis, Schema<unknown>>>({ x: value, y: schema.optional(value) });
  const each = schema.map(pair, (given, path) => {
    if (given.y !== undefined && axes.length === 1) throw needsRectangle([...path, 'y']);
    if (given.y !== undefined || axes.length === 1) return given as PerAxis<T>;
    throw new InputError(`${path.join('.')}.y is missing. Give it, or give one value for both axes.`, { path });
  });
  return schema.union(value, each);
}

function isSplit<T>(value: PerAxis<T>): value is { readonly x: T; readonly y?: T } {
  return typeof value === 'object' && value !== null && 'x' in value;
}

/** The part of a {@link PerAxis} value that belongs to an axis of the domain. */
export function along<T>(value: PerAxis<T>, axis: Axis): T {
  return isSplit(value) ? (value[axis] as T) : value;
}

/** Where {@link along} finds its result. */
export function pathAlong<T>(key: string, value: PerAxis<T>, axis: Axis): KeyPath {
  return isSplit(value) ? [key, axis] : [key];
}

const ORDER_SAMPLES = 5;

function ordersToTry(order: Order): number[] {
  if (typeof order === 'number') return [order];
  if ('over' in order) return innerPoints(order.over, ORDER_SAMPLES);
  const stride = Math.ceil(order.length / (2 * ORDER_SAMPLES));
  return order.filter((term, i) => term.weight > 0 && i % stride === 0).map((term) => term.order);
}

/** Where and when a coefficient is used. */
type Extent = Pick<FieldEquation, 'domain' | 'time'>;

const TIME_SAMPLES = 12;

function gridOver(places: SampleGrid, { time }: Extent, order?: Order): SampleGrid {
  return { ...places, t: innerPoints(time, TIME_SAMPLES), ...(order !== undefined && { alpha: ordersToTry(order) }) };
}

/** Refuses a function that is not finite inside the domain. It may be singular on the boundary. */
export function checkFinite(f: ScalarFunction, extent: Extent, path: KeyPath, order?: Order): Sample[] {
  const grid = gridOver(innerGrid(extent.domain), extent, order);
  const samples = sample(f, grid);
  const bad = samples.find(({ value }) => !Number.isFinite(value));
  if (!bad) return samples;
  const name = path.join('.');
  if (typeof bad.value !== 'number')
    throw new InputError(`${name} must return a number, as in ({ x }) => 2 * x.`, { path });
  const cause = f.explain?.(bad.point);
  const reason = `${name} must be finite, but it is ${describeSample(f, grid, bad)}${cause ? `, where ${cause}` : ''}.`;
  const remedy = f.explain ? 'Change it or narrow the domain.' : 'A function takes one point, as in ({ x }) => 2 * x.';
  throw new InputError(`${reason} ${remedy}`, { path });
}

/** Refuses a coefficient that is negative by more than rounding, at any of the orders that it goes with. */
export function checkNotNegative(f: ScalarFunction, extent: Extent, path: KeyPath, order?: Order): void {
  const inside = checkFinite(f, extent, path, order);
  const grid = gridOver(closedGrid(extent.domain), extent, order);
  const samples = sample(f, { ...grid, t: extent.time }).concat(inside);
  const floor = -1e-12 * magnitude(inside);
  const bad = samples.find(({ value }) => value < floor && value > -Infinity);
  if (!bad) return;
  const reason = `${path.join('.')} must not be negative, but it is ${describeSample(f, grid, bad)}.`;
  throw new InputError(`${reason} The problem has no stable solution then. Make it 0 or more.`, { path });
}

/** {@link checkNotNegative} along each axis. */
export function checkCoefficient(
  key: string,
  value: PerAxis<ScalarFunction>,
  extent: Extent,
  order?: PerAxis<Order>,
): void {
  for (const axis of axesOf(extent.domain)) {
    checkNotNegative(along(value, axis), extent, pathAlong(key, value, axis), order && along(order, axis));
  }
}

/** −f, with what is known of f. */
export function negated(f: ScalarFunction): ScalarFunction {
  const derivative: ScalarFunction['derivative'] = (variable) => {
    const slope = f.derivative?.(variable);
    return slope && negated(slope);
  };
  const { variables, explain, seams } = f;
  return Object.assign((point: Readonly<Point>) => -f(point), { variables, explain, seams, derivative });
}

/** div(coefficient · grad u), as one operator for each axis. */
export function diffusionOperators(domain: Domain, coefficient: (axis: Axis) => ScalarFunction): SpaceOperator[] {
  return axesOf(domain).map((axis) => ({ kind: 'diffusion', axis, coefficient: coefficient(axis) }));
}

/** u itself, as the operators under a time derivative. */
export const IDENTITY: readonly SpaceOperator[] = [{ kind: 'identity', coefficient: 1 }];
