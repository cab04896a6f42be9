import {
  constantFunction,
  InputError,
  schema,
  type Axis,
  type AxisBoundary,
  type BoundaryCondition,
  type Domain,
  type FieldEquation,
  type Interval,
  type KeyPath,
  type ScalarFunction,
  type Schema,
} from '@fracsolve/core';
import { axesOf, innerPoints } from '@fracsolve/core/internal';
import { needsRectangle } from './coefficients.js';
import { describeSample, innerGrid, sample, type SampleGrid } from './sampling.js';

/** The condition on one side: a value, a gradient along the axis, or a·u + b·gradient = value for `robin: [a, b]`. */
export type SideSpec<F = ScalarFunction> =
  F | 'periodic' | { readonly gradient: F } | { readonly robin: readonly number[]; readonly value?: F };

type Side = 'left' | 'right' | 'bottom' | 'top';

/** One value for the whole boundary, periodic ends, or a condition for each side. A side that is left out is 0. */
export type BoundarySpec<F = ScalarFunction> = F | 'periodic' | { readonly [Name in Side]?: SideSpec<F> };

/** The lower and the upper side of each axis. */
export const SIDES = { x: ['left', 'right'], y: ['bottom', 'top'] } as const;

/** `value` is the schema of the data on a side. */
export function boundarySchema<F>(axes: readonly Axis[], value: Schema<F>): Schema<BoundarySpec<F>> {
  const periodic = schema.choice(['periodic']);
  const weights = schema.map(schema.list(schema.number(), { min: 2, max: 2 }), (pair, path) => {
    if (pair.some((weight) => weight !== 0)) return pair;
    throw new InputError('robin: [0, 0] states no condition. Make one of the two weights non-zero.', { path });
  });
  const side = schema.union(
    periodic,
    value,
    schema.object({ gradient: schema.required(value, 'The derivative along the axis, not outward.') }),
    schema.object({
      robin: schema.required(weights, '[a, b] in a·u + b·gradient = value.'),
      value: schema.withDefault(value, 0),
    }),
  );
  const sides = schema.object({
    left: schema.optional(side, 'At the lower end of x.'),
    right: schema.optional(side, 'At the upper end of x.'),
    bottom: schema.optional(side, 'At the lower end of y.'),
    top: schema.optional(side, 'At the upper end of y.'),
  });
  const checked = schema.map(sides as Schema<Partial<Record<Side, unknown>>>, (given, path) => {
    const extra = axes.length === 1 && SIDES.y.find((name) => given[name] !== undefined);
    if (extra) throw needsRectangle([...path, extra]);
    for (const [lower, upper] of Object.values(SIDES)) {
      if ((given[lower] === 'periodic') === (given[upper] === 'periodic')) continue;
      throw new InputError(`only one of ${lower} and ${upper} is periodic. Make both periodic, or neither.`, { path });
    }
    return given;
  });
  return schema.union(periodic, value, checked) as Schema<BoundarySpec<F>>;
}

function sideOf(boundary: BoundarySpec, side: Side): SideSpec {
  return typeof boundary === 'object' ? (boundary[side] ?? constantFunction(0)) : boundary;
}

function conditionOf(side: Exclude<SideSpec, 'periodic'>): BoundaryCondition {
  if (typeof side === 'function') return { valueWeight: 1, gradientWeight: 0, data: side };
  if ('gradient' in side) return { valueWeight: 0, gradientWeight: 1, data: side.gradient };
  return { valueWeight: side.robin[0], gradientWeight: side.robin[1], data: side.value ?? constantFunction(0) };
}

/** The boundary as an equation states it. */
export function resolveBoundary(boundary: BoundarySpec, domain: Domain): FieldEquation['boundary'] {
  function ends(axis: Axis): AxisBoundary {
    const [lower, upper] = SIDES[axis].map((side) => sideOf(boundary, side));
    if (lower === 'periodic' || upper === 'periodic') return 'periodic';
    return { lower: conditionOf(lower), upper: conditionOf(upper) };
  }
  return domain.y ? { x: ends('x'), y: ends('y') } : { x: ends('x') };
}

/** Points on the lower (0) or the upper (1) side of an axis. */
export function sideGrid(domain: Domain, axis: Axis, end: number): SampleGrid {
  return { ...innerGrid(domain), [axis]: [(domain[axis] as Interval)[end]] };
}

/** Refuses any boundary but u = 0, which is what a derivative that reaches across the whole domain needs. */
export function checkZeroBoundary(model: string, boundary: BoundarySpec, domain: Domain, time: Interval): void {
  function refuse(found: string, path: KeyPath): never {
    const reason = `${model} needs the boundary value 0, but ${path.join('.')} is ${found}.`;
    throw new InputError(`${reason} Its space derivatives take u as 0 outside the domain. Write: boundary: 0`, {
      path,
    });
  }
  for (const axis of axesOf(domain)) {
    for (const [end, name] of SIDES[axis].entries()) {
      const side = sideOf(boundary, name);
      const path = typeof boundary === 'object' ? ['boundary', name] : ['boundary'];
      if (side === 'periodic') refuse('periodic', path);
      const { gradientWeight, data } = conditionOf(side);
      if (gradientWeight !== 0) refuse('a condition on the gradient', path);
      const grid = { ...sideGrid(domain, axis, end), t: [...innerPoints(time, 32), time[1]] };
      const bad = sample(data, grid).find(({ value }) => !(Math.abs(value) <= 1e-14));
      if (bad) refuse(describeSample(data, grid, bad), path);
    }
  }
}
