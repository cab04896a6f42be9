import {
  InputError,
  schema,
  type Axis,
  type BoundaryText,
  type DatumText,
  type Domain,
  type FieldOptions,
  type Interval,
  type KeyPath,
  type OutputInput,
  type ScalarFunction,
  type Schema,
  type SideText,
} from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';
import { boundarySchema, SIDES, type BoundarySpec, type SideSpec } from '../field/boundary.js';
import { breaksSchema, type Breaks } from '../field/breaks.js';
import { pointMassSchema } from '../field/initial.js';
import { equationKeys, type OdeTextInput } from '../ode/text-keys.js';

/** A number, an expression, or in a program a function such as `({ x, t }) => x * t`. */
type Datum = number | string | ScalarFunction;
type InitialData = Datum | readonly Datum[] | { readonly point: number | readonly number[]; readonly mass?: number };
/** A value for each field, by name. That of a lone field needs no name. */
type ByField<Value> = Value | Readonly<Record<string, Value>>;

/** The keys of a `pde`, in a file or in a program. */
export interface PdeInput extends Pick<OdeTextInput, 'derivatives' | 'inputs' | 'complex' | 'events'> {
  /** One equation for each field, such as `D[0.5] u = u_xx`. */
  readonly equations: string | readonly string[];
  /** An interval `{ x }` or a rectangle `{ x, y }`. */
  readonly domain: Domain;
  /** On an interval: x is the radius. */
  readonly symmetry?: 'cylindrical' | 'spherical';
  /** The field at the start, or [u, u_t] where its order exceeds 1. With no time derivative, it is a guess. */
  readonly initial?: ByField<InitialData>;
  /** One boundary for all fields, or one for each. A gradient may use the fields. The default is the value 0. */
  readonly boundary?: ByField<BoundarySpec<Datum>>;
  /** The fields before the start, which delays read. */
  readonly history?: ByField<Datum>;
  /** Without it, the problem is steady. */
  readonly time?: Interval;
  /** Numbers that follow the fields in time, such as `1 - mean(c)` or `at(c, 2)`. */
  readonly series?: Readonly<Record<string, string>>;
  /** For each parameter that is sought, the equation in a series that fixes it, such as `released(2) = 0.8`. */
  readonly conditions?: Readonly<Record<string, string>>;
  /** The true solution, against which the error is reported. */
  readonly exact?: ByField<Datum>;
  /** Where a closure jumps or has a kink. An expression shows that by itself. A list alone is along x. */
  readonly breaks?: readonly number[] | Breaks;
  readonly output?: OutputInput;
}

/** A validated {@link PdeInput}. */
export interface PdeKeys extends FieldOptions {
  readonly equations: string | readonly string[];
  readonly output?: OutputInput;
}

const RADIAL_POWERS = { cylindrical: 1, spherical: 2 };

/** Text is left for later, when the fields are known. */
function datumSchema(axes: readonly Axis[]): Schema<DatumText> {
  const [text, closure] = [schema.expressionText(), schema.expression([...axes, 't'])];
  return {
    ...text,
    matches: (value) => typeof value === 'function' || text.matches(value),
    parse: (value, path, reader) => (text.matches(value) ? text : closure).parse(value, path, reader),
  };
}

/** A set of keys is the value of a lone field if it `isValue`, and else holds one for each name. */
function byField<T>(
  item: Schema<T>,
  example: string,
  isValue = (_keys: string[]): boolean => false,
): Schema<T | ReadonlyMap<string, T>> {
  const named = schema.record(item, example);
  const isNamed = (value: unknown): boolean => isRecord(value) && !isValue(Object.keys(value));
  return {
    ...schema.union(named, item),
    parse: (value, path, reader) => (isNamed(value) ? named : item).parse(value, path, reader),
  };
}

function toBoundaryText(boundary: BoundarySpec<DatumText>, axes: readonly Axis[], path: KeyPath): BoundaryText {
  function sideOf(side: SideSpec<DatumText> | undefined, at: KeyPath): SideText | undefined {
    if (side === undefined) return undefined;
    if (typeof side !== 'object')
      return { valueWeight: 1, gradientWeight: 0, data: side, path: at, isImplied: at === path };
    if ('gradient' in side)
      return { valueWeight: 0, gradientWeight: 1, data: side.gradient, path: [...at, 'gradient'] };
    return {
      valueWeight: side.robin[0],
      gradientWeight: side.robin[1],
      data: side.value ?? '0',
      path: [...at, 'value'],
    };
  }
  const entries = axes.map((axis) => {
    const given = SIDES[axis].map((name) => (typeof boundary === 'object' ? boundary[name] : boundary));
    const sides = given.map((side, end) =>
      sideOf(side, typeof boundary === 'object' ? [...path, SIDES[axis][end]] : path),
    );
    return [axis, given[0] === 'periodic' ? 'periodic' : sides.some(Boolean) ? sides : undefined];
  });
  return Object.fromEntries(entries.filter(([, sides]) => sides));
}

function keysOn(axes: readonly Axis[]): Schema<PdeKeys> {
  const { list, optional, record, required, union } = schema;
  const datum = datumSchema(axes);
  const { conditions, events, ...leading } = equationKeys('D[0.5] u = u_xx', 'released(2) = 0.8');
  const isMass = (keys: string[]): boolean =>
    keys.includes('point') && keys.every((key) => key === 'point' || key === 'mass');
  const isSides = (keys: string[]): boolean =>
    keys.some((key) =>
      Object.values(SIDES)
        .flat()
        .some((side) => side === key),
    );
  const boundary = schema.map(boundarySchema(axes, datum), (given, path) => toBoundaryText(given, axes, path));
  const keys = schema.object({
    ...leading,
    domain: required(
      schema.object({ x: schema.interval(), y: optional(schema.interval()) }),
      'An interval { x } or a rectangle { x, y }.',
    ),
    symmetry: optional(
      schema.choice(['cylindrical', 'spherical']),
      'Makes x the radius, which laplacian and div respect.',
    ),
    initial: optional(
      byField(union(datum, list(datum), pointMassSchema(axes)), '{ u: 1 }', isMass),
      'Each field at the start, or [u, u_t] where its order exceeds 1. With no time derivative, a guess.',
    ),
    boundary: optional(
      byField(boundary, '{ u: 0 }', isSides),
      'A value, periodic, or a condition for each side: for all fields, or for each by name. The default is 0.',
    ),
    history: optional(byField(datum, '{ u: cos(t) }'), 'The fields before the start, which delays read.'),
    time: optional(
      schema.interval(),
      'The time span. The memory starts where it starts. Without it, the problem is steady.',
    ),
    series: optional(
      record(schema.expressionText(), '{ released: 1 - mean(c) }'),
      'Numbers that follow the fields in time, by mean, integral and at.',
    ),
    conditions,
    events,
    exact: optional(byField(datum, '{ u: exp(-t)*sin(x) }'), 'The true solution, against which the error is reported.'),
    breaks: optional(breaksSchema(axes), 'Where a function of a program jumps or has a kink.'),
    output: optional(schema.output(), 'Where results are wanted.'),
  });
  return schema.map(keys, ({ symmetry, ...given }): PdeKeys => {
    const { domain, boundary: sides } = given;
    const isRing = [...(sides instanceof Map ? sides.values() : [sides])].some((each) => each?.x === 'periodic');
    if (symmetry && (domain.y || domain.x[0] < 0 || isRing)) {
      const reason =
        'a symmetry makes x the radius, so it needs an interval that starts at 0 or above, and is not periodic.';
      throw new InputError(`${reason} Change the domain, or remove symmetry.`, { path: ['symmetry'] });
    }
    return { ...given, radialPower: symmetry && RADIAL_POWERS[symmetry] };
  });
}

/** The axes decide which forms the other keys may have, so the domain picks the schema. */
export function pdeKeysSchema(): Schema<PdeKeys> {
  const [onInterval, onRectangle] = [keysOn(['x']), keysOn(['x', 'y'])];
  return {
    ...onRectangle,
    parse: (value, path, reader) =>
      ((value as Partial<PdeInput>)?.domain?.y ? onRectangle : onInterval).parse(value, path, reader),
  };
}
