import type { AxisBoundary, Interval } from '@fracsolve/core';
import { lineMap, type LineMap } from '../common/line-map.js';
import { referenceCell, type ReferenceCell } from './cell.js';

/** The cells along one axis: their faces in rising order, from end to end, and the degree of each. */
export interface LineMesh {
  readonly faces: readonly number[];
  readonly degrees: readonly number[];
  /** True for one cell of sines and cosines round a periodic axis. Its degree is the odd number of its nodes. */
  readonly waves?: boolean;
  /** The ends and the breaks for which it was made. Where those of a problem lie elsewhere, the faces move with them. */
  readonly anchors?: readonly number[];
}

export interface Cell {
  readonly lower: number;
  readonly upper: number;
  readonly width: number;
  readonly reference: ReferenceCell;
  /** The index of its first node. Its last is the first of the next cell. */
  readonly first: number;
}

/** Numbers that are each a combination of the nodal values of one cell: Σ scale · row[j] · (value at node j). */
export interface CellRow {
  readonly cell: Cell;
  readonly row: ArrayLike<number>;
  readonly scale: number;
}

/** Data at a face are read this far inside the cell: a share of its width, and enough to clear the rounding of the face. */
const INSIDE = { ofWidth: 1e-13, ofPlace: 16 * Number.EPSILON };

/** The place at a position in [0, 1] of a cell. The two ends are moved inside, so that a jump on a face is seen from this side. */
export function placeIn({ lower, upper }: Pick<Cell, 'lower' | 'upper'>, position: number): number {
  const width = upper - lower;
  const margin = Math.max(INSIDE.ofWidth * width, INSIDE.ofPlace * Math.max(-lower, upper));
  return Math.min(upper - margin, Math.max(lower + margin, lower + width * position));
}

/** Continuous piecewise polynomials on one axis. The unknowns are their values at the nodes, but for an end whose value is given. */
export class Line {
  readonly cells: readonly Cell[];
  readonly interval: Interval;
  readonly nodes: Float64Array;
  /** The number of unknowns. */
  readonly size: number;
  /** The weight of each unknown in the Gauss–Lobatto rule: the diagonal mass matrix. */
  readonly weights: Float64Array;
  /** The node of the first unknown. */
  readonly skipped: number;

  constructor(
    readonly mesh: LineMesh,
    readonly boundary: AxisBoundary,
  ) {
    const { faces, degrees, waves } = mesh;
    let last = 0;
    this.cells = degrees.map((degree, k) => {
      const [lower, upper] = [faces[k], faces[k + 1]];
      return {
        lower,
        upper,
        width: upper - lower,
        reference: referenceCell(degree, waves),
        first: (last += degree) - degree,
      };
    });
    this.interval = [faces[0], faces[degrees.length]];
    const isFree = (end: 'lower' | 'upper'): boolean =>
      boundary === 'periodic' ? end === 'lower' : boundary[end].gradientWeight !== 0;
    this.skipped = isFree('lower') ? 0 : 1;
    this.size = last - this.skipped + (isFree('upper') ? 1 : 0);
    this.nodes = new Float64Array(last + 1).fill(this.interval[1]);
    this.weights = new Float64Array(this.size);
    for (const { lower, width, reference, first } of this.cells) {
      reference.nodes.forEach((position, j) => {
        if (j < reference.degree) this.nodes[first + j] = lower + width * position;
        const unknown = this.unknownAt(first + j);
        if (unknown !== undefined) this.weights[unknown] += width * reference.weights[j];
      });
    }
  }

  unknownAt(node: number): number | undefined {
    if (this.boundary === 'periodic') return node % this.size;
    const unknown = node - this.skipped;
    return unknown >= 0 && unknown < this.size ? unknown : undefined;
  }

  /** The cell that holds a place. A face belongs to the cell above it. */
  cellAt(place: number): Cell {
    const { cells } = this;
    let [low, high] = [0, cells.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (cells[middle].lower <= place) low = middle;
      else high = middle - 1;
    }
    return cells[low];
  }

  /** Adds a multiple of the value at a node, as it stands in a padded line. */
  addNode(node: number, weight: number, add: (column: number, weight: number) => void): void {
    const unknown = this.unknownAt(node);
    if (unknown !== undefined) add(unknown + 1, weight);
    else if (this.boundary !== 'periodic')
      add(node ? this.size + 1 : 0, weight / this.boundary[node ? 'upper' : 'lower'].valueWeight);
  }

  /** From a padded line to these numbers. */
  reading(rows: readonly CellRow[]): LineMap {
    return lineMap(rows.length, this.size + 2, (r, add) => {
      const { cell, row, scale } = rows[r];
      for (let j = 0; j < row.length; j++) this.addNode(cell.first + j, scale * row[j], add);
    });
  }

  /**
   * From one number for each row to the unknowns: Galerkin's method. A number is multiplied by what its row makes of the
   * basis function of each unknown, and divided by that unknown's weight.
   */
  testing(rows: readonly CellRow[]): LineMap {
    const entries = Array.from(this.weights, (): number[] => []);
    rows.forEach(({ cell, row, scale }, r) => {
      for (let j = 0; j < row.length; j++) entries[this.unknownAt(cell.first + j) ?? -1]?.push(r, scale * row[j]);
    });
    return lineMap(this.size, rows.length, (i, add) => {
      for (let k = 0; k < entries[i].length; k += 2) add(entries[i][k], entries[i][k + 1] / this.weights[i]);
    });
  }
}
