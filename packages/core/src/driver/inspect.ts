// What can be learnt of a solve without taking a step.
import { InputError } from '../common/errors.js';
import type { SchemeKind } from '../contracts/plugins.js';
import type { System } from '../contracts/system.js';
import type { Plan } from '../planning/plan.js';
import type { Registry } from '../planning/registry.js';
import { seriesOf } from '../solution/series.js';
import { namesOf } from '../solution/solution.js';
import type { Controls } from './context.js';
import { asOwnError } from './failures.js';
import { Run } from './run.js';

/** Reads from a run that is set up and never started. Errors leave as they would from a solve. */
function inspect<T>(registry: Registry, plan: Plan, read: (run: Run) => T): T {
  try {
    return read(new Run(registry, plan, {}));
  } catch (thrown) {
    throw asOwnError(thrown, plan.problem.time[0]);
  }
}

export function plannedSystem(registry: Registry, plan: Plan): System {
  if (plan.spaceTime) {
    const reason = `${plan.spaceTime.scheme.name} solves for all times at once, and makes no system.`;
    throw new InputError(`${reason} Remove solver.spaceTime.`, { path: ['solver', 'spaceTime'] });
  }
  return inspect(registry, plan, (run) => run.system());
}

export function plannedNames(registry: Registry, plan: Plan): readonly string[] {
  return inspect(registry, plan, (run) => {
    if (plan.spaceTime && 'equation' in run.formulation) run.solveAtOnce(run.formulation.equation);
    else run.system();
    return namesOf(run.formulation, run.layout);
  });
}

export function plannedSeries(registry: Registry, plan: Plan): readonly string[] {
  return inspect(registry, plan, (run) =>
    seriesOf(run.formulation).flatMap(({ name, auxiliary }) => (auxiliary ? [] : name)),
  );
}

/** Refuses a field whose solve would not fit in memory, without discretizing it. */
export function checkFieldMemory(registry: Registry, plan: Plan): void {
  inspect(registry, plan, (run) => run.planField());
}

/** The order that each planned scheme declares. The time scheme is asked about the system, so this discretizes. */
export function convergenceOrders(
  registry: Registry,
  plan: Plan,
  controls: Controls = {},
): Partial<Record<SchemeKind, number>> {
  const current = new Run(registry, plan, controls);
  const { time, space, spaceTime } = plan;
  const equation = 'equation' in current.formulation ? current.formulation.equation : undefined;
  return {
    time: time?.scheme.order?.(current.system(), time.options),
    space: equation && space?.scheme.order?.(equation, space.options),
    spaceTime: equation && spaceTime?.scheme.order?.(equation, spaceTime.options),
  };
}
