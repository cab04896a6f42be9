import { renderTerminal, styleFigure, type Chart, type LineChart } from '@fracsolve/plot';
import { renderSvg } from '@fracsolve/plot/svg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colorAxis } from '../src/svg/color-bar.js';
import { layOut } from '../src/svg/layout.js';
import { typeset } from '../src/typeset.js';

const lines = (...series): LineChart => ({ kind: 'lines', x: {}, y: {}, series });
const curve = (name, more = {}) => ({ name, x: [0, 1], y: [0, 1], ...more });

test.each([
  ['Re λh^α', 'α', ''],
  ['m^2 s^-1)', '2−1', ''],
  ['s^-0.5.', '−0.5', ''],
  ['t^{1-α} s^(1/2)', '1−α1/2', ''],
  ['10⁻³', '−3', ''],
  ['t = 2e-5', '−5', ''],
  ['c_{max} my_file-1e5.yaml ^', '', 'max'],
])('%s is typeset', (text, raised, lowered) => {
  const on = (level) =>
    typeset(text)
      .flatMap((glyph) => (glyph.level === level ? glyph.character : []))
      .join('');
  expect([on(1), on(-1)]).toEqual([raised, lowered]);
});

test('a terminal raises whole exponents, and leaves the others', () => {
  expect(renderTerminal({ ...lines(curve('y')), y: { label: 'm^2 s^-1 s^10.5' } })).toContain('m² s⁻¹ s^10.5');
});

test('ten curves differ without their colours, in the chart and in the legend', () => {
  const svg = renderSvg(lines(...Array.from({ length: 10 }, (_, k) => curve(`c${k}`))));
  const patterns = svg.match(/stroke-dasharray="[^"]*"/g)!;
  expect(new Set(patterns).size).toBe(9);
  expect(patterns.slice(9)).toEqual(patterns.slice(0, 9));
});

test('a fit is a solid line, whatever its colour', () => {
  expect(renderSvg(lines(curve('data', { style: 'markers' }), curve('fit', { color: 3 })))).not.toContain('dasharray');
});

test('a cloud of a million points is at most one dot for each unit of area', () => {
  const [x, y] = [Math.SQRT2, Math.PI].map((step) => Float64Array.from({ length: 1e6 }, (_, i) => (i * step) % 1));
  const svg = renderSvg(lines({ name: 'cloud', x, y, style: 'markers' }), { width: 300, plotHeight: 100 });
  const dots = svg.match(/h\.01/g)!.length;
  expect(dots).toBeGreaterThan(15_000);
  expect(dots).toBeLessThan(30_000);
});

test.each([
  [1, 1, {}],
  [100, 1, {}],
  [1, 100, {}],
  [3, 1, { min: -5 }],
])('equal scales hold for a curve of %d by %d', (across, up, limits) => {
  const chart = { ...lines({ name: 'z', x: [0, across], y: [0, up] }), x: { limits }, equalScales: true };
  const [{ x, y }] = layOut([chart], { width: 600, columns: 1, plotHeight: 300 }).panels;
  const unit = ({ scale, length }) => length * (scale.position(1) - scale.position(0));
  expect(unit(x) / unit(y)).toBeCloseTo(1, 10);
  expect(Math.min(x.length, y.length)).toBeGreaterThan(100);
});

test('a colour bar has at least four ticks', () => {
  const end = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  const property = fc.property(end, end, (a, b) => {
    const chart = { kind: 'heat-map', x: {}, y: {}, value: {}, grid: { x: [0], y: [0, 1], values: [a, b] } } as const;
    expect(colorAxis(chart, 170).ticks.length).toBeGreaterThanOrEqual(4);
  });
  fc.assert(property, { seed: 3 });
});

test('a figure has the size that it asks for, or says that there is no room', () => {
  const charts: Chart[] = [lines(curve('a'), curve('b')), lines(curve('c'))];
  const draw = (style) => renderSvg(styleFigure({ title: 'A title', charts }, style));
  expect(draw({ width: '8.5 cm', height: '4in' })).toContain('width="85mm" height="101.6mm"');
  expect(draw({ width: 1720, height: '900px' })).toContain('width="1720" height="900" viewBox="0 0 860 450"');
  expect(() => draw({ width: '85mm', height: '30mm' })).toThrow('Give a larger height');
  expect(() => draw({ width: '30mm', fontSize: 30 })).toThrow('Give a larger width');
});

test('any data give a picture with finite coordinates', () => {
  const numbers = fc.array(fc.double(), { minLength: 3, maxLength: 3 });
  const axis = fc.record({ scale: fc.constantFrom('linear', 'log'), label: fc.string({ maxLength: 80 }) });
  const series = fc.record({ name: fc.string(), x: numbers, y: numbers, style: fc.constantFrom('line', 'markers') });
  const chart = fc.record({ x: axis, y: axis, series: fc.array(series, { maxLength: 3 }), equalScales: fc.boolean() });
  const property = fc.property(chart, (parts) => {
    expect(renderSvg({ kind: 'lines', ...parts }, { width: 320 })).not.toMatch(/="[^"<>]*(NaN|Infinity)/);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
