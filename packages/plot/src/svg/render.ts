import { asFigure, type Chart, type Figure } from '../chart.js';
import { PIXELS_PER } from '../size.js';
import { markupText } from '../text.js';
import { drawFrame, drawHorizontal, drawVertical } from './axes.js';
import { drawColorBar } from './color-bar.js';
import { element, FAINT_INK, moved, rounded } from './elements.js';
import { PADDING, type Layout, type Panel } from './layout.js';
import { block, blockHeight, FONT, LABEL_SIZE, SLACK, TICK_SIZE, wrap } from './lettering.js';
import { drawMarks } from './marks.js';
import { fitCharts, sheetOf, type Sheet } from './sheet.js';

export interface SvgOptions {
  /** In pixels. It overrides the whole `size` of a figure. The default is 860. */
  readonly width?: number;
  /** The height of each plotting area. The default depends on the width and on the number of charts. */
  readonly plotHeight?: number;
}

const TITLE_SIZE = 15;
const UNDER_HEADING = 3;

function drawPanel({ chart, corner, x, y, bar, heading, legend }: Panel, index: number, fine: boolean): string {
  // Several pictures may stand in one page, where areas of the same name must be the same.
  const id = `area${index}-${Math.round(x.length)}-${Math.round(y.length)}`;
  return moved(
    corner,
    drawMarks(chart, { x, y, id, fine }),
    drawFrame(0, x.length, y.length),
    drawHorizontal(x, y.length),
    drawVertical(y, 0, -1),
    bar && chart.kind === 'heat-map' ? drawColorBar(chart, bar, x.length) : '',
    block(heading, [x.length / 2, -UNDER_HEADING - blockHeight(heading, LABEL_SIZE)], LABEL_SIZE, {
      'text-anchor': 'middle',
    }),
    legend.markup && moved(legend.corner, legend.markup),
  );
}

/** The title and the note. Without them it has no height. */
export function drawHeader({ title, note }: Figure, width: number): { markup: string; height: number } {
  const room = (width - 2 * PADDING) / SLACK;
  const [titleLines, noteLines] = [wrap(title, TITLE_SIZE, room), wrap(note, TICK_SIZE, room)];
  const noteTop = PADDING + blockHeight(titleLines, TITLE_SIZE);
  return {
    markup:
      block(titleLines, [PADDING, PADDING], TITLE_SIZE, { 'font-weight': 'bold' }) +
      block(noteLines, [PADDING, noteTop], TICK_SIZE, { fill: FAINT_INK }),
    height: title || note ? noteTop + blockHeight(noteLines, TICK_SIZE) : 0,
  };
}

/** The document of a figure whose charts are laid out. */
export function drawFigure(figure: Figure, sheet: Sheet, layout: Layout): string {
  const { width, zoom, printed } = sheet;
  const header = drawHeader(figure, width);
  const needed = header.height + layout.height;
  const height = sheet.height ?? Math.ceil(needed);
  const outer = (length: number): string | number =>
    printed ? `${rounded((length * zoom) / PIXELS_PER.mm)}mm` : Math.round(length * zoom);
  const fine = printed || zoom > 1 || figure.size?.dpi !== undefined;
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: outer(width),
    height: outer(height),
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    'font-family': FONT,
    role: 'img',
    'aria-label': markupText(figure.title || figure.charts[0]?.title || 'Chart'),
  };
  const panels = layout.panels.map((panel, index) => `${drawPanel(panel, index, fine)}\n`);
  const charts = moved([0, header.height + (height - needed) / 2], panels.join(''));
  return `${element('svg', root, '\n', element('rect', { width, height, fill: '#fff' }), header.markup, charts)}\n`;
}

/**
 * Draws a chart or a figure as an SVG document. It needs no DOM.
 *
 * @throws InputError for a `size` that is past the limits, or that leaves the charts no room.
 */
export function renderSvg(drawing: Chart | Figure, options: SvgOptions = {}): string {
  const { width, plotHeight } = options;
  const figure = width === undefined ? asFigure(drawing) : { ...asFigure(drawing), size: undefined };
  const sheet = width === undefined ? sheetOf(figure.size) : { ...sheetOf(), width };
  return drawFigure(figure, sheet, fitCharts(figure, sheet, drawHeader(figure, sheet.width).height, plotHeight));
}
