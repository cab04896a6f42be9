import { createDefaultSolver } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { EULER_PLUGIN, fracsolve, HEAT, scratch, SQUARE } from './helpers.js';

const solver = createDefaultSolver();

/** How far a point of a curve lies from the line through its two neighbours, at most, as a share of the curve's range. */
function roughness(x, y) {
  const gaps = y.slice(2).map((_, i) => y[i] + ((y[i + 2] - y[i]) * (x[i + 1] - x[i])) / (x[i + 2] - x[i]) - y[i + 1]);
  return Math.max(...gaps.map(Math.abs)) / (Math.max(...y) - Math.min(...y));
}

/** With every point drawn, the error is about a quarter of this: two pixels in a chart 400 high. */
const SMOOTH = 0.02;

describe('init', () => {
  test.each(solver.plugins('model').map(({ name }) => name))(
    'writes a file for %s that solves cleanly',
    async (model) => {
      const { path, json } = scratch();
      expect((await fracsolve('init', path('p.yaml'), '--model', model)).status).toBe(0);
      const { status, err } = await fracsolve('solve', path('p.yaml'), '--out', path('r.json'));
      expect(err).toContain(`${model} by `);
      const { t, x, values, series = {}, warnings } = json('r.json');
      expect([status, warnings]).toEqual([0, undefined]);
      for (const course of Object.values(x ? series : values)) expect(roughness(t, course)).toBeLessThan(SMOOTH);
      for (const field of x ? Object.values(values) : []) expect(roughness(x, field.at(-1))).toBeLessThan(SMOOTH);
    },
  );

  test("outlines a plugin's model from its schema", async () => {
    const { path, write, read } = scratch();
    const plugin = write(
      'model.mjs',
      `const number = { expected: 'a number' };
      export default {
        kind: 'model', contract: 1, name: 'decay', summary: 'Decay.', equation: 'D y = -rate y', accepts: {},
        formulate() {}, defaults() {},
        schema: { parse() {}, keys: {
          rate: { ...number, description: 'How fast.' },
          order: { ...number, optional: true, fallback: 0.5 },
        } },
      }`,
    );
    const { err } = await fracsolve('init', path('p.yaml'), '--model', 'decay', '--plugin', plugin);
    expect(err).toContain(`--plugin ${plugin}`);
    expect(read('p.yaml')).toBe(
      '# Decay.\n# D y = -rate y\nmodel: decay\n\n# How fast. Give a number.\nrate:\n\n# Give a number.\n# order: 0.5\n',
    );
  });

  test('never overwrites', async () => {
    const { write, read } = scratch();
    expect(await fracsolve('init', write('p.yaml', 'mine'))).toMatchObject({
      status: 2,
      err: expect.stringContaining('exists'),
    });
    expect(read('p.yaml')).toBe('mine');
  });

  test('suggests a model', async () => {
    expect((await fracsolve('init', '-', '-m', 'sobolew')).err).toContain('Did you mean sobolev?');
  });
});

describe('list', () => {
  test('names every plugin, and what takes what', async () => {
    const { out } = await fracsolve('list');
    for (const kind of ['model', 'derivative', 'time', 'space', 'spaceTime'] as const) {
      for (const { name } of solver.plugins(kind)) expect(out).toContain(`\n  ${name}\n`);
    }
    expect(out).toMatch(/^ {2}fractional-centered\n(.+\n)+ +for +pde, riesz-diffusion \(/m);
  });

  test('explains the keys that a file takes', async () => {
    expect((await fracsolve('list', 'ode')).out).toMatch(/equations +One equation for each unknown/);
    expect((await fracsolve('list', 'chebyshef')).err).toContain('Did you mean chebyshev?');
  });
});

test('schema and list take plugins', async () => {
  const plugin = scratch().write('euler.mjs', `export default [${EULER_PLUGIN}]`);
  const { properties } = JSON.parse((await fracsolve('schema', '--plugin', plugin)).out);
  expect(JSON.stringify(properties.solver)).toContain('plain-euler');
  expect((await fracsolve('list', '--plugin', plugin)).out).toContain('plain-euler\n    Euler steps.');
});

test.each([
  ['export const other = 1', 'default export'],
  ['throw new Error("broken")', 'broken'],
  [`export default { ...${EULER_PLUGIN}, contract: 2 }`, 'plain-euler was built for contract 2'],
  [`export default { ...${EULER_PLUGIN}, name: 'adaptive' }`, 'Two plugins are named adaptive'],
])('a bad plugin is refused (%#)', async (source, words) => {
  const result = await fracsolve('list', '--plugin', scratch().write('bad.mjs', source));
  expect(result).toEqual({ status: 2, out: '', err: expect.stringContaining(words) });
});

describe('converge', () => {
  test('prints the orders of a field, and draws them', async () => {
    const { write, path, read } = scratch();
    const file = write('p.yaml', `${HEAT}solver: { space: { scheme: central-difference, cells: 10 }, rtol: 1e-9 }`);
    const { status, out } = await fracsolve('converge', file, '--levels', '3', '--plot', path('c.svg'));
    expect(status).toBe(0);
    expect(out).toMatch(/^cells +error +order +time\n.*\n +10 .*\n +20 +\S+ +2\.00 .*\n +40 +\S+ +2\.00 /);
    expect(read('c.svg')).toContain('>order 2<');
  });

  test('keeps the levels before one that fails', async () => {
    const file = scratch().write('p.yaml', `${SQUARE}solver: { maxSteps: 50, time: { scheme: pece, steps: 20 } }`);
    const { status, out } = await fracsolve('converge', file, '--format', 'csv');
    expect(status).toBe(3);
    expect(out).toMatch(/^steps,difference,order,seconds\n20,0\.\d+,,.*\n40,,,.*\n# incomplete/);
  });
});

describe('stability', () => {
  test("gives the disc of Euler's method", async () => {
    const euler = ['stability', 'adams-bashforth', '--alpha', '1', '--order', '1'];
    const [region] = JSON.parse((await fracsolve(...euler, '-f', 'json')).out).regions;
    for (const { re, im } of region.boundary) expect(Math.hypot(re + 1, im)).toBeCloseTo(1, 8);
    const { out } = await fracsolve(...euler);
    expect(out).toMatch(/bounded +-2 < λh\^α < 0/);
    // The disc is shaded, and the corner of the window is not.
    expect(out).toMatch(/^ *0 ┤ +[⠁-⣿]{20,}$/m);
  });

  test('refuses an order of the derivative above 1', async () => {
    expect(await fracsolve('stability', '--alpha', '1.5')).toMatchObject({
      status: 2,
      err: expect.stringContaining('alpha'),
    });
  });
});

test('help and the version are results, and a usage error is refused', async () => {
  expect(await fracsolve('--help')).toEqual({
    status: 0,
    out: expect.stringContaining('solve [options] <file>'),
    err: '',
  });
  expect((await fracsolve('--version')).out).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(await fracsolve()).toEqual({ status: 2, out: '', err: expect.stringContaining('Usage') });
  expect(await fracsolve('slove')).toMatchObject({ status: 2, err: expect.stringContaining('Did you mean solve?') });
});
