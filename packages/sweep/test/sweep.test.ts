import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gatherSweep, sweep, sweepFigure, writeSlurmScripts } from '@fracsolve/sweep';
import { mittagLeffler } from 'fracsolve';
import { expect, onTestFinished, test } from 'vitest';

// The threads run the built worker.

const DECAY = `model: ode
parameters: { alpha: 0.5, k: 1 }
equations: ['D[alpha] y = -k*y']
initial: { y: 1 }
time: [0, 2]
solver: { rtol: 1e-9 }`;

function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'fracsolve-sweep-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs a sweep, and lists the values of k that it solved for. */
async function ran(problem, options) {
  const values = [];
  await sweep(problem, { jobs: 1, ...options, onProgress: ({ parameters }) => values.push(parameters.k) });
  return values;
}

test('solves every case, records a failed one, and goes on', async () => {
  const out = scratch();
  const summary = await sweep(DECAY, { vary: { α: '1.5,0.3:0.9:0.3', k: [1, 2] }, out, jobs: 2 });
  expect(summary.vary).toEqual({ alpha: [1.5, 0.3, 0.6, 0.9], k: [1, 2] });
  expect(summary.cases.map(({ status }) => status)).toEqual(['failed', 'failed', ...Array(6).fill('solved')]);
  expect(summary.cases[0].failure).toEqual({ code: 'refused', message: expect.stringContaining('two initial values') });
  for (const { parameters, values, file } of summary.cases.slice(2)) {
    expect(values.y).toBeCloseTo(mittagLeffler(-parameters.k * 2 ** parameters.alpha, parameters.alpha), 8);
    expect(JSON.parse(fs.readFileSync(join(out, file), 'utf8')).values.y.at(-1)).toBe(values.y);
  }
  expect(fs.readFileSync(join(out, 'summary.csv'), 'utf8')).toMatch(/^alpha,k,status,t,y,file,message\n1.5,1,failed,/);
  expect(sweepFigure(out, summary).charts[0].series.map(({ name }) => name)).toContain('alpha = 0.6, k = 2');
});

test('does only what is missing or damaged, and notices a changed problem', async () => {
  const out = scratch();
  expect(await ran(DECAY, { vary: { k: [1, 2] }, out })).toEqual([1, 2]);
  fs.truncateSync(join(out, 'cases/k=2.json'), 100);
  expect(await ran(`# A remark\n${DECAY}`, { vary: { k: [1, 2, 3] }, out })).toEqual([2, 3]);
  const changed = { vary: { k: [1] }, out, set: ['initial.y=2'] };
  await expect(sweep(DECAY, changed)).rejects.toThrow('the problem has changed');
  expect(fs.readdirSync(join(out, 'cases'))).toHaveLength(3);
  expect(await ran(DECAY, { ...changed, restart: true })).toEqual([1]);
  expect(fs.readdirSync(join(out, 'cases'))).toEqual(['k=1.json']);
});

test('tries a failed case again only when asked', async () => {
  const options = { vary: { k: [1], alpha: [-1] }, out: scratch() };
  expect([await ran(DECAY, options), await ran(DECAY, options)]).toEqual([[1], []]);
  expect(await ran(DECAY, { ...options, retry: true })).toEqual([1]);
});

test('shards share the grid out, and a gathering shows what is missing', async () => {
  const spec = { vary: { k: '1:5:1' }, out: scratch() };
  expect(await ran(DECAY, { ...spec, shard: { index: 2, count: 2 } })).toEqual([2, 4]);
  const { cases } = await gatherSweep(DECAY, spec);
  expect(cases.filter(({ status }) => status === 'missing').map(({ parameters }) => parameters.k)).toEqual([1, 3, 5]);
});

test('stops at a signal, and keeps what is finished', async () => {
  const [spec, controller] = [{ vary: { k: '1:6:1' }, out: scratch() }, new AbortController()];
  const stopped = sweep(DECAY, { ...spec, jobs: 1, signal: controller.signal, onProgress: () => controller.abort() });
  await expect(stopped).rejects.toMatchObject({ code: 'cancelled' });
  const { cases } = await gatherSweep(DECAY, spec);
  expect([cases[0].status, cases[5].status]).toEqual(['solved', 'missing']);
});

test('loads plugins on its threads, and outlives one that ends its thread', async () => {
  const out = scratch();
  const plugin = join(out, 'plugin.mjs');
  fs.writeFileSync(
    plugin,
    `export default {
      kind: 'time', contract: 1, name: 'hold', summary: 'Keeps the state.', family: 'fixed-step',
      options: { expected: '{}', matches: () => true, parse: () => ({}), json: () => ({}) },
      start({ initial: [state], time: [t, end] }) {
        if (state[0] === 2) process.exit(1);
        return { t, state: state.slice(), step() { this.t = end; } };
      },
    };`,
  );
  const spec = { vary: { k: [1, 2, 3] }, out, plugins: [plugin], set: ['solver.time=hold', 'initial.y=k'] };
  const { cases } = await sweep(DECAY, { ...spec, jobs: 1 });
  expect(cases.map(({ values, failure }) => values?.y ?? failure.code)).toEqual([1, 'crashed', 3]);
  fs.appendFileSync(plugin, '\n// A new version');
  await expect(gatherSweep(DECAY, spec)).rejects.toThrow('has changed');
});

/** Sweeps k = 1, 2, 3 on one thread, by a scheme that holds y = k and runs `code` as it starts. */
async function sweepWithCode(out, code) {
  const plugin = join(out, 'plugin.mjs');
  fs.writeFileSync(
    plugin,
    `import { appendFile } from 'node:fs/promises';
    export default {
      kind: 'time', contract: 1, name: 'hold', summary: 'Holds.', family: 'fixed-step',
      options: { expected: '{}', matches: () => true, parse: () => ({}), json: () => ({}) },
      start({ initial: [[k]], time }) {
        ${code};
        return { t: time[0], state: Float64Array.of(k), step() { this.t = time[1]; } };
      },
    }`,
  );
  const set = ['solver.time=hold', 'initial.y=k'];
  const { cases } = await sweep(DECAY, { vary: { k: [1, 2, 3] }, out, plugins: [plugin], set, jobs: 1 });
  return cases.map(({ values, failure }) => values?.y ?? `${failure.code}: ${failure.message}`);
}

test.each([
  "Promise.reject(new Error('lost'))",
  "Promise.reject('lost')",
  "queueMicrotask(() => { throw new Error('lost'); })",
  "setTimeout(() => { throw new Error('lost'); }, 100)",
  "new Promise((_, reject) => setTimeout(reject, 100, new Error('lost')))",
])("a plugin's %s fails the case that started it, and no other", async (code) => {
  const out = scratch();
  expect(await sweepWithCode(out, `if (k === 2) ${code}`)).toEqual([1, expect.stringMatching(/^crashed: .*lost$/), 3]);
  expect(fs.readFileSync(join(out, 'summary.csv'), 'utf8')).toContain('2,failed');
});

test("a plugin's writes all end, the last case's too, and a timer that never ends does not hold the sweep", async () => {
  const out = scratch();
  const log = join(out, 'log');
  const code = `setInterval(() => {}, 10); setTimeout(() => appendFile(${JSON.stringify(log)}, String(k)), 50)`;
  expect(await sweepWithCode(out, code)).toEqual([1, 2, 3]);
  expect([...fs.readFileSync(log, 'utf8')].sort()).toEqual(['1', '2', '3']);
});

test('a change to the plot block keeps the cases', async () => {
  const out = scratch();
  expect(await ran(DECAY, { vary: { k: [1] }, out })).toEqual([1]);
  expect(await ran(`${DECAY}\nplot: { title: Decay }`, { vary: { k: [1, 2] }, out })).toEqual([2]);
});

test("warns of an array past Slurm's default size", async () => {
  const warnings = async (tasks, k) =>
    (await writeSlurmScripts(DECAY, { vary: { k }, out: scratch(), tasks })).warnings;
  expect(await warnings(1001, '1:2000:1')).toEqual([expect.stringContaining('MaxArraySize above 1001')]);
  expect(await warnings(1000, '1:2000:1')).toBeUndefined();
  expect(await warnings(1500, '1:10:1')).toBeUndefined();
});

test.each([
  ['module', "import { sweep } from '@fracsolve/sweep';"],
  ['commonjs', "const { sweep } = require('@fracsolve/sweep');"],
])('the %s build finds its worker', (type, head) => {
  const call = `sweep(${JSON.stringify(DECAY)}, { vary: { k: [1] }, out: ${JSON.stringify(scratch())} })`;
  const program = `${head} ${call}.then(({ cases }) => console.log(cases[0].status));`;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const printed = execFileSync(process.execPath, [`--input-type=${type}`, '-e', program], { cwd, encoding: 'utf8' });
  expect(printed).toBe('solved\n');
});

test.each([
  ['0.1:0.5:0.1', [0.1, 0.2, 0.3, 0.4, 0.5]],
  ['-0.3:0.1:0.1', [-0.3, -0.2, -0.1, 0, 0.1]],
  ['3e-9:0.5e-9:-1e-9, 7', [3e-9, 2e-9, 1e-9, 7]],
])('reads %s', async (k, values) => {
  expect((await gatherSweep(DECAY, { vary: { k }, out: scratch() })).vary.k).toEqual(values);
});

test.each([
  [{ k: '1:2' }, 'cannot read'],
  [{ k: '1,,2' }, 'cannot read'],
  [{ k: '2:1:1' }, 'do not lead'],
  [{ k: '0.1:0.1:0' }, 'do not lead'],
  [{ k: '0.1:0.2:0.9' }, 'start:stop:step'],
  [{ k: '1,1' }, 'twice'],
  [{ k: '0:1:1e-12' }, 'past the limit'],
  [{ k: '1:1000:1', alpha: '0.001:1:0.001' }, 'past the limit'],
  [{ kk: '1' }, 'no parameter "kk"'],
])('refuses %j, and creates nothing', async (vary, message) => {
  const out = join(scratch(), 'new');
  await expect(sweep(DECAY, { vary, out })).rejects.toThrow(message);
  expect(fs.existsSync(out)).toBe(false);
});

test.skipIf(process.platform === 'win32')('a job script hands on paths and settings as they are', async () => {
  const cwd = scratch();
  const out = join(cwd, 'it\'s $HOME "a" `run`;\n*');
  const set = ['equations[0]="D[alpha] y = -k*y"'];
  const command = ['printf', '%s\\0'];
  const { array, tasks } = await writeSlurmScripts(DECAY, { vary: { k: [1, 2, 3] }, out, set, tasks: 8, command });
  const env = { PATH: process.env.PATH, SLURM_ARRAY_TASK_ID: '2' };
  const words = execFileSync('sh', [array], { cwd, env, encoding: 'utf8' }).split('\0').slice(0, -1);
  const problem = join(out, 'slurm/problem.yaml');
  expect(words).toEqual([
    'sweep',
    problem,
    '--vary=k=1,2,3',
    `--set=${set}`,
    `--out=${out}`,
    '--shard=2/3',
    '--jobs=1',
  ]);
  expect([tasks, fs.readFileSync(problem, 'utf8')]).toEqual([3, DECAY]);
});

/** With u = c·t, y(2) = 2kc. */
const DRIVEN = `model: ode
parameters: { k: 1 }
inputs: { u: { file: drive.csv } }
equations: ["y' = k*u"]
initial: { y: 0 }
time: [0, 2]`;

const ramp = (slope) => () => ({ times: [0, 2], values: [0, 2 * slope] });

test('reads a table once for all threads, and only through the reader', async () => {
  const [spec, requests] = [{ vary: { k: [1, 2, 3] }, out: scratch(), jobs: 2 }, []];
  await expect(sweep(DRIVEN, spec)).rejects.toThrow('no file can be read');
  const { cases } = await sweep(DRIVEN, { ...spec, tables: (request) => (requests.push(request), ramp(5)()) });
  expect(cases.map(({ values }) => values.y)).toEqual([10, 20, 30].map((y) => expect.closeTo(y, 6)));
  expect(requests).toEqual([{ file: 'drive.csv', name: 'u' }]);
});

test('notices a changed table', async () => {
  const spec = { vary: { k: [1] }, out: scratch() };
  expect(await ran(DRIVEN, { ...spec, tables: ramp(1) })).toEqual([1]);
  expect(await ran(DRIVEN, { ...spec, tables: ramp(1) })).toEqual([]);
  for (const tables of [ramp(2), () => ({ times: [0, 3], values: [0, 2] })]) {
    await expect(sweep(DRIVEN, { ...spec, tables })).rejects.toThrow('one of its tables has changed');
  }
});

test('keeps the values that conditions find apart from those of the case', async () => {
  const out = scratch();
  const problem = `{ model: ode, parameters: { k: 1, c: 0 }, conditions: { c: y(1) = 5 },
    equations: ["y' = k"], initial: { y: c }, time: [0, 1] }`;
  const { cases } = await sweep(problem, { vary: { k: [2] }, out });
  expect(cases[0].values).toEqual({ 'found c': expect.closeTo(3, 6), y: expect.closeTo(5, 6) });
  const { parameters, found } = JSON.parse(fs.readFileSync(join(out, cases[0].file), 'utf8'));
  expect([parameters, found]).toEqual([{ k: 2 }, { c: expect.closeTo(3, 6) }]);
});

test('sums up and draws every field and series', async () => {
  const names = ['a', 'b', 'c', 'd', 'f'];
  const problem = `model: pde
parameters: { k: 1 }
equations: [${names.map((name) => `${name}_t = k*${name}_xx`)}]
domain: { x: [0, pi] }
initial: { ${names.map((name) => `${name}: sin(x)`).join(', ')} }
series: { total: integral(a) }
time: [0, 1]`;
  const out = scratch();
  const summary = await sweep(problem, { vary: { k: [1, 2] }, out, jobs: 1 });
  expect(summary.cases[1].values.total).toBeCloseTo(2 * Math.exp(-2), 5);
  expect(fs.readFileSync(join(out, 'summary.csv'), 'utf8')).toMatch(/^k,status,t,total,min a,.*,max f,file/);
  const { charts } = sweepFigure(out, summary);
  expect(charts.map(({ x, y }) => `${y.label}(${x.label})`)).toEqual([
    ...names.map((name) => `${name}(x)`),
    'total(t)',
  ]);
  expect(charts[5].series[1].y.at(-1)).toBe(summary.cases[1].values.total);
});

test('draws the series of a steady problem against the parameter with the most values', async () => {
  const problem = `model: pde
parameters: { foot: 1, m: 1 }
equations: [u_xx = m^2*u]
domain: { x: [0, 1] }
boundary: { left: foot, right: { gradient: 0 } }
series: { average: mean(u) }`;
  const out = scratch();
  const summary = await sweep(problem, { vary: { foot: [1, 5], m: [3, 1, 2] }, out, jobs: 1 });
  const [, chart] = sweepFigure(out, summary).charts;
  const y = [1, 2, 3].map((m) => expect.closeTo((5 * Math.tanh(m)) / m, 5));
  expect(chart).toMatchObject({
    x: { label: 'm' },
    series: [{ name: 'foot = 1' }, { name: 'foot = 5', x: [1, 2, 3], y }],
  });
});
