import { mittagLeffler, ode, solve, withKernels, type OdeProblem, type SolveOptions } from 'fracsolve';
import { againstSpan, bestTime } from '../measure.js';
import type { Report, Suite } from '../suite.js';

function brusselator(_t: number, y: Float64Array, out: Float64Array): void {
  const reaction = y[0] * y[0] * y[1];
  out[0] = 1 - 4 * y[0] + reaction;
  out[1] = 3 * y[0] - reaction;
}

function robertson(_t: number, y: Float64Array, out: Float64Array): void {
  out[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  out[2] = 3e7 * y[1] * y[1];
  out[1] = -out[0] - out[2];
}

/** Each problem with the true value of its first unknown at the end. */
const CASES: readonly [string, OdeProblem, number][] = [
  [
    'Relaxation',
    ode({ order: 0.5, rhs: (_t, y, out) => void (out[0] = -y[0]), initial: [1], time: [0, 10] }),
    mittagLeffler(-Math.sqrt(10), 0.5),
  ],
  ['Brusselator', ode({ order: 0.7, rhs: brusselator, initial: [1.2, 2.8], time: [0, 50] }), 1.0320811291969694],
  ['Robertson', ode({ order: 0.9, rhs: robertson, initial: [1, 0, 0], time: [0, 1e4] }), 0.23073994086429467],
];

function workPrecision([name, problem, truth]: (typeof CASES)[number]): Report {
  // On Robertson's reactions, the coupled starting values of bdf2 have no solution at these step sizes.
  const baseline = name === 'Robertson' ? 'grunwald-letnikov' : 'bdf2';
  function measure(scheme: string, setting: string, options: SolveOptions): [string, string, number, number, number] {
    const solution = solve(problem, options);
    const error = Math.max(1e-16, Math.abs(solution.at(problem.time[1])[0] - truth));
    return [scheme, setting, solution.stats.steps, error, bestTime(() => solve(problem, options), 200)];
  }
  const rows = [
    ...[3, 5, 7, 9, 11].map((digits) =>
      measure('adaptive', `1e-${digits}`, { rtol: 10 ** -digits, atol: 10 ** -digits }),
    ),
    ...[10, 13, 16].map((power) =>
      measure(baseline, `2^${power} steps`, { time: { scheme: baseline, steps: 2 ** power } }),
    ),
  ];
  const series = ['adaptive', baseline].map((scheme) => {
    const own = rows.filter((row) => row[0] === scheme);
    return { name: scheme, x: own.map((row) => row[4]), y: own.map((row) => row[3]) };
  });
  return {
    title: `${name}: time against error`,
    method:
      'The error of the first unknown at the end, and the best time of repeated solves, beside a fixed-step scheme.',
    columns: ['scheme', 'tolerance or steps', 'steps', 'error', 'ms'],
    rows,
    plot: { xLabel: 'time (ms)', yLabel: 'error', series },
  };
}

/** Unknowns that relax at rates from 1 to 1000, each coupled to the mean of all, so that the Jacobian is full. */
function coupled(size: number): OdeProblem {
  const rates = Float64Array.from({ length: size }, (_, i) => 1000 ** (i / (size - 1)));
  function rhs(t: number, y: Float64Array, out: Float64Array): void {
    let mean = 0;
    for (let i = 0; i < size; i++) mean += y[i] / size;
    const drive = Math.sin(t) + mean / 2;
    for (let i = 0; i < size; i++) out[i] = drive - rates[i] * y[i] - y[i] * y[i] * y[i];
  }
  return ode({ order: 0.7, rhs, initial: new Float64Array(size).fill(1), time: [0, 10] });
}

function growthWithUnknowns(): Report {
  const rows = [2, 20, 200].map((size) => {
    const problem = coupled(size);
    const run = (): unknown => solve(problem, { rtol: 1e-8 });
    const [simd, plain] = (['simd', 'plain'] as const).map((backend) =>
      withKernels(backend, () => bestTime(run, 1000)),
    );
    return [size, simd, plain, plain / simd];
  });
  return {
    title: 'Cost against the number of unknowns',
    method: 'A stiff nonlinear system of order 0.7 with a full Jacobian by differences, at rtol 1e-8.',
    columns: ['unknowns', 'SIMD (ms)', 'plain (ms)', 'plain / SIMD'],
    rows,
  };
}

function growthWithSpan(): Report {
  const program = (end: number): string => `
      const problem = fracsolve.ode({ order: 0.7, rhs: ${brusselator}, initial: [1.2, 2.8], time: [0, ${end}] });
      fracsolve.solve(problem, { rtol: 1e-8, keep: 'output' });`;
  return {
    title: 'Cost against the time span',
    method: 'The Brusselator at rtol 1e-8 with keep: output, each in a fresh process.',
    ...againstSpan([5_000, 50_000], program),
  };
}

export const run: Suite = () => [...CASES.map(workPrecision), growthWithUnknowns(), growthWithSpan()];
