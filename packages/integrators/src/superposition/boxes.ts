import { gaussLegendre, type Rule } from '@fracsolve/quadrature';
import { countBelow } from '@fracsolve/core/internal';
import type { BoxSeries } from './box-series.js';
import type { Changes } from './changes.js';

/** A box with more knots than this takes its moments from its halves, which are needed anyway. */
const MOST_DIRECT = 16;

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
  /** It is exact for a moment of the slope of one piece, and has its nodes in pairs. */
  private readonly rule: Rule;
  /** Plain arrays are far quicker to make than typed ones, and those that start from −0 hold doubles from the first. */
  private readonly zeros: number[] = [];

  constructor(
    private readonly changes: Changes,
    private readonly series: BoxSeries,
  ) {
    // With a power of 2 as its width, the edges of all boxes are exact.
    this.root = new Box(0, 2 ** (Math.floor(Math.log2(changes.span)) + 1), 0, changes.times.length);
    while (this.zeros.length < series.terms) this.zeros.push(-0);
    this.rule = gaussLegendre(2 * Math.ceil((series.terms + changes.degree - 1) / 4), [0, 1]);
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
    const moments = this.zeros.slice();
    if (box.last - box.first <= MOST_DIRECT) this.addPieces(box, moments);
    else for (let half = 0; half < 2; half++) series.addHalf(half, this.momentsOf(this.halvesOf(box)[half]), moments);
    return (box.moments = moments);
  }

  private addPieces({ index, width, first, last }: Box, moments: number[]): void {
    const { changes, series } = this;
    const { times, jumps, degree } = changes;
    const { nodes, weights } = this.rule;
    const start = index * width;
    const placeOf = (since: number): number => (2 * since) / width - 1;
    for (let j = first; j < last; j += 2) {
      const other = Math.min(j + 1, last - 1);
      const mass = jumps[0][j];
      const otherMass = other > j ? jumps[0][other] : 0;
      if (mass !== 0 || otherMass !== 0)
        series.addMasses(placeOf(times[j] - start), mass, placeOf(times[other] - start), otherMass, moments);
    }
    for (let j = Math.max(0, first - 1); degree > 0 && j < last; j++) {
      const from = Math.max(start, times[j]);
      const length = (j + 1 < last ? times[j + 1] : start + width) - from;
      for (let q = 0; q < nodes.length; q += 2) {
        const early = length * nodes[q];
        const late = length * nodes[q + 1];
        series.addMasses(
          placeOf(from - start + early),
          length * weights[q] * changes.rate(1, j, from - times[j] + early),
          placeOf(from - start + late),
          length * weights[q + 1] * changes.rate(1, j, from - times[j] + late),
          moments,
        );
      }
    }
  }
}
