// A measured signal as a sum of powers that each begin at a sample. A linear equation answers to each of them apart.
import { gamma } from 'fracsolve';
import type { Random } from '../random.js';
import { power } from './complex.js';
import type { Transform } from './laplace.js';

const DEGREE = { hold: 0, linear: 1, smooth: 3 } as const;

export type Between = keyof typeof DEGREE;

export interface Table {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly between: Between;
}

/** size · (t − from)^degree from the time `from` on, and 0 until then. */
export interface Onset {
  readonly from: number;
  readonly degree: number;
  readonly size: number;
}

/**
 * A noisy signal of both signs, sampled unevenly from 0 to a little past `end`. A smooth one has fewer and more even
 * samples, as its cubes would otherwise cancel to too few digits.
 */
export function drawTable(random: Random, between: Between, end: number, most: number): Table {
  const [count, shortest] = between === 'smooth' ? [Math.min(most, 12), 0.4] : [most, 0.02];
  const places = [0];
  for (let left = random.between(4, count - 1); left > 0; left--) {
    places.push(places[places.length - 1] + random.decades(shortest, 1));
  }
  const stretch = (1.01 * end) / places[places.length - 1];
  return {
    times: places.map((place) => Number((place * stretch).toPrecision(6))),
    values: places.map(() => random.between(-1, 1)),
    between,
  };
}

/** Gaussian elimination with row exchanges. The last entry of each row is its right side. */
function eliminate(rows: number[][]): number[] {
  for (let k = 0; k < rows.length; k++) {
    const largest = rows.reduce((best, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[best][k]) ? i : best), k);
    const pivot = rows[largest].map((entry) => entry / rows[largest][k]);
    rows[largest] = rows[k];
    rows = rows.map((row, i) => (i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j])));
  }
  return rows.map((row) => row[rows.length]);
}

/**
 * The spline through the samples, in the truncated power basis. A cubic one is not-a-knot: nothing begins at its second
 * sample, or at its last but one.
 */
export function onsetsOf({ times, values, between }: Table): Onset[] {
  const degree = DEGREE[between];
  const knots = { hold: times.slice(1), linear: times.slice(1, -1), smooth: times.slice(2, -2) }[between];
  const basis = [
    ...Array.from({ length: degree + 1 }, (_, k) => ({ from: times[0], degree: k })),
    ...knots.map((from) => ({ from, degree })),
  ];
  const sizes = eliminate(
    times.map((t, i) => [...basis.map((each) => (t < each.from ? 0 : (t - each.from) ** each.degree)), values[i]]),
  );
  return basis.map((each, k) => ({ ...each, size: sizes[k] }));
}

/** The response to a signal, from the response of the same equation to a source with a given transform. */
export function superpose(
  onsets: readonly Onset[],
  response: (source: Transform, t: number) => number,
  t: number,
): number {
  let sum = 0;
  for (const { from, degree, size } of onsets) {
    const factor = size * gamma(degree + 1);
    if (t > from) sum += response((s) => power(s, -(degree + 1), factor), t - from);
  }
  return sum;
}
