import {
  checkStyle,
  figureQuantities,
  renderTerminal,
  resultFigure,
  styleFigure,
  type LineChart,
} from '@fracsolve/plot';
import { renderHtml, renderSvg } from '@fracsolve/plot/svg';
import { describe, expect, test } from 'vitest';
import { chartScale } from '../src/scale.js';

const t = [0, 1, 2, 3, 4];
const system = { t, values: { a: [1, 2, 3, 4, 5], b: [5, 4, 3, 2, 1], tiny: t.map((at) => 1e-6 * (at + 1)) } };
const field = { t, x: [0, 1, 2], values: { u: t.map((at) => [1, 2 + at, 1]) } };
const plate = {
  t,
  x: [0, 1],
  y: [0, 1],
  values: {
    u: t.map((at) => [
      [0, at],
      [1, 2],
    ]),
  },
};
const panels = (axes, options = {}) => styleFigure(resultFigure(system, options), { axes }).charts as LineChart[];
const names = (charts) => charts.map(({ series }) => series.map(({ name }) => name));

describe('a setting follows its quantity', () => {
  test('to a panel of its own, and to the phase plane', () => {
    const charts = panels({ a: { label: 'Mass', unit: 'kg', min: 0 } }, { phase: true });
    expect(charts.map(({ x, y }) => [x.label, x.limits?.min, y.label, y.limits?.min])).toEqual([
      ['t', undefined, 'Mass (kg)', 0],
      ['t', undefined, 'b', undefined],
      ['t', undefined, 'tiny', undefined],
      ['Mass (kg)', 0, 'b', undefined],
    ]);
  });

  test('to one log axis for unknowns of any size, which keep their names under one label', () => {
    const charts = panels({ 'a, b, tiny': { label: 'Amount', log: true } });
    expect(names(charts)).toEqual([['a', 'b', 'tiny']]);
    expect(charts[0].y).toMatchObject({ label: 'Amount', scale: 'log' });
  });

  test('to the legend, and its own key overrides a shared one', () => {
    const [chart] = panels({ a: { label: 'α' }, 'a, b': { label: 'β', unit: 'm' } });
    expect([chart.y.label, ...names([chart])]).toEqual(['α, β (m)', ['α', 'β']]);
  });

  test('to the profiles, the map, the colour bar and the frames of a field', () => {
    const figure = styleFigure(resultFigure(field), {
      axes: { t: { unit: 's', max: 3 }, u: { unit: 'K', log: true } },
    });
    expect(figure.charts).toMatchObject([
      { x: { label: 'x', limits: { max: undefined } }, y: { label: 'u (K)', scale: 'log' } },
      { y: { label: 't (s)', scale: 'linear', limits: { max: 3 } }, value: { label: 'u (K)' }, valueScale: 'log' },
    ]);
    expect(names(figure.charts.slice(0, 1))[0]).toContain('t = 2 s');
    expect(figure.frames?.[1]).toMatchObject({ title: 't = 1 s', y: { scale: 'log' } });
  });

  test('to a time axis that counts from the start', () => {
    const late = resultFigure({ ...system, t: t.map((at) => at + 100) }, { logTime: true });
    const [{ x }] = styleFigure(late, { axes: { t: { label: 'Time', unit: 's', max: 103 } } }).charts;
    expect(x).toMatchObject({ label: 'Time − 100 (s)', limits: { max: 3 } });
  });

  test('to a residual with its label and unit alone', () => {
    const y = { label: 'residual of a', unitOf: 'a' };
    const chart: LineChart = { kind: 'lines', x: {}, y, series: [{ name: '', x: t, y: [-1, 1, -1, 1, 0] }] };
    const [styled] = styleFigure(chart, { axes: { a: { label: 'σ', unit: 'Pa', log: true, min: 5 } } }).charts;
    expect(styled.y).toMatchObject({ label: 'residual of σ (Pa)', scale: 'linear', limits: { min: undefined } });
  });
});

test('limits hold exactly, and the heights fit what is in view', () => {
  const [chart] = panels({ t: { min: 0, max: 2 }, a: { min: 0 } });
  expect(chartScale(chart, 'x', 5, 0.1).range).toEqual([0, 2]);
  expect(chartScale(chart, 'y', 5, 0.1).range).toEqual([0, expect.closeTo(3.3, 10)]);
});

test('the quantities of a figure include those of its headings', () => {
  expect(figureQuantities(resultFigure(plate))).toEqual(['x', 'y', 'u', 't']);
});

test('an empty title leaves nothing above the axes but the times of several maps', () => {
  const options = { phase: true, title: 'Title', note: 'Note' };
  const bare = styleFigure(resultFigure(system, options), { title: '' });
  for (const drawn of [renderSvg(bare), renderHtml(bare), renderTerminal(bare)])
    expect(drawn).not.toMatch(/Title|Note|Phase plane|<h1/);
  const [outer, first] = Array.from(renderSvg(bare).matchAll(/translate\(\S+ ([\d.]+)\)/g), ([, top]) => Number(top));
  expect(outer + first).toBeLessThan(13);
  expect(styleFigure(resultFigure(plate), { title: '' }).charts.map(({ title }) => title)).toContain('t = 4');
});

test.each([
  [{ width: '85 furlongs' }, 'plot.width: "85 furlongs" is not a length'],
  [{ width: 85 }, 'Name the unit'],
  [{ height: '2 m' }, 'plot.height'],
  [{ width: '90 cm' }, 'outside the limits of 25 to 800 mm'],
  [{ width: '10 in', dpi: 1200 }, 'Give at most 1000 dpi'],
  [{ fontSize: 0 }, 'from 4 to 48'],
  [{ axes: { a: { min: 2, max: 1 } } }, 'Swap them'],
  [{ axes: { 'a, t': { log: true }, a: { min: 0 } } }, 'plot.axes.a.min: the log axis of a cannot reach 0'],
  [{ axes: { tiyn: {} } }, 'Did you mean tiny?'],
])('the style %j is refused', (style, message) => {
  expect(() => checkStyle(style, ['t', 'a', 'tiny'])).toThrow(message);
});

test('a scale or a limit that hides all values is refused', () => {
  const negative = resultFigure({ t, values: { y: t.map((at) => -at) } });
  expect(() => styleFigure(negative, { axes: { y: { log: true } } })).toThrow('y runs from -4 to 0');
  expect(() => styleFigure(negative, { axes: { t: { min: 9 } } })).toThrow('wholly outside its limits');
});
