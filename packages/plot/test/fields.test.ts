import { InputError } from '@fracsolve/core';
import { renderTerminal, resultFigure, resultToCsv, sampleSolution } from '@fracsolve/plot';
import { renderHtml, renderSvg } from '@fracsolve/plot/svg';
import { pde, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const [t, x] = [
  [0, 1, 2],
  [0, 1],
];
const field = (factor) => t.map((time) => x.map((place) => factor * (time + place)));
const pair = { t, x, values: { 'psi.re': field(1), 'psi.im': field(-1) }, series: { mass: [4, 5, 6] } };
const labels = ({ charts }) => charts.map((chart) => chart.value?.label ?? chart.y.label);

describe('several fields with series', () => {
  test('give each field its charts, and then the series against time', () => {
    const figure = resultFigure(pair);
    expect(labels(figure)).toEqual(['psi.re', 'psi.re', 'psi.im', 'psi.im', 'mass']);
    expect([...figure.charts[4].series[0].y]).toEqual([4, 5, 6]);
    expect(figure.charts[4].x.label).toBe('t');
    expect(labels(resultFigure(pair, { compact: true }))).toEqual(['psi.re', 'psi.im', 'mass']);
  });

  test('are chosen by name', () => {
    expect(labels(resultFigure(pair, { names: ['mass'] }))).toEqual(['mass']);
    expect(labels(resultFigure(pair, { names: ['psi.im'], compact: true }))).toEqual(['psi.im']);
    expect(() => resultFigure(pair, { names: ['mas'] })).toThrow('Did you mean mass?');
    expect(() => resultFigure(pair, { phase: true })).toThrow(InputError);
  });

  test('draw every series, however many', () => {
    const series = Object.fromEntries(Array.from({ length: 14 }, (_, k) => [`s${k}`, [0, 1, 2 + k / 10]]));
    const { charts } = resultFigure({ ...pair, series }, { compact: true });
    expect(charts.slice(2).flatMap((chart) => chart.series.map(({ name }) => name))).toEqual(Object.keys(series));
  });

  test('move together under the slider of a page', () => {
    const figure = resultFigure(pair);
    expect(figure.companions![1][0]).toMatchObject({ title: 't = 1', series: [{ name: 'psi.im', y: [-1, -2] }] });
    const frames = renderHtml(figure).match(/<template[^]*?<\/template>/g)!;
    expect(frames.map((frame) => frame.match(/psi\.\w+/g))).toEqual(t.map(() => ['psi.re', 'psi.im']));
  });

  test('name the maps of a rectangle', () => {
    const plane = [field(1).slice(1)];
    const { charts } = resultFigure({ t: [3], x, y: x, values: { activator: plane, inhibitor: plane } });
    expect(charts.map(({ title }) => title)).toEqual(['activator at t = 3', 'inhibitor at t = 3']);
  });

  test('leave a gap where a file has null', () => {
    const stored = JSON.parse(JSON.stringify({ ...pair, series: { ratio: [NaN, 5, 6] } }));
    expect(resultFigure(stored, { names: ['ratio'] }).charts[0].series[0].y[0]).toBeNaN();
  });

  test('have a column each in CSV, in which a series repeats at every place', () => {
    const lines = resultToCsv(pair).split('\n');
    expect([lines[0], ...lines.slice(3, 5)]).toEqual(['t,x,psi.re,psi.im,mass', '1,0,1,-1,5', '1,1,2,-2,5']);
    const finer = { ...pair, seriesTimes: [0, 0.3, 0.6, 1, 2], series: { mass: [4, 9, 9, 5, 6] } };
    expect(resultToCsv(finer)).toBe(resultToCsv(pair));
  });
});

describe('a steady result', () => {
  const steady = { t: [0], x, values: { u: [[1, 2]], v: [[3, 5]] }, series: { total: [1.5] } };

  test('has each field against x with no word of time, and its series as numbers', () => {
    const figure = resultFigure(steady, { note: 'pde' });
    expect(figure.charts.map(({ series }) => series)).toEqual([
      [{ name: 'u', x, y: [1, 2] }],
      [{ name: 'v', x, y: [3, 5] }],
    ]);
    expect(figure.note).toBe('total = 1.5; pde');
    expect(renderTerminal(figure) + renderSvg(figure)).not.toContain('t = ');
    expect(renderHtml(figure)).not.toContain('type="range"');
  });

  test('is one map on a rectangle', () => {
    const { charts } = resultFigure({ t: [0], x, y: x, values: { u: [field(1).slice(1)] } });
    expect(charts).toMatchObject([{ kind: 'heat-map', title: undefined }]);
  });
});

test.each([[t], [[0]]])('the names of fields and series stay text, with the times %j', (times) => {
  const values = { u: field(1), '<img src=a>': field(2) };
  const page = renderHtml(resultFigure({ t: times, x, values, series: { '<b onload=b>': [1, 2, 3] } }));
  expect(page).not.toMatch(/<img|<b /);
  for (const text of [/(&lt;|&#60;)img src=a/, /(&lt;|&#60;)b onload=b/]) expect(page).toMatch(text);
});

test('the samples of a series cover the span, although a compact rectangle has one time', () => {
  const problem = pde({
    equations: 'u_t = laplacian(u)',
    domain: { x: [0, Math.PI], y: [0, Math.PI] },
    initial: 'sin(x)*sin(y)',
    time: [0, 1],
    series: { middle: 'at(u, pi/2, pi/2)' },
  });
  const data = sampleSolution(solve(problem, { rtol: 1e-4 }), { compact: true });
  expect(data.t).toEqual([1]);
  expect(data.seriesTimes!.length).toBeGreaterThan(200);
  expect([...data.series!.middle]).toEqual(data.seriesTimes!.map((time) => expect.closeTo(Math.exp(-2 * time), 3)));
});
