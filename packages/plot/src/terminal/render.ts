import { asFigure, type Chart, type Figure } from '../chart.js';
import { aspectRatio, chartScale, type Scale } from '../scale.js';
import { terminalText } from '../text.js';
import { heatBody, lineBody, regionBody, type Area, type Body } from './bodies.js';

export interface TerminalOptions {
  /** Characters in a line. The default is 80. */
  readonly width?: number;
  /** Rows of the plotting areas together. The default is 16 for one chart, and a few more for each further one. */
  readonly height?: number;
  /** Bits of colour, as Node's `getColorDepth` gives them. The default, 1, writes no escape codes. */
  readonly colorDepth?: number;
}

function bodyOf(chart: Chart, area: Area): Body {
  if (chart.kind === 'lines') return lineBody(chart, area);
  return chart.kind === 'heat-map' ? heatBody(chart, area) : regionBody(chart, area);
}

/** The line of the horizontal axis, and the line of those labels that have room. */
function horizontalAxis({ ticks }: Scale, gutter: number, columns: number, label: string): string[] {
  const rule = Array<string>(columns).fill('─');
  let labels = '';
  for (const { position, text } of ticks) {
    const column = Math.round(position * (2 * columns - 1)) >> 1;
    const start = Math.min(gutter + 2 + column - ((text.length - 1) >> 1), gutter + 3 + columns - text.length);
    if (start <= labels.length) continue;
    rule[column] = '┬';
    labels = labels.padEnd(start) + text;
  }
  return [`${' '.repeat(gutter)} └${rule.join('')} ${label}`.trimEnd(), labels];
}

function legendLines(legend: Body['legend'], indent: number, width: number): string[] {
  const lines: string[] = [];
  let used = Infinity;
  for (const entry of legend) {
    const fits = used + 3 + entry.width <= width;
    if (fits) lines[lines.length - 1] += `   ${entry.text}`;
    else lines.push(' '.repeat(Math.max(0, Math.min(indent, width - entry.width))) + entry.text);
    used = (fits ? used + 3 : indent) + entry.width;
  }
  return lines;
}

function chartLines(chart: Chart, y: Scale, gutter: number, width: number, rows: number, depth: number): string[] {
  const xLabel = terminalText(chart.x.label ?? '', Math.max(12, width >> 2));
  const aspect = aspectRatio(chart);
  // A character is about twice as high as it is wide.
  const columns = Math.max(
    10,
    Math.min(width - gutter - 3 - xLabel.length, aspect ? Math.round((2 * rows) / aspect) : width),
  );
  const x = chartScale(chart, 'x', columns / 8, 0.02);
  const body = bodyOf(chart, { columns, rows, x, y, depth });
  const labels = new Map(y.ticks.map(({ position, text }) => [Math.round((1 - position) * (4 * rows - 1)) >> 2, text]));
  const heading = [chart.y.label, chart.title].filter(Boolean).join('    ');
  return [
    ...(heading ? [' '.repeat(gutter + 1) + terminalText(heading, width - gutter - 1)] : []),
    ...body.lines.map(
      (line, row) => `${(labels.get(row) ?? '').padStart(gutter)} ${labels.has(row) ? '┤' : '│'}${line}`,
    ),
    ...horizontalAxis(x, gutter, columns, xLabel),
    ...legendLines(body.legend, gutter + 2, width),
  ];
}

/** Draws a chart or a figure as text: curves in braille dots, and heat maps in shades or in colour. */
export function renderTerminal(drawing: Chart | Figure, options: TerminalOptions = {}): string {
  const { title, note, charts } = asFigure(drawing);
  const { height = 12 + 4 * charts.length, colorDepth = 1 } = options;
  const width = Math.max(30, options.width ?? 80);
  const rows = Math.max(5, Math.floor(height / charts.length));
  const rowsOf = (chart: Chart): number =>
    Math.max(5, Math.min(rows, Math.round(((aspectRatio(chart) ?? Infinity) * (width - 10)) / 2)));
  const scales = charts.map((chart) => chartScale(chart, 'y', rowsOf(chart) / 2, 0.01));
  const gutter = Math.max(0, ...scales.flatMap(({ ticks }) => ticks.map(({ text }) => text.length)));
  const blocks = [
    [title, note].flatMap((text) => (text ? [terminalText(text, width)] : [])),
    ...charts.map((chart, k) => chartLines(chart, scales[k], gutter, width, rowsOf(chart), colorDepth)),
  ];
  return blocks.flatMap((lines) => (lines.length ? [`${lines.join('\n')}\n`] : [])).join('\n');
}
