import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bestTime, isolated } from '../measure.js';
import type { Report, Suite } from '../suite.js';

const ROUNDS = 15;

const inRepository = (path: string): string => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

const RELAXATION = `const { ode, solve } = fracsolve;
  solve(ode({ order: 0.5, rhs: (t, y, out) => out.fill(-y[0]), initial: [1], time: [0, 10] }), { rtol: 1e-10 });`;
const LATER_SOLVES = 3000;

function firstSolve(): Report {
  const first = Math.min(...Array.from({ length: ROUNDS }, () => isolated(RELAXATION).milliseconds));
  const later = isolated(`for (let k = 0; k < ${LATER_SOLVES}; k++) { ${RELAXATION} }`).milliseconds / LATER_SOLVES;
  return {
    title: 'The first solve of a process',
    method: `Relaxation of order 0.5 at a tolerance of 1e-10, once the library is loaded: the best of ${ROUNDS} processes, and the mean of ${LATER_SOLVES} solves in one.`,
    columns: ['first (ms)', 'later (ms)', 'ratio'],
    rows: [[first, later, first / later]],
  };
}

function commandLine(): Report {
  const folder = mkdtempSync(join(tmpdir(), 'fracsolve-start-up-'));
  const bin = inRepository('apps/cli/bin/fracsolve.js');
  const solving = [bin, 'solve', inRepository('examples/brusselator.yaml')];
  const commands = Object.entries({
    'node -e 0': ['-e', '0'],
    'fracsolve --version': [bin, '--version'],
    'fracsolve solve': solving,
    'fracsolve solve --out r.json': [...solving, '--out', join(folder, 'r.json')],
    'fracsolve solve --plot r.svg': [...solving, '--plot', join(folder, 'r.svg')],
  });
  // Reading extra certificates slows every start of Node, which would flatter the ratios.
  const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;
  const best = commands.map(() => Infinity);
  try {
    for (let round = 0; round < ROUNDS; round++) {
      commands.forEach(([, args], k) => {
        best[k] = Math.min(
          best[k],
          bestTime(() => execFileSync(process.execPath, args, { stdio: 'pipe', env }), 0),
        );
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return {
    title: 'Start-up of the command line',
    method: `Whole processes on examples/brusselator.yaml, run in turns; the best of ${ROUNDS}.`,
    columns: ['command', 'time (ms)', 'times node -e 0'],
    rows: commands.map(([name], k) => [name, Math.round(best[k]), Number((best[k] / best[0]).toFixed(2))]),
  };
}

export const run: Suite = () => [commandLine(), firstSolve()];
