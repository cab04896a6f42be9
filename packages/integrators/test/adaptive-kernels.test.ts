import { expect, test } from 'vitest';
import { mittagLeffler, ode, solve } from 'fracsolve';

const TIGHT = { rtol: 1e-10, atol: 1e-12 };
const decay = (_, y, out) => void (out[0] = -y[0]);

const complex = (re, im = 0) => ({ re, im });
const plus = (a, b) => complex(a.re + b.re, a.im + b.im);
const times = (a, b) => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
const exp = ({ re, im }) => complex(Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im));
const power = ({ re, im }, p) => exp(complex(p * Math.log(Math.hypot(re, im)), p * Math.atan2(im, re)));

/** The solution of D y = −y from y = 1, by Laplace inversion of symbol/(s (symbol + 1)) along a parabola. */
function relaxation(symbol, t) {
  const [scale, step] = [6 / t, 0.02];
  let sum = 0;
  for (let u = step / 2; u < 4; u += step) {
    const s = complex(scale * (1 - u * u), 2 * scale * u);
    const transform = times(symbol(s), power(times(s, plus(symbol(s), complex(1))), -1));
    sum += times(times(exp(complex(s.re * t, s.im * t)), transform), complex(-2 * scale * u, 2 * scale)).im;
  }
  return (sum * step) / Math.PI;
}

const prabhakar = (order, rho, gamma, omega) => [
  { type: 'prabhakar', order, rho, gamma, omega },
  (s) => times(power(s, order), power(plus(complex(1), times(complex(-omega), power(s, -rho))), gamma)),
];

test.each([
  prabhakar(0.6, 0.8, 0.5, -1),
  prabhakar(0.4, 0.5, 0.7, -2),
  prabhakar(0.7, 1, 0.6, -1),
  prabhakar(0.8, 1.4, 0.3, -0.5),
  [{ type: 'tempered', order: 0.3, rate: 2 }, (s) => times(s, power(plus(s, complex(2)), -0.7))],
  [
    [
      [
        { order: 0.2, weight: 2 },
        { order: 1, weight: 0.5 },
      ],
    ],
    (s) => plus(times(complex(2), power(s, 0.2)), times(complex(0.5), s)),
  ],
])('relaxation under %j', (order, symbol) => {
  const solution = solve(ode({ order, rhs: decay, initial: [1], time: [0, 2] }), TIGHT);
  for (const t of [1e-6, 0.03, 2]) expect(solution.at(t)[0]).toBeCloseTo(relaxation(symbol, t), 9);
});

test('a distribution of orders down to 0', () => {
  const solution = solve(ode({ order: { weight: 1, over: [0, 1] }, rhs: decay, initial: [1], time: [0, 1e4] }), TIGHT);
  expect(solution.at(0.01)[0]).toBeCloseTo(0.9509302090463124, 10);
  expect(solution.at(1e4)[0]).toBeCloseTo(0.09123421193739316, 10);
});

test('several terms in one equation: Bagley–Torvik', () => {
  const terms = [2, 1.5].map((derivative) => ({ equation: 0, derivative }));
  const rhs = (t, y, out) => void (out[0] = 8 * Number(t <= 1) - y[0]);
  const solution = solve(ode({ terms, rhs, initial: [[0, 0]], time: [0, 30] }), TIGHT);
  expect(solution.at(5)[0]).toBeCloseTo(-0.4556413405384099, 9);
  expect(solution.at(30)[0]).toBeCloseTo(0.03587938288263892, 9);
});

test.each([0.3, 0.95])('y′ + D y = 0 with a Riemann–Liouville term of order %f', (order) => {
  const terms = [1, { type: 'riemann-liouville', order }].map((derivative) => ({ equation: 0, derivative }));
  const solution = solve(ode({ terms, rhs: (_t, _y, out) => out.fill(0), initial: [1], time: [0, 2] }), TIGHT);
  expect(solution.at(2)[0]).toBeCloseTo(mittagLeffler(-(2 ** (1 - order)), 1 - order), 10);
});

test('a rule of one point makes a distribution one order', () => {
  const order = { weight: 1, over: [0, 1], rule: 'midpoint', points: 1 };
  const solution = solve(ode({ order, rhs: decay, initial: [1], time: [0, 4] }), TIGHT);
  expect(solution.at(4)[0]).toBeCloseTo(mittagLeffler(-2, 0.5), 10);
});

// Many unknowns sum their modes by matrix products, and one alone by plain loops.
test.each([
  ['real modes', 0.6],
  ['complex modes', { type: 'prabhakar', order: 0.8, rho: 1.4, gamma: 0.3, omega: -0.5 }],
  ['an order that varies', (t) => 0.5 + 0.1 * t],
])('each of many unknowns with %s moves as it would alone', (_, order) => {
  const rates = Array.from({ length: 97 }, (_, i) => 0.5 + i / 50);
  const relax = (each) => {
    const rhs = (t, y, out) => each.forEach((rate, i) => (out[i] = Math.cos(t) - rate * y[i]));
    return solve(ode({ order, rhs, initial: each.map(() => 1), time: [0, 3] }), { ...TIGHT, verify: false }).at(3);
  };
  const together = relax(rates);
  for (const i of [0, 37, 96]) expect(together[i]).toBeCloseTo(relax([rates[i]])[0], 9);
});
