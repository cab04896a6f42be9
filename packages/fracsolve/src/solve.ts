import {
  createSolver,
  type Problem,
  type Solution,
  type SolveInput,
  type SolveOptions,
  type Solver,
} from '@fracsolve/core';
import { builtInPlugins } from './plugins.js';

/** A new solver with every built-in plugin, to which `use` can add more. */
export function createDefaultSolver(): Solver {
  return createSolver().use(...builtInPlugins);
}

let shared: Solver | undefined;

/** The solver behind this package's functions. It never leaves the package, so nobody can add to it. */
export function sharedSolver(): Solver {
  return (shared ??= createDefaultSolver());
}

/** Solves a problem with the built-in plugins. The options are the `solver` block of a problem file. */
export function solve(problem: Problem, options?: SolveInput): Solution;
// eslint-disable-next-line @typescript-eslint/unified-signatures -- Programs may take the type of the options from here.
export function solve(problem: Problem, options?: SolveOptions): Solution;
export function solve(problem: Problem, options?: SolveInput): Solution {
  return sharedSolver().solve(problem, options);
}

/** As {@link solve}, but lets other work run between steps, so that a signal can be aborted from outside. */
export function solveAsync(problem: Problem, options?: SolveInput): Promise<Solution>;
// eslint-disable-next-line @typescript-eslint/unified-signatures -- Programs may take the type of the options from here.
export function solveAsync(problem: Problem, options?: SolveOptions): Promise<Solution>;
export function solveAsync(problem: Problem, options?: SolveInput): Promise<Solution> {
  return sharedSolver().solveAsync(problem, options);
}
