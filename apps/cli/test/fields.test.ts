// Several fields, series and steady problems, through each command.
import { describe, expect, test } from 'vitest';
import { fracsolve, scratch } from './helpers.js';

/** u = e^(−(1 + k)t) sin x, and u + v = e^(−t) sin x. */
const CHAIN = `model: pde
parameters: { k: 1 }
equations: ['u_t = u_xx - k*u', 'v_t = v_xx + k*u']
domain: { x: [0, pi] }
initial: { u: sin(x), v: 0 }
series: { lost: 1 - integral(u + v)/2 }
events: [{ name: half, when: lost = 0.5 }]
time: [0, 1]
output: { times: [0.5, 1], x: [1, 2] }
`;

/** u = cosh(m(1 − x))/cosh(m), whose mean is tanh(m)/m. */
const FIN = `model: pde
parameters: { m: 2 }
equations: ['u_xx = m^2*u', 'flux = -u_x']
domain: { x: [0, 1] }
boundary: { u: { left: 1, right: { gradient: 0 } } }
series: { efficiency: mean(u) }
`;

const lost = (t) => 1 - Math.exp(-t);
const numbersOf = (line) => line.split(',').map(Number);
const run = (command, text, ...flags) => fracsolve(command, scratch().write('p.yaml', text), ...flags);

describe('solve', () => {
  test('prints each field, the series and the events', async () => {
    const { out } = await run('solve', CHAIN);
    expect(out).toMatch(
      /^ +u\n[^]*^ +v\n[^]*^ +lost\n[^]*^u\(x, t\)\n[^]*^v\(x, t\)\n[^]*^ +t +lost\n.*\n0\.5 +0\.39346/m,
    );
    expect(out).toContain('Event half, rising, at t = 0.69314');
  });

  test('writes the series to JSON and to CSV', async () => {
    const { path, json, read } = scratch();
    await run('solve', CHAIN, '--out', path('r.json'), '--out', path('r.csv'));
    expect(json('r.json')).toMatchObject({
      series: { lost: [0.5, 1].map((t) => expect.closeTo(lost(t), 6)) },
      events: [{ name: 'half', state: [expect.closeTo(0.5, 6)] }],
    });
    const lines = read('r.csv').trim().split('\n');
    const u = Math.exp(-2) * Math.sin(2);
    expect(lines[0]).toBe('t,x,u,v,lost');
    expect(numbersOf(lines[4])).toEqual([1, 2, u, u * (Math.E - 1), lost(1)].map((value) => expect.closeTo(value, 5)));
  });

  test('shows a series alone, with no exponents for its rounding at the start', async () => {
    const { out } = await run('solve', CHAIN.replace(/^output.*/m, ''), '--show', 'lost');
    expect(out).toMatch(/^ +0 +0\.0+\n0\.1 +0\.09516/m);
    expect(out).not.toContain('(x, t)');
    expect(await run('solve', CHAIN, '--show', 'lots')).toMatchObject({
      status: 2,
      err: expect.stringContaining('Did you mean lost?'),
    });
  });

  test('prints a steady field against x, and its series as a number', async () => {
    const { out } = await run('solve', FIN);
    expect(out).toMatch(/^ +x +u +flux\n.*\n +0 +1\.0+ +1\.92805/m);
    expect(out).toContain('efficiency = 0.48201');
    expect(out).not.toContain('t = 0');
  });
});

test.each([
  ['fields and a series', CHAIN, 'k', 1, ['u', 'v', 'lost']],
  ['a steady problem', FIN, 'm', 2, ['u', 'flux']],
])('fit reads back the CSV that solve writes for %s, and draws it', async (_, text, name, value, drawn) => {
  const { path, read, json } = scratch();
  await run('solve', text, '--out', path('r.csv'));
  const flags = ['--vary', name, '--set', `parameters.${name}=1.5`, '-o', path('fit.json'), '-p', path('fit.svg')];
  expect((await run('fit', text, path('r.csv'), ...flags)).status).toBe(0);
  expect(json('fit.json').parameters[name].value).toBeCloseTo(value, 5);
  expect(read('fit.svg').match(/(?<=>residual of )\w+/g)).toEqual(drawn);
});

describe('converge', () => {
  test('gives each series at every level', async () => {
    const { out } = await run('converge', CHAIN, '--levels', '2', '--format', 'csv');
    const [header, , last] = out.split('\n');
    expect(header).toBe('rtol,steps,difference,lost,seconds');
    expect(numbersOf(last)[3]).toBeCloseTo(lost(1), 6);
  });

  test('measures the order of a steady problem in space', async () => {
    const plain = FIN.replace(", 'flux = -u_x'", '');
    const { out } = await run('converge', plain, '--set', 'solver.space=central-difference', '--levels', '3');
    expect(out).toMatch(/^cells +difference +order +efficiency +time\n.*\n.*\n +256 +\S+ +2\.00 +0\.48201/m);
    expect(out).not.toContain('t = 0');
  });
});

test('sweep says when its table leaves values out, and shows those that are named', async () => {
  const flags = ['--vary', 'k=1,2', '--jobs', '1', '--out', scratch().folder];
  expect((await run('sweep', CHAIN, ...flags)).out).toMatch(/t +lost +min u[^]*summary\.csv has every value/);
  expect((await run('sweep', CHAIN, ...flags, '--show', 'lost,u,v')).out).toMatch(/lost +min u +max u +min v +max v\n/);
});
