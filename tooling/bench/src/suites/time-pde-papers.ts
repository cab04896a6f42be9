import { readFileSync } from 'node:fs';
import { createDefaultSolver, readProblem, type Solution, type SolverOptions } from 'fracsolve';
import { bestTime } from '../measure.js';
import type { Report, Suite } from '../suite.js';

interface Comparison {
  readonly title: string;
  readonly file: string;
  /** The paper's schemes, and their options on ever finer grids. */
  readonly schemes: string;
  readonly ladder: readonly SolverOptions[];
  /** Changes to the file for the default solver. */
  readonly set?: readonly string[];
}

const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];

/** The steps and the cells rise together, so that neither error outweighs the other. */
function lagrangeLadder(): SolverOptions[] {
  return [
    [20, 10],
    [80, 16],
    [320, 28],
    [1280, 48],
    [5120, 84],
  ].map(([cells, steps]) => ({
    space: { scheme: 'central-difference', cells },
    time: { scheme: 'lagrange', degree: 4, steps },
  }));
}

const COMPARISONS: readonly Comparison[] = [
  {
    title: 'Singh, Pandey and Bohner (2024), Example 3',
    file: 'singh-2024/advection-diffusion.yaml',
    schemes: 'lagrange with central-difference',
    ladder: lagrangeLadder(),
  },
  {
    title: 'Singh, Pandey and Bohner (2024), Example 4',
    file: 'singh-2024/reaction-diffusion.yaml',
    schemes: 'lagrange with central-difference',
    ladder: lagrangeLadder(),
  },
  {
    title: 'Long et al. (2022), Example 1',
    file: 'long-2022/fractional-power.yaml',
    schemes: 'grunwald-letnikov with central-difference',
    ladder: [4, 8, 16, 32, 52].map((cells) => ({
      space: { scheme: 'central-difference', cells },
      time: { scheme: 'grunwald-letnikov', steps: cells * cells },
    })),
  },
  {
    title: 'Lu and Hou (2026)',
    file: 'lu-2026/ultraslow-ring.yaml',
    schemes: 'grunwald-letnikov with ldg',
    ladder: [
      [10, 30],
      [20, 250],
      [40, 2000],
      [80, 16_000],
    ].map(([cells, steps]) => ({
      space: { scheme: 'ldg', cells, degree: 2, flux: 0.6 },
      time: { scheme: 'grunwald-letnikov', steps },
    })),
    set: ['derivative.order.rule=null', 'derivative.order.points=null'],
  },
];

function compare({ title, file, schemes, ladder, set }: Comparison): Report {
  const solver = createDefaultSolver();
  const text = readFileSync(new URL(`../../../../examples/papers/${file}`, import.meta.url), 'utf8');

  function curve(
    name: string,
    runs: readonly SolverOptions[],
    changes?: readonly string[],
  ): { name: string; x: number[]; y: number[] } {
    const { problem } = readProblem(text, { solver, set: changes });
    let solution: Solution | undefined;
    const points = runs.map((options) => [
      bestTime(() => (solution = solver.solve(problem, options))),
      solution?.error({ times: [problem.time[1]] }) ?? NaN,
    ]);
    return { name, x: points.map(([time]) => time), y: points.map(([, error]) => error) };
  }

  const series = [
    curve(
      'default',
      TOLERANCES.map((rtol) => ({ rtol })),
      set,
    ),
    curve(schemes, ladder),
  ];
  const settings = [
    TOLERANCES.map((rtol) => `rtol ${rtol.toExponential()}`),
    ladder.map(
      ({ space, time }) => `${(space as { cells: number }).cells} cells, ${(time as { steps: number }).steps} steps`,
    ),
  ];
  return {
    title: `${title}: error against time`,
    method: `The largest error on the nodes at the final time for examples/papers/${file}. The default solver is given a tolerance alone.`,
    columns: ['solver', 'settings', 'time (ms)', 'error'],
    rows: series.flatMap(({ name, x, y }, k) => x.map((time, i) => [name, settings[k][i], time, y[i]])),
    plot: { xLabel: 'time (ms)', yLabel: 'error', series },
  };
}

export const run: Suite = () => COMPARISONS.map(compare);
