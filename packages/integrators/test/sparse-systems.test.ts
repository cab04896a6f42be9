// Large systems of ordinary equations, each of which uses a few unknowns.
import { defineProblem, gamma, mittagLeffler, ode, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { Probe } from '../src/jacobian/probe.js';
import { nudged, searchPattern } from '../src/jacobian/search-pattern.js';

const range = (count, f) => Array.from({ length: count }, (_, i) => f(i));
const distance = (got, want) => got.reduce((most, value, i) => Math.max(most, Math.abs(value - want[i])), 0);
const inside = (size) => (j) => j >= 0 && j < size;

const NEIGHBOURS = {
  chain: (size) => range(size, (i) => [i - 1, i + 1].filter(inside(size))),
  ring: (size) => range(size, (i) => [(i + 1) % size, (i + size - 1) % size]),
  grid: (size) => range(size, (i) => [i - 10, i - 1, i + 1, i + 10].filter(inside(size))),
  network: (size) => range(size, (i) => [1, 2].map((k) => Math.floor(size * Math.abs(Math.sin(k * i * i + k))))),
  hub: (size) => range(size, (i) => (i ? [0] : range(size - 1, (j) => j + 1))),
};

/** Bistable nodes that diffuse to their neighbours. */
function bistable(neighbours) {
  return {
    order: 0.7,
    rhs(_, y, out) {
      for (let i = 0; i < y.length; i++) {
        out[i] = y[i] - y[i] * y[i] * y[i];
        for (const j of neighbours[i]) out[i] += 100 * (y[j] - y[i]);
      }
    },
    initial: neighbours.map((_, i) => 0.1 + 0.5 * Math.sin(0.1 * i)),
    time: [0, 1],
  };
}

const usesOf = (neighbours) => neighbours.map((list, i) => [i, ...list]);

test.each(Object.keys(NEIGHBOURS))('a %s, listed or probed, agrees with its dense twin', (name) => {
  const neighbours = NEIGHBOURS[name](80);
  const keys = bistable(neighbours);
  // A list of everything makes the Jacobian dense.
  const dense = solve(ode({ ...keys, sparsity: range(80, () => range(80, (j) => j)) }));
  for (const sparsity of [usesOf(neighbours), undefined]) {
    const solution = solve(ode({ ...keys, sparsity }));
    expect(distance(solution.at(1), dense.at(1))).toBeLessThan(1e-7);
    expect([solution.warnings, solution.stats.evaluations < dense.stats.evaluations / 2]).toEqual([[], true]);
  }
});

describe('an eigenmode of a chain of 2,500 decays by Mittag-Leffler', () => {
  const size = 2500;
  const angle = (400 * Math.PI) / (size + 1);
  const [mode, rate] = [range(size, (i) => Math.sin(angle * (i + 1))), 20 * (1 - Math.cos(angle))];
  const rhs = (_, y, out) => {
    for (let i = 0; i < size; i++) out[i] = 10 * ((i ? y[i - 1] : 0) - 2 * y[i] + (i + 1 < size ? y[i + 1] : 0));
  };
  const errorOf = (solution, order) =>
    distance(
      solution.at(1),
      mode.map((value) => value * mittagLeffler(-rate, order)),
    );

  test.each([
    [0.6, {}, 1e-7],
    [1.5, {}, 1e-7],
    [0.8, { time: { scheme: 'trapezoidal', steps: 100 } }, 1e-4],
  ])('at order %s with %j', (order, options, error) => {
    const initial = mode.map((value) => (order > 1 ? [value, 0] : value));
    const solution = solve(ode({ order, rhs, initial, time: [0, 1] }), options);
    expect(errorOf(solution, order)).toBeLessThan(error);
    expect(solution.stats.evaluations).toBeLessThan(size);
  });

  test('as equations in text', () => {
    const y = (i) => (inside(size)(i) ? `y${i}` : '0');
    const { problem } = defineProblem({
      model: 'ode',
      equations: range(size, (i) => `D[0.7] y${i} = 10*(${y(i - 1)} - 2*y${i} + ${y(i + 1)})`),
      initial: Object.fromEntries(mode.map((value, i) => [y(i), value])),
      time: [0, 1],
    });
    const solution = solve(problem);
    expect(errorOf(solution, 0.7)).toBeLessThan(1e-7);
    expect(solution.value({ t: 0.3 }, 'y7')).toBe(solution.at(0.3)[7]);
  });
});

test('the steps do not grow with the length of a chain', () => {
  const [short, long] = [100, 2000].map((size) => solve(ode(bistable(NEIGHBOURS.chain(size)))).stats.steps);
  expect(long).toBeLessThan(1.3 * short);
});

test('the steps stay long where some unknown is always passing 0', () => {
  const size = 5000;
  // Each unknown falls steadily, and the times at which they pass 0 are spread over ten decades.
  const initial = range(size, (i) => 10 ** ((-7 * i) / size));
  const solution = solve(ode({ order: 0.7, rhs: (_, y, out) => out.fill(-1), initial, time: [0, 1] }));
  expect(solution.at(1)[0]).toBeCloseTo(1 - 1 / gamma(1.7), 7);
  expect(solution.stats.steps).toBeLessThan(120);
});

test('a mean over 3,000 unknowns takes no evaluation for each', () => {
  const size = 3000;
  function rhs(_, y, out) {
    out[size] = -y[size];
    for (let i = 0; i < size; i++) {
      out[i] = 1000 * (y[size] - y[i]) - y[i];
      out[size] += y[i] / size;
    }
  }
  const sparsity = [...range(size, (i) => [i, size]), range(size + 1, (j) => j)];
  const [order, initial] = [[...range(size, () => 0.7), 0], range(size + 1, (i) => 1 + (i % 2))];
  const solution = solve(ode({ order, rhs, sparsity, initial, time: [0, 1] }));
  expect(solution.at(1)[size]).toBeCloseTo(1.5 * mittagLeffler(-1, 0.7), 7);
  expect(solution.stats.evaluations).toBeLessThan(size);
});

test('a delay shorter than the steps keeps the Jacobian sparse', () => {
  const delayed = (size) => {
    const rhs = (t, y, out, past) => y.forEach((value, i) => (out[i] = -value - 50 * past(t - 1e-4, (i + 1) % size)));
    return solve(ode({ order: 0.7, rhs, delays: [1e-4], initial: range(size, () => 1), time: [0, 0.01] }));
  };
  expect(delayed(200).at(0.01)[0]).toBeCloseTo(delayed(1).at(0.01)[0], 6);
});

test('a list that leaves out a stiff use is mended, with a warning', () => {
  const neighbours = NEIGHBOURS.ring(200);
  const [wrong, right] = [NEIGHBOURS.chain(200), neighbours].map((listed) =>
    solve(ode({ ...bistable(neighbours), sparsity: usesOf(listed) })),
  );
  expect(wrong.warnings).toEqual([
    expect.stringMatching(/leaves out that the equation of y(1 uses y200|200 uses y1),/),
  ]);
  expect(distance(wrong.at(1), right.at(1))).toBeLessThan(1e-7);
  expect(wrong.stats.steps).toBeLessThan(1.2 * right.stats.steps);
});

describe('a system in which all 3,000 equations use all unknowns', () => {
  let calls = 0;
  function rhs(_, y, out) {
    const mean = y.reduce((sum, value) => sum + value) / y.length;
    for (let i = 0; i < y.length; i++) out[i] = 0.1 * mean - y[i];
    calls++;
  }
  const keys = { order: 0.7, rhs, initial: range(3000, () => 1), time: [0, 1] };

  test('is refused after a few evaluations', () => {
    calls = 0;
    expect(() => solve(ode(keys))).toThrow(/dense system is limited to 2,000 unknowns.*sparsity/);
    expect(calls).toBeLessThan(10);
  });

  test('is solved with a list of the strong couplings, and a warning', () => {
    const solution = solve(ode({ ...keys, sparsity: range(3000, (i) => [i]) }));
    expect(solution.at(1)[0]).toBeCloseTo(mittagLeffler(-0.9, 0.7), 6);
    expect(solution.warnings).toEqual([expect.stringContaining('many more unknowns than sparsity lists')]);
  });

  test('cannot have a dense Jacobian', () => {
    expect(() => ode({ ...keys, jacobian: () => undefined })).toThrow(/limited to 2,000 unknowns. Leave it out/);
  });
});

test.each([
  [[[0], [2]], 'there is no unknown 2'],
  [[[0], [-1]], 'sparsity'],
  [[[0], [0.5]], 'sparsity'],
  [[[0]], 'Give one for each unknown'],
])('the sparsity %j is refused', (sparsity, message) => {
  expect(() => ode({ order: 0.5, rhs: () => undefined, initial: [1, 1], time: [0, 1], sparsity })).toThrow(message);
});

test.each([
  ['products at 0', (a, b) => a * b],
  ['roots at 0', (a, b) => Math.sqrt(a) - Math.sqrt(b)],
  ['quotients that are NaN at 0', (a, b) => a / b],
])('a search finds the uses of %s in 50,000 equations with under 150 evaluations', (_, f) => {
  const size = 50_000;
  const context = { rtol: 1e-6, atol: 1e-9, stats: { evaluations: 0 }, checkpoint() {} };
  const rhs = (_t, y, out) => y.forEach((value, i) => (out[i] = f(value, y[(i + 1) % size])));
  const probe = new Probe(rhs, size, [], context).moveTo(0, new Float64Array(size));
  const { rows, columns } = searchPattern(
    probe.moveTo(0, nudged(probe)),
    range(size, (i) => i),
    Infinity,
  );
  expect(rows.length).toBe(2 * size);
  expect(rows.every((i, k) => columns[k] === i || columns[k] === (i + 1) % size)).toBe(true);
  expect(context.stats.evaluations).toBeLessThan(150);
});

test.each([0.4, 0.7, 0.95])(
  'tiny sources lift a large system from 0, and growth magnifies them, at order %s',
  (order) => {
    const sources = range(600, (i) => 10 ** (-3 - (i % 10)));
    const rhs = (_, y, out) => sources.forEach((source, i) => (out[i] = source + 3 * y[i]));
    const sparsity = sources.map((_, i) => [i]);
    const solution = solve(ode({ order, rhs, sparsity, initial: sources.map(() => 0), time: [0, 1] }));
    for (const t of [0.005, 0.1, 1]) {
      const rise = (mittagLeffler(3 * t ** order, order) - 1) / 3;
      const shares = solution.at(t).map((value, i) => value / (sources[i] * rise));
      expect(
        distance(
          shares,
          shares.map(() => 1),
        ),
      ).toBeLessThan(1e-6);
    }
  },
);
