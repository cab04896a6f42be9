import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstExit, firstUnseen } from '@fracsolve/core/internal';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const POSITIVE = [0, Infinity] as const;

test('a dip is found however narrow it is, and a near miss is not', () => {
  fc.assert(
    fc.property(between(1, 99), between(-5, -1), (centre, digits) => {
      const width = 10 ** digits;
      for (const dip of [(t) => (t - centre) ** 2 - width ** 2, (t) => Math.abs(t - centre) - width])
        expect(firstExit(dip, [0, 100], POSITIVE)[1]).toBeCloseTo(centre - width, 9);
      expect(firstExit((t) => (t - centre) ** 2 + width ** 2, [0, 100], POSITIVE)).toBeUndefined();
    }),
    { seed: 1 },
  );
});

test('of thousands of crossings, the first is found', () => {
  fc.assert(
    fc.property(between(1, 1000), between(0.5, 0.99999), (frequency, level) => {
      const [inside, outside] = firstExit((t) => Math.sin(frequency * t), [0, 100], [-1, level]);
      expect(frequency * outside).toBeCloseTo(Math.asin(level), 9);
      expect(outside - inside).toBeLessThanOrEqual(Number.EPSILON * outside);
    }),
    { seed: 2 },
  );
});

test('a search through noise ends', () => {
  let calls = 0;
  expect(firstExit(() => 1 + Math.sin(1e3 * (++calls) ** 2), [0, 1], POSITIVE)).toBeUndefined();
  expect(calls).toBeLessThan(1e5);
});

test('a front that the samples have seen needs no shorter step, and one that they have not does', () => {
  const argument = (t) => -(((t - 5) / 0.01) ** 2);
  expect(firstUnseen('front', argument, [0, 10], 1)).toBeUndefined();
  expect(argument(firstUnseen('front', argument, [0, 10], 1e4))).toBeCloseTo(-38);
});
