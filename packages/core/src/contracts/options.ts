import type { SpaceScheme, SpaceTimeScheme, TimeScheme } from './plugins.js';

/** The options of each time scheme, by name. A plugin adds its own by module augmentation. */
export interface TimeSchemes {}

/** The options of each space scheme, by name. */
export interface SpaceSchemes {}

/** The options of each space-time scheme, by name. */
export interface SpaceTimeSchemes {}

/** A scheme by name with its options, by name alone, or as an object that need not be registered. */
type Choice<Schemes, Scheme> =
  | keyof Schemes
  | { [Name in keyof Schemes]: { readonly scheme: Name } & Schemes[Name] }[keyof Schemes]
  | { readonly scheme: Scheme; readonly [option: string]: unknown };

/** The `solver` block of a problem file. */
export interface SolverOptions {
  /** The relative tolerance. The default is 1e-6. */
  readonly rtol?: number;
  /** The absolute tolerance. Without it, each unknown is measured against its own size. */
  readonly atol?: number;
  readonly time?: Choice<TimeSchemes, TimeScheme>;
  readonly space?: Choice<SpaceSchemes, SpaceScheme>;
  /** Takes the place of both `time` and `space`. */
  readonly spaceTime?: Choice<SpaceTimeSchemes, SpaceTimeScheme>;
  /** Solves again with half the step and half the cell, and applies Richardson extrapolation. */
  readonly extrapolate?: boolean;
  /**
   * Checks the result against finer solves, gives it an `errorEstimate`, and warns where it misses the tolerance.
   * `auto` does so unless the solve is large: past a million steps × unknowns. The default is false.
   */
  readonly verify?: boolean | 'auto';
  /**
   * `steps` keeps the solution at all times, and `output` at the output times alone, in memory that does not grow.
   * The default, `auto`, keeps the steps until they take 256 MB.
   */
  readonly keep?: 'auto' | 'steps' | 'output';
  readonly maxSteps?: number;
  readonly maxSeconds?: number;
  /** Multiplies the work that the choice of a grid may take before it settles for its best. The default is 1. */
  readonly effort?: number;
}

/** Options with no `scheme`. They go to the scheme that the solve uses where none is named. */
type OfDefault<Schemes> = { [Name in keyof Schemes]: { readonly scheme?: undefined } & Schemes[Name] }[keyof Schemes];

export interface Progress {
  readonly t: number;
  /** The share of the solve that is done, from 0 to 1. */
  readonly fraction: number;
  readonly steps: number;
  /** 1, 2, … in the solves that `verify` adds. In each of them, the other members count from the start again. */
  readonly check?: number;
  /** 1, 2, … while the grid is being chosen. On each grid `t` and `steps` start again, but `fraction` goes on rising. */
  readonly grid?: number;
}

/** The solver options, and the controls that only a program can give. */
export interface SolveOptions extends SolverOptions {
  readonly signal?: AbortSignal;
  /** Called some twenty times a second, and at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

/** {@link SolveOptions} as a user may write them: `time: { maxStep: 0.1 }` need not name the default scheme. */
export interface SolveInput extends Omit<SolveOptions, 'time' | 'space'> {
  readonly time?: SolveOptions['time'] | OfDefault<TimeSchemes>;
  readonly space?: SolveOptions['space'] | OfDefault<SpaceSchemes>;
}
