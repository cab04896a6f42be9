import { createDefaultSolver, evenPoints, fit, mittagLeffler, ode, readProblem } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const solver = createDefaultSolver();
const t = evenPoints([0.2, 5], 25);
const model = (equation, initial, parameters, options = {}) =>
  readProblem(
    JSON.stringify({
      model: 'ode',
      parameters,
      equations: [equation],
      initial: { y: initial },
      time: [0, 5],
      solver: options,
    }),
    { solver },
  );
const fitTo = (file, f, options = {}) =>
  fit(file, { t, y: t.map(f) }, { solver, vary: Object.keys(file.parameters), ...options });
const decay = (at) => Math.exp(-1.3 * at);

describe('data on a baseline', () => {
  const relaxing = (baseline) => model(`D[alpha] y = -k*(y - (${baseline}))`, baseline + 1, { alpha: 0.5, k: 1 });
  const signal = (at) => mittagLeffler(-1.3 * at ** 0.7, 0.7);

  test.each([
    [300, 6],
    [1e5, 6],
    [-1e6, 5],
    [1e8, 3],
  ])('of %d give %i digits, with an error that says so', (baseline, digits) => {
    const { parameters, warnings } = fitTo(relaxing(baseline), (at) => baseline + signal(at));
    expect(parameters.k.value).toBeCloseTo(1.3, digits);
    expect(parameters.alpha.value).toBeCloseTo(0.7, digits);
    expect(Math.abs(parameters.k.value - 1.3)).toBeLessThan(2 * parameters.k.standardError);
    expect(warnings).toEqual([]);
  });

  test('with noise give what they give without the baseline', () => {
    const noisy = (at) => signal(at) + 0.003 * Math.sin(1000 * at * at);
    const [plain, raised] = [0, 1e7].map((base) => fitTo(relaxing(base), (at) => base + noisy(at)).parameters.k);
    expect(Math.abs(raised.value - plain.value)).toBeLessThan(0.05 * plain.standardError);
    expect(raised.standardError / plain.standardError).toBeCloseTo(1, 2);
  });

  test('that is itself fitted, from zeros', () => {
    const { parameters } = fitTo(model("y' = -k*(y - b)", 'b + a', { k: 1, b: 0, a: 0 }), (at) => 1e6 + decay(at));
    expect(parameters.k.value).toBeCloseTo(1.3, 5);
    expect(parameters.b.value).toBeCloseTo(1e6, 5);
  });

  test('do not hide a model of the wrong shape', () => {
    const file = model("y' = -k*(y - 1e5)", 1e5 + 1, { k: 1 });
    const { warnings } = fitTo(file, (at) => 1e5 + mittagLeffler(-1.3 * at ** 0.8, 0.8));
    expect(warnings).toEqual([expect.stringContaining('follow a pattern')]);
  });
});

describe.each([1, 1e-12, 1e12])('in a unit of %d', (unit) => {
  test('a fit starts at zeros', () => {
    const { parameters } = fitTo(model("y' = -k*y", 'y0', { k: 0, y0: 0 }), (at) => unit * decay(at));
    expect(parameters.k.value).toBeCloseTo(1.3, 5);
    expect(parameters.y0.value / unit).toBeCloseTo(1, 5);
  });

  test('a rate of any size is found from 0', () => {
    const { parameters } = fitTo(model("y' = k*y^2", unit, { k: 0 }), (at) => unit / (1 - 0.1 * at));
    expect(parameters.k.value * unit).toBeCloseTo(0.1, 5);
  });

  test('a parameter ends at 0', () => {
    const { parameters } = fitTo(model("y' = s - k*y", unit, { k: 1, s: unit }), (at) => unit * decay(at));
    expect(parameters.k.value).toBeCloseTo(1.3, 5);
    expect(parameters.s.value / unit).toBeCloseTo(0, 5);
  });
});

test('a start that is far too small is no worse than 0', () => {
  const { parameters } = fitTo(model("y' = s - y", 0, { s: 1e-20 }), (at) => 2 - 2 * Math.exp(-at));
  expect(parameters.s.value).toBeCloseTo(2, 6);
});

test('a parameter that acts only far away has no effect', () => {
  expect(() => fitTo(model("y' = max(0, c - 5) - y", 1, { c: 1 }), decay)).toThrow('do not depend on c');
});

describe('the check', () => {
  /** The options of each solve. */
  function solvesOf(options) {
    const seen = [];
    const spy = Object.assign(createDefaultSolver(), {
      solve: (problem, all) => (seen.push(all), solver.solve(problem, all)),
    });
    return { seen, result: fitTo(model("y' = -k*y", 1, { k: 1 }, options), decay, { solver: spy }) };
  }

  test.each([
    [{}, 'auto'],
    [{ verify: true }, true],
    [{ verify: false }, false],
  ])('with %o is of the result alone, and gives no atol', (options, verify) => {
    const { seen, result } = solvesOf(options);
    expect(seen.map((each) => each.verify)).toEqual([...seen.slice(1).map(() => false), verify]);
    expect(seen.filter(({ atol }) => atol !== undefined)).toEqual([]);
    expect(result.solution.verification?.checked ?? false).toBe(Boolean(verify));
  });

  test.each([0, 1e5])('warns of steps that are too long, and of no others, on a baseline of %d', (baseline) => {
    function warnings(scheme, steps) {
      const file = model(`y' = -k*(y - ${baseline})`, baseline + 1, { k: 1 }, { time: { scheme, steps } });
      return fitTo(file, (at) => baseline + decay(at)).warnings;
    }
    expect(warnings('implicit-euler', 20)[0]).toContain('solver.time.steps');
    expect(warnings('crank-nicolson', 200)).toEqual([]);
  });

  test('warns where the solves of the search were wrong', () => {
    const rhs =
      (k) =>
      (_, [y], out) =>
        out.set([-k * y]);
    const faulty = Object.assign(createDefaultSolver(), {
      solve: (problem, all) => solver.solve(all.verify ? problem : { ...problem, initial: [[1.01]] }, all),
    });
    const problem = ({ k }) => ode({ order: 1, rhs: rhs(k), initial: [1], names: ['y'], time: [0, 5] });
    const { warnings } = fit(problem, { t, y: t.map((at) => 1.01 * decay(at)) }, { solver: faulty, start: { k: 1 } });
    expect(warnings).toEqual([expect.stringContaining('differ from a checked solve')]);
  });
});
