import { expect, it } from 'vitest';
import type { Chart, Figure } from '../src/index.js';
import { plottingAreas, readOut } from '../src/internal.js';
import { renderSvg } from '../src/svg/index.js';

const WIDTH = 600;

/** The values at shares of the frame from its lower left corner. The frame is taken from the picture itself. */
function valuesAt(chart: Chart, across: number, up: number) {
  const figure: Figure = { title: 'A title', note: 'and a note', charts: [chart] };
  const svg = renderSvg(figure, { width: WIDTH });
  const [outer, inner] = [...svg.matchAll(/translate\((\S+) (\S+)\)/g)].map((match) => match.slice(1).map(Number));
  const [width, height] = /<rect x="0" width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
  const point = [outer[0] + inner[0] + across * width, outer[1] + inner[1] + (1 - up) * height] as const;
  const areas = plottingAreas(figure, WIDTH);
  expect(areas[0].corner[1]).toBeCloseTo(outer[1] + inner[1], 1);
  const reading = readOut(areas, point);
  return reading && Object.fromEntries(reading.values.map(({ name, value }) => [name, value]));
}

const decades = [1, 10, 100, 1000, 10_000];
const LOG = { x: { label: 't', scale: 'log' }, y: { label: 'y', scale: 'log' } } as const;

it('reads all curves at the nearest point, along the lines that log axes draw', () => {
  const series = [
    { name: 'fine', x: decades, y: decades.map((t) => 1e9 / t) },
    { name: 'coarse', x: [1, 10_000], y: [1, 1e4] },
    { name: 'short', x: [1, 10], y: [1, 2] },
  ];
  const chart: Chart = { kind: 'lines', ...LOG, series };
  expect(valuesAt(chart, 0.55, 0.8)).toEqual({ t: 100, 'y, fine': 1e7, 'y, coarse': expect.closeTo(100, 6) });
  expect(valuesAt(chart, 0.5, 1.2)).toBeUndefined();
});

it('passes over points that the axes do not show', () => {
  const series = [{ name: 'y', x: [0, 1, 10, 100], y: [5, -1, 2, 3] }];
  expect(valuesAt({ kind: 'lines', ...LOG, series }, 0, 0.5)).toEqual({ t: 10, y: 2 });
});

it('reads the nearest point of a path in a plane', () => {
  const series = [{ name: 'path', x: [1, 0, -1, 0], y: [0, 1, 0, -1] }];
  const chart: Chart = { kind: 'lines', x: { label: 'p' }, y: { label: 'q' }, series };
  expect([valuesAt(chart, 0.5, 0.9), valuesAt(chart, 0.5, 0.1)]).toEqual([
    { p: 0, q: 1 },
    { p: 0, q: -1 },
  ]);
});

it('reads the nearest node of a colour map with a log axis', () => {
  const x = [0, 1, 2];
  const grid = { x, y: decades, values: x.flatMap((place) => decades.map((t) => place + t)) };
  const chart: Chart = { kind: 'heat-map', x: { label: 'x' }, y: LOG.x, grid, value: { label: 'u' } };
  expect(valuesAt(chart, 0.9, 0.27)).toEqual({ x: 2, t: 10, u: 12 });
  expect(valuesAt(chart, 0.1, 0.15)).toEqual({ x: 0, t: 10, u: 10 });
});
