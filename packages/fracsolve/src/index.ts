export * from '@fracsolve/analysis';
export * from '@fracsolve/bases';
export * from '@fracsolve/core';
export * from '@fracsolve/data';
export * from '@fracsolve/discretizations';
export * from '@fracsolve/fast-toeplitz';
export * from '@fracsolve/fractional-operators';
export * from '@fracsolve/integrators';
export * from '@fracsolve/linalg';
export * from '@fracsolve/models';
export * from '@fracsolve/problem-file';
export * from '@fracsolve/quadrature';
export * from '@fracsolve/special-functions';
// These take the place of their namesakes above.
export {
  equilibria,
  fit,
  fitSpectrum,
  isSpectrum,
  linearResponse,
  lyapunov,
  problemJsonSchema,
  readDefinition,
  readProblem,
  response,
} from './default-solver.js';
export { defineProblem, pde, transferFunction } from './define-problem.js';
export { builtInPlugins } from './plugins.js';
export { createDefaultSolver, solve, solveAsync } from './solve.js';
export { converge, type Convergence, type ConvergenceLevel, type ConvergenceOptions } from './converge.js';
