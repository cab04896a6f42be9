import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { BIN, EULER_PLUGIN, scratch, SQUARE } from './helpers.js';

// These tests run the built program.
const built = (args, cwd?) => spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', cwd });

const casesIn = (out) => readdirSync(join(out, 'cases')).filter((name) => name.endsWith('.json'));

/** Every file of a sweep, without the timings. */
function contents(out) {
  const files = [...readdirSync(join(out, 'cases')).map((name) => `cases/${name}`), 'summary.csv', 'summary.json'];
  return files.map((file) => [file, readFileSync(join(out, file), 'utf8').replace(/"seconds":[^,}]+/, '')]);
}

test('a sweep that is killed and run again, or split into shards, gives the results of an unbroken one', async () => {
  const { path, write } = scratch();
  const args = (out) => ['sweep', write('p.yaml', SQUARE), '--vary', 'k=1:80:1', '--jobs', '1', '--out', path(out)];
  expect(built(args('whole')).status).toBe(0);

  const child = spawn(process.execPath, [BIN, ...args('killed')], { stdio: 'ignore' });
  const exit = once(child, 'exit');
  while (child.exitCode === null && !existsSync(path('killed/cases/k=3.json'))) await setTimeout(2);
  child.kill('SIGKILL');
  await exit;
  const kept = casesIn(path('killed')).length;
  expect(kept).toBeLessThan(80);
  expect(built(args('killed')).stderr).toContain(`kept ${kept} from before`);
  expect(contents(path('killed'))).toEqual(contents(path('whole')));

  expect(built([...args('shards'), '--shard', '1/2']).status).toBe(0);
  expect(built([...args('shards'), '--gather'])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('40 of 80'),
  });
  expect(built([...args('shards'), '--shard', '2/2']).status).toBe(0);
  expect(built([...args('shards'), '--gather']).status).toBe(0);
  expect(contents(path('shards'))).toEqual(contents(path('whole')));
});

test('a sweep loads a plugin, and ends with 3 after a failed case', () => {
  const { folder, write, read, json } = scratch();
  write('euler.mjs', `export default ${EULER_PLUGIN}`);
  write('p.yaml', "model: ode\nparameters: { a: 1 }\nequations: ['D[a] y = -y']\ninitial: { y: 1 }\ntime: [0, 1]\n");
  const plugin = ['--plugin', './euler.mjs', '--set', 'solver.time=plain-euler'];
  const { status, stderr } = built(['sweep', 'p.yaml', '--vary', 'a=2,1', '--out', 'r', ...plugin], folder);
  expect([status, stderr]).toEqual([3, expect.stringContaining('1 of 2 cases failed')]);
  expect(json('r/summary.json').cases[1].values.y).toBe(0.75 ** 4);
  expect(read('r/overlay.svg')).toMatch(/^<svg[^]*<path/);
});

const WAVE = `model: ode
parameters: { w: 1 }
equations: ["x' = -x + cos(w*t)"]
initial: { x: 0 }
time: [0, 60]
plot: { axes: { w: { label: Frequency }, t: { label: Time }, exponent: { unit: 1/s } } }`;

test('a sweep draws its diagram in the terminal and in files, styled by the block and the flags', () => {
  const { folder, write, read } = scratch();
  const args = ['sweep', write('p.yaml', WAVE), '--vary', 'w=1:3:1', '--out', 'r', '--peaks', 'x', '--lyapunov'];
  const { status, stdout } = built(args, folder);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/peaks of x[^]*Frequency[^]*exponent \(1\/s\)/)]);
  expect(stdout).toMatch(/\n\s*1 +solved +60 +5 +0\.70710\d +0\.70710\d +-/);
  expect(built([...args, '--label', 'exponent=Rate', '--plot', 'd.pdf'], folder).stderr).toContain('kept 3');
  expect(read('d.pdf')).toMatch(/^%PDF/);
  expect(read('r/diagram.svg')).toContain('Rate (1/s)');
  expect(read('r/overlay.svg')).toContain('Time');
});

test.each([
  [['--log', 'y'], '--log'],
  [['--peaks', 'x', '--label', 't=Time'], '--label'],
  [['--width', '1mm'], '--width'],
  [['--plot', 'p.gif'], '.png'],
])('a sweep refuses %j before it solves', (flags, message) => {
  const { path, write } = scratch();
  const { status, stderr } = built(['sweep', write('p.yaml', WAVE), '--vary', 'w=1,2', '--out', path('r'), ...flags]);
  expect([status, stderr, existsSync(path('r'))]).toEqual([2, expect.stringContaining(message), false]);
});

test('the scripts for a cluster draw what the same command draws here', () => {
  const { path, write, read } = scratch();
  const style = ['--title', `It's $HOME`, '--font-size', '10', '--unit', 'w=rad/s', '--log', 'w', '--limits', 'x=0:'];
  const args = ['sweep', write('p.yaml', WAVE), '--vary', 'w=1,2', '--peaks', 'x', '--late', '0.3', ...style];
  expect(built([...args, '--out', path('here')]).status).toBe(0);
  expect(built([...args, '--out', path('there'), '--slurm', '1']).status).toBe(0);
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: '1' };
  for (const job of ['array', 'gather']) expect(spawnSync(path(`there/slurm/${job}.sh`), { env }).status).toBe(0);
  expect(read('there/diagram.svg')).toContain('$HOME');
  for (const file of ['diagram.svg', 'peaks.csv']) expect(read(`there/${file}`)).toBe(read(`here/${file}`));
});
