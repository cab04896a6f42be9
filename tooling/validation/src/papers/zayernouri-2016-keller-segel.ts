import { gamma, kellerSegel, solve } from 'fracsolve';
import { derivative, valueOf, type PowerSum } from '../power-sum.js';
import type { Row, Table } from '../table.js';
import { SHAPE } from './zayernouri-2016-collocation.js';

const SPACE_ORDER = 4 / 7;
const DIFFUSION = 1e-3;
const CHEMOTAXIS = 1e-4;

/** The largest error at the end of the Keller–Segel system whose solution is growth(t) times the shape. */
function splittingError(order: number, growth: PowerSum, end: number, steps: number): number {
  const rate = derivative(growth, order);
  const spread = derivative(SHAPE, 1 + SPACE_ORDER);
  const flux = SHAPE.flatMap(([a, p]) => derivative(SHAPE, -1).map(([b, q]) => [a * b, p + q] as const));
  const drift = derivative(flux, SPACE_ORDER);
  const problem = kellerSegel({
    derivative: order,
    orders: { flux: SPACE_ORDER, gradient: SPACE_ORDER, diffusion: 1 + SPACE_ORDER, attractant: 1 + SPACE_ORDER },
    diffusion: DIFFUSION,
    chemotaxis: CHEMOTAXIS,
    domain: { x: [-1, 1] },
    initial: 0,
    source({ x, t }) {
      const size = valueOf(growth, t);
      const transport = DIFFUSION * valueOf(spread, 1 + x) + CHEMOTAXIS * size * valueOf(drift, 1 + x);
      return valueOf(rate, t) * valueOf(SHAPE, 1 + x) - size * transport;
    },
    exact: ({ x, t }) => valueOf(growth, t) * valueOf(SHAPE, 1 + x),
    time: [0, end],
  });
  const space = { scheme: 'fractional-collocation', points: 16, exponent: SPACE_ORDER } as const;
  return solve(problem, { space, time: { scheme: 'imex-adams', order: 2, steps } }).error({ times: [end] }) as number;
}

/** sin(t^3.5) */
function sineOfPower(): PowerSum {
  return Array.from({ length: 24 }, (_, k) => [(-1) ** k / gamma(2 * k + 2), 3.5 * (2 * k + 1)]);
}

/** t^τ sin(t) exp(−2t), from the series of exp((−2 + i) t). */
function dampedSine(order: number): PowerSum {
  const angle = Math.atan2(1, -2);
  return Array.from({ length: 64 }, (_, k) => [
    (5 ** ((k + 1) / 2) * Math.sin((k + 1) * angle)) / gamma(k + 2),
    k + 1 + order,
  ]);
}

/** The series above have terms of up to 1e5 that cancel, which leaves this much rounding in the source and the exact solution. */
const SERIES_ROUNDING = 5e-10;

/** For the steps 1/64 and 1/128. */
type Errors = readonly [coarse: number, fine: number];

function errorRows(order: number, growth: PowerSum, end: number, expected: Errors, printed: Errors): Row[] {
  return [64, 128].map((count, k) => ({
    label: `τ = ${order}, step 1/${count}`,
    printed: printed[k],
    expected: { value: expected[k], within: 1e-4 + SERIES_ROUNDING / expected[k] },
    compute: () => splittingError(order, growth, end, Math.round(count * end)),
  }));
}

const difference =
  'The printed solution does not vanish at x = 1: its last exponent must be 4 + 1/2. The printed errors do not reproduce, but their second order does. ' +
  "These rows take the default nodes, since the diffusion has a growing mode on the Gauss nodes with the paper's exponent.";

export const kellerSegelTables: readonly Table[] = [
  {
    title: 'Table 6: largest error of the Keller–Segel system at t = 2',
    difference,
    rows: [
      ...errorRows(0.1, sineOfPower(), 2, [2.52299e-2, 6.41753e-3], [2.416292e-2, 5.80067e-3]),
      ...errorRows(0.5, sineOfPower(), 2, [1.69547e-2, 4.28913e-3], [2.946394e-2, 6.87303e-3]),
      ...errorRows(0.9, sineOfPower(), 2, [1.25771e-2, 3.15465e-3], [3.259522e-2, 6.99726e-3]),
    ],
  },
  {
    title: 'Table 7: largest error of the Keller–Segel system at t = 2π',
    difference,
    rows: [
      ...errorRows(0.1, dampedSine(0.1), 2 * Math.PI, [1.37762e-6, 3.50206e-7], [9.962e-5, 1.88e-5]),
      ...errorRows(0.5, dampedSine(0.5), 2 * Math.PI, [1.34322e-5, 3.43164e-6], [5.8501e-4, 1.1303e-4]),
      ...errorRows(0.9, dampedSine(0.9), 2 * Math.PI, [4.52107e-5, 1.16121e-5], [1.96767e-3, 4.5476e-4]),
    ],
  },
];
