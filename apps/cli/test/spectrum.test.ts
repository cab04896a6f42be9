import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fracsolve, scratch } from './helpers.js';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const fitOf = (name, vary) => ['fit', example(`data/${name}.yaml`), example(`data/${name}.csv`), '--vary', vary];

test('fit finds the circuit that made a spectrum, and draws it in the units of the table', async () => {
  const { path, json, read } = scratch();
  const files = ['--out', path('r.json'), '--out', path('r.csv'), '--plot', path('r.svg')];
  const { status, err } = await fracsolve(...fitOf('impedance', 'R0,R1,Q,n,W'), ...files, '--label', 'frequency=f');
  const { parameters, frequency, omega, data, warnings } = json('r.json');
  expect([status, warnings]).toEqual([0, []]);
  for (const [name, truth] of Object.entries({ R0: 0.015, R1: 0.012, Q: 3.5, n: 0.82, W: 0.002 }))
    expect(Math.abs(parameters[name].value - truth)).toBeLessThan(3 * parameters[name].standardError);
  expect([frequency[0], omega[0], Math.sign(data.im.at(-1))]).toEqual([1e4, 2e4 * Math.PI, -1]);
  expect(err).toContain('im in Ohm from "-Im(Z)/Ohm"');
  expect(read('r.csv')).toMatch(/^frequency \(Hz\),re,re_fit,re_residual,im,/);
  expect(read('r.svg').replace(/<[^>]*>/g, '')).toMatch(/−Im Z \(Ohm\)[^]*f \(Hz\)[^]*residual \(%\)/);
});

test('fit shows a material in the terminal, and counts its starts', async () => {
  const { out } = await fracsolve(...fitOf('rheometer', 'G0,G1,tau,alpha'), '--starts', '3');
  expect(out).toMatch(
    /storage, loss \(Pa\)[^]*frequency \(rad\/s\)[^]*residual[^]*alpha = 0\.6[45][^]*of 3 starts reached/,
  );
});

test('solve prints the measures of a step', async () => {
  const file = scratch().write('p.yaml', 'model: transfer-function\ntransfer: 2/(1 + s)\ntime: [0, 10]\n');
  const lines = ['Final value: 2', 'Rise time, 10% to 90%: 2.1972', 'Overshoot: 0%', 'Settling time, to 2%: 3.912'];
  expect((await fracsolve('solve', file)).out).toContain(lines.join('\n'));
});
