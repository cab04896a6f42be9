import { allFinite, type StateFunction, type System, type Watch } from '@fracsolve/core';
import type { Clock } from './clock.js';
import type { Path } from './path.js';
import { Relay, type Change } from './relay.js';
import { Sliding } from './sliding.js';
import type { Tolerance } from './tolerance.js';

/** All the jumps of a system in its unknowns. Its right-hand side is held only between `hold` and `letGo`. */
export class Relays {
  readonly rhs: StateFunction;
  sliding?: Sliding;
  private readonly all: Relay[];
  private readonly others: readonly Watch[];

  constructor(
    private readonly system: System,
    private readonly clock: Clock,
    private readonly tolerance: Tolerance,
    private readonly rtol: number,
  ) {
    const { watches = [], rhs } = system;
    this.all = watches.filter(({ hold }) => hold).map((watch) => new Relay(watch));
    this.others = watches.filter(({ hold }) => !hold);
    this.rhs = this.all.length ? (t, state, out): void => this.evaluate(t, state, out) : rhs;
  }

  /** The watches that no relay looks after in this step. */
  get unheld(): readonly Watch[] {
    const free = this.all.filter(({ mode, watch }) => mode === 'free' && watch.kind === 'jump');
    return free.length ? [...this.others, ...free.map(({ watch }) => watch)] : this.others;
  }

  /** Sets the modes for an attempt. */
  hold(path: Path): void {
    if (!this.all.length) return;
    for (const relay of this.all) {
      relay.read(path);
      relay.apply();
    }
    const stuck = this.all.filter(({ mode }) => mode === 'sliding');
    const { system, clock, tolerance } = this;
    tolerance.constraintNoise.fill(0);
    this.sliding = stuck.length
      ? new Sliding(stuck, { ...system, rhs: this.rhs }, clock, tolerance, this.rtol)
      : undefined;
  }

  /** The problem's right-hand side is shared, so it must be left as it was found. */
  letGo(): void {
    for (const { watch } of this.all) watch.hold?.(NaN);
  }

  /** The first change that the attempt calls for. */
  findChange(path: Path): Change | undefined {
    let first = this.sliding?.findChange();
    for (const relay of this.all) {
      const change = relay.mode === 'held' || relay.mode === 'resting' ? relay.findChange(path) : undefined;
      if (change && change.share < (first?.share ?? Infinity)) first = change;
    }
    return first;
  }

  /**
   * After Newton's method has failed, frees what may be the cause: relays that cannot slide, or all at the shortest step.
   * Returns whether there were any.
   */
  release(isShortest: boolean): boolean {
    const { sliding } = this;
    const suspects = isShortest
      ? this.all.filter(({ mode }) => mode !== 'free')
      : sliding?.isSingular
        ? sliding.relays
        : [];
    for (const relay of suspects) relay.release();
    return suspects.length > 0;
  }

  confirm(afterJump: boolean): void {
    for (const relay of this.all) relay.confirm(afterJump);
  }

  /** A held branch may be undefined past its edge, as in (x > 0)·√x. The true branch is taken there. */
  private evaluate(t: number, state: Float64Array, out: Float64Array): void {
    this.system.rhs(t, state, out);
    if (allFinite(out)) return;
    this.letGo();
    this.system.rhs(t, state, out);
    for (const relay of this.all) relay.apply();
  }
}
