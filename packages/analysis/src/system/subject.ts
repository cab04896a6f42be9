// What an analysis is about: a problem, as the system of ordinary equations that its model makes of it.
import { createSolver, InputError } from '@fracsolve/core';
import type { Formulation, Plan, Problem, Readout, Solution, SolveOptions, Solver } from '@fracsolve/core';
import type { SolverOptions, System } from '@fracsolve/core';
import { isRecord, suggest } from '@fracsolve/core/internal';
import type { ParameterValues, ProblemFile } from '@fracsolve/problem-file';

/** A problem file, a problem, or a function from parameters to a problem. */
export type AnalysisModel = ProblemFile | Problem | ((parameters: ParameterValues) => Problem);

export interface AnalysisOptions extends Pick<SolveOptions, 'signal' | 'onProgress'> {
  readonly solver: Solver;
  /** Values that take the place of a file's, or that a function is called with. */
  readonly parameters?: ParameterValues;
  /** Options for any solve, over those of a problem file. */
  readonly solverOptions?: SolverOptions;
}

export type SystemFormulation = Extract<Formulation, { system: System }>;

/** Every analysis factors dense matrices many times. With more unknowns it would take hours. */
const MOST_UNKNOWNS = 100;
/** A distribution of orders is summed to this tolerance at least. */
const ORDERS_RTOL = 1e-10;
const SHARED_OPTIONS = ['solver', 'parameters', 'solverOptions', 'signal', 'onProgress'];

export function isFile(model: AnalysisModel): model is ProblemFile {
  return typeof (model as ProblemFile)?.withParameters === 'function';
}

/** Refuses options that are neither shared nor among an analysis's `own`. */
export function checkOptions(options: AnalysisOptions, own: readonly string[]): void {
  if (!isRecord(options) || typeof options.solver?.solve !== 'function')
    throw new InputError('a solver is needed, for its plugins. Give { solver: createDefaultSolver() }.');
  const known = [...SHARED_OPTIONS, ...own];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new InputError(`unknown option "${unknown}". ${suggest(unknown, known)}`);
}

export class Subject {
  readonly plan: Plan;
  /** The file with the parameters that hold, where the model is one. */
  readonly file?: ProblemFile;
  private parts?: { readonly system: System; readonly readout?: Readout };

  /** @param remedy What to do instead, for a problem that is no system of ordinary equations. */
  constructor(
    model: AnalysisModel,
    private readonly options: AnalysisOptions,
    private readonly remedy: string,
  ) {
    const { solver, parameters, solverOptions, signal } = options;
    let file = isFile(model) ? (parameters ? model.withParameters(parameters) : model) : undefined;
    const given = file?.problem ?? (typeof model === 'function' ? model(parameters ?? {}) : (model as Problem));
    const settings = { ...file?.options, ...solverOptions, verify: false };
    let plan = solver.plan(given, settings);
    // Conditions fix some parameters by shooting. The analysis is of the problem with those values.
    if (plan.model.conditionsOf?.(plan.problem) && !('domain' in plan.problem)) {
      const found = solver.solve(plan.problem, { ...settings, signal });
      file = file?.withParameters(found.parameters ?? {});
      plan = solver.plan(found.problem, settings);
    }
    [this.plan, this.file] = [plan, file];
  }

  get system(): System {
    return this.formulate().system;
  }

  /** What a solution reports of a state. */
  get readout(): Readout {
    const { system, readout } = this.formulate();
    const names = system.names ?? Array.from(system.initial[0], (_, i) => `y${i + 1}`);
    return readout ?? { names, read: (_, state, out) => out.set(state) };
  }

  /** The values that a solution reports of a state, in the order of the readout's names. */
  read(state: Float64Array, t = this.system.time[0]): Float64Array {
    const { readout } = this;
    const out = new Float64Array(readout.names.length);
    readout.read(t, state, out);
    return out;
  }

  /** The same values by name. Adding 0 turns −0 into 0. */
  named(state: Float64Array): Record<string, number> {
    const values = this.read(state);
    return Object.fromEntries(this.readout.names.map((name, j) => [name, values[j] + 0]));
  }

  checkIsSystem(): void {
    if ('domain' in this.plan.problem) throw this.refusal();
  }

  /** The same analysis of another problem. */
  of(problem: Problem): Subject {
    const solverOptions = this.plan.options;
    return new Subject(problem, { ...this.options, solverOptions }, this.remedy);
  }

  /** Solves what `reshape` makes of the model's system, by the one driver, up to the time `end`. */
  solve(
    reshape: (formulation: SystemFormulation) => SystemFormulation,
    options: SolveOptions,
    end = this.plan.problem.time[1],
  ): Solution {
    const { signal, onProgress } = this.options;
    const { problem: given } = this.plan;
    const problem = Object.freeze({ ...given, time: [given.time[0], end] as const, output: { times: [end] } });
    return this.solverWith(reshape).solve(problem, { signal, onProgress, ...options });
  }

  /** The path of the whole state, with its auxiliary unknowns, at all times. */
  path(options: SolveOptions = {}): Solution {
    const ofState = ({ system, events }: SystemFormulation): SystemFormulation => ({ system, events });
    return this.solve(ofState, { ...this.plan.options, keep: 'steps', extrapolate: false, ...options });
  }

  private formulate(): NonNullable<Subject['parts']> {
    if (this.parts) return this.parts;
    let readout: Readout | undefined;
    const solver = this.solverWith((formulation) => (({ readout } = formulation), formulation));
    const system = solver.system(this.plan.problem, { rtol: Math.min(this.plan.rtol, ORDERS_RTOL) });
    if (system.size > MOST_UNKNOWNS)
      throw new InputError(
        `${system.size} unknowns are past the limit of ${MOST_UNKNOWNS} for an analysis. Use fewer.`,
      );
    return (this.parts = { system, readout });
  }

  private solverWith(reshape: (formulation: SystemFormulation) => SystemFormulation): Solver {
    const { solver } = this.options;
    const { model } = this.plan;
    this.checkIsSystem();
    return createSolver().use(...solver.plugins('derivative'), ...solver.plugins('time'), {
      ...model,
      conditionsOf: undefined,
      formulate: (given, context) => {
        const formulation = model.formulate(given, context);
        if ('system' in formulation) return reshape(formulation);
        throw this.refusal();
      },
    });
  }

  private refusal(): InputError {
    return new InputError(`this analysis is for systems, and not for fields. ${this.remedy}`, { path: ['model'] });
  }
}
