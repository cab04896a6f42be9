import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { saveFile } from '../src/common/save.js';
import { BIN, BLOW_UP, EULER_PLUGIN, fracsolve, scratch, SQUARE } from './helpers.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, fsyncSync: vi.fn(real.fsyncSync) };
});

test('a write that fails midway leaves the old file whole, and no draft', async () => {
  const { write, read, folder } = scratch();
  function* pieces() {
    yield 'x'.repeat(200_000);
    throw new Error('midway');
  }
  await expect(saveFile(write('r.csv', 'old'), pieces())).rejects.toThrow('midway');
  expect([read('r.csv'), fs.readdirSync(folder)]).toEqual(['old', ['r.csv']]);
});

describe.skipIf(process.platform === 'win32')('a saved file', () => {
  test.each([0o664, 0o600, 0o666])('keeps the mode %i, whatever the umask', async (mode) => {
    const file = scratch().write('r.csv', 'old');
    fs.chmodSync(file, mode);
    await saveFile(file, 'new');
    expect(fs.statSync(file).mode & 0o777).toBe(mode);
  });

  // Root may give a file to any group.
  const otherGroup = process.getuid?.() === 0 ? 4242 : process.getgroups?.().find((id) => id !== process.getgid());

  test.skipIf(otherGroup === undefined)('keeps its group', async () => {
    const file = scratch().write('r.csv', 'old');
    fs.chownSync(file, -1, otherGroup);
    await saveFile(file, 'new');
    expect(fs.statSync(file).gid).toBe(otherGroup);
  });

  test('is synced before it takes the name, and its folder after', async () => {
    const { write, read } = scratch();
    const seen = [];
    const note = (descriptor) => void seen.push([fs.fstatSync(descriptor).isDirectory(), read('r.csv')]);
    await vi.mocked(fs.fsyncSync).withImplementation(note, () => saveFile(write('r.csv', 'old'), 'new'));
    expect(seen).toEqual([
      [false, 'old'],
      [true, 'new'],
    ]);
  });

  test('goes through a chain of symbolic links, whether or not there is a file at its end', async () => {
    const { read, path } = scratch();
    fs.mkdirSync(path('deep/inner'), { recursive: true });
    fs.symlinkSync('deep/inner', path('short'));
    fs.symlinkSync('short/../real.csv', path('second.csv'));
    fs.symlinkSync('second.csv', path('first.csv'));
    for (const content of ['made', 'replaced']) {
      await saveFile(path('first.csv'), content);
      expect([read('deep/real.csv'), fs.readlinkSync(path('first.csv'))]).toEqual([content, 'second.csv']);
    }
  });

  test.each([
    ['r.csv', 'go round in a circle'],
    ['gone/r.csv', /there is no folder .*gone/],
  ])('is refused before the solve for a link to %s', async (target, reason) => {
    const { path, write } = scratch();
    fs.symlinkSync(target, path('r.csv'));
    const run = await fracsolve('solve', write('p.yaml', SQUARE), '--out', path('r.csv'));
    expect(run).toEqual({ status: 2, out: '', err: expect.stringMatching(reason) });
  });

  test.each([
    ['a pipe', '"$@" | cat', ''],
    ['a socket', '"$@"', ''],
    ['a file that the shell appends to', 'echo before > log; "$@" >> log; cat log', 'before\n'],
  ])('reaches standard output through a link, where that is %s', (_, script, before) => {
    const { folder, path, write } = scratch();
    fs.symlinkSync('/dev/stdout', path('r.csv'));
    const command = [process.execPath, BIN, 'solve', write('p.yaml', SQUARE), '-qo', 'r.csv'];
    const { stdout, stderr } = spawnSync('sh', ['-c', script, 'sh', ...command], { cwd: folder, encoding: 'utf8' });
    expect([stderr, stdout]).toEqual(['', expect.stringMatching(`^${before}t,y\n1,.*\n2,.*\n$`)]);
  });

  test('goes into a named pipe, an incomplete one too', async () => {
    const { path, write } = scratch();
    execFileSync('mkfifo', [path('pipe')]);
    fs.symlinkSync('pipe', path('r.csv'));
    const reader = fs.openSync(path('pipe'), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    onTestFinished(() => fs.closeSync(reader));
    expect((await fracsolve('solve', write('p.yaml', BLOW_UP), '--out', path('r.csv'))).status).toBe(3);
    expect(fs.readFileSync(reader, 'utf8')).toMatch(/^t,y\n[^]*# incomplete/);
  });

  // A solve of over a second has started the thread that watches for Ctrl-C.
  const slow = `export default { ...${EULER_PLUGIN}, start: ({ initial }, _, context) => ({
    t: 0, state: initial[0].slice(), step() {
      for (const start = Date.now(); this.t > 0 && Date.now() - start < 1500; ) context.checkpoint();
      this.t += 1;
    },
  }) }`;

  test.each([
    ['SIGINT', []],
    ['SIGTERM', []],
    ['SIGINT', ['--plugin', './slow.mjs', '-s', 'solver.time=plain-euler']],
  ] as const)('stays as it was after %s in a long write, with the options %j', async (signal, more) => {
    const { folder, write, read } = scratch();
    write('slow.mjs', slow);
    write('r.csv', 'old');
    const args = ['solve', write('p.yaml', SQUARE), '--no-verify', '-s', 'output.times={count: 2e6}', '-o', 'r.csv'];
    const child = spawn(process.execPath, [BIN, ...args, ...more], { cwd: folder });
    let messages = '';
    child.stderr.on('data', (text) => (messages += text));
    const closed = once(child, 'close');
    const drafts = () => fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'));
    while (child.exitCode === null && drafts().length === 0) await setTimeout(2);
    child.kill(signal);
    expect(await closed).toEqual([130, null]);
    expect([messages, read('r.csv'), drafts()]).toEqual([expect.stringContaining('r.csv was stopped'), 'old', []]);
  });
});
