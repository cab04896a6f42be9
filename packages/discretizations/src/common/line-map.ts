import { spend } from '@fracsolve/core/internal';
import { multiplyInto } from '@fracsolve/linalg';

/**
 * A matrix that maps values along one axis to other values along it, stored by rows with the zeros left out.
 * The entries of row r are at `starts[r]` up to `starts[r + 1]`.
 */
export interface LineMap {
  readonly rows: number;
  readonly columns: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly weights: Float64Array;
  /** All entries, row by row, where most are not zero. Many lines are then one matrix product. */
  readonly dense?: Float64Array;
  readonly isIdentity?: boolean;
}

/** What a product with an entry costs, in multiplications, since its place must be looked up. */
const INDEXED_WORK = 2;

export type Add = (column: number, weight: number) => void;

/** Builds a map row by row. Entries that `fill` adds at one column add up. */
export function lineMap(rows: number, columns: number, fill: (row: number, add: Add) => void): LineMap {
  const starts = new Int32Array(rows + 1);
  const indices: number[] = [];
  const weights: number[] = [];
  const places = new Int32Array(columns).fill(-1);
  let start = 0;
  function add(column: number, weight: number): void {
    if (weight === 0) return;
    if (places[column] >= start) {
      weights[places[column]] += weight;
    } else {
      places[column] = indices.push(column) - 1;
      weights.push(weight);
    }
  }
  for (let row = 0; row < rows; row++) {
    fill(row, add);
    starts[row + 1] = start = indices.length;
    spend(start - starts[row]);
  }
  const dense = 3 * indices.length > rows * columns ? new Float64Array(rows * columns) : undefined;
  for (let row = 0; dense && row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) dense[row * columns + indices[k]] = weights[k];
  }
  return { rows, columns, starts, indices: Int32Array.from(indices), weights: Float64Array.from(weights), dense };
}

export function identityMap(size: number): LineMap {
  return { ...lineMap(size, size, (row, add) => add(row, 1)), isIdentity: true };
}

export function forEachInRow(map: LineMap, row: number, visit: Add): void {
  for (let k = map.starts[row]; k < map.starts[row + 1]; k++) visit(map.indices[k], map.weights[k]);
}

/** Applies the map to the middle index of `values`, which has the shape outer × columns × inner. */
export function applyAlong(
  { rows, columns, starts, indices, weights, dense, isIdentity }: LineMap,
  values: Float64Array,
  outer: number,
  inner: number,
  out: Float64Array = new Float64Array(outer * rows * inner),
): Float64Array {
  if (isIdentity) {
    out.set(values.subarray(0, outer * rows * inner));
    return out;
  }
  if (dense && (outer === 1) !== (inner === 1)) {
    if (outer === 1) multiplyInto(out, dense, values, rows, columns, inner);
    else multiplyInto(out, values, dense, outer, columns, rows, { transposeB: true });
    return out;
  }
  if (dense && outer === 1) {
    spend(dense.length);
    for (let row = 0, at = 0; row < rows; row++) {
      let sum = 0;
      for (let column = 0; column < columns; column++) sum += dense[at++] * values[column];
      out[row] = sum;
    }
    return out;
  }
  if (inner > 1) out.fill(0, 0, outer * rows * inner);
  for (let line = 0; line < outer; line++) {
    const from = line * columns * inner;
    spend(INDEXED_WORK * weights.length * inner);
    for (let row = 0; row < rows; row++) {
      const to = (line * rows + row) * inner;
      const end = starts[row + 1];
      if (inner === 1) {
        let sum = 0;
        for (let k = starts[row]; k < end; k++) sum += weights[k] * values[from + indices[k]];
        out[to] = sum;
        continue;
      }
      for (let k = starts[row]; k < end; k++) {
        const weight = weights[k];
        const at = from + indices[k] * inner;
        for (let j = 0; j < inner; j++) out[to + j] += weight * values[at + j];
      }
    }
  }
  return out;
}

/** Applies one map along each axis of values on a grid. */
export function applyOnGrid([x, y]: readonly LineMap[], values: Float64Array): Float64Array {
  if (!y) return applyAlong(x, values, 1, 1);
  return applyAlong(y, applyAlong(x, values, 1, y.columns), x.rows, 1);
}

/** The map with the entries `entry(row, column)`, which are asked for row by row. */
export function denseLineMap(rows: number, columns: number, entry: (row: number, column: number) => number): LineMap {
  const dense = new Float64Array(rows * columns);
  const indices = new Int32Array(dense.length);
  const starts = Int32Array.from({ length: rows + 1 }, (_, row) => row * columns);
  for (let row = 0, at = 0; row < rows; row++) {
    spend(columns);
    for (let column = 0; column < columns; column++, at++) {
      dense[at] = entry(row, column);
      indices[at] = column;
    }
  }
  return { rows, columns, starts, indices, weights: dense, dense };
}

/** One product outer · diag(scales) · inner. */
export interface LineProduct {
  readonly outer: LineMap;
  readonly scales?: Float64Array;
  readonly inner: LineMap;
}

/** The sum of the products, as one map. */
export function compose(...products: readonly LineProduct[]): LineMap {
  const [{ rows }, { columns }] = [products[0].outer, products[0].inner];
  if (products.every(({ outer, inner }) => outer.dense && inner.dense)) {
    const parts = products.map(({ outer, scales, inner }) =>
      applyAlong(
        outer,
        (inner.dense as Float64Array).map((weight, at) => weight * (scales?.[Math.floor(at / columns)] ?? 1)),
        1,
        columns,
      ),
    );
    return denseLineMap(rows, columns, (i, j) => parts.reduce((sum, part) => sum + part[i * columns + j], 0));
  }
  const sums = new Float64Array(columns);
  const lastRow = new Int32Array(columns).fill(-1);
  const touched = new Int32Array(columns);
  return lineMap(rows, columns, (row, add) => {
    let count = 0;
    for (const { outer, scales, inner } of products) {
      const { starts, indices, weights } = inner;
      for (let k = outer.starts[row]; k < outer.starts[row + 1]; k++) {
        const middle = outer.indices[k];
        const factor = outer.weights[k] * (scales ? scales[middle] : 1);
        spend(starts[middle + 1] - starts[middle]);
        for (let m = starts[middle], end = starts[middle + 1]; m < end; m++) {
          const column = indices[m];
          if (lastRow[column] !== row) {
            lastRow[column] = row;
            sums[column] = 0;
            touched[count++] = column;
          }
          sums[column] += factor * weights[m];
        }
      }
    }
    for (let k = 0; k < count; k++) add(touched[k], sums[touched[k]]);
  });
}
