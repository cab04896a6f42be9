import { SolveError } from '../common/errors.js';
import { formatNumber } from '../common/text.js';
import type { Interval } from '../contracts/functions.js';

/**
 * A gap between two resets is tiny below these shares of the longest gap so far, or of the span. A bounce that is shorter
 * by the first is lower by its square, which is near rounding, so soon after it no crossing could be found.
 */
const TINY = { ofLongest: 1e-6, ofSpan: 1e-10 };

/** Ends a solve in which one event resets the unknowns ever more often, as a ball does that bounces to rest. */
export class PileUpGuard {
  private last: number;
  private longest = 0;
  private lastGap = NaN;
  /** Whether the last gap was tiny, or shorter than the one before. */
  private wasClosing = false;

  constructor(
    private readonly name: string,
    private readonly time: Interval,
  ) {
    this.last = time[0];
  }

  /** Notes a reset, and throws where it shows a pile-up. */
  note(t: number): void {
    const gap = t - this.last;
    const isTiny = gap < Math.max(TINY.ofLongest * this.longest, TINY.ofSpan * (this.time[1] - this.time[0]));
    if (isTiny && this.wasClosing) {
      const fault = `The resets of the event ${this.name} pile up at t = ${formatNumber(t)}: they follow each other ever faster, and time cannot pass that point.`;
      const remedy = 'End the time span before then, or make set take the solution well away from the crossing.';
      throw new SolveError('step-underflow', `${fault} ${remedy}`, { t });
    }
    this.wasClosing = isTiny || gap < this.lastGap;
    this.longest = Math.max(this.longest, gap);
    this.lastGap = gap;
    this.last = t;
  }
}
