import { evenPoints, gamma, sobolev, solve, type ScalarFunction } from 'fracsolve';
import { largestError, logQuotient } from '../space-time.js';
import type { Paper, Row } from '../table.js';

/** u = t^power · shape(x, y), where Δ shape = eigenvalue · shape. */
interface Example {
  readonly power: number;
  readonly shape: (x: number, y: number) => number;
  readonly eigenvalue: number;
  readonly lambda: number;
  readonly sigma: number;
  readonly end: number;
}

type Degree = Readonly<Record<'x' | 'y' | 't', number>>;

function finalError({ power, shape, eigenvalue, lambda, sigma, end }: Example, degree: Degree): number {
  const exact: ScalarFunction = ({ x, y, t }) => t ** power * shape(x, y);
  const factor = gamma(power + 1);
  const problem = sobolev({
    order: { weight: ({ alpha }) => gamma(power + 1 - alpha), over: [0, 1], rule: 'gauss-lobatto', points: 26 },
    lambda,
    sigma,
    domain: { x: [0, 1], y: [0, 1] },
    initial: 0,
    boundary: exact,
    source: ({ x, y, t }) =>
      shape(x, y) * t ** (power - 1) * (factor * logQuotient(t) - eigenvalue * (lambda * power + sigma * t)),
    time: [0, end],
  });
  const solution = solve(problem, { spaceTime: { scheme: 'bernoulli-collocation', degree, derivative: 'projected' } });
  const points = evenPoints([0, 1], 101);
  return largestError(solution, exact, [end], { x: points, y: points });
}

/** Each row raises all three degrees by one. */
function rows(
  example: Example,
  [x, y, t]: readonly number[],
  printed: readonly number[],
  values: readonly number[],
): Row[] {
  return values.map((value, i) => ({
    label: `degrees ${x + i}, ${y + i}, ${t + i}`,
    printed: printed[i],
    expected: { value, within: 1e-3 },
    compute: () => finalError(example, { x: x + i, y: y + i, t: t + i }),
  }));
}

export const paper: Paper = {
  citation: 'Heydari, Rashid and Jarad 2023',
  title: 'A numerical method for distributed-order time fractional 2D Sobolev equation',
  subject: '`sobolev` by `bernoulli-collocation`',
  printedTables: 4,
  tables: [
    {
      title: 'Table 1: largest error of Example 1 at the final time',
      rows: rows(
        { power: 3, shape: (x, y) => Math.sin(x) * Math.cos(y), eigenvalue: -2, lambda: 1, sigma: 1, end: 1 },
        [4, 3, 3],
        [3.8093e-4, 1.3028e-5, 1.0766e-6, 1.3047e-7, 7.1811e-8],
        [3.8093e-4, 1.3098e-5, 1.0788e-6, 1.3048e-7, 7.1826e-8],
      ),
    },
    {
      title: 'Table 2: largest error of Example 2 at the final time',
      rows: rows(
        { power: 4, shape: (x, y) => Math.cos(x) * Math.exp(-y), eigenvalue: 0, lambda: 1, sigma: 2, end: 1 },
        [3, 3, 4],
        [7.4884e-4, 2.7261e-5, 1.4295e-6, 4.914e-8, 4.9824e-9],
        [7.4972e-4, 2.7349e-5, 1.4295e-6, 4.9141e-8, 4.9858e-9],
      ),
    },
    {
      title: 'Table 3: largest error of Example 3 at the final time',
      difference: 'The errors here are the largest on 101 × 101 points. The printed ones are up to 16% lower.',
      rows: rows(
        { power: 4.5, shape: (x, y) => Math.exp(x - y), eigenvalue: 2, lambda: 2, sigma: 2, end: 1 },
        [4, 4, 5],
        [1.47e-4, 8.0105e-6, 1.4971e-6, 3.3446e-7, 9.4196e-8],
        [1.4768e-4, 9.5457e-6, 1.5034e-6, 3.4342e-7, 9.6032e-8],
      ),
    },
    {
      title: 'Table 4: largest error of Example 4 at the final time',
      difference:
        'The source has 120 t^4 where 10 t^4 is printed, and the nodes in time are scaled to the span. The last printed entry repeats that of Table 3.',
      rows: rows(
        { power: 5, shape: (x, y) => Math.exp(-x) * Math.sin(y), eigenvalue: 0, lambda: 0.5, sigma: 0.5, end: 2 },
        [4, 4, 5],
        [9.5734e-4, 2.2825e-5, 1.0905e-6, 6.2312e-7, 9.4196e-8],
        [9.6665e-4, 2.9336e-5, 1.6848e-6, 1.431e-7, 3.5198e-8],
      ),
    },
  ],
};
