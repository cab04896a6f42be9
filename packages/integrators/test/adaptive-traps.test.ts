// Equations that fool a solver which trusts its samples, its corrections or a fixed absolute tolerance.
import { describe, expect, test } from 'vitest';
import { createDefaultSolver, defineProblem, gamma, mittagLeffler, ode, readProblem, solve } from 'fracsolve';

const { PI, exp, sqrt, sin, cos, asin, acos, log } = Math;
const scalar = (f) => (t, y, out) => void (out[0] = f(t, y[0]));

function problemOf(equations, initial, end, more = {}) {
  return readProblem(JSON.stringify({ model: 'ode', equations, initial, time: [0, end], ...more }), {
    solver: createDefaultSolver(),
  }).problem;
}

/** The first unknown at t must be within ten times the default tolerance of `want`, or of `scale` if that is given. */
function expectNear(solution, t, want, scale = Math.abs(want)) {
  expect(Math.abs(solution.at(t)[0] - want)).toBeLessThanOrEqual(1e-5 * scale);
  expect(solution.warnings).toEqual([]);
}

function check(equations, initial, end, t, want, scale) {
  expectNear(solve(problemOf(equations.split('; '), initial, end)), t, want, scale);
}

describe('a Jacobian far steeper than the secant', () => {
  test('a root at the start', () => {
    // With u = y^0.2, t = −5 · (u + u²/2 + u³/3 + u⁴/4 + log(1 − u)).
    const u = 0.8;
    const t = -5 * (u + u ** 2 / 2 + u ** 3 / 3 + u ** 4 / 4 + log(1 - u));
    check("y' = 1 - y^0.2", { y: 0 }, 100, t, u ** 5);
  });

  test.each([1e9, 4.7e10, 1e12])('a wall of stiffness %d is left again', (k) => {
    for (const [t, want] of [
      [0.4, 0.25],
      [1.5, 0.125],
      [2, -0.25],
    ])
      check(`y' = 1 - t - ${k}*max(0, y - 0.25)`, { y: 0 }, 10, t, want);
  });

  test('the same wall as a closure', () => {
    const rhs = scalar((t, y) => 1 - t - 1e9 * Math.max(0, y - 0.25));
    expectNear(solve(ode({ order: 1, rhs, initial: [0], time: [0, 10] })), 2, -0.25);
  });

  test('a play between two stiff stops', () =>
    check("y' = 1e6*(max(0, sin(t) - y - 0.3) + min(0, sin(t) - y + 0.3))", { y: 0 }, 20, 2.2, 0.7));

  test('iterates that diverge do not loosen the tolerance', () => {
    const problem = problemOf(
      ['D[0.9869] x = 1 - 3.816*x + x^2*y', 'D[0.9869] y = 2.816*x - x^2*y'],
      { x: 1.2, y: 2.8 },
      52.38,
    );
    const twin = solve(problem, { time: { scheme: 'trapezoidal', steps: 20_000 } });
    expect(solve(problem, { rtol: 1e-3 }).at(52)[1]).toBeCloseTo(twin.at(52)[1], 1);
  });
});

describe('between the samples', () => {
  const above = (level) => 2 * sqrt(1 - level * level) - 2 * level * acos(level);

  test.each([
    ["y' = max(0, sin(2*pi*t) - 0.9)", { y: 0 }, 100, 100, (100 * above(0.9)) / (2 * PI)],
    ["y' = 20*exp(-20*t) - 0.1*y", { y: 0 }, 8760, 10, (20 / 19.9) * exp(-1)],
    ["d' = max(0, x - 0.99); x'' = -x", { d: 0, x: [0, 1] }, 100, 94, 15 * above(0.99)],
    ["d' = (x > 0.999); x'' = -x", { d: 0, x: [0, 1] }, 30, 30, 10 * acos(0.999)],
    ["y' = exp(-((t - 61)/0.001)^2)", { y: 0 }, 1000, 1000, 0.001 * sqrt(PI)],
    ["y' = exp(-((x - 61)/0.001)^2); x' = 1", { y: 0, x: 0 }, 1000, 1000, 0.001 * sqrt(PI)],
    ["y' = sech((x - 5)/0.003)^2; x' = 1", { y: 0, x: 0 }, 13, 13, 0.006],
    ["y' = 1e-8/(1e-16 + (t - 7.3)^2)", { y: 1 }, 100, 100, 1 + PI],
    ["y' = sin(t)^1000", { y: 0 }, 10 * PI, 10 * PI, 10 * sqrt(PI / 500) * (1 - 1 / 4000)],
    ["y' = (mod(t, 24) < 0.01)", { y: 0 }, 8760, 8760, 3.65],
    ["y' = floor(x); x' = 1", { y: 0, x: 0 }, 100.5, 100.5, 5000],
    ["y' = (x > 1)*sqrt(x - 1); x' = -1", { y: 0, x: 2 }, 50, 50, 2 / 3],
  ])('%s', (equations, initial, end, t, want) => check(equations, initial, end, t, want));

  test('a step does not jump the pole behind a saturation', () => {
    check("y' = -y/(1e-6 + y)", { y: 1 }, 30, 0.5, 0.5 + 1e-6 * log(2));
    check("y' = -y/(1e-6 + y)", { y: 1 }, 30, 2, 0, 1e-9);
  });

  test('a quotient with a finite limit is passed', () =>
    check("y' = x/(1 - exp(-x)) - x/2; x' = 1", { y: 0, x: -0.1 }, 0.2, 0.2, 0.2 + 0.002 / 36));

  test('a short pulse at a small order is not taken for an unbounded source', () => {
    const [on, off] = [acos(-0.999), 2 * PI - acos(-0.999)];
    check('D[0.5] y = (cos(t) < -0.999)', { y: 0 }, 100, 5, (sqrt(5 - on) - sqrt(5 - off)) / gamma(1.5));
  });

  test.each([
    ["x' = 1/(1 - x)^2", { x: 0 }, 1 / 3],
    ["x' = -1/x", { x: 1 }, 0.5],
    ["y' = 1e-6/(x - 5.5); x' = 1", { y: 1, x: 0 }, 5.5],
  ])('the pole of %s ends the solve', (equations, initial, t) => {
    const failure = expect.objectContaining({ name: 'SolveError', t: expect.closeTo(t, 4) });
    expect(() => solve(problemOf(equations.split('; '), initial, 10))).toThrow(failure);
  });
});

describe('events', () => {
  const timesOf = (equation, initial, end, event) =>
    solve(problemOf([equation], initial, end, { events: [event] })).events.map(({ t }) => t);

  test('within the first long step', () =>
    expect(timesOf("y'' = -9.81", { y: [0, 5] }, 1e4, { when: 'y < 0', stop: true })).toEqual([
      expect.closeTo(10 / 9.81, 8),
    ]));

  test('at every peak that just passes the level', () =>
    expect(timesOf("y'' = -y", { y: [0, 1] }, 200, { when: 'y > 0.999' })).toEqual(
      Array.from({ length: 32 }, (_, k) => expect.closeTo(asin(0.999) + 2 * PI * k, 3)),
    ));

  test('far more often than the solution needs steps', () =>
    expect(timesOf("y' = 1", { y: 0 }, 100.005, { when: 'sin(100*pi*y) > 0' })).toHaveLength(5000));

  test('not in the rounding between two equal unknowns', () => {
    const problem = problemOf(["x' = cos(t)*x", "y' = cos(t)*y"], { x: 1, y: 3 }, 20, {
      events: [{ when: '3*x - y' }],
    });
    expect(solve(problem).events).toEqual([]);
  });

  test.each([
    ["y' = -2*sign(y)", 1, 'y <= 0', [0.5]],
    ["y' = 3*(y < 20) - 1", 10, 'y >= 20', [5]],
    ["y' = -sqrt(y)", 1, 'y = 0', [2]],
    ["y' = -3*y^(2/3)", 1, 'y <= 0', [1]],
    ["y' = -y", 1, 'y < 0', []],
    ["y' = -1e6*(t > 1)*y", 1, 'y < 0', []],
    ["y' = -2*t*y", 1, 'y < 0', []],
    ["y' = 1 - y", 0, 'y > 1', []],
  ])('%s from %d: to reach %s and stay counts once, and to fade towards it never', (equation, y, when, want) =>
    expect(timesOf(equation, { y }, 200, { when })).toEqual(want.map((t) => expect.closeTo(t, 4))),
  );

  test.each([
    ["y' = -y", 1, 'y < 1e-14', 14 * log(10)],
    ["y' = (1 - y)/2", 0, '1 - y < 1e-10', 20 * log(10)],
    ["y' = 5", 0, '(y > 333)*(y < 334) > 0.5', 66.6],
    ["y' = -0.01", 1, '3.7 - 1e-4/y < 3', 100 - 1 / 70],
  ])('%s from %d reaches %s', (equation, y, when, t) =>
    expect(timesOf(equation, { y }, 200, { when, stop: true })).toEqual([expect.closeTo(t, 2)]),
  );

  test('on a pulse that is flat at every sample', () =>
    expect(timesOf("y' = 1", { y: 0 }, 100, { when: 'exp(-((y - 61)/0.05)^2) > 0.5' })).toEqual([
      expect.closeTo(61 - 0.05 * sqrt(log(2)), 8),
    ]));
});

describe('with no atol', () => {
  test.each([1e-12, 1e-100, 1e30])('a unit of %d does not matter', (unit) => {
    check('D[0.5] q = -q', { q: unit }, 1000, 0.1, unit * mittagLeffler(-sqrt(0.1), 0.5));
    check(`D[0.5] q = ${unit} - q`, { q: 0 }, 1000, 0.1, unit * (1 - mittagLeffler(-sqrt(0.1), 0.5)));
    check(`q' = -q^2/${unit}`, { q: unit }, 1000, 3, unit / 4);
  });

  test('a tiny seed grows', () => check("y' = y*(1 - y)", { y: 1e-12 }, 2000, 30, 1 / (1 + (1e12 - 1) * exp(-30))));

  test('so does a tiny departure from a resting value', () =>
    check("y' = (y - 1)*(2 - y)", { y: 1 + 2 ** -24 }, 2000, 17, 1 + 1 / (1 + (2 ** 24 - 1) * exp(-17))));

  test.each([1, 0.8])('no seed at all does not, at order %d', (order) => {
    const problem = problemOf(
      [`D[${order}] i = i*(s - 0.1)`, `D[${order}] s = 1 - s - 500*s*i`],
      { i: 0, s: 0.2 },
      500,
    );
    expect(solve(problem).at(500)[0]).toBe(0);
  });

  test('a population recovers from near extinction', () => {
    const solution = solve(problemOf(["x' = x*(1 - y)", "y' = y*(x - 1)"], { x: 25, y: 1 }, 100));
    const conserved = ([x, y]) => x - log(x) + y - log(y);
    for (const t of [10, 40, 100]) expect(conserved(solution.at(t))).toBeCloseTo(conserved([25, 1]), 4);
  });

  test('a small unknown is not swamped by the rounding of a large one', () => {
    const solution = solve(problemOf(["a' = -88*a", "b' = 88*a - b"], { a: 1, b: 0 }, 38), { rtol: 1e-3 });
    for (const t of solution.stepTimes) if (t > 0.6) expect(Math.abs(solution.at(t)[0])).toBeLessThan(1e-17);
  });

  test('cancellation in the right-hand side does not stall a decay', () => {
    check("y' = 1 - exp(y)", { y: 1 }, 100, 10, -log(1 - (1 - exp(-1)) * exp(-10)));
    check("y' = 1 - cos(t)", { y: 0 }, 100, 1, 1 - sin(1));
  });

  test.each([
    ["y' = (1 + tanh(2*(t - 10)))/2 - y", 2000],
    ["y' = sin(t) + sin(t - 2*pi/3) + sin(t + 2*pi/3) - y", 1000],
  ])('the rounding in %s is not chased, in a file or a closure', (equation, evaluations) => {
    const problem = problemOf([equation], { y: 0 }, 30);
    const closure = ode({ order: 1, rhs: (t, y, out) => problem.rhs(t, y, out), initial: [0], time: [0, 30] });
    for (const { stats, warnings } of [solve(problem), solve(closure)]) {
      expect(stats.evaluations).toBeLessThan(evaluations);
      expect(warnings).toEqual([]);
    }
  });

  test('a slope that has all but died away does not hold the steps down', () =>
    expect(solve(problemOf(["y'' + 2*D[0.5] y + y = 1"], { y: [0, 0] }, 1e7)).stats.steps).toBeLessThan(300));

  test('an atol that is given is obeyed', () => {
    const tiny = problemOf(['D[0.5] q = -q'], { q: 1e-12 }, 1000);
    expect(solve(tiny, { atol: 1e-6 }).stats.steps).toBeLessThan(solve(tiny).stats.steps * 0.7);
  });
});

describe('running empty', () => {
  test.each([
    ["h' = -sqrt(h)", { h: 1 }, 0.25, 0],
    ["h' = -sqrt(max(h, 0))", { h: 1 }, 0.25, 0],
    ["h' = -sqrt(h - 0.2)", { h: 1.2 }, 0.45, 0.2],
    ["h' = -cbrt(h)", { h: 1 }, 3 ** -1.5, 0],
    ["h' = -sqrt(h - g)/2; g' = sqrt(h - g)/2", { h: 1, g: 0 }, 0.625, 0.5],
    ["h' = -sign(h - g)*sqrt(abs(h - g))/2; g' = sign(h - g)*sqrt(abs(h - g))/2", { h: 1, g: 0 }, 0.625, 0.5],
  ])('%s', (equations, initial, atOne, atEnd) => {
    check(equations, initial, 4, 1, atOne);
    check(equations, initial, 4, 4, atEnd, 1);
  });

  test('at a loose tolerance', () =>
    expect(solve(problemOf(["h' = -0.003085*sqrt(h)"], { h: 1.402 }, 3157.24), { rtol: 1e-3 }).at(3000)[0]).toBeCloseTo(
      0,
      3,
    ));

  test('as a closure', () =>
    expectNear(solve(ode({ order: 1, rhs: scalar((_, h) => -sqrt(h)), initial: [1], time: [0, 4] })), 4, 0, 1e-3));

  test('a level that really falls below 0 is an error', () =>
    expect(() => solve(problemOf(["h' = -sqrt(h) - 0.1"], { h: 1 }, 4))).toThrow(/At t = 1\.520.*sqrt\(h\) is NaN/));
});

describe('sticking', () => {
  // Each half swing loses 0.26 of amplitude, until the spring is weaker than the friction.
  test.each(['sign(v)', '((v > 0) - (0 > v))', 'if(v > 0, 1, -1)', 'v/abs(v)', 'if(v == 0, 0, sign(v))'])(
    'dry friction as %s',
    (friction) => {
      const equations = `x' = v; v' = -x - 0.13*${friction}`;
      check(equations, { x: 1, v: 0 }, 20, 1, 0.13 + 0.87 * cos(1));
      check(equations, { x: 1, v: 0 }, 20, 20, -0.04);
    },
  );

  test('dry friction as a closure', () => {
    const rhs = (_, [x, v], out) => out.set([v, -x - 0.13 * Math.sign(v)]);
    expectNear(solve(ode({ order: 1, rhs, initial: [1, 0], time: [0, 20] })), 20, -0.04, 1);
  });

  test('a block at rest breaks loose', () => check("x' = v; v' = t - 2*sign(v)", { x: 0, v: 0 }, 5, 5, 4.5));

  test('static friction holds beyond the kinetic', () => {
    const equation = "v' = t/2 - if(v == 0, 1, 0.6)*sign(v)";
    check(equation, { v: 0 }, 5, 1.9, 0, 1e-6);
    check(equation, { v: 0 }, 5, 4, 1.8);
  });

  test('one surface may be written in two ways', () =>
    check("y' = (x > 2); x' = 1 - 4*(abs(x) > 2)", { y: 0, x: 0 }, 6, 6, 1));

  test('contacts may be redundant', () =>
    check("u' = t - sign(u) - sign(u - v); v' = -sign(v) + sign(u - v)", { u: 0, v: 0 }, 1.9, 1.9, 0, 1e-6));

  test('two contacts stick at once', () =>
    check("u' = sign(w - u); w' = -sign(w - u) - 3*sign(w)", { u: 1, w: 2 }, 9, 9, 0, 1e-3));

  test('a moving surface is followed, and left where it is too fast', () => {
    check("y' = -2*sign(y - sin(t))", { y: 1 }, 50, 49, sin(49));
    check("y' = -2*sign(y - t^2)", { y: 0 }, 5, 3, 5);
  });

  test('with memory, a thermostat holds its level with ever less heat', () => {
    // While T = 1, the heat is D^0.5 T, and its integral I^0.5 T has a closed form.
    const [reached, t] = [PI / 4, 10];
    const heat = (2 / PI) * (t * asin(sqrt(reached / t)) + sqrt(reached * (t - reached)));
    check("E' = (T < 1); D[0.5] T = (T < 1)", { E: 0, T: 0 }, t, t, heat);
  });

  test('two solves of one problem do not disturb each other', () => {
    const problem = problemOf(["x' = v", "v' = -x - 0.13*sign(v)"], { x: 1, v: 0 }, 20);
    let last;
    for (const { state } of createDefaultSolver().steps(problem)) {
      expect(solve(problem, { rtol: 1e-3 }).at(20)[0]).toBeCloseTo(-0.04, 3);
      last = state[0];
    }
    expect(last).toBeCloseTo(-0.04, 6);
    const out = new Float64Array(2);
    problem.rhs(0, Float64Array.of(0, 1), out);
    expect(out[1]).toBe(-0.13);
  });
});

describe('closures', () => {
  test('one that changes y is harmless', () => {
    const rhs = (_, y, out) => void (out[0] = y[0] *= -2);
    expectNear(solve(ode({ order: 1, rhs, initial: [1], time: [0, 2] })), 2, exp(-4));
  });

  test.each([
    [0, 2, 720],
    [8, 1, 720],
    [0, 0.5, 8760],
  ])('daily doses from hour %d, for %d hours, over %d', (from, width, end) => {
    const rhs = scalar((t) => Number(t % 24 >= from && t % 24 < from + width));
    expectNear(solve(ode({ order: 1, rhs, initial: [0], time: [0, end] })), end, (width * end) / 24);
  });

  test('small pulses are found on a ramp, and beside a large unknown', () => {
    const rhs = (t, _, out) => out.set([t / 1000 + 0.01 * Number(t % 24 < 1), 1e6 * cos(t / 100)]);
    expectNear(solve(ode({ order: 1, rhs, initial: [0, 0], time: [0, 720] })), 720, 720 ** 2 / 2000 + 0.3);
  });

  test('the last digits of a smooth source are not taken for pulses', () => {
    let calls = 0;
    const rhs = scalar((t, y) => (calls++, 1 - exp(-t) - y));
    expectNear(solve(ode({ order: 1, rhs, initial: [0], time: [0, 50] })), 2, 1 - 3 * exp(-2));
    expect(calls).toBeLessThan(3000);
  });

  test('pulses too short to search for are warned of', () => {
    const close = scalar((t) => Number(t > 1) + Number(t > 1.000001));
    expect(solve(ode({ order: 1, rhs: close, initial: [0], time: [0, 100] })).warnings.join()).toMatch(/"jumps"/);
  });
});

describe('where the rounding of the time is felt', () => {
  const solveKeys = (keys, rtol) => solve(defineProblem({ model: 'ode', ...keys }).problem, { rtol });

  test.each([0.3, 0.7])('a steep ramp rises from 0 late in the span, at order %f', (order) => {
    const [start, width] = [1e5, 2 ** -10];
    const u = { times: [0, start, start + width, start + 5], values: [0, 0, 1, 1], between: 'linear' };
    const keys = { inputs: { u }, equations: `D[${order}] y = u - y`, initial: { y: 0 }, time: [0, start + 5] };
    const ramp = (t) => t * (1 - mittagLeffler(-(t ** order), order, 2));
    expect(solveKeys(keys, 1e-10).at(start + 5)[0]).toBeCloseTo((ramp(5) - ramp(5 - width)) / width, 9);
  });

  test.each([
    { equations: 'D[0.7] y = 1/(t - 1.1)^2 - y(t - 0.7)' },
    { equations: "y' = 1/abs(t - 1.1) - y(t - 0.7)" },
    { equations: ['D[0.7] y = 1/abs(t - 1.1) - z', 'z + z^3 = y'], initial: { y: 2, z: 1 } },
    { equations: 'D[0.7] y = u + 1/(t - 1.1)^2', inputs: { u: { times: [0, 0.5, 3], values: [0, 0, 1] } } },
  ])('a pole still ends the solve of $equations', (keys) => {
    for (const rtol of [1e-6, 1e-8, 1e-10])
      expect(() => solveKeys({ initial: { y: 1 }, time: [0, 3], ...keys }, rtol)).toThrow(/t = 1\.1\b/);
  });
});
