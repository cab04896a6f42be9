// For each rule of the adaptive solver, an equation that goes wrong without it. Work is counted, never timed.
import { defineProblem, gamma, mittagLeffler, ode, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const { exp, sqrt, cos, log, abs } = Math;

/** With `closure`, the solver sees the same right-hand side as a bare function, which declares nothing. */
function run(text, initial, end, { closure = false, start = 0, times, ...options } = {}) {
  const definition = {
    model: 'ode',
    equations: text.split('; '),
    initial,
    time: [start, end],
    output: times && { times },
  };
  const { problem } = defineProblem(definition);
  const bare = () =>
    ode({ ...problem, model: undefined, rhs: (t, y, out) => problem.rhs(t, y, out), jumps: undefined });
  return solve(closure ? bare() : problem, { maxSteps: 3000, ...options });
}

function failure(...given) {
  try {
    run(...given);
  } catch (error) {
    return error;
  }
  throw new Error('The solve did not fail.');
}

const expectNear = (value, want, tolerance) => expect(abs(value - want)).toBeLessThanOrEqual(tolerance);
const TIGHT = { rtol: 1e-9 };
const CLOSURE = { closure: true };
const TIGHT_CLOSURE = { ...TIGHT, ...CLOSURE };

describe('rounding in the right-hand side', () => {
  test('is found by differences, where an unknown fades into it', () => {
    const solution = run("y' = 1 - exp(y)", 1, 100, TIGHT_CLOSURE);
    expectNear(solution.at(5)[0], -log(1 - (1 - exp(-1)) * exp(-5)), 1e-10);
  });

  test('is looked for without a rejection too, and remembered where constants cause it', () => {
    const solution = run("x' = -x; e' = (x+1)^2 - x^2 - 2*x - 1", { x: 1, e: 0 }, 10, TIGHT_CLOSURE);
    expectNear(solution.at(10)[0], exp(-10), 1e-12);
    expectNear(solution.at(10)[1], 0, 1e-13);
  });

  test('is blamed as a last resort, when the solve crawls', () => {
    const solution = run("x' = v; v' = -x; e' = sin(x)^2 + cos(x)^2 - 1", { x: 1, v: 0, e: 0 }, 10, TIGHT_CLOSURE);
    expectNear(solution.at(10)[0], cos(10), 1e-8);
  });

  test('is summed term by term, so that two large terms cannot cancel it', () => {
    const equations = 'D[0.5] x = -50*x + 50*v; D[0.5] v = 50*x - 50*v; D[0.5] w = x - v';
    const solution = run(equations, { x: 1, v: 1.0000001, w: 0 }, 9, TIGHT_CLOSURE);
    expectNear(solution.at(9)[2], -1e-9 * (1 - mittagLeffler(-300, 0.5)), 1e-14);
  });
});

describe('the end of a solution', () => {
  test.each([
    ['a blow-up as slow as a logarithm', "y' = exp(y)", 0, TIGHT, /solution blows up at t = 1:/],
    ['a pole that the shortest step meets accurately', "y' = tan(y)", 1, TIGHT_CLOSURE, /unbounded at t = 0.17260/],
    ['a pole that a long step passes', "y' = 1/(1 - y)", 0, {}, /unbounded at t = 0.5,/],
    [
      'steps that stand but get nowhere',
      'D[0.5] y = (t > 1)*log(abs(t - 1) + 1e-300)',
      0,
      TIGHT,
      /collapsed at t = 1\./,
    ],
  ])('is named for %s', (_, equation, initial, options, message) => {
    expect(failure(equation, initial, 3, options).message).toMatch(message);
  });

  test.each([
    ['a long step passes a pole', "y' = 1/(1 - y)", 0, {}],
    ['the iterates at a pole run away', 'D[0.3] y = -1 - 1e-4/y', 1, CLOSURE],
  ])('comes at once where %s', (_, equation, initial, options) => {
    expect(failure(equation, initial, 3, options).solution.stats.evaluations).toBeLessThan(15_000);
  });

  test('is not seen in a pole that is being left', () => {
    // From 0, the solution is a multiple of t^(1/4).
    expectNear(run('D[0.5] y = 1/y', 1e-9, 1).at(1)[0], sqrt(gamma(0.75) / gamma(1.25)), 1e-5);
  });

  test.each([1e-5, 1e-7, 1e-9])('is not seen in a quotient whose numerator vanishes too, at rtol %d', (rtol) => {
    const twin = run('D[0.5] y = -sin(y)/y', 1, 3, {
      time: { scheme: 'trapezoidal', steps: 4000 },
      maxSteps: undefined,
    });
    expectNear(run('D[0.5] y = -sin(y)/y', 1, 3, { rtol }).at(3)[0], twin.at(3)[0], 1e-5);
  });

  test.each([
    ['tall and brief', 0, 1e6, 1e-6],
    ['low, and late in time', 1e6, 3, 1e-4],
  ])('is not seen in a pulse that is %s', (_, start, height, width) => {
    const pulse = `${height}*(t > ${start + 1})*(t < ${start + 1 + width})`;
    const want = (sqrt(3) + height * (sqrt(2) - sqrt(2 - width))) / gamma(1.5);
    expectNear(run(`D[0.5] y = 1 + ${pulse}`, 0, start + 3, { ...TIGHT, start }).at(start + 3)[0], want, 1e-7);
  });

  test('is not seen in a train of short pulses', () => {
    const solution = run('D[1.217] y = (t - 0.5495*floor(t/0.5495) < 0.01017) - 0.1003*y', [0, 0], 6.8, { rtol: 1e-7 });
    const response = (t) => (t > 0 ? t ** 1.217 * mittagLeffler(-0.1003 * t ** 1.217, 1.217, 2.217) : 0);
    const pulses = Array.from(
      { length: 13 },
      (_, k) => response(6.8 - 0.5495 * k) - response(6.8 - 0.5495 * k - 0.01017),
    );
    expectNear(
      solution.at(6.8)[0],
      pulses.reduce((a, b) => a + b),
      1e-6,
    );
  });
});

describe('jumps and corners', () => {
  test('a relay changes within the shortest step too', () => {
    const solution = run("D[0.3859] T = (T < 1.862); E' = (T < 1.862)", { T: 0, E: 0 }, 31.091007413739113, {
      rtol: 1e-8,
    });
    expectNear(solution.at(31)[0], 1.862, 1e-7);
  });

  test('a closure crosses a jump on which its equations have no solution', () => {
    expectNear(run("y' = -sign(y)", 1, 3, CLOSURE).at(3)[0], 0, 1e-6);
  });

  test('a jump in time frees a solution that sticks', () => {
    // It may leave to either side, with the slope 1.1 or −0.9.
    const [y] = run("y' = (t < 2)*(-sign(y)) + (t > 2)*sign(y) + 0.1", 1, 5).at(5);
    expectNear(y, y > 0 ? 3.3 : -2.7, 1e-5);
  });

  test('an argument that leaves its rest smoothly does so from the start', () => {
    expectNear(run("y' = sign(y) + t^3", 0, 2, TIGHT).at(2)[0], 6, 1e-8);
  });

  test('relays that fit no mode are left to the step size control', () => {
    expectNear(
      run("x' = -sign(x) - sign(x + v); v' = -sign(v)", { x: 1, v: 0.7 }, 5, { ...TIGHT, maxSeconds: 20 }).at(5)[0],
      0,
      1e-8,
    );
  });

  test('the inside of a domain is sought along each axis', () => {
    expectNear(run("x' = 1 - 3*sqrt(x - v); v' = 1", { x: 1, v: 0 }, 3).at(3)[0], 3, 1e-5);
  });

  test('a sharp bend in a closure ends a step, though it is no jump', () => {
    expectNear(run("y' = max(0, 1 - 50*abs(t - 3.3))", 0, 9, TIGHT_CLOSURE).at(9)[0], 0.02, 1e-7);
  });

  test('a kink before the first stage is seen against the step before', () => {
    const [x, v] = run("x' = v; v' = -sign(x)", { x: 1, v: 0 }, 9, TIGHT_CLOSURE).at(9);
    expectNear(abs(x) + v ** 2 / 2, 1, 1e-7);
  });
});

describe('the size of an unknown', () => {
  test('is its least in a step, so that a deep trough keeps its digits', () => {
    const solution = run("x' = x*(1 - y); y' = y*(x - 1)", { x: 14.29, y: 1 }, 75.48);
    const invariant = ([x, y]) => x - log(x) + y - log(y);
    expectNear(invariant(solution.at(75)), invariant([14.29, 1]), 3e-6);
  });

  test('is followed at an output time before any that would matter', () => {
    const solution = run('D[0.1] y = 1', 0, 1, { times: [1e-25, 1] });
    expectNear(solution.at(1e-25)[0] / (1e-25 ** 0.1 / gamma(1.1)), 1, 1e-5);
  });
});

// Each budget lies between the evaluations that the solve takes, and those that it would take without the rule.
test.each([
  [
    'aims a rejected step at a kink',
    "y' = max(0, x - 0.992683); x'' = -x",
    { y: 0, x: [0, 1] },
    64.39,
    { rtol: 1e-8 },
    6000,
  ],
  ['starts afresh after a kink', "x' = v; v' = -x - 0.04651*sign(v)", { x: 1.104, v: 0 }, 66.3, { rtol: 1e-4 }, 1500],
  [
    'learns the swing of an unknown from a rejection',
    'D[0.7885] s = -0.5682*s*i; D[0.7885] i = 0.5682*s*i - 0.1*i',
    { s: 1, i: 7.695e-7 },
    81.5,
    { rtol: 1e-3 },
    900,
  ],
  [
    'lets an unknown that starts at 0 hide beside others',
    "D[0.4425] y = sech((t - 38.97)/0.1436)^2; x' = 1",
    { y: 0, x: 0 },
    136.5,
    {},
    2200,
  ],
  ["gives up Newton's iteration early", "h' = -0.02609*h^0.3812", 0.03976, 29.88, { rtol: 1e-4 }, 4200],
  [
    "doubts the first rate of Newton's iteration",
    "x' = -1e8*(x^3 - v); v' = -v + x*1e-3",
    { x: 1, v: 1 },
    9,
    TIGHT,
    2700,
  ],
  ['goes back from a correction that passed a corner', 'D[0.5] y = -sign(y) + 0.5*sin(t)', 1, 9, CLOSURE, 16_000],
  ['iterates for long at the shortest step', 'D[0.001] y = 1 - y^3', 0, 10, TIGHT, 4400],
  ['keeps the shortest length for the first few steps', 'D[0.005] y = -y', 1, 1, TIGHT_CLOSURE, 3000],
  ['resolves the blend of a solution that sticks', "y' = -sign(y) + 0.9*sin(9*t) + 0.2*sin(31*t)", 0, 6, TIGHT, 4600],
  ['allows for rounding while a solution sticks', "y' = -sign(y) + 1.001*sin(t)", 0, 9, TIGHT, 940],
  ['frees a relay that cannot slide', "y' = if(y == 0, 0, -sign(y))", 1, 3, {}, 380],
  ['takes the true branch where a held one is NaN', "y' = -1 - (y > 0.5)*sqrt(y - 0.5)", 1, 2, {}, 660],
  ["looks for a jump in time where Newton's iteration fails", "y' = 1 - 2*(y > 0.5)*(t < 3)", 0, 5, CLOSURE, 5600],
  ['does not close in on a pole that a step starts on', "y' = (t > 1)*log(abs(t - 1) + 1e-300)", 0, 3, TIGHT, 5000],
])('saves work: %s', (_, equations, initial, end, options, budget) => {
  expect(run(equations, initial, end, options).stats.evaluations).toBeLessThan(budget);
});
