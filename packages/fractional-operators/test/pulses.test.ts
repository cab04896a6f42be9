import { fractionalDerivative, fractionalIntegral, gamma } from 'fracsolve';
import { describe, expect, test } from 'vitest';

/** Pulses of height 1 that begin at `offset` in each period. */
const train =
  (period, width, offset = 0) =>
  (t) =>
    Number(t % period >= offset && t % period < offset + width);

/** The integral of order q of such a train, pulse by pulse. A negative q gives the Riemann–Liouville derivative. */
function exact(q, t, period, width, offset = 0) {
  const ofStep = (at) => (at < t ? (t - at) ** q / gamma(q + 1) : 0);
  let sum = 0;
  for (let at = offset; at < t; at += period) sum += ofStep(at) - ofStep(at + width);
  return sum;
}

describe.each([
  ['daily doses over a year', 364.5, 1, 1 / 12, 0],
  ['short doses late in the day', 365, 1, 0.01, 0.8],
  ['a month of doses in hours', 719, 24, 2, 0],
  ['three short pulses', 3.5, 1, 0.004, 0.3],
  ['pulses of which only the first is met', 20.5, 1, 2e-4, 0],
])('%s', (_, t, ...shape) => {
  test.each([0.3, 1, 1.6])('all count in an integral of order %d', (order) => {
    expect(fractionalIntegral(train(...shape), t, order) / exact(order, t, ...shape)).toBeCloseTo(1, 8);
  });

  test('all count in a derivative', () => {
    const found = fractionalDerivative(train(...shape), t, { order: 0.5, type: 'riemann-liouville' });
    expect(found / exact(-0.5, t, ...shape)).toBeCloseTo(1, 8);
  });
});

test.each([
  ['dips', (t) => 5 - train(1, 0.01, 0.4)(t), 500 - 1],
  ['pulses on a ramp', (t) => t + train(1, 0.02, 0.4)(t), 5000 + 2],
  ['triangles', (t) => Math.max(0, 1 - 100 * Math.abs((t % 1) - 0.5)), 1],
  ['bells', (t) => Math.exp(-((((t % 1) - 0.5) / 0.002) ** 2)), 0.2 * Math.sqrt(Math.PI)],
])('a hundred %s all count', (_, f, area) => {
  expect(fractionalIntegral(f, 100, 1) / area).toBeCloseTo(1, 9);
});

test('pulses too short to be sure of bring an error', () => {
  expect(() => fractionalIntegral(train(1, 5e-4), 2000.5, { order: 1, tolerance: 1e-6 })).toThrow('may miss pulses');
});

test('a smooth function is not searched', () => {
  let calls = 0;
  fractionalIntegral((t) => (calls++, Math.sin(t)), 5, 0.5);
  expect(calls).toBeLessThan(300);
});
