import { findSpectrum, isFrequency } from '../spectrum/find-columns.js';
import { fitToSpectrum, SPECTRUM_OPTIONS } from '../spectrum/fit-spectrum.js';
import type { SpectrumFitOptions, SpectrumFitResult } from '../spectrum/fit-spectrum.js';
import { isLike } from '../table/match-columns.js';
import { asTable, type Table, type TableInput } from '../table/table.js';
import { fitInTime } from './fit-in-time.js';
import { checkArguments, chooseParameters, type FitModel, type FitOptions, type Varied } from './options.js';
import type { FitResult } from './result.js';

/** A log of a test in time may also have a column named frequency, so the model has a say. */
function takesSpectrum(model: FitModel, table: Table, options: SpectrumFitOptions, { first, named }: Varied): boolean {
  const { solver, start } = options;
  if (SPECTRUM_OPTIONS.some((key) => options[key] !== undefined)) return true;
  const parameters = { ...start, ...named(first) };
  const problem = typeof model === 'function' ? model(parameters) : model.withParameters(parameters).problem;
  const isTransfer = Boolean(solver.plugins('model').find(({ name }) => name === problem?.model)?.transferOf);
  if (isTransfer && problem.time[0] === problem.time[1]) return true;
  if (table.time !== undefined) return false;
  const signs = [table.columns.some(isFrequency), findSpectrum(table)?.parts.length === 2];
  const isMeasured = (name: string): boolean => table.columns.some((column) => isLike(column.name, name));
  // One sign is enough for a transfer function, so that a faulty spectrum is refused as a spectrum.
  if (isTransfer) return table.named ? signs.some(Boolean) && !isMeasured('y') : table.columns.length > 2;
  return signs.every(Boolean) && !('domain' in problem) && !solver.names(problem).some(isMeasured);
}

/** Whether {@link fit} would take these data as a spectrum. */
export function isSpectrum(model: FitModel, data: TableInput, options: SpectrumFitOptions): boolean {
  checkArguments(model, options, SPECTRUM_OPTIONS);
  return takesSpectrum(model, asTable(data), options, chooseParameters(model, options));
}

/**
 * Fits parameters of a model to data by weighted least squares. Columns match unknowns, fields and series by name, empty
 * cells are skipped, and the data of a field have a column for each axis. A parameter stays within what the model accepts.
 * A table whose axis is a frequency goes to {@link fitSpectrum}, and has its result.
 *
 * @throws InputError for data that do not suit the model, and SolveError for a fit that fails.
 */
export function fit(model: FitModel, data: TableInput, options: FitOptions): FitResult;
export function fit(model: FitModel, data: TableInput, options: SpectrumFitOptions): FitResult | SpectrumFitResult;
export function fit(model: FitModel, data: TableInput, options: SpectrumFitOptions): FitResult | SpectrumFitResult {
  checkArguments(model, options, SPECTRUM_OPTIONS);
  const table = asTable(data);
  const varied = chooseParameters(model, options);
  return (takesSpectrum(model, table, options, varied) ? fitToSpectrum : fitInTime)(model, table, options, varied);
}

/**
 * Fits a transfer function, or the linear response of an `ode`, to a table of frequencies with real and imaginary parts,
 * modulus and phase, or storage and loss moduli. Residuals are relative to the modulus by default.
 *
 * @throws InputError for data that are no spectrum, and SolveError for a fit that fails.
 */
export function fitSpectrum(model: FitModel, data: TableInput, options: SpectrumFitOptions): SpectrumFitResult {
  checkArguments(model, options, SPECTRUM_OPTIONS);
  return fitToSpectrum(model, asTable(data), options, chooseParameters(model, options));
}
