import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gamma, mittagLeffler, readDefinition } from 'fracsolve';
import { errorOf, failureOf, solveKeys, solver } from './support.js';

/** The response of D^α y = u − y to a unit step (`power` 0) or ramp (1) that began `t` ago. */
const response = (alpha, power, t) =>
  t > 0 ? t ** (alpha + power) * mittagLeffler(-(t ** alpha), alpha, alpha + power + 1) : 0;
/** The integral of this order of a unit step that began `t` ago. */
const power = (order, t) => (t > 0 ? t ** order / gamma(1 + order) : 0);
const samples = fc
  .array(fc.tuple(fc.double({ min: 1e-3, max: 1, noNaN: true }), fc.integer({ min: -9, max: 9 })), {
    minLength: 2,
    maxLength: 12,
  })
  .map((rows) => ({
    times: rows.map((_, j) => rows.slice(0, j).reduce((sum, [width]) => sum + width, 0)),
    values: rows.map(([, value]) => value),
  }));
const check = (predicate) => fc.assert(fc.property(samples, predicate), { seed: 3, numRuns: 12 });

test.each(['hold', 'linear'])('a %s input gives the sum of the responses to its pieces', (between) => {
  check(({ times, values }) => {
    const slopes = times.map((t, j) => (values[j + 1] - values[j]) / (times[j + 1] - t) || 0);
    const [power, changes] = between === 'hold' ? [0, values] : [1, slopes];
    const exact = (t) =>
      times.reduce(
        (sum, at, j) => sum + (changes[j] - (changes[j - 1] ?? 0)) * response(0.7, power, t - at),
        power * values[0] * response(0.7, 0, t),
      );
    const end = times.at(-1);
    const solution = solveKeys({
      inputs: { u: { times, values, between } },
      equations: 'D[0.7] y = u - y',
      initial: 0,
      time: [0, end],
    });
    expect(errorOf(solution, 'y', exact, [end / 3, end])).toBeLessThan(1e-8);
  });
});

test('a smooth input is exact for a cubic, and for a parabola through three samples', () => {
  check(({ times }) => {
    const curve = (t) => 1 - t + (times.length > 2 ? t * t : 0) - (times.length > 3 ? t ** 3 / 3 : 0);
    const inputs = { u: { times, values: times.map(curve), between: 'smooth' } };
    const end = times.at(-1);
    const solution = solveKeys({ inputs, equations: ["y' = 1", 'v = u'], initial: 0, time: [0, end] });
    expect(errorOf(solution, 'v', curve, [end / 7, end / 2, 0.97 * end])).toBeLessThan(1e-6);
  });
});

const ramp = { times: [0, 1, 4], values: [0, 1, 1] };
const step = { times: [0, 1, 4], values: [0, 1, 1], between: 'hold' };
const from = (at, f) => (t) => (t >= at ? f(t - at) : 0);
const root = (t) => t ** 0.6 / gamma(1.6);

test.each([
  ['y = D[0.4] u', ramp, undefined, (t) => root(t) - from(1, root)(t)],
  ['y = I[0.6] u', step, undefined, from(1, root)],
  ["y' = u' - y", step, 0, from(1, (t) => Math.exp(-t))],
  ["y'' = u''", ramp, [0, 0], (t) => Math.min(t, 1)],
  ['D[1.5] y = D[1.5] u', ramp, [0, 0], (t) => Math.min(t, 1)],
  ['D[0.5] y + y = D[0.5] u', { ...ramp, values: [1, 1, 1], before: 0 }, 0, (t) => mittagLeffler(-Math.sqrt(t), 0.5)],
  ['D[0.5] y + y = D[0.5] u', { ...ramp, values: [1, 1, 1], before: 1 }, 0, () => 0],
  ['D[0.5](y*u) = 0', { ...ramp, values: [2, 4, 4], before: 1 }, { y: 8 }, (t) => 4 / Math.min(1 + t, 2)],
])('%s takes an input under its operator', (equations, u, initial, exact) => {
  const solution = solveKeys({ inputs: { u }, equations, ...(initial !== undefined && { initial }), time: [0, 4] });
  expect(errorOf(solution, 'y', exact, [0, 0.5, 1.001, 4])).toBeLessThan(1e-8);
});

test('dense samples do not look like a solve that crawls', () => {
  const times = Array.from({ length: 600 }, (_, j) => j * 1e-12).concat(1);
  const inputs = { u: { times, values: times.map((_, j) => j % 2), between: 'hold' } };
  expect(solveKeys({ inputs, equations: 'D[0.5] y = u - y', initial: 0, time: [0, 1] }).at(1)[0]).toBeCloseTo(
    response(0.5, 0, 1),
    7,
  );
});

test.each([
  [
    { times: [0, 1], values: [0, 1] },
    'u',
    'inputs.u: the samples of u run from t = 0 to 1, and do not cover the time span, 0 to 2',
  ],
  [{ times: [0, 1.5, 1, 2], values: [0, 0, 1, 1] }, 'u', 'inputs.u.times[2]: the times must rise'],
  [{ times: [0, 1, 1, 1, 2], values: [0, 0, 1, 2, 2] }, 'u', 'inputs.u.times[3]: sample 4 is the third at 1'],
  [{ times: [0, 2], values: [0] }, 'u', '2 times and 1 values'],
  [{ file: 'u.csv' }, 'u', 'no file can be read here'],
  [{ file: 'u.csv', ...ramp }, 'u', 'either a file, or times and values'],
  [{ times: [0, 2], values: [1, 1] }, 'D[0.3] u', 'Add before: 0 if it steps up'],
  [ramp, 'u(t - 1)', 'which its samples do not cover'],
  [step, 'D[1.3] u', 'u jumps, so its derivative of an order above 1 has no value'],
])('%j in %s is refused', (u, right, message) => {
  expect(failureOf({ inputs: { u }, equations: `D[0.5] y = ${right}`, initial: 0 }).message).toContain(message);
});

test.each([
  // Up to t = 1 the signal is t, or t² with `smooth`. It then jumps by 2, and stays there.
  ['linear', (t) => t, (order, t) => power(1 + order, t) - power(1 + order, t - 1)],
  ['smooth', (t) => t * t, (order, t) => 2 * (power(2 + order, t) - power(2 + order, t - 1) - power(1 + order, t - 1))],
])('a %s input jumps where a time stands twice, also under D', (between, rise, integralOfRise) => {
  const u = { times: [0, 0.3, 0.7, 1, 1, 1.5, 2, 2], values: [...[0, 0.3, 0.7, 1].map(rise), 3, 3, 3, 9], between };
  for (const [right, order] of [
    ['u', 0.5],
    ['D[0.2] u', 0.3],
  ]) {
    const solution = solveKeys({ inputs: { u }, equations: `D[0.5] y = ${right}`, initial: 0 });
    const exact = (t) => integralOfRise(order, t) + 2 * power(order, t - 1);
    expect(errorOf(solution, 'y', exact, [0.5, 0.99, 1.01, 1.5, 1.99])).toBeLessThan(1e-7);
  }
});

test('a jump at the start of an input gives its value before', () => {
  const u = { times: [0, 0, 2], values: [1, 3, 3] };
  const solution = solveKeys({ inputs: { u }, equations: 'D[0.5] y = D[0.2] u', initial: 0 });
  expect(errorOf(solution, 'y', (t) => 2 * power(0.3, t), [0.1, 2])).toBeLessThan(1e-7);
});

test("a table is read once, and only through the caller's reader", () => {
  const requests = [];
  const tables = (request) => (requests.push(request), { ...ramp, warnings: ['A row was skipped.'] });
  const definition = {
    model: 'ode',
    parameters: { k: 1 },
    inputs: { u: { file: 'a.csv' } },
    equations: "y' = k*u",
    initial: 0,
    time: [0, 2],
  };
  const solution = solver.solve(readDefinition(definition, { solver, tables }).withParameters({ k: 2 }).problem);
  expect(requests).toEqual([{ file: 'a.csv', column: undefined, name: 'u' }]);
  expect(solution.at(2)[0]).toBeCloseTo(3, 9);
  expect(solution.warnings).toEqual(['A row was skipped.']);
});

test.each(["(1 + y)*y' = u'", "y' = y*u'", "y' = abs(u')"])(
  'the impulse in %s has no one effect, and ends the solve',
  (equations) => {
    expect(failureOf({ inputs: { u: step }, equations, initial: 1 }).message).toContain(
      'At t = 1 something jumps under a derivative of whole order',
    );
  },
);

test('a step at the start is seen through a delay that vanishes there', () => {
  const solution = solveKeys({
    inputs: { u: { ...ramp, values: [1, 1, 1], before: 0 } },
    equations: "y' = D[0.4](u(t/2))",
    initial: 0,
  });
  expect(errorOf(solution, 'y', root, [1])).toBeLessThan(1e-8);
});

test.each([
  [[-7.25, 1.5], 'end at t = 1.5', '7.25'],
  [[0.5, 7.25], 'start at t = 0.5', '7.25'],
])('a file whose times are %j is refused with the one time that falls short', (times, shown, hidden) => {
  const definition = { model: 'ode', inputs: { u: { file: 'a.csv' } }, equations: "y' = u", initial: 0, time: [0, 2] };
  const read = () => readDefinition(definition, { solver, tables: () => ({ times, values: [0, 0] }) });
  expect(read).toThrow(`the samples of u ${shown}, and do not cover the time span`);
  expect(read).not.toThrow(hidden);
});

test.each([
  ['hold', 'D[0.7] y = 3 + u - y^2', 8],
  ['linear', 'D[0.7] y = 3 + u - y^2', 4],
  ['hold', "y'/100 = 3 + u - y^2", 8],
])('a sample of a %s input in %s takes under %d steps, and keeps the tolerance', (between, equations, most) => {
  const times = Array.from({ length: 101 }, (_, j) => j / 10);
  const inputs = { u: { times, values: times.map((_, j) => Math.cos(j * j) / 2), between } };
  const [got, want] = [1e-6, 1e-10].map((rtol) =>
    solveKeys({ inputs, equations, initial: 1.5, time: [0, 10] }, { rtol }),
  );
  const after = times.slice(0, -1).flatMap((t) => [1e-9, 1e-7, 1e-5, 1e-3, 0.01, 0.05].map((since) => t + since));
  expect(got.stats.steps + got.stats.rejectedSteps).toBeLessThan(100 * most);
  expect(errorOf(got, 'y', (t) => want.at(t)[0], after)).toBeLessThan(1e-6);
});
