import { describe, expect, test } from 'vitest';
import { gamma, mittagLeffler } from 'fracsolve';
import { errorOf, failureOf, solveKeys } from './support.js';

const relaxation =
  (alpha, rate = 1) =>
  (t) =>
    mittagLeffler(-rate * t ** alpha, alpha);
const riemannLiouville = { r: { type: 'riemann-liouville', order: 0.5 } };

test.each([
  ['an integral equation', { equations: 'y = 1 - I[0.4] y' }, relaxation(0.4)],
  ['nested integrals', { equations: 'y = 1 - I[0.4](I[1.2] y)' }, relaxation(1.6)],
  ['an integral of a constant', { equations: 'y = I[0.5](2)' }, (t) => (2 * t ** 0.5) / gamma(1.5)],
  [
    'a derivative of a sum',
    { equations: 'D[0.5](2*y - 3 + t) = t^0.5/gamma(1.5) - y', initial: { y: 1 } },
    relaxation(0.5, 0.5),
  ],
  [
    'a derivative of a power',
    { equations: 'D[0.5](y^3) = -y^3', initial: { y: 1 } },
    (t) => Math.cbrt(relaxation(0.5)(t)),
  ],
  [
    'the same above order 1',
    { equations: 'D[2](y^2) = 2', initial: { y: [1, 2] } },
    (t) => Math.sqrt(1 + 4 * t + t * t),
  ],
  [
    'a Riemann–Liouville derivative of a difference',
    { derivatives: riemannLiouville, equations: 'D[r](y - 1) = -y', initial: { y: 1 } },
    relaxation(0.5),
  ],
  ['a factor', { equations: '(1 + y^2)*D[0.7] y = -y - y^3', initial: 1 }, relaxation(0.7)],
  ['a factor beside another derivative', { equations: "y'' + y*y' = y + y^2", initial: [1, 1] }, Math.exp],
  ['a derivative inside a function', { equations: 'sinh(D[0.7] y) = -sinh(y)', initial: 1 }, relaxation(0.7)],
  [
    'a lower derivative with the unknown as its factor',
    { equations: "y'' + y*D[0.9] y + y = (1 + t)*(1 + t^0.1/gamma(1.1))", initial: [1, 1] },
    (t) => 1 + t,
  ],
  ['a corner at the start', { equations: 'D[1.5] y = D[1.5](max(0, t)) + D[1.5](abs(t))', initial: [0, 0] }, () => 0],
  [
    'a jump that hides in a quotient',
    { equations: "y' = D[1]((t - 1)/abs(t - 1))", initial: 0 },
    (t) => (t > 1 ? 2 : 0),
  ],
  ['a derivative of the time itself', { equations: 'D[0.5] y = D[0.5] t', initial: 0 }, (t) => t],
  ['the notation of Leibniz', { equations: '2*dy/dt = -y', initial: 1 }, relaxation(1, 0.5)],
  [
    'a quotient of parameters that looks like it',
    { parameters: { dx: 1, dt: 4 }, equations: "y' = dx/dt", initial: 0 },
    (t) => t / 4,
  ],
])('%s', (_, keys, exact) => {
  const solution = solveKeys(keys);
  expect(solution.names).toEqual(['y']);
  expect(errorOf(solution, 'y', exact, [1e-3, 0.7, 2])).toBeLessThan(1e-8);
});

test('the rate of a fractional solution is infinite at the start, and right from then on', () => {
  const keys = { equations: ['D[0.5] y = -y', "q = y'"], initial: 1, events: [{ when: "y' + 0.5" }] };
  const rate = (t) => -mittagLeffler(-Math.sqrt(t), 0.5, 0.5) / Math.sqrt(t);
  const solution = solveKeys(keys, { rtol: 1e-11 });
  expect(solution.warnings.join()).toContain("y' is infinite at the start");
  expect(errorOf(solution, 'q', rate, [0.01, 2])).toBeLessThan(1e-9);
  expect(rate(solution.events.at(-1).t)).toBeCloseTo(-0.5, 9);
});

test('a fixed-step scheme takes what lowers to an ordinary system', () => {
  const equations = ['e = 1 - y', '(1 + y^2)*D[0.5] y = (1 + y^2)*(e + I[1] e - I[1](1 - y))'];
  const solution = solveKeys({ equations, initial: 0, solver: { time: { scheme: 'trapezoidal', steps: 400 } } });
  expect(errorOf(solution, 'e', relaxation(0.5), [2])).toBeLessThan(1e-5);
});

describe('complex unknowns', () => {
  test('follow the Mittag-Leffler function of a complex argument', () => {
    const solution = solveKeys({ complex: true, equations: 'D[0.6] h = (2*i - 1)*h', initial: 1 });
    const exact = (t) => mittagLeffler({ re: -(t ** 0.6), im: 2 * t ** 0.6 }, 0.6);
    expect(solution.names).toEqual(['h.re', 'h.im']);
    for (const part of ['re', 'im'])
      expect(errorOf(solution, `h.${part}`, (t) => exact(t)[part], [0.1, 2])).toBeLessThan(1e-9);
  });

  test.each([
    'exp(log(z))',
    'sqrt(z)^2',
    'z^9/z^8',
    '1/z^-1',
    '(z^(1 + i))^(1/(1 + i))',
    'z*(sin(z)^2 + cos(z)^2)',
    'z + tan(z)*cos(z) - sin(z)',
    'z + tanh(z)*cosh(z) - sinh(z)',
    'z + exp(i*z) - cos(z) - i*sin(z)',
    'z + sinh(z) + cosh(z) - exp(z)',
    'abs(z)^2/conj(z)',
    're(z) + i*im(z)',
    'if(t < 5, z, 0)',
  ])('%s is z', (expression) => {
    const keys = {
      complex: true,
      equations: `z' = i*(${expression})`,
      initial: '0.6 - 0.8*i',
      exact: '(0.6 - 0.8*i)*exp(i*t)',
    };
    expect(solveKeys(keys).error()).toBeLessThan(1e-8);
  });

  test('have real integrals and delays of real parts', () => {
    const keys = {
      complex: true,
      equations: ["z' = i*z*max(r(t - 1), 0.5)", 'r = abs(z)'],
      initial: 1,
      events: [{ when: 'I[1](re(z)) > 0.5' }],
    };
    expect(solveKeys(keys).events[0].t).toBeCloseTo(Math.PI / 6, 8);
  });

  test('may be delayed, reset and named', () => {
    const keys = { complex: true, equations: ["z' = -z(t - pi/2)", 'p = abs(z)^2'], history: { z: 'exp(i*t)' } };
    const solution = solveKeys({ ...keys, events: [{ when: 're(z) < 0', set: { z: '2*z' }, stop: false }] });
    expect(errorOf(solution, 'z.im', Math.sin, [1.5])).toBeLessThan(1e-9);
    expect(errorOf(solution, 'z.im', (t) => 1 + Math.sin(t), [2])).toBeLessThan(1e-8);
    expect(errorOf(solution, 'p.re', () => 1, [1])).toBeLessThan(1e-9);
  });
});

test.each([
  [{ equations: 'D[0.5] I = -i', initial: 1 }, 'Did you mean I? For complex numbers, add the key complex: true'],
  [{ equations: 'D[0.5] y = conj(y)', initial: 1 }, 'conj needs complex unknowns'],
  [{ complex: true, equations: 'D[0.5] y = max(y, 0)', initial: 1 }, 'needs real arguments'],
  [{ complex: true, equations: 'D[0.5] y = y', initial: 1, events: [{ when: 'y - 2' }] }, 'must be real here'],
  [{ equations: 'D[0.5](D[0.5] y) = -y', initial: 1 }, 'a derivative of a derivative'],
  [{ equations: 'D[1.5](y^2) = -y', initial: { y: 1 } }, 'needs 2 initial values of y'],
  [
    { derivatives: { r: { type: 'riemann-liouville', order: 1.5 } }, equations: "y' = D[r](1 + t^2)", initial: 0 },
    'no continuous solution',
  ],
  [{ parameters: { dose: 1 }, equations: "y' = dose/dt", initial: 0 }, 'unknown name "dt"'],
  [{ equations: 'D[-0.5] y = -y', initial: 1 }, 'For an integral, write I[0.5]'],
  [{ derivatives: riemannLiouville, equations: "y' = I[r] y", initial: 1 }, 'I[…] takes an order'],
  [{ equations: "y'^2 = y", initial: 1 }, "y' may start at 1 or at -1"],
])('refuses %j', (keys, message) => expect(failureOf(keys).message).toContain(message));

test('a guess for a named derivative picks one solution of an implicit equation', () => {
  const solution = solveKeys({ equations: ['w^2 = y', "w = y'"], initial: { y: 4, w: -1 } });
  expect(errorOf(solution, 'y', (t) => (2 - t / 2) ** 2, [2])).toBeLessThan(1e-8);
});

test.each([
  [
    [
      'D[a0] y = -y',
      ...Array.from({ length: 60 }, (_, k) => `a${k} = ${k < 59 ? `(a${k + 1} + a${k + 1})/2` : '0.5 + t/9'}`),
    ],
    'too many other quantities',
  ],
  [["y' = D[16](exp(sin(t)*cos(t))/(2 + sin(t)))"], 'grow too long'],
  [[`y' = ${'sin('.repeat(40)}y${')'.repeat(40)}`], 'too many complex products'],
])('an expression that would grow without bound is refused at once (%#)', (equations, message) => {
  expect(failureOf({ complex: true, equations, initial: { y: 1 } }).message).toContain(message);
});
