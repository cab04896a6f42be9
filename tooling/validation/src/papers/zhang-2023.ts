import { gamma, gaussLegendre, riemannLiouvilleDiffusion, solve, type Problem, type ScalarFunction } from 'fracsolve';
import { bump, bumpDerivative, cached, nodalError, separatedSource, UNIT_SQUARE } from '../space-fractional.js';
import type { Paper, Row } from '../table.js';

/** u = growth(t) · x²(1 − x)² y²(1 − y)², where `rate` is the derivative of `growth`. */
function example(growth: (t: number) => number, rate: (t: number) => number): Problem {
  const { nodes, weights } = gaussLegendre(20, [1, 2]);
  const derivative = cached((x) =>
    nodes.reduce((sum, alpha, k) => sum + weights[k] * gamma(5 - alpha) * bumpDerivative(2, alpha, x), 0),
  );
  const exact: ScalarFunction = ({ x, y, t }) => growth(t) * bump(2, x) * bump(2, y);
  return riemannLiouvilleDiffusion({
    order: { weight: ({ alpha }) => gamma(5 - alpha), over: [1, 2], rule: 'midpoint', points: 200 },
    diffusion: 1,
    source: separatedSource([
      [(x, y): number => bump(2, x) * bump(2, y), rate],
      [(x, y): number => -derivative(x) * bump(2, y) - bump(2, x) * derivative(y), growth],
    ]),
    domain: UNIT_SQUARE,
    initial: exact,
    exact,
    time: [0, 1],
    output: { times: [1] },
  });
}

const example1 = (): Problem =>
  example(
    (t) => t * t + 1,
    (t) => 2 * t,
  );
const example2 = (): Problem => example(Math.exp, Math.exp);

interface Method {
  readonly extrapolate?: boolean;
  readonly lineSolver?: 'bicgstab';
}

/** Each row takes as many steps as cells. Those past `quick` cells are slow. */
function rows(
  problem: () => Problem,
  { extrapolate, lineSolver }: Method,
  quick: number,
  printed: Readonly<Record<number, number>>,
  within = 1e-4,
): Row[] {
  return Object.entries(printed).map(([key, value]) => {
    const count = Number(key);
    const space = { scheme: 'shifted-grunwald', cells: count, lineSolver } as const;
    const time = { scheme: 'implicit-euler', steps: count, adi: true } as const;
    return {
      label: `${count} cells and steps${extrapolate ? ', extrapolated' : ''}${lineSolver ? ', Bi-CGSTAB' : ''}`,
      printed: value,
      expected: { value, within },
      slow: count > quick,
      compute: () => nodalError(solve(problem(), { space, time, extrapolate, keep: 'output' })),
    };
  });
}

export const paper: Paper = {
  citation: 'Zhang, Shen and Chen 2023',
  title: 'An implicit numerical method for the Riemann–Liouville distributed-order space fractional diffusion equation',
  subject: '`riemann-liouville-diffusion` by `implicit-euler`',
  printedTables: 3,
  tables: [
    {
      title: 'Table 1: largest error of Example 1',
      difference:
        'The first entry is printed to two digits. An extrapolated row also uses the grid with twice the cells and steps.',
      rows: [
        { ...rows(example1, {}, 50, { 50: 1.1805e-3 })[0], printed: 1.2e-3 },
        ...rows(example1, {}, 200, { 100: 6.4413e-4, 200: 3.3766e-4, 400: 1.7308e-4 }),
        ...rows(example1, { extrapolate: true }, 100, {
          50: 1.3159e-4,
          100: 4.9333e-5,
          200: 1.5396e-5,
          400: 4.3243e-6,
        }),
      ],
    },
    {
      title: 'Table 2: largest error of Example 2',
      difference:
        'The paper stops Bi-CGSTAB at a residual of 1e-9, so its two columns differ in the last digits. Ours do not.',
      rows: [
        ...rows(example2, {}, 200, { 100: 8.7548e-4, 200: 4.5894e-4, 400: 2.3524e-4, 600: 1.5817e-4 }),
        ...rows(example2, { lineSolver: 'bicgstab' }, 0, { 100: 8.7548e-4, 200: 4.5901e-4 }, 2e-4),
      ],
    },
  ],
  leftOut: [{ tables: [3], reason: 'It holds running times alone.' }],
};
