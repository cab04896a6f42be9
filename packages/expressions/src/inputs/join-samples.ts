import type { InputText } from '@fracsolve/core';
import { Signal } from './signal.js';

/**
 * The slopes at the samples of the not-a-knot cubic spline, whose first two pieces are one cubic, and so are its last two
 * (de Boor, A Practical Guide to Splines, chapter IV). Three samples give a parabola.
 */
function splineSlopes(widths: Float64Array, chords: Float64Array): Float64Array {
  const last = widths.length;
  if (last === 2) {
    const bend = (chords[1] - chords[0]) / (widths[0] + widths[1]);
    return Float64Array.of(chords[0] - bend * widths[0], chords[0] + bend * widths[0], chords[1] + bend * widths[1]);
  }
  const [below, diagonal, above, slopes] = Array.from({ length: 4 }, () => new Float64Array(last + 1));
  for (let j = 1; j < last; j++) {
    [below[j], diagonal[j], above[j]] = [widths[j], 2 * (widths[j - 1] + widths[j]), widths[j - 1]];
    slopes[j] = 3 * (widths[j] * chords[j - 1] + widths[j - 1] * chords[j]);
  }
  for (const [row, outer, inner, neighbour] of [
    [0, 0, 1, above],
    [last, last - 1, last - 2, below],
  ] as const) {
    const both = widths[outer] + widths[inner];
    [diagonal[row], neighbour[row]] = [widths[inner], both];
    slopes[row] =
      ((widths[outer] + 2 * both) * widths[inner] * chords[outer] + widths[outer] ** 2 * chords[inner]) / both;
  }
  for (let j = 1; j <= last; j++) {
    const factor = below[j] / diagonal[j - 1];
    diagonal[j] -= factor * above[j - 1];
    slopes[j] -= factor * slopes[j - 1];
  }
  slopes[last] /= diagonal[last];
  for (let j = last - 1; j >= 0; j--) slopes[j] = (slopes[j] - above[j] * slopes[j + 1]) / diagonal[j];
  return slopes;
}

/** The coefficients of each power of the time on the pieces between samples at rising times. */
function piecesThrough(times: Float64Array, values: Float64Array, isSmooth: boolean): Float64Array[] {
  const starts = values.subarray(0, -1);
  const widths = starts.map((_, j) => times[j + 1] - times[j]);
  const chords = widths.map((width, j) => (values[j + 1] - values[j]) / width);
  if (!isSmooth || widths.length < 2) return [starts, chords];
  const slopes = splineSlopes(widths, chords);
  const squares = widths.map((width, j) => (3 * chords[j] - 2 * slopes[j] - slopes[j + 1]) / width);
  const cubes = widths.map((width, j) => (slopes[j] + slopes[j + 1] - 2 * chords[j]) / width ** 2);
  return [starts, slopes.subarray(0, -1), squares, cubes];
}

/** The entries of a column, but for the first of two that share a time. */
function lastAtEachTime(times: Float64Array, column: Float64Array): Float64Array {
  const kept = new Float64Array(times.length);
  let count = 0;
  for (let j = 0; j < times.length; j++)
    if (j + 1 === times.length || times[j] !== times[j + 1]) kept[count++] = column[j];
  return kept.subarray(0, count);
}

/** The signal through samples at two or more times. Where a time stands twice it jumps, and is joined anew from there. */
export function joinSamples(
  name: string,
  times: Float64Array,
  values: Float64Array,
  { between, before }: InputText,
): Signal {
  const knots = lastAtEachTime(times, times);
  if (between === 'hold') return new Signal(name, knots, [lastAtEachTime(times, values)], 0, before);
  const powers: Float64Array[] = [];
  let jumps = false;
  for (let first = 0, end = 1, piece = 0; first < times.length; first = end++) {
    while (times[end] > times[end - 1]) end++;
    const pieces = piecesThrough(times.subarray(first, end), values.subarray(first, end), between === 'smooth');
    pieces.forEach((coefficients, k) => (powers[k] ??= new Float64Array(knots.length - 1)).set(coefficients, piece));
    jumps ||= piece > 0 && end > first + 1 && values[first] !== values[first - 1];
    piece += end - first - 1;
  }
  // Two splines meet with a corner, even where the value between them does not jump.
  const smoothness = jumps ? 0 : knots.length < times.length ? 1 : powers.length - 1;
  return new Signal(name, knots, powers, smoothness, before);
}
