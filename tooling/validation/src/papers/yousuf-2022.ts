import {
  gamma,
  gaussLegendre,
  rieszDiffusion,
  solve,
  type Problem,
  type ScalarFunction,
  type Solution,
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

/** A point source under two orders, with the weights l^(α − 2) for l = 2. */
function pointSource(): Problem {
  const order = [1.255, 1.75].map((each) => ({ order: each, weight: 2 ** (each - 2) }));
  return rieszDiffusion({ order, domain: { x: [0, 1] }, initial: { point: 0.5 }, time: [0, 1] });
}

/** u = e^t x²(1 − x)² y²(1 − y)² */
function rectangle(): Problem {
  const { nodes, weights } = gaussLegendre(20, [1, 2]);
  const riesz = cached((x) =>
    nodes.reduce(
      (sum, alpha, k) =>
        sum + weights[k] * gamma(5 - alpha) * (bumpDerivative(2, alpha, x) + bumpDerivative(2, alpha, 1 - x)),
      0,
    ),
  );
  const exact: ScalarFunction = ({ x, y, t }) => Math.exp(t) * bump(2, x) * bump(2, y);
  const shape = (x: number, y: number): number =>
    bump(2, x) * bump(2, y) - riesz(x) * bump(2, y) - bump(2, x) * riesz(y);
  return rieszDiffusion({
    order: {
      weight: ({ alpha }) => -2 * gamma(5 - alpha) * Math.cos((Math.PI * alpha) / 2),
      over: [1, 2],
      rule: 'simpson-3/8',
      points: 61,
    },
    domain: UNIT_SQUARE,
    initial: exact,
    source: separatedSource([[shape, Math.exp]]),
    exact,
    time: [0, 1],
    output: { times: [1] },
  });
}

function run(problem: Problem, cells: number, steps: number): Solution {
  return solve(problem, {
    space: { scheme: 'fractional-centered', cells },
    time: { scheme: 'pade', steps },
    keep: 'output',
  });
}

/** The order from the differences between successive step sizes, for each finest count of steps. */
function orderRows(problem: () => Problem, cells: number, printed: Readonly<Record<number, number>>): Row[] {
  const solution = cached((steps) => run(problem(), cells, steps));
  const difference = (steps: number): number => largestDifference(solution(steps), solution(steps / 2));
  return Object.entries(printed).map(([steps, order]) => ({
    label: `order at ${steps} steps`,
    printed: order,
    expected: { min: 3.7, max: 4.4 },
    compute: () => Math.log2(difference(Number(steps) / 2) / difference(Number(steps))),
  }));
}

export const paper: Paper = {
  citation: 'Yousuf, Furati and Khaliq 2022',
  title:
    'A fourth-order time-stepping method for two-dimensional, distributed-order, space-fractional, inhomogeneous parabolic equations',
  subject: '`riesz-diffusion` by `pade`',
  printedTables: 2,
  tables: [
    {
      title: 'Table 1: order in time for Example 1, a point source on 200 cells',
      difference:
        'The printed errors are differences between step sizes. Their order reproduces, and their sizes do not. The first steps are damped here.',
      rows: orderRows(pointSource, 200, { 200: 4.001, 400: 3.996, 800: 4.074 }),
    },
    {
      title: 'Table 2: order in time for Example 2, on 25 cells a side',
      difference:
        'The order reproduces, and the sizes of the printed differences do not. The printed source has its x and y factors swapped.',
      rows: orderRows(rectangle, 25, { 160: 3.811, 320: 3.836, 640: 4.075 }),
    },
    {
      title: 'Largest error of Example 2 with 1280 steps',
      difference: 'The paper prints no true errors.',
      rows: [
        [25, 3.8412e-5],
        [50, 9.3888e-6],
        [100, 2.2923e-6],
      ].map(([cells, value]) => ({
        label: `${cells} cells a side`,
        expected: { value, within: 1e-4 },
        slow: cells > 50,
        compute: () => nodalError(run(rectangle(), cells, 1280)),
      })),
    },
  ],
};
