import type { Derivative } from './derivatives.js';
import type { Feature } from './features.js';
import type { FieldReset } from './fields.js';
import type { Interval, Past, StateFunction, Switch, TimeFunction, Watch } from './functions.js';
import type { GridAdviser } from './grid.js';
import type { Superposition } from './inputs.js';
import type { LinearOperator } from './operators.js';
import type { Reset } from './problem.js';
import type { KeyPath } from './schema.js';

/** One term D[mass · u + offset(t)] on the left of a system. */
export interface TimeTerm {
  readonly derivative: Derivative;
  /** In a system of ordinary equations this is an identity or a sparse operator. */
  readonly mass: LinearOperator;
  /** What boundary values or inputs add under the derivative. */
  readonly offset?: (t: number, out: Float64Array) => void;
  /** The first, second, … derivative of the offset, as far as an order above 1 needs them, where they are known. */
  readonly offsetRates?: readonly ((t: number, out: Float64Array) => void)[];
  /** The offset and each of its rates just before the start. The derivative sees the step from there. */
  readonly offsetBefore?: readonly Float64Array[];
}

/** What a right-hand side with delays reads of the past. */
export interface Delays {
  /** For each delay, the time that is read at t. It is at most t. */
  readonly readTimes: readonly TimeFunction[];
  /** No delay is longer than this, so the past before it can be forgotten. */
  readonly longest: number;
  /** An unknown before the start. Where this gives nothing, that is its initial value. */
  readonly history?: (t: number, unknown: number) => number | undefined;
  /** Makes the system's functions read the past from a scheme. Until then they read the history and the initial values. */
  connect(past: Past): void;
  /**
   * In a system whose `jacobian` allows for its delays: the scheme says what share of a change of the state at t is felt
   * at the time that a delay reads. Without this, the scheme finds that part of the Jacobian by differences.
   */
  weigh?(share: (t: number, readTime: number) => number): void;
}

/** What a solution reports, where that is not its state: named quantities are added, and auxiliary unknowns left out. */
export interface Readout {
  readonly names: readonly string[];
  readonly read: StateFunction;
}

/**
 * Entries of the state that belong together and share one scale: an unknown of a system of ordinary equations, or the
 * values of one field on its grid.
 */
export interface Block {
  readonly name: string;
  /** The first entry, and the one after the last. */
  readonly range: readonly [number, number];
  /** The highest order of a time derivative of the block. It is 0 for an algebraic one. */
  readonly order: number;
  /** True when the block stands under no time derivative, so that a constraint fixes it. */
  readonly algebraic: boolean;
  /** True for an unknown that the user did not write, such as the value of an integral. The equation of the same index defines it. */
  readonly auxiliary?: boolean;
}

/** What a time scheme solves: Σ D_k [M_k u] = L u + N(t, u). Every function overwrites its `out`. */
export interface System {
  readonly size: number;
  readonly time: Interval;
  /** u, u′, u″, … at the start, as far as the highest order needs. An entry that no order needs is 0. */
  readonly initial: readonly Float64Array[];
  readonly terms: readonly TimeTerm[];
  /** The whole right-hand side, L u + N(t, u). */
  readonly rhs: StateFunction;
  /** The right-hand side just before the start, where that differs. The initial values meet its constraints. */
  readonly before?: Pick<System, 'rhs' | 'jacobian'>;
  /** The constant and usually stiff part L, where one is known. */
  readonly linear?: LinearOperator;
  /** N(t, u) alone. Where `linear` is missing, it equals `rhs`. */
  readonly source: StateFunction;
  /** The part of N that boundary values add through one of `linear.directions`. Without it, they add nothing. */
  readonly boundarySource?: (direction: number, t: number, out: Float64Array) => void;
  /** True when N is known not to depend on u, so that L is the Jacobian. */
  readonly affine: boolean;
  /** Operators whose sum is ∂rhs/∂u, L included. They stay valid until the next call. */
  readonly jacobian?: (t: number, state: Float64Array) => readonly LinearOperator[];
  /** For each equation, the indices of the unknowns that it uses. Differences take it as a start, and check it. */
  readonly sparsity?: readonly ArrayLike<number>[];
  readonly switches?: readonly Switch[];
  /** Present, even if empty, where the right-hand side declares all that it can hide. A scheme may ignore it. */
  readonly watches?: readonly Watch[];
  /** Writes a bound on the rounding error of each entry of `rhs`. */
  readonly rounding?: StateFunction;
  /** True when the initial data is a point mass, for which a scheme without damping rings. */
  readonly roughStart?: boolean;
  /** True when no source or boundary value varies in time, so that the first instants can bring no more than their share. */
  readonly steadySupply?: boolean;
  /** The blocks that the state is made of, in order. Read them with `blocksOf`, which fills in where they are missing. */
  readonly blocks?: readonly Block[];
  readonly delays?: Delays;
  /** Where measured inputs drive the system: its parts, or a clause that says why it cannot be taken apart. */
  readonly superposition?: () => Superposition | string;
  /** What a scheme must support to solve this rightly, beside what the blocks, the derivatives and the delays imply. */
  readonly needs?: readonly Feature[];
  /** The names of the unknowns, in a system of ordinary equations. */
  readonly names?: readonly string[];
  /** Says why the right-hand side is not finite here, as in "sqrt(1 - t) is NaN". */
  readonly explain?: (t: number, state: Float64Array) => string | undefined;
  /** The key of the problem that an equation comes from, for messages. */
  readonly pathOf?: (equation: number) => KeyPath;
}

/** Points along each axis of an interval or a rectangle. */
export interface Grid {
  readonly x: ArrayLike<number>;
  readonly y?: ArrayLike<number>;
}

/** How to read a field from the state vector of a scheme. */
export interface FieldLayout {
  /** `u` first, then whatever else the model returns. Of a field set, the names that it reports. */
  readonly names: readonly string[];
  /** The scheme's own points in rising order, with both ends of the domain. */
  readonly nodes: Grid;
  /** The named field on any grid in the domain, as accurate as the scheme. The value at (x_i, y_j) is at i · ny + j. */
  sample(name: string, t: number, state: Float64Array, grid: Grid): Float64Array;
  /**
   * A warning, when the grid is too coarse for this state. The driver asks at the last time. `peak` is about the largest
   * magnitude that the state has had, against which what is left may be noise.
   */
  inspect?(t: number, state: Float64Array, peak?: number): string | undefined;
}

/** What a space scheme makes of an equation. */
export interface Discretization {
  readonly system: System;
  readonly layout: FieldLayout;
  /** From a scheme that `choosesGrid`. */
  readonly adviser?: GridAdviser;
  /** From a scheme that supports `formulas`: what the reset of an event does to its state. */
  readonly resetOf?: (reset: FieldReset) => Reset;
}

/** What a space-time scheme returns: a state vector for any time in the span, and how to read it. */
export interface SpaceTimeResult {
  readonly layout: FieldLayout;
  stateAt(t: number): Float64Array;
  /** An estimate of the largest absolute error. */
  readonly errorEstimate?: number;
}
