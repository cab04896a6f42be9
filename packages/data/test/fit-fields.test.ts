// Fits of a `pde`. All data come from closed forms.
import { createDefaultSolver, erfc, evenPoints, fit, mittagLeffler, readProblem, readTable } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const solver = createDefaultSolver();
const fitText = (text, data, vary) =>
  fit(readProblem(text, { solver }), typeof data === 'string' ? readTable(data) : data, { solver, vary });
const values = ({ parameters }) => Object.values(parameters).map(({ value }) => value);
const near = (truth, digits = 4) => truth.map((value) => expect.closeTo(value, digits));
const csv = (header, rows) => [header, ...rows].filter(Boolean).join('\n');

test('a breakthrough curve gives the velocity and the dispersion', () => {
  const column = `model: pde
parameters: { v: 0.8, D: 0.1 }
equations: ['c_t = D*c_xx - v*c_x']
domain: { x: [0, 4] }
initial: 0
boundary: { left: 1, right: { gradient: 0 } }
series: { outlet: 'at(c, 1)' }
time: [0, 2]
solver: { rtol: 1e-5 }`;
  const t = evenPoints([0.4, 2], 12);
  // Ogata and Banks, for v = 1 and D = 0.05.
  const width = (time) => Math.sqrt(0.2 * time);
  const outlet = t.map((time) => (erfc((1 - time) / width(time)) + Math.exp(20) * erfc((1 + time) / width(time))) / 2);
  const result = fitText(column, { time: t, Outlet: outlet }, ['v', 'D']);
  expect(values(result)).toEqual(near([1, 0.05]));
  expect([result.x, result.warnings]).toEqual([undefined, []]);
});

test('a released fraction gives the order and the diffusivity of a sphere', () => {
  const sphere = `model: pde
parameters: { alpha: 0.5, D: 0.1 }
equations: ['D[alpha] c = D*laplacian(c)']
symmetry: spherical
domain: { x: [0, 1] }
initial: 1
series: { released: 1 - mean(c) }
time: [0, 8]
solver: { rtol: 1e-4 }`;
  const modes = Array.from({ length: 300 }, (_, k) => ((k + 1) * Math.PI) ** 2);
  const left = (t) => modes.reduce((sum, mode) => sum + (6 / mode) * mittagLeffler(-0.03 * mode * t ** 0.7, 0.7), 0);
  const rows = [0.5, 1, 2, 4, 8].map((t) => [t, 1 - left(t)]);
  expect(values(fitText(sphere, csv('', rows), ['alpha', 'D']))).toEqual(near([0.7, 0.03]));
});

describe('two fields and a series', () => {
  const CHAIN = `model: pde
parameters: { D: 0.5, k: 1 }
equations: ['u_t = D*u_xx - k*u', 'v_t = D*v_xx + k*u']
domain: { x: [0, pi] }
initial: { u: sin(x), v: 0 }
series: { made: integral(v) }
time: [0, 2]`;
  const u = (t, x) => Math.exp(-2.3 * t) * Math.sin(x);
  const v = (t, x) => Math.exp(-0.3 * t) * Math.sin(x) - u(t, x);
  const made = (t) => 2 * v(t, Math.PI / 2);
  const times = [0.5, 1, 2];
  const grid = times.flatMap((t) => [1, 2].map((x) => [t, x, u(t, x), v(t, x), made(t)]));

  test.each(['t,x,u,v,made', ''])('count a series once for each time, under the header "%s"', (header) => {
    const result = fitText(CHAIN, csv(header, grid), ['D', 'k']);
    expect(values(result)).toEqual(near([0.3, 2]));
    expect(result.degreesOfFreedom).toBe(6 + 6 + 3 - 2);
  });

  test('need no place in a row that holds a series alone', () => {
    const rows = times.flatMap((t) => [
      [t, 1, v(t, 1), ''],
      [t, '', '', made(t)],
    ]);
    const result = fitText(CHAIN, csv('t,x,v,made', rows), ['D', 'k']);
    expect(values(result)).toEqual(near([0.3, 2]));
    expect(result.fitted.v.slice(0, 2)).toEqual([expect.closeTo(v(0.5, 1), 5), NaN]);
  });

  test('warn of a place that no field needs', () => {
    const { warnings } = fitText(CHAIN, { t: times, x: [1, 1, 1], made: times.map(made) }, ['D', 'k']);
    expect(warnings).toEqual([expect.stringContaining('"x" matches no unknown')]);
  });

  test.each([
    ['t,v\n1,2\n2,3', /need a column x.*Give a row t,x,v for each value, or name the column for a series: made/],
    ['t,w\n1,2\n2,3', /Name one u, v or made/],
    ['t,x,v,made\n1,1,2,3\n2,,3,4', /row 3, column 2 \(x\): the cell is empty/],
    ['1,2,3\n2,3,4', /cannot be t, x, u, v; or t, made; or t, x, u, v, made/],
  ])('refuse %j', (table, message) => {
    expect(() => fitText(CHAIN, table, ['k'])).toThrow(message);
  });

  test('refuse a table with no header that could hold either', () => {
    const three = CHAIN.replace('made:', 'a: mean(u), b: mean(v), made:');
    expect(() => fitText(three, '1,1,1,1\n2,1,1,1', ['k'])).toThrow('could be t, x, u, v; or t, a, b, made');
  });
});

describe('a steady problem', () => {
  const FIN = `model: pde
parameters: { k: 1 }
equations: ['T_xx = k*T']
domain: { x: [0, 1] }
boundary: { left: 1, right: { gradient: 0 } }`;
  // A place may repeat, and the rows may come in any order.
  const rows = [0.8, 0.2, 0.5, 0.5].map((x) => [x, Math.cosh(2 * (1 - x)) / Math.cosh(2)]);

  test.each([
    ['its names', csv('x,T', rows)],
    [
      'the place last',
      csv(
        'T,x',
        rows.map((row) => row.toReversed()),
      ),
    ],
    ['another name for the place', csv('depth (m),T', rows)],
    ['a row of units', csv('x,T\nmm,K', rows)],
    ['no header', csv('', rows)],
    [
      'the time of a result file',
      csv(
        't,x,T',
        rows.map((row) => [0, ...row]),
      ),
    ],
  ])('is fitted against x, from a table with %s', (_, table) => {
    const result = fitText(FIN, table, ['k']);
    expect(values(result)).toEqual(near([4]));
    expect([result.t, result.warnings]).toEqual([[0, 0, 0, 0], []]);
  });

  test('is fitted on a rectangle', () => {
    const plate = `model: pde
parameters: { q: 1 }
equations: ['laplacian(u) = -q*sin(x)*sin(y)']
domain: { x: [0, pi], y: [0, pi] }`;
    const [x, y] = [
      [1, 2, 0.5],
      [0.3, 1, 2],
    ];
    const u = x.map((at, i) => 1.5 * Math.sin(at) * Math.sin(y[i]));
    expect(values(fitText(plate, { x, y, u }, ['q']))).toEqual(near([3]));
  });

  test('refuses data that have times', () => {
    expect(() => fitText(FIN, 't,x,T\n1,0.5,1\n2,0.5,1', ['k'])).toThrow('steady, but column 1 holds times');
  });
});
