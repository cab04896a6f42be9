// Formulas are evaluated at the nodes of every cell. A face stands once for each of its two cells, since a slope or a
// coefficient may differ between them.
import { lineMap, type Add, type LineMap } from '../common/line-map.js';
import { placeIn, type Cell, type CellRow, type Line } from '../elements/line.js';
import { nodeRow } from '../elements/local-forms.js';

interface CellNode {
  readonly cell: Cell;
  /** Its index in the cell. */
  readonly node: number;
}

/** The nodes of all cells along one axis. Every field has the same. */
export class CellNodes {
  readonly cells: readonly Cell[];
  readonly all: readonly CellNode[];
  readonly places: Float64Array;
  /** Those of the Gauss–Lobatto rule. */
  readonly weights: Float64Array;
  readonly isPeriodic: boolean;
  private readonly starts = new Map<Cell, number>();

  constructor(private readonly line: Line) {
    this.cells = line.cells;
    this.isPeriodic = line.boundary === 'periodic';
    this.all = line.cells.flatMap((cell, k) => {
      this.starts.set(cell, cell.first + k);
      return Array.from(cell.reference.nodes, (_, node) => ({ cell, node }));
    });
    this.places = Float64Array.from(this.all, ({ cell, node }) => placeIn(cell, cell.reference.nodes[node]));
    this.weights = Float64Array.from(this.all, ({ cell, node }) => cell.width * cell.reference.weights[node]);
  }

  /** The index of the first node of a cell. */
  startOf(cell: Cell): number {
    return this.starts.get(cell) as number;
  }

  /** From the values at the nodes to these numbers. */
  reading(rows: readonly CellRow[]): LineMap {
    return lineMap(rows.length, this.all.length, (r, add) => {
      const { cell, row, scale } = rows[r];
      for (let j = 0; j < row.length; j++) add(this.startOf(cell) + j, scale * row[j]);
    });
  }

  /** The slope of its own cell's polynomial at each node. */
  slopeRows(): CellRow[] {
    return this.all.map(({ cell, node }) => ({ cell, row: cell.reference.slopes[node], scale: 1 / cell.width }));
  }

  interpolation(points: ArrayLike<number>): LineMap {
    const rows = Array.from(points, (place) => {
      const cell = this.line.cellAt(place);
      return { cell, row: cell.reference.valuesAt((place - cell.lower) / cell.width), scale: 1 };
    });
    return this.reading(rows);
  }

  /**
   * The slope within each cell, with the jump at a face spread over its two nodes. Its mean on a field's unknowns is
   * Galerkin's −∫ flux ∂v, so that what leaves one cell enters the next.
   */
  divergence(): LineMap {
    const { all, weights, isPeriodic } = this;
    return lineMap(all.length, all.length, (q, add) => {
      const { cell, node } = all[q];
      cell.reference.slopes[node].forEach((w, j) => add(q - node + j, w / cell.width));
      if (node > 0 && node < cell.reference.degree) return;
      const [below, above] = (node ? [q, q + 1] : [q - 1, q]).map((k) => (k + all.length) % all.length);
      if (above < below && !isPeriodic) return;
      add(above, 1 / (weights[below] + weights[above]));
      add(below, -1 / (weights[below] + weights[above]));
    });
  }
}

/** Between one field and the nodes of the cells, along one axis. */
export interface FieldMaps {
  /** From a padded line. */
  readonly value: LineMap;
  readonly slope: LineMap;
  /** To the unknowns. A face takes the weighted mean of its two nodes. */
  readonly mean: LineMap;
}

/** At an end with a condition on the gradient, the slope is the one that the condition gives, unless the end `isFree`. */
export function fieldMaps(line: Line, nodes: CellNodes, isFree: readonly boolean[]): FieldMaps {
  const { boundary, size } = line;
  const values = nodes.all.map(({ cell, node }) => ({ cell, row: nodeRow(cell, node), scale: 1 }));
  const slopes = nodes.slopeRows();
  /** The first node lies just inside. With the slope that it has there, slope/x at the centre of a radius is u_xx. */
  function addBend(add: Add): void {
    const { reference, width } = line.cells[0];
    for (let q = 1; q <= reference.degree; q++)
      reference.slopes[q].forEach((weight, j) =>
        line.addNode(j, (nodes.places[0] * reference.slopes[0][q] * weight) / width ** 2, add),
      );
  }
  const slope = lineMap(slopes.length, size + 2, (q, add) => {
    const end = [0, slopes.length - 1].indexOf(q);
    const condition = boundary !== 'periodic' && !isFree[end] && [boundary.lower, boundary.upper][end];
    const { cell, row, scale } = slopes[q];
    if (condition && condition.gradientWeight) {
      add(end * (size + 1), 1 / condition.gradientWeight);
      line.addNode(end * (line.nodes.length - 1), -condition.valueWeight / condition.gradientWeight, add);
      if (q === 0 && cell.lower === 0) addBend(add);
    } else for (let j = 0; j < row.length; j++) line.addNode(cell.first + j, scale * row[j], add);
  });
  const mean = line.testing(values.map((row, q) => ({ ...row, scale: nodes.weights[q] })));
  return { value: line.reading(values), slope, mean };
}
