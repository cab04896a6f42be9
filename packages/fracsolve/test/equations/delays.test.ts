import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gamma, mittagLeffler, ode } from 'fracsolve';
import { errorOf, failureOf, solveKeys, solver } from './support.js';

/** D^α y = b·y(t − τ) with y = 1 until 0, by the method of steps. */
const bySteps = (alpha, b, tau) => (t) => {
  let sum = 1;
  for (let k = 1; t > (k - 1) * tau; k++) sum += (b ** k * (t - (k - 1) * tau) ** (k * alpha)) / gamma(k * alpha + 1);
  return sum;
};

describe('a delay', () => {
  test('meets the tolerance at any order and length, just after its echoes too', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(
        between(0.15, 1),
        between(-1.5, 0.5),
        between(0.2, 1.5),
        fc.constantFrom(1e-4, 1e-7, 1e-10),
        (alpha, b, tau, rtol) => {
          const keys = {
            parameters: { alpha, b, tau },
            equations: 'D[alpha] y = b*y(t - tau)',
            initial: 1,
            time: [0, 4],
          };
          const [times, exact] = [[tau * 1.0001, 2.001 * tau, 3.3, 4], bySteps(alpha, b, tau)];
          const size = Math.max(1, ...times.map((t) => Math.abs(exact(t))));
          expect(errorOf(solveKeys(keys, { rtol }), 'y', exact, times)).toBeLessThan(rtol * size);
        },
      ),
      { seed: 5, numRuns: 25 },
    );
  });

  test('in proportion to the time follows its power series', () => {
    function series(t) {
      let [sum, coefficient] = [0, 1];
      for (let k = 0; k < 80; k++) {
        sum += (coefficient * t ** (0.7 * k)) / gamma(0.7 * k + 1);
        coefficient *= 0.5 * 0.5 ** (0.7 * k) - 1;
      }
      return sum;
    }
    expect(
      errorOf(solveKeys({ equations: 'D[0.7] y = 0.5*y(t/2) - y', initial: 1 }), 'y', series, [0.1, 2]),
    ).toBeLessThan(1e-9);
  });

  test('reads a history that jumps, and that ends on another value than the initial one', () => {
    const solution = solveKeys({ equations: 'D[0.5] y = y(t - 2)', history: 't > -1', initial: 5 });
    expect(errorOf(solution, 'y', (t) => 5 + Math.sqrt(Math.max(0, t - 1)) / gamma(1.5), [0.5, 1.001, 2])).toBeLessThan(
      1e-8,
    );
  });

  test('takes the initial values from the history', () => {
    const solution = solveKeys({ equations: "y'' = y(t - pi)", history: 'sin(t)', time: [0, 8] });
    expect(errorOf(solution, 'y', Math.sin, [1, 8])).toBeLessThan(1e-8);
  });

  test('of a rate reads the slope of the history', () => {
    const solution = solveKeys({ equations: "y' = 0.5*y'(t - pi) + 1.5*cos(t)", history: 'sin(t)', time: [0, 8] });
    expect(solution.names).toEqual(['y']);
    expect(errorOf(solution, 'y', Math.sin, [1, 8])).toBeLessThan(1e-8);
  });

  test('of a rate may vanish at the start', () => {
    const solution = solveKeys({ equations: "y' = 0.5*y'(t/2) + exp(t) - 0.5*exp(t/2)", initial: 1 });
    expect(errorOf(solution, 'y', Math.exp, [0.01, 2])).toBeLessThan(1e-8);
  });

  test('under the leading derivative passes on echoes that never fade', () => {
    const solution = solveKeys({ equations: 'D[0.5] y - 0.5*D[0.5] y(t - 1) = 1', initial: 0, time: [0, 4] });
    const exact = (t) =>
      [0, 1, 2, 3].reduce((sum, k) => sum + 0.5 ** k * Math.sqrt(Math.max(0, t - k)), 0) / gamma(1.5);
    expect(errorOf(solution, 'y', exact, [0.5, 1.0001, 3.01, 4])).toBeLessThan(1e-8);
  });

  test('with no derivative is a difference equation', () => {
    const solution = solveKeys({ equations: 'y = y(t - 1)/2', initial: 1, time: [0, 3] });
    expect([0, 0.5, 1.5, 2.5].map((t) => +solution.at(t)[0].toFixed(12))).toEqual([0.5, 0.5, 0.25, 0.125]);
  });

  test('far shorter than the steps does not hold them down, stiff as it may be', () => {
    const solution = solveKeys({
      equations: "y' = 1e4*(cos(t - 1e-5) - y(t - 1e-5)) - sin(t)",
      history: 'cos(t)',
      time: [0, 10],
    });
    expect(errorOf(solution, 'y', Math.cos, [10])).toBeLessThan(1e-9);
    expect(solution.stats.steps).toBeLessThan(100);
  });

  test('may stand in a relay', () => {
    const solution = solveKeys({ equations: "y' = -sign(y(t - 1))", initial: 1, time: [0, 10] });
    expect(errorOf(solution, 'y', (t) => Math.abs((t % 4) - 2) - 1, [1, 2.5, 7.2, 10])).toBeLessThan(1e-9);
  });

  test('carries a narrow pulse of the past', () => {
    const solution = solveKeys({
      equations: ["x' = -2e4*(t - 1)*exp(-1e4*(t - 1)^2)", "y' = x(t - 3.3)"],
      initial: { x: 0, y: 0 },
      time: [0, 40],
    });
    expect(errorOf(solution, 'y', () => Math.sqrt(Math.PI) / 100, [40])).toBeLessThan(1e-9);
  });

  test('of an input reads its value before the start', () => {
    const inputs = { u: { times: [0, 2], values: [1, 1], before: 0 } };
    const solution = solveKeys({ inputs, equations: 'D[0.6] y = u(t - 0.5) - y', initial: 0 });
    expect(
      errorOf(solution, 'y', (t) => 1 - mittagLeffler(-(Math.max(0, t - 0.5) ** 0.6), 0.6), [0.4, 0.501, 2]),
    ).toBeLessThan(1e-9);
  });
});

describe('in a program', () => {
  const delayed = (read, more = {}) =>
    ode({
      order: 0.6,
      initial: [1],
      time: [0, 3],
      delays: [1],
      rhs: (t, _, out, past) => void (out[0] = -past(read(t), 0)),
      ...more,
    });

  test('two solves of one problem each have their own past', () => {
    const problem = delayed((t) => t - 1);
    const [first, second] = [1e-4, 1e-10].map((rtol) => solver.steps(problem, { rtol }));
    let last;
    for (const { state } of second) {
      first.next();
      last = state[0];
    }
    expect(last).toBeCloseTo(bySteps(0.6, -1, 1)(3), 9);
  });

  test('a history may be a function', () => {
    const problem = delayed((t) => t - Math.PI / 2, { order: 1, delays: [Math.PI / 2], history: [Math.cos] });
    expect(solver.solve(problem, { rtol: 1e-10 }).at(3)[0]).toBeCloseTo(Math.cos(3), 9);
  });

  test('a read that was not announced is refused', () => {
    expect(() => solver.solve(delayed((t) => t - 2))).toThrow('List every delay under delays');
    expect(() => solver.solve(delayed((t) => t + 1))).toThrow('only the past');
  });
});

test.each([
  ['-y(t + 1)', 'y(t + 1) looks into the future from t = 0 on'],
  ['-y(t^2)', 'looks into the future from t = 1 on'],
  ['-y(t - 1 + 1.1*exp(-((t - 1.37)/0.001)^2))', 'looks into the future from t = 1.369'],
  ['y(1 - y)', 'y*(…) for a product'],
  ['-y(t - y)', 'cannot depend on the unknown y'],
  ['I[0.5](y)(t + 1)', 'a sign is missing here'],
  ['D[0.2] y(t/2)', 'two meanings'],
])('%s is refused', (right, message) => {
  expect(failureOf({ equations: `D[0.5] y = ${right}`, initial: 1 }).message).toContain(message);
});

test('a history that is not defined where it is read is refused', () => {
  expect(failureOf({ equations: "y' = y(t - 2)", history: 'sqrt(t + 1)' }).message).toContain(
    'the history of y is NaN at t = -1.99',
  );
});

test('a fixed-step scheme declines a delay by name', () => {
  const keys = { equations: 'D[0.5] y = -y(t - 1)', initial: 1, solver: { time: { scheme: 'pece', steps: 10 } } };
  expect(failureOf(keys).message).toMatch(/pece.*delay.*adaptive/);
});

test.each([
  [['v = 2*y'], '2*y(t - 1)'],
  [['v = sin(t)*y(t - 0.5)'], 'sin(t - 1)*y(t - 1.5)'],
  [["v = y'/2"], "y'(t - 1)/2"],
  [['v = w + u', 'w = y^2'], 'y(t - 1)^2 + u(t - 1)'],
])('a delay of %j is that of its definition', (definitions, inline) => {
  const keys = { history: { y: 'cos(t)' }, inputs: { u: { times: [0, 2], values: [1, 3], before: 0 } } };
  const plain = solveKeys({ ...keys, equations: `y' = -(${inline})` });
  const named = solveKeys({ ...keys, equations: ["y' = -v(t - 1)", ...definitions] });
  expect(errorOf(named, 'y', (t) => plain.at(t)[0], [0.9, 2])).toBeLessThan(1e-9);
});

test('a constraint with no guess may hold a delayed rate', () => {
  const solution = solveKeys({ equations: ["y' = 1", "z = z/2 + y'(t - 1)"], initial: { y: 0 } });
  expect(errorOf(solution, 'z', (t) => (t > 1 ? 2 : 0), [0.5, 2])).toBeLessThan(1e-9);
});
