// Wang, Huang and Li 2023, Example 1: two-sided diffusion whose coefficients depend on x, y and the order.
// The exact solution is e^(−t) x²(1 − x)² y²(1 − y)², and its source needs an integral over the orders.
import { gamma, gaussLegendre, solve, twoSidedDiffusion } from 'fracsolve';

const bump = (x) => (x * (1 - x)) ** 2;
const weight = ({ alpha }) => 2 * Math.cos((Math.PI * alpha) / 2);
const left = ({ x, y, alpha }) => (3 - Math.exp(x * y * alpha)) / 2;
const right = ({ x, y, alpha }) => (3 + Math.exp(x * y * alpha)) / 2;

/** The left derivative of the bump. The right one is its mirror image. */
const derivative = (order, x) =>
  (2 * x ** (2 - order)) / gamma(3 - order) -
  (12 * x ** (3 - order)) / gamma(4 - order) +
  (24 * x ** (4 - order)) / gamma(5 - order);

const { nodes, weights } = gaussLegendre(12, [0, 1]);

/** The divergence of both fluxes along x, summed over the orders. */
function alongX(x, y) {
  return nodes.reduce((sum, alpha, k) => {
    const point = { x, y, alpha };
    const slope = (y * alpha * Math.exp(x * y * alpha)) / 2;
    const outer = left(point) * derivative(alpha + 1, x) + right(point) * derivative(alpha + 1, 1 - x);
    return (
      sum + weights[k] * weight(point) * bump(y) * (outer - slope * (derivative(alpha, x) + derivative(alpha, 1 - x)))
    );
  }, 0);
}

const space = ({ x, y }) => -bump(x) * bump(y) - alongX(x, y) - alongX(y, x);
const time = ({ t }) => Math.exp(-t);
const exact = ({ x, y, t }) => Math.exp(-t) * bump(x) * bump(y);

const problem = twoSidedDiffusion({
  order: { weight, over: [0, 1], rule: 'gauss-legendre', points: 4 },
  diffusion: { left, right },
  domain: { x: [0, 1], y: [0, 1] },
  initial: exact,
  // A source that names its variables and its parts is evaluated in space only once.
  source: Object.assign((point) => space(point) * time(point), {
    variables: ['x', 'y', 't'],
    separate: () => ({ products: [{ space, time }] }),
  }),
  exact,
  time: [0, 2],
  output: { times: [2] },
});

for (const cells of [10, 20, 40]) {
  const solution = solve(problem, {
    space: { scheme: 'weighted-shifted-grunwald', cells },
    time: { scheme: 'crank-nicolson', steps: 1000, adi: true },
  });
  console.log(`${cells} cells a side: error ${solution.error().toExponential(4)}`);
}
