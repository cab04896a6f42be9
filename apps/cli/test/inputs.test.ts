import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { LIMITS } from 'fracsolve';
import { expect, test } from 'vitest';
import { fracsolve, scratch, SQUARE } from './helpers.js';

const BIN = fileURLToPath(new URL('../bin/fracsolve.js', import.meta.url));
const built = (args, options = {}) => spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', ...options });
const onPosix = test.skipIf(process.platform === 'win32');

/** u = 3t */
const RAMP = 't,u\n0,0\n1,3\n2,6\n';

/** Under the ramp, y = 1.5kt² and v = y + u. */
const driven = (file) => `model: ode
parameters: { k: 1 }
inputs:
  u: { file: ${JSON.stringify(file)} }
equations: ["y' = k*u", v = y + u]
initial: { y: 0 }
time: [0, 2]
output: { times: [2] }
`;

const COMPLEX = `model: ode
complex: true
parameters: { k: 1 }
equations: ["h' = i*k*h"]
initial: { h: 1 }
time: [0, 1]
`;

test('solve and converge find a table from the folder of the problem', async () => {
  const { path, write } = scratch();
  mkdirSync(path('models'));
  write('d.csv', RAMP);
  const problem = write('models/p.yaml', driven('../d.csv'));
  const { out } = await fracsolve('solve', problem, '--format', 'json');
  expect(JSON.parse(out).values).toEqual({ y: [expect.closeTo(6, 6)], v: [expect.closeTo(12, 6)] });
  expect((await fracsolve('solve', problem, '--show', 'v')).out).toMatch(/t +v\n.*\n *2 +12/);
  expect((await fracsolve('converge', problem, '--levels', '2')).status).toBe(0);
});

onPosix('a path leaves a linked folder as the system would', async () => {
  const { path, write } = scratch();
  mkdirSync(path('project/models'), { recursive: true });
  symlinkSync(path('project/models'), path('link'));
  write('project/d.csv', RAMP);
  expect((await fracsolve('solve', write('link/p.yaml', driven('../d.csv')))).status).toBe(0);
});

test('a problem on standard input has the current folder, where - is a file like any other', () => {
  const { folder, write } = scratch();
  write('-', RAMP);
  const { stdout } = built(['solve', '-', '--format', 'json'], { input: driven('-'), cwd: folder });
  expect(JSON.parse(stdout).values.y[0]).toBeCloseTo(6, 6);
});

test('the code for tables is loaded only for a problem that names one', () => {
  const { write } = scratch();
  write('d.csv', RAMP);
  const spy = write('spy.cjs', "process.on('exit', () => console.error(Object.keys(require.cache).join()));");
  const loads = (problem) =>
    built(['solve', write('p.yaml', problem)], {
      env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(spy)}` },
    }).stderr.includes('data.cjs');
  expect([loads(SQUARE), loads(driven('d.csv'))]).toEqual([false, true]);
});

test.each([
  ['none.csv', /cannot read .*none\.csv: there is no such file/],
  ['.', /it is a folder/],
  ['large.csv', /bytes in .*large\.csv are past the limit/],
  ['p.yaml', /p\.yaml: .*Give rows of a time/],
  ['a\0b', /control character/],
])('refuses the table %j at its place in the problem', async (file, message) => {
  const { write } = scratch();
  truncateSync(write('large.csv', ''), LIMITS.tableBytes + 1);
  const { status, err } = await fracsolve('solve', write('p.yaml', driven(file)));
  expect([status, err]).toEqual([2, expect.stringMatching(/p\.yaml:4:14: /)]);
  expect(err).toMatch(message);
});

onPosix('does not wait on a pipe', () => {
  const { path, write } = scratch();
  spawnSync('mkfifo', [path('pipe')]);
  expect(built(['solve', write('p.yaml', driven('pipe'))], { timeout: 60_000 }).stderr).toContain('it is a pipe');
});

test('never writes a result over a table of the problem', async () => {
  const { write, read } = scratch();
  const { status } = await fracsolve('solve', write('p.yaml', driven('d.csv')), '--out', write('d.csv', RAMP));
  expect([status, read('d.csv')]).toEqual([2, RAMP]);
});

test('fit reads a table alike as its data and as an input', async () => {
  const { write } = scratch();
  const log = write('d.csv', 'when,a,b\n10:00,0,0\n11:00,3,6\n12:00,6,18\n');
  const flags = ['--vary', 'k', '--time-unit', 'h', '--columns', 't,u,v', '--format', 'json'];
  const { out } = await fracsolve('fit', write('p.yaml', driven('d.csv')), log, ...flags);
  expect(JSON.parse(out).parameters.k.value).toBeCloseTo(2, 6);
});

test('solve and fit report what conditions find', async () => {
  const { write } = scratch();
  const problem = write(
    'p.yaml',
    `{ model: ode, parameters: { k: 1, c: 0 }, conditions: { c: y(1) = 5 },
      equations: ["y' = k"], initial: { y: c }, time: [0, 1] }`,
  );
  expect((await fracsolve('solve', problem)).out).toContain('Found c = 4\n');
  const data = write('d.csv', 't,y\n0.25,3.5\n0.5,4\n0.75,4.5\n');
  expect((await fracsolve('fit', problem, data, '--vary', 'k')).out).toMatch(/Found c = (3\n|3\.00000|2\.99999)/);
});

test('sweep shows named quantities and the parts of a complex unknown', () => {
  const { path, write, read } = scratch();
  write('d.csv', RAMP);
  const sweep = (problem, out, show) =>
    built(['sweep', write('p.yaml', problem), '--vary', 'k=2', '--out', path(out), '--show', show]);
  expect(sweep(driven('d.csv'), 'a', 'v').stdout).toMatch(/t +v\n.*\n *2 +solved +2 +18/);
  expect(sweep(COMPLEX, 'b', 'h.im').stdout).toMatch(/t +h\.im\n.*\n *2 +solved +1 +0\.90929/);
  expect(read('b/overlay.svg')).toContain('h.im');
  expect(sweep(COMPLEX, 'c', 'h').stderr).toContain('name h.re or h.im');
  expect(existsSync(path('c'))).toBe(false);
});

onPosix.each(['relative', 'absolute'])('Slurm jobs run from their copy of a table whose path is %s', (kind) => {
  const { path, write, json } = scratch();
  mkdirSync(path('models'));
  const table = 't,u\n0,-0\n1,\n2,6\n';
  const file = write('d.csv', table);
  const problem = write('models/p.yaml', driven(kind === 'absolute' ? file : '../d.csv'));
  const args = ['sweep', problem, '--vary', 'k=1,2', '--out', path('r')];
  expect(built([...args, '--slurm', '1']).status).toBe(0);
  rmSync(file);
  const job = (name) => spawnSync(path(`r/slurm/${name}.sh`), { env: { ...process.env, SLURM_ARRAY_TASK_ID: '1' } });
  expect([job('array').status, job('gather').status]).toEqual([0, 0]);
  expect(json('r/summary.json').cases[1]).toMatchObject({
    values: { y: expect.closeTo(12, 6) },
    warnings: [expect.stringContaining('d.csv: row 3, column 2: the value is missing')],
  });

  write('d.csv', table);
  expect(built(args).stderr).toContain('kept 2 from before');
  write('d.csv', table.replace('6', '7'));
  expect(built(args).stderr).toContain('one of its tables has changed');
  truncateSync(path('r/slurm/tables.json'), 40);
  expect(String(job('array').stderr)).toContain('is damaged');
});
