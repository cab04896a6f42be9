import { bandEdges, type Series } from './chart.js';
import type { Scale } from './scale.js';

/** A place in the plotting area, from (0, 0) at the lower left to (1, 1) at the upper right. */
export type Place = [x: number, y: number];

/** Far enough outside the plotting area that a line to it keeps its direction, and near enough to draw. */
const FAR = 50;
const near = (position: number): number => Math.max(-FAR, Math.min(FAR, position));

/**
 * The unbroken pieces of a series, thinned for a picture that is `columns` wide. Of the points that follow each other
 * within one column it keeps the first, the lowest, the highest and the last, so no peak is lost.
 */
export function tracePieces(series: Series, x: Scale, y: Scale, columns: number): Place[][] {
  const pieces: Place[][] = [[]];
  let column = NaN;
  let [first, lowest, highest, last] = [0, 0, 0, 0];
  function closeRun(): void {
    if (Number.isNaN(column)) return;
    for (const i of new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last])) {
      pieces[pieces.length - 1].push([near(x.position(series.x[i])), near(y.position(series.y[i]))]);
    }
    column = NaN;
  }
  for (let i = 0; i < series.x.length; i++) {
    const across = x.position(series.x[i]);
    // All that lies beyond one side of the picture counts as one column.
    const here = Math.max(-1, Math.min(columns + 1, Math.floor(across * columns)));
    if (!Number.isFinite(across) || !Number.isFinite(y.position(series.y[i]))) {
      closeRun();
      if (pieces[pieces.length - 1].length) pieces.push([]);
      continue;
    }
    if (here !== column) {
      closeRun();
      column = here;
      first = lowest = highest = i;
    }
    if (series.y[i] < series.y[lowest]) lowest = i;
    if (series.y[i] > series.y[highest]) highest = i;
    last = i;
  }
  closeRun();
  return pieces.filter((piece) => piece.length);
}

/** The lower and the upper end of each point's uncertainty, in the unbroken pieces of a series. */
export function traceBars(series: Series, x: Scale, y: Scale): [lower: Place, upper: Place][][] {
  const edges = bandEdges(series);
  const pieces: [Place, Place][][] = [[]];
  for (let i = 0; edges.length > 0 && i < series.x.length; i++) {
    const across = x.position(series.x[i]);
    const [lower, upper] = edges.map((edge) => y.position(edge.y[i]));
    // On a log axis, a band that reaches 0 runs off the bottom.
    const ends = [Number.isNaN(lower) ? -FAR : lower, upper].map((up): Place => [near(across), near(up)]);
    if (Number.isFinite(across + upper + y.position(series.y[i]))) pieces[pieces.length - 1].push([ends[0], ends[1]]);
    else pieces.push([]);
  }
  return pieces.filter((piece) => piece.length);
}

/** The points of a series inside the plotting area, one for each cell of a `columns` by `rows` picture that holds any. */
export function traceMarkers(series: Series, x: Scale, y: Scale, columns: number, rows: number): Place[] {
  const cells = new Map<number, Place>();
  for (let i = 0; i < series.x.length; i++) {
    const across = x.position(series.x[i]);
    const up = y.position(series.y[i]);
    if (!(Math.abs(across - 0.5) < 0.5001 && Math.abs(up - 0.5) < 0.5001)) continue;
    const cell = Math.round(up * rows) * (columns + 1) + Math.round(across * columns);
    if (!cells.has(cell)) cells.set(cell, [across, up]);
  }
  return [...cells.values()];
}
