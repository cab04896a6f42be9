import { gamma, mittagLeffler } from '@fracsolve/special-functions';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fractionalDerivative, grunwaldWeights, sampledDerivative, sampledIntegral } from '../src/index.js';

const grid = (cells, place = (x) => x) => Float64Array.from({ length: cells + 1 }, (_, i) => 2 * place(i / cells, i));
const scatter = (i) => (Math.sin(i * i * 12.9898) + 1) / 2;
const GRIDS = {
  even: (cells) => grid(cells),
  scattered: (cells) => grid(cells, (x, i) => i && x + (0.95 * scatter(i)) / cells),
  graded: (cells) => grid(cells, (x) => x ** 4),
  bursts: (cells) => grid(cells, (_, i) => (Math.floor(i / 50) * 50) / cells + (1e-4 * (i % 50)) / cells),
};
const largestGap = (got, want) => got.reduce((most, value, i) => Math.max(most, Math.abs(value - want[i])), 0);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The L1 formula, term by term. */
function directSum(values, times, order) {
  return times.map((t, n) => {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      const [far, width] = [t - times[j], times[j + 1] - times[j]];
      sum -=
        ((values[j + 1] - values[j]) / width) * far ** (1 - order) * Math.expm1((1 - order) * Math.log1p(-width / far));
    }
    return sum / gamma(2 - order);
  });
}

describe.each(Object.entries(GRIDS))('on %s times', (_, createGrid) => {
  it('gives what the direct sum gives, for rough data', () => {
    const times = createGrid(700);
    const values = times.map((_, i) => scatter(i + 5));
    const want = directSum(values, times, 0.3);
    const got = sampledDerivative(values, times, { order: 0.3, degree: 1 });
    expect(largest(got.map((value, i) => (value - want[i]) / (1 + Math.abs(want[i]))))).toBeLessThan(1e-10);
  });
});

describe.each(Object.entries(GRIDS).slice(0, 2))('on %s times', (_, createGrid) => {
  it.each([
    { order: 0.6 },
    { order: 0.6, type: 'riemann-liouville' },
    { order: { over: [0, 1] } },
    { order: 0.6, type: 'tempered', rate: 200 },
    { order: 0.6, type: 'prabhakar', rho: 0.8, gamma: 0.5, omega: -1 },
    { order: 0.6, type: 'prabhakar', rho: 0.8, gamma: 0.5, omega: 3 },
    { order: 0.6, type: 'prabhakar', rho: 2, gamma: -1, omega: -100 },
  ] as const)('is exact for a cubic under %j', (options) => {
    const f = (t) => 1 + t * (t - 1) * (t + 2);
    const times = createGrid(300);
    const got = sampledDerivative(times.map(f), times, options);
    for (const i of [1, 2, 77, 299, 300]) {
      const want = fractionalDerivative(f, times[i], options);
      expect(Math.abs(got[i] - want)).toBeLessThan(1e-9 * (1 + Math.abs(want)));
    }
  });
});

describe.each([
  ['even', (x) => x],
  ['uneven', (x) => (x + x * x) / 2],
])('the measured order on %s times', (_, place) => {
  const measure = (apply, exact) => {
    const [coarse, fine] = [40, 80].map((cells) => {
      const times = grid(cells, place);
      return largestGap(apply(times.map(Math.exp), times), times.map(exact));
    });
    return Math.log2(coarse / fine);
  };

  it.each([1, 2, 3, 4, 5])('goes by the degree %d', (degree) => {
    for (const order of [0.5, 1, 1.5]) {
      const whole = Math.ceil(order);
      const exact = (t) => t ** (whole - order) * mittagLeffler(t, 1, whole + 1 - order);
      const found = measure((values, times) => sampledDerivative(values, times, { order, degree }), exact);
      expect(found).toBeGreaterThan(degree + whole - order - 0.3);
    }
    const integral = (t) => t ** 0.5 * mittagLeffler(t, 1, 1.5);
    expect(
      measure((values, times) => sampledIntegral(values, times, { order: 0.5, degree }), integral),
    ).toBeGreaterThan(degree + 0.7);
  });
});

it('is exact for a polynomial at any count of samples', () => {
  const property = fc.property(
    fc.integer({ min: 5, max: 200 }),
    fc.integer({ min: 2, max: 5 }),
    fc.constantFrom(0.2, 1, 1.7, 2),
    (cells, degree, order) => {
      const times = grid(cells);
      const got = sampledDerivative(
        times.map((t) => t * t),
        2 / cells,
        { order, degree },
      );
      expect(
        largestGap(
          got,
          times.map((t) => (2 * t ** (2 - order)) / gamma(3 - order)),
        ),
      ).toBeLessThan(1e-9);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('is right at the first sample', () => {
  const times = grid(10);
  const first = (f, options) => sampledDerivative(times.map(f), times, options)[0];
  for (const type of ['caputo', 'riemann-liouville', 'grunwald-letnikov'])
    expect(first((t) => t ** 3, { order: 0.5, type })).toBe(0);
  expect(first((t) => t ** 3, { order: 1.5, type: 'riemann-liouville' })).toBe(0);
  expect(first(Math.exp, { order: 0.5, type: 'riemann-liouville' })).toBe(Infinity);
  expect(sampledDerivative([1, 3], 0.5, 1)).toEqual(Float64Array.of(4, 4));
});

it('adds the initial terms of the Riemann-Liouville derivative above order 1', () => {
  const times = grid(400);
  const got = sampledDerivative(times.map(Math.exp), times, { order: 2.5, type: 'riemann-liouville' });
  expect(got[400]).toBeCloseTo(2 ** -2.5 * mittagLeffler(2, 1, -1.5), 6);
});

it('gives the Grünwald-Letnikov sum itself, with no wrap-around', () => {
  const values = grid(500).map((_, i) => scatter(i));
  const weights = grunwaldWeights(1.4, values.length);
  const want = values.map(
    (_, n) => values.subarray(0, n + 1).reduce((sum, value, j) => sum + weights[n - j] * value, 0) / 0.5 ** 1.4,
  );
  expect(largestGap(sampledDerivative(values, 0.5, { order: 1.4, type: 'grunwald-letnikov' }), want)).toBeLessThan(
    1e-13,
  );
});

it('keeps early values accurate when the data grows by many powers of ten', () => {
  const times = grid(10_000, (x) => 50 * x);
  expect(sampledDerivative(times.map(Math.exp), times, 0.5)[100]).toBeCloseTo(mittagLeffler(1, 1, 1.5), 6);
});

it('does not depend on where the clock starts', () => {
  const times = grid(256).map((t, i) => t + (i % 3) / 1024);
  const values = times.map(Math.sin);
  expect(
    largestGap(
      sampledDerivative(
        values,
        times.map((t) => t + 2 ** 31),
        0.5,
      ),
      sampledDerivative(values, times, 0.5),
    ),
  ).toBeLessThan(1e-13);
});

it('fails when rounding swamps the derivative', () => {
  expect(() => sampledDerivative(grid(20_000).map(Math.exp), 1e-4, 4.5)).toThrow(/Thin them out/);
});

it('refuses bad samples by their place', () => {
  expect(() => sampledDerivative([1, NaN, 3], 1, 0.5)).toThrow(/values\[1\]/);
  expect(() => sampledDerivative([1, 2, 3], [0, 1, 1], 0.5)).toThrow(/times\[2\].*must rise/);
  expect(() => sampledDerivative([1, 2, 3], [0, 1], 0.5)).toThrow(/3 values but 2 times/);
  expect(() => sampledDerivative([1, 2], 1, 1.5)).toThrow(/at least 3 samples/);
  expect(() => sampledDerivative([1, 2], 0, 0.5)).toThrow(/step must be/);
  expect(() => sampledDerivative([1, 2, 3], [0, 1, 3], { order: 0.5, type: 'grunwald-letnikov' })).toThrow(
    /evenly spaced/,
  );
  expect(() =>
    sampledDerivative([1, 2, 3], 1, { order: 0.5, type: 'prabhakar', rho: 2, gamma: -1, omega: -100 }),
  ).toThrow(/at most 0.4 apart/);
});

it.each([2, 3, 4, 5])('close times do not magnify noise, at degree %i', (degree) => {
  const noise = 1e-3;
  for (const gap of [1e-9, 1e-3, 0.1, 1]) {
    for (let at = 0; at < 8; at++) {
      const times = [0, 10, 20, 30, 50, 55, 60, 75, 80].flatMap((t, i) => (i === at ? [t, t + gap] : [t]));
      const values = times.map((t, i) => 1 + (t / 80) ** 2 + (i === at + 1 ? noise : 0));
      const integral = sampledIntegral(values, times, { order: 1, degree });
      // No more than an offset of 1.5 times the noise would add over the span.
      times.forEach((t, i) => expect(Math.abs(integral[i] - t - t ** 3 / 19_200)).toBeLessThan(1.5 * 80 * noise));
      // The later of the two samples is the one place where a derivative must show their difference.
      for (const order of [0.5, 1, 1.5]) {
        const derivative = sampledDerivative(values, times, { order, degree });
        const exact = (t) => t ** (2 - order) / 3200 / gamma(3 - order);
        const errors = times.map((t, i) => (i === at + 1 || t === 0 ? 0 : Math.abs(derivative[i] - exact(t))));
        expect(Math.max(...errors)).toBeLessThan(2 ** degree * noise);
      }
    }
  }
});

describe('smooth data keep their accuracy', () => {
  const even = Array.from({ length: 101 }, (_, i) => i / 100);
  it.each([
    ['on times of 1, 2 and 5 in each decade', [0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], 5],
    ['across a gap', even.filter((t) => t < 0.4 || t > 0.6), 3],
    ['between bursts', [0, 0.25, 0.5, 0.75, 1].flatMap((t) => even.slice(0, 8).map((u) => t + u / 100)), 3],
  ])('%s, where a polynomial of the full degree is exact', (_, times, degree) => {
    const values = times.map((t) => t ** degree);
    const exact = times.map((t) => (gamma(degree + 1) / gamma(degree + 1.5)) * t ** (degree + 0.5));
    expect(largestGap(sampledIntegral(values, times, { order: 0.5, degree }), exact)).toBeLessThan(1e-9);
  });

  it('at both of two close times, above order 1', () => {
    const times = even.filter((_, i) => i % 5 === 0).flatMap((t) => (t === 0.5 ? [t, t + 1e-6] : [t]));
    const exact = times.map((t) => (t ? Math.sqrt(t) * mittagLeffler(t, 1, 1.5) : 0));
    expect(largestGap(sampledDerivative(times.map(Math.exp), times, 1.5), exact)).toBeLessThan(5e-5);
  });
});
