import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from './helpers.js';

const BIN = fileURLToPath(new URL('../bin/fracsolve.js', import.meta.url));

const ode = (rest = '', right = '-y') =>
  `model: ode\nequations:\n  - D[0.5] y = ${right}\ninitial: { y: 1 }\ntime: [0, 1]\n${rest}`;
const plate = (rest, model = 'time-fractional-diffusion\nderivative: 0.5') =>
  `model: ${model}\ndiffusion: 1\ndomain: { x: [0, 1], y: [0, 1] }\ninitial: 0\ntime: [0, 1]\n${rest}`;
const many = (count, line) => Array.from({ length: count }, (_, i) => line(i));

const PAST_A_LIMIT = {
  'file size': ode(`# ${'x'.repeat(2 ** 24)}`),
  nesting: ode(`output: ${'['.repeat(40_000)}${']'.repeat(40_000)}`),
  aliases: ['a0: &a0 [1]', ...many(30, (i) => `a${i + 1}: &a${i + 1} [${many(9, () => `*a${i}`)}]`)].join('\n'),
  'expression length': ode('', `${'y + '.repeat(100_000)}y`),
  'expression depth': ode('', `${'('.repeat(20_000)}y${')'.repeat(20_000)}`),
  unknowns: `model: ode\nequations:\n${many(200_001, (i) => `  - D[0.5] y${i} = 1\n`).join('')}initial: { ${many(2001, (i) => `y${i}: 0`).join(', ')} }\ntime: [0, 1]`,
  grid: plate('solver: { space: { scheme: central-difference, cells: 1000000 } }'),
  'fractional grid': plate(
    'solver: { space: { scheme: fractional-centered, cells: 1000000 } }',
    'riesz-diffusion\norder: 1.5',
  ),
  steps: ode('solver: { time: { scheme: imex, steps: 1e12 } }'),
  history: plate('solver: { space: { scheme: central-difference, cells: 500 }, time: { scheme: bdf2, steps: 1e6 } }'),
  degree: plate('solver: { spaceTime: { scheme: bernoulli-tau, degree: 5000 } }'),
  'output times': ode('output: { times: { count: 1e10 } }'),
  'output size': plate('output: { times: { count: 1000 }, x: { count: 1000 }, y: { count: 1000 } }'),
  'space-time output size': plate(
    'output: { times: { count: 1000 }, x: { count: 1000 }, y: { count: 1000 } }\nsolver: { spaceTime: bernoulli-tau }',
  ),
};

test.each(Object.keys(PAST_A_LIMIT))('refuses input past the limit on %s under a 512 MB heap', (name) => {
  const { folder, write } = scratch();
  write('problem.yaml', PAST_A_LIMIT[name]);
  const command = ['--max-old-space-size=512', BIN, 'solve', 'problem.yaml'];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  expect(stderr).toMatch(/limit/);
  expect(status).toBe(2);
});
