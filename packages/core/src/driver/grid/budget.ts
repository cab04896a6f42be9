import { SolveError } from '../../common/errors.js';
import { workSpent } from '../../common/work-meter.js';
import type { Work } from '../drive.js';

/** The work of all grids together, in multiplications: some 15 seconds. The clock has no say, so that results repeat. */
export const DEFAULT_BUDGET = 6e9;
/** A solve that has begun may overrun the budget by this factor, rather than be lost. */
const OVERRUN = 1.4;
/** The check of a grid takes about this many times the work of its solve. */
const CHECK_WORK = 1.5;

/** The work that the search for a grid has taken, and may take. */
export class Budget {
  /** True once it has ended a solve. */
  isOverrun = false;
  private used = 0;
  /** The reading of the work meter when the running step began. */
  private stepStart?: number;

  constructor(private readonly total: number) {}

  get spent(): number {
    return this.used + (this.stepStart === undefined ? 0 : workSpent() - this.stepStart);
  }

  /** Whether there is room for a solve of this work and, unless it `isCheck`, for the check that must follow it. */
  affords(work: number, isCheck: boolean): boolean {
    const left = this.total - this.used;
    return work <= left && (isCheck || (1 + CHECK_WORK) * work <= left + (OVERRUN - 1) * this.total);
  }

  /** For the checkpoints of a solve that may be given up. */
  readonly check = (): void => {
    this.isOverrun = this.spent > OVERRUN * this.total;
    if (this.isOverrun)
      throw new SolveError('limit', 'The search for a grid has used up its work. Raise solver.effort.');
  };

  /** Runs work with its steps hidden. Other solves may run between two steps, so each is counted by itself. */
  *count<Outcome>(work: Work<Outcome>): Work<Outcome> {
    for (;;) {
      this.stepStart = workSpent();
      try {
        const next = work.next();
        if (next.done) return next.value;
      } finally {
        [this.used, this.stepStart] = [this.spent, undefined];
      }
      yield undefined;
    }
  }
}
