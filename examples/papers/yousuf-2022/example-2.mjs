// Yousuf, Furati and Khaliq 2022, Example 2: Riesz diffusion of distributed order on a square.
// The exact solution is e^t x²(1 − x)² y²(1 − y)², and its source needs an integral over the orders.
import { gamma, gaussLegendre, rieszDiffusion, solve } from 'fracsolve';

const bump = (x) => (x * (1 - x)) ** 2;

/** Γ(5 − α) times the left derivative of the bump. */
const left = (alpha, x) =>
  24 * x ** (4 - alpha) - 12 * (4 - alpha) * x ** (3 - alpha) + 2 * (4 - alpha) * (3 - alpha) * x ** (2 - alpha);

const { nodes, weights } = gaussLegendre(12, [1, 2]);
const riesz = (x) => nodes.reduce((sum, alpha, k) => sum + weights[k] * (left(alpha, x) + left(alpha, 1 - x)), 0);

const space = ({ x, y }) => bump(x) * bump(y) - riesz(x) * bump(y) - bump(x) * riesz(y);
const time = ({ t }) => Math.exp(t);
const exact = ({ x, y, t }) => Math.exp(t) * bump(x) * bump(y);

const problem = rieszDiffusion({
  order: {
    weight: ({ alpha }) => -2 * gamma(5 - alpha) * Math.cos((Math.PI * alpha) / 2),
    over: [1, 2],
    rule: 'simpson-3/8',
    points: 61,
  },
  domain: { x: [0, 1], y: [0, 1] },
  initial: exact,
  // A source that names its variables and its parts is evaluated in space only once.
  source: Object.assign((point) => space(point) * time(point), {
    variables: ['x', 'y', 't'],
    separate: () => ({ products: [{ space, time }] }),
  }),
  exact,
  time: [0, 1],
  output: { times: [1] },
});

for (const cells of [25, 50, 100]) {
  const solution = solve(problem, {
    space: { scheme: 'fractional-centered', cells },
    time: { scheme: 'pade', steps: 160 },
  });
  console.log(`${cells} cells a side: error ${solution.error().toExponential(4)}`);
}
