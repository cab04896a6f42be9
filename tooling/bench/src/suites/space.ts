import { readFileSync } from 'node:fs';
import {
  gamma,
  mittagLeffler,
  readProblem,
  createDefaultSolver,
  type Problem,
  type Solution,
  type SolverOptions,
} from 'fracsolve';
import { bestTime, isolated } from '../measure.js';
import type { Report, Suite } from '../suite.js';

const solver = createDefaultSolver();

interface Comparison {
  readonly title: string;
  readonly problem: Problem;
  /** The true value at the end of the span. */
  readonly exact: (x: number, y: number) => number;
  /** A paper's schemes, with their options for a number of cells. */
  readonly schemes: string;
  readonly cells: readonly number[];
  readonly options: (cells: number) => SolverOptions;
}

const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8];
/** The error is measured at so many places along each axis, none of them a node of an even grid. */
const PLACES = 40;

const UNIT = { x: [0, 1] } as const;
const problemOf = (keys: object): Problem => readProblem(JSON.stringify({ domain: UNIT, ...keys }), { solver }).problem;

/** The sine series of D^order u = u_xx from u = 1, with cold walls. Its slowly falling tail is summed in closed form. */
function coldWalls(order: number, t: number): (x: number) => number {
  const tail = (k: number): number => 1 / (gamma(1 - order) * k * k * t ** order);
  const waves = Array.from({ length: 2000 }, (_, n) => (2 * n + 1) * Math.PI);
  const rests = waves.map((k) => mittagLeffler(-k * k * t ** order, order) - tail(k));
  return (x) => waves.reduce((sum, k, n) => sum + (4 / k) * rests[n] * Math.sin(k * x), (tail(1) * x * (1 - x)) / 2);
}

/** Getoor (1961): the Riesz derivative of this profile is the constant −Γ(1 + order). */
const getoor = (x: number, order: number): number => (x * (1 - x)) ** (order / 2);

const zhang = readFileSync(new URL('../../../../examples/papers/zhang-2023/example-2.yaml', import.meta.url), 'utf8');

const COMPARISONS: readonly Comparison[] = [
  {
    title: 'Subdiffusion between cold walls',
    problem: problemOf({ model: 'time-fractional-diffusion', derivative: 0.6, initial: 1, time: [0, 1e-3] }),
    exact: coldWalls(0.6, 1e-3),
    schemes: 'ldg with grunwald-letnikov (Lu and Hou)',
    cells: [20, 40, 80, 160],
    options: (cells) => ({
      space: { scheme: 'ldg', cells, degree: 2 },
      time: { scheme: 'grunwald-letnikov', steps: cells ** 2 / 4 },
    }),
  },
  {
    title: 'Riesz diffusion with singular ends',
    problem: problemOf({
      model: 'riesz-diffusion',
      order: 1.5,
      initial: '(x*(1 - x))^0.75',
      source: 'exp(-t)*(gamma(2.5) - (x*(1 - x))^0.75)',
      time: [0, 1],
    }),
    exact: (x) => Math.exp(-1) * getoor(x, 1.5),
    schemes: 'fractional-centered with pade (Yousuf et al.)',
    cells: [100, 1000, 10_000, 100_000],
    options: (cells) => ({ space: { scheme: 'fractional-centered', cells }, time: { scheme: 'pade', steps: 20 } }),
  },
  {
    title: 'Zhang, Shen and Chen (2023), Example 2, on a square',
    problem: readProblem(zhang, { solver, set: ['order.rule=null', 'order.points=null'] }).problem,
    exact: (x, y) => Math.E * (x * (1 - x) * y * (1 - y)) ** 2,
    schemes: 'shifted-grunwald with implicit-euler and adi',
    cells: [50, 100, 200, 400],
    options: (cells) => ({
      space: { scheme: 'shifted-grunwald', cells },
      time: { scheme: 'implicit-euler', steps: cells, adi: true },
    }),
  },
];

function compare({ title, problem, exact, schemes, cells, options }: Comparison): Report {
  const places = Array.from({ length: PLACES }, (_, k) => (k + Math.SQRT1_2) / PLACES);
  const end = problem.time[1];

  function measure(given: SolverOptions): [time: number, error: number] {
    const solve = (): Solution => solver.solve({ ...problem, output: { times: [end] } }, given);
    const solution = solve();
    const y = solution.nodes?.y && places;
    const truth = places.flatMap((at) => (y ?? [0]).map((other) => exact(at, other)));
    const values = solution.field(end, { x: places, y });
    const error = Math.max(...truth.map((value, k) => Math.abs(value - values[k]))) / Math.max(...truth);
    return [bestTime(solve), error];
  }

  const runs = [
    {
      name: 'default',
      rows: TOLERANCES.map((rtol) => [`rtol ${rtol.toExponential()}`, ...measure({ rtol })] as const),
    },
    { name: schemes, rows: cells.map((count) => [`${count} cells`, ...measure(options(count))] as const) },
  ];
  const series = runs.map(({ name, rows }) => ({ name, x: rows.map((row) => row[1]), y: rows.map((row) => row[2]) }));
  return {
    title: `${title}: error against time`,
    method: `The largest error at ${PLACES} places along each axis at the final time, relative to the largest value. The default's time includes its search for a grid.`,
    columns: ['solver', 'settings', 'time (ms)', 'error'],
    rows: runs.flatMap(({ name, rows }) => rows.map((row) => [name, ...row])),
    plot: { xLabel: 'time (ms)', yLabel: 'error', series },
  };
}

const SUBDIFFUSION = { model: 'time-fractional-diffusion', derivative: 0.7, domain: UNIT, initial: 1, time: [0, 0.5] };
const SQUARE = { ...SUBDIFFUSION, domain: { ...UNIT, y: [0, 1] } };
const RIESZ = { model: 'riesz-diffusion', order: 1.5, domain: UNIT, initial: 'sin(pi*x)', time: [0, 0.2] };

const TYPICAL: Record<string, object> = {
  'interval, cold walls': SUBDIFFUSION,
  'interval, a thin liner': { ...SUBDIFFUSION, diffusion: 'if(0.4 < x < 0.406, 0.0005, 1)' },
  "interval, Fisher's front": {
    ...SUBDIFFUSION,
    diffusion: 1e-3,
    source: 'u*(1 - u)',
    initial: 'x < 0.2',
    time: [0, 10],
  },
  'interval, Riesz': RIESZ,
  'square, smooth data': { ...SQUARE, initial: 'sin(pi*x)*sin(pi*y)', diffusion: '1 + x*y' },
  'square, cold walls': SQUARE,
  'square, two layers': { ...SQUARE, diffusion: 'if(x < 0.6, 1, 0.1)' },
  'square, Riesz': { ...RIESZ, domain: SQUARE.domain, initial: 'sin(pi*x)*sin(pi*y)' },
  'square, a point mass': { ...SQUARE, initial: { point: [0.4, 0.5] } },
};

function wholeProcesses(): Report {
  const timeOf = (body: string): [seconds: number, megabytes: number] => {
    const started = performance.now();
    const { megabytes } = isolated(body);
    return [(performance.now() - started) / 1000, megabytes];
  };
  const solving = (keys: object, rtol: number): string =>
    `fracsolve.solve(fracsolve.defineProblem(${JSON.stringify(keys)}).problem, { rtol: ${rtol} });`;
  return {
    title: 'The choice of a grid, as a whole process',
    method: 'One run of Node that loads the library and solves, with the default output times.',
    columns: ['problem', 'rtol 1e-6 (s)', 'peak memory (MB)', 'rtol 1e-3 (s)'],
    rows: [
      ['loading the library alone', ...timeOf(''), ''],
      ...Object.entries(TYPICAL).map(([name, keys]) => [
        name,
        ...timeOf(solving(keys, 1e-6)),
        timeOf(solving(keys, 1e-3))[0],
      ]),
    ],
  };
}

export const run: Suite = () => [...COMPARISONS.map(compare), wholeProcesses()];
