// Orders above 1 on systems with the offsets and the structured operators of fields.
import { diagonalOperator, identityOperator, sparseOperator } from '@fracsolve/core';
import { bandedOperator, factorize, kroneckerSum, toDense } from '@fracsolve/linalg';
import { lastRowOperator } from '@fracsolve/linalg/internal';
import { gamma, mittagLeffler } from '@fracsolve/special-functions';
import { describe, expect, test } from 'vitest';
import { reduceOrder } from '../src/high-order/reduce-order.js';
import { startRate } from '../src/high-order/start-rates.js';
import * as schemes from '../src/index.js';
import { caputo, fieldSystem, largestError, stepThrough } from './systems.js';

const { adaptive, bdf2, trapezoidal, lagrange, adamsMoulton, grunwaldLetnikov, imex, crankNicolson } = schemes;
const { sin, cos, exp, sqrt, PI } = Math;
const band = (size, side, middle) =>
  bandedOperator(
    size,
    1,
    1,
    new Float64Array(3 * size).map((_, k) => (k % 3 === 1 ? middle : side)),
  );
const laplacian = (n) => band(n, (n + 1) ** 2, -2 * (n + 1) ** 2);
const mode = (n) => (i) => sin((PI * (i + 1)) / (n + 1));
const eigenvalue = (n) => -4 * (n + 1) ** 2 * sin(PI / 2 / (n + 1)) ** 2;

describe('an offset under a derivative', () => {
  /** D^order[M u + g] + D^0.5[u + g] + u = f, where u = 1 + t + t³ and g = (1 + 2t + t² + t³, 0, 0). */
  function system(order, mass) {
    const memory = (of, t, coefficients) =>
      coefficients.reduce(
        (sum, c, p) => sum + (p >= Math.ceil(of) ? (c * gamma(p + 1) * t ** (p - of)) / gamma(p + 1 - of) : 0),
        0,
      );
    const [u, g] = [
      [1, 1, 0, 1],
      [1, 2, 1, 1],
    ];
    const offset = (t, out) => (out.fill(0)[0] = 1 + 2 * t + t ** 2 + t ** 3);
    const rowSums = new Float64Array(3);
    mass.apply(Float64Array.of(1, 1, 1), rowSums);
    const low = order % 1 ? 0.5 : 1;
    const force = (t, i) =>
      rowSums[i] * memory(order, t, u) +
      memory(low, t, u) +
      (i ? 0 : memory(order, t, g) + memory(low, t, g)) +
      1 +
      t +
      t ** 3;
    return fieldSystem({
      terms: [
        { derivative: caputo(order), mass, offset },
        { derivative: caputo(low), mass: identityOperator(3), offset },
      ],
      initial: [
        [1, 1, 1],
        [1, 1, 1],
        [0, 0, 0],
      ].slice(0, Math.ceil(order)),
      linear: diagonalOperator(Float64Array.of(-1, -1, -1)),
      source: (t, _u, out) => out.forEach((_, i) => (out[i] = force(t, i))),
      affine: true,
    });
  }
  const masses = { identity: identityOperator(3), banded: band(3, 1, 4) };

  describe.each(['identity', 'banded'])('with the mass %s', (name) => {
    test.each([1.5, 2, 2.5])('is kept by adaptive at the order %d', (order) => {
      expect(largestError(stepThrough(adaptive, {}, system(order, masses[name])).state, () => 3)).toBeLessThan(1e-7);
    });

    test.each([bdf2, trapezoidal, lagrange, adamsMoulton, grunwaldLetnikov, imex])('is kept by $name', (scheme) => {
      const [coarse, fine] = [100, 400].map((steps) =>
        largestError(stepThrough(scheme, { steps }, system(1.5, masses[name])).state, () => 3),
      );
      expect(fine).toBeLessThan(Math.min(0.02, Math.max(1e-8, coarse / 3)));
    });

    test('is kept by crank-nicolson', () => {
      const { state } = stepThrough(crankNicolson, { steps: 200 }, system(2, masses[name]));
      expect(largestError(state, () => 3)).toBeLessThan(1e-4);
    });
  });

  test('is refused where the unknowns cannot take it up', () => {
    const given = system(1.5, masses.identity);
    const other = { derivative: caputo(2), mass: masses.identity };
    expect(() => reduceOrder({ ...given, terms: [...given.terms, other] })).toThrow(/another such term/);
    const singular = { ...given.terms[0], mass: diagonalOperator(Float64Array.of(1, 0, 1)) };
    expect(() => reduceOrder({ ...given, terms: [singular] })).toThrow(/mass is singular/);
  });

  const rateOf = (g, degree, time = [0, 1]) => startRate((t, out) => (out[0] = g(t)), 1, time, degree)[0];

  test.each([
    ['a wave', (t) => 5 + sin(40 * t), 1, 40],
    ['a fast decay', (t) => exp(-1e4 * t), 1, -1e4],
    ['fractional powers', (t) => 1 + 2 * t + t ** 1.5 + t ** 1.7, 1, 2],
    ['a short ramp', (t) => Math.min(1, 1e4 * t), 1, 1e4],
    ['a short pulse', (t) => (t < 1e-3 ? sin(1e3 * PI * t) : 0), 1, 1e3 * PI],
    ['a later start', (t) => Math.max(0, t - 1e-3), 1, 0],
    ['terms that cancel', (t) => 1 - exp(-t / 100), 1, 0.01],
    ['terms that cancel to the second degree', (t) => exp(t) - 1 - t, 2, 1],
    ['a power just above 1', (t) => 1 + t + t ** 1.05, 1, 1],
    ['a cosine', (t) => 1 - cos(3 * t), 2, 9],
  ])('has the right rate at the start for %s', (_, g, degree, rate) => {
    expect(Math.abs(rateOf(g, degree) - rate)).toBeLessThan(1e-6 * (Math.abs(rate) || 1));
  });

  test('has it far from t = 0 too, and has none where it starts steeply', () => {
    expect(rateOf(sin, 1, [2000.1, 2010])).toBeCloseTo(cos(2000.1), 9);
    expect(rateOf((t) => sin(2 * PI * t), 1, [2020, 2022])).toBeCloseTo(2 * PI, 8);
    for (const g of [sqrt, (t) => 1 + t ** 0.9, Math.sign]) expect(() => rateOf(g, 1)).toThrow(/none can be found/);
  });
});

describe('D[u + g] = 0 from rest, where u is what g loses', () => {
  function solved(order, g, time, rtol) {
    const terms = [{ derivative: caputo(order), mass: identityOperator(2), offset: (t, out) => out.fill(g(t)) }];
    const initial = Array.from({ length: Math.ceil(order) }, () => [0, 0]);
    return stepThrough(adaptive, {}, fieldSystem({ terms, initial, time, affine: true }), rtol);
  }

  test.each([0.5, 1, 1.5, 2])('counts a jump of g at the order %d', (order) => {
    expect(solved(order, (t) => Number(t >= 0.47), [0, 1]).state[0]).toBeCloseTo(-1, 7);
  });

  test.each([
    ['sets in softly', (t) => 0.5 + 0.5 * Math.tanh(100 * (t - 0.47)), [0, 1], -1],
    ['is a small difference', (t) => 100 * (1 - exp(-t / 100)), [0, 1], 1 - 100 * (1 - exp(-0.01))],
    ['starts at a zero far from t = 0', (t) => sin(PI * t), [1, 2], -PI],
  ])('is not held up by the rounding of a g that %s', (_, g, time, want) => {
    const { state, stats } = solved(1.5, g, time);
    expect(state[0]).toBeCloseTo(want, 6);
    expect(stats.steps).toBeLessThan(300);
  });

  test('warns where a large constant blurs the rate of g beyond the tolerance', () => {
    const warningsFor = (constant) => solved(2.5, (t) => constant + sin(t), [0, 1], 1e-8).warnings;
    expect([warningsFor(0), warningsFor(1e5)]).toEqual([
      [],
      [expect.stringMatching(/rounding blurs a derivative of order 2/)],
    ]);
  });
});

test.each([
  ['diagonal', (values) => diagonalOperator(Float64Array.from(values))],
  ['banded', (values) => bandedOperator(4, 1, 1, Float64Array.from(values.flatMap((value) => [0, value, 0])))],
])('two fields of orders 1.5 and 0.5 are solved with %s masses', (_, massOf) => {
  const terms = [
    { derivative: caputo(1.5), mass: massOf([1, 1, 0, 0]) },
    { derivative: caputo(0.5), mass: massOf([0, 0, 1, 1]) },
  ];
  const orders = [1.5, 0.5];
  const blocks = orders.map((order, k) => ({ name: 'uv'[k], range: [2 * k, 2 * k + 2], order, algebraic: false }));
  const linear = diagonalOperator(new Float64Array(4).fill(-1));
  const system = fieldSystem({
    terms,
    blocks,
    linear,
    affine: true,
    initial: [
      [1, 1, 1, 1],
      [0, 0, 0, 0],
    ],
  });
  expect(reduceOrder(system).blocks.map(({ name }) => name)).toEqual(['u', 'v', "u'"]);
  expect(largestError(stepThrough(adaptive, {}, system).state, (i) => mittagLeffler(-1, orders[i >> 1]))).toBeLessThan(
    1e-8,
  );
});

describe('a structured operator', () => {
  const wave = (n, linear, shape) =>
    fieldSystem({
      order: 1.5,
      linear,
      affine: true,
      initial: [Array.from({ length: n }, (_, i) => shape(i)), new Array(n).fill(0)],
    });

  // As a dense matrix, either would pass the limit of memory.
  test('stays a band, on 30,000 points', () => {
    const n = 30_000;
    const { state } = stepThrough(lagrange, { steps: 20 }, wave(n, laplacian(n), mode(n)));
    const small = stepThrough(
      lagrange,
      { steps: 20 },
      wave(1, diagonalOperator(Float64Array.of(eigenvalue(n))), () => 1),
    );
    expect(largestError(state, (i) => small.state[0] * mode(n)(i))).toBeLessThan(1e-7);
  });

  test.each([true, false])('stays a Kronecker sum, with affine %s', (affine) => {
    const n = 50;
    const shape = (i) => mode(n)(i % n) * mode(n)(Math.floor(i / n));
    const linear = { ...kroneckerSum(laplacian(n), laplacian(n)), toDense: () => expect.unreachable() };
    const system = { ...wave(n * n, linear, shape), affine, jacobian: () => [linear] };
    const { state, stats } = stepThrough(adaptive, {}, system, 1e-6);
    expect(largestError(state, (i) => mittagLeffler(2 * eigenvalue(n), 1.5) * shape(i))).toBeLessThan(1e-6);
    expect(stats.steps).toBeLessThan(100);
  });

  test.each([2, 3, 4])('in the last of %d rows of blocks is solved as its dense twin is', (parts) => {
    const n = 30;
    const links = Int32Array.from({ length: (parts - 1) * n }, (_, i) => i);
    const all = Int32Array.from({ length: parts * n }, (_, i) => i);
    for (const im of [0, 0.7]) {
      const sum = [
        {
          operator: sparseOperator(
            parts * n,
            all,
            all,
            Float64Array.from(all, (i) => (i < links.length ? 1 : 2 + sin(i))),
          ),
          re: 3,
          im,
        },
        {
          operator: sparseOperator(
            parts * n,
            links,
            links.map((i) => i + n),
            new Float64Array(links.length).fill(1),
          ),
          re: -1,
          im: 0,
        },
        { operator: lastRowOperator(laplacian(n), 0, parts), re: -1, im: 0 },
        { operator: lastRowOperator(band(n, 1, 4), 1, parts), re: 0.5, im },
      ];
      const sides = () => [sin, cos].slice(0, im ? 2 : 1).map((f) => Float64Array.from(all, f));
      const [fast, dense] = [sides(), sides()];
      sum[2].operator.factorSum(sum).solve(...fast);
      const twin = sum.map((term) => ({
        ...term,
        operator: { ...term.operator, structure: 'dense', values: toDense(term.operator), factorSum: undefined },
      }));
      factorize(twin).solve(...dense);
      fast.forEach((part, k) => expect(largestError(part, (i) => dense[k][i])).toBeLessThan(1e-11));
    }
  });
});
