/* eslint-disable @typescript-eslint/unified-signatures -- A released signature keeps its text, so later types get overloads. */
import { checkLimit, InputError, LIMITS, schema, SolveError, type Schema } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import {
  parseDerivative,
  parseIntegral,
  valueAtStart,
  type BoundedKernelChoice,
  type DerivativeChoice,
  type Operator,
  type OperatorOrder,
} from '../operator.js';
import { applyOperator, isLocal, naturalSizes, type Operand } from './apply.js';
import { WIDEST_GAP } from './chebyshev-fit.js';
import { initialDerivatives } from './initial-derivatives.js';
import { ROUNDING_NOISE } from './local-polynomial.js';
import { PulseWatch } from './pulses.js';

export interface FunctionSettings {
  /** Where the memory begins. The default is 0. */
  readonly start?: number;
  /**
   * The error allowed, relative to the result or, where that is small, to the size that f gives it. Rounding in f grows
   * with the order, so the default is 1e-10 up to order 1, 1e-8 up to 2, 1e-6 up to 3, and 1e-4 above.
   */
  readonly tolerance?: number;
}

export type FractionalDerivativeOptions = DerivativeChoice &
  FunctionSettings & {
    /** f, f′, … at the start, for the types that subtract them. Those that are left out are found from f. */
    readonly initial?: readonly number[];
  };

type BoundedDerivativeOptions = BoundedKernelChoice &
  Pick<FractionalDerivativeOptions, 'start' | 'tolerance' | 'initial'>;

export type FractionalIntegralOptions = { readonly order: OperatorOrder } & FunctionSettings;

type RealFunction = (t: number) => number;
type Settings = FunctionSettings & { readonly initial?: readonly number[] };

/** A search for pulses leaves gaps of this share of the narrowest one. */
const GAP_IN_PULSES = 0.75;
/** A function that seems to be 0 throughout is likely to have pulses. They are sought down to this share of the span. */
const PULSE_IN_BLANK = 5e-4;
/** The panels of the finest search, which takes over a million values. */
const MOST_PANELS = 40_000;

function roughnessOf({ tolerance = 0 }: Settings): number {
  return Math.max(ROUNDING_NOISE, tolerance / 1000);
}

function failureAt({ type }: Operator, t: number, reason: string, remedy: string): SolveError {
  const name = type === 'integral' ? 'integral' : 'derivative';
  return new SolveError('no-convergence', `the ${name} at t = ${formatNumber(t)} ${reason}. ${remedy}`, { t });
}

function settingKeys(): { start: Schema<number | undefined>; tolerance: Schema<number | undefined> } {
  return { start: schema.optional(schema.number()), tolerance: schema.optional(schema.number({ above: 0, below: 1 })) };
}

function createOperand(
  f: RealFunction,
  start: number,
  length: number,
  horizon: number,
  settings: Settings,
): Omit<Operand, 'longestPanel'> {
  const { initial = [] } = settings;
  const roughness = roughnessOf(settings);
  const found = initialDerivatives(f, start, length, roughness);
  function checked(t: number): number {
    const value = f(t);
    if (Number.isFinite(value)) return value;
    throw new SolveError(
      'not-finite',
      `the function is ${value} at t = ${formatNumber(t)}. It must be a finite number between start and t.`,
      { t },
    );
  }
  return {
    raw: f,
    checked,
    start,
    horizon,
    roughness,
    initial: (j) => (j < initial.length ? { value: initial[j], error: 0 } : found(j)),
  };
}

function evaluateOnce(operator: Operator, operand: Operand, t: number, settings: Settings): number {
  const { start } = operand;
  const whole = Math.max(1, operator.parts[0].whole);
  const tolerance = settings.tolerance ?? Math.min(1e-4, 1e-12 * 100 ** whole);
  const failure = (reason: string, remedy: string): SolveError => failureAt(operator, t, reason, remedy);
  if (t === start) {
    return valueAtStart(operator, (j) => {
      const { value, error } = operand.initial(j);
      if (error < Infinity) return Math.abs(value) <= 10 * error ? 0 : value;
      throw failure(
        'has no limit that can be found, since the function is singular there',
        'Use a time past the start.',
      );
    });
  }
  const { size, floor } = naturalSizes(operator, operand, t);
  let best = { value: 0, error: Infinity };
  for (const found of applyOperator(operator, operand, t, size * Math.max(1e-15, 1e-4 * (settings.tolerance ?? 0)))) {
    if (found.error < best.error && Number.isFinite(found.value)) best = found;
    if (best.error <= tolerance * Math.max(Math.abs(best.value), size)) return best.value;
  }
  const relative = best.error / Math.max(Math.abs(best.value), floor);
  if (relative <= tolerance) return best.value;
  if (relative < 0.1) {
    throw failure(
      `reaches an accuracy of only ${relative.toExponential(1)}`,
      'Rounding or roughness in the function allows no more: give a tolerance above that.',
    );
  }
  const other = operator.subtractsInitial
    ? ' If it lacks an initial value that this order needs, use the riemann-liouville type.'
    : '';
  throw failure(
    'does not exist, or is lost in rounding',
    `Check the function for a singularity at t or at the start, and for many thousands of jumps.${other}`,
  );
}

/**
 * A pulse that is narrower than the gaps between the values taken of f has been met by luck, and others like it may have
 * been missed. So the work is done again on shorter panels, until no gap is as wide as the narrowest pulse seen.
 */
function evaluateAt(operator: Operator, f: RealFunction, t: number, span: number, settings: Settings): number {
  const { start = 0 } = settings;
  const shortestPanel = (t - start) / MOST_PANELS;
  for (let longestPanel = Infinity, seenBefore = 0; ;) {
    const watch = new PulseWatch(f, start, t, roughnessOf(settings));
    const operand = { ...createOperand(watch.watched, start, t - start || span, span, settings), longestPanel };
    const value = evaluateOnce(operator, operand, t, settings);
    if (t === start || operator.parts.every((part) => isLocal(part, t - start))) return value;
    const { count, widestGap, blank, ...seen } = watch.pulses();
    const narrowest = blank ? PULSE_IN_BLANK * (t - start) : seen.narrowest;
    if (widestGap < narrowest) return value;
    if (longestPanel === shortestPanel) {
      // A lone spike, such as a singularity, is no sign of others if the finest search has met no more.
      if (count <= seenBefore) return value;
      throw failureAt(
        operator,
        t,
        `may miss pulses of the function, which are as short as ${narrowest.toPrecision(2)}`,
        'Widen them and keep their area, or add up the results for one pulse at a time, with start at that pulse.',
      );
    }
    seenBefore = count;
    const wanted = (GAP_IN_PULSES * narrowest) / WIDEST_GAP;
    longestPanel = Math.max(shortestPanel, Math.min(wanted, GAP_IN_PULSES * longestPanel));
  }
}

function evaluate(
  operator: Operator,
  f: RealFunction,
  at: number | ArrayLike<number>,
  settings: Settings,
): number | Float64Array {
  if (typeof f !== 'function')
    throw new InputError(
      'the first argument must be a function of t. For samples, use sampledDerivative or sampledIntegral.',
    );
  const { start = 0 } = settings;
  const single = typeof at !== 'object' || at === null;
  if (!single) checkLimit(at.length, LIMITS.outputValues, 'times', 'Ask for fewer.');
  const time = schema.number({ min: start });
  const times = single ? [time.parse(at, ['t'])] : schema.list(time, { min: 0 }).parse(at, ['t']);
  const span = times.reduce((longest, t) => Math.max(longest, t - start), 1);
  const results = Float64Array.from(times, (t) => evaluateAt(operator, f, t, span, settings));
  return single ? results[0] : results;
}

/**
 * The fractional derivative of a function at one time or at many. It needs only values of f, and looks past t only
 * at or very near the start, where the values up to t hold too few digits of the derivatives.
 * The Grünwald–Letnikov derivative of a function is the limit of its sums, which is the Riemann–Liouville derivative.
 * It throws a `SolveError` where its estimate of the error is above the tolerance.
 */
export function fractionalDerivative(f: RealFunction, t: number, options: BoundedDerivativeOptions): number;
export function fractionalDerivative(
  f: RealFunction,
  t: ArrayLike<number>,
  options: BoundedDerivativeOptions,
): Float64Array;
export function fractionalDerivative(
  f: RealFunction,
  t: number,
  options: OperatorOrder | FractionalDerivativeOptions,
): number;
export function fractionalDerivative(
  f: RealFunction,
  t: ArrayLike<number>,
  options: OperatorOrder | FractionalDerivativeOptions,
): Float64Array;
export function fractionalDerivative(
  f: RealFunction,
  t: number | ArrayLike<number>,
  options: OperatorOrder | FractionalDerivativeOptions | BoundedDerivativeOptions,
): number | Float64Array {
  const initial = schema.optional(schema.list(schema.number(), { min: 0, max: LIMITS.order }));
  const { operator, settings } = parseDerivative(options, { ...settingKeys(), initial });
  return evaluate(operator, f, t, settings);
}

/** The Riemann–Liouville integral ∫ (t − τ)^(α−1) f(τ) dτ / Γ(α) of a function, at one time or at many. */
export function fractionalIntegral(
  f: RealFunction,
  t: number,
  options: OperatorOrder | FractionalIntegralOptions,
): number;
export function fractionalIntegral(
  f: RealFunction,
  t: ArrayLike<number>,
  options: OperatorOrder | FractionalIntegralOptions,
): Float64Array;
export function fractionalIntegral(
  f: RealFunction,
  t: number | ArrayLike<number>,
  options: OperatorOrder | FractionalIntegralOptions,
): number | Float64Array {
  const { operator, settings } = parseIntegral(options, settingKeys());
  return evaluate(operator, f, t, settings);
}
