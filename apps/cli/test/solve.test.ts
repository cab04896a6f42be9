import { mkdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { jsonPieces } from '../src/common/outputs.js';
import { ProgressBar } from '../src/common/progress.js';
import { BLOW_UP, fracsolve, HEAT, scratch, SQUARE } from './helpers.js';

describe('solve', () => {
  test('shows the whole curve and the output times, and keeps messages apart', async () => {
    const { status, out, err } = await fracsolve('solve', scratch().write('p.yaml', `${SQUARE}exact: t^2`));
    expect(status).toBe(0);
    expect(out.match(/[⠁-⣿]/g)!.length).toBeGreaterThan(60);
    expect(out).toMatch(/^1 +1\.00000\d\n2 +4\.00000\d$/m);
    expect(Number(/against exact: (\S+)/.exec(out)![1])).toBeLessThan(1e-5);
    expect(err).toMatch(/^ode by adaptive, rtol 1e-6\n\d+ steps/);
  });

  test('writes the same numbers as JSON and CSV, with overrides, and draws', async () => {
    const { write, path, json, read } = scratch();
    const files = ['-o', path('r.json'), '-o', path('r.csv'), '-p', path('r.svg'), '-p', path('r.html')];
    const { status, out } = await fracsolve('solve', write('p.yaml', SQUARE), '--set', 'parameters.k=3', ...files);
    expect([status, out]).toEqual([0, '']);
    const { format, t, values, stats } = json('r.json');
    expect([format, t, values.y]).toEqual([1, [1, 2], [expect.closeTo(3, 4), expect.closeTo(12, 4)]]);
    expect(stats.steps).toBeGreaterThan(0);
    expect(read('r.csv')).toBe(`t,y\n1,${values.y[0]}\n2,${values.y[1]}\n`);
    expect(read('r.svg')).toMatch(/^<svg[^]*>p\.yaml</);
    expect(read('r.html')).toContain('<h1>p.yaml</h1>');
  });

  test('reports events', async () => {
    const file = scratch().write('p.yaml', `${SQUARE}events: [{ name: two, when: y - 2, stop: true }]`);
    expect((await fracsolve('solve', file)).out).toMatch(/Event two, rising, at t = 1\.41421/);
  });

  test('shows a field as profiles and a table, and on a page with a slider', async () => {
    const { write, path, read } = scratch();
    const file = write('p.yaml', HEAT);
    const { out } = await fracsolve('solve', file);
    expect(out).toContain('F t = 0.1');
    expect(Number(/^ *0\.1 +\S+ +\S+ +(\S+)/m.exec(out.slice(out.indexOf('u(x, t)')))![1])).toBeCloseTo(0.3727, 3);
    await fracsolve('solve', file, '--plot', path('r.html'));
    expect(read('r.html')).toContain('<template data-label="t = 0.05">');
  });

  test('draws what it has when only the output times were kept', async () => {
    const { status, out } = await fracsolve('solve', scratch().write('p.yaml', SQUARE), '-s', 'solver.keep=output');
    expect([status, out.match(/•/g)!.length]).toEqual([0, 2]);
  });

  test('keeps the part before a failure, marked, and spares an older file', async () => {
    const { write, path, json, read } = scratch();
    write('r.csv', 'old');
    const { status, err } = await fracsolve(
      'solve',
      write('p.yaml', BLOW_UP),
      '-o',
      path('r.json'),
      '-o',
      path('r.csv'),
    );
    expect(status).toBe(3);
    expect(err).toMatch(/r\.partial\.csv[^]*error: .*t = (1|0\.9999)/);
    expect(json('r.json')).toMatchObject({ complete: false, t: [0.5, expect.closeTo(1, 3)] });
    expect(json('r.json').values.y[0]).toBeCloseTo(2, 4);
    expect(read('r.csv')).toBe('old');
    expect(read('r.partial.csv')).toMatch(/\n# incomplete.*\n$/);
  });

  test('names the line of an option that the solver refuses', async () => {
    const file = scratch().write('p.yaml', `${SQUARE}solver:\n  space: chebyshev`);
    expect(await fracsolve('solve', file)).toMatchObject({ status: 2, err: expect.stringContaining('p.yaml:9:') });
  });

  test.each([
    [['-o', 'r.txt'], '.csv or .json'],
    [['-p', 'r.jpg'], '.svg, .png, .pdf or .html'],
    [['-o', 'missing/r.csv'], 'no folder'],
    [['-o', 'folder.csv'], 'is a folder'],
    [['-o', 'p.json'], 'is the input'],
    [['--show', 'z'], 'no unknown "z"'],
    [['--phase'], 'two unknowns'],
    [['--outt'], 'Did you mean --out?'],
    [['--format', 'xml'], 'csv, json'],
  ])('refuses %j before it solves', async ([flag, value], words) => {
    const { write, path } = scratch();
    mkdirSync(path('folder.csv'));
    const rest = value ? [flag.length === 2 ? path(value) : value] : [];
    const result = await fracsolve('solve', write('p.json', BLOW_UP), flag, ...rest);
    expect(result).toEqual({ status: 2, out: '', err: expect.stringContaining(words) });
  });

  test('refuses a file that is missing, a folder or too large', async () => {
    const { write, path, folder } = scratch();
    const cases = {
      'no such file': path('p.yaml'),
      'is a folder': folder,
      'past the limit': write('l', Buffer.alloc(2 ** 21)),
    };
    for (const [words, file] of Object.entries(cases)) {
      expect(await fracsolve('solve', file)).toEqual({ status: 2, out: '', err: expect.stringContaining(words) });
    }
  });
});

describe('writing', () => {
  test('gives the JSON that JSON.stringify gives, in short pieces', () => {
    const same = (value) => [...jsonPieces({ value })].join('') === `${JSON.stringify({ value })}\n`;
    fc.assert(fc.property(fc.jsonValue(), same), { seed: 1 });
    const long = Array.from({ length: 100_000 }, (_, i) => i / 7);
    expect(same(long)).toBe(true);
    expect(Math.max(...[...jsonPieces(long)].map((piece) => piece.length))).toBeLessThan(100_000);
  });
});

test('the progress bar shows on a terminal alone, once the work is long, and clears its line', ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const [terminal, pipe] = [true, false].map((isTerminal) => {
    const written: string[] = [];
    const bar = new ProgressBar({ write: (text) => written.push(text), isTerminal, columns: 80, colorDepth: 1 });
    bar.update(0.1, 'early');
    vi.advanceTimersByTime(2000);
    bar.update(0.5, 'late');
    bar.clear();
    return written;
  });
  expect(terminal).toEqual([expect.stringMatching(/█{12}░{12} +50% +2 s +late$/), '\r\x1b[K']);
  expect(pipe).toEqual([]);
});
