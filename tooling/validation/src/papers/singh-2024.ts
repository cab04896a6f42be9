import {
  applyConvolutionRule,
  evenPoints,
  lagrangeRule,
  mittagLeffler,
  prabhakarType,
  solve,
  timeFractionalDiffusion,
  type ScalarFunction,
  type SolveOptions,
} from 'fracsolve';
import type { Paper, Row } from '../table.js';

const { sin, cos, PI } = Math;
const KERNEL = { rho: 0.8, gamma: 0.5, omega: -1 };
/** What rounding may add to the error of a solution of size 1. */
const ROUNDING = 5e-14;

/** The Caputo–Prabhakar derivative of t⁶. A source asks for it at one time for every node, so the last is kept. */
function derivativeOfPower(order: number, { rho, gamma, omega } = KERNEL): (t: number) => number {
  let last = { t: 0, value: 0 };
  return (t) => {
    if (t !== last.t)
      last = { t, value: 720 * t ** (6 - order) * mittagLeffler(omega * t ** rho, rho, 7 - order, -gamma) };
    return last.value;
  };
}

/** The formula applied to t^power, at each of the equal steps over [0, 1]. */
function formulaValues(power: number, order: number, degree: number, steps: number, kernel = KERNEL): Float64Array {
  const derivative = prabhakarType.create(prabhakarType.options.parse({ order, ...kernel }), 1e-14);
  const rule = lagrangeRule(derivative, { degree, steps, step: 1 / steps, start: 'rising' });
  return applyConvolutionRule(
    rule,
    Float64Array.from({ length: steps + 1 }, (_, n) => (n / steps) ** power),
  );
}

/** Example 1: the largest error over all steps of the formula, applied to t⁶. */
function formulaError(order: number, degree: number, steps: number, kernel = KERNEL): number {
  const exact = derivativeOfPower(order, kernel);
  return Math.max(
    ...formulaValues(6, order, degree, steps, kernel).map((value, n) => Math.abs(value - exact(n / steps))),
  );
}

/** Example 2: the order at time t of the formula applied to t^(7 − α), from this many steps, and twice and four times as many. */
function observedOrder(order: number, degree: number, t: number, steps: number): number {
  const [coarse, middle, fine] = [steps, 2 * steps, 4 * steps].map(
    (count) => formulaValues(7 - order, order, degree, count)[Math.round(t * count)],
  );
  return Math.log2(Math.abs((coarse - middle) / (middle - fine)));
}

interface Example {
  readonly velocity: number;
  readonly exact: ScalarFunction;
  source(derivative: (t: number) => number): ScalarFunction;
}

const ADVECTION: Example = {
  velocity: 1,
  exact: ({ x, t }) => -(t ** 6) * sin(PI * x),
  source:
    (derivative) =>
    ({ x, t }) =>
      -derivative(t) * sin(PI * x) - t ** 6 * (PI * PI * sin(PI * x) + PI * cos(PI * x)),
};

const REACTION: Example = {
  velocity: 0,
  exact: ({ x, t }) => t ** 6 * sin(2 * PI * x),
  source: (derivative) => (point) => {
    const { x, t, u } = point;
    const exact = REACTION.exact(point);
    return u * (1 - u * u) + derivative(t) * sin(2 * PI * x) + exact * (4 * PI * PI - 1 + exact * exact);
  },
};

type Space = SolveOptions['space'];

const differences = (cells: number): Space => ({ scheme: 'central-difference', cells });

/** Holds sin(2πx) to rounding, so that the error in time is all that is left. */
const SPECTRAL: Space = { scheme: 'chebyshev', points: 25 };

/** The largest error over all nodes and steps. */
function fieldError(
  { velocity, exact, source }: Example,
  order: number,
  degree: number,
  steps: number,
  space: Space,
  x?: readonly number[],
): number {
  const problem = timeFractionalDiffusion({
    derivative: { type: 'prabhakar', order, ...KERNEL },
    velocity,
    domain: { x: [0, 1] },
    initial: 0,
    source: source(derivativeOfPower(order)),
    exact,
    time: [0, 1],
  });
  const solution = solve(problem, { space, time: { scheme: 'lagrange', degree, steps, start: 'rising' } });
  return solution.error({ times: solution.stepTimes, x }) as number;
}

/** Rows for 10, 20, 40, … steps or cells. */
function doubling(
  label: string,
  unit: string,
  error: (count: number) => number,
  expected: number[],
  printed: number[] = [],
): Row[] {
  return expected.map((value, k) => ({
    label: `${label}, ${10 * 2 ** k} ${unit}`,
    printed: printed[k],
    expected: { value, within: 1e-4 },
    compute: () => error(10 * 2 ** k),
  }));
}

function formulaRows(order: number, degree: number, expected: number[], printed?: number[], kernel = KERNEL): Row[] {
  return doubling(
    `α = ${order}, r = ${degree}`,
    'steps',
    (steps) => formulaError(order, degree, steps, kernel),
    expected,
    printed,
  );
}

/** The orders from 10 to 40, 20 to 80 and 40 to 160 steps. */
function orderRows(order: number, degree: number, t: number, expected: number[], printed: number[]): Row[] {
  return expected.map((value, k) => ({
    label: `α = ${order}, t = ${t}, ${10 * 2 ** k} to ${40 * 2 ** k} steps`,
    printed: printed[k],
    expected: { value, within: 1e-4 },
    compute: () => observedOrder(order, degree, t, 10 * 2 ** k),
  }));
}

function fieldRows(example: Example, order: number, degree: number, expected: number[], printed: number[]): Row[] {
  const error = (cells: number): number => fieldError(example, order, degree, 100, differences(cells));
  return doubling(`α = ${order}`, 'cells', error, expected, printed);
}

function advectionStepRows(degree: number, expected: number[], printed: number[]): Row[] {
  return [10, 12, 14, 16, 18].map((steps, k) => ({
    label: `r = ${degree}, ${steps} steps`,
    printed: printed[k],
    expected: { value: expected[k], within: 1e-3 },
    compute: () => fieldError(ADVECTION, 0.2, degree, steps, differences(3000)),
  }));
}

/** The errors for 10, 20, 40, … steps, and the order between the last two. */
function reactionStepRows(degree: number, expected: number[], printed: number[]): Row[] {
  const places = Array.from(evenPoints([0, 1], 33));
  const error = (steps: number): number => fieldError(REACTION, 0.2, degree, steps, SPECTRAL, places);
  const errorRows = doubling(`r = ${degree}`, 'steps', error, expected, printed).map((row, k) => ({
    ...row,
    expected: { value: expected[k], within: 1e-4 + ROUNDING / expected[k] },
  }));
  const last = expected.length - 1;
  const lastOrder = (errors: number[]): number => Math.log2(errors[last - 1] / errors[last]);
  const steps = 10 * 2 ** last;
  const orderRow: Row = {
    label: `r = ${degree}, order at ${steps} steps`,
    printed: lastOrder(printed),
    expected: { value: lastOrder(expected), within: 2e-3 },
    compute: () => Math.log2(error(steps / 2) / error(steps)),
  };
  return [...errorRows, orderRow];
}

const difference =
  'The paper does not state ρ, γ or ω. Ours take 0.8, 0.5 and −1, and match an independent recomputation.';
const CAPUTO = { ...KERNEL, gamma: 0 };

export const paper: Paper = {
  citation: 'Singh, Pandey and Bohner 2024',
  title: 'High-order approximation of the Caputo–Prabhakar derivative',
  subject: 'the Prabhakar derivative by `lagrange`',
  printedTables: 8,
  tables: [
    {
      title: 'Table 1: largest error of Example 1',
      difference,
      rows: [
        ...formulaRows(
          0.2,
          4,
          [1.6891e-4, 7.42124e-6, 3.03426e-7, 1.19353e-8],
          [2.17269e-4, 9.20339e-6, 3.65401e-7, 1.40569e-8],
        ),
        ...formulaRows(
          0.8,
          4,
          [5.11883e-3, 3.07802e-4, 1.7559e-5, 9.77883e-7],
          [5.85829e-3, 3.49316e-4, 1.97627e-5, 1.09192e-6],
        ),
        ...formulaRows(
          0.2,
          5,
          [4.60113e-5, 8.73236e-7, 1.61795e-8, 2.95727e-10],
          [5.61268e-5, 1.00321e-6, 1.79348e-8, 3.20696e-10],
        ),
        ...formulaRows(
          0.8,
          5,
          [1.42091e-3, 3.86352e-5, 1.05087e-6, 2.85868e-8],
          [1.62573e-3, 4.38035e-5, 1.18109e-6, 3.18672e-8],
        ),
      ],
    },
    {
      title: 'Example 1 with γ = 0, which is the Caputo derivative',
      rows: [
        ...formulaRows(0.2, 4, [2.029981e-4], [], CAPUTO),
        ...formulaRows(0.2, 5, [5.241324e-5], [], CAPUTO),
        ...formulaRows(0.8, 4, [5.112116e-3], [], CAPUTO),
        ...formulaRows(0.8, 5, [1.419776e-3], [], CAPUTO),
      ],
    },
    {
      title: 'Table 2: order of the formula for Example 2, with r = 4',
      difference: `${difference} The orders tend to 5 − α.`,
      rows: [
        ...orderRows(0.2, 4, 0.2, [3.2118, 3.8962, 4.3459], [3.297, 3.8879, 4.3617]),
        ...orderRows(0.2, 4, 1, [4.393, 4.5558, 4.639], [4.4425, 4.5943, 4.6704]),
        ...orderRows(0.4, 4, 1, [4.3014, 4.4388, 4.5063], [4.3269, 4.4599, 4.5241]),
        ...orderRows(0.6, 4, 1, [4.1714, 4.2861, 4.3403], [4.1885, 4.3014, 4.3542]),
        ...orderRows(0.8, 4, 1, [4.0225, 4.1161, 4.1588], [4.0347, 4.1281, 4.1703]),
      ],
    },
    {
      title: 'Table 3: order of the formula for Example 2, with r = 5',
      difference: `${difference} The orders tend to 6 − α.`,
      rows: [
        ...orderRows(0.2, 5, 0.2, [3.1346, 6.1078, 5.491], [3.1782, 6.1443, 5.4914]),
        ...orderRows(0.2, 5, 1, [5.5004, 5.6122, 5.67], [5.5495, 5.6525, 5.6577]),
        ...orderRows(0.4, 5, 1, [5.4248, 5.5011, 5.5398], [5.4464, 5.5223, 5.509]),
        ...orderRows(0.6, 5, 1, [5.3035, 5.3504, 5.3732], [5.317, 5.3656, 5.4152]),
        ...orderRows(0.8, 5, 1, [5.1607, 5.1814, 5.1909], [5.1705, 5.1927, 5.1697]),
      ],
    },
    {
      title: 'Table 4: largest error of Example 3, with r = 4 and 100 steps',
      difference: `${difference} The paper takes 500 steps, but the error in space is all that shows.`,
      rows: [
        ...fieldRows(ADVECTION, 0.2, 4, [7.26595e-3, 1.8291e-3, 4.57005e-4], [7.1797e-3, 1.80819e-3, 4.51788e-4]),
        ...fieldRows(ADVECTION, 0.8, 4, [5.71104e-3, 1.43939e-3, 3.5978e-4], [5.56161e-3, 1.40059e-3, 3.50073e-4]),
      ],
    },
    {
      title: 'Table 5: largest error of Example 3, with α = 0.2 and 3000 cells',
      difference: `${difference} The printed errors for r = 5 are 80 times or more those for r = 4, which a higher degree does not cause.`,
      rows: [
        ...advectionStepRows(
          4,
          [1.48811e-5, 6.65321e-6, 3.36775e-6, 1.87671e-6, 1.13145e-6],
          [1.91777e-5, 8.01857e-6, 3.83332e-6, 2.03015e-6, 1.15433e-6],
        ),
        ...advectionStepRows(
          5,
          [4.04918e-6, 1.4282e-6, 5.90466e-7, 2.74342e-7, 1.39386e-7],
          [3.31267e-3, 1.10886e-3, 4.39555e-4, 1.97197e-4, 9.72386e-5],
        ),
      ],
    },
    {
      title: 'Table 6: largest error of Example 4, with r = 4 and 100 steps',
      difference,
      rows: [
        ...fieldRows(REACTION, 0.2, 4, [2.96073e-2, 7.68679e-3, 1.91622e-3], [2.9512e-2, 7.66252e-3, 1.9102e-3]),
        ...fieldRows(REACTION, 0.8, 4, [2.76549e-2, 7.18812e-3, 1.79242e-3], [2.74297e-2, 7.13057e-3, 1.77812e-3]),
      ],
    },
    {
      title: 'Table 7: largest error of Example 4, with r = 5 and 100 steps',
      difference,
      rows: [
        ...fieldRows(REACTION, 0.2, 5, [2.96073e-2, 7.68679e-3, 1.91622e-3], [2.9512e-2, 7.66252e-3, 1.9102e-3]),
        ...fieldRows(REACTION, 0.8, 5, [2.76549e-2, 7.18811e-3, 1.79241e-3], [2.74297e-2, 7.13056e-3, 1.77811e-3]),
      ],
    },
    {
      title: 'Table 8: largest error in time of Example 4, with α = 0.2',
      difference: `${difference} The paper's 15000 cells leave an error of 1.4e-8 in space, which is above its last printed errors. So these rows take Chebyshev points, but for the last. Their orders rise towards r + 1 − α. As in Table 5, the printed errors for r = 5 are far too large.`,
      rows: [
        ...reactionStepRows(
          4,
          [4.00295e-6, 1.75906e-7, 7.19265e-9, 2.8293e-10, 1.08851e-11],
          [5.17531e-6, 2.32392e-7, 1.01248e-8, 4.2047e-10, 1.42673e-11],
        ),
        ...reactionStepRows(
          5,
          [1.15548e-6, 2.18634e-8, 4.03422e-10, 7.33562e-12],
          [3.35065e-3, 5.23193e-5, 8.16878e-7, 1.41548e-8],
        ),
        {
          label: 'r = 4, 160 steps, 15000 cells',
          printed: 1.42673e-11,
          expected: { value: 1.36244e-8, within: 0.01 },
          slow: true,
          compute: () => fieldError(REACTION, 0.2, 4, 160, differences(15000)),
        },
      ],
    },
  ],
};
