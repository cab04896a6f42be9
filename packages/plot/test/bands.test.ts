import { renderTerminal, type LineChart } from '@fracsolve/plot';
import { renderSvg } from '@fracsolve/plot/svg';
import { expect, test } from 'vitest';
import { chartScale } from '../src/scale.js';

const chartOf = (...series: LineChart['series']): LineChart => ({ kind: 'lines', x: {}, y: { label: 'y' }, series });

test('a band of uncertainty fits its axis, and breaks where its curve does', () => {
  const chart = chartOf({ name: 'y', x: [0, 1, 2, 3, 4], y: [0, 1, NaN, 1, 0], uncertainty: [2, 1, 1, 3, 0] });
  expect(chartScale(chart, 'y', 5).range).toEqual([-2, 4]);
  const [, band] = /<path d="([^"]*)"[^>]* opacity=/.exec(renderSvg(chart))!;
  expect(band.match(/M/g)).toHaveLength(2);
});

test('a terminal draws dots in braille, and gives a guide with no name no letter', () => {
  const points = { name: 'y', x: [0, 1], y: [1, 2], style: 'markers' } as const;
  expect(renderTerminal(chartOf(points)).match(/•/g)).toHaveLength(2);
  expect(renderTerminal(chartOf({ ...points, dots: true })).match(/[\u2801-\u28ff]/g)).toHaveLength(2);
  expect(renderTerminal(chartOf(points, { name: '', x: [0, 1], y: [0, 0] }))).not.toMatch(/[AB]/);
});
