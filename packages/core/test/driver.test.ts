import { describe, expect, test } from 'vitest';
import {
  adaptive,
  caputoType,
  createSolver,
  FracsolveError,
  InputError,
  ode,
  odeModel,
  schema,
  SolveError,
} from 'fracsolve';

/** A stranger's scheme: the explicit Euler method, from the public contracts alone. */
const euler = {
  kind: 'time',
  contract: 1,
  name: 'euler',
  family: 'fixed-step',
  summary: 'Explicit Euler.',
  options: schema.object({ steps: schema.withDefault(schema.integer({ min: 1 }), 100) }),
  decline: ({ terms }) => (terms[0].derivative.order === 1 ? undefined : 'it needs order 1'),
  order: () => 1,
  resolution: ({ steps }) => steps,
  refine: ({ steps }) => ({ steps: 2 * steps }),
  start({ initial, rhs, time: [start, end] }, { steps }) {
    const slope = initial[0].slice();
    let taken = 0;
    return {
      t: start,
      state: initial[0].slice(),
      plannedSteps: steps,
      degree: 3,
      step() {
        rhs(this.t, this.state, slope);
        slope.forEach((value, i) => (this.state[i] += ((end - start) / steps) * value));
        this.t = ++taken === steps ? end : start + ((end - start) * taken) / steps;
      },
    };
  },
};

const solver = () => createSolver().use(odeModel, caputoType, adaptive, euler);
const decay = (change = {}) =>
  ode({ order: 1, rhs: (_, [y], out) => void (out[0] = -y), initial: [1], time: [0, 1], ...change });
const wave = (change) => decay({ order: 2, initial: [[0, 1]], time: [0, 10], ...change });

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

describe('registry', () => {
  test('belongs to one solver', () => {
    expect(
      solver()
        .plugins('time')
        .map(({ name }) => name),
    ).toEqual(['adaptive', 'euler']);
    expect(() => createSolver().solve(decay())).toThrow('no model named "ode". Register it');
  });

  test.each([
    [{ ...euler }, 'Two plugins are named euler'],
    [{ ...euler, name: 'future', contract: 2 }, 'future was built for contract 2, but this core has contract 1'],
    [{ ...euler, name: 'half', start: undefined }, 'half lacks start'],
    [42, 'A plugin is an object'],
  ])('refuses a bad plugin: %#', (plugin, message) => {
    expect(() => solver().use(plugin)).toThrow(message);
  });

  test.each([
    [{ time: 'eular' }, 'Did you mean euler?'],
    [{ time: { scheme: 'euler', step: 5 } }, 'solver.time.step: unknown key "step". Did you mean steps?'],
    [{ spaceTime: { degree: 5 } }, 'scheme is missing'],
    [{ space: { cells: 5 } }, 'has no space scheme for these options. Remove solver.space.'],
    [
      { time: { scheme: { ...euler, family: 'other' } } },
      'does not accept euler, a scheme of the other family. Use adaptive or euler.',
    ],
    [{ rtol: 0 }, 'rtol must be a number from 1e-14 to 0.1'],
    [{ extrapolate: true }, 'extrapolation needs a scheme with a fixed step'],
  ])('refuses the options %o', (options, message) => {
    const error = errorOf(() => solver().solve(decay(), options));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  test('a scheme that declines gives its reason, and the schemes that would work are named', () => {
    expect(() => solver().solve(decay({ order: 0.5 }), { time: 'euler' })).toThrow(
      'euler cannot take this problem: it needs order 1. Use adaptive.',
    );
  });

  test('a scheme may be given as an object', () => {
    const solution = createSolver()
      .use(odeModel, caputoType)
      .solve(decay(), { time: { scheme: euler, steps: 4 } });
    expect(solution.at(1)[0]).toBe(0.75 ** 4);
  });
});

describe('driver', () => {
  test('steps by iterator', () => {
    const times = Array.from(solver().steps(decay(), { time: { scheme: 'euler', steps: 4 } }), ({ t }) => t);
    expect(times).toEqual([0.25, 0.5, 0.75, 1]);
  });

  test('an abort from outside ends solveAsync, and keeps what was computed', async () => {
    const controller = new AbortController();
    const solving = solver().solveAsync(wave({ time: [0, 1e9] }), { signal: controller.signal, keep: 'steps' });
    controller.abort();
    const error = await solving.catch((thrown) => thrown);
    expect(error.code).toBe('cancelled');
    expect(error.solution.at(error.t)[0]).toBeCloseTo(Math.sin(error.t), 2);
  });

  test.each([
    [{ maxSteps: 3 }, 'limit of 3 steps'],
    [{ maxSeconds: 1e-9 }, 'limit of 1e-9 s'],
  ])('stops at the limit %o', (options, message) => {
    const error = errorOf(() => solver().solve(decay(), options));
    expect(error).toMatchObject({ code: 'limit', message: expect.stringContaining(message) });
    expect(error.solution.toResult()).toMatchObject({ complete: false, t: expect.arrayContaining([0, error.t]) });
  });

  test('reports progress up to 1', () => {
    const seen = [];
    solver().solve(decay(), { onProgress: (progress) => seen.push(progress) });
    expect(seen.at(-1)).toMatchObject({ t: 1, fraction: 1 });
  });

  test.each([
    ['not-finite', () => NaN],
    ['user-function', () => JSON.parse('{')],
  ])('a right-hand side that fails gives %s', (code, fail) => {
    const problem = decay({ rhs: (t, _, out) => void (out[0] = t < 0.5 ? 1 : fail()) });
    const error = errorOf(() => solver().solve(problem, { time: 'euler' }));
    expect(error.code).toBe(code);
    expect(error.solution.at(0.5)[0]).toBeCloseTo(1.5, 12);
  });

  test('extrapolation raises the order by one', () => {
    const errors = [20, 40].map(
      (steps) =>
        solver()
          .solve(decay(), { time: { scheme: 'euler', steps }, extrapolate: true })
          .at(1)[0] - Math.exp(-1),
    );
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
  });

  test('errors are told apart across copies of the core', () => {
    const foreign = Object.defineProperty(new Error('x'), Symbol.for('fracsolve.error'), { value: 'InputError' });
    expect([InputError, FracsolveError, SolveError].map((kind) => foreign instanceof kind)).toEqual([
      true,
      true,
      false,
    ]);
  });
});

describe('events', () => {
  test('finds each crossing with its direction, but not the zero at the start', () => {
    const { events } = solver().solve(wave({ events: [{ when: (_, [y]) => y }] }), { rtol: 1e-10 });
    expect(events.map(({ direction }) => direction)).toEqual(['falling', 'rising', 'falling']);
    events.forEach(({ t }, k) => expect(t).toBeCloseTo((k + 1) * Math.PI, 9));
  });

  test.each(['steps', 'output'])('stops at a crossing in the given direction, with keep: %s', (keep) => {
    const events = [{ name: 'up', when: (_, [y]) => y, direction: 'rising', stop: true }];
    const solution = solver().solve(wave({ events, output: { times: [1, 9] } }), { rtol: 1e-10, keep });
    expect(solution.complete).toBe(true);
    expect(solution.toResult()).toMatchObject({ t: [1, expect.closeTo(2 * Math.PI, 9)], events: [{ name: 'up' }] });
    expect(() => solution.at(7)).toThrow('outside the solution');
  });
});

describe('solution', () => {
  test.each(['adaptive', { scheme: 'euler', steps: 5000 }])('keep: output gives the same values with %o', (time) => {
    const problem = decay({ output: { times: [0, 1e-5, 0.31234, 1] } });
    const [kept, sampled] = ['steps', 'output'].map((keep) => solver().solve(problem, { time, keep }));
    expect(sampled.toResult().values).toEqual(kept.toResult().values);
    expect(() => sampled.at(0.5)).toThrow('keep: steps');
  });

  test('reports the error against the exact solution', () => {
    const solution = solver().solve(decay({ exact: (t, out) => out.fill(Math.exp(-t)), output: { times: [1] } }), {
      time: { scheme: 'euler', steps: 2 },
    });
    expect(solution.toResult().error).toBeCloseTo(Math.exp(-1) - 0.25, 15);
  });

  test('a name is only ever a name', () => {
    const { values } = solver()
      .solve(decay({ names: ['__proto__'] }))
      .toResult();
    expect(Object.keys(JSON.parse(JSON.stringify(values)))).toEqual(['__proto__']);
  });
});
