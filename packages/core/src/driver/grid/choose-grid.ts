import { FracsolveError, SolveError } from '../../common/errors.js';
import type { Plan } from '../../planning/plan.js';
import type { Registry } from '../../planning/registry.js';
import { RecordedSolution, type SolutionParts } from '../../solution/solution.js';
import type { Controls } from '../context.js';
import type { Work } from '../drive.js';
import { solveOnce } from '../shooting/shoot.js';
import type { GridEnding } from '../verify/warnings.js';
import { GridSearch, type ChosenGrid, type Pass } from './search.js';

/**
 * Solves on a grid that meets the tolerance, or on the best that the budget allows. Once one grid has reached the end,
 * nothing is lost. With `showsSteps`, the solve that is returned is run once more, to show its steps.
 */
export function* chooseGrid(
  registry: Registry,
  plan: Plan,
  controls: Controls & { readonly started: number },
  showsSteps: boolean,
): Work<ChosenGrid> {
  const search = new GridSearch(registry, plan, controls);
  const replay = ({ plan: chosen, index }: Pick<Pass, 'plan' | 'index'>): Work<SolutionParts> =>
    solveOnce(registry, chosen, { signal: controls.signal, pass: index, gridTolerance: plan.rtol });
  let ending: GridEnding | FracsolveError | undefined;
  try {
    ending = yield* search.run();
  } catch (error) {
    if (!search.best && showsSteps && error instanceof SolveError) yield* replay(search.tried);
    if (!search.best || !(error instanceof FracsolveError)) throw error;
    ending = search.budget.isOverrun ? 'budget' : error;
  }
  const chosen = search.result(ending);
  const { timeline, stats } = chosen.parts;
  if (ending instanceof SolveError && ending.code === 'cancelled') {
    const message = 'The choice of a grid was cancelled. The solve had reached its end on a coarser one.';
    const error = new SolveError('cancelled', message, { t: timeline.end, cause: ending.cause });
    throw Object.assign(error, { solution: new RecordedSolution(chosen.parts) });
  }
  if (showsSteps) yield* replay(search.best as Pass);
  controls.onProgress?.({ t: timeline.end, fraction: 1, steps: stats.steps, grid: chosen.solves });
  return chosen;
}
