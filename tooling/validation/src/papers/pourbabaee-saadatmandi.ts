import { gamma, rayleighStokes, solve, type Order, type ScalarFunction, type Solution } from 'fracsolve';
import { l2ErrorInSpaceTime, largestErrorInSpaceTime, logQuotient } from '../space-time.js';
import type { Paper, Row } from '../table.js';

interface Example {
  readonly order: Order;
  readonly viscosity: number;
  readonly end: number;
  readonly exact: ScalarFunction;
  readonly source: ScalarFunction;
}

/** The paper's derivative has the order 1 − ϑ, so its weight Γ(ϑ + power) is Γ(power + 1 − alpha). */
function distribution(power: number, points: number): Order {
  return { weight: ({ alpha }) => gamma(power + 1 - alpha), over: [0, 1], rule: 'gauss-legendre', points };
}

function quartic(points: number): Example {
  return {
    order: distribution(2, points),
    viscosity: 0,
    end: 0.5,
    exact: ({ x, t }) => (x * (1 - x) * t) ** 2,
    source: ({ x, t }) => 2 * t * (x * (1 - x)) ** 2 - 4 * t * logQuotient(t) * (6 * x * x - 6 * x + 1),
  };
}

/** u = e^x t^power, where `memory` is the fractional derivative of t^power. */
function exponential(power: number, order: Order, memory: (t: number) => number): Example {
  return {
    order,
    viscosity: 1,
    end: 1,
    exact: ({ x, t }) => Math.exp(x) * t ** power,
    source: ({ x, t }) => Math.exp(x) * (power * t ** (power - 1) - t ** power - memory(t)),
  };
}

function singleOrder(power: number, order: number): Example {
  const factor = gamma(power + 1) / gamma(power + 1 - order);
  return exponential(power, order, (t) => factor * t ** (power - order));
}

function distributedOrder(power: number): Example {
  const factor = gamma(power + 1);
  return exponential(power, distribution(power, 6), (t) => factor * t ** (power - 1) * logQuotient(t));
}

function sine(): Example {
  return {
    order: distribution(2, 3),
    viscosity: 0,
    end: 0.5,
    exact: ({ x, t }) => t * t * Math.sin(2 * Math.PI * x),
    source: ({ x, t }) => Math.sin(2 * Math.PI * x) * (2 * t + 8 * Math.PI ** 2 * t * logQuotient(t)),
  };
}

function solveExample({ end, exact, ...keys }: Example, degree: number): Solution {
  const problem = rayleighStokes({ ...keys, domain: { x: [0, 1] }, initial: 0, boundary: exact, time: [0, end] });
  return solve(problem, { spaceTime: { scheme: 'bernoulli-tau', degree } });
}

function row(
  label: string,
  example: Example,
  degree: number,
  norm: typeof l2ErrorInSpaceTime,
  printed: number,
  value: number,
  within = 1e-3,
): Row {
  return {
    label,
    printed,
    expected: { value, within },
    compute: () => norm(solveExample(example, degree), example.exact, [0, 1]),
  };
}

const [l2, largest] = [l2ErrorInSpaceTime, largestErrorInSpaceTime];
const DIFFERENCE =
  'The source is projected to rounding error here, and no sums over monomials are formed. The printed errors differ by up to a factor of two, and by more where they stall.';

export const paper: Paper = {
  citation: 'Pourbabaee and Saadatmandi',
  title:
    'New operational matrix of Riemann-Liouville fractional derivative of orthonormal Bernoulli polynomials for the numerical solution of some distributed-order time-fractional partial differential equations',
  subject: '`rayleigh-stokes` by `bernoulli-tau`',
  printedTables: 5,
  tables: [
    {
      title: 'Table 1: L2 error of Example 1 at degree 4',
      difference: DIFFERENCE,
      rows: [
        row('2 order nodes', quartic(2), 4, l2, 2.9e-6, 2.9094e-6),
        row('3 order nodes', quartic(3), 4, l2, 3.43e-8, 3.5631e-8),
        row('4 order nodes', quartic(4), 4, l2, 1.26e-9, 3.98e-10, 3e-3),
        row('5 order nodes', quartic(5), 4, l2, 1.6e-9, 4.3e-12, 0.02),
      ],
    },
    {
      title: 'Table 2: largest error for u = e^x t^3 at order 0.5',
      difference: DIFFERENCE,
      rows: [
        row('degree 5', singleOrder(3, 0.5), 5, largest, 4.4e-6, 5.0348e-6),
        row('degree 10', singleOrder(3, 0.5), 10, largest, 4.7e-9, 7e-14, 0.5),
      ],
    },
    {
      title: 'Table 3: largest error for u = e^x t^2.5 at order 0.5',
      difference: DIFFERENCE,
      rows: [
        row('degree 8', singleOrder(2.5, 0.5), 8, largest, 1.02e-4, 1.035e-4),
        row('degree 12', singleOrder(2.5, 0.5), 12, largest, 1.6e-5, 1.6495e-5),
      ],
    },
    {
      title: 'Table 4: L2 error for u = e^x t^(k + 2) with 6 order nodes',
      difference: DIFFERENCE,
      rows: [
        row('k = 0.5, degree 5', distributedOrder(2.5), 5, l2, 7.42e-5, 7.4227e-5),
        row('k = 0.5, degree 10', distributedOrder(2.5), 10, l2, 1.6e-6, 1.7192e-6),
        row('k = 0.5, degree 15', distributedOrder(2.5), 15, l2, 1.07e-7, 1.8383e-7),
        row('k = 1.5, degree 5', distributedOrder(3.5), 5, l2, 3.25e-5, 3.2535e-5),
        row('k = 1.5, degree 10', distributedOrder(3.5), 10, l2, 1.6e-7, 1.6467e-7),
        row('k = 1.5, degree 15', distributedOrder(3.5), 15, l2, 4.29e-9, 7.7765e-9),
      ],
    },
    {
      title: 'Table 5: L2 error of Example 3 with 3 order nodes',
      difference: DIFFERENCE,
      rows: [
        row('degree 3', sine(), 3, l2, 2.19e-2, 2.1903e-2),
        row('degree 5', sine(), 5, l2, 1.15e-3, 1.1549e-3),
        row('degree 7', sine(), 7, l2, 3.86e-5, 3.8637e-5),
        row('degree 9', sine(), 9, l2, 1.08e-6, 1.0999e-6),
        row('degree 11', sine(), 11, l2, 6.63e-7, 6.8765e-7),
      ],
    },
  ],
};
