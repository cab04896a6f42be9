import { schema, SolveError, type Derivative, type Interval, type Schema, type SpaceTimeResult } from '@fracsolve/core';
import { spansOf } from '../common/spans.js';
import { legendreZeros, mappedZeros } from './conditions.js';
import { lengthOf, type SpaceAxis } from './design.js';
import { solveSpectral, type Designer } from './engine.js';
import { kroneckerSolver } from './kronecker-solver.js';
import { spectralKeys, spectralScheme, type SpectralOptions } from './scheme.js';
import { assess, type Assessment } from './series.js';
import { solveSeries, type Task } from './solve-series.js';
import { chebyshevCollocated, twiceIntegrated } from './space-bases.js';
import { collocatedInTime, powersOfTime } from './time-bases.js';
import { givenDegrees } from './degrees.js';

export interface BernoulliLegendreOptions extends SpectralOptions {
  /**
   * The basis is polynomial in t^exponent and, on an interval, in x^exponent. By default it is 1 in x, and in t a whole
   * fraction of the power with which the solution starts.
   */
  readonly exponent?: number | { readonly x?: number; readonly t?: number };
  /** The lowest power of t in u − u(0). It is 1 in the paper. By default it is the exponent, where that converges faster. */
  readonly lowestPower?: number;
  /**
   * `legendre` takes the Legendre zeros in x and t, as the paper does, and `mapped` the Gauss nodes of the basis itself.
   * The first lose digits as the degree grows, so the default takes them only for a given exponent and degrees up to 8.
   */
  readonly nodes?: 'auto' | 'legendre' | 'mapped';
}

declare module '@fracsolve/core' {
  interface SpaceTimeSchemes {
    'bernoulli-legendre': BernoulliLegendreOptions;
  }
}

const LEAST_EXPONENT = 0.05;
const LAST_PLAIN_DEGREE = 8;
const SLOW_START = 'Choose an exponent of which its powers of t are multiples';
const PILOT_DEGREE = 12;
/** The paper differentiates the initial value exactly. A polynomial of this degree stands in for it. */
const INITIAL_DEGREE = 32;

/**
 * The solution starts like t^ν, where ν is the highest order, or its gap to the next under two derivatives. A whole fraction
 * of ν up to 1/3 holds all multiples of ν exactly, and makes the other powers of t smooth enough.
 */
function defaultExponent(derivatives: readonly Derivative[]): number {
  const orders = derivatives.flatMap(({ powers, order }) => powers?.map((term) => term.order) ?? [order]);
  const fractional = [...new Set(orders)].filter((order) => order < 1);
  if (fractional.length !== 1) return fractional.length ? 0.25 : 1;
  const start = orders.includes(1) ? 1 - fractional[0] : fractional[0];
  return Math.max(LEAST_EXPONENT, start / Math.ceil(3 * start));
}

function spaceAxis(span: Interval, degree: number, exponent: number, mapped: boolean): SpaceAxis {
  const offsets = mapped
    ? mappedZeros(degree + 1, lengthOf(span), exponent)
    : legendreZeros(degree + 1, lengthOf(span));
  const fit = { offsets: Float64Array.of(0, ...offsets, lengthOf(span)) };
  return { ...twiceIntegrated(span, degree, exponent), tests: { offsets }, fit };
}

function designerFor({ equation }: Task, [inT, inX]: number[], lowestPower: number, plainNodes: boolean): Designer {
  return (degrees, span, checking) => {
    const mapped = checking || !plainNodes;
    const [inTime, ...inSpace] = degrees;
    const spans = spansOf(equation.domain);
    const [size, length] = [inTime + 1, lengthOf(span)];
    const offsets = mapped ? mappedZeros(size, length, inT, lowestPower) : legendreZeros(size, length);
    return {
      time: collocatedInTime(powersOfTime(span, size, lowestPower, inT), offsets),
      space: spans.map((each, i) => spaceAxis(each, inSpace[i], inX, mapped)),
      initial: spans.map((each, i) => chebyshevCollocated(each, Math.max(INITIAL_DEGREE, inSpace[i] + 2))),
    };
  };
}

/**
 * The paper's basis has no power of t below 1, and two trial solves show whether the solution has one. At a given degree
 * the paper's basis stays unless it is clearly worse.
 */
function chooseLowestPower(task: Task, options: BernoulliLegendreOptions, exponents: number[]): number {
  const [exponent] = exponents;
  if (exponent === 1) return 1;
  const [given] = givenDegrees(options, task.equation);
  const degrees = [Math.max(PILOT_DEGREE, given ?? 0), ...spansOf(task.equation.domain).map(() => PILOT_DEGREE)];
  function trial(lowestPower: number): Assessment {
    const designer = designerFor(task, exponents, lowestPower, false);
    const series = solveSeries(task, (span) => designer(degrees, span, true), kroneckerSolver);
    return assess(series, task.equation);
  }
  try {
    const {
      tails: [published],
      scale,
    } = trial(1);
    if (published.size <= scale * (given !== undefined && given <= LAST_PLAIN_DEGREE ? 1e-5 : 1e-11)) return 1;
    return trial(exponent).tails[0].size < published.size * (given === undefined ? 10 : 0.1) ? exponent : 1;
  } catch (error) {
    // The solve itself may succeed at its own degree, and otherwise reports the failure in its own terms.
    if (error instanceof SolveError && error.code === 'no-convergence') return exponent;
    throw error;
  }
}

/** The paper's nodes interpolate badly in fractional powers, and at a small exponent or a high degree leave no digits. */
function onChosenNodes(
  { equation }: Task,
  options: BernoulliLegendreOptions,
  solve: (plainNodes: boolean) => SpaceTimeResult,
): SpaceTimeResult {
  const { nodes, exponent } = options;
  const isLow = givenDegrees(options, equation).every((degree = Infinity) => degree <= LAST_PLAIN_DEGREE);
  if (nodes !== 'legendre' && (nodes === 'mapped' || exponent === undefined || !isLow)) return solve(false);
  try {
    return solve(true);
  } catch (error) {
    if (!(error instanceof SolveError && ['no-convergence', 'singular'].includes(error.code))) throw error;
    const result = solve(false);
    if (nodes !== 'legendre') return result;
    const fault = 'The space-time system is singular to working precision on the Legendre zeros.';
    throw new SolveError('singular', `${fault} Use nodes: mapped, or a lower degree.`, { cause: error });
  }
}

function optionsSchema(): Schema<BernoulliLegendreOptions> {
  const exponent = schema.number({ min: LEAST_EXPONENT, max: 1 });
  return schema.object({
    ...spectralKeys(0, 0),
    exponent: schema.optional(
      schema.union(exponent, schema.object({ x: schema.optional(exponent), t: schema.optional(exponent) })),
      'The basis is polynomial in t^exponent and, on an interval, in x^exponent. Give { x, t } to set them apart.',
    ),
    lowestPower: schema.optional(
      schema.number({ min: LEAST_EXPONENT, max: 4 }),
      'The lowest power of t in u - u(0). With none, it is 1 or the exponent, whichever converges faster.',
    ),
    nodes: schema.withDefault(
      schema.choice(['auto', 'legendre', 'mapped']),
      'auto',
      'The Legendre zeros, or the stable Gauss nodes of the basis (mapped). auto takes the first for a given exponent up to degree 8.',
    ),
  });
}

/**
 * Collocation in fractional-order Bernoulli–Legendre functions (Rahimkhani and Ordokhani 2021). The derivative u_xxt is a
 * sum of x^(iγ) t^(jγ) for i and j up to the degree, and u is its integral that meets the initial and boundary values.
 */
export const bernoulliLegendre = /* @__PURE__ */ spectralScheme<BernoulliLegendreOptions>({
  name: 'bernoulli-legendre',
  summary: 'Collocation with fractional powers of time, for solutions that are not smooth at the start',
  options: /* @__PURE__ */ optionsSchema(),
  decline: ({ domain }, { exponent }) =>
    domain.y && typeof exponent === 'object' && (exponent.x ?? 1) !== 1
      ? 'on a rectangle the basis is polynomial in space, so exponent.x must be 1'
      : undefined,
  solve(task, options) {
    const { exponent } = options;
    const given = typeof exponent === 'object' ? exponent : { t: exponent, x: task.equation.domain.y ? 1 : exponent };
    const exponents = [given.t ?? defaultExponent(task.derivatives), given.x ?? 1];
    const lowestPower = options.lowestPower ?? chooseLowestPower(task, options, exponents);
    return onChosenNodes(task, options, (plainNodes) =>
      solveSpectral(task, options, designerFor(task, exponents, lowestPower, plainNodes), SLOW_START),
    );
  },
});
