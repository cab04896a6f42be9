import { expect, test } from 'vitest';
import { gamma, mittagLeffler, ode } from 'fracsolve';
import { errorOf, failureOf, solveKeys, solver } from './support.js';

const spikes = [{ when: 'v > 1', set: { v: 0 } }];

test('the memory does not see a reset, so that v is its jumps plus the integral', () => {
  const solution = solveKeys({ equations: 'D[0.5] v = 3', initial: 0, events: spikes }, { verify: true });
  expect(solution.events.map(({ t }) => +((3 * Math.sqrt(t)) / gamma(1.5)).toFixed(8))).toEqual([1, 2, 3, 4]);
  expect(errorOf(solution, 'v', (t) => ((3 * Math.sqrt(t)) / gamma(1.5)) % 1, [0.05, 1, 2])).toBeLessThan(1e-9);
  expect(solution.warnings).toEqual([]);
});

test.each(['auto', 'output'])('each jump of a linear equation relaxes like an initial value, with keep: %s', (keep) => {
  const times = [0.5, 1.7, 6];
  const solution = solveKeys(
    { equations: 'D[0.8] v = 2 - v', initial: 0, events: spikes, time: [0, 6], output: { times } },
    { keep },
  );
  const relaxation = (t) => mittagLeffler(-(t ** 0.8), 0.8);
  const exact = (t) =>
    solution.events.reduce((v, event) => v - (event.t < t ? relaxation(t - event.t) : 0), 2 - 2 * relaxation(t));
  expect(solution.events.length).toBeGreaterThan(4);
  expect(errorOf(solution, 'v', exact, times)).toBeLessThan(1e-9);
  for (const { t } of solution.events) expect(exact(t)).toBeCloseTo(1, 9);
});

test('a rate may be set, and all new values come from the state before', () => {
  const events = [{ when: 'x < 0', set: { "x'": "-0.5*x'", loss: "loss + 0.75*x'^2/2" } }];
  const solution = solveKeys({
    equations: ["x'' = -2", "loss' = 0"],
    initial: { x: [1, 0], loss: 0 },
    events,
    time: [0, 2.6],
  });
  expect(solution.events.map(({ t }) => +t.toFixed(9))).toEqual([1, 2, 2.5]);
  expect(solution.at(1.5)[1]).toBeCloseTo(1.5, 9);
});

test('a delay reads a reset, and a constraint follows it', () => {
  const equations = ["v' = 1", "y' = v(t - 0.25)", 'z^3 + z = v^3 + v'];
  const solution = solveKeys({ equations, initial: { v: 0, y: 0, z: 0 }, events: spikes });
  expect(errorOf(solution, 'y', (t) => 0.5 + (t - 1.25) ** 2 / 2, [1.3, 1.9])).toBeLessThan(1e-9);
  expect(errorOf(solution, 'z', (t) => t - 1, [1.001, 1.9])).toBeLessThan(1e-9);
});

test('an expression under a derivative jumps with its unknown', () => {
  const solution = solveKeys({ equations: 'D[0.5](v + v^3) = 3', initial: { v: 0 }, events: spikes });
  const [v] = solution.at(2);
  expect(v + v ** 3).toBeCloseTo(((3 * Math.sqrt(2)) / gamma(1.5)) % 2, 8);
});

test('a program sets the unknowns in place', () => {
  const events = [{ when: (_, [v]) => v - 1, direction: 'rising', set: (_, y) => void (y[0] = 0) }];
  const problem = ode({ order: 1, initial: [0], time: [0, 2.5], events, rhs: (_t, _y, out) => void (out[0] = 1) });
  expect(solver.solve(problem).at(2.5)[0]).toBeCloseTo(0.5, 9);
});

test('resets that pile up end the solve, which keeps what it has', () => {
  const error = failureOf({
    equations: "x'' = -2",
    initial: [1, 0],
    events: [{ when: 'x < 0', set: { "x'": "-0.5*x'" } }],
    time: [0, 4],
  });
  expect(error.message).toMatch(/pile up at t = (3|2\.99)/);
  expect(error.solution.at(0.5)[0]).toBeCloseTo(0.75, 9);
});

test.each([
  [{ w: 0 }, 'events[0].set.w: w has no derivative'],
  [{ "v'": 0 }, 'the order of v is not above 1'],
  [{ V: 0 }, '"V" is not an unknown'],
])('set: %j is refused', (set, message) => {
  expect(failureOf({ equations: ["v' = 1", 'w = v'], initial: 0, events: [{ when: 'v > 1', set }] }).message).toContain(
    message,
  );
});

test('a reset that a step sets off reads the constraints beyond that step', () => {
  const inputs = { u: { times: [0, 1, 2], values: [0, 1, 1], between: 'hold' } };
  const keys = {
    inputs,
    equations: ["n' = 0", 'z + z^3 = 2*u'],
    initial: { n: 0, z: 0 },
    events: [{ when: 'u > 0.5', set: { n: 'n + z' } }],
  };
  expect(solveKeys(keys).at(2)[0]).toBeCloseTo(1, 9);
});

test('a reset that returns its values is refused', () => {
  const events = [{ when: (_, [v]) => v - 1, set: () => [0] }];
  const problem = ode({ order: 1, initial: [0], time: [0, 2], events, rhs: (_t, _y, out) => void (out[0] = 1) });
  expect(() => solver.solve(problem)).toThrow('It must change its argument');
});
