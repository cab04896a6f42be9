import type { Schema } from './schema.js';
import type { Derivative, DerivativeSpec } from './derivatives.js';
import type { FieldEquation } from './equation.js';
import type { Feature } from './features.js';
import type { Footprint, SpaceFootprint, SystemOutline } from './footprint.js';
import type { Conditions, EventSpec, Output, Problem, Reset, Statistics } from './problem.js';
import type { Solution, StepResponse } from './solution.js';
import type { Discretization, Readout, SpaceTimeResult, System } from './system.js';
import type { Transfer } from './transfer.js';

/** The version of the contracts in this folder. A plugin states the one that it was written for. */
export const CONTRACT_VERSION = 1;

/** What the driver lends to a plugin for one solve. */
export interface SolveContext {
  readonly rtol: number;
  readonly atol: number;
  /**
   * True when the user gave no `atol`. The number above is then a stand-in for unknowns of size 1, and a scheme should
   * measure each unknown against its own size, so that the unit does not matter.
   */
  readonly atolIsDefault?: boolean;
  /**
   * 0 in the first solve, and 1, 2, … in those that `verify` checks it with. A scheme that chooses its own steps should
   * choose others in each pass, so that two passes cannot step over the same thing.
   */
  readonly pass?: number;
  /** The times at which results are wanted, in rising order. */
  readonly outputTimes: readonly number[];
  /** The places at which the problem asks for results, along each axis for which it names any. */
  readonly outputPlaces?: Pick<Output, 'x' | 'y'>;
  /**
   * Present when the driver refines the grid until the user's tolerance is met, and warns by itself where it cannot.
   * It is that tolerance, since `rtol` changes from one grid to the next.
   */
  readonly gridTolerance?: number;
  readonly stats: Statistics;
  /**
   * Resolves a derivative through the solver's derivative types. `tolerance` is that of a quadrature over orders, and by
   * default follows `rtol`.
   */
  derivative(spec: DerivativeSpec, tolerance?: number): Derivative;
  /** Adds a warning to the solution. Repeats are dropped. */
  warn(message: string): void;
  /** Throws when the solve is cancelled or out of time. Call it inside work that is long, as `linalg` does by itself. */
  checkpoint(): void;
}

interface PluginBase {
  /** The {@link CONTRACT_VERSION} that the plugin was written for, as a literal number. */
  readonly contract: number;
  /** The name in problem files, in kebab case. */
  readonly name: string;
  /** One line for `fracsolve list`. */
  readonly summary: string;
  /** Gives way to any other plugin of this name. A new built-in plugin sets it, since a user's may have had the name first. */
  readonly replaceable?: boolean;
}

interface Scheme<Options, Target> extends PluginBase {
  /** Models accept families, not names. */
  readonly family: string;
  /** The keys beside `scheme`. Parsing must give back its own result unchanged. */
  readonly options: Schema<Options>;
  /** The features that the scheme handles. For a problem that needs any other, the core declines on its behalf. */
  readonly supports?: readonly Feature[];
  /** Why the scheme cannot take this, as a clause such as "it needs orders up to 1". Nothing, when it can. */
  decline?(target: Target, options: Options): string | undefined;
  /** The order of convergence for a smooth solution, where it is algebraic. */
  order?(target: Target, options: Options): number | undefined;
  /** The count that refinement raises: steps, cells, points or a degree. */
  resolution?(options: Options): number | undefined;
  /** The next finer options. A scheme with an `order` halves its step or its cell. */
  refine?(options: Options): Options;
}

/** A solution that can be read at any time of the span, in any order. Both functions overwrite their `out`. */
export interface ClosedForm {
  at(t: number, out: Float64Array): void;
  /** About the largest error that each unknown can have at t. */
  errorAt(t: number, out: Float64Array): void;
}

/** A time scheme at work. The driver calls `step` until `t` is the end of the span, and copies what it keeps. */
export interface Stepper {
  readonly t: number;
  readonly state: Float64Array;
  /** Takes one accepted step, or throws a `SolveError`. The last step ends exactly on the end of the span. */
  step(): void;
  /** The degree of the dense output. The default is 1. */
  readonly degree?: number;
  /**
   * Legendre coefficients of the solution over the last step; that of degree k for unknown i is at k · size + i.
   * Without them, the driver interpolates between the ends of neighbouring steps.
   */
  readonly coefficients?: Float64Array;
  /**
   * In the place of `coefficients`, where no polynomial fits a step. The solution keeps it and reads from it alone, so it must
   * be finite. `state` is then read only for those who look at the steps, and may be computed on demand.
   */
  readonly closedForm?: ClosedForm;
  /** The number of steps, where it is known at the start. */
  readonly plannedSteps?: number;
  /** True when the solution jumped at the start of the last step. Its value at that time is then the one after the jump. */
  readonly jumped?: boolean;
  /**
   * In a scheme that supports `resets`: ends the last step at `t`, which lies within it, and lets `set` change the state.
   * `t`, `state` and `coefficients` follow.
   */
  reset?(t: number, set: Reset): void;
  /**
   * Between steps of a linear system with no source or history, under a given `atol`: multiplies the whole solution so far by a factor, with its memory
   * and what its delays will read. That keeps one that grows without end within the range of doubles.
   */
  rescale?(factor: number): void;
}

export interface TimeScheme<Options = unknown> extends Scheme<Options, System> {
  readonly kind: 'time';
  /** The memory that `start` and the steps will take, without the record of the solution. It is asked before `decline`. */
  footprint?(system: SystemOutline, options: Options, context: SolveContext): Footprint;
  /** True where the scheme is far quicker than a general one. For a model with `autoTime` it is then the default, unless it declines. */
  suits?(system: System): boolean;
  start(system: System, options: Options, context: SolveContext): Stepper;
}

export interface SpaceScheme<Options = unknown> extends Scheme<Options, FieldEquation> {
  readonly kind: 'space';
  /** True for a scheme whose discretization has an `adviser`, with which the driver can choose the grid. */
  readonly choosesGrid?: boolean;
  /** For the default scheme of a model with `autoGrid`: a first guess at the counts, or another scheme that suits better. */
  suggest?(equation: FieldEquation, context: SolveContext): SchemeChoice;
  /** The size of the system and the memory that `discretize` will take, found without building anything. */
  footprint?(equation: FieldEquation, options: Options, context: SolveContext): SpaceFootprint;
  discretize(equation: FieldEquation, options: Options, context: SolveContext): Discretization;
}

export interface SpaceTimeScheme<Options = unknown> extends Scheme<Options, FieldEquation> {
  readonly kind: 'spaceTime';
  /** The memory that `solve` will take. */
  footprint?(equation: FieldEquation, options: Options, context: SolveContext): Footprint;
  solve(equation: FieldEquation, options: Options, context: SolveContext): SpaceTimeResult;
}

export interface DerivativeType<Options = unknown> extends PluginBase {
  readonly kind: 'derivative';
  /** The keys beside `type`, with `order` among them. Parsing must give back its own result unchanged. */
  readonly options: Schema<Options>;
  /** `tolerance` is the relative accuracy wanted of any quadrature over orders. */
  create(options: Options, tolerance: number): Derivative;
}

export type SchemeKind = 'time' | 'space' | 'spaceTime';

/** A scheme by name, with its options. */
export interface SchemeChoice {
  readonly scheme: string;
  readonly [option: string]: unknown;
}

/** What a model makes of a problem: a system of ordinary equations, or an equation for a field. */
export type Formulation =
  | {
      readonly system: System;
      readonly events?: readonly EventSpec[];
      /** Writes the true solution, with NaN for an unknown that has none. */
      readonly exact?: (t: number, out: Float64Array) => void;
      readonly readout?: Readout;
    }
  | { readonly equation: FieldEquation };

export interface Model<P extends Problem = Problem> extends PluginBase {
  readonly kind: 'model';
  /** The equation in plain text, in terms of the model's keys. */
  readonly equation: string;
  /** The families of scheme that the model takes. */
  readonly accepts: Readonly<Partial<Record<SchemeKind, readonly string[]>>>;
  /** Validates the keys beside `model`, and returns the problem. */
  readonly schema: Schema<P>;
  formulate(problem: P, context: SolveContext): Formulation;
  /**
   * For a model that states equations of many forms: why this one is not of the form that the schemes of a family expect,
   * as a clause such as "it takes diffusion and advection alone".
   */
  misfit?(equation: FieldEquation, family: string): string | undefined;
  /** What fixes the problem's unknown parameters, if it has any. */
  conditionsOf?(problem: P): Conditions | undefined;
  /** For a model that is stated in the Laplace domain: its transfer function. A response then needs no system. */
  transferOf?(problem: P): Transfer;
  /** For a problem that is the answer to a step: the measures of a solution. It is called when they are first read. */
  stepResponseOf?(problem: P, solution: Solution): StepResponse | undefined;
  /** The schemes to use where the options name none. Their options also fill in when the user names the same scheme. */
  defaults(problem: P): {
    readonly time: SchemeChoice;
    readonly space?: SchemeChoice;
    /**
     * Leaves the grid to the solver. With adaptive steps, the first accepted scheme that `choosesGrid` then takes the
     * place of `space`. Otherwise `space` stands, as its scheme would `suggest` it.
     */
    readonly autoGrid?: boolean;
    /** Lets the first accepted scheme that `suits` the system take the place of `time`. The plan formulates the problem to find it. */
    readonly autoTime?: boolean;
  };
}

export type Plugin = Model | TimeScheme | SpaceScheme | SpaceTimeScheme | DerivativeType;
