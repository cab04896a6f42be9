import { schema, type Complex } from '@fracsolve/core';
import { checkEnoughData, type FitModel, type FitOptions, type Varied } from '../fit/options.js';
import { summarize, type ByName, type FitSummary } from '../fit/result.js';
import { quoted, type Table } from '../table/table.js';
import { FREQUENCY_UNITS } from './frequencies.js';
import { readSpectrum, type SpectrumReading } from './read-spectrum.js';
import { ModelResponse } from './response.js';
import { SpectrumSearch } from './search.js';
import type { MeasuredPart } from './weigh.js';

export interface SpectrumFitOptions extends FitOptions, SpectrumReading {
  /** For an `ode`: the parameter or the input that is driven. */
  readonly from?: string;
  /** For an `ode`: the unknown that answers. */
  readonly to?: string;
}

/**
 * `data`, `fitted` and `residuals` hold the parts that the table has: `re`, `im`, `modulus`, `phase` or `tanDelta`. They
 * are in its units and its order of rows. `im` is the imaginary part itself, also where the table has its opposite.
 */
export interface SpectrumFitResult extends FitSummary {
  /** The frequency of each row, in `units.frequency`. */
  readonly frequency: readonly number[];
  /** The same in rad/s. */
  readonly omega: readonly number[];
  /** The residuals as shares of the modulus, which for a phase means in radians. */
  readonly relativeResiduals: ByName<readonly number[]>;
  /** The heading of the column of `frequency`, and of each part. */
  readonly columns: ByName<string>;
  /** The quantity that the headings name, such as `Z` or `G`. */
  readonly symbol?: string;
  /** The data as complex numbers, unless the table has one part alone. */
  readonly measured?: readonly Complex[];
  /** The fitted model at any frequency, in rad/s. */
  at(omega: number): Complex;
}

export const SPECTRUM_OPTIONS = ['from', 'to', 'frequencyUnit', 'phaseUnit', 'relativeTo'] as const;

function checkOptions({ from, to, frequencyUnit, phaseUnit, relativeTo }: SpectrumFitOptions): void {
  const { choice, object, optional, string } = schema;
  object({
    from: optional(string()),
    to: optional(string()),
    frequencyUnit: optional(choice(Object.keys(FREQUENCY_UNITS))),
    phaseUnit: optional(choice(['deg', 'rad'])),
    relativeTo: optional(choice(['modulus', 'part', 'none'])),
  }).parse({ from, to, frequencyUnit, phaseUnit, relativeTo });
}

function mirrorWarning(measured: readonly MeasuredPart[]): string {
  const { column } = measured.find(({ name }) => name !== 're' && name !== 'modulus') as MeasuredPart;
  const fault = `the model fits ${quoted(column.name)} only with the opposite of the sign that this heading gives it, so that is taken.`;
  return `${fault} If the table is right, change the model. If not, add or remove a minus in the heading.`;
}

export function fitToSpectrum(
  model: FitModel,
  table: Table,
  options: SpectrumFitOptions,
  varied: Varied,
): SpectrumFitResult {
  const started = performance.now();
  checkOptions(options);
  const asHeaded = readSpectrum(table, options);
  checkEnoughData(asHeaded.measured, varied);
  const { column, unit, omega } = asHeaded.frequencies;
  const response = new ModelResponse(model, options, varied, omega);
  // A model that has no response at all is the user's to mend, and not a start that failed.
  response.of(varied.first);
  const search = new SpectrumSearch(asHeaded, response, varied, options).orMirrored(() =>
    readSpectrum(table, options, -1),
  );
  const { spectrum } = search;
  const { measured, symbol, values } = spectrum;
  const searches = search.run();
  const summary = summarize(varied.names, searches, measured);
  const fitted = response.of(searches.minimum.best.values);
  const byPart = <T>(value: (part: MeasuredPart) => T | undefined): ByName<T> =>
    Object.fromEntries(measured.map((part) => [part.name, value(part)]).filter(([, own]) => own !== undefined));
  return {
    ...summary,
    frequency: Array.from(column.values),
    omega: Array.from(omega),
    relativeResiduals: byPart(({ name, spans }) => summary.residuals[name].map((residual, i) => residual / spans[i])),
    columns: { frequency: column.name, ...byPart((part) => part.column.name) },
    units: { frequency: unit, ...byPart((part) => part.unit) },
    ...(symbol && { symbol }),
    warnings: [
      ...spectrum.warnings,
      ...(spectrum === asHeaded ? [] : [mirrorWarning(measured)]),
      ...fitted.warnings,
      ...search.signWarnings(searches.minimum),
      ...summary.warnings,
    ],
    stats: { solves: response.count, iterations: searches.iterations, seconds: (performance.now() - started) / 1000 },
    ...(values && { measured: values }),
    at: (own) => fitted.at(own),
  };
}
