import { readFileSync } from 'node:fs';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { erfc, gamma } from 'fracsolve';
import { expect, test } from 'vitest';
import { workbook } from '../../../packages/data/test/workbooks.js';
import { fracsolve, scratch } from './helpers.js';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const FIT = ['fit', example('relaxation.yaml'), example('data/relaxation.csv')];

test('derive writes the format of solve', async () => {
  const { path, json } = scratch();
  const { status } = await fracsolve('derive', example('data/signal.csv'), '--order', '0.5', '--out', path('r.json'));
  const { format, t, values, stats } = json('r.json');
  expect([status, format, Object.keys(values), stats.steps]).toEqual([0, 1, ['position', 'voltage'], 40]);
  expect(values.position[40]).toBeCloseTo((2 * t[40] ** 1.5) / gamma(2.5), 8);
});

test('derive takes a bounded kernel and its normalization, and refuses an order above 1', async () => {
  const data = scratch().write('d.csv', 't,y\n0,0\n0.5,0.5\n2,2\n');
  const run = (type, ...flags) => fracsolve('derive', data, '--type', type, ...flags, '--format', 'json');
  const last = async (...args) => JSON.parse((await run(...args)).out).values.y[2];
  expect(await last('caputo-fabrizio', '--order', '0.5', '--normalization', '3')).toBeCloseTo(
    6 * (1 - Math.exp(-2)),
    12,
  );
  // E_(1/2)(−√t) is e^t erfc √t, whose integral is e^t erfc √t − 1 + 2 √(t/π).
  const integral = Math.exp(2) * erfc(Math.SQRT2) - 1 + 2 * Math.sqrt(2 / Math.PI);
  expect(await last('atangana-baleanu', '--order', '0.5')).toBeCloseTo(2 * integral, 12);
  const { status, err } = await run('atangana-baleanu', '--order', '1.5');
  expect([status, err]).toEqual([2, expect.stringMatching(/atangana-baleanu type takes orders up to 1/)]);
});

test('derive keeps a name that begins with = as text, and a gap empty', async () => {
  const data = scratch().write('d.csv', 't,=1+1\n0,3\n1,\n2,3\n');
  const { out } = await fracsolve('derive', data, '--integral', '--order', '1', '--format', 'csv');
  expect(out).toBe("t,'=1+1\n0,0\n1,\n2,6\n");
});

test('derive refuses text, with its row and column', async () => {
  const { status, err } = await fracsolve('derive', scratch().write('d.csv', 't,y\n0,1\n1,two\n'), '--order', '0.5');
  expect([status, err]).toEqual([2, expect.stringMatching(/d.csv: row 3, column 2 \(y\): "two"/)]);
});

test('fit writes estimates, residuals and correlations, and draws the fit', async () => {
  const { path, json, read } = scratch();
  const { status } = await fracsolve(...FIT, '--vary', 'alpha,rate', '-o', path('r.json'), '-p', path('r.svg'));
  const { format, parameters, residuals, correlations } = json('r.json');
  expect([status, format, residuals.y.length, correlations.alpha.alpha]).toEqual([0, 1, 40, 1]);
  expect(Math.abs(parameters.alpha.value - 0.7)).toBeLessThan(3 * parameters.alpha.standardError);
  expect(Math.abs(parameters.rate.value - 1.5)).toBeLessThan(3 * parameters.rate.standardError);
  expect(read('r.svg')).toContain('residual of y');
});

test('fit takes bounds', async () => {
  const { out, err } = await fracsolve(...FIT, '--vary', 'alpha,rate', '--bounds', 'rate=:1.2');
  expect(out).toMatch(/rate = 1.20* ±/);
  expect(err).toContain('rate stopped at 1.2, its upper bound');
});

test('a failed fit is no result', async () => {
  const { path } = scratch();
  const run = await fracsolve(...FIT, '--vary', 'alpha,rate', '--max-iterations', '1', '--out', path('r.json'));
  expect([run.status, run.out, existsSync(path('r.json'))]).toEqual([3, '', false]);
});

test('a workbook serves derive, a fit and an input, each from its own sheet', async () => {
  const { write, path, read } = scratch();
  const times = [0, 1, 2, 3, 4];
  const book = write(
    'run.xlsx',
    workbook({
      Load: [['t', 'u'], ...times.map((t) => [t, 2 * t])],
      Response: [
        ['Point', 'Step time (s)', 'Test time (s)', 'y (mm)'],
        ...times.map((t) => [t + 1, t + 9, t, 3 * t * t]),
      ],
    }),
  );
  const problem = write(
    'p.yaml',
    `{ model: ode, parameters: { k: 1 }, inputs: { u: { file: run.xlsx, sheet: Load } }, equations: "y' = k*u", initial: 0, time: [0, 4] }`,
  );
  const choice = ['--sheet', 'Response', '--time', 'Test time', '--format', 'json', '--plot', path('f.svg')];
  expect(await fracsolve('derive', book, '--order', '1', '--sheet', '2')).toMatchObject({
    status: 2,
    err: expect.stringContaining('--time'),
  });
  const derived = JSON.parse((await fracsolve('derive', book, '--order', '1', ...choice)).out);
  expect(derived.values.y).toEqual(times.map((t) => expect.closeTo(6 * t, 9)));
  expect(read('f.svg')).toContain('Test time (s)');
  const fitted = JSON.parse((await fracsolve('fit', problem, book, '--vary', 'k', ...choice)).out);
  expect(fitted.parameters.k.value).toBeCloseTo(3, 7);
  expect(read('f.svg')).toContain('residual of y (mm)');

  write('run.xlsx', readFileSync(book).subarray(0, 99));
  expect((await fracsolve('solve', problem)).err).toMatch(/p.yaml:1:\d+: .*damaged/);
});
