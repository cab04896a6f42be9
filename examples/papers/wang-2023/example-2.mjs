// Wang, Huang and Li 2023, Example 2: two-sided diffusion of distributed order with the reaction −u (1 + u).
// The exact solution is t³ x⁴(1 − x)⁴ y⁴(1 − y)⁴, and its source needs an integral over the orders.
import { gamma, gaussLegendre, solve, twoSidedDiffusion } from 'fracsolve';

const bump = (x) => (x * (1 - x)) ** 4;

/** The left derivative of the bump. The right one is its mirror image. */
const derivative = (order, x) =>
  [1, -4, 6, -4, 1].reduce((sum, c, k) => sum + (c * gamma(5 + k) * x ** (4 + k - order)) / gamma(5 + k - order), 0);

const { nodes, weights } = gaussLegendre(12, [0, 1]);
const known = new Map();

/** The divergence of both fluxes of the bump, summed over the orders. */
function spread(x) {
  const term = (alpha) => gamma(4 - alpha) * (derivative(alpha + 1, x) + derivative(alpha + 1, 1 - x));
  if (!known.has(x))
    known.set(
      x,
      nodes.reduce((sum, alpha, k) => sum + weights[k] * term(alpha), 0),
    );
  return known.get(x);
}

const exact = ({ x, y, t }) => t ** 3 * bump(x) * bump(y);
const reaction = (u) => -u * (1 + u);

const problem = twoSidedDiffusion({
  order: {
    weight: ({ alpha }) => 2 * gamma(4 - alpha) * Math.sin((Math.PI * alpha) / 2),
    over: [0, 1],
    rule: 'gauss-legendre',
    points: 4,
  },
  diffusion: ({ alpha }) => 1 / (2 * Math.sin((Math.PI * alpha) / 2)),
  domain: { x: [0, 1], y: [0, 1] },
  initial: 0,
  source: ({ x, y, t, u }) =>
    3 * t * t * bump(x) * bump(y) -
    t ** 3 * (spread(x) * bump(y) + bump(x) * spread(y)) +
    reaction(u) -
    reaction(exact({ x, y, t })),
  exact,
  time: [0, 1],
  output: { times: [1] },
});

for (const count of [10, 20, 40]) {
  const space = { scheme: 'weighted-shifted-grunwald', cells: count };
  const [unsplit, split] = [false, true].map((adi) =>
    solve(problem, { space, time: { scheme: 'crank-nicolson', steps: count, adi } })
      .error()
      .toExponential(4),
  );
  console.log(`${count} cells and steps: error ${unsplit} unsplit, and ${split} by alternating directions`);
}
