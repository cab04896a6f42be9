import { checkLimit, InputError, LIMITS, schema } from '@fracsolve/core';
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
  const { at, warnings, ...linear } = findResponse(model, options);
  const curve = new ResponseCurve(at, asked ?? [], checkpointOf(options, 0));
  const margins = marginsOf(curve);
  const omega = asked ?? curve.frequencies([margins?.crossover, margins?.phaseCrossover].flatMap((each) => each || []));
  const values = omega.map(at).map((value) => (Number.isFinite(value.re + value.im) ? value : { re: NaN, im: NaN }));
  const pole = omega.find((_, k) => Number.isNaN(values[k].re));
  const cautions = [
    ...(pole === undefined
      ? []
      : [`the response is not finite at ${formatNumber(pole)} rad/s, and has no value there.`]),
    ...(values.every(({ re, im }) => re === 0 && im === 0)
      ? [`the response is 0${linear.from ? `: a small wave on ${linear.from} does not reach ${linear.to}` : ''}.`]
      : []),
  ];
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
