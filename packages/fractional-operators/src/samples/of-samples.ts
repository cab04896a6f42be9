/* eslint-disable @typescript-eslint/unified-signatures -- A released signature keeps its text, so later types get overloads. */
import { InputError, schema, SolveError, type Schema } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import {
  parseDerivative,
  parseIntegral,
  valueAtStart,
  type BoundedKernelChoice,
  type DerivativeChoice,
  type Operator,
  type OperatorOrder,
  type OperatorPart,
} from '../operator.js';
import { grunwaldWeights } from '../weights/grunwald.js';
import { CellKernel } from './cell-kernel.js';
import { causalConvolution, convolveEven } from './even.js';
import { readSamples, type Samples } from './grid.js';
import { Interpolator } from './interpolation.js';
import { KernelTable } from './kernel-table.js';
import { convolveUneven } from './uneven.js';

export interface SampleSettings {
  /** The degree of the polynomials between the samples, from 1 to 5. The default is 3, and 1 suits rough data. */
  readonly degree?: number;
}

export type SampledDerivativeOptions = DerivativeChoice & SampleSettings;
export type SampledIntegralOptions = { readonly order: OperatorOrder } & SampleSettings;

/** The most radians or factors of e that a kernel may pass through between two samples. */
const MOST_TURN = 4;
/** The largest share of a result that may be magnified rounding. */
const MOST_NOISE = 0.01;

function settingKeys(): { degree: Schema<number> } {
  return { degree: schema.withDefault(schema.integer({ min: 1, max: 5 }), 3) };
}

/** The whole derivative of this order at a sample, by a polynomial that is `degree` higher. */
function differentiator({ values, times, unit }: Samples, order: number, degree: number): (index: number) => number {
  if (order === 0) return (index) => values[index];
  const interpolator = new Interpolator(Math.min(order + degree, values.length - 1));
  const scale = unit ** -order;
  return (index) => scale * interpolator.derivative(times, values, index, order);
}

/** Adds kernel ∗ f^(whole), for the piecewise polynomial through the values of f^(whole − 1), and the initial terms. */
function addPart(
  out: Float64Array,
  { whole, response }: OperatorPart,
  operator: Operator,
  samples: Samples,
  degree: number,
): void {
  const { times, unit, even } = samples;
  const count = times.length;
  const lower = Math.max(0, whole - 1);
  const derivative = differentiator(samples, lower, degree);
  const values = lower === 0 ? samples.values : times.map((_, i) => derivative(i));
  const longest = times[count - 1] - times[0] + (even ? 2 * degree : 0);
  const integrated = (t: number, n: number): number => response(unit * t, lower + n) / unit ** n;
  const cells = new CellKernel(integrated, Math.min(degree, count - 1), longest, operator.timeScale < Infinity);
  const sums = even ? convolveEven(cells, values) : convolveUneven(cells, times, values);
  for (let i = 1; i < count; i++) out[i] += sums[i];
  for (let j = 0; !operator.subtractsInitial && j <= lower; j++) {
    const initial = differentiator(samples, j, degree)(0);
    const table = new KernelTable((t) => response(unit * t, j), longest);
    for (let i = 1; initial !== 0 && i < count; i++) out[i] += initial * table.at(times[i] - times[0]);
  }
}

function productIntegration(operator: Operator, samples: Samples, degree: number): Float64Array {
  const { times, unit } = samples;
  for (let i = 1; operator.timeScale < Infinity && i < times.length; i++) {
    if (unit * (times[i] - times[i - 1]) <= MOST_TURN * operator.timeScale) continue;
    const widest = formatNumber(MOST_TURN * operator.timeScale);
    throw new InputError(
      `the kernel oscillates or grows too fast for these samples. Take them at most ${widest} apart.`,
    );
  }
  const out = new Float64Array(times.length);
  for (const part of operator.parts) addPart(out, part, operator, samples, degree);
  out[0] = valueAtStart(operator, (j) => {
    if (j === operator.parts[0].whole) return differentiator(samples, j, degree - 1)(0);
    // A value that moves this much with the degree cannot be told from 0.
    const [value, other] = [degree, degree + 1].map((each) => differentiator(samples, j, each)(0));
    const rounding = 100 * Number.EPSILON * Math.abs(samples.values[j]) * (4 / (unit * (times[1] - times[0]))) ** j;
    return j > 0 && Math.abs(value) <= 10 * Math.abs(value - other) + rounding ? 0 : value;
  });
  return out;
}

/** h^(−α) Σ w_k f_(n−k), with the Grünwald–Letnikov weights of each order. */
function grunwaldSum({ parts }: Operator, { values, unit, even }: Samples): Float64Array {
  if (!even)
    throw new InputError('the grunwald-letnikov sum needs evenly spaced times. Use the riemann-liouville type.');
  const weights = new Float64Array(values.length);
  for (const { order, weight } of parts.flatMap(({ terms }) => terms)) {
    const single = grunwaldWeights(order, values.length);
    const scale = weight * unit ** -order;
    for (let k = 0; k < weights.length; k++) weights[k] += scale * single[k];
  }
  return causalConvolution(values, weights);
}

/** Fails where the result overflows, or is mostly the rounding of the samples, magnified by step^(−order). */
function checkResult(out: Float64Array, { parts }: Operator, { values, times, unit }: Samples): void {
  const count = out.length;
  let [largest, mean] = [0, 0];
  for (let i = 1; i < count; i++) {
    if (!Number.isFinite(out[i]))
      throw new SolveError('not-finite', `the result overflows at sample ${i + 1}. Rescale the times or the values.`);
    largest = Math.max(largest, Math.abs(values[i]));
    mean += Math.abs(out[i]) / count;
  }
  const span = unit * (times[count - 1] - times[0]);
  const gain = (time: number): number =>
    parts.flatMap(({ terms }) => terms).reduce((sum, { order, weight }) => sum + weight * time ** -order, 0);
  const noise = (Number.EPSILON / 4) * largest * gain(span / (2 * count));
  if (noise <= MOST_NOISE * Math.max(mean, largest * gain(span))) return;
  throw new SolveError(
    'unstable',
    'the samples lie so close that their rounding swamps a derivative of this order. Thin them out.',
  );
}

function evaluate(
  operator: Operator,
  values: ArrayLike<number>,
  times: number | ArrayLike<number>,
  degree: number,
): Float64Array {
  const isSum = operator.type === 'grunwald-letnikov';
  const samples = readSamples(values, times, Math.max(2, operator.parts[0].whole + 1), isSum ? 1e-3 : 1e-10);
  const out = isSum ? grunwaldSum(operator, samples) : productIntegration(operator, samples, degree);
  checkResult(out, operator, samples);
  return out;
}

/**
 * The fractional derivative of samples, at each of them, with the memory starting at the first. `times` holds their rising
 * times, or is the step between them. The kernel is integrated exactly against local polynomials, so for smooth data the
 * error falls as step^(degree + 1 − α) up to order 1; degree 1 is the L1 formula. The type `grunwald-letnikov` is that sum
 * itself, of first order.
 */
export function sampledDerivative(
  values: ArrayLike<number>,
  times: number | ArrayLike<number>,
  options: BoundedKernelChoice & SampleSettings,
): Float64Array;
export function sampledDerivative(
  values: ArrayLike<number>,
  times: number | ArrayLike<number>,
  options: OperatorOrder | SampledDerivativeOptions,
): Float64Array;
export function sampledDerivative(
  values: ArrayLike<number>,
  times: number | ArrayLike<number>,
  options: OperatorOrder | SampledDerivativeOptions | (BoundedKernelChoice & SampleSettings),
): Float64Array {
  const { operator, settings } = parseDerivative(options, settingKeys());
  return evaluate(operator, values, times, settings.degree);
}

/** The Riemann–Liouville integral of samples, from the first to each of them. Degree 1 is the product trapezoidal rule. */
export function sampledIntegral(
  values: ArrayLike<number>,
  times: number | ArrayLike<number>,
  options: OperatorOrder | SampledIntegralOptions,
): Float64Array {
  const { operator, settings } = parseIntegral(options, settingKeys());
  return evaluate(operator, values, times, settings.degree);
}
