import { renderTerminal, type Chart, type LineChart } from '@fracsolve/plot';
import { renderHtml, renderSvg } from '@fracsolve/plot/svg';
import { decode } from 'fast-png';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { outlines, rasterize } from '../src/raster.js';
import { createScale } from '../src/scale.js';
import { HALF_DIGIT, TICK_SIZE } from '../src/svg/lettering.js';
import { tracePieces } from '../src/trace.js';

const ESCAPE = '\x1b';
const points = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const gridOf = (x, y, f) => ({ x, y, values: x.flatMap((a) => y.map((b) => f(a, b))) });
const lines = (...series): LineChart => ({ kind: 'lines', x: {}, y: {}, series });
const unit = createScale({ range: [0, 1] }, [], 5);
const labels = (axis, data) => createScale(axis, [data], 5).ticks.map(({ text }) => text);
const slope: Chart = { kind: 'heat-map', x: {}, y: {}, value: {}, grid: gridOf([0, 1], [0, 1], (_, y) => y) };

describe('axes', () => {
  test('have round ticks', () => {
    expect(labels({}, [0, 1])).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1']);
    expect(labels({}, [0, 3.6e-5])).toEqual(['0', '1×10⁻⁵', '2×10⁻⁵', '3×10⁻⁵']);
    expect(labels({ scale: 'log' }, [0, 1e-6, 1e4])).toEqual(['10⁻⁶', '10⁻⁴', '10⁻²', '10⁰', '10²', '10⁴']);
    expect(labels({ scale: 'log' }, [1e-3, 1e-2])).toEqual(['10⁻³', '2×10⁻³', '5×10⁻³', '10⁻²']);
  });

  test('hold any numbers, with ticks that differ', () => {
    const property = fc.property(fc.array(fc.double()), fc.constantFrom('linear', 'log'), (data, scale) => {
      const { position, ticks } = createScale({ scale }, [data], 6, 0.04);
      const shown = data.filter((value) => Number.isFinite(value) && (scale === 'linear' || value > 1e-300));
      for (const value of shown) expect(Math.abs(position(value) - 0.5)).toBeLessThan(0.501);
      expect(new Set(ticks.map(({ text }) => text)).size).toBe(ticks.length);
      expect(ticks.length).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

test('thinning keeps a peak of one point in a long series, and its gaps', () => {
  const x = points(0, 1, 200_001);
  const y = x.map((_, i) => (i === 77_777 ? 1 : i === 77_779 ? 0 : i === 150_000 ? NaN : 0.5));
  const pieces = tracePieces({ name: 'y', x, y }, unit, unit, 100);
  expect(pieces).toHaveLength(2);
  expect(pieces.flat().length).toBeLessThan(410);
  expect(pieces[0].map(([, up]) => up).filter((up) => up !== 0.5)).toEqual([1, 0]);
});

test('a raster is exact for a bilinear function on an uneven grid', () => {
  const f = (x, y) => 1 + 2 * x - y + 3 * x * y;
  const pixels = rasterize(gridOf([0, 0.1, 0.7, 1], [0, 0.4, 1], f), unit, unit, 5, 4);
  pixels.forEach((value, k) =>
    expect(value).toBeCloseTo(f(((k % 5) + 0.5) / 5, 1 - (Math.floor(k / 5) + 0.5) / 4), 12),
  );
});

test('the outlines of a square with a round hole enclose its area', () => {
  const side = points(0, 1, 61);
  const loops = outlines(
    gridOf(side, side, (x, y) => -Math.hypot(x - 0.5, y - 0.4)),
    -0.25,
    unit,
    unit,
  );
  const areas = loops.map((loop) =>
    loop.slice(1).reduce((sum, [x, y], k) => sum + (loop[k][0] * y - x * loop[k][1]) / 2, 0),
  );
  expect(areas).toEqual([expect.closeTo(1, 10), expect.closeTo(-Math.PI / 16, 3)]);
});

describe('the terminal', () => {
  test('draws a rising line from the lower left to the upper right', () => {
    const rows = renderTerminal(lines({ name: 'y', x: [0, 1], y: [0, 1] }), { width: 40, height: 8 }).split('\n');
    const starts = rows.slice(0, 8).map((row) => row.search(/[⠁-⣿]/));
    expect(starts).toEqual(starts.toSorted((a, b) => b - a));
    expect(starts[7]).toBe(rows[7].indexOf('┤') + 1);
    expect(starts[0]).toBeGreaterThan(32);
  });

  test('shades a heat map with y upwards', () => {
    const rows = renderTerminal(slope, { height: 5 }).split('\n');
    expect(rows.slice(0, 5).map((row) => row.at(-1))).toEqual([...'█▓▒░·']);
  });

  test('writes escape codes only for colour, and never those of a name', () => {
    const chart = lines({ name: `${ESCAPE}[2J`, x: [0, 1], y: [0, 1] });
    expect(renderTerminal(chart)).not.toContain(ESCAPE);
    expect(renderTerminal(chart, { colorDepth: 8 })).toContain(`${ESCAPE}[38;5;`);
    expect(renderTerminal(chart, { colorDepth: 24 })).not.toContain(`${ESCAPE}[2J`);
  });

  test('keeps within its width for any data', () => {
    const series = fc.record({ name: fc.string(), x: fc.array(fc.double()), y: fc.array(fc.double()) });
    const property = fc.property(
      fc.array(series, { maxLength: 3 }),
      fc.integer({ min: 50, max: 120 }),
      (all, width) => {
        for (const row of renderTerminal(lines(...all), { width }).split('\n'))
          expect(row.length).toBeLessThanOrEqual(width);
      },
    );
    fc.assert(property, { seed: 2 });
  });
});

describe('SVG and HTML', () => {
  test('put a curve where its ticks say', () => {
    const svg = renderSvg({ ...lines({ name: 'y', x: [0, 5, 10], y: [1, 100, 1] }), y: { scale: 'log' } });
    const tick = (text) =>
      new RegExp(`<text x="([-\\d.]+)" y="([\\d.]+)"[^>]*>${text}<`).exec(svg)!.slice(1).map(Number);
    const peak = /d="M[\d.]+ [\d.]+L([\d.]+) ([\d.]+)L[^"]*"[^>]*#2268c0/.exec(svg)!.slice(1).map(Number);
    expect(peak[0]).toBeCloseTo(tick('7')[0] - 2 * (tick('7')[0] - tick('6')[0]), 0);
    expect(peak[1]).toBeCloseTo(tick('100')[1] - HALF_DIGIT * TICK_SIZE, 0);
  });

  test('embed a heat map with y upwards', () => {
    const { data } = decode(Buffer.from(/base64,([^"]+)/.exec(renderSvg(slope))![1], 'base64'));
    expect([data[0] > 250, data[data.length - 1] < 4]).toEqual([true, true]);
  });

  test('keep markup in names as text', () => {
    const text = '</svg><b a="{c}">&\0';
    const chart = { ...lines({ name: text, x: [0, 1], y: [0, 1] }), title: text, x: { label: text } };
    const figure = { title: text, note: text, charts: [chart], frames: [chart, chart] };
    for (const drawn of [renderSvg(figure), renderHtml(figure)]) {
      expect(drawn).not.toContain('<b ');
      expect(drawn).not.toContain('\0');
      expect(drawn).toContain('&#60;/svg&#62;&#60;b a=&#34;{c}&#34;&#62;&#38;');
    }
  });

  test('make a page with a frame for each place of the slider, and no address but the SVG namespace', () => {
    const page = renderHtml({ charts: [slope], frames: [slope, slope, slope] });
    expect(page.match(/<template /g)).toHaveLength(3);
    expect(page).toContain('type="range" min="0" max="2"');
    expect(new Set(page.match(/https?:[^"]*/g))).toEqual(new Set(['http://www.w3.org/2000/svg']));
  });
});
