import { gamma, gaussLegendre, solve, timeFractionalDiffusion } from 'fracsolve';
import type { Paper, Row } from '../table.js';

const DECAY = 0.5;
const END = 0.5;

/** The L2 error at the end for u = 4t² sin(2πx) on a ring, with the weight Γ(3 − α) on 300 intervals of orders. */
function l2Error(flux: number, degree: number, cells: number, steps: number): number {
  const wave = (x: number): number => Math.sin(2 * Math.PI * x);
  const problem = timeFractionalDiffusion({
    derivative: {
      type: 'caputo',
      order: { weight: ({ alpha }) => gamma(3 - alpha), over: [0, 1], rule: 'trapezoid', points: 301 },
    },
    domain: { x: [0, 1] },
    initial: 0,
    boundary: 'periodic',
    source: ({ x, t, u }) =>
      -DECAY * u + ((8 * t * (t - 1)) / Math.log(t) + 4 * t * t * (4 * Math.PI ** 2 + DECAY)) * wave(x),
    time: [0, END],
  });
  const solution = solve(problem, {
    space: { scheme: 'ldg', cells, degree, flux },
    time: { scheme: 'grunwald-letnikov', steps },
  });
  const { nodes, weights } = gaussLegendre(8, [0, 1]);
  const x = Array.from({ length: 8 * cells }, (_, k) => (Math.floor(k / 8) + nodes[k % 8]) / cells);
  const squares = solution.field(END, { x }).map((u, k) => weights[k % 8] * (u - 4 * END * END * wave(x[k])) ** 2);
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / cells);
}

const COUNTS = [5, 10, 20, 40];

function rows(
  label: (count: number) => string,
  error: (count: number) => number,
  expected: number[],
  printed: number[],
): Row[] {
  return COUNTS.map((count, k) => ({
    label: label(count),
    printed: printed[k],
    expected: { value: expected[k], within: 2e-4 },
    compute: () => error(count),
  }));
}

function inSpace(degree: number, expected: number[], printed: number[]): Row[] {
  return rows(
    (cells) => `degree ${degree}, ${cells} cells`,
    (cells) => l2Error(0.6, degree, cells, 250),
    expected,
    printed,
  );
}

const difference =
  'The printed tables cannot be right: on an interval of length 1 their L2 errors exceed their largest errors. Ours match an independent recomputation.';

export const paper: Paper = {
  citation: 'Lu and Hou 2026',
  title: 'Local discontinuous Galerkin for diffusion of distributed order',
  subject: 'distributed orders by `ldg`',
  printedTables: 3,
  tables: [
    {
      title: 'Table 1: L2 error with the flux 0.6 and the step 1/500',
      difference,
      rows: [
        ...inSpace(0, [4.7918e-1, 1.545e-1, 6.7409e-2, 3.2483e-2], [0.88259, 0.46323, 0.23813, 0.12498]),
        ...inSpace(1, [7.2501e-2, 3.0202e-2, 1.2045e-2, 3.8187e-3], [0.48654, 0.12857, 3.3276e-2, 8.6124e-3]),
        ...inSpace(2, [5.6935e-3, 6.0022e-4, 1.0111e-4, 7.1701e-5], [5.9852e-2, 7.9081e-3, 1.0668e-3, 1.3998e-4]),
      ],
    },
    {
      title: 'Table 3: L2 error with the flux 0.4 and 500 cells of degree 1',
      difference,
      rows: rows(
        (steps) => `${steps} steps`,
        (steps) => l2Error(0.4, 1, 500, steps),
        [3.5046e-3, 1.7664e-3, 8.869e-4, 4.449e-4],
        [0.12223, 6.3271e-2, 3.23e-2, 1.6376e-2],
      ),
    },
  ],
  leftOut: [
    {
      tables: [2],
      reason:
        'It repeats Table 1 with another decay and flux, and cannot be right either: its L2 errors are at or above its largest errors.',
    },
  ],
};
