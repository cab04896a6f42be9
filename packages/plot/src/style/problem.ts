import type { Plan, Solution, Solver } from '@fracsolve/core';
import { isSteady } from '@fracsolve/core/internal';

/** What the figure of a convergence study may show. */
const STUDY = ['error', 'difference', 'rtol', 'steps', 'cells', 'points', 'degree', 'resolution', 'refinement'];
/** What the figures of a frequency response and of a Lyapunov exponent may show. */
const ANALYSES = ['omega', 'f', 'magnitude', 'phase', 're', 'im', 'growth', 'exponent'];

/**
 * The quantities that any figure of a problem may show, against which {@link checkStyle} can check its `plot` block
 * before the solve. A space-time scheme tells its names only by solving, so for it there is a list only with
 * its `solution`.
 */
export function problemQuantities(
  solver: Solver,
  plan: Plan,
  parameters: readonly string[] = [],
  solution?: Solution,
): string[] | undefined {
  const { problem, options, spaceTime } = plan;
  if (spaceTime && !solution) return undefined;
  // A transfer function with no time span has no solution, and so no unknowns.
  if (plan.model.transferOf && isSteady(problem.time)) return [...parameters, ...ANALYSES];
  const unknowns = solution
    ? [...solution.names, ...(solution.seriesNames ?? [])]
    : [...solver.names(problem, options), ...solver.seriesNames(problem, options)];
  const places = 'domain' in problem ? Object.keys(problem.domain as object) : [];
  return [
    't',
    ...places,
    ...unknowns,
    ...parameters,
    ...STUDY,
    ...ANALYSES,
    ...unknowns.map((name) => `residual of ${name}`),
  ];
}
