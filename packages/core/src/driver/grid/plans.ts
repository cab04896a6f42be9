// The plan of each solve in the search for a grid: its grid, and the tolerance of its steps.
import { largestMagnitude } from '../../common/vectors.js';
import type { GridAdvice } from '../../contracts/grid.js';
import type { SolverOptions } from '../../contracts/options.js';
import type { Solution } from '../../contracts/solution.js';
import { TIGHTEST_RTOL } from '../../planning/options-schema.js';
import { createPlan, type Plan } from '../../planning/plan.js';
import type { Registry } from '../../planning/registry.js';
import type { FieldSize } from './measure.js';

/**
 * Steps are usually far more accurate than their tolerance, so until the first check it is this many times looser, but no
 * looser than `loosest`. That check has the user's own, or a tighter one if that was not loosened.
 */
const SEARCHING = { looser: 30, loosest: 1e-3 };
/** Each check that fails divides the tolerance of the steps by this. */
const TIGHTENING = 10;
/** A field that has decayed below this share of its start gets an `atol`, which makes the steps follow it further down. */
const DECAYED = 1e-2;

/** A check takes other and more accurate steps than the solve before it, so that it measures their error too. */
function stepTolerance(rtol: number, checks: number): number {
  const searching = Math.max(rtol, Math.min(SEARCHING.looser * rtol, SEARCHING.loosest));
  if (checks === 0) return searching;
  return Math.max(TIGHTEST_RTOL, Math.min(rtol, searching / TIGHTENING) / TIGHTENING ** (checks - 1));
}

export function firstPlan(registry: Registry, plan: Plan): Plan {
  return createPlan(registry, plan.problem, plan.withTolerance(stepTolerance(plan.rtol, 0)));
}

/** The user's plan on the advised grid. `checks` counts the checks so far, with this solve if it is one. */
export function advisedPlan(
  registry: Registry,
  plan: Plan,
  advice: GridAdvice,
  { solution, sizes }: { readonly solution: Solution; readonly sizes: readonly FieldSize[] },
  checks: number,
): Plan {
  const { scheme, options: own } = plan.space as NonNullable<Plan['space']>;
  const rtol = stepTolerance(plan.rtol, checks);
  const size = Math.min(...sizes.map((field) => field.size));
  const hasDecayed = size > 0 && size < DECAYED * largestMagnitude(solution.at(solution.time[0]));
  const options: SolverOptions = {
    ...(hasDecayed && { atol: rtol * size * DECAYED }),
    ...Object.fromEntries(Object.entries(plan.withTolerance(rtol)).filter(([, value]) => value !== undefined)),
    space: { ...own, ...advice.options, scheme },
  };
  return createPlan(registry, plan.problem, options);
}
