import { checkLimit, InputError, LIMITS, schema, type Complex } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { checkpointOf } from '../system/checkpoint.js';
import { checkOptions, type AnalysisModel } from '../system/subject.js';
import { ResponseCurve } from './curve.js';
import { findResponse, type LinearResponse, type LinearResponseOptions } from './linear-response.js';
import { marginsOf, type Margins } from './margins.js';

export interface ResponseOptions extends LinearResponseOptions {
  /** The angular frequencies, in rad per unit of time. By default they cover the bends and the crossings of the response. */
  readonly omega?: ArrayLike<number>;
  /** In the place of `omega`: the frequencies in cycles per unit of time. */
  readonly hertz?: ArrayLike<number>;
}

export interface FrequencyResponse extends Omit<LinearResponse, 'at'> {
  readonly format: 1;
  readonly omega: readonly number[];
  /** The ratio of the output's complex amplitude to the input's, at each frequency. It is NaN at a pole. */
  readonly re: readonly number[];
  readonly im: readonly number[];
  readonly magnitude: readonly number[];
  /** In degrees. It is continuous from the lowest frequencies on, and so may pass −180. */
  readonly phase: readonly number[];
  /** Those of the response as an open loop. They come from all frequencies, and not from `omega` alone. */
  readonly margins?: Margins;
}

/** A modulus that falls by this factor within this share of the frequency is that of a pole, which rounding has kept finite. */
const AT_POLE = { fall: 1e4, share: 1e-9 };

function valueOrNaN(at: LinearResponse['at'], omega: number): Complex {
  const [value, beside] = [at(omega), at(omega * (1 + AT_POLE.share))];
  const size = Math.hypot(value.re, value.im);
  const isPole = !Number.isFinite(size) || size > AT_POLE.fall * Math.hypot(beside.re, beside.im);
  return isPole ? { re: NaN, im: NaN } : value;
}

function askedFrequencies({ omega, hertz }: ResponseOptions): number[] | undefined {
  if (omega && hertz) throw new InputError('give omega or hertz, not both.');
  const given = omega ?? hertz;
  if (given === undefined) return undefined;
  checkLimit(given.length ?? 0, LIMITS.outputValues / 100, 'frequencies', 'Ask for fewer.');
  const list = typeof given === 'object' ? Array.from(given) : given;
  const values = schema.list(schema.number({ min: 0 })).parse(list, [omega ? 'omega' : 'hertz']);
  return values.map((value) => (omega ? value : 2 * Math.PI * value));
}

/**
 * The frequency response of a transfer function, or of a system that is linearised at the equilibrium nearest to its start,
 * with its margins. It uses the exact symbol of each derivative.
 *
 * @throws InputError for a field or a system that depends on t, and SolveError where no equilibrium is found.
 */
export function response(model: AnalysisModel, options: ResponseOptions): FrequencyResponse {
  checkOptions(options, ['from', 'to', 'omega', 'hertz']);
  const asked = askedFrequencies(options);
  const { response: found, denominator } = findResponse(model, options);
  const { at, warnings, ...linear } = found;
  const curve = new ResponseCurve(at, denominator(), asked ?? [], checkpointOf(options, 0));
  const margins = marginsOf(curve);
  const omega = asked ?? curve.frequencies([margins?.crossover, margins?.phaseCrossover].flatMap((each) => each || []));
  const values = omega.map((each) => valueOrNaN(at, each));
  const cautions: string[] = [];
  const pole = omega.find((_, k) => Number.isNaN(values[k].re));
  if (pole !== undefined)
    cautions.push(
      `the response has no value at ${formatNumber(pole)} rad/s, where it has a pole or is 0/0. Ask for a frequency beside it.`,
    );
  if (values.every(({ re, im }) => re === 0 && im === 0))
    cautions.push(
      `the response is 0${linear.from ? `: a small wave on ${linear.from} does not reach ${linear.to}, or is lost in its rounding` : ''}.`,
    );
  const { end = Infinity } = curve;
  if (curve.crossesLater || omega.some((each) => each > end)) {
    const fault = `the response turns too often to be followed beyond ${formatNumber(Number(end.toPrecision(2)))} rad/s.`;
    cautions.push(`${fault} There the phase may be off by whole turns, and no margin is sought.`);
  }
  return {
    format: 1,
    omega,
    re: values.map(({ re }) => re),
    im: values.map(({ im }) => im),
    magnitude: values.map(({ re, im }) => Math.hypot(re, im)),
    phase: omega.map((each) => (180 / Math.PI) * curve.valueAt(Math.log(each)).phase),
    ...(margins && { margins }),
    ...linear,
    warnings: [...warnings, ...cautions],
  };
}
