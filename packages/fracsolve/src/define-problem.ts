import type { PdeInput, PdeProblem, TransferFunctionInput, TransferFunctionProblem } from '@fracsolve/models';
import { readDefinition, type ProblemDefinition, type ProblemFile, type Written } from '@fracsolve/problem-file';
import { sharedSolver } from './solve.js';

/**
 * A problem from the keys of a problem file, with equations as text. It knows the built-in plugins, and
 * `readDefinition` takes a solver with others.
 *
 * @throws InputError with the path of the faulty key, and a remedy.
 */
export function defineProblem(definition: ProblemDefinition): ProblemFile {
  return readDefinition(definition, { solver: sharedSolver() });
}

/**
 * Partial differential equations as text, with the keys of a `pde` file. Data may also be functions of `{ x, y, t }`.
 *
 * @throws InputError with the path of the faulty key, and a remedy.
 */
export function pde(input: Written<PdeInput> & Pick<ProblemDefinition, 'parameters'>): PdeProblem {
  return defineProblem({ ...input, model: 'pde' }).problem as PdeProblem;
}

/**
 * A linear system as an expression in s, with the keys of a `transfer-function` file.
 *
 * @throws InputError with the path of the faulty key, and a remedy.
 */
export function transferFunction(
  input: Written<TransferFunctionInput> & Pick<ProblemDefinition, 'parameters'>,
): TransferFunctionProblem {
  return defineProblem({ ...input, model: 'transfer-function' }).problem as TransferFunctionProblem;
}
