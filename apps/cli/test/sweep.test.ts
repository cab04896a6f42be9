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
