import { SolveError, type Interval } from '@fracsolve/core';
import { dot } from '@fracsolve/core/internal';
import { orReason, type FittedTrial, type Objective } from '../fit/least-squares.js';
import type { Varied } from '../fit/options.js';
import type { Spectrum } from './read-spectrum.js';
import type { ModelResponse } from './response.js';

/** The error of a response as a share of its modulus. That of a system rests on slopes that are taken by differences. */
const NOISE = { formula: 1e-12, system: 1e-9 } as const;

/** The weighted residuals of a model against a spectrum, as a function of its parameters. */
export class SpectrumObjective implements Objective<FittedTrial> {
  readonly names: readonly string[];
  readonly bounds: readonly Interval[];
  readonly noise: number;
  private readonly count: number;
  private readonly size: number;

  constructor(
    varied: Varied,
    private readonly response: ModelResponse,
    private readonly spectrum: Spectrum,
    private readonly report: (trial: FittedTrial) => void,
  ) {
    ({ names: this.names, bounds: this.bounds } = varied);
    this.noise = response.of(varied.first).to === undefined ? NOISE.formula : NOISE.system;
    const sizes = Float64Array.from(
      spectrum.measured.flatMap(({ entries, factors, spans }) => entries.map((i, k) => factors[k] * spans[i])),
    );
    this.count = sizes.length;
    this.size = Math.sqrt(dot(sizes, sizes));
  }

  readonly refusal = (values: Float64Array): string | undefined => {
    const outcome = orReason(() => this.response.of(values));
    return typeof outcome === 'string' ? outcome : undefined;
  };

  /** @throws what the model throws. */
  evaluate(values: Float64Array): FittedTrial {
    const model = this.response.inRows(values);
    const residuals = new Float64Array(this.count);
    let next = 0;
    const fitted = this.spectrum.measured.map(({ column, gauge, entries, factors }) => {
      const own = column.values.map((datum, i) => gauge.read(model[i], datum));
      entries.forEach((i, k) => (residuals[next++] = factors[k] * (column.values[i] - own[i])));
      return own;
    });
    const sumOfSquares = dot(residuals, residuals);
    if (!Number.isFinite(sumOfSquares))
      throw new SolveError('not-finite', 'the residuals are not finite. Rescale the data or the weights.');
    const trial = { values, residuals, sumOfSquares, size: this.size, fitted };
    this.report(trial);
    return trial;
  }

  attempt(values: Float64Array): FittedTrial | string {
    return orReason(() => this.evaluate(values));
  }
}
