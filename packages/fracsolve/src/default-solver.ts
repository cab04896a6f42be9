// The functions of the small packages that need a solver, with the built-in plugins where none is given.
import * as analysis from '@fracsolve/analysis';
import type { JsonSchema, Solver } from '@fracsolve/core';
import { fit as fitBy, fitSpectrum as fitSpectrumBy, isSpectrum as isSpectrumBy } from '@fracsolve/data';
import type {
  FitModel,
  FitOptions,
  FitResult,
  SpectrumFitOptions,
  SpectrumFitResult,
  TableInput,
} from '@fracsolve/data';
import {
  problemJsonSchema as problemJsonSchemaOf,
  readDefinition as readDefinitionBy,
  readProblem as readProblemBy,
  type ProblemDefinition,
  type ProblemFile,
  type ReadOptions,
} from '@fracsolve/problem-file';
import { sharedSolver } from './solve.js';

function withSolver<Options extends { readonly solver?: Solver }>(options: Options): Options & { solver: Solver } {
  return { ...options, solver: options?.solver ?? sharedSolver() };
}

/**
 * Reads a problem and its solver options from YAML or JSON. Give a `solver` only for plugins of your own.
 *
 * @throws InputError with the file, the line and the column of the fault, and a remedy.
 */
export function readProblem(input: string | Uint8Array, options: Partial<ReadOptions> = {}): ProblemFile {
  return readProblemBy(input, withSolver(options));
}

/**
 * As {@link readProblem}, from the keys of a file as an object. Later changes to the object change nothing.
 *
 * @throws InputError with the path of the faulty key, and a remedy.
 */
export function readDefinition(
  definition: ProblemDefinition,
  options: Partial<Omit<ReadOptions, 'file'>> = {},
): ProblemFile {
  return readDefinitionBy(definition, withSolver(options));
}

/** The JSON Schema of problem files, for the built-in plugins or for those of a solver. */
export function problemJsonSchema(solver: Solver = sharedSolver()): JsonSchema {
  return problemJsonSchemaOf(solver);
}

/**
 * Fits parameters of a model to data by weighted least squares, as `fit` of `@fracsolve/data` does. Give a `solver` only
 * for plugins of your own.
 *
 * @throws InputError for data that do not suit the model, and SolveError for a fit that fails.
 */
export function fit(model: FitModel, data: TableInput, options: Partial<FitOptions>): FitResult;
export function fit(
  model: FitModel,
  data: TableInput,
  options: Partial<SpectrumFitOptions>,
): FitResult | SpectrumFitResult;
export function fit(
  model: FitModel,
  data: TableInput,
  options: Partial<SpectrumFitOptions>,
): FitResult | SpectrumFitResult {
  return fitBy(model, data, withSolver(options));
}

/**
 * Fits a transfer function, or the linear response of an `ode`, to a table of frequencies with parts of a complex value.
 *
 * @throws InputError for data that are no spectrum, and SolveError for a fit that fails.
 */
export function fitSpectrum(
  model: FitModel,
  data: TableInput,
  options: Partial<SpectrumFitOptions>,
): SpectrumFitResult {
  return fitSpectrumBy(model, data, withSolver(options));
}

/** Whether {@link fit} would take these data as a spectrum, and so give the result of {@link fitSpectrum}. */
export function isSpectrum(model: FitModel, data: TableInput, options: Partial<SpectrumFitOptions>): boolean {
  return isSpectrumBy(model, data, withSolver(options));
}

/**
 * The equilibria of a system, and whether each is stable. Give a `solver` only for plugins of your own.
 *
 * @throws InputError for a field, and for a system that depends on t.
 */
export function equilibria(
  model: analysis.AnalysisModel,
  options: Partial<analysis.EquilibriaOptions> = {},
): analysis.Equilibria {
  return analysis.equilibria(model, withSolver(options));
}

/**
 * The frequency response of a transfer function or of a linearised system, with its margins.
 *
 * @throws InputError for a field or a system that depends on t, and SolveError where no equilibrium is found.
 */
export function response(
  model: analysis.AnalysisModel,
  options: Partial<analysis.ResponseOptions> = {},
): analysis.FrequencyResponse {
  return analysis.response(model, withSolver(options));
}

/** As {@link response}, as a function of the frequency. */
export function linearResponse(
  model: analysis.AnalysisModel,
  options: Partial<analysis.LinearResponseOptions> = {},
): analysis.LinearResponse {
  return analysis.linearResponse(model, withSolver(options));
}

/**
 * The largest Lyapunov exponent of a system's solution over its span, with its memory kept.
 *
 * @throws InputError for a field, resets, and equations that jump. A solve that fails throws its SolveError.
 */
export function lyapunov(
  model: analysis.AnalysisModel,
  options: Partial<analysis.AnalysisOptions> = {},
): analysis.Lyapunov {
  return analysis.lyapunov(model, withSolver(options));
}
