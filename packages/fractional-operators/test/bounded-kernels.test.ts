import { SolveError } from '@fracsolve/core';
import { erfc, gamma } from '@fracsolve/special-functions';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { atanganaBaleanuType, caputoFabrizioType, fractionalDerivative, sampledDerivative } from '../src/index.js';

const create = (plugin, options) => plugin.create(plugin.options.parse(options), 1e-12);
const expectNear = (got, want, tolerance) => expect(Math.abs(got / want - 1)).toBeLessThan(tolerance);
const real = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
const SEEDED = { seed: 1, numRuns: 40 };
const SUM = [
  { order: 0.3, weight: 2 },
  { order: 0.6, weight: 0.5 },
];

/** The Caputo–Fabrizio derivative of e^(ct). */
function ofExponential(c, order, t) {
  const rate = order / (1 - order);
  return (c * (Math.expm1(c * t) - Math.expm1(-rate * t))) / ((1 - order) * (c + rate));
}

/** The derivative of t^p for the kernel E_ρ, by the series of that function. It keeps its digits while the argument is small. */
function ofPower(p, rho, order, t) {
  const z = (-order / (1 - order)) * t ** rho;
  let sum = 0;
  for (let k = 0; k < 150; k++) sum += z ** k / gamma(rho * k + p + 1);
  return (gamma(p + 1) * t ** p * sum) / (1 - order);
}

describe.each([
  ['caputo-fabrizio', caputoFabrizioType, () => 1],
  ['atangana-baleanu', atanganaBaleanuType, (order) => order],
] as const)('%s', (type, plugin, rhoOf) => {
  it('has the symbol whose reciprocal is (1 − α + α s^(−ρ))/B, over the whole range of doubles', () => {
    const property = fc.property(
      real(0.01, 0.99),
      real(0.1, 5),
      real(-300, 300),
      real(0, 3),
      (order, B, log, angle) => {
        const { re, im } = create(plugin, { order, normalization: B }).symbol(10 ** log, angle);
        const [size, turn] = [order * 10 ** (-log * rhoOf(order)), -angle * rhoOf(order)];
        const [a, b] = [1 - order + size * Math.cos(turn), size * Math.sin(turn)];
        expect(Math.hypot(re * a - im * b - B, re * b + im * a)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, SEEDED);
  });

  it('has a kernel that starts at B/(1 − α), and a pole at its analytic angle', () => {
    const { kernel, symbol, analyticAngle } = create(plugin, { order: 0.75, normalization: 2 });
    expect([kernel(0, 0), kernel(0, 1)]).toEqual([8, 0]);
    const { re, im } = symbol(3 ** (1 / rhoOf(0.75)), analyticAngle - 1e-9);
    expect(Math.hypot(re, im)).toBeGreaterThan(1e8);
    expect(create(plugin, { order: [...SUM, { order: 1 }] }).analyticAngle).toBe(Math.PI / rhoOf(0.6));
  });

  it('is bounded only if every order with a weight is below 1', () => {
    const orders = [0.5, SUM, [...SUM, { order: 1, weight: 0 }], 1, [...SUM, { order: 1 }]];
    const bounded = orders.map((order) => Boolean(create(plugin, { order }).boundedKernel));
    expect(bounded).toEqual([true, true, true, false, false]);
  });

  it('differentiates powers, with an infinite slope at the start too', () => {
    const property = fc.property(real(0.05, 0.6), real(0.3, 4), real(0.01, 1.5), real(0.1, 5), (order, p, t, B) => {
      const got = fractionalDerivative((x) => (x + 1) ** p, t - 1, { type, order, normalization: B, start: -1 });
      expectNear(got, B * ofPower(p, rhoOf(order), order, t), 1e-10);
    });
    fc.assert(property, SEEDED);
  });

  it('turns a step into the kernel, and is 0 at the start', () => {
    const got = fractionalDerivative((t) => Number(t > 0.4), 1, { type, order: 0.6 });
    expectNear(got, ofPower(0, rhoOf(0.6), 0.6, 0.6), 1e-10);
    expect(fractionalDerivative(Math.exp, 0, { type, order: 0.6 })).toBe(0);
  });

  it.each([
    ['even', 1],
    ['uneven', 2],
  ])('is exact for a cubic at %s samples', (_, grading) => {
    const times = Array.from({ length: 101 }, (_, i) => (i / 100) ** grading);
    const values = times.map((t) => 5 + t ** 3);
    const property = fc.property(real(0.05, 0.6), real(0.1, 5), (order, B) => {
      sampledDerivative(values, times, { type, order, normalization: B }).forEach((got, i) =>
        expect(got).toBeCloseTo(B * ofPower(3, rhoOf(order), order, times[i]), 11),
      );
    });
    fc.assert(property, { ...SEEDED, numRuns: 10 });
  });

  it('sums a list of orders, with order 1 among them', () => {
    const options = { type, order: [...SUM, { order: 1, weight: 3 }], normalization: 2 };
    const memory = SUM.reduce((sum, { order, weight }) => sum + weight * ofPower(2, rhoOf(order), order, 1), 0);
    const want = 2 * (memory + 3 * 2);
    expectNear(
      fractionalDerivative((t) => t * t, 1, options),
      want,
      1e-10,
    );
    expectNear(sampledDerivative([0, 1 / 16, 1 / 4, 9 / 16, 1], 0.25, options)[4], want, 1e-12);
  });

  it('is B times the ordinary derivative at order 1, and tends to it', () => {
    expect(create(plugin, { order: 1, normalization: 3 }).powers).toEqual([{ order: 1, weight: 3 }]);
    const at = (order, t) => fractionalDerivative(Math.sin, t, { type, order, normalization: 3 });
    expectNear(at(1, 0), 3, 1e-10);
    expectNear(at(1, 2), 3 * Math.cos(2), 1e-10);
    expectNear(at(1 - 1e-9, 2), 3 * Math.cos(2), 1e-7);
  });

  it('is right or fails beside a kink, however narrow the kernel', () => {
    for (const gap of [1e-12, 1e-13, 1e-15]) {
      for (const t of [1, 1e5]) {
        let got;
        try {
          got = fractionalDerivative((x) => Math.abs(x - t * (1 - 1e-7)), t, { type, order: 1 - gap });
        } catch (error) {
          expect(error).toBeInstanceOf(SolveError);
          continue;
        }
        expect(got).toBeCloseTo(1, 6);
      }
    }
  });

  it.each([
    [{ order: 1.5 }, `the ${type} type takes orders up to 1`],
    [{ order: [...SUM, { order: 2 }] }, `the ${type} type takes orders up to 1`],
    [{ order: { over: [0.2, 0.8] } }, `the ${type} type takes no distribution`],
    [{ order: 0.5, normalization: 0 }, 'normalization must be'],
  ])('refuses %j', (options, message) => {
    expect(() => create(plugin, options)).toThrow(message);
    expect(() => fractionalDerivative(Math.sin, 1, { type, ...options })).toThrow(message);
    expect(() => sampledDerivative([0, 1, 2], 1, { type, ...options })).toThrow(message);
  });
});

it('the Caputo–Fabrizio derivative of an exponential is a difference of exponentials', () => {
  const property = fc.property(real(0.001, 0.999), real(0.1, 2), real(-6, 1), (order, c, log) => {
    const got = fractionalDerivative((t) => Math.exp(c * t), 10 ** log, { type: 'caputo-fabrizio', order });
    expectNear(got, ofExponential(c, order, 10 ** log), 1e-8);
  });
  fc.assert(property, SEEDED);
});

it.each([0.5, 0.9999])('the Caputo–Fabrizio derivative of order %f converges on samples', (order) => {
  const [coarse, fine] = [40, 80].map((steps) => {
    const values = Array.from({ length: steps + 1 }, (_, i) => Math.exp(i / steps));
    const got = sampledDerivative(values, 1 / steps, { type: 'caputo-fabrizio', order })[steps];
    return Math.abs(got - ofExponential(1, order, 1));
  });
  // A kernel that is narrower than the step acts as the ordinary derivative, which costs one order.
  expect(Math.log2(coarse / fine)).toBeCloseTo(order === 0.5 ? 4 : 3, 0);
});

it('the Atangana–Baleanu derivative of order 1/2 follows the error function to late times', () => {
  for (const t of [0.1, 10, 400]) {
    const want = 2 * (Math.exp(t) * erfc(Math.sqrt(t)) - 1 + 2 * Math.sqrt(t / Math.PI));
    expectNear(
      fractionalDerivative((x) => x, t, { type: 'atangana-baleanu', order: 0.5 }),
      want,
      1e-11,
    );
  }
});
