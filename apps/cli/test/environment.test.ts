// The built program in surroundings other than those of its build.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, EULER_PLUGIN, scratch, SQUARE } from './helpers.js';

const built = (args, options = {}) => spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', ...options });

test('the code cache serves only the Node that saved it', () => {
  const { folder, path, write } = scratch();
  for (const part of ['bin', 'dist/main.cjs']) cpSync(join(BIN, '../..', part), path(part), { recursive: true });
  const load = (change, member) => {
    const program = `${change}; require('./bin/load.js').loadBundle().${member}`;
    return execFileSync(process.execPath, ['-p', program], { cwd: folder, encoding: 'utf8' }).trim();
  };
  const usesCache = (change = '') => load(change, 'usesCodeCache');
  load('', 'saveCodeCache()');
  expect(usesCache()).toBe('true');
  for (const key of ['version', 'arch', 'platform', 'execPath'])
    expect(usesCache(`Object.defineProperty(process, '${key}', { value: 'bin/load.js' })`), key).toBe('false');
  write('dist/main.cache', readFileSync(path('dist/main.cache')).subarray(0, 1000));
  expect(usesCache()).toBe('false');
});

test.each(['LOG_TOKENS', 'LOG_STREAM'])('%s adds nothing to the output', (name) => {
  const args = ['solve', '-', '-s', 'parameters.k=1', '-qf', 'csv'];
  expect(built(args, { input: SQUARE, env: { ...process.env, [name]: '1' } }).stdout).toMatch(/^t,y\n1,.*\n2,.*\n$/);
});

test.each([
  "Promise.reject(new Error('stray'))",
  "Promise.reject('stray')",
  "setTimeout(() => { throw Error('stray'); })",
])("a plugin's %s is one message and status 3", (code) => {
  const plugin = scratch().write('stray.mjs', `${code}; export default ${EULER_PLUGIN}`);
  const { status, stderr } = built(['list', '--plugin', plugin]);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: stray\n.*FRACSOLVE_DEBUG.*\n$/)]);
});

test('a plugin in TypeScript is refused with a command that compiles it', () => {
  const { folder, write } = scratch();
  // No Node runs an enum as it stands.
  write('my scheme.ts', `enum Kind { time }\nexport default ${EULER_PLUGIN}`);
  const { status, stderr } = built(['list', '--plugin', 'my scheme.ts'], { cwd: folder });
  expect(status).toBe(2);
  const esbuild = join(BIN, '../../../../node_modules/.bin/esbuild');
  expect(spawnSync(`"${esbuild}" ${/npx esbuild (.*)/.exec(stderr)[1]}`, { cwd: folder, shell: true }).status).toBe(0);
  expect(built(['list', '--plugin', 'my scheme.mjs'], { cwd: folder }).stdout).toContain('plain-euler');
});

describe.runIf(process.platform === 'linux')('under ulimit -v 8000000', () => {
  const limited = (args, cwd?) =>
    spawnSync('sh', ['-c', 'ulimit -v 8000000 && exec "$@"', 'sh', process.execPath, BIN, ...args], {
      encoding: 'utf8',
      cwd,
    });

  test('a solve with dense work gives the same numbers', () => {
    const args = ['solve', join(BIN, '../../../../examples/space-fractional/layers.yaml'), '-qf', 'json'];
    const [free, bound] = [built(args), limited(args)].map(({ stdout }) => JSON.parse(stdout).values.u.at(-1));
    expect(bound).toEqual(free.map((value) => expect.closeTo(value, 6)));
  });

  test('a sweep takes only the threads that fit, and says so', () => {
    const { folder, write } = scratch();
    const { status, stderr } = limited(
      ['sweep', write('p.yaml', SQUARE), '--vary', 'k=1:64:1', '-j', '64', '-o', 'r'],
      folder,
    );
    expect([status, stderr]).toEqual([0, expect.stringMatching(/room for \d+ of the 64 threads[^]*Ran 64 of 64/)]);
  });
});
