// The references for delays, signals and resets, each against a second evaluation.
import { gamma } from 'fracsolve';
import { expect, test } from 'vitest';
import { seeded } from '../src/tolerance/random.js';
import { decay, stepResponse } from '../src/tolerance/reference/closed-forms.js';
import { power } from '../src/tolerance/reference/complex.js';
import { firing } from '../src/tolerance/reference/firing.js';
import { invertLaplace, sineTransform } from '../src/tolerance/reference/laplace.js';
import { delayedPowers, delayedResponse, type DelayLoop } from '../src/tolerance/reference/method-of-steps.js';
import { accumulate } from '../src/tolerance/reference/quadrature.js';
import { drawTable, onsetsOf, superpose, type Table } from '../src/tolerance/reference/signal.js';

const signalAt = (table: Table, t: number): number =>
  superpose(onsetsOf(table), (source, age) => invertLaplace(source, 0, age), t);

test('the transform of a sine has its phase', () => {
  expect(invertLaplace((s) => sineTransform(s, 3, -0.7), 3, 5)).toBeCloseTo(Math.sin(14.3), 12);
});

test.each([0.3, 1, 1.6])('the two series for a delay agree at order %f', (order) => {
  const loop: DelayLoop = { present: (s) => power(s, order), gain: 1.2, lag: 1, height: 0 };
  for (const t of [0.5, 1.001, 6.9]) {
    expect(delayedResponse(loop, (s) => power(s, -1), t)).toBeCloseTo(delayedPowers(order, 1.2, 1, order, t), 11);
  }
});

test('the series for a delay satisfies the integral equation', () => {
  const y = (t: number): number => delayedPowers(0.6, 0.8, 1, 0.6, t);
  const pieces = [1, 2, 3].map((from) => [from, from + 1] as const);
  const fedBack = accumulate(0.6, (t) => y(t - 1), pieces, 3.5);
  expect(y(3.5)).toBeCloseTo(3.5 ** 0.6 / gamma(1.6) - 0.8 * fedBack, 12);
});

test('a signal holds its samples, joins them by lines, or reproduces a cubic', () => {
  const cubic = (t: number): number => 1 + t * (t - 1) * (t - 2.5);
  const { times } = drawTable(seeded('test'), 'smooth', 3, 12);
  const values = times.map(cubic);
  const t = (times[2] + times[3]) / 2;
  expect(signalAt({ times, values, between: 'hold' }, t)).toBeCloseTo(values[2], 12);
  expect(signalAt({ times, values, between: 'linear' }, t)).toBeCloseTo((values[2] + values[3]) / 2, 12);
  expect(signalAt({ times, values, between: 'smooth' }, t)).toBeCloseTo(cubic(t), 11);
});

test('a neuron of order 1 fires at a fixed period', () => {
  const neuron = { free: (t: number) => 2 * stepResponse(1, 1, t), afterJump: (t: number) => decay(1, 1, t), rest: 0 };
  const { events, isOnJump } = firing(neuron, 5, 1e-6);
  expect(events?.times).toEqual([1, 2, 3, 4, 5].map((k) => expect.closeTo(k * Math.LN2, 12)));
  expect([1, 1.5].map((k) => isOnJump?.(k * Math.LN2))).toEqual([true, false]);
});
