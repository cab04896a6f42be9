import { InputError, SolveError } from '../../common/errors.js';
import { formatNumber } from '../../common/text.js';
import { largestMagnitude } from '../../common/vectors.js';
import type { SolverOptions } from '../../contracts/options.js';
import type { Conditions, ParameterSet } from '../../contracts/problem.js';
import { createPlan, type Plan } from '../../planning/plan.js';
import type { Registry } from '../../planning/registry.js';
import { SeriesReader } from '../../solution/series.js';
import { RecordedSolution, type SolutionParts } from '../../solution/solution.js';
import type { Controls } from '../context.js';
import { unseen, type Work } from '../drive.js';
import { solveAsGiven } from '../extrapolate.js';

/** Two solutions are compared at this many even times, and at those that the conditions read. */
const SAMPLES = 16;
/** An unknown below this share of the largest may be noise, and its changes count against that share. */
const LEAST_SIZE = 1e-6;

/** One solve, with trial values for the parameters. */
export interface Shot {
  readonly values: readonly number[];
  readonly residuals: readonly number[];
  readonly parts: SolutionParts;
  /** The times at which the conditions read the solution. */
  readonly readTimes: readonly number[];
}

/** What conditions read of a state: the state itself, or the series of a field, whose grid may differ between shots. */
function readerOf({ formulation, layout }: SolutionParts): (t: number, state: Float64Array) => Float64Array {
  const series = layout && new SeriesReader(formulation, layout);
  return (t, state) => (series?.all.length ? series.read(t, state) : state);
}

/** The largest change of any unknown from one shot to another, as a share of its size. */
export function changeBetween(first: Shot, second: Shot): number {
  const [before, after] = [first, second].map(({ parts }) => {
    const solution = new RecordedSolution(parts);
    const [start, end] = solution.time;
    const even = Array.from({ length: SAMPLES + 1 }, (_, k) => start + ((end - start) * k) / SAMPLES);
    const read = readerOf(parts);
    const times = [...even, ...first.readTimes].map((t) => Math.max(start, Math.min(end, t)));
    return times.map((t) => read(t, solution.at(t)));
  });
  const sizes = before[0].map((_, i) => Math.max(...[...before, ...after].map((state) => Math.abs(state[i]))));
  const least = LEAST_SIZE * largestMagnitude(sizes);
  const changes = sizes.map(
    (size, i) => Math.max(...before.map((state, k) => Math.abs(after[k][i] - state[i]))) / Math.max(size, least) || 0,
  );
  return largestMagnitude(changes);
}

/** Solves a problem for any values of the parameters that its conditions fix. */
export class Shots {
  readonly names: readonly string[];

  constructor(
    private readonly registry: Registry,
    private readonly plan: Plan,
    private readonly conditions: Conditions,
    readonly options: SolverOptions,
    private readonly controls: Controls,
  ) {
    this.names = Object.keys(conditions.guess);
  }

  named(values: readonly number[]): ParameterSet {
    return Object.freeze(Object.fromEntries(this.names.map((name, j) => [name, values[j]])));
  }

  /** As in "slope = 0.5". */
  describe(values: readonly number[]): string {
    return this.names.map((name, j) => `${name} = ${formatNumber(values[j])}`).join(', ');
  }

  /** A caller may have given the problem other output times, as a fit does. They hold unless the span itself has moved. */
  planFor(values: readonly number[], options = this.options): Plan {
    const { output, time } = this.plan.problem;
    const { problem } = createPlan(this.registry, this.conditions.problem(this.named(values)), options);
    const isSameSpan = problem.time.every((t, k) => t === time[k]);
    return createPlan(this.registry, isSameSpan ? Object.freeze({ ...problem, output }) : problem, options);
  }

  /** The controls of a solve for these values. A field is told when the conditions read it. */
  controlsFor(values: readonly number[], plan: Plan): Controls {
    if (!plan.space || !('fieldSet' in plan.problem)) return this.controls;
    const times = new Set<number>();
    function noting(t: number): Float64Array {
      times.add(t);
      return new Float64Array();
    }
    (plan.model.conditionsOf?.(plan.problem) ?? this.conditions).residuals(noting, this.named(values));
    return { ...this.controls, readTimes: [...times] };
  }

  /** @throws what the model or the solve throws. */
  *take(values: readonly number[]): Work<Shot> {
    const plan = this.planFor(values, { ...this.options, keep: 'auto' });
    const parts = yield* unseen(
      solveAsGiven(this.registry, plan, { ...this.controlsFor(values, plan), onProgress: undefined }),
    );
    const { timeline, problem } = parts;
    const readTimes: number[] = [];
    function stateAt(t: number): Float64Array {
      readTimes.push(t);
      if (t >= problem.time[0] && t <= timeline.end) return readerOf(parts)(t, timeline.stateAt(t));
      const fault = `a condition reads t = ${formatNumber(t)}, but the solution covers [${problem.time[0]}, ${formatNumber(timeline.end)}].`;
      throw new InputError(`${fault} Widen the span, or remove an event that stops it.`, { path: ['conditions'] });
    }
    const conditions = plan.model.conditionsOf?.(plan.problem) ?? this.conditions;
    const residuals = Array.from(conditions.residuals(stateAt, this.named(values)));
    if (residuals.length !== values.length) {
      const fault = `there are ${residuals.length} residuals for ${values.length} parameters.`;
      throw new InputError(`${fault} Give one for each.`, { path: ['conditions'] });
    }
    if (residuals.every(Number.isFinite)) return { values, residuals, parts, readTimes };
    throw new SolveError('not-finite', 'A condition is not finite. Keep its expression inside its domain.');
  }

  /** Gives nothing where these values have no solution. Only the user's own limits end the search. */
  *attempt(values: readonly number[]): Work<Shot | undefined> {
    try {
      return yield* this.take(values);
    } catch (error) {
      const endsAll = error instanceof SolveError && (error.code === 'cancelled' || error.code === 'limit');
      if (endsAll || !(error instanceof SolveError || error instanceof InputError)) throw error;
      return undefined;
    }
  }
}
