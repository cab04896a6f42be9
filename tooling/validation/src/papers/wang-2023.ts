import {
  gamma,
  gaussLegendre,
  solve,
  twoSidedDiffusion,
  type OrderDistribution,
  type Problem,
  type ScalarFunction,
  type Solution,
  type TwoSidedDiffusionInput,
  type WeightedOrder,
} from 'fracsolve';
import {
  bump,
  bumpDerivative,
  cached,
  largestDifference,
  nodalError,
  separatedSource,
  UNIT_SQUARE,
} from '../space-fractional.js';
import type { Paper, Row } from '../table.js';

type Plane = (x: number, y: number) => number;

function fourNodes(weight: (alpha: number) => number): OrderDistribution {
  return { weight: ({ alpha }) => weight(alpha), over: [0, 1], rule: 'gauss-legendre', points: 4 };
}

/** The coefficients along x are mean ∓ spread, and `slope` is the x derivative of `spread`. Along y, x and y change places. */
interface Coefficients {
  readonly mean: number;
  spread(x: number, y: number, alpha: number): number;
  slope(x: number, y: number, alpha: number): number;
}

function diffusionOf({ mean, spread }: Coefficients): TwoSidedDiffusionInput['diffusion'] {
  return {
    x: {
      left: ({ x, y, alpha }) => mean - spread(x, y, alpha),
      right: ({ x, y, alpha }) => mean + spread(x, y, alpha),
    },
    y: {
      left: ({ x, y, alpha }) => mean - spread(y, x, alpha),
      right: ({ x, y, alpha }) => mean + spread(y, x, alpha),
    },
  };
}

/** The integral over the orders, to rounding, for the sources. */
function allOrders(weight: (alpha: number) => number): WeightedOrder[] {
  const { nodes, weights } = gaussLegendre(20, [0, 1]);
  return Array.from(nodes, (order, k) => ({ order, weight: weights[k] * weight(order) }));
}

/** L u for u = bump(x) · bump(y). */
function applied(power: number, orders: readonly WeightedOrder[], { mean, spread, slope }: Coefficients): Plane {
  const sides = cached((x) =>
    orders.map(({ order }) =>
      [order, order + 1].flatMap((each) => [x, 1 - x].map((at) => bumpDerivative(power, each, at))),
    ),
  );
  const along = (x: number, y: number): number =>
    sides(x).reduce((sum, [left, right, outerLeft, outerRight], k) => {
      const { order, weight } = orders[k];
      const shift = spread(x, y, order);
      const flux = (mean - shift) * outerLeft + (mean + shift) * outerRight - slope(x, y, order) * (left + right);
      return sum + weight * flux * bump(power, y);
    }, 0);
  return (x, y) => along(x, y) + along(y, x);
}

/** u = e^(−t) x²(1 − x)² y²(1 − y)², with all orders or with a single one. */
function example1(single?: number): Problem {
  const weight = (alpha: number): number => 2 * Math.cos((Math.PI * alpha) / 2);
  const coefficients: Coefficients = {
    mean: 3 / 2,
    spread: (x, y, alpha) => Math.exp(x * y * alpha) / 2,
    slope: (x, y, alpha) => (y * alpha * Math.exp(x * y * alpha)) / 2,
  };
  const alone = single === undefined ? undefined : [{ order: single, weight: weight(single) }];
  const operator = applied(2, alone ?? allOrders(weight), coefficients);
  const exact: ScalarFunction = ({ x, y, t }) => Math.exp(-t) * bump(2, x) * bump(2, y);
  return twoSidedDiffusion({
    order: alone ?? fourNodes(weight),
    diffusion: diffusionOf(coefficients),
    source: separatedSource([
      [(x, y): number => -bump(2, x) * bump(2, y) - operator(x, y), (t): number => Math.exp(-t)],
    ]),
    domain: UNIT_SQUARE,
    initial: exact,
    exact,
    time: [0, 2],
    output: { times: [2] },
  });
}

/** u = t³ x⁴(1 − x)⁴ y⁴(1 − y)⁴, with the reaction −u (1 + u) or without. */
function example2(reaction: boolean): Problem {
  const operator = applied(
    4,
    allOrders((alpha) => gamma(4 - alpha)),
    { mean: 1, spread: () => 0, slope: () => 0 },
  );
  const shape: Plane = (x, y) => bump(4, x) * bump(4, y);
  const parts: [Plane, (t: number) => number][] = [
    [shape, (t): number => 3 * t * t + (reaction ? t ** 3 : 0)],
    [operator, (t): number => -(t ** 3)],
  ];
  if (reaction) parts.push([(x, y): number => shape(x, y) ** 2, (t): number => t ** 6]);
  return twoSidedDiffusion({
    order: fourNodes((alpha) => 2 * gamma(4 - alpha) * Math.sin((Math.PI * alpha) / 2)),
    diffusion: ({ alpha }) => 1 / (2 * Math.sin((Math.PI * alpha) / 2)),
    source: separatedSource(parts, reaction ? (u): number => -u * (1 + u) : undefined),
    domain: UNIT_SQUARE,
    initial: 0,
    exact: ({ x, y, t }) => t ** 3 * shape(x, y),
    time: [0, 1],
    output: { times: [1] },
  });
}

/** u = sin(t + 1) x³(1 − x)³ y³(1 − y)³, with the reaction u (1 + u). */
function example3(): Problem {
  const weight = (alpha: number): number => 2 * Math.exp(alpha);
  const coefficients: Coefficients = {
    mean: 1 / 2,
    spread: (x, y, alpha) => (x * x * y * alpha) / 2,
    slope: (x, y, alpha) => x * y * alpha,
  };
  const shape: Plane = (x, y) => bump(3, x) * bump(3, y);
  const growth = (t: number): number => Math.sin(t + 1);
  const exact: ScalarFunction = ({ x, y, t }) => growth(t) * shape(x, y);
  return twoSidedDiffusion({
    order: fourNodes(weight),
    diffusion: diffusionOf(coefficients),
    source: separatedSource(
      [
        [shape, (t): number => Math.cos(t + 1) - growth(t)],
        [applied(3, allOrders(weight), coefficients), (t): number => -growth(t)],
        [(x, y): number => shape(x, y) ** 2, (t): number => -(growth(t) ** 2)],
      ],
      (u): number => u * (1 + u),
    ),
    domain: UNIT_SQUARE,
    initial: exact,
    exact,
    time: [0, 1.5],
    output: { times: [1.5] },
  });
}

function run(problem: Problem, cells: number, steps: number, adi: boolean): Solution {
  const space = { scheme: 'weighted-shifted-grunwald', cells } as const;
  return solve(problem, { space, time: { scheme: 'crank-nicolson', steps, adi }, keep: 'output' });
}

/** Rows for 10, 20, 40, … cells or steps, of which the first `quick` are tests. */
function doubling(
  what: string,
  printed: readonly number[],
  within: number,
  quick: number,
  error: (count: number) => number,
  values: Readonly<Record<number, number>> = {},
): Row[] {
  return printed.map((each, k) => ({
    label: `${10 * 2 ** k} ${what}`,
    printed: each,
    expected: { value: values[k] ?? each, within },
    slow: k >= quick,
    compute: () => error(10 * 2 ** k),
  }));
}

/** The error with steps as long as the cells are wide. */
function errorAtEqualSteps(problem: Problem, cells: number, adi: boolean): number {
  return nodalError(run(problem, cells, problem.time[1] * cells, adi));
}

function singleOrderRows(alpha: number, printed: readonly number[], recomputed: readonly number[]): Row[] {
  const error = (cells: number): number => errorAtEqualSteps(example1(alpha), cells, true);
  return doubling(`cells, α = ${alpha}`, printed, 1e-4, 3, error, recomputed);
}

function thirdExampleRows(adi: boolean, printed: readonly number[], recomputed: readonly number[]): Row[] {
  const error = (cells: number): number => errorAtEqualSteps(example3(), cells, adi);
  return doubling(`cells, ${adi ? 'ADI' : 'unsplit'}`, printed, 1e-4, 3, error, recomputed);
}

/** The order in time from the differences between three step sizes. */
function timeOrder(adi: boolean): number {
  const [coarse, middle, fine] = [80, 160, 320].map((steps) => run(example1(), 10, steps, adi));
  return Math.log2(largestDifference(coarse, middle) / largestDifference(middle, fine));
}

export const paper: Paper = {
  citation: 'Wang, Huang and Li 2023',
  title:
    'A second-order difference scheme for two-dimensional two-sided space distributed-order fractional diffusion equations with variable coefficients',
  subject: '`two-sided-diffusion` by `crank-nicolson`',
  printedTables: 7,
  tables: [
    {
      title: 'Table 1: largest error of Example 1 with 1000 steps',
      difference:
        'The printed errors are those at the final time, and not the largest over all steps. The printed ADI errors exceed ours by 2e-9 to 8e-9 on every grid, which is an error in time, and the errors in time of this example do not reproduce (Table 2). The expected ADI values are from the same scheme with dense matrices in NumPy.',
      rows: [
        ...doubling('cells, unsplit', [2.3206e-5, 5.7156e-6, 1.4096e-6, 3.4148e-7], 2e-3, 1, (cells) =>
          nodalError(run(example1(), cells, 1000, false)),
        ),
        ...doubling(
          'cells, ADI',
          [2.3212e-5, 5.7268e-6, 1.4153e-6, 3.4722e-7, 8.5267e-8],
          1e-5,
          3,
          (cells) => nodalError(run(example1(), cells, 1000, true)),
          [2.321022e-5, 5.718969e-6, 1.412744e-6, 3.445847e-7, 8.204777e-8],
        ),
      ],
    },
    {
      title: 'Table 2: order in time for Example 1',
      difference: 'Only the order reproduces. It is measured here between solutions on one grid of 10 cells a side.',
      rows: [false, true].map((adi) => ({
        label: adi ? 'ADI' : 'unsplit',
        printed: adi ? 2.0216 : 2.0133,
        expected: { value: 2, within: 0.05 },
        compute: () => timeOrder(adi),
      })),
    },
    {
      title: 'Table 3: largest error of Example 1 with a single order, by ADI with the step equal to the cell',
      difference:
        'The order has the weight 2 cos(πα/2), and the error is that at the final time. The printed errors are within 6% of ours down to 80 cells. At 160 cells they are 11% to 31% higher, and fall short of second order. The expected values are from dense matrices in NumPy.',
      rows: [
        ...singleOrderRows(
          0.3,
          [3.2084e-5, 7.8786e-6, 1.8963e-6, 4.9157e-7, 1.5189e-7],
          [3.28327e-5, 8.11374e-6, 2.00842e-6, 4.93758e-7, 1.21426e-7],
        ),
        ...singleOrderRows(
          0.5,
          [3.5139e-5, 8.6153e-6, 2.1145e-6, 5.3167e-7, 1.7036e-7],
          [3.55854e-5, 8.68086e-6, 2.14792e-6, 5.28065e-7, 1.2997e-7],
        ),
        ...singleOrderRows(
          0.8,
          [3.2407e-5, 7.9141e-6, 1.9582e-6, 4.899e-7, 1.3189e-7],
          [3.24131e-5, 7.91696e-6, 1.94655e-6, 4.80309e-7, 1.18332e-7],
        ),
      ],
    },
    {
      title: 'Table 4: largest error of Example 2 by ADI with 1000 steps',
      rows: doubling('cells', [8.3009e-7, 2.0937e-7, 5.2633e-8, 1.3059e-8, 3.1036e-9], 5e-4, 3, (cells) =>
        nodalError(run(example2(false), cells, 1000, true)),
      ),
    },
    {
      title: 'Table 5: largest error of Example 2 by ADI on 100 cells a side',
      difference:
        'The last entry agrees in all but its first digit, which is misprinted: dense matrices in NumPy give 3.2633e-9 too.',
      rows: doubling(
        'steps',
        [1.9356e-6, 5.3777e-7, 1.3243e-7, 2.7006e-8, 5.2637e-9],
        5e-4,
        5,
        (steps) => nodalError(run(example2(false), 100, steps, true)),
        { 4: 3.2637e-9 },
      ),
    },
    {
      title: 'Table 6: largest error of Example 2 with a reaction',
      rows: [
        ...doubling('cells and steps, unsplit', [7.1119e-7, 1.8097e-7, 4.5778e-8, 1.1521e-8], 5e-4, 3, (count) =>
          nodalError(run(example2(true), count, count, false)),
        ),
        ...doubling('cells and steps, ADI', [1.1755e-6, 3.362e-7, 8.705e-8, 2.1919e-8, 5.4843e-9], 5e-4, 3, (count) =>
          nodalError(run(example2(true), count, count, true)),
        ),
      ],
    },
    {
      title: 'Table 7: largest error of Example 3 with the step equal to the cell',
      difference:
        'As stated, with no source, the solution decays to nothing. With the source that makes it sin(t + 1) x³(1 − x)³ y³(1 − y)³, and the error at the final time, the printed errors are within 3.3% of ours down to 80 cells. At 160 cells the printed one is 19% higher. The expected values are from dense matrices in NumPy.',
      rows: [
        ...thirdExampleRows(
          false,
          [5.9528e-6, 1.4523e-6, 3.6289e-7, 9.0869e-8],
          [6.10945e-6, 1.49707e-6, 3.73302e-7, 9.29424e-8],
        ),
        ...thirdExampleRows(
          true,
          [1.1781e-5, 2.9456e-6, 7.4071e-7, 1.8882e-7, 5.5687e-8],
          [1.21659e-5, 3.0369e-6, 7.59627e-7, 1.89605e-7, 4.69244e-8],
        ),
      ],
    },
  ],
};
