import { differencesAt, magnitudesAt, roundingShare, type Points } from '../../solution/difference.js';
import type { Solution } from '../../contracts/solution.js';
import { joinMisses, type Allowance, type Comparison, type Miss } from './comparison.js';

/**
 * A field that has died away by the first output time counts against this share of its size at the start.
 * The whole of that size would be too much, since a point mass or a narrow box is far higher than what follows.
 */
const START_SHARE = 1e-3;

/** Compares two solves of a field at the output times after the start. Each field counts against its largest value. */
export function compareFields(coarse: Solution, fine: Solution, output: Points, allowed: Allowance): Comparison {
  const [start] = coarse.time;
  const end = Math.min(coarse.time[1], fine.time[1]);
  const times = output.times.filter((t) => (t > start || start === end) && t <= end);
  const atStart = magnitudesAt(coarse, start);
  const sizes = atStart.map((size) => START_SHARE * size);
  for (const t of times) magnitudesAt(coarse, t).forEach((size, i) => (sizes[i] = Math.max(sizes[i], size)));
  const rounding = roundingShare(fine);
  let largest = 0;
  let miss: Miss | undefined;
  times.forEach((t, k) => {
    differencesAt(coarse, fine, t, output).forEach((difference, i) => {
      largest = Math.max(largest, difference);
      const noise = rounding * Math.max(sizes[i], atStart[i]);
      if (difference <= allowed.absolute + allowed.relative * sizes[i] + noise) return;
      const share = difference / Math.max(sizes[i], difference);
      miss = joinMisses(miss, { holdsUntil: times[k - 1] ?? start, name: coarse.names[i], share });
    });
  });
  return { largest, miss };
}
