// The search on a spectrum: an approach in logarithms, then the search that every fit has, from further starts if need be.
import type { Complex } from '@fracsolve/core';
import { largestMagnitude, listWords } from '@fracsolve/core/internal';
import { approach, type Approached } from '../fit/approach.js';
import { estimate, judge, parameterWarnings } from '../fit/diagnose.js';
import { atStart, minimize, orReason, type FittedTrial, type Minimum } from '../fit/least-squares.js';
import { DEFAULT_ITERATIONS, type FitOptions, type Varied } from '../fit/options.js';
import { searchFromStarts, type Searches } from '../fit/starts.js';
import { SpectrumObjective } from './objective.js';
import { modulusOf } from './parts.js';
import type { Spectrum } from './read-spectrum.js';
import type { ModelResponse } from './response.js';

/** With no count of starts given, the search ends at the first minimum that draws no warning, or after this many. */
const SPARE_STARTS = 8;
/** In another start, no one parameter takes the model this factor further from the data. That holds an exponent back. */
const MOST_CHANGE = 100;
/** A wrong sign leaves residuals as large as the phase. Squared, those below this share of it rule that out. */
const SIGN_IS_RIGHT = 0.1;
/** The other sign is taken where it lowers the sum of squares by this factor. */
const CLEARLY_BETTER = 4;

/** A value that is this many standard errors from 0 has its sign from the data, and not from their noise. */
const BEYOND_NOISE = 2;

/** ln(datum/model) in the rows that count. Unlike a difference, it still has a slope where the model is far too small. */
function logRatios({ values, measured }: Spectrum, model: readonly Complex[], ignoresPhase: boolean): Float64Array {
  const [{ entries, column, gauge, spans }] = measured;
  if (!values) {
    const relative = (i: number): number => (column.values[i] - gauge.read(model[i], column.values[i])) / spans[i];
    return Float64Array.from(entries, (i) => Math.asinh(relative(i)));
  }
  const ratios = new Float64Array(2 * entries.length);
  let lag = 0;
  entries.forEach((i, k) => {
    const [a, b] = [values[i], model[i]];
    const angle = Math.atan2(a.im * b.re - a.re * b.im, a.re * b.re + a.im * b.im);
    // The angle is followed up from the lowest frequency, as a dead time may put it several turns away.
    lag = angle + 2 * Math.PI * Math.round((lag - angle) / (2 * Math.PI));
    ratios[2 * k] = Math.log((a.re * a.re + a.im * a.im) / (b.re * b.re + b.im * b.im)) / 2;
    ratios[2 * k + 1] = ignoresPhase ? 0 : lag;
  });
  return ratios;
}

export class SpectrumSearch {
  private readonly objective: SpectrumObjective;
  /** Where the approach from the given start ends. */
  private readonly near: Approached;
  private firstGap?: number;

  constructor(
    readonly spectrum: Spectrum,
    private readonly response: ModelResponse,
    private readonly varied: Varied,
    private readonly options: FitOptions,
  ) {
    this.objective = new SpectrumObjective(varied, response, spectrum, ({ values, sumOfSquares }) =>
      options.onProgress?.({ solves: response.count, parameters: varied.named(values), sumOfSquares }),
    );
    this.near = this.approachFrom(varied.first);
  }

  /** The search on the same table with the other sign of its imaginary part, if the model clearly calls for that. */
  orMirrored(mirror: () => Spectrum): SpectrumSearch {
    const { rows, values } = this.spectrum;
    const phases = values ? rows.reduce((sum, i) => sum + (values[i].im / modulusOf(values[i])) ** 2, 0) : 0;
    if (this.near.sumOfSquares <= SIGN_IS_RIGHT * phases) return this;
    const other = new SpectrumSearch(mirror(), this.response, this.varied, this.options);
    return CLEARLY_BETTER * other.near.sumOfSquares < this.near.sumOfSquares ? other : this;
  }

  run(): Searches<FittedTrial> {
    const { objective, varied } = this;
    const { starts, maxIterations = DEFAULT_ITERATIONS } = this.options;
    let others = 0;
    return searchFromStarts(varied, {
      count: starts ?? SPARE_STARTS,
      search: (from) => {
        // A phase that is a turn out leads astray, so every other start is first brought near by the modulus alone.
        const other = (): Float64Array => (others++ % 2 ? from : this.approachFrom(from, true).values);
        const { values, iterations } = from === varied.first ? this.near : this.approachFrom(other());
        const minimum = minimize(
          objective,
          atStart(varied.names, values, () => objective.evaluate(values)),
          maxIterations,
        );
        return { ...minimum, iterations: iterations + minimum.iterations };
      },
      accepts: (values) => this.gapAt(values) <= (this.firstGap ??= this.gapAt(varied.first)) + Math.log(MOST_CHANGE),
      suffices: (minimum) => starts === undefined && this.isClean(minimum),
    });
  }

  /** A resistance or a time constant that ends below 0 is the mark of a wrong model or a wrong minimum. */
  signWarnings(minimum: Minimum<FittedTrial>): string[] {
    const { names, first } = this.varied;
    const { standardErrors } = estimate(minimum);
    const { values } = minimum.best;
    const turned = names.filter(
      (_, j) => values[j] * first[j] < 0 && Math.abs(values[j]) > BEYOND_NOISE * standardErrors[j],
    );
    if (turned.length === 0) return [];
    const remedy = `If that has no meaning, check the model, or set a bound, as with --bounds ${turned[0]}=0:`;
    return [`${listWords(turned, 'and')} changed sign in the search. ${remedy}`];
  }

  private isClean(minimum: Minimum<FittedTrial>): boolean {
    const { names } = this.varied;
    const doubts = orReason(() => [
      ...judge(names, minimum, this.spectrum.measured),
      ...parameterWarnings(names, minimum.best.values, estimate(minimum)),
      ...this.signWarnings(minimum),
    ]);
    return doubts.length === 0 && !minimum.stops.some(Boolean);
  }

  private ratiosAt(values: Float64Array, ignoresPhase: boolean): Float64Array | undefined {
    const model = orReason(() => this.response.inRows(values));
    const ratios = typeof model === 'string' ? undefined : logRatios(this.spectrum, model, ignoresPhase);
    return ratios?.every(Number.isFinite) ? ratios : undefined;
  }

  /** The logarithm of the largest factor between the model and the data. */
  private gapAt(values: Float64Array): number {
    const ratios = this.ratiosAt(values, true);
    return ratios ? largestMagnitude(ratios) : Infinity;
  }

  private approachFrom(start: Float64Array, ignoresPhase = false): Approached {
    return approach((values) => this.ratiosAt(values, ignoresPhase), start, this.varied.bounds);
  }
}
