import { readDefinition, type ProblemDefinition, type ProblemFile } from '@fracsolve/problem-file';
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
