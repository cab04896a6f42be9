import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, BLOW_UP, EULER_PLUGIN, scratch, SQUARE } from './helpers.js';

// These tests run the built program.
const built = (args, options = {}) => spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', ...options });

const DECAY = "model: ode\nequations: ['D[1] y = -y']\ninitial: { y: 1 }\ntime: [0, 1]\noutput: { times: [1] }\n";

test.each([
  [0, SQUARE],
  [2, 'model: odd'],
  [3, BLOW_UP],
])('exits with %i, with no stack trace and no escape codes', (status, input) => {
  const run = built(['solve', '-'], { input });
  expect(run.status).toBe(status);
  expect(run.stderr).not.toMatch(/^\s+at /m);
  expect(run.stdout + run.stderr).not.toContain('\x1b');
});

test('loads its SVG renderer', () => {
  const { folder, read } = scratch();
  expect(built(['solve', '-', '--plot', 'r.svg'], { input: SQUARE, cwd: folder }).status).toBe(0);
  expect(read('r.svg')).toMatch(/^<svg[^]*<path/);
});

test.each(['euler-esm', 'euler-cjs', './node_modules/euler-esm', 'node_modules/euler-cjs/index.js'])(
  'solves with the plugin %s of the current folder',
  (name) => {
    const { folder, path, write } = scratch();
    for (const format of ['esm', 'cjs']) mkdirSync(path(`node_modules/euler-${format}`), { recursive: true });
    write(
      'node_modules/euler-esm/package.json',
      JSON.stringify({ name: 'euler-esm', exports: { import: './main.mjs' } }),
    );
    write('node_modules/euler-esm/main.mjs', `export default ${EULER_PLUGIN}`);
    write('node_modules/euler-cjs/index.js', `exports.__esModule = true; exports.default = [${EULER_PLUGIN}]`);
    const run = built(['solve', '-', '--plugin', name, '-s', 'solver.time=plain-euler', '-qf', 'csv'], {
      input: DECAY,
      cwd: folder,
    });
    expect([run.stderr, run.stdout]).toEqual(['', `t,y\n1,${0.75 ** 4}\n`]);
  },
);

test.skipIf(process.platform === 'win32')('keeps what it has computed after Ctrl-C', async () => {
  const { folder, write, json } = scratch();
  write('p.yaml', "model: ode\nequations: ['D[1] y = cos(t)']\ninitial: { y: 0 }\ntime: [0, 1e9]\n");
  // This plugin says when the program has begun to listen, so that the test need not guess how long that takes.
  write(
    'ready.mjs',
    `process.on('newListener', (name) => name === 'SIGINT' && setTimeout(console.log)); export default ${EULER_PLUGIN}`,
  );
  const child = spawn(process.execPath, [BIN, 'solve', 'p.yaml', '-o', 'r.json', '--plugin', './ready.mjs'], {
    cwd: folder,
  });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([130, null]);
  const { complete, t, values } = json('r.json');
  expect([complete, t.at(-1) > 0]).toEqual([false, true]);
  expect(values.y.at(-1)).toBeCloseTo(Math.sin(t.at(-1)), 2);
});

test.skipIf(process.platform === 'win32')('keeps its steps after Ctrl-C in a step that never ends', async () => {
  const { folder, write, json } = scratch();
  write('p.yaml', DECAY.replace('[1] }', '[0.5, 1] }'));
  // The second step says so once it has run for long enough to be watched.
  write(
    'stuck.mjs',
    `import { writeSync } from 'node:fs';
    export default { ...${EULER_PLUGIN}, start: ({ initial }, _, context) => ({
      t: 0, state: initial[0].slice(), step() {
        if (this.t === 0) return void (this.t = 0.5);
        for (const start = Date.now(); Date.now() - start < 2000; ) context.checkpoint();
        writeSync(1, 'ready');
        for (;;) context.checkpoint();
      },
    }) }`,
  );
  const args = ['solve', 'p.yaml', '-o', 'r.json', '--plugin', './stuck.mjs', '-s', 'solver.time=plain-euler'];
  const child = spawn(process.execPath, [BIN, ...args], { cwd: folder });
  // On a machine so busy that the watch has not yet begun, the first Ctrl-C waits for the end of the step.
  const again = setInterval(() => child.kill('SIGINT'), 20_000);
  onTestFinished(() => {
    clearInterval(again);
    child.kill('SIGKILL');
  });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([130, null]);
  expect(json('r.json')).toMatchObject({ complete: false, t: [0.5] });
});

test('is quiet when its reader goes away', async () => {
  const file = scratch().write('p.yaml', SQUARE);
  const child = spawn(process.execPath, [BIN, 'solve', file, '-qf', 'csv', '-s', 'output.times={count: 50000}']);
  let messages = '';
  child.stderr.on('data', (text) => (messages += text));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([await once(child, 'close'), messages]).toEqual([[0, null], '']);
});
