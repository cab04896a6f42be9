import { describe, expect, test } from 'vitest';
import { gamma, mittagLeffler, ode, solve, SolveError } from 'fracsolve';

const TIGHT = { rtol: 1e-10, atol: 1e-12 };
const scalar = (f) => (t, y, out) => void (out[0] = f(t, y[0]));
const decay = scalar((_, y) => -y);
const relaxed = (order, t) => mittagLeffler(-(t ** order), order);

function brusselator(_, [x, y], out) {
  out[0] = 1 - 4 * x + x * x * y;
  out[1] = 3 * x - x * x * y;
}

function failureOf(input, options = {}) {
  try {
    solve(ode({ initial: [1], time: [0, 2], ...input }), options);
  } catch (error) {
    expect(error).toBeInstanceOf(SolveError);
    return error;
  }
  throw new Error('The solve did not fail.');
}

describe('accuracy', () => {
  test.each([0.01, 0.1, 0.5, 0.999999, 1, 1.0001, 1.5, 2, 4.5])(
    'relaxation of order %f, between the steps too',
    (order) => {
      const initial = Array.from({ length: Math.ceil(order) }, (_, k) => Number(k === 0));
      const solution = solve(ode({ order, rhs: decay, initial: [initial], time: [0, 5] }), TIGHT);
      for (const t of [0, 1e-12, 1e-6, 0.0123, 0.777, 3.1, 5])
        expect(solution.at(t)[0]).toBeCloseTo(relaxed(order, t), 9);
    },
  );

  test('order 0.1 meets the default tolerance', () => {
    const solution = solve(ode({ order: 0.1, rhs: decay, initial: [1], time: [0, 10] }));
    expect(solution.at(0.5)[0]).toBeCloseTo(0.5029605770761505, 6);
  });

  test('the measured order in the step is eleven', () => {
    // The tolerance never binds, so maxStep sets the step. rtol stays tight, as it sets the accuracy of the kernel.
    const [order, power] = [0.6, 11];
    const rhs = scalar((t) => (gamma(power + 1) / gamma(power + 1 - order)) * t ** (power - order));
    const times = Array.from({ length: 501 }, (_, k) => k / 500);
    const errors = [1 / 2, 1 / 4].map((maxStep) => {
      const options = { rtol: 1e-13, atol: 1e-4, time: { scheme: 'adaptive', maxStep } };
      const solution = solve(ode({ order, rhs, initial: [0], time: [0, 1] }), options);
      return Math.max(...times.map((t) => Math.abs(solution.at(t)[0] - t ** power)));
    });
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(11, 0);
  });

  test('a different order for each unknown, with and without a Jacobian', () => {
    const input = { order: [0.8, 0.7], rhs: brusselator, initial: [1.2, 2.8], time: [0, 100] };
    let calls = 0;
    function jacobian(_, [x, y], out) {
      calls++;
      out.set([2 * x * y - 4, x * x, 3 - 2 * x * y, -x * x]);
    }
    for (const problem of [ode(input), ode({ ...input, jacobian })]) {
      const [x, y] = solve(problem, TIGHT).at(100);
      expect(x).toBeCloseTo(1.7065021721990017, 8);
      expect(y).toBeCloseTo(1.9404140580053393, 8);
    }
    expect(calls).toBeGreaterThan(10);
  });

  test('stiff reactions and a relaxation oscillation take few steps', () => {
    function robertson(_, [a, b, c], out) {
      out.set([-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b]);
    }
    const reactions = solve(ode({ order: 0.9, rhs: robertson, initial: [1, 0, 0], time: [0, 1e4] }), TIGHT);
    expect(reactions.at(1e4)[0]).toBeCloseTo(0.23073994086429467, 10);
    const vanDerPol = (_, [x, v], out) => out.set([v, 1000 * (1 - x * x) * v - x]);
    const oscillation = solve(ode({ order: 1, rhs: vanDerPol, initial: [2, 0], time: [0, 3000] }));
    expect(oscillation.at(3000)[0]).toBeCloseTo(-1.510607, 5);
    expect(Math.max(reactions.stats.steps, oscillation.stats.steps)).toBeLessThan(300);
  });

  test('rounding in a stiff equation above order 1 does not stall it', () => {
    const [order, power] = [1.14, 2.34];
    const source = (t) => (gamma(power + 1) / gamma(power + 1 - order)) * t ** (power - order);
    const rhs = scalar((t, y) => source(t) - 5e8 * (y ** 3 - (1 + t ** power) ** 3));
    const solution = solve(ode({ order, rhs, initial: [[1, 0]], time: [0, 3] }), {
      rtol: 1e-12,
      atol: 1e-12,
      maxSteps: 2000,
    });
    expect(solution.at(3)[0]).toBeCloseTo(1 + 3 ** power, 10);
  });

  test.each([
    [1e9, 1],
    [-1, 1],
    [0, 1e-15],
  ])('a span that starts at %d, in units of %d', (start, unit) => {
    const rhs = scalar((_, y) => -y / unit ** 0.3);
    const solution = solve(ode({ order: 0.3, rhs, initial: [1], time: [start, start + 2 * unit] }), TIGHT);
    expect(solution.at(start + 2 * unit)[0]).toBeCloseTo(relaxed(0.3, 2), 10);
  });

  test('atol 0 from a zero start', () => {
    const solution = solve(ode({ order: 0.5, rhs: scalar((_, y) => 1 - y), initial: [0], time: [0, 2] }), {
      rtol: 1e-10,
      atol: 0,
    });
    expect(solution.at(1e-8)[0] / (1 - relaxed(0.5, 1e-8))).toBeCloseTo(1, 8);
  });

  test('many unknowns, each of its own order', () => {
    const order = Array.from({ length: 40 }, (_, i) => 0.3 + i / 60);
    const rhs = (_, y, out) => y.forEach((value, i) => (out[i] = -value));
    const end = solve(ode({ order, rhs, initial: order.map(() => 1), time: [0, 3] }), { rtol: 1e-8 }).at(3);
    order.forEach((each, i) => expect(end[i]).toBeCloseTo(relaxed(each, 3), 8));
  });
});

describe('jumps', () => {
  test.each([[[]], [[1]]])('the value on a jump and just after it, with jumps: %j', (jumps) => {
    const problem = ode({ order: 0.1, rhs: scalar((t, y) => Number(t <= 1) - y), jumps, initial: [0], time: [0, 2] });
    const solution = solve(problem, TIGHT);
    expect(solution.at(1)[0]).toBeCloseTo(1 - relaxed(0.1, 1), 10);
    expect(solution.at(1.001)[0]).toBeCloseTo(relaxed(0.1, 0.001) - relaxed(0.1, 1.001), 10);
  });

  test('a declared pulse is felt however short it is', () => {
    const rhs = scalar((t) => (t > 5 && t < 5 + 1e-6 ? 1e6 : 0));
    const solution = solve(ode({ order: 1, rhs, jumps: [5, 5 + 1e-6], initial: [0], time: [0, 100] }));
    expect(solution.at(100)[0]).toBeCloseTo(1, 7);
  });

  test('at order 1, a jump is found wherever it falls in a step', () => {
    for (let jump = 0.5; jump < 0.7; jump += 0.0007) {
      const solution = solve(
        ode({ order: 1, rhs: scalar((t) => Number(t > jump)), initial: [0], time: [0, 2] }),
        TIGHT,
      );
      expect(solution.at(2)[0]).toBeCloseTo(2 - jump, 9);
    }
  });

  test('a jump as the unknown passes a value', () => {
    const solution = solve(
      ode({ order: 0.5, rhs: scalar((_, y) => (y < 1 ? 1 : 2)), initial: [0], time: [0, 2] }),
      TIGHT,
    );
    expect(solution.at(2)[0]).toBeCloseTo((Math.sqrt(2) + Math.sqrt(2 - Math.PI / 4)) / gamma(1.5), 9);
  });

  test('a source that is singular at the start, but can be integrated', () => {
    const solution = solve(ode({ order: 0.9, rhs: scalar((t) => t ** -0.8), initial: [0], time: [0, 2] }), TIGHT);
    expect(solution.at(2)[0]).toBeCloseTo((gamma(0.2) / gamma(1.1)) * 2 ** 0.1, 9);
  });
});

describe('failures', () => {
  test.each([0.05, 0.5, 1, 1.5])('a blow-up at order %f is never stepped over', (order) => {
    for (const [power, options] of [
      [2, TIGHT],
      [3, { rtol: 1e-3 }],
    ]) {
      const input = { order, rhs: scalar((_, y) => y ** power), initial: [order > 1 ? [1, 0] : 1], time: [0, 5] };
      expect(failureOf(input, options).code).toBe('blow-up');
    }
  });

  test('the error names the time, and carries the solution so far', () => {
    const error = failureOf({ order: 1, rhs: scalar((_, y) => y * y) }, TIGHT);
    expect(error.message).toMatch(/blows up at t = 1:/);
    expect(error.solution.complete).toBe(false);
    expect(error.solution.at(0.9)[0]).toBeCloseTo(10, 7);
  });

  test.each([
    ['not-finite', 1, { order: 0.5, rhs: scalar((t) => Math.sqrt(1 - t)) }],
    ['step-underflow', 1.1, { order: 0.5, rhs: scalar((t) => 1 / (1.1 - t)) }],
    ['blow-up', 0, { order: 0.5, rhs: scalar((t) => 1 / t) }],
    ['blow-up', 0, { order: 0.5, rhs: scalar((t) => t ** -0.7) }],
    ['blow-up', 0.5, { order: 1, rhs: scalar((_, y) => -1 / y) }],
  ])('%s at t = %f', (code, t, input) => {
    const error = failureOf(input, TIGHT);
    expect(error.code).toBe(code);
    expect(error.t).toBeCloseTo(t, 4);
  });

  test('growth past the range of doubles', () => {
    expect(failureOf({ order: 0.5, rhs: scalar((_, y) => y), time: [0, 1000] }).code).toBe('blow-up');
  });
});
