// The functions of the small packages that need a solver, with the built-in plugins where none is given.
import type { JsonSchema, Solver } from '@fracsolve/core';
import { fit as fitBy, type FitModel, type FitOptions, type FitResult, type TableInput } from '@fracsolve/data';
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
export function fit(model: FitModel, data: TableInput, options: Partial<FitOptions>): FitResult {
  return fitBy(model, data, withSolver(options));
}
