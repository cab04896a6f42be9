// A local search finds the minimum nearest its start. Several starts show whether there is a better one, or an equal.
import { InputError, SolveError, type Interval } from '@fracsolve/core';
import { estimate, varianceAt } from './diagnose.js';
import { describeValues, type Minimum, type Trial } from './least-squares.js';
import type { Varied } from './options.js';

/** What came of a search from several starts. */
export interface StartsReport {
  readonly count: number;
  /** The starts that ended at the best minimum. */
  readonly reached: number;
  /** The starts that ended at no minimum. */
  readonly failed: number;
}

export interface Searches<T extends Trial> {
  /** The best. Of several that are equal, that of the earliest start. */
  readonly minimum: Minimum<T>;
  /** Another minimum, which the data cannot tell from the best. */
  readonly rival?: Minimum<T>;
  readonly report: StartsReport;
  /** Of all searches that reached a minimum. */
  readonly iterations: number;
}

export interface StartsPlan<T extends Trial> {
  readonly count: number;
  /** @throws SolveError where it reaches no minimum. */
  search(from: Float64Array): Minimum<T>;
  /** Whether values are fit to start from. It is asked of values that differ from the given start in one parameter. */
  accepts(values: Float64Array): boolean;
  /** Ends the search at a minimum that leaves nothing to be wished. */
  suffices?(minimum: Minimum<T>): boolean;
}

/** Other starts lie within this factor of the given one, unless a parameter has two bounds. */
const SPREAD = 10;
/** A value that is not accepted is moved halfway back to the given one, up to this many times. */
const MOST_RETREATS = 6;
/** Two searches have found one minimum while they differ by less than this many standard errors. */
const SAME_MINIMUM = 3;
/** A sum of squares is as good as the best within this many variances, the square of two standard deviations. */
const AS_GOOD = 4;
/** Sums of squares within this share of a variance differ only by where their searches stopped. */
const EQUAL = 0.01;

/** For each parameter, a share from 0 to 1 for each start. One falls in each of `count` equal parts: a Latin hypercube. */
function spreadShares(parameters: number, count: number): number[][] {
  // The generator of Park and Miller (1988), with a fixed seed.
  let state = 20_240_229;
  const uniform = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return Array.from({ length: parameters }, () =>
    Array.from({ length: count }, (_, k) => ({ share: (k + uniform()) / count, rank: uniform() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ share }) => share),
  );
}

/** A value at a share of a parameter's range: between its bounds, or else around its start. Both count by ratios if they can. */
function spreadValue(share: number, start: number, [lower, upper]: Interval): number {
  if (Number.isFinite(upper - lower))
    return lower * upper > 0 ? lower * (upper / lower) ** share : lower + share * (upper - lower);
  const [least, most] = [start / SPREAD, start * SPREAD].map((end) => Math.min(upper, Math.max(lower, end)));
  return start && least * (most / least) ** share;
}

function otherStart(
  { first, bounds }: Varied,
  accepts: StartsPlan<Trial>['accepts'],
  centre: Float64Array,
  shares: readonly number[],
): Float64Array {
  return first.map((given, j) => {
    let value = spreadValue(shares[j], centre[j], bounds[j]);
    for (let k = 0; k < MOST_RETREATS; k++) {
      if (accepts(first.with(j, value))) return value;
      value = value * given > 0 ? given * Math.sqrt(value / given) : (value + given) / 2;
    }
    return given;
  });
}

function compare<T extends Trial>(minima: readonly Minimum<T>[], count: number): Searches<T> {
  const lowest = minima.reduce((a, b) => (b.best.sumOfSquares < a.best.sumOfSquares ? b : a));
  const within = (variances: number): Minimum<T>[] =>
    minima.filter(
      ({ best }) => best.sumOfSquares <= lowest.best.sumOfSquares + variances * varianceAt(lowest) + lowest.blur ** 2,
    );
  const [minimum] = within(EQUAL);
  const { standardErrors } = estimate(minimum);
  const isSame = ({ best }: Minimum<T>): boolean =>
    best.values.every((value, j) => Math.abs(value - minimum.best.values[j]) <= SAME_MINIMUM * standardErrors[j]);
  const good = within(AS_GOOD);
  return {
    minimum,
    rival: good.find((each) => !isSame(each)),
    report: { count, reached: good.filter(isSame).length, failed: count - minima.length },
    iterations: minima.reduce((sum, { iterations }) => sum + iterations, 0),
  };
}

/**
 * Searches from the given start, and then from others, which are the same in every run.
 *
 * @throws what the first search threw, where none reaches a minimum.
 */
export function searchFromStarts<T extends Trial>(varied: Varied, plan: StartsPlan<T>): Searches<T> {
  const shares = spreadShares(varied.names.length, plan.count - 1);
  const minima: Minimum<T>[] = [];
  const failures: unknown[] = [];
  for (let k = 0; k < plan.count; k++) {
    // A start of 0 says nothing of a parameter's size, so the first minimum does.
    const centre = varied.first.map((given, j) => given || (minima[0]?.best.values[j] ?? 0));
    try {
      const minimum = plan.search(
        k
          ? otherStart(
              varied,
              plan.accepts,
              centre,
              shares.map((own) => own[k - 1]),
            )
          : varied.first,
      );
      minima.push(minimum);
      if (plan.suffices?.(minimum)) break;
    } catch (error) {
      const isOfStart = error instanceof SolveError ? error.code !== 'cancelled' : k > 0 && error instanceof InputError;
      if (!isOfStart) throw error;
      failures.push(error);
    }
  }
  if (minima.length === 0) throw failures[0];
  return compare(minima, minima.length + failures.length);
}

export function startsWarnings(names: readonly string[], { rival }: Searches<Trial>): string[] {
  if (!rival) return [];
  const remedy = 'Set bounds that choose between them, or add data that do.';
  return [`another minimum fits the data as well: ${describeValues(names, rival.best.values)}. ${remedy}`];
}
