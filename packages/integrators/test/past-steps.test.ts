import { expect, test } from 'vitest';
import { PastSteps } from '../src/adaptive/delays/past-steps.js';

test('the past is kept as far as the longest delay reaches, and no further', () => {
  const past = new PastSteps({ longest: 10, readTimes: [], connect() {} }, 0, Float64Array.of(-1, -2));
  for (let k = 0; k < 10_000; k++) {
    // On each unit step the first unknown is t, and the second is −t.
    past.add(k + 1, Float64Array.of(k + 0.5, -k - 0.5, 0.5, -0.5, ...new Array(18).fill(0)));
    if (k >= 10) expect(past.at(k - 8.75, k % 2)).toBe(k % 2 ? 8.75 - k : k - 8.75);
  }
  expect(past.at(-3, 1)).toBe(-2);
  expect(past.countBetween(0, 10_000)).toBeLessThan(100);
});
