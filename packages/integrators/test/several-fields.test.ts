// Two coupled fields whose sizes differ by many decades. Every scheme must measure each against its own.
import { describe, expect, test } from 'vitest';
import * as integrators from '../src/index.js';
import { fieldSystem, largestError, stepThrough } from './systems.js';

const { adaptive } = integrators;
const POINTS = 6;
const RATE = 20;
const startOfU = (i) => 0.05 * (1 + i);

/** u′ = −u² and v′ = −RATE · u · v² at each point, with v in the given unit. The second is far more nonlinear. */
function twoFields(unit) {
  const source = (_, y, out) => {
    for (let i = 0; i < POINTS; i++) {
      out[i] = -(y[i] ** 2);
      out[POINTS + i] = (-RATE * y[i] * y[POINTS + i] ** 2) / unit;
    }
  };
  const initial = [Array.from({ length: 2 * POINTS }, (_, i) => (i < POINTS ? startOfU(i) : unit))];
  const blocks = ['u', 'v'].map((name, k) => ({
    name,
    range: [k * POINTS, (k + 1) * POINTS],
    order: 1,
    algebraic: false,
  }));
  return fieldSystem({ order: 1, initial, source, blocks, time: [0, 2] });
}

/** v at t = 2, in its unit. */
const finalV = (scheme, options, unit) =>
  stepThrough(scheme, options, twoFields(unit))
    .state.slice(POINTS)
    .map((v) => v / unit);
const closedForm = (i) => 1 / (1 + RATE * Math.log(1 + 2 * startOfU(i)));

describe.each([1e-12, 1e-20, 1e12])('beside a field of size 1, one of size %d', (unit) => {
  test('meets the tolerance of adaptive', () => {
    expect(adaptive.supports).toContain('several-fields');
    expect(largestError(finalV(adaptive, { maxStep: 2 }, unit), closedForm)).toBeLessThan(1e-8);
  });

  test.each(Object.values(integrators).filter(({ family }) => family === 'fixed-step'))(
    'is solved by $name as one of size 1 is',
    (scheme) => {
      expect(scheme.supports).toContain('several-fields');
      const expected = finalV(scheme, { steps: 200 }, 1);
      expect(largestError(expected, closedForm)).toBeLessThan(5e-3);
      expect(largestError(finalV(scheme, { steps: 200 }, unit), (i) => expected[i])).toBeLessThan(1e-10);
    },
  );
});
