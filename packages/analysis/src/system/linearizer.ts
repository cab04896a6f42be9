// The slopes of a system's right-hand side: against the present state, and against what each delay reads.
import type { Past, System } from '@fracsolve/core';
import { toDense } from '@fracsolve/linalg';
import { confirmedSlopes, stepFor } from './differences.js';

/** Square matrices, row by row. */
export interface Slopes {
  readonly present: Float64Array;
  /** One for each of the system's `readTimes`. */
  readonly delayed: readonly Float64Array[];
}

export class Linearizer {
  /** What the delays read. */
  private past: Past;
  /** A change in one unknown, as one delay reads it. */
  private readonly shift = { delay: -1, unknown: -1, amount: 0 };
  private readTimes: readonly number[] = [];
  private isConfirming = false;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  /** `sizes` holds the usual size of each unknown. */
  constructor(
    readonly system: System,
    readonly sizes: Float64Array,
  ) {
    [this.above, this.below] = [sizes.slice(), sizes.slice()];
    this.past = (_, unknown) => system.initial[0][unknown];
  }

  /** The right-hand side of a solution that has always been at this state. */
  atRest(state: Float64Array, t = this.system.time[0]): Float64Array {
    const out = new Float64Array(state.length);
    this.connect(t, (_, unknown) => state[unknown]);
    this.system.rhs(t, state, out);
    return out;
  }

  /** The slopes at a state. By default the past is that state too. */
  slopes(state: Float64Array, t = this.system.time[0], past: Past = (_, unknown) => state[unknown]): Slopes {
    const { shift } = this;
    this.connect(t, past);
    const delayed = this.readTimes.map((readTime, delay) =>
      this.differences(
        t,
        state,
        (j) => past(readTime, j),
        (unknown, amount) => Object.assign(shift, { delay, unknown, amount }),
      ),
    );
    shift.unknown = -1;
    return { present: this.presentSlopes(t, state), delayed };
  }

  /** The slopes at rest, with every difference checked by a shorter step. That takes at least twice as long. */
  confirmedSlopes(state: Float64Array): Slopes {
    this.isConfirming = true;
    const slopes = this.slopes(state);
    this.isConfirming = false;
    return slopes;
  }

  private presentSlopes(t: number, state: Float64Array): Float64Array {
    const parts = this.system.jacobian?.(t, state);
    if (!parts) {
      const moved = state.slice();
      return this.differences(
        t,
        moved,
        (j) => state[j],
        (j, amount) => (moved[j] = state[j] + amount),
      );
    }
    const [first, ...others] = parts;
    const sum = toDense(first);
    for (const part of others) toDense(part).forEach((value, k) => (sum[k] += value));
    return sum;
  }

  /** Central differences. `move` sets how far one unknown is from the value that `valueOf` gives. */
  private differences(
    t: number,
    state: Float64Array,
    valueOf: (unknown: number) => number,
    move: (unknown: number, amount: number) => unknown,
  ): Float64Array {
    const { system, sizes, above, below } = this;
    const { size } = system;
    const matrix = new Float64Array(size * size);
    for (let j = 0; j < size; j++) {
      const slopesBy = (step: number): Float64Array => {
        move(j, step);
        system.rhs(t, state, above);
        move(j, -step);
        system.rhs(t, state, below);
        move(j, 0);
        for (let i = 0; i < size; i++) above[i] = (above[i] - below[i]) / (2 * step);
        return above;
      };
      const value = valueOf(j);
      const step = stepFor(value, sizes[j]);
      const column = this.isConfirming ? confirmedSlopes(slopesBy, value, step) : slopesBy(step);
      for (let i = 0; i < size; i++) matrix[i * size + j] = column[i];
    }
    return matrix;
  }

  private connect(t: number, past: Past): void {
    const { delays } = this.system;
    if (!delays) return;
    this.past = past;
    this.readTimes = delays.readTimes.map((readTime) => readTime(t));
    delays.connect(this.read);
  }

  /** A read belongs to the delay whose time is nearest. */
  private readonly read: Past = (t, unknown) => {
    const { shift, readTimes } = this;
    if (unknown !== shift.unknown) return this.past(t, unknown);
    const distances = readTimes.map((readTime) => Math.abs(readTime - t));
    return this.past(t, unknown) + (distances.indexOf(Math.min(...distances)) === shift.delay ? shift.amount : 0);
  };
}
