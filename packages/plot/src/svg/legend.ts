import type { Chart } from '../chart.js';
import { element, moved } from './elements.js';
import { HALF_DIGIT, lettering, lineOf, lineWidth, SLACK, TICK_SIZE, wrap, type Line } from './lettering.js';
import { drawLines, drawMarkers, pensOf, TINT_OPACITY, type Pen } from './pens.js';

const ROW = 17;
/** The width of a sample with a line, which must show a whole pattern of dashes, and of one with a marker alone. */
const SAMPLE = { line: 30, marker: 10 };
const AFTER_SAMPLE = 5;
const BETWEEN_COLUMNS = 8;

interface Entry {
  readonly name: string;
  readonly pen: Pen;
}

/** A finished piece of a picture, drawn from (0, 0) at its upper left. */
export interface Legend {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
}

/** A lone curve that has the name of its axis needs no legend. */
export function legendEntries(chart: Chart): Entry[] {
  if (chart.kind === 'heat-map') return [];
  const names = (chart.kind === 'lines' ? chart.series : chart.regions).map(({ name }) => name);
  if (names.length === 1 && names[0] === chart.y.label) return [];
  return pensOf(chart)
    .map((pen, index) => ({ name: names[index], pen }))
    .filter(({ name }) => name);
}

function sample(pen: Pen, width: number): string {
  const tint = { y: -5, width, height: 10, fill: pen.color, 'fill-opacity': TINT_OPACITY };
  const [start, middle, end] = [0, width / 2, width].map((x) => [x, 0] as const);
  return [
    pen.tints ? element('rect', tint) : '',
    pen.dash === undefined ? '' : drawLines(pen, [[start, end]]),
    pen.shape === undefined ? '' : drawMarkers({ ...pen, shape: pen.dots ? 0 : pen.shape, dots: false }, [middle]),
  ].join('');
}

function shortened(name: string, room: number): Line {
  const whole = lineOf(name);
  return lineWidth(whole, TICK_SIZE) <= room ? whole : [...wrap(name, TICK_SIZE, room - TICK_SIZE)[0], ...lineOf('…')];
}

/** The entries row by row, in as many columns as `room` holds, up to `mostColumns`. */
export function drawLegend(entries: readonly Entry[], room: number, mostColumns = entries.length): Legend {
  const sampleWidth = entries.some(({ pen }) => pen.dash !== undefined) ? SAMPLE.line : SAMPLE.marker;
  const indent = sampleWidth + AFTER_SAMPLE;
  const names = entries.map(({ name }) => shortened(name, (room - indent) / SLACK));
  const widths = names.map((name) => indent + SLACK * lineWidth(name, TICK_SIZE) + BETWEEN_COLUMNS);
  /** Where each column starts, and then where the last ends. */
  function edgesFor(columns: number): number[] {
    const edges = [0];
    for (let column = 0; column < columns; column++)
      edges.push(edges[column] + Math.max(0, ...widths.filter((_, k) => k % columns === column)));
    return edges;
  }
  const rowsFor = (count: number): number => Math.ceil(entries.length / count);
  // The fewest columns that give the fewest rows, so that the last row is not a lone entry.
  let columns = 1;
  for (let count = 2; count <= mostColumns && edgesFor(count)[count] - BETWEEN_COLUMNS <= room; count++)
    if (rowsFor(count) < rowsFor(columns)) columns = count;
  const edges = edgesFor(columns);
  const markup = entries.map(({ pen }, k) =>
    moved(
      [edges[k % columns], ROW * (Math.floor(k / columns) + 0.5)],
      sample(pen, sampleWidth),
      lettering(names[k], [indent, HALF_DIGIT * TICK_SIZE], TICK_SIZE),
    ),
  );
  const width = Math.max(0, edges[columns] - BETWEEN_COLUMNS);
  return { markup: markup.join(''), width, height: ROW * rowsFor(columns) };
}
