import { describe, expect, it } from 'vitest';
import { equilibria, type Equilibrium } from '../src/index.js';
import { seeded, solver, system } from './files.js';

const { PI } = Math;

function only(equations: string, initial: string, more = ''): Equilibrium & { warnings: readonly string[] } {
  const result = equilibria(system(equations, initial, more.includes('time:') ? more : `time: [0, 1], ${more}`), {
    solver,
  });
  expect(result.equilibria).toHaveLength(1);
  return { ...result.equilibria[0], warnings: result.warnings };
}

const spiral = (d: string, re: number, im = 1): string =>
  `D[${d}] x = ${re}*x - ${im}*y; D[${d}] y = ${im}*x + ${re}*y`;
const kernel = (keys: string): string => `derivatives: { d: { ${keys} } }`;
const XY = 'x: 0, y: 0';

/** The count of roots in the right half-plane, or ? where the linear equations do not decide. */
const cases: [name: string, roots: number | '?' | 'unstable', equations: string, initial: string, more?: string][] = [
  ['order 0.02, decay', 0, 'D[0.02] y = -3*y', 'y: 0'],
  ['order 0.02, a root at 3^50', 1, 'D[0.02] y = 3*y', 'y: 0'],
  ['order 0.02, a root at 1e-150', 1, 'D[0.02] y = 0.001*y', 'y: 0'],
  ['order 0.02, a root at 1e400', 1, 'D[0.02] y = 1e8*y', 'y: 0'],
  ['order 1.99', 0, 'D[1.99] y = -y', 'y: [0, 0]'],
  ['order 2', '?', 'D[2] y = -y', 'y: [0, 0]'],
  ['order 2.01', 2, 'D[2.01] y = -y', 'y: [0, 0, 0]'],
  ["order 3, inside Routh's bound", 0, "y''' + 2*y'' + 3*y' + 5.999*y = 0", 'y: [0, 0, 0]'],
  ["order 3, outside Routh's bound", 2, "y''' + 2*y'' + 3*y' + 6.001*y = 0", 'y: [0, 0, 0]'],
  ['Bagley and Torvik', 0, "y'' + 0.5*D[1.5] y + y = 1", 'y: [0, 0]'],
  ['negative fractional damping', 2, "y'' - 0.01*D[0.3] y + y = 1", 'y: [0, 0]'],
  ['damping of 1e-7', 0, "y'' + 1e-7*y' + y = 0", 'y: [0, 0]'],
  ['damping of -1e-7', 2, "y'' - 1e-7*y' + y = 0", 'y: [0, 0]'],
  ['a close pair, both damped', 0, "x'' + 1e-5*x' + x = 0; y'' + 1e-5*y' + 1.0001*y = x", 'x: [0, 0], y: [0, 0]'],
  ['a close pair, one driven', 2, "x'' + 1e-5*x' + x = 0; y'' - 1e-5*y' + 1.0001*y = x", 'x: [0, 0], y: [0, 0]'],
  ['a close pair, both driven', 4, "x'' - 1e-5*x' + 7*x = 0; y'' - 1e-5*y' + 7*y = x", 'x: [0, 0], y: [0, 0]'],
  ['a stiff saddle', 1, 'D[0.9] x = -1e9*x + y; D[0.4] y = 1e-6*y', XY],
  ['a stiff sink', 0, 'D[0.9] x = -1e9*x + y; D[0.4] y = -1e-6*y', XY],
  ['orders 0.02 and 1.97, which sum to less than 2', 0, 'D[0.02] x = y; D[1.97] y = -x', 'x: 0, y: [0, 0]'],
  ['orders 0.04 and 1.97, which sum to more', 2, 'D[0.04] x = y; D[1.97] y = -x', 'x: 0, y: [0, 0]'],
  ['a spiral on the edge of the sector', '?', spiral('0.5', 1), XY],
  ['a spiral just outside the sector', 0, spiral('0.5', 0.999999), XY],
  ['a spiral just inside the sector', 2, spiral('0.5', 1.000001), XY],
  ['a distributed order, decay', 0, 'D[d] y = -y', 'y: 0', kernel('order: { weight: 1, over: [0, 1] }')],
  ['a distributed order, slow growth', 1, 'D[d] y = 0.05*y', 'y: 0', kernel('order: { weight: 1, over: [0, 1] }')],
  ['a list of orders', 1, 'D[d] y = y', 'y: 0', kernel('order: [{ order: 0.3, weight: 2 }, { order: 0.8 }]')],
  ['a tempered kernel, decay', 0, 'D[d] y = -y', 'y: 0', kernel('type: tempered, order: 0.5, rate: 2')],
  [
    'a tempered kernel, which is of order 1 at length',
    2,
    spiral('d', 0.02, 0.1),
    XY,
    kernel('type: tempered, order: 0.5, rate: 100'),
  ],
  [
    'a Prabhakar kernel',
    1,
    'D[d] y = y',
    'y: 0',
    kernel('type: prabhakar, order: 0.6, rho: 0.8, gamma: 0.5, omega: -1'),
  ],
  // s/(s/2 + 1/2) = λ has the root λ/(2 − λ).
  ['Caputo–Fabrizio, growth', 1, 'D[d] y = 1.9*y', 'y: 0', kernel('type: caputo-fabrizio, order: 0.5')],
  ['Caputo–Fabrizio, beyond its bound', 0, 'D[d] y = 2.1*y', 'y: 0', kernel('type: caputo-fabrizio, order: 0.5')],
  ['Atangana–Baleanu, growth', 1, 'D[d] y = 1.9*y', 'y: 0', kernel('type: atangana-baleanu, order: 0.5')],
  ['Atangana–Baleanu, decay', 0, 'D[d] y = -50*y', 'y: 0', kernel('type: atangana-baleanu, order: 0.5')],
  // D^α y = −y(t − τ) gains a pair of roots at each τ = π(1 − α/2) + 2πk.
  ['a delay just below π/2', 0, "y' = -y(t - 1.5707)", 'y: 0'],
  ['a delay of π/2', '?', "y' = -y(t - pi/2)", 'y: 0'],
  ['a delay just above π/2', 2, "y' = -y(t - 1.5709)", 'y: 0'],
  ['a delay of 100', 32, "y' = -y(t - 100)", 'y: 0'],
  ['a delay at order 0.3', 2, 'D[0.3] y = -y(t - 2.68)', 'y: 0'],
  ['a long delay that cannot matter', 0, 'D[0.5] y = -2*y + y(t - 1e4)', 'y: 0'],
  ['a stiff delay that cannot matter', 0, "y' = -1e6*y + 5e5*y(t - 1)", 'y: 0'],
  ['a strong delay at a low order', 'unstable', 'D[0.1] y = -5*y(t - 1)', 'y: 0'],
  ['two delays', 0, "y' = -3*y + y(t - 1) - 1.5*y(t - pi)", 'y: 0'],
  ['a delay beside a fast mode', 0, "y' = -y(t - 1); x' = 1e7*(y - x)", XY],
  ['a delay of a microsecond', 2, "y' = -1.6e6*y(t - 1e-6)", 'y: 0', 'time: [0, 1e-5]'],
  ['a weak neutral delay', 0, "y' + 0.5*y'(t - 1) = -y", 'y: 0'],
  ['a neutral delay near its bound', 0, "y' + 0.95*y'(t - 1) = -y", 'y: 0'],
  ['a strong neutral delay', 'unstable', "y' + 1.5*y'(t - 1) = -y", 'y: 0'],
  ['a contracting map', 0, 'y = 0.5*y(t - 1) + 1', 'y: 0'],
  ['an expanding map', 'unstable', 'y = -2*y(t - 1) + 1', 'y: 0'],
  ['a root at 0 beside one that grows', 'unstable', "x' = -x^3; y' = y", XY],
];

describe('the roots in the right half-plane', () => {
  it.each(cases.map((each) => [each[0], each] as const))('%s', (_, [, roots, equations, initial, more]) => {
    const found = only(equations, initial, more);
    const verdict = found.undecided ? '?' : found.stable ? 0 : roots === 'unstable' ? roots : found.unstableRoots;
    expect(verdict, JSON.stringify(found)).toBe(roots);
  });
});

describe('the critical order', () => {
  it.each([
    ['a spiral', 0.5, spiral('0.9', 1), XY],
    ['a fast spiral', 0.5, spiral('0.3', 1e6, 1e6), XY],
    ['a slow spiral', (2 / PI) * Math.atan(0.01), spiral('0.9', 1, 0.01), XY],
    ['a damped spiral', 1.5, spiral('0.9', -1), XY],
    ['a sink', 2, 'D[0.5] y = -y', 'y: 0'],
    ['a spiral with a constraint', 0.5, 'D[0.9] x = x - z; D[0.9] y = x + y; z^3 + z = y', `${XY}, z: 0`],
  ])('of %s', (_, order, equations, initial) => {
    const [found] = equilibria(system(equations, initial, 'time: [0, 1]'), { solver }).equilibria;
    expect(found.criticalOrder).toBeCloseTo(order, 7);
  });

  it.each([
    ['mixed orders', 'D[0.9] x = x - y; D[0.8] y = x + y'],
    ['a delay', 'D[0.9] x = x - y(t - 1); D[0.9] y = x + y'],
    ['rates too far apart for their angles', 'D[0.9] x = -1e-15*x; D[0.9] y = y'],
  ])('is missing with %s', (_, equations) => {
    expect(only(equations, XY).criticalOrder).toBeUndefined();
  });
});

describe('verdicts on random systems', () => {
  it('agree with long solves', () => {
    const counts = { stable: 0, unstable: 0 };
    for (let seed = 1; seed <= 24; seed++) {
      const random = seeded(seed);
      const names = ['x', 'y', 'z'];
      const term = (name: string): string => `${(3 * random() - 1.5).toFixed(2)}*${name}`;
      const equations = names.map((name, i) => {
        const delayed = seed % 2 ? ` + ${term(names[(i + 1) % 3])}(t - ${(0.3 + random()).toFixed(2)})` : '';
        return `D[${(0.5 + 0.5 * random()).toFixed(2)}] ${name} = -${name} + ${names.map(term).join(' + ')}${delayed}`;
      });
      const { stable } = only(equations.join('; '), 'x: 0, y: 0, z: 0');
      const escape = 'time: [0, 50], events: [{ when: "x^2 + y^2 + z^2 > 1e8", stop: true }]';
      const solution = solver.solve(system(equations.join('; '), 'x: 1, y: 0.3, z: -0.6', escape).problem, {
        rtol: 1e-3,
      });
      const size = Math.hypot(...names.map((name) => solution.values(name).at(-1) as number));
      // A run that has neither faded nor escaped is too near the edge to tell.
      if (size > 0.1 && size < 1e3) continue;
      expect(stable, equations.join('; ')).toBe(size < 1);
      counts[stable ? 'stable' : 'unstable']++;
    }
    expect(Math.min(counts.stable, counts.unstable)).toBeGreaterThan(4);
  });
});
