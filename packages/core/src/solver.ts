import type { SolveInput, SolverOptions, SolveOptions } from './contracts/options.js';
import type { Plugin, SchemeKind } from './contracts/plugins.js';
import type { Problem } from './contracts/problem.js';
import type { Schema } from './contracts/schema.js';
import type { KeyPath } from './contracts/schema.js';
import type { System } from './contracts/system.js';
import { shownSteps, type Step, type Work } from './driver/drive.js';
import { chooseGrid } from './driver/grid/choose-grid.js';
import { convergenceOrders, plannedNames, plannedSeries, plannedSystem } from './driver/inspect.js';
import { solveOnce } from './driver/shooting/shoot.js';
import { verify } from './driver/verify/verify.js';
import { isRecord, mismatch } from './schema/schema.js';
import type { Solution } from './contracts/solution.js';
import { RecordedSolution } from './solution/solution.js';
import { solverOptionsSchema } from './planning/options-schema.js';
import { createPlan, type Plan } from './planning/plan.js';
import { Registry, type PluginKind, type PluginOfKind } from './planning/registry.js';

/** How long `solveAsync` computes before it lets other work run. */
const SLICE_MILLISECONDS = 40;

function* work(
  registry: Registry,
  plan: Plan,
  { signal, onProgress }: SolveInput = {},
  showsSteps = false,
): Work<Solution> {
  const controls = { signal, onProgress, started: performance.now() };
  const first = plan.choosesGrid
    ? yield* chooseGrid(registry, plan, controls, showsSteps)
    : { plan, parts: yield* solveOnce(registry, plan, controls), solves: 1 };
  return plan.options.verify ? yield* verify(registry, first, controls) : new RecordedSolution(first.parts);
}

/* eslint-disable @typescript-eslint/unified-signatures -- Programs may take the type of the options from the last signature. */

/** A set of plugins, and the means to solve problems with them. */
export class Solver {
  private readonly registry = new Registry();

  /** Validates the `solver` block of a problem file against this solver's schemes. */
  readonly optionsSchema: Schema<SolverOptions> = solverOptionsSchema(this.registry);

  /** Adds plugins to this solver alone. */
  use(...plugins: readonly Plugin[]): this {
    for (const plugin of plugins) this.registry.add(plugin);
    return this;
  }

  /** The plugins of one kind, in the order in which they were added. */
  plugins<Kind extends PluginKind>(kind: Kind): PluginOfKind<Kind>[] {
    return this.registry.list(kind);
  }

  /** The plugin of this name. For an unknown name, the error carries `path` and a suggestion. */
  plugin<Kind extends PluginKind>(kind: Kind, name: string, path?: KeyPath): PluginOfKind<Kind> {
    return this.registry.get(kind, name, path);
  }

  /** Checks the options and chooses the schemes, without solving. */
  plan(problem: Problem, options?: SolveInput): Plan;
  plan(problem: Problem, options?: SolveOptions): Plan;
  plan(problem: Problem, options: SolveInput = {}): Plan {
    if (!isRecord(options)) throw mismatch('a set of keys', options, ['solver']);
    const { signal: _signal, onProgress: _onProgress, ...rest } = options;
    return createPlan(this.registry, problem, this.optionsSchema.parse(rest, ['solver']));
  }

  /**
   * The system that the time scheme would be given: the model's own, or what the space scheme makes of a field.
   * Nothing is solved.
   */
  system(problem: Problem, options: SolveInput = {}): System {
    return plannedSystem(this.registry, this.plan(problem, options));
  }

  /** The `names` that the solution would have. No step is taken, but a space-time scheme must solve to tell them. */
  names(problem: Problem, options: SolveInput = {}): readonly string[] {
    return plannedNames(this.registry, this.plan(problem, options));
  }

  /** The names of the series that the solution would have. */
  seriesNames(problem: Problem, options: SolveInput = {}): readonly string[] {
    return plannedSeries(this.registry, this.plan(problem, options));
  }

  /** The order of convergence that each chosen scheme has on this problem, where it is algebraic. */
  orders(problem: Problem, options?: SolveInput): Partial<Record<SchemeKind, number>>;
  orders(problem: Problem, options?: SolveOptions): Partial<Record<SchemeKind, number>>;
  orders(problem: Problem, options: SolveInput = {}): Partial<Record<SchemeKind, number>> {
    return convergenceOrders(this.registry, this.plan(problem, options));
  }

  /**
   * Solves one step at a time. The generator returns the solution when it is done. It yields one pass alone. Those
   * that choose a grid run before its first step, and those that `verify` or `extrapolate` add after its last.
   */
  steps(problem: Problem, options?: SolveInput): Generator<Step, Solution, void>;
  steps(problem: Problem, options?: SolveOptions): Generator<Step, Solution, void>;
  steps(problem: Problem, options: SolveInput = {}): Generator<Step, Solution, void> {
    return shownSteps(work(this.registry, this.plan(problem, options), options, true));
  }

  /** @throws InputError for input that is refused, and SolveError, with the solution so far, for a solve that fails. */
  solve(problem: Problem, options?: SolveInput): Solution;
  solve(problem: Problem, options?: SolveOptions): Solution;
  solve(problem: Problem, options?: SolveInput): Solution {
    const steps = work(this.registry, this.plan(problem, options), options);
    for (;;) {
      const next = steps.next();
      if (next.done) return next.value;
    }
  }

  /** As `solve`, but lets other work run between steps, so that a signal can be aborted from outside. */
  solveAsync(problem: Problem, options?: SolveInput): Promise<Solution>;
  solveAsync(problem: Problem, options?: SolveOptions): Promise<Solution>;
  async solveAsync(problem: Problem, options?: SolveInput): Promise<Solution> {
    const steps = work(this.registry, this.plan(problem, options), options);
    let sliceStart = performance.now();
    for (;;) {
      const next = steps.next();
      if (next.done) return next.value;
      if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
      await new Promise((resume) => setTimeout(resume));
      sliceStart = performance.now();
    }
  }
}

/** A solver with no plugins. */
export function createSolver(): Solver {
  return new Solver();
}
