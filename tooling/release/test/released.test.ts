// What each release offered, and what users made with it, must keep working. ../released holds both, by commit.
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resultFigure, resultToCsv } from '@fracsolve/plot';
import { renderSvg } from '@fracsolve/plot/svg';
import { createDefaultSolver, mittagLeffler, ode, readProblem } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { fracsolve, scratch } from '../../../apps/cli/test/helpers.js';
import { decodeLink } from '../../../apps/playground/src/page/share-link.js';
import { runJob } from '../../../apps/playground/src/solving/job.js';
import { breakingChanges } from '../src/api/breaks.js';

const at = (...parts) => join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
const read = (...parts) => readFileSync(at(...parts), 'utf8');
const closeTo = (value, digits) =>
  Array.isArray(value) ? value.map((each) => closeTo(each, digits)) : expect.closeTo(value, digits);

describe.each(readdirSync(at('released')))('the API of %s', (commit) => {
  const pages = readdirSync(at('released', commit, 'api'));

  // `npm run api -- --check` holds the present snapshot to the source.
  test.each(pages)('has only grown in %s', (page) => {
    expect(breakingChanges(read('released', commit, 'api', page), read('api-snapshot', page))).toEqual([]);
  });

  const values = read('released', commit, 'values.txt').trim().split('\n');

  test.each(values.map((line) => line.split(': ')))(
    'still has every value of %s at run time',
    async (folder, names) => {
      const exported = await import(`../../../packages/${folder}/src/index.ts`);
      expect(names.split(' ').filter((name) => !(name in exported))).toEqual([]);
    },
  );
});

describe('a change of the API', () => {
  const snapshot = (...lines) => `# p\n${lines.join('\n')}\n`;
  const [f, options] = ['f: function f(a: number): void;', 'O: interface O { readonly a: number; }'];

  test.each([
    ['a new name', [f, options, 'g: const g: number;']],
    ['an optional parameter', ['f: function f(a: number, b?: string): void;', options]],
    ['an optional member', [f, 'O: interface O { readonly a: number; readonly b?: number; }']],
  ])('is allowed for %s', (_, lines) => {
    expect(breakingChanges(snapshot(f, options), snapshot(...lines))).toEqual([]);
  });

  test('is allowed for an optional member of an inner type, and for no other', () => {
    const having = (member) => snapshot(`g: function g(): { a: number;${member} };`);
    expect(breakingChanges(having(''), having(' b?: number;'))).toEqual([]);
    expect(breakingChanges(having(''), having(' b: number;'))).not.toEqual([]);
    expect(breakingChanges(having(' b?: number;'), having(' b?: string;'))).not.toEqual([]);
  });

  test('is allowed for the members that a function picks out of its argument, but not for its type', () => {
    const taking = (parameter) => snapshot(`g: function g(${parameter}): void;`);
    expect(breakingChanges(taking('{ a }: O'), taking('{ a, ...rest }: O'))).toEqual([]);
    expect(breakingChanges(taking('{ a }: O'), taking('{ a }: P'))).not.toEqual([]);
  });

  test('is allowed for a string that gains suggestions, but not for one that is narrowed', () => {
    const having = (type) => snapshot(`D: type D = { type?: ${type}; };`);
    expect(breakingChanges(having('string'), having('DerivativeName'))).toEqual([]);
    expect(breakingChanges(having('string'), having("'caputo'"))).not.toEqual([]);
  });

  test.each([
    ['a name that is gone', [options], /f is gone/],
    ['a required parameter', ['f: function f(a: number, b: string): void;', options], /f has lost or changed/],
    ['another type', [f, 'O: interface O { readonly a: string; }'], /O has lost or changed/],
    ['a required member', [f, 'O: interface O { readonly a: number; readonly b: number; }'], /O requires a new member/],
  ])('is reported for %s', (_, lines, message) => {
    expect(breakingChanges(snapshot(f, options), snapshot(...lines)).join()).toMatch(message);
  });
});

describe('what 9551727 made', () => {
  const stored = (name) => read('released/9551727', name);

  test.each([
    ['oscillator', 8],
    ['slab', 12],
  ])('the result file of %s is drawn, and its problem file gives it again', async (name, digits) => {
    const result = JSON.parse(stored(`${name}.json`));
    expect(renderSvg(resultFigure(result))).toContain('<path');
    expect(resultToCsv(result)).toContain(String(Object.values(result.values).flat(2).at(-1)));

    const { path, json } = scratch();
    const { status } = await fracsolve('solve', at('released/9551727', `${name}.yaml`), '--out', path('now.json'));
    const { stats, values, events = [], ...axes } = result;
    const now = json('now.json');
    expect(status).toBe(0);
    expect(now).toMatchObject(axes);
    expect(Object.keys(now.stats)).toEqual(expect.arrayContaining(Object.keys(stats)));
    for (const [key, old] of Object.entries(values)) expect(now.values[key]).toEqual(closeTo(old, digits));
    expect(now.events ?? []).toMatchObject(
      events.map((event) => ({ ...event, t: closeTo(event.t, 7), state: closeTo(event.state, 7) })),
    );
  });

  test('the sweep folder is gathered as it is, and resumed with only its missing case solved', async () => {
    const { folder, path, read: readOwn } = scratch();
    cpSync(at('released/9551727/sweep'), folder, { recursive: true });
    const vary = ['--vary', 'alpha=0.3,0.6', '--vary', 'damping=0.4,1'];
    const sweep = (...more) =>
      fracsolve('sweep', at('released/9551727/oscillator.yaml'), ...vary, '--out', folder, ...more);
    const lastX = () => JSON.parse(readOwn('cases/alpha=0.6,damping=1.json')).values.x.at(-1);
    const before = lastX();

    rmSync(path('summary.csv'));
    expect(await sweep('--gather')).toMatchObject({ status: 0 });
    expect(readOwn('summary.csv')).toBe(stored('sweep/summary.csv'));

    rmSync(path('cases/alpha=0.6,damping=1.json'));
    expect(await sweep('--jobs', '1')).toMatchObject({ status: 0 });
    expect(lastX()).toBeCloseTo(before, 8);
    expect(readOwn('cases/alpha=0.3,damping=1.json')).toBe(stored('sweep/cases/alpha=0.3,damping=1.json'));
  });

  test('the share link opens with its text, its view and its comparison, and solves', async () => {
    const link = stored('share-link.txt').trim();
    const shared = await decodeLink(link.slice(link.indexOf('#')));
    const comparison = { kind: 'time', scheme: 'trapezoidal', options: 'steps: 600' };
    expect(shared).toEqual({ text: stored('oscillator.yaml'), phase: true, comparison });
    const controls = { signal: new AbortController().signal, onOutline() {}, onProgress() {} };
    const { outcome } = await runJob({ ...shared, wantsOutline: false }, controls);
    expect(outcome.run.data.values.x.at(-1)).toBeCloseTo(JSON.parse(stored('oscillator.json')).values.x.at(-1), 8);
    expect(outcome.compared.label).toMatch(/^trapezoidal/);
  });

  test('the L1 plugin converges at its order, and solves a field from a file', async () => {
    const { default: plugin } = await import('../released/9551727/l1-plugin/index.js');
    const solver = createDefaultSolver().use(plugin);
    const decay = ode({ order: 0.5, rhs: (_, y, out) => void (out[0] = -y[0]), initial: [1], time: [0, 1] });
    const [coarse, fine] = [128, 256].map((steps) => {
      const solution = solver.solve(decay, { time: { scheme: 'graded-l1', steps }, verify: false });
      return Math.abs(solution.at(1)[0] - mittagLeffler(-1, 0.5));
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(2 - 0.5, 1);

    const { problem, options } = readProblem(stored('slab.yaml'), {
      solver,
      set: ['solver.time={ scheme: graded-l1, steps: 400 }'],
    });
    expect(solver.solve(problem, options).toResult().values.u).toEqual(
      closeTo(JSON.parse(stored('slab.json')).values.u, 3),
    );
  });
});
