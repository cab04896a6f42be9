import { factorDense } from '@fracsolve/linalg';
import { fractionalDifferentiationMatrix, fractionalIntegrationMatrix, kellerSegel, solve } from 'fracsolve';
import { derivative, valueOf, type PowerSum } from '../power-sum.js';
import type { Row, Table } from '../table.js';

/** The solution's shape in s = 1 + x. */
export const SHAPE: PowerSum = [
  [2 ** (1 / 6), 13 / 3],
  [-1, 9 / 2],
];

type NodeFamily = 'lobatto' | 'gauss';

/** The equation D^order u − reaction · u = f, where the order follows from the exponent μ and is below 0 for an integral. */
interface Equation {
  readonly name: string;
  readonly reaction: number;
  order(exponent: number): number;
}

const INTEGRAL: Equation = { name: 'I^μ u', reaction: 0, order: (exponent) => -exponent };
const ADVECTION: Equation = { name: 'D^μ u', reaction: 0, order: (exponent) => exponent };
const DIFFUSION: Equation = { name: 'D^(1+μ) u', reaction: 0, order: (exponent) => 1 + exponent };
const REACTION: Equation = { ...DIFFUSION, name: 'D^(1+μ) u − u', reaction: 1 };

/** The nodes that the scheme takes on [−1, 1]. No model states a steady equation, so they come from one in which nothing moves. */
function schemeNodes(nodes: NodeFamily, points: number): Float64Array {
  const problem = kellerSegel({
    derivative: 1,
    orders: { flux: 1, gradient: 1, diffusion: 2, attractant: 2 },
    diffusion: 1,
    chemotaxis: 0,
    domain: { x: [-1, 1] },
    initial: 0,
    time: [0, 1],
  });
  const space = { scheme: 'fractional-collocation', points, nodes } as const;
  const solution = solve(problem, { space, time: { scheme: 'implicit-euler', steps: 1 } });
  return Float64Array.from(solution.nodes?.x ?? []);
}

/** The largest error at the nodes, with u = 0 at both ends. */
function collocationError(equation: Equation, exponent: number, nodes: Float64Array): number {
  const { reaction } = equation;
  const order = equation.order(exponent);
  const inner = nodes.slice(1, -1);
  const size = inner.length;
  const build = order < 0 ? fractionalIntegrationMatrix : fractionalDifferentiationMatrix;
  const matrix = build(nodes, exponent, Math.abs(order));
  const entries = Float64Array.from({ length: size * size }, (_, k) => matrix.get(Math.floor(k / size), k % size));
  for (let i = 0; i < size; i++) entries[i * size + i] -= reaction;
  const values = inner.map((x) => valueOf(derivative(SHAPE, order), 1 + x) - reaction * valueOf(SHAPE, 1 + x));
  factorDense(size, entries).solve(values);
  return Math.max(...values.map((value, i) => Math.abs(value - valueOf(SHAPE, 1 + inner[i]))));
}

/** The errors for 3, 7 and 11 nodes: as printed, and recomputed in 50 digits on each family of nodes. */
type Column = readonly [
  Equation,
  exponent: number,
  errors: Readonly<Record<'printed' | NodeFamily, readonly number[]>>,
];

const COLUMNS: readonly Column[] = [
  [
    INTEGRAL,
    0.1,
    {
      printed: [1.43673e-2, 1.03311e-5, 2.31e-8],
      gauss: [1.43673e-2, 1.03311e-5, 2.30964e-8],
      lobatto: [1.43673e-2, 5.54612e-6, 1.23871e-8],
    },
  ],
  [
    INTEGRAL,
    0.5,
    {
      printed: [4.3334e-2, 9.786e-5, 1.54e-6],
      gauss: [4.3334e-2, 9.78616e-5, 1.54415e-6],
      lobatto: [4.3334e-2, 7.74189e-5, 9.68786e-7],
    },
  ],
  [
    INTEGRAL,
    0.9,
    {
      printed: [5.28279e-2, 7.8243e-5, 3.81e-6],
      gauss: [5.28279e-2, 7.8243e-5, 3.80497e-6],
      lobatto: [5.28279e-2, 7.63868e-5, 4.61127e-6],
    },
  ],
  [
    ADVECTION,
    0.1,
    {
      printed: [1.75926e-2, 1.06009e-5, 2.306e-8],
      gauss: [1.75926e-2, 1.06009e-5, 2.30694e-8],
      lobatto: [1.75926e-2, 5.71828e-6, 1.30798e-8],
    },
  ],
  [
    ADVECTION,
    0.5,
    {
      printed: [0.102084, 7.94e-5, 9.1e-7],
      gauss: [0.102084, 7.93566e-5, 9.0996e-7],
      lobatto: [0.102084, 4.03355e-5, 4.48946e-7],
    },
  ],
  [
    ADVECTION,
    0.9,
    {
      printed: [0.209984, 2.56864e-5, 7.43e-7],
      gauss: [0.209984, 2.56864e-5, 7.42919e-7],
      lobatto: [0.209984, 1.27164e-5, 3.6694e-7],
    },
  ],
  [
    DIFFUSION,
    0.1,
    {
      printed: [3.88583, 9.47525e-5, 4.18e-7],
      gauss: [3.88583, 9.47525e-5, 4.18182e-7],
      lobatto: [3.88583, 7.86947e-4, 1.68521e-6],
    },
  ],
  [
    DIFFUSION,
    0.5,
    {
      printed: [0.866727, 2.552e-4, 5.8e-6],
      gauss: [0.866727, 2.55158e-4, 5.8231e-6],
      lobatto: [0.866727, 2.40003e-4, 2.66267e-6],
    },
  ],
  [
    DIFFUSION,
    0.9,
    {
      printed: [0.423576, 9.69232e-4, 4.30498e-5],
      gauss: [0.423576, 9.69232e-4, 4.30498e-5],
      lobatto: [0.423576, 1.20711e-5, 2.62844e-7],
    },
  ],
  [
    REACTION,
    0.1,
    {
      printed: [0.368123, 5.94943e-4, 2.27e-6],
      gauss: [0.368123, 5.94943e-4, 2.27231e-6],
      lobatto: [0.368123, 2.52161e-4, 7.0749e-7],
    },
  ],
  [
    REACTION,
    0.5,
    {
      printed: [0.346067, 1.41853e-3, 2.033e-5],
      gauss: [0.346067, 1.41853e-3, 2.03293e-5],
      lobatto: [0.346067, 1.97137e-4, 2.42523e-6],
    },
  ],
  [
    REACTION,
    0.9,
    {
      printed: [0.263411, 1.79444e-3, 9.25764e-5],
      gauss: [0.263411, 1.79444e-3, 9.25764e-5],
      lobatto: [0.263411, 1.13648e-5, 2.56766e-7],
    },
  ],
];

function rows(family: NodeFamily, fewest: number): Row[] {
  return COLUMNS.flatMap(([equation, exponent, errors]) =>
    [3, 7, 11].flatMap((points, k) =>
      points < fewest
        ? []
        : {
            label: `${equation.name}, μ = ${exponent}, ${points} nodes`,
            printed: errors.printed[k],
            expected: { value: errors[family][k], within: 1e-5 },
            compute: () => collocationError(equation, exponent, schemeNodes(family, points)),
          },
    ),
  );
}

export const collocationTables: readonly Table[] = [
  {
    title: 'Table 5: largest error of collocation, with `nodes: gauss`',
    difference:
      'These are the nodes that the paper recommends. Every entry reproduces to within one unit of its last printed digit.',
    rows: rows('gauss', 3),
  },
  {
    title: 'The problems of Table 5 on the default nodes, `lobatto`',
    difference:
      'Three nodes are the same in both families. With more, these errors are above the printed ones in three cases: 8.3 and 4 times for D^(1+μ) u at μ = 0.1, and 1.2 times for I^μ u at μ = 0.9. In the other 21 they are below, by up to 360 times.',
    rows: rows('lobatto', 7),
  },
];
