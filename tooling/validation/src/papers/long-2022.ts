import { gamma, rayleighStokes, solve, type ScalarFunction } from 'fracsolve';
import type { Paper, Row } from '../table.js';

/** The error at t = 1 for u = exp(x + y) t^power, where the derivative has the order 1 − γ. */
function finalError(power: number, gammaOfPaper: number, cells: number, steps: number): number {
  const order = 1 - gammaOfPaper;
  const factor = gamma(power + 1) / gamma(power + 1 - order);
  const exact = ({ x, y, t }: { x: number; y: number; t: number }): number => Math.exp(x + y) * t ** power;
  const problem = rayleighStokes({
    order,
    domain: { x: [0, 1], y: [0, 1] },
    initial: 0,
    boundary: exact,
    source: ({ x, y, t }) =>
      Math.exp(x + y) * (power * t ** (power - 1) - 2 * factor * t ** (power - order) - 2 * t ** power),
    exact,
    time: [0, 1],
    output: { times: [1] },
  });
  const space = { scheme: 'central-difference', cells } as const;
  return solve(problem, { space, time: { scheme: 'grunwald-letnikov', steps } }).error() as number;
}

/** The paper's k1 and k2 are the memory along x and y, and its k3 and k4 are the viscosity. */
const MEMORY = { x: 0.5, y: 2 };
const VISCOSITY = { x: 1.5, y: 0.25 };

/** The error at t = 1 for u = exp(x + 2y) t². Its curvature along y is 4 times that along x, so a mix-up of the axes shows. */
function anisotropicError(cells: { x: number; y: number }, steps: number): number {
  const order = 0.35;
  const [memory, viscosity] = [MEMORY, VISCOSITY].map(({ x, y }) => x + 4 * y);
  const exact: ScalarFunction = ({ x, y, t }) => Math.exp(x + 2 * y) * t * t;
  const factor = 2 / gamma(3 - order);
  const problem = rayleighStokes({
    order,
    memory: MEMORY,
    viscosity: VISCOSITY,
    domain: { x: [0, 1], y: [0, 1] },
    initial: 0,
    boundary: exact,
    source: ({ x, y, t }) => Math.exp(x + 2 * y) * (2 * t - memory * factor * t ** (2 - order) - viscosity * t * t),
    exact,
    time: [0, 1],
    output: { times: [1] },
  });
  const space = { scheme: 'central-difference', cells } as const;
  return solve(problem, { space, time: { scheme: 'grunwald-letnikov', steps } }).error() as number;
}

type Case = readonly [gamma: number, cells: number, steps: number, expected: number, printed?: number];

function rows(power: (gamma: number) => number, cases: readonly Case[]): Row[] {
  return cases.map(([g, cells, steps, value, printed]) => ({
    label: `γ = ${g}, ${cells} cells, ${steps} steps`,
    printed,
    expected: { value, within: 1e-4 },
    slow: steps > 1000,
    compute: () => finalError(power(g), g, cells, steps),
  }));
}

const difference =
  'The printed errors are not those of the converged scheme. Ours solve each implicit step directly, and match an independent recomputation.';
const firstExample = (g: number): number => 1 + g;

export const paper: Paper = {
  citation: 'Long, Moradi, Nikan, Avazzadeh and Lopes 2022',
  title: 'The Rayleigh–Stokes problem in two dimensions',
  subject: '`rayleigh-stokes` by `grunwald-letnikov`',
  printedTables: 9,
  tables: [
    {
      title: 'Table 1: largest error of Example 1 at the final time',
      difference,
      rows: rows(firstExample, [
        [0.55, 8, 8, 9.6859e-4, 6.309e-3],
        [0.55, 8, 16, 2.1362e-4, 3.7302e-3],
        [0.55, 8, 64, 3.4612e-4, 1.117e-3],
        [0.55, 8, 128, 4.3629e-4, 5.6189e-4],
        [0.85, 8, 8, 7.8362e-3, 9.3e-3],
        [0.85, 8, 16, 4.1709e-3, 4.8582e-3],
        [0.85, 8, 64, 1.4315e-3, 1.5138e-3],
        [0.85, 8, 128, 9.7564e-4, 7.6491e-4],
      ]),
    },
    {
      title: 'Table 3: largest error of Example 1 at the final time',
      difference,
      rows: rows(firstExample, [
        [0.15, 16, 10, 4.1797e-3, 4.7049e-3],
        [0.15, 16, 20, 2.154e-3, 2.4089e-3],
        [0.15, 16, 30, 1.4296e-3, 1.623e-3],
      ]),
    },
    {
      title: 'Example 1 with half the cell and a quarter of the step: first order in time and second in space',
      rows: rows(firstExample, [
        [0.55, 16, 256, 9.0212e-5],
        [0.55, 32, 1024, 2.2785e-5],
      ]),
    },
    {
      title: 'Table 6: largest error of Example 2 at the final time',
      difference,
      rows: rows(
        () => 2,
        [
          [0.65, 8, 10, 4.1944e-3, 6.7051e-3],
          [0.65, 8, 40, 1.4464e-3, 1.5503e-3],
          [0.65, 8, 90, 9.321e-4, 6.9213e-4],
          [0.65, 8, 190, 7.1505e-4, 3.3634e-4],
        ],
      ),
    },
    {
      title: 'Four different coefficients: largest error at the final time',
      difference:
        "The paper's examples set all four coefficients to 1. Here k1 to k4 are 0.5, 2, 1.5 and 0.25, γ is 0.65, and u = exp(x + 2y) t².",
      rows: [
        [4, 6, 16, 4.73811e-3],
        [8, 12, 64, 1.26858e-3],
        [16, 24, 256, 3.24519e-4],
      ].map(([x, y, steps, value]) => ({
        label: `${x} × ${y} cells, ${steps} steps`,
        expected: { value, within: 1e-4 },
        compute: () => anisotropicError({ x, y }, steps),
      })),
    },
  ],
  leftOut: [
    {
      tables: [2, 4, 5, 7, 8, 9],
      reason:
        'They repeat the examples of Tables 1 and 6 with other grids and orders. The printed errors are not those of the converged scheme, so they give nothing to check against.',
    },
  ],
};
