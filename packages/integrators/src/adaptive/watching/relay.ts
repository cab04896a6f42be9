import type { Watch } from '@fracsolve/core';
import { firstExit, lastWhere } from '@fracsolve/core/internal';
import type { Curve, Path } from './path.js';

/** A polynomial that starts at a jump may stray to the wrong side by this share of its range, within the tolerance. */
const STRAY = 0.02;
/** A resting argument that moves within this share of a step counts as moving from its start. */
const EARLY = 0.1;
/** After this many changes with no step between them, no mode fits, and the jump is left to the step size control. */
const MOST_REFUSALS = 8;

/** The share of a step at which a relay must change, to the given side of the given edge. */
export interface Change {
  readonly relay: Relay;
  readonly share: number;
  readonly edge: number;
  readonly side: number;
}

/**
 * One jump of the right-hand side in the unknowns, such as sign(v). It is `held` on one side for a whole step, so that
 * the step is smooth and shows where the jump is reached. Where each side drives the solution to the other, it is
 * `sliding`. An argument that is exactly 0 is `resting`, and has the value at 0 until it moves. A relay is `following`
 * where another one has the same edge and decides for both, and `free` where it leaves the jump as it is written.
 */
export class Relay {
  mode: 'held' | 'sliding' | 'resting' | 'following' | 'free' = 'free';
  /** The value of the argument at which it jumps: 0, or a whole number for stairs such as floor(x). */
  edge = 0;
  /** While it slides: the value, within the tolerance of the edge, at which the argument is kept. */
  target = 0;
  /** The argument that the right-hand side is given: half a unit from an edge. While it slides, that below the edge. */
  private standIn = NaN;
  /** The changes since the last step that stood. */
  private refusals = 0;
  private readonly followers: { readonly relay: Relay; readonly sign: number }[] = [];
  private isNew = true;
  /**
   * Whether v == 0 holds while v sticks. It does, as static friction needs, unless that leaves no jump to stick on.
   * The solution then rests there as long as the equality's own branch keeps it there.
   */
  private slidesWithEquality: boolean;

  constructor(
    readonly watch: Watch,
    private readonly path: Path,
  ) {
    this.slidesWithEquality = watch.hasEquality === true;
  }

  /** Makes the right-hand side take this relay's mode, or with `above`, the upper side of the edge that it slides on. */
  apply(above = false): void {
    const argument = this.mode === 'free' ? NaN : this.standIn + Number(above);
    this.watch.hold?.(argument, this.mode === 'sliding' && this.slidesWithEquality);
    for (const { relay, sign } of this.followers) relay.watch.hold?.(relay.edge + sign * (argument - this.edge));
  }

  /** Whether it is on its edge, where another relay may be too. */
  get isOnEdge(): boolean {
    return this.mode === 'sliding' || (this.mode === 'held' && this.refusals > 0);
  }

  /** Takes charge of a relay whose edge is the same surface written another way, as x > 2 is for |x| > 2. */
  lead(other: Relay): void {
    const { path } = this;
    const value = path.atStart(other.watch);
    const edge = other.watch.kind === 'stairs' ? Math.round(value) : 0;
    const sign = Math.abs(value - edge) <= path.doubt(other.watch).tolerance && path.alignment(this.watch, other.watch);
    if (!sign) return;
    this.followers.push({ relay: other, sign });
    other.mode = 'following';
    other.edge = edge;
    other.standIn = edge + sign * (this.standIn - this.edge);
  }

  /** Lets the followers go, on the side that they were last given. */
  dismiss(): void {
    for (const { relay } of this.followers.splice(0)) relay.mode = 'held';
  }

  /** Follows an argument that has left the mode between two steps, as it does when it holds a jump of its own. */
  read(): void {
    const { mode, watch, standIn } = this;
    const value = this.path.atStart(watch);
    const isStairs = watch.kind === 'stairs';
    const cell = isStairs ? Math.floor(value) + 0.5 : Math.sign(value) / 2;
    if (mode === 'held' ? cell === standIn : this.refusals > MOST_REFUSALS) return;
    const nearest = isStairs ? Math.round(value) : 0;
    const isAdjacent = mode === 'free' || Math.abs(nearest - standIn) < 1;
    if (!this.isNew && isAdjacent && Math.abs(value - nearest) <= 2 * this.path.doubt(watch).tolerance) return;
    this.isNew = false;
    this.standIn = cell;
    this.mode = Number.isNaN(cell) ? 'free' : cell === 0 ? 'resting' : 'held';
  }

  /** Where a held or resting argument first leaves its side. */
  findChange(): Change | undefined {
    const { watch, standIn } = this;
    const argument = this.path.along(watch);
    const { tolerance, rounding } = this.path.doubt(watch);
    if (this.mode === 'resting') {
      const rest = argument(0);
      const moved = firstExit(argument, [0, 1], [rest - rounding, rest + rounding])?.[1];
      if (moved === undefined) return undefined;
      // A polynomial that leaves its rest smoothly passes rounding very early. Only a later time is a true delay.
      return { relay: this, share: moved < EARLY ? 0 : moved, edge: 0, side: Math.sign(argument(moved) - rest) };
    }
    const start = argument(0);
    const range = Math.max(Math.abs(argument(0.5) - start), Math.abs(argument(1) - start));
    const slack = rounding + Math.min(tolerance, STRAY * range);
    let first: Change | undefined;
    for (const side of watch.kind === 'stairs' ? [-1, 1] : [-Math.sign(standIn)]) {
      const edge = standIn + side / 2;
      const share = reachesZero((at) => side * (edge - argument(at)), slack, rounding);
      if (share !== undefined && share < (first?.share ?? Infinity)) first = { relay: this, share, edge, side };
    }
    return first;
  }

  /** `isAtOnce` says that no step was taken in the present mode. If that is so of both sides, the solution sticks. */
  change({ edge, side }: Change, isAtOnce: boolean): void {
    const { mode, slidesWithEquality } = this;
    const arrives = mode === 'held' && !isAtOnce;
    const sticks =
      (mode === 'held' && isAtOnce && this.refusals > 0) || (slidesWithEquality && (arrives || mode === 'resting'));
    if (mode !== 'resting') this.refusals = isAtOnce ? this.refusals + 1 : 1;
    this.mode = this.refusals > MOST_REFUSALS ? 'free' : sticks ? 'sliding' : 'held';
    this.standIn = edge + (sticks ? -1 : side) / 2;
    this.edge = edge;
    if (sticks) this.target = isAtOnce ? this.path.atStart(this.watch) : edge;
    else if (arrives && this.watch.hasEquality) this.rest();
  }

  /** Gives up a mode that has no solution. */
  release(): void {
    if (this.mode === 'sliding' && this.slidesWithEquality) {
      this.slidesWithEquality = false;
      return this.rest();
    }
    this.mode = 'free';
    this.refusals = Infinity;
  }

  private rest(): void {
    this.mode = 'resting';
    this.standIn = 0;
  }

  /** After a step. A jump in time may end the cause of sliding, so the two sides are then tried again. */
  confirm(afterJump: boolean): void {
    this.refusals = 0;
    if (afterJump && this.mode === 'sliding' && !this.slidesWithEquality) this.mode = 'held';
  }
}

/** Where a distance reaches 0 on its way to below −`slack`. That is at 0 itself if it has never been clearly positive. */
function reachesZero(distance: Curve, slack: number, rounding: number): number | undefined {
  const start = distance(0);
  const beyond = firstExit(distance, [0, 1], [Math.min(start, 0) - slack, Infinity])?.[1];
  if (beyond === undefined) return undefined;
  const clear = start > slack ? 0 : firstExit(distance, [0, beyond], [-Infinity, slack])?.[1];
  if (clear === undefined && start <= rounding) return 0;
  return lastWhere((share) => distance(share) > 0, clear ?? 0, beyond)[1];
}
