import { adaptive, converge, InputError, mittagLeffler, ode, SolveError, timeFractionalDiffusion } from 'fracsolve';
import { expect, test } from 'vitest';

const decay = (extra = {}) =>
  ode({ order: 1, rhs: (_t, [y], out) => (out[0] = -y), initial: [1], time: [0, 1], ...extra });
const exact = (t, out) => (out[0] = Math.exp(-t));
const euler = { time: { scheme: 'implicit-euler', steps: 10 } } as const;
const eulerValue = (steps) => (1 + 1 / steps) ** -steps;

const heat = timeFractionalDiffusion({
  derivative: { type: 'caputo', order: 1 },
  domain: { x: [0, 1] },
  initial: ({ x }) => Math.sin(Math.PI * x),
  time: [0, 0.1],
});

test('errors against exact are those of the closed form of the scheme', async () => {
  const { against, expectedOrder, levels } = await converge(decay({ exact }), euler);
  expect([against, expectedOrder]).toEqual(['exact', 1]);
  expect(levels.map(({ resolution }) => resolution.time)).toEqual([10, 20, 40, 80]);
  for (const { steps, error } of levels) expect(error).toBeCloseTo(eulerValue(steps) - Math.exp(-1), 10);
  expect(levels[3].order).toBeCloseTo(1, 1);
});

test('without exact, each level is compared with the next', async () => {
  const { against, levels } = await converge(decay(), euler, { levels: 3 });
  expect(against).toBe('finer');
  const differences = [10, 20].map((steps) => expect.closeTo(eulerValue(steps) - eulerValue(2 * steps), 10));
  expect(levels.map(({ error }) => error)).toEqual([...differences, undefined]);
});

test.each([
  ['time', 1],
  ['space', 2],
] as const)('a field is refined in %s alone', async (refine, order) => {
  const options = { ...euler, space: { scheme: 'central-difference', cells: 10 } } as const;
  const { refined, levels } = await converge(heat, options, { refine });
  expect(refined).toEqual([refine]);
  expect(levels[2].order).toBeCloseTo(order, 1);
});

test('the adaptive scheme is refined by its tolerance, and has no step to refine', async () => {
  const { levels } = await converge(decay({ exact }), { rtol: 1e-12 }, { levels: 3 });
  expect(levels.map(({ rtol }) => rtol)).toEqual([1e-11, 1e-12, 1e-13]);
  await expect(converge(decay(), {}, { refine: 'time' })).rejects.toThrow('adaptive has no step');
});

test('a failure is thrown at the first level, and returned at a later one', async () => {
  await expect(converge(decay(), { ...euler, maxSteps: 5 })).rejects.toThrow(SolveError);
  const { levels, failure } = await converge(decay(), { ...euler, maxSteps: 25 });
  expect(levels).toHaveLength(2);
  expect(failure).toBeInstanceOf(SolveError);
});

test('one level, and an event that ends the solve before the comparison, are refused', async () => {
  await expect(converge(decay(), euler, { levels: 1 })).rejects.toThrow(InputError);
  const events = [{ when: (_t, [y]) => y - 0.5, stop: true }];
  await expect(converge(decay({ events }), euler)).rejects.toThrow('an event stops');
});

test('a level that has met rounding is converged, and has no order', async () => {
  const { levels } = await converge(heat, { rtol: 1e-13, space: { scheme: 'chebyshev', points: 8 } }, { levels: 6 });
  expect(levels.map(({ converged }) => converged)).toEqual([undefined, undefined, true, true, true, undefined]);
  expect(levels.map(({ order }) => order !== undefined)).toEqual([false, true, false, false, false, false]);
});

test('a default atol stays a default as the tolerance falls', async () => {
  const seen: unknown[] = [];
  const start = (system, options, context) => {
    seen.push(context.atolIsDefault);
    return adaptive.start(system, options, context);
  };
  await converge(decay(), { time: { scheme: { ...adaptive, start } }, verify: true }, { levels: 2 });
  expect(seen).toEqual([true, true]);
});

test('the error that adaptive steps leave has no order in space', async () => {
  const slow = { ...heat, derivative: { type: 'caputo', order: 0.5 } };
  const exact = ({ x, t }) => mittagLeffler(-(Math.PI ** 2) * Math.sqrt(t), 0.5) * Math.sin(Math.PI * x);
  const options = { rtol: 1e-3, space: { scheme: 'chebyshev', points: 16 } } as const;
  const { levels } = await converge({ ...slow, exact }, options, { levels: 3 });
  expect(levels.map(({ order, converged }) => order ?? converged)).toEqual([undefined, undefined, undefined]);
});
