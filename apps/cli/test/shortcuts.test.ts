import { describe, expect, test } from 'vitest';
import { fracsolve, HEAT, scratch, SQUARE } from './helpers.js';

const numbers = async (...args) => {
  const { status, out, err } = await fracsolve(...args, '-qf', 'csv');
  expect([status, err]).toEqual([0, '']);
  return out;
};

describe('a file with no command', () => {
  test('is solved, wherever the options stand', async () => {
    const file = scratch().write('p.yaml', SQUARE);
    const solved = await numbers('solve', file, '--rtol', '1e-3');
    expect(await numbers(file, '--rtol', '1e-3')).toBe(solved);
    expect(await numbers('--rtol', '1e-3', file)).toBe(solved);
  });

  test.each([
    [['slove', 'p.yaml'], 'Did you mean solve?'],
    [['missing.yaml'], 'cannot read missing.yaml'],
    [['--plugin', './a.mjs', 'list'], "unknown option '--plugin'"],
    [[], 'Usage: fracsolve'],
  ])('is not what %j means', async (args, message) => {
    expect(await fracsolve(...args)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
  });
});

describe('--rtol and --atol', () => {
  test.each(['solve', 'converge', 'fit', 'sweep'])('are short for --set in %s, and win over it', async (command) => {
    const { write, path } = scratch();
    const line = (name) => [
      command,
      write('p.yaml', SQUARE),
      ...({
        fit: [write('d.csv', 't,y\n0.5,0.3\n1,1.1\n2,4.5\n'), '--vary', 'k'],
        sweep: ['--vary', 'k=1', '--out', path(name)],
      }[command] ?? []),
    ];
    // The last column of a study holds its timings.
    const run = async (...args) => (await numbers(...args)).replace(command === 'converge' ? /,[^,]*$/gm : /^$/, '');
    const short = await run(...line('a'), '--rtol', '1e-3', '--atol', '1e-2', '--set', 'solver.rtol=1e-9');
    expect(short).toBe(await run(...line('b'), '--set', 'solver={rtol: 1e-3, atol: 1e-2}'));
    expect(short).not.toBe(await run(...line('c')));
  });

  test('are checked as the keys are', async () => {
    const { err } = await fracsolve(scratch().write('p.yaml', SQUARE), '--rtol', '1');
    expect(err).toContain('rtol must be a number from 1e-14 to 0.1');
  });
});

test.each([
  [SQUARE, 'time', 'adaptive', 'maxStep=0.01'],
  [HEAT, 'space', 'elements', 'cells=3'],
])('--set takes an option of the default scheme: %#', async (text, kind, scheme, option) => {
  const file = scratch().write('p.yaml', text);
  const short = await numbers(file, '--set', `solver.${kind}.${option}`);
  expect(short).toBe(await numbers(file, '--set', `solver.${kind}=${scheme}`, '--set', `solver.${kind}.${option}`));
  expect(short).not.toBe(await numbers(file));
});

test.each([
  ['derive', 'd.csv', '--order', '0.5'],
  ['stability', 'imex'],
])('%s says why it takes no plugin', async (...args) => {
  const err = expect.stringContaining(`${args[0]} takes no plugin: it`);
  expect(await fracsolve(...args, '--plugin', './a.mjs')).toMatchObject({ status: 2, err });
});
