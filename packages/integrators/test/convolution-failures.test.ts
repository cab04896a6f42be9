import { describe, expect, test } from 'vitest';
import { InputError, ode, solve, SolveError, timeFractionalDiffusion } from 'fracsolve';

const scalar = (order, f, { initial = 1, time = [0, 1], linear = undefined } = {}) =>
  ode({ order, rhs: (t, [y], out) => void (out[0] = f(t, y)), linear, initial: [initial], time });
const relaxation = scalar(0.5, (_, y) => -y);
const EXPLICIT = ['adams-bashforth', 'imex', 'imex-adams', 'pece'];
const ALL = [...EXPLICIT, 'adams-moulton', 'grunwald-letnikov', 'lagrange', 'trapezoidal', 'bdf2'];

function failure(problem, time, space = undefined) {
  try {
    solve(problem, { time, space });
  } catch (error) {
    return error;
  }
  throw new Error('the solve succeeded');
}

function oscillator(growth, stiffness, end) {
  function rhs(_, [y, z], out) {
    out[0] = z + growth * y;
    out[1] = -stiffness * y + growth * z;
  }
  return ode({ order: 1, rhs, initial: [1, 0], time: [0, end] });
}

const heat = timeFractionalDiffusion({
  derivative: 0.6,
  diffusion: 1,
  domain: { x: [0, 1] },
  initial: ({ x }) => x * (1 - x),
  time: [0, 1],
});

describe('an unstable explicit scheme', () => {
  test.each(EXPLICIT)('%s says so while its numbers are small, and names an implicit one', (scheme) => {
    const error = failure(
      scalar(0.5, (_, y) => -20 * y),
      { scheme, steps: 100 },
    );
    expect(error).toBeInstanceOf(SolveError);
    expect(error.code).toBe('unstable');
    expect(error.message).toMatch(/implicit scheme such as bdf2/);
    expect(Math.abs(error.solution.at(error.solution.time[1])[0])).toBeLessThan(1e3);
  });

  test.each([
    ['a slow spiral', oscillator(0, 1, 300), 6000],
    ['a bounded zigzag', scalar(1, (_, y) => 22 * y * (1 - y), { initial: 0.5, time: [0, 10] }), 100],
    ['a run of two steps', scalar(0.5, (_, y) => -50 * y), 2],
    ['a cubic that overflows at once', scalar(0.7, (_, y) => -(y ** 3), { initial: 30 }), 50],
  ])('is caught in %s', (_, problem, steps) => {
    expect(failure(problem, { scheme: 'adams-bashforth', order: 1, steps }).code).toBe('unstable');
  });

  test.each(['adams-bashforth', 'pece'])('%s is caught on a fine grid', (scheme) => {
    expect(failure(heat, { scheme, steps: 50 }, { scheme: 'central-difference', cells: 400 }).code).toBe('unstable');
  });

  test.each(EXPLICIT)('%s is not blamed for a growing solution or a fast source', (scheme) => {
    const forced = scalar(0.5, (t, y) => t ** 3 * Math.sin(25 * t) - y / 2, { time: [0, 10] });
    expect(solve(forced, { time: { scheme, steps: 100 } }).complete).toBe(true);
    const [y] = solve(oscillator(1, 9, 20), { time: { scheme, steps: 8000 } }).at(20);
    expect(y / (Math.exp(20) * Math.cos(60))).toBeCloseTo(1, 1);
  });
});

describe('a solve that cannot go on', () => {
  const singular = scalar(0.8, (t, y) => t ** -0.3 - y);

  test.each(['adams-bashforth', 'adams-moulton', 'imex', 'pece', 'bdf2'])(
    '%s needs the first right-hand side',
    (scheme) => {
      expect(failure(singular, { scheme }).message).toMatch(/not finite at the start.*use adaptive, lagrange/);
    },
  );

  test.each(['lagrange', 'grunwald-letnikov'])('%s does without it, and warns', (scheme) => {
    const solution = solve(singular, { time: { scheme } });
    expect(solution.at(1)[0]).toBeCloseTo(solve(singular).at(1)[0], 1);
    expect(solution.warnings.join()).toMatch(/converges slowly/);
  });

  test("Newton's iteration fails at a blow-up, and leaves the part before it", () => {
    const error = failure(
      scalar(1, (_, y) => y * y, { time: [0, 2] }),
      { scheme: 'lagrange', steps: 400 },
    );
    expect(error.code).toBe('no-convergence');
    expect(error.t).toBeCloseTo(1, 1);
    expect(error.solution.at(0.5)[0]).toBeCloseTo(2, 2);
  });

  test('an explicit scheme overflows there', () => {
    expect(
      failure(
        scalar(1, (_, y) => y * y, { time: [0, 2] }),
        { scheme: 'adams-bashforth' },
      ).code,
    ).toBe('blow-up');
  });

  test.each(ALL)('%s reports where the right-hand side ends', (scheme) => {
    const error = failure(
      scalar(0.5, (t) => Math.sqrt(0.95 - t)),
      { scheme, steps: 100 },
    );
    expect(error.code).toBe('not-finite');
    expect(error.t).toBeCloseTo(0.96, 1);
  });

  test('a step that cancels the derivative is singular', () => {
    expect(
      failure(
        scalar(1, (_, y) => 4 * y, { linear: [[4]] }),
        { scheme: 'imex', order: 1, steps: 4 },
      ).code,
    ).toBe('singular');
  });

  test('the Picard iteration says when it does not converge', () => {
    const error = failure(
      scalar(0.5, (_, y) => -3 * y, { time: [0, 50] }),
      { scheme: 'imex', steps: 4000, iteration: 'picard' },
    );
    expect(error.code).toBe('no-convergence');
    expect(error.message).toMatch(/Picard.*iteration: none/);
  });

  test('so does the Jacobi iteration', () => {
    const error = failure(oscillator(0, 1e4, 1), { scheme: 'grunwald-letnikov', steps: 10, iteration: 'jacobi' });
    expect(error.message).toMatch(/Jacobi.*iteration: direct/);
  });
});

describe('input', () => {
  const tempered = scalar({ type: 'tempered', order: 0.5, rate: 1 }, (_, y) => -y);

  test.each([
    [relaxation, { scheme: 'lagrange', degree: 7 }, /degree 7 is unstable/],
    [relaxation, { scheme: 'lagrange', degree: 5, steps: 3 }, /at least 5 steps/],
    [relaxation, { scheme: 'adams-moulton', order: 4 }, /from 1 to 3/],
    [relaxation, { scheme: 'pece', steps: 2 ** 25 }, /past the limit/],
    [relaxation, { scheme: 'imex', corrections: [0.5, 0.5] }, /given twice/],
    [relaxation, { scheme: 'imex', corrections: [0] }, /above 0/],
    [relaxation, { scheme: 'imex', corrections: [0.5, 1, 1.5], steps: 2 }, /at least 3 steps/],
    [relaxation, { scheme: 'imex', corrections: [1, 2, 3, 4, 5, 6].map((k) => k / 1000) }, /too ill-conditioned/],
    [scalar(0.5, () => 1, { time: [1e12, 1e12 + 1] }), { scheme: 'bdf2', steps: 10_000 }, /too short/],
    [tempered, { scheme: 'bdf2' }, /power-law memory.*lagrange/],
    [tempered, { scheme: 'imex', corrections: 'auto' }, /with corrections/],
  ])('is refused with the reason: %#', (problem, time, message) => {
    const error = failure(problem, time);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test('a history past the limit is refused before it is taken', () => {
    const error = failure(heat, { scheme: 'lagrange', steps: 2 ** 20 }, { scheme: 'central-difference', cells: 1000 });
    expect(error.message).toMatch(/GiB for lagrange.*adaptive/);
  });

  test('ill-conditioned corrections bring a warning', () => {
    const warnings = (corrections) => solve(relaxation, { time: { scheme: 'imex', steps: 500, corrections } }).warnings;
    expect(warnings([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]).join()).toMatch(/ill-conditioned/);
    expect(warnings([0.5, 1, 1.5])).toEqual([]);
  });

  test.each(ALL)('%s ends exactly on the end of the span, with as few steps as it may take', (scheme) => {
    for (const steps of [2, 3, 7]) {
      const solution = solve(
        scalar(0.5, () => 0, { time: [0.1, 0.7] }),
        { time: { scheme, steps } },
      );
      expect(solution.stepTimes).toHaveLength(steps + 1);
      expect(solution.stepTimes.at(-1)).toBe(0.7);
      expect(solution.at(0.7)[0]).toBeCloseTo(1, 13);
    }
  });
});

test.each(['lagrange', 'imex', 'adams-moulton'])(
  '%s warns of a steep start under a Riemann–Liouville term',
  (scheme) => {
    function warnings(order, initial) {
      const terms = [1, { type: 'riemann-liouville', order }].map((derivative) => ({ equation: 0, derivative }));
      const problem = ode({ terms, rhs: (t, _, out) => out.fill(t), initial: [initial], time: [0, 1] });
      return solve(problem, { time: { scheme, steps: 50 } }).warnings;
    }
    expect(warnings(0.95, 1)).toEqual([expect.stringContaining('converges slowly')]);
    expect([...warnings(0.95, 0), ...warnings(0.5, 1)]).toEqual([]);
  },
);
