import { describe, expect, test } from 'vitest';
import { createDefaultSolver, newton, ode, readProblem, solve } from 'fracsolve';

const solver = createDefaultSolver();
const closure = (order, f, initial, end = 2) =>
  ode({ order, rhs: (t, y, out) => out.set(f(t, y)), initial, time: [0, end] });
const written = (equations, initial) =>
  readProblem(JSON.stringify({ model: 'ode', equations, initial, time: [0, 2] }), { solver }).problem;
const field = (keys) =>
  readProblem(
    JSON.stringify({
      model: 'time-fractional-diffusion',
      derivative: { type: 'caputo', order: 1 },
      diffusion: 0.05,
      domain: { x: [0, 1] },
      time: [0, 2],
      ...keys,
    }),
    { solver },
  ).problem;
const last = (problem, scheme, options = {}) => solve(problem, { time: { scheme, steps: 200, ...options } }).at(2)[0];

const WITH_MEMORY = ['bdf2', 'trapezoidal', 'lagrange', 'grunwald-letnikov', 'adams-moulton'];
const SCHEMES = [...WITH_MEMORY, 'implicit-euler', 'crank-nicolson', 'pade'];
const INSULATED = { left: { gradient: 0 }, right: { gradient: 0 } };

/** Implicit Euler for a right-hand side that falls with y, with each step solved by bisection. */
function eulerByBisection(f, steps) {
  const h = 2 / steps;
  let y = 0;
  for (let n = 1; n <= steps; n++) {
    let [low, high] = [y - 1, y + 1];
    for (let k = 0; k < 100; k++) {
      const middle = (low + high) / 2;
      if (middle - y < h * f(n * h, middle)) low = middle;
      else high = middle;
    }
    y = low;
  }
  return y;
}

describe('where the Jacobian is far steeper than the secant', () => {
  test.each([
    ['1 - max(y, 0)^0.2', (_, y) => 1 - Math.max(y, 0) ** 0.2],
    ['1 - t - 1e9*max(0, y - 0.25)', (t, y) => 1 - t - 1e9 * Math.max(0, y - 0.25)],
    ['1 - t - 1e11*max(0, y - 0.25)', (t, y) => 1 - t - 1e11 * Math.max(0, y - 0.25)],
    ['1 - t - 1e12*max(0, y - 0.25)^2', (t, y) => 1 - t - 1e12 * Math.max(0, y - 0.25) ** 2],
    ['2 - 2*t - tanh(1e7*y)', (t, y) => 2 - 2 * t - Math.tanh(1e7 * y)],
  ])("the steps of y' = %s are solved to rounding, beside a larger unknown", (text, f) => {
    for (const steps of [15, 200]) {
      const expected = eulerByBisection(f, steps);
      const problems = [
        written([`y' = ${text}`, "z' = -z"], { y: 0, z: 1000 }),
        closure(1, (t, [y, z]) => [f(t, y), -z], [0, 1000]),
      ];
      for (const problem of problems) expect(last(problem, 'implicit-euler', { steps })).toBeCloseTo(expected, 10);
    }
  });

  // y rests on the wall until t = 1, and then falls by (t − 1)²/2. The trapezoidal rule rings on it, and says so.
  test.each(SCHEMES.filter((scheme) => scheme !== 'trapezoidal'))(
    '%s leaves a wall again, on any baseline',
    (scheme) => {
      for (const baseline of [0, 1e5]) {
        const problem = written([`y' = 1 - t - 1e9*max(0, y - ${baseline + 0.25})`], { y: baseline });
        expect(Math.abs(last(problem, scheme) - baseline + 0.25)).toBeLessThan(0.006);
      }
    },
  );

  test.each(SCHEMES)('%s leaves the root of y^0.2', (scheme) => {
    const y = last(written(["y' = 1 - y^0.2", "z' = -z"], { y: 0, z: 1000 }), scheme);
    // The time that y takes, as ∫ 5 s⁴ / (1 − s) ds up to s = y^0.2.
    const s = y ** 0.2;
    expect(-5 * (Math.log(1 - s) + s + s ** 2 / 2 + s ** 3 / 3 + s ** 4 / 4)).toBeCloseTo(2, 1);
  });

  test('a field leaves a wall, by steps and in space-time', () => {
    const problem = field({ source: '-0.5 - 1e13*max(0, u - 0.25)', initial: 0.25000000000001, boundary: INSULATED });
    const space = { scheme: 'central-difference', cells: 50 };
    for (const options of [
      { time: { scheme: 'bdf2', steps: 50 }, space },
      { time: { scheme: 'pade', steps: 50 }, space },
      { spaceTime: { scheme: 'bernoulli-tau', degree: 8 } },
    ]) {
      expect(solve(problem, options).field(2, { x: [0.5] })[0]).toBeCloseTo(-0.75, 2);
    }
  });

  test('newton goes on to the root, or says that there is none', () => {
    const root = (f, start) => newton({ residual: ([x], out) => void (out[0] = f(x)) }, [start]).solution[0];
    expect(root((x) => x + 1 + 1e18 * Math.max(0, x - 0.25), 0.25)).toBeCloseTo(-1, 12);
    expect(root((x) => x ** 0.2 - 0.5, 1e-40)).toBeCloseTo(1 / 32, 12);
    expect(() => root((x) => x ** 0.2 + 1, 1e-40)).toThrow();
  });
});

describe('the unit of an unknown does not matter', () => {
  const growth =
    (unit) =>
    (_, [y, z]) => [unit + 3 * y - (3 * y * y) / unit, -z];

  test.each(SCHEMES)('to %s', (scheme) => {
    const order = WITH_MEMORY.includes(scheme) ? 0.7 : 1;
    const expected = last(closure(order, growth(1), [0, 1]), scheme);
    for (const unit of [1e-12, 1e-20, 1e12]) {
      for (const other of [0, 1]) {
        expect(last(closure(order, growth(unit), [0, other]), scheme) / unit).toBeCloseTo(expected, 9);
      }
    }
  });

  test.each([
    ['imex', { iteration: 'picard' }, { iteration: 'none' }],
    ['grunwald-letnikov', { iteration: 'jacobi' }, { iteration: 'direct' }],
  ])('to the sweeps of %s', (scheme, sweeps, direct) => {
    const problem = closure(0.7, (_, [y]) => [1e-12 - 5e11 * y * y, 0], [0, 1]);
    expect(last(problem, scheme, sweeps) / last(problem, scheme, direct)).toBeCloseTo(1, 7);
  });

  test('to a space-time scheme', () => {
    const problem = field({ source: '1e-12 - 1e12*u^2', initial: 0, boundary: INSULATED });
    const [u] = solve(problem, { spaceTime: { scheme: 'bernoulli-tau', degree: { x: 4 } }, rtol: 1e-11 }).field(2, {
      x: [0.5],
    });
    expect(1e12 * u).toBeCloseTo(Math.tanh(2), 10);
  });
});

test.each(SCHEMES)('%s bears an unknown that is only rounding', (scheme) => {
  const noisy = closure(1, (t, [a, b]) => [Math.sin(t) - a * a, 0.1 * a + 0.2 * a - 0.3 * a - b], [1, 0]);
  const alone = closure(1, (t, [a]) => [Math.sin(t) - a * a], [1]);
  expect(last(noisy, scheme)).toBeCloseTo(last(alone, scheme), 11);
});

test.each(SCHEMES)('%s does not step over a blow-up onto another branch', (scheme) => {
  for (const steps of [15, 58, 168, 200]) {
    expect(() => last(written(["y' = y^3"], { y: 1 }), scheme, { steps })).toThrow();
  }
});

test('the evidence costs a smooth problem nothing', () => {
  const { stats } = solve(written(["y' = -y^2"], { y: 1 }), { time: { scheme: 'implicit-euler', steps: 1000 } });
  expect(stats.evaluations).toBeLessThan(5500);
  expect(stats.factorizations).toBeLessThan(10);
});
