import { gamma, solve, timeFractionalDiffusion, type ScalarFunction, type Solution } from 'fracsolve';
import { largestErrorInSpaceTime, logQuotient } from '../space-time.js';
import type { Paper, Row } from '../table.js';

/** u = t^power · shape(x) on [0, length]. */
interface Example {
  readonly power: number;
  readonly length: number;
  readonly shape: (x: number) => number;
  readonly curvature: (x: number) => number;
  readonly nonlinear?: boolean;
}

const FIRST: Example = { power: 2.5, length: 1, shape: (x) => x * (x - 1), curvature: () => 2, nonlinear: true };
const SECOND: Example = { power: 2, length: 2, shape: (x) => x * (2 - x), curvature: () => -2 };
const THIRD: Example = { power: 2.5, length: 1, shape: (x) => x * (1 - x) ** 2, curvature: (x) => 6 * x - 4 };
const FOURTH: Example = {
  power: 1.5,
  length: 1,
  shape: (x) => x * x * (1 - x) ** 4,
  curvature: (x) => 2 * (1 - x) ** 2 * (15 * x * x - 10 * x + 1),
};

function exactOf({ power, shape }: Example): ScalarFunction {
  return ({ x, t }) => t ** power * shape(x);
}

function solveExample(example: Example, x: number, t: number, exponent: number): Solution {
  const { power, length, shape, curvature, nonlinear } = example;
  const exact = exactOf(example);
  const factor = gamma(power + 1);
  const linearPart: ScalarFunction = ({ x, t }) =>
    factor * t ** (power - 1) * logQuotient(t) * shape(x) - t ** power * curvature(x);
  const problem = timeFractionalDiffusion({
    derivative: { type: 'caputo', order: { weight: ({ alpha }) => gamma(power + 1 - alpha), over: [0, 1] } },
    domain: { x: [0, length] },
    initial: 0,
    source: nonlinear ? (point) => linearPart(point) + point.u ** 2 - exact(point) ** 2 : linearPart,
    time: [0, 1],
  });
  return solve(problem, { spaceTime: { scheme: 'bernoulli-legendre', degree: { x, t }, exponent } });
}

/** With no value, the solution lies in the span of the basis, and the error is rounding. */
function row(example: Example, x: number, t: number, printed: number, value?: number): Row {
  return {
    label: `degree ${x} in x and ${t} in t`,
    printed,
    expected: value ? { value, within: 1e-3 } : { max: 1e-13 },
    compute: () => largestErrorInSpaceTime(solveExample(example, x, t, 0.5), exactOf(example), [0, example.length]),
  };
}

/** The error at x = t = 0.5 for another exponent. */
function middleRow(
  example: Example,
  [x, t]: readonly number[],
  [numerator, denominator]: readonly number[],
  printed: number,
): Row {
  return {
    label: `exponent ${numerator}/${denominator}`,
    printed,
    expected: { value: printed, within: 0.01 },
    compute() {
      const solution = solveExample(example, x, t, numerator / denominator);
      return Math.abs(solution.value({ x: 0.5, t: 0.5 }) - 0.5 ** example.power * example.shape(0.5));
    },
  };
}

const DIFFERENCE =
  'The errors here are the largest on 101 × 101 points. Above rounding error, the printed ones are 2 to 10 times lower.';

export const paper: Paper = {
  citation: 'Rahimkhani and Ordokhani 2021',
  title:
    'Solving of partial differential equations with distributed order in time using fractional-order Bernoulli-Legendre functions',
  subject: 'distributed orders by `bernoulli-legendre`',
  printedTables: 8,
  tables: [
    {
      title: 'Table 1: largest error of Example 1 with the exponent 1/2',
      difference: DIFFERENCE,
      rows: [row(FIRST, 2, 2, 8.28e-4, 1.6496e-3), row(FIRST, 3, 3, 2.93e-15), row(FIRST, 4, 4, 1.94e-16)],
    },
    {
      title: 'Table 2: error of Example 1 at x = t = 0.5 and degree 4',
      rows: [
        middleRow(FIRST, [4, 4], [1, 4], 6.88e-6),
        middleRow(FIRST, [4, 4], [1, 3], 1.12e-6),
        middleRow(FIRST, [4, 4], [2, 3], 1.07e-6),
        middleRow(FIRST, [4, 4], [1, 1], 1.23e-5),
      ],
    },
    {
      title: 'Table 3: largest error of Example 2 with the exponent 1/2',
      difference: 'The solution lies in the span of the basis at degree 2 already, so the error there is rounding too.',
      rows: [row(SECOND, 2, 2, 1.91e-9), row(SECOND, 3, 3, 4.09e-14), row(SECOND, 4, 4, 4.44e-16)],
    },
    {
      title: 'Table 4: error of Example 2 at x = t = 0.5 and degree 4',
      difference: 'With each of the other printed exponents, the solution lies in the span of the basis.',
      rows: [middleRow(SECOND, [4, 4], [2, 3], 1.09e-5)],
    },
    {
      title: 'Table 5: largest error of Example 3 with the exponent 1/2',
      difference: DIFFERENCE,
      rows: [
        row(THIRD, 2, 2, 5.77e-4, 1.1143e-3),
        row(THIRD, 3, 3, 9.12e-16),
        row(THIRD, 4, 4, 2.22e-16),
        row(THIRD, 5, 5, 2.16e-16),
      ],
    },
    {
      title: 'Table 6: error of Example 3 at x = t = 0.5 and degree 5',
      rows: [
        middleRow(THIRD, [5, 5], [1, 4], 8.18e-8),
        middleRow(THIRD, [5, 5], [1, 3], 1.38e-8),
        middleRow(THIRD, [5, 5], [2, 3], 4.31e-7),
        middleRow(THIRD, [5, 5], [1, 1], 5.41e-6),
      ],
    },
    {
      title: 'Table 7: largest error of Example 4 with the exponent 1/2',
      difference: DIFFERENCE,
      rows: [
        row(FOURTH, 5, 3, 7.78e-5, 5.9341e-4),
        row(FOURTH, 6, 3, 9.21e-6, 9.3778e-5),
        row(FOURTH, 7, 3, 4.98e-7, 5.2737e-6),
        row(FOURTH, 8, 3, 2.4e-15),
      ],
    },
    {
      title: 'Table 8: error of Example 4 at x = t = 0.5 and degree 8 in x and 3 in t',
      difference:
        'The printed errors for the exponent 1/4 equal the solution itself, as if the result were 0, so they are left out.',
      rows: [
        middleRow(FOURTH, [8, 3], [1, 3], 1.14e-7),
        middleRow(FOURTH, [8, 3], [2, 3], 3.13e-6),
        middleRow(FOURTH, [8, 3], [1, 1], 2.9e-5),
      ],
    },
  ],
};
