// The formulas in the tables of docs/terms.md, beside what the textbooks give for them.
import { defineProblem, gamma, mittagLeffler, response, solve, transferFunction } from 'fracsolve';
import { expect, test } from 'vitest';
import { readPage } from '../src/pages.js';

const { text } = readPage('docs/terms.md');
const formulaOf = (name) => new RegExp(`^\\| ${name}.*?\\| \`(.*?)\``, 'm').exec(text)[1];

const [c, E, E0, E1, tau, alpha, t] = [2, 3, 1, 4, 0.5, 0.6, 1.5];
const fading = mittagLeffler(-((t / tau) ** alpha), alpha);

test.each([
  ['Springpot', 'stress', t ** alpha / gamma(1 + alpha) / c],
  ['Fractional Kelvin', 'stress', (1 - mittagLeffler((-E / c) * t ** alpha, alpha)) / E],
  ['Fractional Maxwell', 'strain', E * fading],
  ['Fractional Zener', 'strain', E0 + (E1 - E0) * fading],
])('%s under a step in the %s', (name, given, expected) => {
  const unknown = given === 'stress' ? 'strain' : 'stress';
  const { problem } = defineProblem({
    model: 'ode',
    parameters: { c, E, E0, E1, tau, alpha },
    inputs: { [given]: { times: [0, t], values: [1, 1], before: 0 } },
    equations: [formulaOf(name)],
    initial: { [unknown]: 0 },
    time: [0, t],
  });
  expect(solve(problem).value({ t }, unknown)).toBeCloseTo(expected, 5);
});

// With every parameter at 1, but for the powers at 1/2, and at ω = 1.
const [ROOT, TAN] = [Math.SQRT1_2, Math.SQRT2 - 1];
const [size, turn] = [(2 * Math.cos(Math.PI / 8)) ** -0.5, Math.PI / 16];
const [plus, minus] = [1, -1].map(
  (sign) => (ROOT * (Math.sinh(2 * ROOT) + sign * Math.sin(2 * ROOT))) / (Math.cosh(2 * ROOT) + Math.cos(2 * ROOT)),
);

test.each([
  ['Constant-phase', ROOT, -ROOT],
  ['ZARC', 0.5, -TAN / 2],
  ['Warburg, semi', ROOT, -ROOT],
  ['Warburg, of finite', plus, -minus],
  ['Cole', 1.5, -TAN / 2],
  ['Havriliak', 1 + size * Math.cos(turn), -size * Math.sin(turn)],
  ['FOPID', 1 + 2 * ROOT, 0],
])('the response of %s', (name, re, im) => {
  const ones = ['Q', 'R', 'W', 'tau', 'high', 'step', 'kp', 'ki', 'kd'].map((key) => [key, 1]);
  const halves = ['n', 'alpha', 'beta', 'lambda', 'mu'].map((key) => [key, 0.5]);
  const problem = transferFunction({ transfer: formulaOf(name), parameters: Object.fromEntries([...ones, ...halves]) });
  expect(response(problem, { omega: [1] })).toMatchObject({
    re: [expect.closeTo(re, 12)],
    im: [expect.closeTo(im, 12)],
  });
});
