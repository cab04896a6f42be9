import { spend } from '@fracsolve/core/internal';

const POINTS = 12;
/** A panel shorter than this is evaluated term by term. */
const SHORTEST = 3 * POINTS;
/** A panel reaches this share of its distance from the singularity at 0. */
const REACH = 1 / 8;
/** The last Chebyshev coefficients, against the largest, below which a panel is resolved. */
const RESOLVED = 2e-14;

/** The Chebyshev coefficients of f over center ± radius. */
function chebyshevFit(f: (x: number) => number, center: number, radius: number): Float64Array {
  const coefficients = new Float64Array(POINTS);
  for (let i = 0; i < POINTS; i++) {
    const angle = (Math.PI * (i + 0.5)) / POINTS;
    const value = f(center + radius * Math.cos(angle));
    for (let k = 0; k < POINTS; k++) coefficients[k] += (((k ? 2 : 1) * value) / POINTS) * Math.cos(k * angle);
  }
  return coefficients;
}

function fillPanel(f: (x: number) => number, values: Float64Array, from: number, to: number): void {
  if (to - from < SHORTEST) {
    for (let n = from; n < to; n++) values[n] = f(n);
    return;
  }
  const center = (from + to - 1) / 2;
  const radius = (to - from - 1) / 2;
  const coefficients = chebyshevFit(f, center, radius);
  const tail = Math.abs(coefficients[POINTS - 1]) + Math.abs(coefficients[POINTS - 2]);
  if (tail > RESOLVED * Math.max(...coefficients.map(Math.abs))) {
    fillPanel(f, values, from, Math.ceil(center));
    fillPanel(f, values, Math.ceil(center), to);
    return;
  }
  spend(POINTS * (to - from));
  for (let n = from; n < to; n++) {
    const x = (n - center) / radius;
    let next = 0;
    let afterNext = 0;
    for (let k = POINTS - 1; k > 0; k--) {
      const term = coefficients[k] + 2 * x * next - afterNext;
      afterNext = next;
      next = term;
    }
    values[n] = coefficients[0] + x * next - afterNext;
  }
}

/**
 * The values f(from), …, f(count − 1) of a costly function that is smooth away from 0, with zeros before them.
 * Far out they are interpolated to rounding, so that a million of them take about a thousand evaluations.
 */
export function smoothSequence(f: (x: number) => number, count: number, from = 1): Float64Array {
  const values = new Float64Array(count);
  for (let start = from; start < count;) {
    const end = Math.min(count, start + 1 + Math.floor(start * REACH));
    fillPanel(f, values, start, end);
    start = end;
  }
  return values;
}
