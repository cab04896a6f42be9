import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { sweep } from '@fracsolve/sweep';
import {
  createDefaultSolver,
  evenPoints,
  fit,
  fitSpectrum,
  linearResponse,
  mittagLeffler,
  readProblem,
  type TableInput,
} from 'fracsolve';
import { bestTime, isolated } from '../measure.js';
import type { Report, Suite } from '../suite.js';

const ROWS = 100_000;
const SWEEP_CASES = 12;

const DECAY = `model: ode
parameters: { alpha: 0.5, k: 1 }
equations: ['D[alpha] y = -k*y']
initial: { y: 1 }
time: [0, 5]`;

const SLAB = `model: time-fractional-diffusion
parameters: { alpha: 0.5, k: 1 }
derivative: { type: caputo, order: alpha }
diffusion: k/pi^2
domain: { x: [0, 1] }
initial: sin(pi*x)
time: [0, 5]`;

const HEAVY = `model: ode
parameters: { b: 3 }
equations: ['D[0.9] x = 1 - (b + 1)*x + x^2*y', 'D[0.9] y = b*x - x^2*y']
initial: { x: 1.2, y: 2.8 }
time: [0, 30000]
solver: { rtol: 1e-10, keep: output }`;

const CIRCUIT = `model: transfer-function
parameters: { R0: 0.01, R1: 0.03, Q: 1, n: 0.9, W: 0.1, tau: 10 }
transfer: R0 + parallel(R1, 1/(Q*s^n)) + W*tanh(sqrt(tau*s))/sqrt(tau*s)`;

function deriveReport(): Report {
  const spacings = { even: 'i / 1000', uneven: '(i + 0.4 * Math.sin(i)) / 1000' };
  const rows = Object.entries(spacings).flatMap(([spacing, time]) => {
    const [small, large] = [ROWS, 10 * ROWS].map((count) => {
      const table = `const text = 't,y\\n' + Array.from({ length: ${count} }, (_, i) => ${time} + ',' + Math.sin(i / 1000)).join('\\n');`;
      const work = 'fracsolve.derive(fracsolve.readTable(text), { order: 0.5 });';
      const { milliseconds, megabytes } = isolated(table + work);
      return { count, megabytes, milliseconds: milliseconds - isolated(table).milliseconds };
    });
    return [small, large].map(({ count, milliseconds, megabytes }) => [
      spacing,
      count,
      milliseconds,
      milliseconds / small.milliseconds,
      megabytes,
    ]);
  });
  return {
    title: 'The half derivative of a table',
    method: 'From CSV text to the result, in a fresh process. Ten times the rows should cost at most 13 times as much.',
    columns: ['times', 'rows', 'ms', 'against the smaller', 'peak MB'],
    rows,
  };
}

function fitReport(): Report {
  const solver = createDefaultSolver();
  const t = evenPoints([0.1, 5], 50);
  const rows = [
    [0.7, 1.5],
    [0.25, 0.2],
    [0.95, 8],
  ].flatMap(([alpha, k]) => {
    const y = t.map((at, i) => mittagLeffler(-k * at ** alpha, alpha) + 0.005 * Math.sin(i * i));
    const models: [string, string, TableInput][] = [
      ['relaxation', DECAY, { t, y }],
      ['subdiffusion', SLAB, { t, x: t.map(() => 0.5), u: y }],
    ];
    return models.map(([name, text, data]) => {
      const { stats, parameters } = fit(readProblem(text, { solver }), data, { solver, vary: ['alpha', 'k'] });
      return [name, `${alpha}, ${k}`, parameters.alpha.value, parameters.k.value, stats.solves, 1000 * stats.seconds];
    });
  });
  return {
    title: 'A fit of two parameters',
    method: 'From alpha = 0.5 and k = 1, to 50 values with noise. It should take at most 60 solves.',
    columns: ['model', 'true alpha, k', 'alpha', 'k', 'solves', 'ms'],
    rows,
  };
}

function spectrumReport(): Report {
  const solver = createDefaultSolver();
  const file = readProblem(CIRCUIT, { solver });
  const parameters = { R0: 0.015, R1: 0.012, Q: 3.5, n: 0.82, W: 0.06, tau: 40 };
  const { at } = linearResponse(file, { solver, parameters });
  const omega = evenPoints([6, -2], 65).map((decade) => 10 ** decade);
  const noisy = (part: 're' | 'im', phase: number): number[] =>
    omega.map((each, i) => at(each)[part] + 2e-5 * Math.sin(i * i + phase));
  const [data, vary] = [{ omega, re: noisy('re', 0), im: noisy('im', 2) }, Object.keys(parameters)];
  // Reading extra certificates slows every start of Node, which would flatter the ratio.
  const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;
  const start = bestTime(() => execFileSync(process.execPath, ['-e', '0'], { env }), 1000);
  const { stats } = fitSpectrum(file, data, { solver, vary });
  const times = { first: 1000 * stats.seconds, best: bestTime(() => fitSpectrum(file, data, { solver, vary }), 1000) };
  return {
    title: 'A fit of six parameters to 65 frequencies',
    method:
      'A circuit with finite diffusion, from starts that are off by up to 4. It should take less time than Node takes to start. The first call also compiles the code.',
    columns: ['call', 'evaluations', 'ms', 'node -e 0 (ms)', 'ratio'],
    rows: Object.entries(times).map(([call, time]) => [call, stats.solves, time, start, time / start]),
  };
}

async function sweepSeconds(jobs: number): Promise<number> {
  const out = mkdtempSync(join(tmpdir(), 'fracsolve-sweep-'));
  try {
    const started = performance.now();
    const { cases } = await sweep(HEAVY, { vary: { b: evenPoints([3, 3.2], SWEEP_CASES) }, out, jobs });
    const failure = cases.find((each) => each.failure)?.failure;
    if (failure) throw new Error(failure.message);
    return (performance.now() - started) / 1000;
  } finally {
    rmSync(out, { recursive: true });
  }
}

async function sweepReport(): Promise<Report> {
  const rows: number[][] = [];
  for (const jobs of new Set([1, 2, Math.min(SWEEP_CASES, availableParallelism())])) {
    const seconds = await sweepSeconds(jobs);
    rows.push([jobs, seconds, (rows[0]?.[1] ?? seconds) / seconds]);
  }
  return {
    title: 'A sweep across cores',
    method: `${SWEEP_CASES} long runs of the Brusselator, with the start of the threads and the writing of the files. Two cores should be at least 1.7 times as fast as one.`,
    columns: ['threads', 's', 'speed-up'],
    rows,
  };
}

export const run: Suite = async () => [deriveReport(), fitReport(), spectrumReport(), await sweepReport()];
