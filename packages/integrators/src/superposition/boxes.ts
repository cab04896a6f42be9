import { gaussLegendre, type Rule } from '@fracsolve/quadrature';
import { countBelow } from '@fracsolve/core/internal';
import type { BoxSeries } from './box-series.js';
import type { Changes } from './changes.js';

/** A box with more knots than this takes its moments from its halves, which are needed anyway. */
const MOST_DIRECT = 12;

/** The time from index · width up to the next such, with the knots from `first` to `last` − 1. */
export class Box {
  halves?: readonly [Box, Box] = undefined;
  moments?: number[] = undefined;

  constructor(
    readonly index: number,
    readonly width: number,
    readonly first: number,
    readonly last: number,
  ) {}
}

/** The span of a signal, halved again and again. A box sums up how the signal changes in it, as moments ∫ T_k d signal. */
export class Boxes {
  readonly root: Box;
  /** It is exact for a moment of the slope of one piece. */
  private readonly rule: Rule;

  constructor(
    private readonly changes: Changes,
    private readonly series: BoxSeries,
  ) {
    // With a power of 2 as its width, the edges of all boxes are exact.
    this.root = new Box(0, 2 ** (Math.floor(Math.log2(changes.span)) + 1), 0, changes.times.length);
    this.rule = gaussLegendre(Math.ceil((series.terms + changes.degree - 1) / 2), [0, 1]);
  }

  halvesOf(box: Box): readonly [Box, Box] {
    if (box.halves) return box.halves;
    const { first, last } = box;
    const [index, width] = [2 * box.index, box.width / 2];
    const middle = countBelow(this.changes.times, (index + 1) * width, first, last);
    return (box.halves = [new Box(index, width, first, middle), new Box(index + 1, width, middle, last)]);
  }

  momentsOf(box: Box): readonly number[] {
    if (box.moments) return box.moments;
    const { series } = this;
    const moments = [];
    for (let k = 0; k < series.terms; k++) moments.push(-0);
    if (box.last - box.first <= MOST_DIRECT) this.addPieces(box, moments);
    else for (let half = 0; half < 2; half++) series.addHalf(half, this.momentsOf(this.halvesOf(box)[half]), moments);
    return (box.moments = moments);
  }

  private addPieces({ index, width, first, last }: Box, moments: number[]): void {
    const { changes, series } = this;
    const { times, jumps, degree } = changes;
    const { nodes, weights } = this.rule;
    const start = index * width;
    for (let j = first; j < last; j++)
      if (jumps[0][j] !== 0) series.addMass((2 * (times[j] - start)) / width - 1, jumps[0][j], moments);
    for (let j = Math.max(0, first - 1); degree > 0 && j < last; j++) {
      const from = Math.max(start, times[j]);
      const length = (j + 1 < last ? times[j + 1] : start + width) - from;
      for (let q = 0; q < nodes.length; q++) {
        const along = length * nodes[q];
        const mass = length * weights[q] * changes.rate(1, j, from - times[j] + along);
        series.addMass((2 * (from - start + along)) / width - 1, mass, moments);
      }
    }
  }
}
