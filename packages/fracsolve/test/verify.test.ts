import {
  adaptive,
  createDefaultSolver,
  mittagLeffler,
  ode,
  readProblem,
  schema,
  solve,
  solveAsync,
  SolveError,
  timeFractionalDiffusion,
  type SolveContext,
} from 'fracsolve';
import { describe, expect, test } from 'vitest';

const solver = createDefaultSolver();
const decay = (change = {}) =>
  ode({ order: 1, rhs: (_t, [y], out) => out.fill(-y), initial: [1], time: [0, 1], ...change });
const euler = (steps: number) => ({ time: { scheme: 'implicit-euler', steps }, verify: true }) as const;

function checked(equations: string[], initial: string, end: number | string, rest = '') {
  const text = `model: ode\nequations: ${JSON.stringify(equations)}\ninitial: { ${initial} }\ntime: [0, ${end}]\n${rest}`;
  const { problem, options } = readProblem(text, { solver });
  return solver.solve(problem, { verify: true, ...options });
}

/** A time scheme whose answer is `value(t, context)`, so that a test decides what each pass gets wrong. */
function scripted(value, stepsOf = ({ pass }) => 200 + pass) {
  const scheme = {
    ...adaptive,
    name: 'scripted',
    options: schema.object({}),
    start({ time: [, end], size }, _options, context) {
      const steps = stepsOf(context);
      let taken = 0;
      return {
        t: 0,
        degree: 8,
        state: new Float64Array(size).fill(value(0, context)),
        step() {
          this.t = end * (++taken / steps);
          this.state.fill(value(this.t, context));
        },
      };
    },
  };
  return { time: { scheme }, verify: true } as const;
}

describe('adaptive steps', () => {
  test('are not checked unless that is asked for', () => {
    expect(Object.keys(solve(decay()).toResult())).toEqual(['format', 't', 'values', 'stats']);
  });

  test('give the tighter solve, with an estimate above its error', () => {
    const exact = (t, out) => out.fill(mittagLeffler(-Math.sqrt(t), 0.5));
    const [plain, verified] = [false, true].map((verify) =>
      solve(decay({ order: 0.5, exact }), { rtol: 1e-4, verify }),
    );
    const { error, errorEstimate, verification, warnings } = verified.toResult();
    expect([verification, warnings]).toEqual([{ checked: true, solves: 2 }, undefined]);
    expect(error).toBeLessThan(plain.error()!);
    expect(errorEstimate).toBeGreaterThan(error!);
    expect(errorEstimate).toBeLessThan(1e-4);
  });

  test.each([
    [undefined, [true, true], [1e-9, 1e-11]],
    [1e-3, [false, false], [1e-3, 1e-5]],
  ])('tighten an atol of %s with rtol', (atol, defaults, atols) => {
    const seen = new Set<SolveContext>();
    solve(decay(), { ...scripted((_t, context) => seen.add(context) && 1), atol });
    expect([...seen].map(({ pass, rtol }) => [pass, rtol])).toEqual([
      [0, 1e-6],
      [1, 1e-8],
    ]);
    expect([...seen].map(({ atolIsDefault }) => atolIsDefault)).toEqual(defaults);
    [...seen].forEach((context, k) => expect(context.atol / atols[k]).toBeCloseTo(1, 12));
  });

  test('are tightened until two solves agree', () => {
    const solution = solve(
      decay(),
      scripted((t, { rtol }) => 1 + 5000 * rtol * t),
    );
    expect([solution.verification!.solves, solution.warnings]).toEqual([4, []]);
    expect(solution.at(1)[0]).toBeCloseTo(1 + 5e-9, 13);
    expect(solution.errorEstimate).toBeCloseTo(5e-7 - 5e-9, 13);
  });

  test.each([
    ['between the output times', (t, { pass }) => 1 + pass * Math.exp(-((40 * (t - 0.5)) ** 2)), {}, 1],
    ['in a small value', (t, { pass }) => Math.exp(-20 * t) * (1 + 0.01 * pass * t ** 200), {}, 1],
    ['below a given atol', (t, { pass }) => Math.exp(-20 * t) * (1 + 0.01 * pass * t ** 200), { atol: 1e-9 }, 0],
    ['where the sign changes', (t, { pass }) => Math.exp(-20 * t) * Math.cos(9 * t) + 1e-7 * pass * t, {}, 0],
    ['between the output times, with keep: output', (t, { pass }) => 1 + pass * t * (1 - t), { keep: 'output' }, 1],
  ])('a lasting difference %s', (_, value, options, count) => {
    const { warnings } = solve(decay({ output: { times: [1] } }), { ...scripted(value), ...options });
    expect(warnings).toHaveLength(count);
  });

  test('return what keep asks for', () => {
    const solution = solve(decay({ output: { times: [0.5] } }), { keep: 'output', verify: true });
    expect([solution.dense, solution.stepTimes]).toEqual([false, [0.5, 1]]);
    expect(solution.at(0.5)[0]).toBeCloseTo(Math.exp(-0.5), 8);
    expect(() => solution.at(0.7)).toThrow('keep: steps');
  });

  test('chaos warns, and the tolerance does hold up to the time named', () => {
    const lorenz = ["x' = 10*(y - x)", "y' = x*(28 - z) - y", "z' = x*y - 8/3*z"];
    const solution = checked(lorenz, 'x: 1, y: 1, z: 1', 70);
    const until = Number(/tolerance of 1e-6 holds only up to t = ([\d.]+)\./.exec(solution.warnings[0])![1]);
    expect(until).toBeGreaterThan(20);
    expect(solution.errorEstimate).toBeGreaterThan(1);
    // A change of 1e-13 at the start is about what rounding does.
    const twin = checked(lorenz, 'x: 1 + 1e-13, y: 1, z: 1', 70, 'solver: { rtol: 1e-13, verify: false }');
    expect(solution.at(until)[0]).toBeCloseTo(twin.at(until)[0], 2);
  });

  test('a scheme that ignores the tolerance is not called checked', () => {
    const { verification, errorEstimate } = solve(
      decay(),
      scripted(Math.cos, () => 10),
    );
    expect(verification).toMatchObject({ checked: false, reason: 'scripted cannot be refined' });
    expect(errorEstimate).toBeUndefined();
  });
});

describe.each(['rtol: 1e-3', 'rtol: 1e-6', 'rtol: 1e-12', 'time: trapezoidal'])('no false alarm with %s', (options) => {
  test.each([
    ['touching 0', ["y' = sin(t)"], 'y: 0', '4*pi', ''],
    ['running empty', ["y' = -2*max(0, 1 - t)"], 'y: 1', 3, ''],
    ['a slow rise from 0', ['D[0.5] y = 24*t^3.5/gamma(4.5) + t^4 - y'], 'y: 0', 1, ''],
    ['an unknown that is all rounding', ["y' = -y", "z' = (sin(t)^2 + cos(t)^2 - 1)*y"], 'y: 1, z: 0', 5, ''],
    ['an event at the very end', ["y'' = -y"], 'y: [0, 1]', '2*pi', 'events: [{ when: y }]'],
    ['an event that stops', ["y'' = -9.8"], 'y: [1, 0]', 1, 'events: [{ when: y, stop: true }]'],
  ])('%s', (_, equations, initial, end, rest) => {
    const { warnings, verification } = checked(equations, initial, end, `${rest}\nsolver: { ${options} }`);
    expect([warnings, verification!.checked]).toEqual([[], true]);
  });
});

describe('events', () => {
  const crossing = decay({ events: [{ name: 'full', when: (_t, [y]) => y - 1 }] });

  test.each([
    ['the time of the event full is off', (t, { pass }) => 1 + 1e-7 * (t - 0.3 - 0.1 * pass)],
    ['the event full does not occur equally often', (t, { pass }) => 1 - 1e-9 + 1e-8 * t * (pass % 2)],
  ])('warn although the values agree: %s', (words, value) => {
    expect(solve(crossing, scripted(value)).warnings).toEqual([expect.stringContaining(words)]);
  });
});

describe('fixed steps and grids', () => {
  test.each([
    [10, {}, ['Raise solver.time.steps above 10']],
    [100, {}, []],
    [100, { rtol: 1e-4 }, ['for an rtol of 0.0001']],
  ])('%i steps with %o keep their numbers, and get their error', (steps, options, words) => {
    const solution = solve(decay(), { ...euler(steps), ...options });
    const value = (1 + 1 / steps) ** -steps;
    expect(solution.at(1)[0]).toBeCloseTo(value, 13);
    expect(solution.stats.steps).toBe(steps);
    expect(solution.errorEstimate! / (value - Math.exp(-1))).toBeCloseTo(1, 1);
    expect(solution.warnings).toEqual(words.map((each) => expect.stringContaining(each)));
  });

  test('ringing on a stiff problem warns', () => {
    const rest = 'output: { times: [0.5] }\nsolver: { time: adams-moulton }';
    expect(checked(['D[0.99] y = -1e6*(y - 1)'], 'y: 0', 5, rest).warnings.join()).toContain('solver.time.steps');
  });

  const heat = timeFractionalDiffusion({
    derivative: { type: 'caputo', order: 1 },
    domain: { x: [0, 1] },
    initial: ({ x }) => 1e-20 * Math.sin(Math.PI * x),
    exact: ({ x, t }) => 1e-20 * Math.exp(-t * Math.PI ** 2) * Math.sin(Math.PI * x),
    time: [0, 0.1],
  });
  const cells = (count: number) => ({ space: { scheme: 'central-difference', cells: count } }) as const;

  test.each([
    [{ ...cells(4), ...euler(400) }, ['solver.space.cells above 4']],
    [{ ...cells(100), ...euler(5) }, ['solver.time.steps above 5']],
    [{ ...cells(40), ...euler(100) }, []],
    [{ ...cells(40), ...euler(10), extrapolate: true, keep: 'output' }, []],
  ] as const)('a field names the count at fault: %#', (options, words) => {
    const solution = solve(heat, options);
    expect(solution.warnings).toEqual(words.map((each) => expect.stringContaining(each)));
    expect(solution.errorEstimate! / solution.error()!).toBeGreaterThan(0.8);
    expect(solution.errorEstimate! / solution.error()!).toBeLessThan(3);
  });

  test('under adaptive steps, the estimate covers the grid', () => {
    const solution = solve({ ...heat, initial: ({ x }) => Math.sin(Math.PI * x) }, { ...cells(40), verify: true });
    const error = solution.value({ x: 0.5, t: 0.1 }) - Math.exp(-0.1 * Math.PI ** 2);
    expect(solution.errorEstimate! / error).toBeCloseTo(1, 1);
  });
});

describe('the check', () => {
  const failingLater = (fail) => scripted((t, { pass }) => (pass && t > 0.5 ? fail() : 1 + t));

  test.each([
    ['auto', { checked: false, solves: 1, reason: 'the solve is large' }],
    [true, { checked: true, solves: 2 }],
  ] as const)('of a large solve, with verify: %s', (verify, verification) => {
    const wide = decay({ rhs: (_t, _y, out) => out.fill(0), initial: new Array(1000).fill(1) });
    const options = scripted(Math.cos, ({ pass }) => 1001 + pass);
    expect(solve(wide, { ...options, verify }).verification).toEqual(verification);
  });

  test('keeps the result when a finer solve fails, and warns', () => {
    const solution = solve(
      decay(),
      failingLater(() => Infinity),
    );
    expect([solution.complete, solution.verification!.checked]).toEqual([true, false]);
    expect(solution.at(1)[0]).toBeCloseTo(2, 13);
    expect(solution.warnings).toEqual([expect.stringMatching(/may be wrong.*not finite at t = 0\.50/)]);
  });

  test.each([
    [true, 1],
    ['auto', 0],
  ] as const)('keeps the result at a limit, with verify: %s', (verify, count) => {
    const { complete, warnings, verification } = solve(decay(), { ...euler(100), maxSteps: 150, verify });
    expect([complete, warnings.length, verification!.reason]).toEqual([true, count, 'a finer solve met a limit']);
  });

  test('shares maxSeconds with the first solve', () => {
    // Neither pass reaches the limit alone.
    const wait = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    const slow = scripted((t, { pass }) => {
      if (t === (pass ? 0 : 1)) wait();
      return 1;
    });
    expect(solve(decay(), { ...slow, maxSeconds: 0.39 }).verification!.reason).toBe('a finer solve met a limit');
  });

  test('can be cancelled from outside, and the error carries the whole result', async () => {
    const controller = new AbortController();
    const endless = scripted(Math.cos, ({ pass }) => (pass ? 1e12 : 10));
    const onProgress = ({ check }) => check && setTimeout(() => controller.abort());
    const options = { ...endless, maxSteps: 2 ** 24, onProgress, signal: controller.signal };
    const error = await solveAsync(decay(), options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SolveError);
    expect(error).toMatchObject({ code: 'cancelled', solution: { complete: true, verification: { checked: false } } });
    expect(error.solution.at(1)[0]).toBeCloseTo(Math.cos(1), 13);
  });

  test('numbers its solves in the progress', () => {
    const ends: unknown[] = [];
    solve(decay(), {
      ...euler(4),
      onProgress: ({ fraction, steps, check }) => fraction === 1 && ends.push([check, steps]),
    });
    expect(ends).toEqual([
      [undefined, 4],
      [1, 8],
    ]);
  });

  test.each([{}, { extrapolate: true }])('adds nothing to what steps() yields, with %o', (options) => {
    expect(Array.from(solver.steps(decay(), { ...euler(4), ...options }), ({ t }) => t)).toEqual([0.25, 0.5, 0.75, 1]);
  });
});
