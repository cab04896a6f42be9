import { expect } from 'vitest';
import { createDefaultSolver, FracsolveError, readDefinition } from 'fracsolve';

export const solver = createDefaultSolver();

/** Solves the keys of an `ode` file, by default over [0, 2] and to 1e-9. */
export function solveKeys(keys, options = {}) {
  const file = readDefinition({ model: 'ode', time: [0, 2], ...keys }, { solver });
  try {
    return solver.solve(file.problem, { ...(keys.solver ? file.options : { rtol: 1e-9 }), ...options });
  } catch (error) {
    throw file.locate(error);
  }
}

/** The largest error of one name at some times, against a function. */
export function errorOf(solution, name, exact, times) {
  const index = solution.names.indexOf(name);
  expect(index).toBeGreaterThanOrEqual(0);
  return Math.max(...times.map((t) => Math.abs(solution.at(t)[index] - exact(t))));
}

export function failureOf(keys, options?) {
  try {
    solveKeys(keys, options);
  } catch (error) {
    if (error instanceof FracsolveError) return error;
    throw error;
  }
  throw new Error('The problem was solved.');
}
