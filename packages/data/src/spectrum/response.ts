import { linearResponse, type LinearResponse, type LinearResponseOptions } from '@fracsolve/analysis';
import { SolveError, type Complex } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import type { FitModel, FitOptions, Varied } from '../fit/options.js';

/** The model's response at the frequencies of a table, as a function of the parameters that vary. */
export class ModelResponse {
  /** How often the model was evaluated. */
  count = 0;
  /** The search asks whether values are legal, and then for the model at the same values. */
  private last?: { readonly values: Float64Array; readonly response: LinearResponse };

  constructor(
    private readonly model: FitModel,
    private readonly options: FitOptions & Pick<LinearResponseOptions, 'from' | 'to'>,
    private readonly varied: Varied,
    /** In rad/s, with NaN in a row that has none. */
    private readonly omega: Float64Array,
  ) {}

  /** @throws InputError for values that the model refuses. */
  of(values: Float64Array): LinearResponse {
    if (this.last?.values.every((value, j) => value === values[j])) return this.last.response;
    const { solver, solverOptions, start, signal, from, to } = this.options;
    if (signal?.aborted) throw new SolveError('cancelled', 'the fit was cancelled.');
    const parameters = { ...start, ...this.varied.named(values) };
    const response = linearResponse(this.model, { solver, solverOptions, signal, from, to, parameters });
    this.last = { values, response };
    return response;
  }

  /** A value for each row. */
  inRows(values: Float64Array): Complex[] {
    const response = this.of(values);
    this.count++;
    return Array.from(this.omega, (omega) => {
      if (Number.isNaN(omega)) return { re: NaN, im: NaN };
      const value = response.at(omega);
      if (Number.isFinite(value.re + value.im)) return value;
      throw new SolveError('not-finite', `the model is not finite at ${formatNumber(omega)} rad/s.`);
    });
  }
}
