import type { Interval, Switch } from '@fracsolve/core';
import { rungBelow, stepOnRung, type StepSize } from '../collocation/step-sizes.js';
import { radau } from '../collocation/radau.js';
import { STAGES } from '../collocation/stages.js';
import { findSteep, findSwitch, type Jump } from '../watching/switches.js';

/** A step may stretch by this factor to land on the end or on a jump, which spares a sliver of a step after it. */
const STRETCH = 1.05;
/** Times this far apart, relative to their size, stay in order whatever the rounding of a sum or two. */
const RESOLUTION = 4 * Number.EPSILON;
/**
 * Switches are looked at from just after the start of a step. At t = 0 that is this share of the shortest step, since
 * doubles are so dense there that a switch which starts on zero would put a jump at 5e-324.
 */
const MARGIN_AT_ZERO = 1 / 1024;
/** A pole within this many margins of the start of a step counts as lying on it. */
const POLE_MARGINS = 8;

/** Places steps in time: with a length from the ladder where it can, and exactly on each jump and on the end of the span. */
export class Clock {
  t: number;
  /** The planned step, and the times of its stages. */
  step: StepSize = { length: NaN };
  readonly times = new Float64Array(STAGES);
  /** True from the start of the span, or from a jump or a kink, until a step is taken. */
  atStart = true;
  /** The time of the last such start. */
  lastStart: number;

  private readonly nodes = radau().nodes;
  private readonly end: number;
  /** What rounding has dropped from `t`, so that the steps add up exactly. */
  private carry = 0;
  /** The jumps ahead that are known, the next one last. */
  private jumps: Jump[] = [];
  /** The jump or the end of the span that the planned step ends on, if any. */
  private landing?: number;
  /** A length that the next step must not pass, and whether a step of that length ends on a kink. */
  private limit = Infinity;
  private limitIsKink = false;

  constructor(
    [start, end]: Interval,
    private readonly switches: readonly Switch[],
  ) {
    this.t = this.lastStart = start;
    this.end = end;
  }

  /** The shortest step that still moves `t`, with room for rounding. */
  get resolution(): number {
    return RESOLUTION * Math.abs(this.t);
  }

  /** The time from the last start to `t`. It is 0 at a start alone. */
  get sinceStart(): number {
    return this.atStart ? 0 : Math.max(Number.MIN_VALUE, this.t - this.lastStart);
  }

  /** Where the planned step ends. */
  get next(): number {
    return this.landing ?? this.t + (this.step.length + this.carry);
  }

  /** Just after `t`, on the far side of a jump there. */
  get justAfter(): number {
    return this.t + this.resolution / 2;
  }

  /** The last time that a step may reach: just before the next known jump, or the end of the span. */
  get latest(): number {
    const { jumps } = this;
    return jumps.length ? jumps[jumps.length - 1][0] : this.end;
  }

  /** Whether the planned step ends on a jump. */
  get landsOnJump(): boolean {
    return this.landing !== undefined && this.landing === this.jumps.at(-1)?.[1];
  }

  /** Plans a step of this rung, but none below `shortest`. Returns whether the step is as short as it may be. */
  plan(rung: number, shortest: number): boolean {
    const { switches, times, t } = this;
    const lowest = rungBelow(shortest) + 1;
    const margin = this.resolution / 2 || MARGIN_AT_ZERO * shortest;
    // Each jump or steep place that is found shortens the step, which is then searched again.
    for (;;) {
      this.place(Math.max(rung, lowest), shortest);
      if (!switches.length) break;
      const jump = findSwitch(switches, t + margin, times[STAGES - 1]);
      const steep =
        jump || this.step.length <= shortest
          ? undefined
          : findSteep(switches, t + margin, times, POLE_MARGINS * margin);
      if (jump) this.jumps.push(jump);
      else if (steep !== undefined && steep - t < Math.min(this.limit, this.step.length))
        this.limitTo(steep - t, false);
      else break;
    }
    return rung <= lowest || this.step.length <= shortest;
  }

  /** Makes steps land on jumps that were found ahead. */
  announce(jumps: readonly Jump[]): void {
    const byTime = new Map([...this.jumps, ...jumps].map((jump) => [jump[1], jump]));
    this.jumps = [...byTime.values()]
      .filter(([before]) => before > this.t && before < this.end)
      .sort((a, b) => b[1] - a[1]);
  }

  /** Keeps the next step to this length. */
  limitTo(length: number, isKink: boolean): void {
    this.limit = length;
    this.limitIsKink = isKink;
  }

  /** Makes the planned step end on a kink at this share of its length. */
  cutAt(share: number): void {
    this.limitTo(share * this.step.length, true);
    this.place(Infinity, 0);
  }

  /** The time at a share of the step. Rounding must not put it on the wrong side of a jump, so it stays between two. */
  timeAt(share: number): number {
    const { t, latest } = this;
    return Math.min(latest, Math.max(this.justAfter, t + (this.carry + (share && share * this.step.length))));
  }

  advance(): void {
    const { landsOnJump, next } = this;
    const moved = this.step.length + this.carry;
    if (this.atStart) this.lastStart = this.t;
    this.carry = this.landing === undefined ? moved - (next - this.t) : 0;
    this.t = next;
    this.atStart = landsOnJump || (this.limitIsKink && this.step.length === this.limit);
    if (landsOnJump) this.jumps.pop();
    this.limitTo(Infinity, false);
  }

  private place(rung: number, shortest: number): void {
    const { nodes, times, resolution } = this;
    const target = this.jumps.at(-1)?.[1] ?? this.end;
    const remaining = target - this.t - this.carry;
    const limit = Math.max(this.limit, shortest);
    if (this.step.rung !== rung) this.step = stepOnRung(rung);
    const reach = Math.min(STRETCH * this.step.length, limit);
    this.landing = reach + resolution >= remaining ? target : undefined;
    if (this.landing !== undefined) this.step = { length: remaining, rung: undefined };
    else if (limit < this.step.length) this.step = { length: limit, rung: undefined };
    for (let j = 0; j < STAGES; j++) times[j] = this.timeAt(nodes[j]);
  }
}
