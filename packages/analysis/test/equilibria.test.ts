import { ode } from 'fracsolve';
import { describe, expect, it } from 'vitest';
import { equilibria, type Equilibria, type EquilibriaOptions } from '../src/index.js';
import { solver, system } from './files.js';

const { PI, sqrt, log } = Math;

/** S is stable, U unstable, and ? undecided. The values of the first unknowns follow. */
type Point = readonly ['S' | 'U' | '?', ...number[]];
type Case = readonly [
  name: string,
  equations: string,
  initial: string,
  points: Point[],
  more?: string,
  within?: EquilibriaOptions['within'],
];

function expectPoints(result: Equilibria, points: readonly Point[], tolerance = 1e-7): void {
  const found = result.equilibria.map(({ state, stable, undecided }) => [
    undecided ? '?' : stable ? 'S' : 'U',
    ...Object.values(state),
  ]);
  const matches = ([verdict, ...values]: Point, row: (string | number)[]): boolean =>
    row[0] === verdict &&
    values.every((value, i) => Math.abs(Number(row[i + 1]) - value) <= (value ? tolerance * Math.abs(value) : 1e-14));
  const report = JSON.stringify([found, result.warnings]);
  expect(found.length, report).toBe(points.length);
  expect(
    points.filter((point) => !found.some((row) => matches(point, row))),
    report,
  ).toEqual([]);
}

const FITZHUGH = -1.199408035244035; // the real root of v³/3 + v/4 + 7/8

const isolated: Case[] = [
  [
    'logistic growth in millions',
    'D[0.8] n = 0.3*n*(1 - n/5e6)',
    'n: 1000',
    [
      ['U', 0],
      ['S', 5e6],
    ],
    'time: [0, 100]',
  ],
  [
    'a capacity far above a short path',
    'D[0.8] n = 0.01*n*(1 - n/5e9)',
    'n: 10',
    [
      ['U', 0],
      ['S', 5e9],
    ],
  ],
  [
    'an Allee effect',
    'D[0.9] n = n*(n/20 - 1)*(1 - n/1000)',
    'n: 30',
    [
      ['S', 0],
      ['U', 20],
      ['S', 1000],
    ],
  ],
  [
    'competition',
    'D[0.9] x = x*(3 - x - 2*y); D[0.9] y = y*(2 - x - y)',
    'x: 1, y: 0.5',
    [
      ['U', 0, 0],
      ['S', 0, 2],
      ['U', 1, 1],
      ['S', 3, 0],
    ],
  ],
  [
    'predators with memory',
    'D[0.9] x = x*(1 - y); D[0.9] y = y*(x - 2)',
    'x: 1, y: 0.5',
    [
      ['U', 0, 0],
      ['S', 2, 1],
    ],
  ],
  [
    'predators without memory',
    "x' = x*(1 - y); y' = y*(x - 2)",
    'x: 1, y: 0.5',
    [
      ['U', 0, 0],
      ['?', 2, 1],
    ],
  ],
  [
    'a saturating predator',
    "x' = x*(1 - x/4) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.5)",
    'x: 1, y: 1',
    [
      ['U', 0, 0],
      ['U', 1, 1.5],
      ['U', 4, 0],
    ],
  ],
  [
    'an epidemic in a country',
    'D[0.9] S = 2400 - 5e-9*S*J - 4e-5*S; D[0.9] J = 5e-9*S*J - 0.1*J',
    'S: 6e7, J: 10',
    [
      ['S', 2e7, 16000],
      ['U', 6e7, 0],
    ],
    'time: [0, 300]',
  ],
  [
    'an epidemic that dies out',
    'D[0.9] S = 2400 - 1e-9*S*J - 4e-5*S; D[0.9] J = 1e-9*S*J - 0.1*J',
    'S: 6e7, J: 10',
    [
      ['S', 6e7, 0],
      ['U', 1e8, -16000],
    ],
    'time: [0, 300]',
  ],
  [
    'a virus in cells',
    "T' = 1e4 - 0.01*T - 2.4e-8*T*V; C' = 2.4e-8*T*V - C; V' = 3000*C - 23*V",
    'T: 1e6, C: 0, V: 1e-3',
    [
      ['S', 23 / 7.2e-5, 1e4 - 0.23 / 7.2e-5],
      ['U', 1e6, 0, 0],
    ],
    'time: [0, 100]',
  ],
  [
    'a nanomolar dimer',
    'D[0.7] c = 1e-12 - 1e6*c^2',
    'c: 0',
    [
      ['U', -1e-9],
      ['S', 1e-9],
    ],
    'time: [0, 1e4]',
  ],
  [
    'a circuit in SI units',
    "1e-12*v' = j - v/1e6; 1e-9*j' = 5 - v - 50*j",
    'v: 0, j: 0',
    [['S', 5 / 1.00005, 5e-6 / 1.00005]],
    'time: [0, 1e-8]',
  ],
  [
    'a diode',
    '1e-6*D[0.8] v = (5 - v)/1000 - 1e-12*expm1(v/0.026)',
    'v: 0',
    [['S', diodeVoltage()]],
    'time: [0, 0.01]',
  ],
  ['the Brusselator', 'D[0.95] x = 1 - 4*x + x^2*y; D[0.95] y = 3*x - x^2*y', 'x: 1.2, y: 2.8', [['U', 1, 3]]],
  [
    'a pendulum',
    "x'' + 0.2*D[0.5] x + sin(x) = 0",
    'x: [1, 0]',
    [
      ['S', -2 * PI],
      ['U', -PI],
      ['S', 0],
      ['U', PI],
      ['S', 2 * PI],
    ],
    '',
    { x: [-7, 7] },
  ],
  [
    'Chua',
    'D[0.98] x = 15.6*(y - x + 5/7*x + 3/14*(abs(x + 1) - abs(x - 1))); D[0.98] y = x - y + z; D[0.98] z = -28*y',
    'x: 0.7, y: 0, z: 0',
    [
      ['U', -1.5, 0, 1.5],
      ['U', 0, 0, 0],
      ['U', 1.5, 0, -1.5],
    ],
  ],
  [
    'FitzHugh and Nagumo',
    'D[0.8] v = v - v^3/3 - w; D[0.8] w = 0.08*(v + 0.7 - 0.8*w)',
    'v: 0, w: 0',
    [['S', FITZHUGH]],
  ],
  [
    'thirty-one roots',
    'D[0.5] y = sin(y)',
    'y: 1',
    Array.from({ length: 31 }, (_, i): Point => [i % 2 ? 'U' : 'S', (i - 15) * PI]),
    '',
    { y: [-49, 49] },
  ],
  [
    'a grid of roots',
    'D[0.5] x = x - x^3; D[0.5] y = y - y^3; D[0.7] z = z - z^3',
    'x: 0.5, y: 0.5, z: 0.5',
    [-1, 0, 1].flatMap((x) =>
      [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z): Point => [x * y * z ? 'S' : 'U', x, y, z])),
    ),
  ],
  [
    'roots 1e-3 apart',
    'D[0.5] y = -(y - 1)*(y - 1.001)',
    'y: 2',
    [
      ['U', 1],
      ['S', 1.001],
    ],
  ],
  [
    'roots 1e-6 apart',
    'D[0.5] y = -(y - 1)*(y - 1.000001)',
    'y: 2',
    [
      ['U', 1],
      ['S', 1.000001],
    ],
  ],
  [
    'roots over nine decades',
    'D[0.5] y = -(y - 1e-6)*(y - 1e-2)*(y - 1000)/1e6',
    'y: 900',
    [
      ['S', 1e-6],
      ['U', 1e-2],
      ['S', 1000],
    ],
  ],
  [
    'a tiny root beside 0',
    'D[0.5] y = y*(1e-9 - y)',
    'y: 1',
    [
      ['U', 0],
      ['S', 1e-9],
    ],
  ],
  ['a double root', 'D[0.5] y = -(y - 1)^2', 'y: 2', [['?', 1]]],
  ['a double root, multiplied out', 'D[0.5] y = -y^2 + 0.6*y - 0.09', 'y: 2', [['?', 0.3]]],
  ['a triple root', 'D[0.5] y = -y^3', 'y: 2', [['?', 0]]],
  ['a pitchfork at its threshold', "x' = y - x; y' = x - y - x*z; z' = x*y - z", 'x: 1, y: 1, z: 1', [['?', 0, 0, 0]]],
  [
    'a path that blows up',
    "y' = y^2 - 1",
    'y: 2',
    [
      ['S', -1],
      ['U', 1],
    ],
  ],
  ['a path that grows by e^100', "y' = 5*(y - 3)*(1 + 1/(1 + y^2))", 'y: 4', [['U', 3]]],
  [
    'a start at rest',
    'D[0.6] y = y*(1 - y/300)',
    'y: 0',
    [
      ['U', 0],
      ['S', 300],
    ],
  ],
  [
    'a pole between roots',
    'D[0.6] y = 1/y - y',
    'y: 2',
    [
      ['S', -1],
      ['S', 1],
    ],
  ],
  ['a draining tank', 'D[0.9] h = 0.2 - sqrt(h)', 'h: 4', [['S', 0.04]]],
  ['an empty tank', "h' = -sqrt(h)", 'h: 4', [['?', 0]], 'time: [0, 3]'],
  [
    'growth by a power 2/3',
    'D[0.9] m = 3*m^(2/3) - m',
    'm: 1',
    [
      ['?', 0],
      ['S', 27],
    ],
  ],
  ['a logarithm', 'D[0.9] y = -log(y) - 12', 'y: 1', [['S', Math.exp(-12)]], 'time: [0, 0.01]'],
  ['quadratic drag', "v' = 9.81 - 0.2*v*abs(v)", 'v: 0', [['S', sqrt(49.05)]]],
  ['a root on a kink', 'D[0.5] y = abs(y) - 0.5*y', 'y: -1', [['?', 0]]],
  ['a root on a kink off 0', 'D[0.5] y = max(y - 1, 2*(1 - y))', 'y: 0', [['?', 1]]],
  [
    'a relay',
    'D[0.7] y = sign(y) - y',
    'y: 0.5',
    [
      ['S', -1],
      ['?', 0],
      ['S', 1],
    ],
  ],
  [
    'a named quantity',
    'D[0.7] y = 4 - p; p = y^2',
    'y: 1',
    [
      ['U', -2, 4],
      ['S', 2, 4],
    ],
  ],
  ['a constraint', 'D[0.7] y = 1 - z; z^3 + z = y', 'y: 0, z: 0', [['S', 2, 1]]],
  ['integral control', 'D[0.9] y + y = 2*(1 - y) + I[0.8](1 - y)', 'y: 0', [['S', 1]]],
  ['a complex unknown', 'D[0.9] h = (-1 + 2*i)*h + 5', 'h: 0', [['S', 1, 2]], 'complex: true'],
  [
    'a condition',
    'D[1] y = k - y',
    'y: 0',
    [['S', 1 / (1 - Math.exp(-1))]],
    'parameters: { k: 1 }, conditions: { k: y(1) = 1 }',
  ],
  ['a range for a named quantity', 'D[0.7] y = y - y^3; p = 10*y', 'y: 0.5', [['S', 1, 10]], '', { p: [5, 20] }],
  [
    'a range with an infinite end',
    'D[0.7] y = y - y^3',
    'y: 0.5',
    [
      ['U', 0],
      ['S', 1],
    ],
    '',
    { y: [0, Infinity] },
  ],
  ['a range far from the path', 'D[0.7] y = -sin(y)', 'y: 0.5', [['S', 1000 * PI]], '', { y: [3140, 3143] }],
  [
    'Mackey and Glass',
    "y' = 0.2*y(t - 17)/(1 + y(t - 17)^10) - 0.1*y",
    'y: 1.2',
    [
      ['U', -1],
      ['U', 0],
      ['U', 1],
    ],
    'time: [0, 100]',
  ],
  [
    "Nicholson's blowflies",
    "n' = 8*n(t - 1)*exp(-n(t - 1)/1e5) - 2*n",
    'n: 100',
    [
      ['U', 0],
      ['S', 1e5 * log(4)],
    ],
  ],
  [
    'an epidemic at its threshold',
    "S' = 0.1 - 0.3*S*J - 0.1*S; J' = 0.3*S*J - 0.1*J - 0.2*J",
    'S: 0.9, J: 0.1',
    [['?', 1, 0]],
  ],
  [
    'a pitchfork just past its threshold',
    "y' = 1e-8*y - y^3",
    'y: 2',
    [
      ['S', -1e-4],
      ['U', 0],
      ['S', 1e-4],
    ],
  ],
  ['a tail that only fades', 'D[0.7] y = y*exp(-y^2)', 'y: 0.5', [['U', 0]]],
  ['a derivative with a factor', "x'' + (x^2 - 1)*D[0.8] x + x = 2", 'x: [1, 0]', [['S', 2]]],
  [
    'a Riemann–Liouville derivative',
    'D[d] y = 2 - y',
    'y: 0',
    [['S', 2]],
    'derivatives: { d: { type: riemann-liouville, order: 0.5 } }',
  ],
];

/** By fixed-point iteration, which contracts a hundredfold each time. */
function diodeVoltage(): number {
  let v = 0.5;
  for (let i = 0; i < 20; i++) v = 0.026 * Math.log1p((5 - v) * 1e9);
  return v;
}

describe('isolated equilibria', () => {
  it.each(isolated.map((each) => [each[0], each] as const))('%s', (_, [, equations, initial, points, more, within]) => {
    expectPoints(equilibria(system(equations, initial, more), { solver, within }), points);
  });

  it('takes no steep wall for a root in a stirred reactor', () => {
    const rate = '7.2e10*exp(-8750/T)*c';
    const file = system(
      `D[0.9] T = 350 - T + 209*${rate} + 2.09*(300 - T); D[0.9] c = 1 - c - ${rate}`,
      'T: 330, c: 0.8',
    );
    const found = equilibria(file, { solver }).equilibria;
    expect(found.map(({ stable }) => stable)).toEqual([true, false, false]);
    // The balances of heat and of mass together leave this line.
    for (const { state } of found) expect(977 - 3.09 * state.T + 209 * (1 - state.c)).toBeCloseTo(0, 8);
  });

  it('leaves undecided a triple root that rounding has moved', () => {
    expectPoints(equilibria(system("y' = -(y^3 - 3*y^2 + 3*y - 1)", 'y: 2'), { solver }), [['?', 1]], 1e-4);
  });

  it('needs no Jacobian', () => {
    const rhs = (_: number, [x, y]: Float64Array, out: Float64Array): void =>
      out.set([x * (3e-6 - x - 2e-12 * y) * 1e6, y * (2 - 1e6 * x - 1e-6 * y)]);
    const problem = ode({ order: 0.9, rhs, initial: [1e-6, 5e5], time: [0, 20] });
    expectPoints(equilibria(problem, { solver }), [
      ['U', 0, 0],
      ['S', 0, 2e6],
      ['U', 1e-6, 1e6],
      ['S', 3e-6, 0],
    ]);
  });

  it('takes a ring of 12 unknowns', () => {
    const size = 12;
    const names = Array.from({ length: size }, (_, i) => `u${i}`);
    const equations = names.map(
      (u, i) => `D[0.8] ${u} = 2 - ${u} - ${u}^3 + ${names[(i + 1) % size]} - ${names.at(i - 1)}`,
    );
    const file = system(equations.join('; '), names.map((u, i) => `${u}: ${i % 3}`).join(', '));
    expectPoints(equilibria(file, { solver }), [['S', ...names.map(() => 1)]]);
  });
});

describe('where none is found', () => {
  it.each([
    '1 + y^2',
    'exp(-y)',
    '1/(1 + y^2)',
    '1',
    '(y - 1)^2 + 1e-9',
    '1/y',
    '1 + tanh(y)',
    'y/(1 + y) - 1',
    '1.00001 + sin(y)',
  ])('says so for %s', (rate) => {
    const result = equilibria(system(`D[0.7] y = ${rate}`, 'y: 0.5'), { solver });
    expect(result.equilibria).toEqual([]);
    expect(result.warnings.join()).toMatch(/found/);
  });
});

describe('lines of equilibria', () => {
  it.each([
    [
      'an epidemic with no births',
      'D[0.9] S = -3e-7*S*J; D[0.9] J = 3e-7*S*J - 0.1*J; D[0.9] R = 0.1*J',
      'S: 1e6, J: 10, R: 0',
      0,
    ],
    ['a conserved total', 'D[0.7] a = b - 2*a; D[0.7] b = 2*a - b', 'a: 3, b: 0', 0],
    ['an enzyme', "s' = -1e6*s*n + 10*c; n' = -1e6*s*n + 11*c; c' = 1e6*s*n - 11*c", 's: 1e-5, n: 1e-6, c: 0', 0],
    ['a dead zone', 'D[0.7] y = -max(y - 1, 0) - min(y + 1, 0)', 'y: 3', 0],
    ['a circle around a point', "x' = x*(1 - x^2 - y^2); y' = y*(1 - x^2 - y^2)", 'x: 0.3, y: 0.4', 1],
    ['a line beside a point', "x' = x*(2 - x); y' = x*(1 - y)", 'x: 0.3, y: 0.4', 1],
    ['an unknown that never moves', "x' = 1 - x^2; y' = 0", 'x: 0, y: 3', 0],
    ['a start within a dead zone', "y' = -max(y - 1, 0) - min(y + 1, 0)", 'y: 0.5', 0],
    ['a free mass', "x'' + x' = 0", 'x: [0, 1]', 0],
  ])('names %s', (_, equations, initial, points) => {
    const result = equilibria(system(equations, initial), { solver });
    const report = JSON.stringify([result.equilibria, result.warnings]);
    const onLine = result.equilibria.filter((each) => each.onLine);
    expect(onLine.length, report).toBeGreaterThan(0);
    expect(onLine.length, report).toBeLessThan(4);
    expect(result.equilibria.length - onLine.length, report).toBe(points);
    expect(result.warnings.join()).toMatch(/line/);
  });

  it('shows the point that has the total of the start', () => {
    const [{ state }] = equilibria(system('D[0.3] a = b - 2*a; D[0.3] b = 2*a - b', 'a: 3, b: 0'), {
      solver,
    }).equilibria;
    expect([state.a, state.b]).toEqual([expect.closeTo(1, 8), expect.closeTo(2, 8)]);
  });
});

describe('systems that depend on t', () => {
  it.each([
    ['a wave', 'D[0.7] y = sin(t) - y', ''],
    ['a short pulse', 'D[0.7] y = (t > 3.1)*(t < 3.1001) - y', ''],
    ['a smooth pulse', 'D[0.7] y = exp(-1e6*(t - 3.1)^2) - y', ''],
    ['a faint drift', 'D[0.7] y = 1 + 1e-7*t - y', ''],
    ['a factor that vanishes on the path', 'D[0.7] y = (1 - y)*(2 + sin(t))', ''],
    ['an input', 'D[0.7] y = u - y', 'inputs: { u: { times: [0, 5, 5.01, 5.02, 20], values: [0, 0, 1, 0, 0] } }'],
    ['a varying order', 'D[0.7 + 0.1*sin(t)] y = -y', ''],
    ['a varying delay', 'D[0.7] y = -y(t - 1 - 0.5*sin(t))', ''],
    ['a proportional delay', 'D[0.7] y = -y(t/2)', ''],
    ['a wave under a derivative', 'D[0.7](y - sin(t)) = -y', ''],
  ])('refuses %s', (_, equations, more) => {
    expect(() => equilibria(system(equations, 'y: 1', more), { solver })).toThrow(/depends? on t/);
  });

  it.each([
    ['a constant input', "y' = u - y", 'inputs: { u: { times: [0, 5, 20], values: [1, 1, 1] } }'],
    ['a step at the start', "y' = (t >= 0) - y", ''],
    ['a jump in the history', "y' = 1 - y(t - 1)", 'history: { y: (t > -0.5) }'],
  ])('takes %s', (_, equations, more) => {
    expectPoints(equilibria(system(equations, 'y: 0', more), { solver }), [['S', 1]]);
  });
});

describe('bad ranges', () => {
  it.each([[{ q: [0, 1] }], [{ y: [1, 0] }], [{ y: [0, NaN] }]] as const)('refuses %j', (within) => {
    expect(() => equilibria(system("y' = -y", 'y: 1'), { solver, within })).toThrow(/within/);
  });
});
