// Fits parameters to a dropped table. A fit does not pause for messages, so a cancel ends the worker.
import * as fits from '@fracsolve/plot/internal';
import { fit, InputError, SolveError } from 'fracsolve';
import type { FitResult, ProblemFile, Solver, SpectrumFitOptions, SpectrumFitResult } from 'fracsolve';
import type { Fit, FitJob, Outcome } from '../protocol.js';
import { readRanges, readValues } from './named-lists.js';
import { checkOf } from './runs.js';

export type AnyFitResult = FitResult | SpectrumFitResult;

function describeFit(result: AnyFitResult): Fit {
  const isSpectrum = 'omega' in result;
  const figure = fits.fitFigure(result, false);
  return {
    parameters: Object.entries(result.parameters).map(([name, each]) => {
      const [text, error] = fits.estimateTexts(each);
      return { name, value: each.value, text, error, bound: each.bound };
    }),
    // In half the width of the panel, the data would be hard to tell from the curve.
    figure: figure && { ...figure, columns: 1 },
    quality: fits.describeQuality(result).join('. '),
    check: isSpectrum ? undefined : checkOf(result.solution),
    warnings: result.warnings,
  };
}

/** Data that do not suit the problem are no fault in its text, so nothing of it is underlined. */
export function fitTable(
  solver: Solver,
  file: ProblemFile,
  { table, vary, settings: { bounds, sigma, ...settings }, wave }: FitJob,
  onProgress?: SpectrumFitOptions['onProgress'],
): { outcome: Outcome; result?: AnyFitResult } {
  try {
    const lists = { bounds: readRanges(bounds, 'keep a parameter within'), sigma: readValues(sigma) };
    const result = fit(file, table, { solver, vary, ...settings, ...lists, ...wave, onProgress });
    const style = fits.withUnits(file.plot ?? {}, fits.fitUnits(result));
    return { result, outcome: { state: 'solved', fit: describeFit(result), style } };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
    const state = error instanceof InputError ? 'declined' : 'failed';
    return { outcome: { state, fault: { message: `Cannot fit: ${error.message}` } } };
  }
}
