import type { SchemeKind } from '../contracts/plugins.js';
import type { Statistics } from '../contracts/problem.js';
import type { FieldLayout } from '../contracts/system.js';
import { InputError, SolveError } from '../common/errors.js';
import { RecordedSolution, type SolutionParts } from '../solution/solution.js';
import { createPlan, type Plan } from '../planning/plan.js';
import type { Registry } from '../planning/registry.js';
import type { Controls } from './context.js';
import { unseen, type Work } from './drive.js';
import { checkFieldMemory, convergenceOrders } from './inspect.js';
import { runParts } from './run.js';

/** The share of the progress bar that the coarse solve takes. */
const COARSE_SHARE = 0.2;

function withinShare(controls: Controls, from: number, to: number): Controls {
  const { onProgress } = controls;
  if (!onProgress) return controls;
  return {
    ...controls,
    onProgress: (progress) => onProgress({ ...progress, fraction: from + (to - from) * progress.fraction }),
  };
}

/** fine + (fine − coarse)/(2^order − 1), as the parts of one solution. */
function combine(coarse: SolutionParts, fine: SolutionParts, order: number): SolutionParts {
  const [first, second] = [new RecordedSolution(coarse), new RecordedSolution(fine)];
  const blend = (a: Float64Array, b: Float64Array): Float64Array =>
    b.map((value, i) => value + (value - a[i]) / (2 ** order - 1));
  const layout: FieldLayout | undefined = coarse.layout && {
    names: coarse.layout.names,
    nodes: coarse.layout.nodes,
    sample: (name, t, _state, grid) => blend(first.field(t, grid, name), second.field(t, grid, name)),
  };
  // The two grids have state vectors of different lengths, so the state of a field is its values on the coarse nodes.
  const stateAt = (t: number): Float64Array =>
    layout
      ? blend(first.field(t), second.field(t, layout.nodes))
      : blend(coarse.timeline.stateAt(t), fine.timeline.stateAt(t));
  const stats = { ...fine.stats };
  for (const key of Object.keys(stats) as (keyof Statistics)[]) stats[key] += coarse.stats[key];
  const dense = coarse.timeline.dense && fine.timeline.dense;
  const timeline = { end: coarse.timeline.end, stepTimes: dense ? first.stepTimes : fine.output.times, dense, stateAt };
  return { ...fine, layout, timeline, stats };
}

/** Richardson extrapolation from the planned solve and one with half the step and half the cell. */
function* extrapolate(registry: Registry, plan: Plan, controls: Controls): Work<SolutionParts> {
  const path = ['solver', 'extrapolate'];
  checkFieldMemory(registry, plan);
  const orders = Object.entries(convergenceOrders(registry, plan, controls)).filter(([, order]) => order !== undefined);
  const finer = plan.refined(orders.map(([kind]) => kind as SchemeKind));
  if (!finer) {
    const reason =
      'extrapolation needs a scheme with a fixed step or cell and a known order. Choose one, or remove it.';
    throw new InputError(reason, { path });
  }
  const finePlan = createPlan(registry, plan.problem, finer);
  checkFieldMemory(registry, finePlan);
  const coarse = yield* runParts(registry, plan, withinShare(controls, 0, COARSE_SHARE));
  if (coarse.events.length) {
    throw new InputError('events cannot be extrapolated. Remove the events or extrapolate.', { path });
  }
  try {
    const fine = yield* unseen(runParts(registry, finePlan, withinShare(controls, COARSE_SHARE, 1)));
    return combine(coarse, fine, Math.min(...orders.map(([, order]) => order)));
  } catch (error) {
    if (error instanceof SolveError) error.solution = new RecordedSolution({ ...coarse, complete: false });
    throw error;
  }
}

/** One result for the problem's parameters as they stand, extrapolated or not, and not checked. */
export function solveAsGiven(registry: Registry, plan: Plan, controls: Controls): Work<SolutionParts> {
  return (plan.options.extrapolate ? extrapolate : runParts)(registry, plan, controls);
}
