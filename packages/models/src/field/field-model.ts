import {
  constantFunction,
  InputError,
  resolveOutput,
  schema,
  type Axis,
  type Domain,
  type FieldEquation,
  type Interval,
  type Model,
  type OutputInput,
  type PointMass,
  type Problem,
  type ScalarFunction,
  type Schema,
} from '@fracsolve/core';
import { boundarySchema, checkZeroBoundary, resolveBoundary, type BoundarySpec } from './boundary.js';
import { breaksSchema, checkBreaks, type Breaks } from './breaks.js';
import { checkFinite, type FunctionInput } from './coefficients.js';
import { checkInitial, checkLeadingDerivative, pointMassSchema, warnOfDisagreement } from './initial.js';

/** The keys that every field model takes. */
export interface FieldInput {
  /** An interval `{ x }` or a rectangle `{ x, y }`. */
  readonly domain: Domain;
  /** A function of x and y, or a mass at a place, by default 1. */
  readonly initial: FunctionInput | { readonly point: number | readonly number[]; readonly mass?: number };
  /** In x, y and t. The default is the value 0. */
  readonly boundary?: BoundarySpec<FunctionInput>;
  /** A function of x, y, t and u. The default is 0. */
  readonly source?: FunctionInput;
  readonly time: Interval;
  /** The true solution, a function of x, y and t. */
  readonly exact?: FunctionInput;
  /** Where a closure jumps or has a kink. An expression shows that by itself. A list alone is along x. */
  readonly breaks?: readonly number[] | Breaks;
  readonly output?: OutputInput;
}

/** A validated {@link FieldInput}. */
export interface FieldProblem extends Problem {
  readonly domain: Domain;
  readonly initial: ScalarFunction | PointMass;
  readonly initialRate?: ScalarFunction;
  readonly boundary: BoundarySpec;
  readonly source: ScalarFunction;
  readonly exact?: ScalarFunction;
  readonly breaks?: Breaks;
}

/** What sets one field model apart. `Own` holds the values of its own keys. */
export interface FieldModelDefinition<Own> extends Pick<Model, 'name' | 'summary' | 'equation' | 'accepts'> {
  /** The schemas of the model's own keys, on a domain with these axes. */
  keys(axes: readonly Axis[]): { readonly [Key in keyof Own]: Schema<Own[Key]> };
  /** True for a model that has no form on a rectangle. */
  readonly intervalOnly?: boolean;
  /** True for a model that takes no boundary but u = 0. */
  readonly zeroBoundary?: boolean;
  /** True for a model whose orders may exceed 1. It gets the key `initialRate`, and the form `initial: [u, u_t]`. */
  readonly takesRate?: boolean;
  /** Throws an `InputError` for keys that do not fit together. */
  check?(problem: FieldProblem & Own): void;
  /** The two sides of Σ D_k [M_k u] = L u + source. */
  state(problem: FieldProblem & Own): Pick<FieldEquation, 'terms' | 'operators'>;
  defaults(problem: FieldProblem & Own): ReturnType<Model['defaults']>;
}

function splitInitial({ initial, initialRate }: Pick<FieldProblem, 'initial' | 'initialRate'>): Partial<FieldProblem> {
  if (!Array.isArray(initial)) return {};
  if (initialRate)
    throw new InputError('initial holds the rate already. Remove initialRate.', { path: ['initialRate'] });
  return { initial: initial[0], initialRate: initial[1] };
}

function problemSchema<Own>(definition: FieldModelDefinition<Own>, axes: readonly Axis[]): Schema<FieldProblem & Own> {
  const { name, intervalOnly, zeroBoundary, takesRate } = definition;
  const datum = schema.expression(axes);
  const pair = takesRate ? [schema.list(datum, { min: 2, max: 2 })] : [];
  const domain = schema.map(
    schema.object({ x: schema.interval(), y: schema.optional(schema.interval()) }),
    (given, path) => {
      if (!intervalOnly || !given.y) return given;
      throw new InputError(`${name} is a model on an interval. Remove domain.y.`, {
        path: [...path, 'y'],
        atKey: true,
      });
    },
  );
  const boundaryForms = zeroBoundary ? 'It must be 0.' : 'A value, periodic, or a condition for each side.';
  const keys = schema.object({
    domain: schema.required(domain, intervalOnly ? 'An interval { x }.' : 'An interval { x } or a rectangle { x, y }.'),
    ...definition.keys(axes),
    source: schema.withDefault(schema.expression([...axes, 't', 'u']), 0, 'The source, which may depend on u.'),
    initial: schema.required(
      schema.union(datum, pointMassSchema(axes), ...pair),
      'The field at the start, or { point, mass } for a point mass.',
    ),
    ...(takesRate && {
      initialRate: schema.optional(datum, 'u_t at the start, for an order above 1. initial: [u, u_t] says the same.'),
    }),
    boundary: schema.withDefault(
      boundarySchema(axes, schema.expression([...axes, 't'])),
      0,
      `The boundary condition. ${boundaryForms}`,
    ),
    time: schema.required(schema.interval(), 'The time span. The memory starts where it starts.'),
    exact: schema.optional(
      schema.expression([...axes, 't']),
      'The true solution, against which the error is reported.',
    ),
    breaks: schema.optional(breaksSchema(axes), 'Where a function of a program jumps or has a kink.'),
    output: schema.optional(schema.output(), 'Where results are wanted.'),
  }) as unknown as Schema<Omit<FieldProblem, 'model' | 'output'> & Own & { readonly output?: OutputInput }>;
  return schema.map(keys, (given) => {
    const output = resolveOutput(given.output, { time: given.time, ...given.domain });
    const problem = Object.freeze({
      model: name,
      ...given,
      ...splitInitial(given),
      ...(output && { output }),
    }) as FieldProblem & Own;
    checkInitial(problem);
    if (problem.initialRate) checkFinite(problem.initialRate, problem, ['initialRate']);
    checkBreaks(problem);
    if (zeroBoundary) checkZeroBoundary(name, problem.boundary, problem.domain, problem.time);
    definition.check?.(problem);
    return problem;
  });
}

/**
 * Builds the model of a field on an interval or a rectangle. It adds the keys domain, initial, boundary, source, time,
 * exact, breaks and output to the model's own, with their checks and warnings.
 */
export function fieldModel<Own>(definition: FieldModelDefinition<Own>): Model<FieldProblem & Own> {
  const { name, summary, equation, accepts, defaults, intervalOnly, zeroBoundary } = definition;
  let onInterval: Schema<FieldProblem & Own> | undefined;
  let widest: Schema<FieldProblem & Own> | undefined;

  // The axes decide which variables the other keys may use, so the domain picks the schema.
  function createSchema(): Schema<FieldProblem & Own> {
    const general = problemSchema(definition, intervalOnly ? ['x'] : ['x', 'y']);
    return {
      ...general,
      parse(value, path, reader) {
        const given = value as { readonly model?: unknown; readonly domain?: { readonly y?: unknown } } | undefined;
        const chosen = given?.domain?.y ? general : (onInterval ??= problemSchema(definition, ['x']));
        return chosen.parse(given?.model === name ? { ...given, model: undefined } : value, path, reader);
      },
    };
  }

  return {
    contract: 1,
    kind: 'model',
    name,
    summary,
    equation,
    accepts,
    defaults,
    get schema() {
      return (widest ??= createSchema());
    },
    formulate(problem, context) {
      const { domain, time, source, initial, initialRate: rate, exact, breaks } = problem;
      const boundary = resolveBoundary(zeroBoundary ? constantFunction(0) : problem.boundary, domain);
      const isWeighted = typeof initial !== 'function' && (initial.mass ?? 1) !== 1;
      const needs = [...(isWeighted ? ['weighted-point-mass'] : []), ...(rate ? ['initial-rates'] : [])];
      const stated = {
        domain,
        time,
        ...definition.state(problem),
        source,
        initial,
        rate,
        boundary,
        exact,
        breaks,
        needs,
      };
      checkLeadingDerivative(stated, context);
      if (!context.gridTolerance) warnOfDisagreement(stated, context);
      return { equation: stated };
    },
  };
}
