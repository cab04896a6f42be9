import { ode } from 'fracsolve';
import { describe, expect, it } from 'vitest';
import { lyapunov, type Lyapunov } from '../src/index.js';
import { solver, system } from './files.js';

const brief = ({ exponent, uncertainty, grows, measured, warnings }: Lyapunov): string =>
  JSON.stringify({ exponent, uncertainty, grows, measured, warnings });
const XYZ = 'x: 1, y: 1, z: 1';
const LORENZ = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z";

describe('chaos at order 1, against published exponents', () => {
  it.each([
    ['Lorenz', 0.9056, LORENZ, XYZ, 100],
    [
      'Lorenz, with z in units of 1e-9',
      0.9056,
      "x' = 10*(y - x); y' = x*(28 - z/1e9) - y; z' = 1e9*x*y - 8/3*z",
      'x: 1, y: 1, z: 1e9',
      100,
    ],
    ['Lorenz, in microseconds', 0.9056e6, LORENZ.replaceAll(/\w'/g, '1e-6*$&'), XYZ, 1e-4],
    ['Rössler', 0.0714, "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 5.7)", XYZ, 1000],
    ['Chen', 2.027, "x' = 35*(y - x); y' = -7*x - x*z + 28*y; z' = x*y - 3*z", XYZ, 50],
    [
      'Chua',
      0.327,
      "x' = 9*(y - x + 5/7*x + 3/14*(abs(x + 1) - abs(x - 1))); y' = x - y + z; z' = -100/7*y",
      'x: 0.1, y: 0, z: 0',
      300,
    ],
    ['Ueda', 0.103, "x'' + 0.05*x' + x^3 = 7.5*sin(t)", 'x: [2.5, 0]', 1000],
    ['Mackey and Glass', 0.0052, "y' = 0.2*y(t - 17)/(1 + y(t - 17)^10) - 0.1*y", 'y: 1.2', 10000],
  ])('%s', (_, exponent, equations, initial, end) => {
    const found = lyapunov(system(equations, initial, `time: [0, ${end}]`), { solver });
    expect(Math.abs(found.exponent - exponent), brief(found)).toBeLessThan(3 * found.uncertainty);
    expect(found.uncertainty, brief(found)).toBeLessThan(0.25 * exponent);
    expect(found.grows).toBe(true);
  });
});

describe('exponents in closed form', () => {
  const OMEGA_CONSTANT = 0.567143290409784; // the root of s = e^−s
  it.each([
    ['a stable point', -1, "y' = y*(1 - y)", 'y: 0.1', 'time: [0, 100]'],
    ['decay far below the smallest number', -50, "y' = -50*y", 'y: 1', 'time: [0, 100]'],
    ['a stiff pair', -0.1, "x' = -1e6*(x - y); y' = -0.1*y", 'x: 1, y: 1', 'time: [0, 100]'],
    ['a damped spring', -0.1, "x'' + 0.2*x' + 100*x = 0", 'x: [1, 0]', 'time: [0, 100]'],
    ['a forced spring', -0.25, "x'' + 0.5*x' + x = sin(t)", 'x: [1, 0]', 'time: [0, 200]'],
    ['a limit cycle', 0, "x'' + (x^2 - 1)*x' + x = 0", 'x: [1, 0]', 'time: [0, 300]'],
    ['a pendulum, whose neighbours drift apart like t', 0, "x'' + sin(x) = 0", 'x: [1, 0]', 'time: [0, 500]'],
    ['a free mass', 0, "x'' = 0", 'x: [1, 1]', 'time: [0, 500]'],
    ['decay with memory', 0, 'D[0.7] y = -y', 'y: 1', 'time: [0, 200]'],
    [
      'a limit cycle with memory',
      0,
      'D[0.9] x = 1 - 4*x + x^2*y; D[0.9] y = 3*x - x^2*y',
      'x: 1, y: 1',
      'time: [0, 300]',
    ],
    ['growth with memory', 4, 'D[0.5] y = 2*y', 'y: 1', ''],
    ['growth far above the largest number', 4, 'D[0.5] y = 2*y', 'y: 0', 'time: [0, 500]'],
    ['order 1.5', 4, 'D[1.5] y = 8*y', 'y: [0, 0]', ''],
    ['order 2.5', Math.cos(Math.PI / 2.5), 'D[2.5] y = -y', 'y: [0, 0, 0]', 'time: [0, 300]'],
    ['mixed orders', 2, 'D[0.3] x = y; D[0.7] y = 2*x', 'x: 0, y: 0', ''],
    ['two terms', 4, "y' + D[0.5] y = 6*y", 'y: 0', ''],
    ['a difference that grows while the sum fades', 1, "x' = -y; y' = -x", 'x: 0, y: 0', ''],
    ['a delay', OMEGA_CONSTANT, "y' = y(t - 1)", 'y: 0', 'time: [0, 100]'],
    ['a delay that decays', -0.318131505, "y' = -y(t - 1)", 'y: 1', 'time: [0, 300]'],
    ['a neutral delay', 1, "y' + 0.5*y'(t - 1) = (1 + 0.5/e)*y", 'y: 0', 'time: [0, 60]'],
    ['a constraint', 4, 'D[0.5] y = z; z^3 + z = 2*y', 'y: 0, z: 0', ''],
    ['an integral', 4, "y' = 8*I[0.5] y", 'y: 0', ''],
    ['a tempered kernel', 2, 'D[d] y = y', 'y: 0', 'derivatives: { d: { type: tempered, order: 0.5, rate: 2 } }'],
    ['Caputo–Fabrizio, growth', 1, 'D[d] y = y', 'y: 0', 'derivatives: { d: { type: caputo-fabrizio, order: 0.5 } }'],
    [
      'Caputo–Fabrizio, whose memory fades exponentially',
      -1 / 3,
      'D[d] y = -y',
      'y: 0',
      'time: [0, 200], derivatives: { d: { type: caputo-fabrizio, order: 0.5 } }',
    ],
    // s/√(s + 2) = −1 at s = −1.
    [
      'a tempered kernel that fades',
      -1,
      'D[d] y = -y',
      'y: 0',
      'time: [0, 200], derivatives: { d: { type: tempered, order: 0.5, rate: 2 } }',
    ],
    ['a map', -Math.LN2, 'y = 0.5*y(t - 1)', 'y: 1', 'time: [0, 100]'],
    [
      'Atangana–Baleanu',
      1,
      'D[d] y = y',
      'y: 0',
      'time: [0, 50], derivatives: { d: { type: atangana-baleanu, order: 0.5 } }',
    ],
    ['a complex unknown', 3, 'D[0.5] h = (2 + i)*h', 'h: 0', 'complex: true'],
    ['an input', -2, "y' = u - 2*y", 'y: 0', 'inputs: { u: { times: [0, 5, 20], values: [0, 3, 1] } }'],
    ['a factor that switches', -0.5, "y' = (sign(sin(t)) - 0.5)*y", 'y: 1', 'time: [0, 600]'],
  ])('%s', (_, exponent, equations, initial, more) => {
    const found = lyapunov(system(equations, initial, more), { solver });
    const error = Math.abs(found.exponent - exponent);
    expect(error, brief(found)).toBeLessThan(0.01 * (Math.abs(exponent) || 1));
    expect(error, brief(found)).toBeLessThanOrEqual(4 * found.uncertainty + 1e-4 * Math.abs(exponent));
    expect(found.grows, brief(found)).toBe(exponent > 0);
  });

  it('needs no Jacobian', () => {
    const problem = ode({
      order: 1,
      rhs: (_, [y], out) => void out.fill(y * (2 - 1e9 * y)),
      initial: [1e-10],
      time: [0, 50],
    });
    expect(lyapunov(problem, { solver }).exponent).toBeCloseTo(-2, 3);
  });
});

describe('chaos with memory', () => {
  it('grows as the distance between two full solves from nearby starts does', () => {
    const equations = LORENZ.replaceAll(/(\w)'/g, 'D[0.995] $1');
    const from = (x: number): ReturnType<typeof system> => system(equations, `x: ${x}, y: -3, z: 30`, 'time: [0, 14]');
    const [a, b] = [-6, -6 + 1e-8].map((x) => solver.solve(from(x).problem, { rtol: 1e-12 }));
    const { t, growth } = lyapunov(from(-6), { solver, solverOptions: { rtol: 1e-10 } });
    const distance = (k: number): number =>
      Math.log(Math.hypot(...a.at(t[k]).map((value, j) => value - b.at(t[k])[j])));
    const [first, last] = [300, t.length - 1];
    expect(growth[last] - growth[first]).toBeGreaterThan(5);
    // The two lengths weigh the unknowns differently, which shifts a logarithm by less than 1.
    expect(Math.abs(growth[last] - growth[first] - distance(last) + distance(first))).toBeLessThan(1);
  });
});

describe('runs that one number would misrepresent', () => {
  it('warns of chaos that passes', () => {
    const found = lyapunov(system(LORENZ.replace('28', 'if(t < 70, 28, 10)'), XYZ, 'time: [0, 120]'), { solver });
    expect([found.grows, found.warnings.join()], brief(found)).toEqual([false, expect.stringMatching(/passing/)]);
  });

  it.each([
    ['a relay', "x'' + 0.1*x' + sign(x) = 0", 'x: [1, 0]', '', /jump/],
    ['a delayed relay', "x' = -sign(x(t - 1)) - 0.1*x", 'x: 1', '', /jump/],
    ['stairs', "x' = 1 + floor(x)/10", 'x: 0.5', '', /jump/],
    ['dry friction', "x'' + 0.3*sign(x') + x = 0", 'x: [1, 0]', '', /jump/],
    ['a reset', "v' = 2 - v", 'v: 0', 'events: [{ when: v > 1, set: { v: 0 } }]', /reset/],
    ['an infinite slope', "y' = -sqrt(y)", 'y: 1', '', /no finite slope/],
    ['a path that blows up', "y' = y^2", 'y: 1', '', /blow|grow|bound/],
  ])('refuses %s', (_, equations, initial, more, message) => {
    expect(() => lyapunov(system(equations, initial, more), { solver })).toThrow(message);
  });
});
