import * as fracsolve from 'fracsolve';
import { describe, expect, test } from 'vitest';

const { createDefaultSolver, fit, InputError, ode, pde, problemJsonSchema, readDefinition, readProblem, solve } =
  fracsolve;

const closeTo = (values, digits = 5) => Array.from(values, (value) => expect.closeTo(value, digits));

/** x = cos t and v = −sin t */
const circle = (more = {}) =>
  ode({
    order: 1,
    names: ['x', 'v'],
    rhs: (_, [x, v], out) => out.set([v, -x]),
    initial: [1, 0],
    time: [0, 2],
    ...more,
  });

/** u = e^(−t) sin x */
const heat = pde({
  equations: ['u_t = u_xx'],
  domain: { x: [0, Math.PI] },
  initial: { u: 'sin(x)' },
  boundary: { u: 0 },
  series: { total: 'integral(u)' },
  time: [0, 1],
  output: { times: [0.5, 1] },
});

describe('a solution', () => {
  const solution = solve(circle());

  test('has the times of its result, and the values of each unknown there', () => {
    expect(solution.t).toEqual(Float64Array.from(solution.toResult().t));
    expect(solution.values('v')).toEqual(Float64Array.from(solution.toResult().values.v));
    expect([...solution.values()]).toEqual(closeTo(solution.t.map(Math.cos)));
    expect([...solution.values('x', { t: [2, 0.3] })]).toEqual(closeTo([2, 0.3].map(Math.cos)));
  });

  test('is not changed by a write to its times', () => {
    const own = solve(circle());
    own.t.fill(0);
    expect(own.values()).toEqual(solution.values());
  });

  test('that an event stops ends its times there, and spreads a count up to there', () => {
    const stopped = solve(circle({ events: [{ when: (_, [x]) => x, stop: true }], output: { times: [1, 2] } }));
    expect([...stopped.t]).toEqual(closeTo([1, Math.PI / 2]));
    expect(stopped.toResult({ times: { count: 3 } }).t).toEqual(closeTo([0, Math.PI / 4, Math.PI / 2]));
  });

  test('is read at a list of times', () => {
    expect(solution.at([1, 0.5])).toEqual([solution.at(1), solution.at(0.5)]);
    expect(solution.at(solution.t)).toHaveLength(solution.t.length);
    expect(solution.at([])).toEqual([]);
  });

  test('gives a result for whatever output takes, and for a list in any order', () => {
    for (const times of [{ count: 5 }, { count: 4, from: 1e-3, spacing: 'log' }, { count: 2, from: 1, to: 1.5 }])
      expect(solution.toResult({ times }).t).toEqual(circle({ output: { times } }).output.times);
    expect(solution.toResult({ times: Float64Array.of(2, 1) }).t).toEqual([2, 1]);
    const known = solve(circle({ exact: (t, out) => out.set([Math.cos(t) + t, -Math.sin(t)]) }));
    expect(known.error({ times: { count: 3, to: 1 } })).toBeCloseTo(1, 5);
  });

  test('of a field gives a series, a place, and a count of places', () => {
    const field = solve(heat);
    const decay = [0.5, 1].map((t) => Math.exp(-t));
    expect([...field.values('total')]).toEqual(closeTo(decay.map((value) => 2 * value)));
    expect([...field.values('u', { x: Math.PI / 2 })]).toEqual(closeTo(decay));
    expect(field.toResult({ x: { count: 3 } }).values.u).toEqual(decay.map((value) => closeTo([0, value, 0])));
    expect(() => field.values()).toThrow("Give a place, as in values('u', { x })");
    expect(() => field.values('totl')).toThrow('Did you mean total?');
  });

  test.each([
    [() => solution.values('z'), 'nothing named "z"'],
    [() => solution.values('x', { t: 1 }), 't must be a list of times'],
    [() => solution.at([1, 3]), 't = 3 is outside'],
    [() => solution.at({ count: 3 }), 't must be a number'],
    [() => solution.toResult({ times: 5 }), 'output.times must be a list'],
    [() => solution.toResult([1, 2]), 'output must be { times, x, y }'],
    [() => solution.toResult({ times: { count: 5_000_001 } }), 'past the limit of 5000000'],
    [() => solution.toResult({ times: { count: 3, to: 4 } }), 'outside [0, 2]'],
    [() => solution.toResult({ x: { count: 3 } }), 'no x axis'],
  ])('refuses %s', (call, message) => {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });
});

const DECAY = { model: 'ode', parameters: { k: 1 }, equations: ['D[1] y = -k*y'], initial: { y: 1 }, time: [0, 1] };

describe('with no solver', () => {
  test('a problem is read and fitted, and the schema is that of the built-in plugins', () => {
    const t = [0.2, 0.5, 0.7, 1];
    for (const file of [readProblem(JSON.stringify(DECAY)), readDefinition(DECAY, { solver: undefined })]) {
      const { solution } = fit(file, { t, y: t.map((each) => Math.exp(-2 * each)) }, { vary: ['k'] });
      expect(solution.at(1)[0]).toBeCloseTo(Math.exp(-2), 5);
    }
    expect(problemJsonSchema()).toEqual(problemJsonSchema(createDefaultSolver()));
  });

  test('is only the default', () => {
    expect(() => readDefinition(DECAY, { solver: fracsolve.createSolver() })).toThrow('"ode"');
  });
});

describe('options that name no scheme', () => {
  const solver = createDefaultSolver();

  test('go to the default', () => {
    const { stepTimes } = solve(circle(), { time: { maxStep: 0.01 } });
    expect(Math.max(...stepTimes.slice(1).map((t, i) => t - stepTimes[i]))).toBeLessThan(0.010001);
  });

  test('go to the space scheme that the time scheme brings', () => {
    const problem = fracsolve.timeFractionalDiffusion({
      derivative: 0.5,
      domain: { x: [0, 1] },
      initial: 0,
      time: [0, 1],
    });
    expect(solver.plan(problem, { time: { maxStep: 0.1 }, space: { degree: 4 } }).options).toEqual({
      time: { scheme: 'adaptive', maxStep: 0.1 },
      space: { scheme: 'elements', degree: 4 },
    });
    expect(solver.plan(problem, { time: 'bdf2', space: { points: 9 } }).options.space).toEqual({
      scheme: 'chebyshev',
      points: 9,
    });
  });

  test('may be expressions in a file, and a fault has its place', () => {
    const text = (time) => `${JSON.stringify(DECAY).slice(0, -1)},\nsolver: { time: { ${time} } } }`;
    const { problem, options } = readProblem(text('maxStep: k/10')).withParameters({ k: 2 });
    expect(solver.plan(problem, options).time.options).toEqual({ maxStep: 0.2 });
    expect(() => readProblem(text('maxStep: kk/10'))).toThrow(/2:28.*kk/);
  });

  test.each([
    [{ time: { steps: 50 } }, /adaptive, has no option "steps". Name one that has it as solver.time.scheme: .*pece/],
    [{ time: { maxstep: 1 } }, 'Did you mean maxStep?'],
    [{ time: { schem: 'pece' } }, 'Did you mean scheme?'],
    [{ time: { maxStep: -1 } }, 'maxStep must be'],
    [{ space: { cells: 5 } }, 'Remove solver.space'],
  ])('are refused as %j', (options, message) => {
    expect(() => solve(circle(), options)).toThrow(message);
  });
});
