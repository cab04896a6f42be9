import {
  converge,
  createDefaultSolver,
  defineProblem,
  mittagLeffler,
  ode,
  odeModel,
  pece,
  superposition,
} from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { errorOf, failureOf, solveKeys, solver } from './support.js';

/** The cosine of j² has no pattern, like the noise of a real signal. */
const noise = (j: number): number => Math.cos(j * j);

function signal(count: number, end: number, between: string, jitter = 0.4) {
  const times = Array.from({ length: count + 1 }, (_, j) => (end * (j + (j % count && jitter * noise(j + 7)))) / count);
  return { times, values: times.map((_, j) => Math.sin(j / 40) + noise(j) / 2), between };
}

const problemOf = (keys) => defineProblem({ model: 'ode', time: [0, 10], ...keys }).problem;
const schemeOf = (keys, options = {}) => solver.plan(problemOf(keys), options).time?.scheme.name;
const relaxation = { inputs: { u: signal(250, 10, 'hold') }, equations: 'D[0.7] y = u - y', initial: { y: 0 } };

/** The scheme, held to its own method. It would otherwise hand what it finds hard to the adaptive one. */
const bySumAlone = {
  ...superposition,
  start(...given: Parameters<typeof superposition.start>) {
    const stepper = superposition.start(...given);
    expect(stepper.closedForm).toBeDefined();
    return stepper;
  },
};

/** The solution of D^α y = u − y from rest, as a sum of responses to steps or to ramps. */
function exactFor(order: number, { times, values, between }) {
  const step = (t: number): number => 1 - mittagLeffler(-(t ** order), order);
  const ramp = (t: number): number => t * (1 - mittagLeffler(-(t ** order), order, 2));
  const slope = (j: number): number => (values[j + 1] - values[j]) / (times[j + 1] - times[j]) || 0;
  return (t: number): number =>
    times.reduce((sum, at, j) => {
      if (at >= t) return sum;
      if (between === 'hold') return sum + (values[j] - (values[j - 1] ?? 0)) * step(t - at);
      return sum + (slope(j) - slope(j - 1)) * ramp(t - at) + (j ? 0 : values[0] * step(t));
    }, 0);
}

describe('superposition is accurate', () => {
  test.each([0.1, 0.6, 0.9, 1].flatMap((order) => ['hold', 'linear'].map((between) => ({ order, between }))))(
    'at order $order with $between, on the samples and just after them',
    ({ order, between }) => {
      const u = signal(3000, 30, between);
      const solution = solveKeys({ ...relaxation, inputs: { u }, equations: `D[${order}] y = u - y`, time: [0, 30] });
      const times = [30, u.times[1], u.times[2000] + 1e-12, 0.5, u.times[2999] + 1e-5, u.times[1500], 17.123];
      expect(solution.stats.steps).toBeLessThan(3500);
      expect(errorOf(solution, 'y', exactFor(order, u), times)).toBeLessThan(1e-9);
    },
  );

  test('after a ramp that is all but a jump', () => {
    const u = { times: [0, 1, 1 + 1e-13, 10], values: [0, 0, 1, 1] };
    const solution = solveKeys(
      { ...relaxation, inputs: { u }, time: [0, 10] },
      { time: { scheme: bySumAlone }, rtol: 1e-6 },
    );
    const exact = (t: number): number => 1 - mittagLeffler(-((t - 1) ** 0.7), 0.7);
    expect(errorOf(solution, 'y', exact, [1.01, 2, 10])).toBeLessThan(1e-9);
  });

  const derivatives = {
    fading: { type: 'tempered', order: 0.4, rate: 1 },
    flat: { type: 'caputo-fabrizio', order: 0.6 },
  };
  test.each([
    ['hold', ["x' = -u/90", '4*D[0.7] y = u - y/0.3', 'v = 3 + x^2 - u/50 - y'], { x: 0.9, y: 0 }],
    ['linear', ['D[0.4] x = y - x + u', 'D[0.9] y = 3*w - 2*x - y - u/2 + sin(t)'], { x: 1, y: 0 }],
    ['smooth', ["y'' + 0.05*D[1.5] y + 90*y = u"], { y: [1, -1] }],
    ['hold', ['1e-7*D[0.8] y = u - y'], { y: 0 }],
    ['linear', ['D[0.9] y = u + 2*y'], { y: 0 }],
    ['hold', ['y + D[0.5] y = u + 5*D[0.5] u'], { y: 0 }],
    ['hold', ["y' = u' - y + I[0.3] u"], { y: 0 }],
    ['linear', ['D[1.6] y + y = 2*D[1.3] u + u'], { y: [0, 0] }],
    ['smooth', ['D[0.6] y = u(t - 1.37) - y + u^2'], { y: 0 }],
    ['hold', ['D[0.6] y = 2*((t > 3.3)*exp(u) - y)'], { y: 0 }],
    ['hold', ['D[fading] x = u - x', 'D[flat] y = x - y + u'], { x: 1, y: 0 }],
    ['linear', ['D[0.5] y = z - y', '2*z + y - u = 0'], { y: 1, z: 0 }],
  ])('with %s in %j, over a span that starts and ends between samples', (between, equations, initial) => {
    const u = signal(60, 10, between);
    const time = [0.01, 9.9];
    const before = between === 'linear' ? u.values[0] + (u.values[1] - u.values[0]) * (0.01 / u.times[1]) : 0;
    const inputs = { u: { ...u, before }, w: signal(45, 10, 'hold') };
    // Under an order above 1 the input must not step, not even by rounding.
    const keys = equations[0].includes('D[1.3]')
      ? { inputs: { u: { ...u, before: u.values[0] } }, time: [0, 9.9] }
      : {};
    const [got, want] = [{ scheme: bySumAlone }, 'adaptive'].map((scheme, k) =>
      solveKeys({ derivatives, inputs, equations, initial, time, ...keys }, { time: scheme, rtol: k ? 1e-10 : 1e-6 }),
    );
    const times = [0.01, 0.02, u.times[20], u.times[20] + 1e-6, 4.4, 7.77, 9.9];
    expect(got.warnings).toEqual(want.warnings);
    for (const name of want.names) {
      const size = Math.max(...want.values(name).map(Math.abs));
      expect(errorOf(got, name, (t) => want.value({ t }, name), times)).toBeLessThan(1e-8 * size);
    }
  });

  test('for a transfer function with a dead time', () => {
    const u = signal(250, 10, 'hold');
    const keys = {
      model: 'transfer-function',
      transfer: 'exp(-s)/(s^0.7 + 1)',
      inputs: { u },
      input: '2*u',
      time: [0, 10],
    };
    const exact = (t: number): number => 2 * exactFor(0.7, u)(t - 1);
    expect(schemeOf(keys)).toBe('superposition');
    expect(errorOf(solveKeys(keys), 'y', exact, [0.5, 1.3, 5, 10])).toBeLessThan(1e-9);
  });

  test('where the slope of such a ramp drives it, and nearly all of two responses cancels', () => {
    const u = { times: [0, 1, 1 + 1e-13, 10], values: [0, 0, 1, 1] };
    const keys = { inputs: { u }, equations: "y' = u' - y", initial: 0, time: [0, 10] };
    const solution = solveKeys(keys, { time: 'superposition', rtol: 1e-6 });
    expect(errorOf(solution, 'y', (t) => Math.exp(1 - t), [1.01, 2, 10])).toBeLessThan(1e-6);
  });

  test('far down a decay, where the responses cancel', () => {
    const u = { times: [0, 1, 30], values: [1, 0, 0], between: 'hold' };
    const keys = { inputs: { u }, equations: "y' = u - y", initial: 0, time: [0, 30] };
    const [end] = solveKeys(keys, { time: 'superposition', rtol: 1e-6 }).at(30);
    expect(Math.abs(end / ((Math.E - 1) * Math.exp(-30)) - 1)).toBeLessThan(1e-5);
  });

  test('at the end of each rest between pulses, and says how to be quicker', () => {
    const times = Array.from({ length: 10_002 }, (_, j) => j);
    const u = { times, values: times.map((j) => (j % 9000 === 8999 ? 0 : 2 + noise(j))), between: 'hold' };
    u.times = times.map((j) => (j < 9000 ? j : j + 29));
    const keys = { inputs: { u }, equations: "y' = u - y", initial: 0, time: [0, 10_030] };
    const solution = solveKeys(keys, { rtol: 1e-6 });
    expect(Math.abs(solution.at(9029)[0] / solution.at(8999)[0] / Math.exp(-30) - 1)).toBeLessThan(1e-5);
    expect(solution.warnings).toEqual([expect.stringContaining('solver.atol')]);
    expect(solveKeys(keys, { time: { scheme: bySumAlone }, rtol: 1e-6, atol: 1e-9 }).warnings).toEqual([]);
  });

  test.each(['superposition', 'adaptive'])('and so is %s, under a saw whose teeth are alike', (time) => {
    const u = { times: [0, 1, 1, 2, 2, 3], values: [0, 1, 0, 1, 0, 1] };
    const solution = solveKeys({ inputs: { u }, equations: "y' = u", initial: 0, time: [0, 3] }, { time });
    expect(solution.stepTimes).toEqual(expect.arrayContaining([1, 2]));
    expect(solution.at(3)[0]).toBeCloseTo(1.5, 12);
  });
});

describe('the default scheme', () => {
  test('is superposition under a long input, also with maxStep', () => {
    expect(schemeOf(relaxation)).toBe('superposition');
    expect(schemeOf({ ...relaxation, inputs: { u: signal(50, 10, 'hold') } })).toBe('adaptive');
    const { stepTimes } = solver.solve(problemOf(relaxation), { time: { maxStep: 0.01 } });
    expect(Math.max(...stepTimes.slice(1).map((t, k) => t - stepTimes[k]))).toBeLessThan(0.011);
  });

  test.each([
    [{ equations: 'D[0.7] y = u - y^3' }, 'linear in the unknowns'],
    [{ equations: 'D[0.7] y = 1 - u*y' }, 'constant coefficients'],
    [{ equations: 'D[0.7] y = u*sin(t) - y' }, 'u*sin(t) is not a polynomial'],
    [{ equations: 'D[0.7] y = u - y(t - 1)' }, 'delays'],
    [{ equations: 'D[0.7 + t/100] y = u - y' }, 'varying orders'],
    [{ equations: 'D[0.7] y = -y' }, 'measured input'],
    [{ events: [{ when: 'y > 0.3', set: { y: 0 } }] }, 'resets'],
    [{ events: [{ when: 'abs(y) > 0.3' }] }, 'an event has'],
  ])('is adaptive with %j, which superposition declines', (change, reason) => {
    const keys = { ...relaxation, time: [0, 10], ...change };
    expect(schemeOf(keys)).toBe('adaptive');
    expect(failureOf(keys, { time: 'superposition' }).message).toContain(reason);
  });

  test("is not a user's plugin that has the same name", () => {
    const own = createDefaultSolver().use({ ...pece, name: 'superposition' });
    expect(own.plan(problemOf(relaxation)).time?.scheme.name).toBe('adaptive');
  });

  test('follows a program that changes the span, the right-hand side or the system', () => {
    const { model: _model, ...keys } = problemOf(relaxation);
    const later = ode({ ...keys, time: [1, 10] });
    expect(solver.solve(later).at(2)[0]).toBeCloseTo(solver.solve(later, { time: 'adaptive' }).at(2)[0], 6);
    const rhs = Object.assign((t, y, out) => void out.fill(1), keys.rhs);
    expect(solver.plan(ode({ ...keys, rhs })).time?.scheme.name).toBe('adaptive');
    const formulate = (problem, context) => ({ system: { ...odeModel.formulate(problem, context).system, rhs } });
    const own = createDefaultSolver().use({ ...odeModel, name: 'other', formulate });
    expect(own.plan(Object.freeze({ ...keys, model: 'other' })).time?.scheme.name).toBe('adaptive');
  });
});

describe('a solution by superposition', () => {
  const problem = problemOf(relaxation);
  const exact = exactFor(0.7, relaxation.inputs.u);

  test('has the events of the adaptive scheme', () => {
    const events = [{ when: 'y = 0.3' }, { when: 'u - y/10 > 1.3' }, { when: 'y < -0.35', stop: true }];
    const [got, want] = [{}, { time: 'adaptive', rtol: 1e-10 }].map((options) =>
      solver.solve(problemOf({ ...relaxation, events }), options),
    );
    expect(want.events.length).toBeGreaterThan(5);
    expect(got.events.map(({ t }) => t)).toEqual(want.events.map(({ t }) => expect.closeTo(t, 8)));
    expect(got.time[1]).toBeLessThan(10);
  });

  test('does not cross a level again and again as it settles there', () => {
    const u = { times: [0, 1, 99], values: [0, 1, 1], between: 'hold' };
    const keys = { inputs: { u }, equations: "y' = u - y", initial: 0.5, time: [0, 99], events: [{ when: 'y = 1' }] };
    expect(solveKeys(keys, { time: 'superposition', rtol: 1e-6 }).events.length).toBeLessThanOrEqual(1);
  });

  test('is checked against other responses', () => {
    const { verification, errorEstimate, warnings } = solver.solve(problem, { verify: true });
    expect([verification, warnings]).toEqual([{ checked: true, solves: 2 }, []]);
    expect(errorEstimate).toBeGreaterThan(0);
    expect(errorEstimate).toBeLessThan(1e-9);
  });

  test('shows its steps, and can keep the output times alone', () => {
    const steps = Array.from(solver.steps(problem), ({ t, state }) => [t, state[0]]);
    expect(steps.map(([t]) => t)).toEqual(expect.arrayContaining(relaxation.inputs.u.times.slice(1)));
    expect(steps[200][1]).toBeCloseTo(exact(steps[200][0]), 9);
    expect(errorOf(solver.solve(problem, { keep: 'output' }), 'y', exact, [0, 0.05, 5, 10])).toBeLessThan(1e-9);
  });

  test('converges with the tolerance', async () => {
    const { levels } = await converge(problem);
    expect(levels[0].error).toBeLessThan(levels[0].rtol);
  });

  test('can be cancelled', () => {
    expect(() => solver.solve(problem, { signal: AbortSignal.abort() })).toThrow(/cancelled/);
  });

  test('tells when it overflows', () => {
    expect(failureOf({ ...relaxation, equations: "y' = u + 100*y", time: [0, 10] }).t).toBeCloseTo(7, 0);
  });
});
