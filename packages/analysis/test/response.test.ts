import { ode } from 'fracsolve';
import { describe, expect, it } from 'vitest';
import { linearResponse, response, type FrequencyResponse } from '../src/index.js';
import { seeded, solver, system, transfer } from './files.js';

const { PI, sqrt, atan } = Math;
const DEGREES = 180 / PI;
const OMEGA = [1e-3, 0.7, 40];

function expectSame(found: FrequencyResponse, expected: FrequencyResponse): void {
  expected.magnitude.forEach((size, i) => {
    const error = Math.hypot(found.re[i] - expected.re[i], found.im[i] - expected.im[i]);
    expect(error, JSON.stringify([found, expected.re, expected.im])).toBeLessThanOrEqual(1e-7 * size);
  });
}

const P = (value: number, more = ''): string => `parameters: { p: ${value}, ${more} }`;
const INPUT = 'inputs: { p: { times: [0, 20], values: [4, 9], before: 1 } }';
const kernel = (keys: string): string => `${P(1)}, derivatives: { d: { ${keys} } }`;

describe('the response from p to y, against its transfer function by hand', () => {
  it.each([
    ['a source', '1/(s^0.5 + 2)', 'D[0.5] y = p - 2*y', 'y: 0', P(1)],
    ['a source at 0', '1/(s^0.5 + 2)', 'D[0.5] y = p - 2*y', 'y: 0', P(0)],
    ['a source under D', '(1 + 3*s^0.4)/(s^0.5 + 2)', 'D[0.5] y = p + D[0.4](3*p) - 2*y', 'y: 0', P(1)],
    ['a source under I', 's^-0.6/(s + 1 + s^-0.6)', "y' + y = I[0.6](p - y)", 'y: 0', P(1)],
    ['a factor', '-1.5/(s^0.5 + 2)', 'D[0.5] y = 3 - p*y', 'y: 0', P(2)],
    ['a factor on a derivative', '2/(2*s^0.5 + 1)', 'p*D[0.5] y = 2*p - y', 'y: 0', P(2)],
    ['a derived parameter', '12/(s + 1)', "y' = q - y", 'y: 0', P(2, 'q: p^3')],
    ['a derived parameter at 0', '1e9/(s + 1)', "y' = q - y", 'y: 0', P(0, 'q: exp(1e9*p)')],
    ['a chain of parameters', '(3 + 12*2)/(s + 1)', "y' = r + 3*p - y", 'y: 0', P(2, 'q: p^3, r: 2*q')],
    ['a tiny parameter in a large sum', '1/(s + 1)', "y' = q - y", 'y: 0', P(1e-9, 'q: 300 + p')],
    ['a tiny parameter', '1e12/(s + 1)', "y' = 1e12*p - y", 'y: 0', P(1e-12)],
    ['an input', '1/(s^0.5 + 2)', 'D[0.5] y = p - y^2', 'y: 1', INPUT],
    ['a delayed input', 'exp(-2*s)/(s + 1)', "y' = p(t - 2) - y", 'y: 0', INPUT],
    ['an input under D', '(1 + 5*s^0.5)/(1 + s^0.5)', 'y + D[0.5] y = p + 5*D[0.5] p', 'y: 1', INPUT],
    ['the rate of an input', 's/(s + 1)', "y' = p' - y", 'y: 0', INPUT],
    ['a delayed unknown', '1/(s^0.8 + exp(-s))', 'D[0.8] y = p - y(t - 1)', 'y: 0', P(1)],
    ['a delayed term that saturates at 1e-9', '1/(s + exp(-s))', "y' = p - 1e-9*tanh(1e9*y(t - 1))", 'y: 0', P(0)],
    ['a neutral delay', '1/(s + 0.5*s*exp(-s) + 1)', "y' + 0.5*y'(t - 1) = p - y", 'y: 0', P(1)],
    ['a named quantity', '4/(s + 1) + 3', "x' = p - x; y = x^2 + 3*p", 'x: 0', P(2)],
    ['a steep named quantity', '1e6/(s + 1)', "x' = p - x; y = exp(1e6*x)", 'x: 0', P(0)],
    ['a named quantity far below its start', '3e-6/(s + 1)', "x' = p - x; y = x^3", 'x: 100', P(1e-3)],
    ['a named quantity with a large constant part', '1/(s + 1)', "x' = p - x; y = 101325 + x", 'x: 0', P(0.1)],
    ['a named derivative', 's^0.5/(s + 1)', "x' = p - x; y = D[0.5] x", 'x: 0', P(2)],
    ['a named delay', 'exp(-s)/(s + 1)', "x' = p - x; y = x(t - 1)", 'x: 0', P(2)],
    ['a constraint', '1/(4*s + 1)', "x' = p - y; y^3 + y = x", 'x: 0, y: 0', P(1)],
    ['an integrator at rest', '1/s^0.7', 'D[0.7] y = p', 'y: 0', P(0)],
    ['an integrator that drifts', '1/(s^2 + s)', "y'' + y' = p", 'y: [0, 0]', P(1)],
    ['a capacitor in series', '0.1 + 1/(3*s^0.9)', '3*D[0.9] v = p; y = 0.1*p + v', 'v: 3.7', INPUT],
    ['an unstable equilibrium', '1/(s - 1)', "y' = y + p", 'y: 0', P(1)],
    ['the nearest equilibrium, on the left', '1/(s + 2)', "y' = p + y - y^3", 'y: -0.8', P(0)],
    ['the nearest equilibrium, in the middle', '1/(s - 1)', "y' = p + y - y^3", 'y: 0.47', P(0)],
    ['the nearest equilibrium, past a crest', '1/(s + 1)', "y' = p - sin(y)", 'y: 1.5', P(0)],
    ['SI units', '1/(1e-12*s^0.9 + 1e-9)', '1e-12*D[0.9] y = p - y/1e9', 'y: 0', P(1e-9)],
    [
      'a tempered kernel',
      '1/(s*(s + 2)^-0.5 + 1)',
      'D[d] y = p - y',
      'y: 0',
      kernel('type: tempered, order: 0.5, rate: 2'),
    ],
    [
      'Caputo–Fabrizio',
      '1/(s/(0.4*s + 0.6) + 1)',
      'D[d] y = p - y',
      'y: 0',
      kernel('type: caputo-fabrizio, order: 0.6'),
    ],
    [
      'a distributed order',
      '1/((s - 1)/log(s) + 1)',
      'D[d] y = p - y',
      'y: 0',
      kernel('order: { weight: 1, over: [0, 1] }'),
    ],
    ['a conserved total', '-1/(s + 3)', "y' = x - p*y; x' = p*y - x", 'y: 3, x: 0', P(2)],
    ['a conserved total in a nonlinear system', '-1/(s + 5)', "y' = x - p*y^2; x' = p*y^2 - x", 'y: 3, x: 0', P(2)],
  ])('%s', (_, expected, equations, initial, more) => {
    const found = response(system(equations, initial, more), { solver, from: 'p', to: 'y', omega: OMEGA });
    expectSame(found, response(transfer(expected), { solver, omega: OMEGA }));
  });

  it.each([0, 1e-9, 2])('takes a function of parameters, at %d', (p) => {
    const model = ({ p }: Record<string, number>): ReturnType<typeof ode> =>
      ode({ order: 0.5, rhs: (_, [y], out) => void out.fill(3 + p - 2 * y), initial: [0], time: [0, 1] });
    expectSame(
      response(model, { solver, parameters: { p }, omega: OMEGA }),
      response(transfer('1/(s^0.5 + 2)'), { solver, omega: OMEGA }),
    );
  });

  it('keeps a parameter real among complex unknowns', () => {
    const file = system("y' = q + i*p - y", 'y: 0', `${P(2, 'q: "max(p, 1)^2"')}, complex: true`);
    const gains = ['y.re', 'y.im'].map((to) => linearResponse(file, { solver, from: 'p', to }).at(0).re);
    expect(gains).toEqual([expect.closeTo(4, 8), expect.closeTo(1, 8)]);
  });

  it.each([
    [900, (q: string) => `${q} + 1`],
    [40, (q: string) => `${q}*(1 - ${q})`],
  ])('refuses a chain of %i parameters that is too long to write out', (length, next) => {
    const chain = Array.from({ length }, (_, k) => `q${k + 1}: ${next(`q${k}`)}`);
    const file = system(`y' = q${length} - y`, 'y: 0', `parameters: { q0: 0.5, ${chain.join(', ')} }`);
    expect(() => linearResponse(file, { solver, from: 'q0' })).toThrow(/so many other parameters/);
  });

  it('has the static gain at 0, and no value at a pole', () => {
    const at = (equations: string, omega: number): number =>
      response(system(equations, 'y: [0, 0]', P(0)), { solver, omega: [omega] }).re[0];
    expect(at("y'' + D[0.5] y + 4*y = p", 0)).toBeCloseTo(0.25, 14);
    expect(at("y'' + 4*y = p", 2)).toBeNaN();
    expect(at("y'' + y' = p", 0)).toBeNaN();
  });

  it.each(['D[p] y = 1 - y', "y' = 1 - y(t - p)"])(
    'is 0 for %s, as a state at rest feels no order and no delay',
    (equations) => {
      expect(response(system(equations, 'y: 0', P(0.5)), { solver, omega: [1] }).warnings.join()).toMatch(
        /does not reach y/,
      );
    },
  );

  it.each([
    [true, "y' = p - y"],
    [false, "y' = p + y"],
    [false, "y' = p - y(t - 2)"],
  ])('says that stable is %s for %s', (stable, equations) => {
    const found = response(system(equations, 'y: 0', P(1)), { solver });
    expect([found.stable, found.warnings.length]).toEqual([stable, stable ? 0 : 1]);
  });

  it.each([
    ['a system with no equilibrium', "y' = p + y^2", P(1), /found/],
    ['a system that depends on t', "y' = p - y*(2 + sin(t))", P(1), /\bt\b/],
    ['a name that is not there', "y' = q - y", 'parameters: { q: 1 }', /"p"/],
  ])('refuses %s', (_, equations, more, message) => {
    expect(() => response(system(equations, 'y: 0', more), { solver, from: 'p' })).toThrow(message);
  });
});

describe('warnings', () => {
  it('say that a root at 0 of nonlinear equations decides nothing', () => {
    expect(response(system("y' = p - y^3", 'y: 1', P(0)), { solver, omega: [1] }).warnings.join()).toMatch(/undecided/);
  });

  it('are not needed for forty lags, or for an integrator', () => {
    expect(linearResponse(transfer('1/(s + 1)^40'), { solver })).toMatchObject({ stable: true, warnings: [] });
    expect(linearResponse(system("y' = p", 'y: 0', P(1)), { solver })).toMatchObject({ stable: false, warnings: [] });
  });

  it('are not needed for the other spelling of a parameter', () => {
    const file = system(
      "y' = α + u - y",
      'y: 0',
      'parameters: { α: 1 }, inputs: { u: { times: [0, 20], values: [0, 1] } }',
    );
    expect(linearResponse(file, { solver, from: 'alpha' })).toMatchObject({ from: 'α', warnings: [] });
  });
});

describe('margins', () => {
  it('see a resonance that a zero beside it hides from a distance', () => {
    // Without damping, (1.001 − ω²)/(2 (1 − ω²)) is −1 where ω² = 1 + 0.001/3.
    const { margins } = response(transfer('0.5*(s^2 + 1e-6*s + 1.001)/(s^2 + 1e-6*s + 1)'), { solver });
    expect(margins?.crossover).toBeCloseTo(sqrt(1 + 0.001 / 3), 7);
  });

  const none = undefined;
  const cubic = sqrt(4 ** (2 / 3) - 1);
  const golden = sqrt((1 + sqrt(5)) / 2);
  // Above its peak, 1e-3/(s² + 2e-5 s + 1) has the modulus 1 where ω² is this.
  const peak = 1 - 2e-10 + sqrt((1 - 2e-10) ** 2 - 1 + 1e-6);
  it.each([
    ['4/(s + 1)^3', 180 - 3 * atan(cubic) * DEGREES, cubic, 2],
    ['4/(1e-9*s + 1)^3', 180 - 3 * atan(cubic) * DEGREES, 1e9 * cubic, 2],
    ['1/s^1.5', 45, 1, none],
    ['1e-12/s', 90, 1e-12, none],
    ['1e15/s', 90, 1e15, none],
    ['10/s^0.1', 171, 1e10, none],
    ['1/s^2', 0, 1, none],
    ['(s + 1)/s^2', atan(golden) * DEGREES, golden, none],
    ['exp(-s)/s', 90 - DEGREES, 1, PI / 2],
    ['exp(-1e-6*s)/s', 90 - 1e-6 * DEGREES, 1, (1e6 * PI) / 2],
    ['exp(-100*s)/s', 90 - 100 * DEGREES + 16 * 360, 1, (PI / 2 + 32 * PI) / 100],
    ['0.5*exp(-s)', none, none, 2],
    ['0.5*(1 - s)/(s*(1 + s))', 90 - 2 * atan(0.5) * DEGREES, 0.5, 2],
    ['-0.5/(s + 1)', none, none, 2],
    ['-2/(s + 1)', -60, sqrt(3), 0.5],
    ['2/(s - 1)', 60, sqrt(3), 0.5],
    ['0.1/(s + 1)', none, none, none],
    ['0.6*(s + 1)', 180 + atan(4 / 3) * DEGREES - 360, 4 / 3, none],
    ['1e-3/(s^2 + 2e-5*s + 1)', atan((2e-5 * sqrt(peak)) / (peak - 1)) * DEGREES, sqrt(peak), none],
    ['3/(s^2 + 1)', 0, 2, none],
    ['0.5*tanh(sqrt(s))/sqrt(s)', none, none, none],
    ['1/cosh(sqrt(s))', none, none, Math.cosh(PI)],
    ['5', none, none, none],
    ['0*s', none, none, none],
  ])('of %s', (text, phase, crossover, gain) => {
    const { margins } = response(transfer(text), { solver });
    const near = (value?: number, scale = value): unknown =>
      value === undefined ? value : expect.closeTo(value, 6 - Math.log10(scale as number));
    expect([margins?.phase, margins?.crossover, margins?.gain], JSON.stringify(margins)).toEqual([
      near(phase, 10),
      near(crossover),
      near(gain),
    ]);
  });
});

describe('the phase', () => {
  it.each([
    ['1/(s + 1)^6', 100, -6 * atan(100) * DEGREES],
    ['exp(-s)', 1000, -1000 * DEGREES],
    ['1/s^3', 1, -270],
    ['1/s^2.5', 1, -225],
    ['s^3', 1, 270],
    ['((1 - s)/(1 + s))^3', 50, -6 * atan(50) * DEGREES],
    ['1/(s^2 + 1e-6*s + 2)^2', 10, -360],
    ['1/((s^2 + 1e-4*s + 2)*(s^2 + 1e-4*s + 2.01))', 10, -360],
    ['(s^2 - 1e-4*s + 2)/(s^2 + 1e-4*s + 2)', 10, -360],
    ['1/(s^2 + 2)', 10, -180],
    ['1/(s^2 + 1)^2', 10, -360],
    ['(s^2 + 4)/(s + 1)^3', 10, 180 - 3 * atan(10) * DEGREES],
    ['exp(-sqrt(s))', 200, -10 * DEGREES],
  ])('of %s is continuous up to %d', (text, omega, phase) => {
    expect(response(transfer(text), { solver, omega: [omega] }).phase[0]).toBeCloseTo(phase, 1);
  });

  it('says where its turns are no longer counted', () => {
    expect(response(transfer('exp(-s)/(s + 1)'), { solver, omega: [1e5] }).warnings.join()).toMatch(/whole turns/);
    expect(response(transfer('1e6*exp(-s)/s'), { solver, omega: [1] }).warnings.join()).toMatch(/no margin is sought/);
  });
});

describe('the default frequencies', () => {
  it.each([
    ['1/(s + 1)', 1, 1],
    ['1/(1e-9*s + 1)', 1e9, 1e9],
    ['1/((s + 1e-3)*(s + 1e4))', 1e-3, 1e4],
    ['0.01 + 0.02/(1 + (0.01*s)^0.8)', 100, 100],
    ['exp(-s)/(s + 1)', 1, 2],
    ['tanh(sqrt(s))/sqrt(s)', 2, 2],
    ['1/s^0.5', 1, 1],
    ['1/(s^2 + 1e-3*s + 1)', 1, 1],
  ])('of %s cover its bends, and little more', (text, low, high) => {
    const { omega } = response(transfer(text), { solver });
    for (const decades of [low / omega[0], omega[omega.length - 1] / high].map(Math.log10)) {
      expect(decades).toBeGreaterThan(0.5);
      expect(decades).toBeLessThan(4.1);
    }
    expect(omega.length).toBeLessThan(2000);
  });

  it('meet the top of a resonance', () => {
    expect(Math.max(...response(transfer('1/(s^2 + 1e-3*s + 2)'), { solver }).magnitude)).toBeGreaterThan(
      950 / sqrt(2),
    );
  });
});

describe('responses of random systems', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])('agree with a solve under a sine, for the seed %i', (seed) => {
    const random = seeded(seed);
    const draw = (low: number, high: number): string => (low + (high - low) * random()).toFixed(2);
    const equations =
      `D[${draw(0.6, 1)}] x = p - 2*x - x^3 + ${draw(-1, 1)}*y(t - ${draw(0.3, 1)}); ` +
      `D[${draw(0.6, 1)}] y + ${draw(0, 1)}*D[0.5] y = ${draw(0.5, 1)}*sin(x) - 2*y + ${draw(0, 1)}*p*y`;
    const [omega, amplitude, end] = [Number(draw(0.5, 3)), 1e-4, 60];
    const { at, equilibrium = {} } = linearResponse(system(equations, 'x: 0.5, y: 0.2', P(1)), { solver, to: 'y' });
    const start = `x: ${equilibrium.x}, y: ${equilibrium.y}`;
    const driven = system(
      `${equations}; p = 1 + ${amplitude}*sin(${omega}*t)`,
      start,
      `time: [0, ${end}], output: { times: [${end - 0.7}, ${end}] }`,
    );
    const solution = solver.solve(driven.problem, { rtol: 1e-9 });
    const { re, im } = at(omega);
    [end - 0.7, end].forEach((t, i) => {
      const departure = (solution.values('y')[i] - equilibrium.y) / amplitude;
      expect(Math.abs(departure - re * Math.sin(omega * t) - im * Math.cos(omega * t))).toBeLessThan(
        5e-3 * Math.hypot(re, im),
      );
    });
  });
});
