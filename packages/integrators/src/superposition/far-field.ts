import { spend } from '@fracsolve/core/internal';
import type { BoxSeries } from './box-series.js';
import type { Curve } from './curve.js';

/**
 * A response that rings is smooth over short boxes only, so many boxes of that width act on each other. Past this many
 * for each sample, or this many at all, steps in time are quicker.
 */
const MOST_PAIRS = { perSample: 100, perBox: 4096 };

/** The last two terms of a series may be this many times its error, since those that it leaves out are smaller still. */
const LAST_TERMS = 10;

/** How the boxes of one width act on later ones. */
export interface Level {
  /** So many boxes before a box are too near for its series to resolve the response. It is at least 1. */
  readonly reach: number;
  /**
   * For each further distance, counted in boxes: the matrix from the moments of the earlier box to the series of each
   * unknown over the later one. They end where the boxes of twice the width take over.
   */
  readonly matrices: readonly Float64Array[];
}

/** The step response between two boxes of time, as a Chebyshev series in the time of the cause and that of the effect. */
export class FarField {
  private readonly levels: Level[] = [{ reach: 1, matrices: [] }];

  /** `spacing` is the mean time between samples, and `accuracy` a share of the peaks of the response. */
  constructor(
    private readonly response: Curve,
    private readonly peaks: Curve,
    private readonly series: BoxSeries,
    private readonly setting: { rootWidth: number; span: number; spacing: number; accuracy: number },
  ) {}

  /** The level after so many halvings. Nothing, where it would take too long. The one above must exist. */
  level(depth: number): Level | undefined {
    const { levels } = this;
    if (depth < levels.length) return levels[depth];
    const { rootWidth, span, spacing } = this.setting;
    const width = rootWidth / 2 ** depth;
    const farthest = Math.min(2 * levels[depth - 1].reach + 1, Math.floor(span / width));
    if (farthest > Math.min(MOST_PAIRS.perBox, MOST_PAIRS.perSample * Math.max(1, width / spacing))) return undefined;
    const matrices: Float64Array[] = [];
    let reach = Math.max(1, farthest);
    for (; reach > 1; reach--) {
      const matrix = this.fit(width, reach);
      if (!matrix) break;
      matrices.push(matrix);
    }
    return (levels[depth] = { reach, matrices: matrices.reverse() });
  }

  /** Nothing, where the last terms of the series show that it misses something. */
  private fit(width: number, distance: number): Float64Array | undefined {
    const { response, series } = this;
    const { spacing, accuracy } = this.setting;
    const { nodes, terms } = series;
    const { size } = response;
    const longest = (distance + 1) * width;
    // The widest boxes reach beyond the response, and are left to their halves.
    if (longest > response.times[response.times.length - 1]) return undefined;
    const square = terms * terms;
    const values = Array.from({ length: size }, () => new Float64Array(square));
    const state = new Float64Array(size);
    for (let at = 0; at < square; at++) {
      const lag = width * (distance + (nodes[Math.floor(at / terms)] - nodes[at % terms]) / 2);
      response.addTo(lag, 1, state.fill(0));
      for (let i = 0; i < size; i++) values[i][at] = state[i];
    }
    spend(2 * size * square * terms);
    this.peaks.addTo(Math.max(spacing, longest), 1, state.fill(0));
    const matrix = new Float64Array(size * square);
    for (let i = 0; i < size; i++) {
      const own = series.transformColumns(series.transformColumns(values[i]));
      for (let at = square - 2 * terms; at < square; at++)
        if (!(Math.abs(own[at]) <= LAST_TERMS * accuracy * state[i])) return undefined;
      matrix.set(own, i * square);
    }
    return matrix;
  }
}
