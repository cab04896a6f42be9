import type { StateFunction, Watch } from '@fracsolve/core';
import { allFinite } from '@fracsolve/core/internal';
import type { Attempt } from '../attempt.js';
import type { Path } from './path.js';
import { Relay, type Change } from './relay.js';
import { Sliding } from './sliding.js';

/** The relays of a system. Between `hold` and `letGo`, its right-hand side takes each jump on the side that its relay says. */
export class Relays {
  readonly rhs: StateFunction;
  private readonly all: Relay[];
  private readonly others: readonly Watch[];
  private sliding?: Sliding;
  /** The change on which the attempt ends. */
  private atEnd?: Change;

  constructor(
    private readonly attempt: Attempt,
    private readonly path: Path,
  ) {
    const { watches = [], rhs } = attempt.system;
    this.all = watches.filter(({ hold }) => hold).map((watch) => new Relay(watch, path));
    this.others = watches.filter(({ hold }) => !hold);
    this.rhs = this.all.length ? (t, state, out): void => this.evaluate(t, state, out) : rhs;
  }

  /** The watches that no relay looks after in this step. */
  get unheld(): readonly Watch[] {
    const free = this.all.filter(({ mode, watch }) => mode === 'free' && watch.kind === 'jump');
    return free.length ? [...this.others, ...free.map(({ watch }) => watch)] : this.others;
  }

  /** Sets the modes for an attempt. Returns the jumps on which the solution sticks, if there are any. */
  hold(): Sliding | undefined {
    if (!this.all.length) return undefined;
    for (const relay of this.all) relay.dismiss();
    for (const relay of this.all) {
      relay.read();
      relay.apply();
    }
    for (const relay of this.all) {
      if (!relay.isOnEdge) continue;
      for (const other of this.all) if (other !== relay && other.mode !== 'following') relay.lead(other);
      relay.apply();
    }
    const stuck = this.all.filter(({ mode }) => mode === 'sliding');

    this.atEnd = undefined;
    this.attempt.tolerance.constraintNoise.fill(0);
    return (this.sliding = stuck.length ? new Sliding(stuck, this.rhs, this.attempt, this.path) : undefined);
  }

  /** The problem's right-hand side is shared, so it must be left as it was found. */
  letGo(): void {
    for (const { watch } of this.all) watch.hold?.(NaN);
  }

  /** The first change that the attempt calls for. */
  findChange(): Change | undefined {
    let first = this.sliding?.findChange();
    for (const relay of this.all) {
      const change = relay.mode === 'held' || relay.mode === 'resting' ? relay.findChange() : undefined;
      if (change && change.share < (first?.share ?? Infinity)) first = change;
    }
    return first;
  }

  /** After Newton's method has failed: frees the relays whose sliding has no solution. Returns whether there were any. */
  releaseSingular(): boolean {
    return release(this.sliding?.isSingular ? this.sliding.relays : []);
  }

  /** After it has failed at the shortest step: frees every relay. Returns whether any was not yet free. */
  releaseAll(): boolean {
    return release(this.all.filter(({ mode }) => mode !== 'free'));
  }

  /** Makes a change that is due at the very start of the attempt, which must then be made again. */
  changeAtOnce(change: Change): void {
    change.relay.change(change, true);
    this.attempt.clock.atStart = true;
  }

  /** Cuts the attempt back to a change, which is made when it is accepted. Its polynomial is exactly on the edge there. */
  endStepOn(change: Change): void {
    this.atEnd = change;
    this.attempt.truncate(change.share);
  }

  /** The step has been cut short of the change on which it ended. */
  withdrawChange(): void {
    this.atEnd = undefined;
  }

  accept(): void {
    for (const relay of this.all) relay.confirm(this.attempt.clock.landsOnJump);
    this.atEnd?.relay.change(this.atEnd, false);
  }

  /** A held branch may be undefined past its edge, as in (x > 0)·√x. The true branch is taken there. */
  private evaluate(t: number, state: Float64Array, out: Float64Array): void {
    this.attempt.system.rhs(t, state, out);
    if (allFinite(out)) return;
    this.letGo();
    this.attempt.system.rhs(t, state, out);
    for (const relay of this.all) if (relay.mode !== 'following') relay.apply();
  }
}

/** Returns whether there were any. */
function release(relays: readonly Relay[]): boolean {
  for (const relay of relays) relay.release();
  return relays.length > 0;
}
