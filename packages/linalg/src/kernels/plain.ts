import type { Kernels } from './kernels.js';
import { plainRowKernels } from './plain-rows.js';

/** A matrix inside an array: entry (i, j) is at offset + i · rowStep + j · columnStep. */
export interface MatrixView {
  readonly values: Float64Array;
  readonly offset: number;
  readonly rowStep: number;
  readonly columnStep: number;
}

/** The matrix product in plain JavaScript. Tiles of 2 × 4 sums stay in registers. */
export function plainMultiply(
  rows: number,
  inner: number,
  columns: number,
  scale: number,
  left: MatrixView,
  right: MatrixView,
  result: MatrixView,
  accumulate: boolean,
): void {
  const { values: a, rowStep: aRow, columnStep: aColumn } = left;
  const { values: b, rowStep: bRow, columnStep: bColumn } = right;
  const { values: out, rowStep: outRow } = result;
  if (!accumulate) {
    for (let i = 0; i < rows; i++) for (let j = 0, at = result.offset + i * outRow; j < columns; j++) out[at + j] = 0;
  }
  const tiledRows = rows & ~1;
  const tiledColumns = columns & ~3;
  for (let j = 0; j < tiledColumns; j += 4) {
    for (let i = 0; i < tiledRows; i += 2) {
      let s00 = 0,
        s01 = 0,
        s02 = 0,
        s03 = 0,
        s10 = 0,
        s11 = 0,
        s12 = 0,
        s13 = 0;
      let p = left.offset + i * aRow;
      let q = right.offset + j * bColumn;
      for (let k = 0; k < inner; k++, p += aColumn, q += bRow) {
        const a0 = a[p],
          a1 = a[p + aRow];
        const b0 = b[q],
          b1 = b[q + bColumn],
          b2 = b[q + 2 * bColumn],
          b3 = b[q + 3 * bColumn];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s02 += a0 * b2;
        s03 += a0 * b3;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s12 += a1 * b2;
        s13 += a1 * b3;
      }
      let at = result.offset + i * outRow + j;
      out[at] += scale * s00;
      out[at + 1] += scale * s01;
      out[at + 2] += scale * s02;
      out[at + 3] += scale * s03;
      at += outRow;
      out[at] += scale * s10;
      out[at + 1] += scale * s11;
      out[at + 2] += scale * s12;
      out[at + 3] += scale * s13;
    }
  }
  for (let i = 0; i < rows; i++) {
    for (let j = i < tiledRows ? tiledColumns : 0; j < columns; j++) {
      let sum = 0;
      let p = left.offset + i * aRow;
      let q = right.offset + j * bColumn;
      for (let k = 0; k < inner; k++, p += aColumn, q += bRow) sum += a[p] * b[q];
      out[result.offset + i * outRow + j] += scale * sum;
    }
  }
}

export function plainKernels(heap: Float64Array): Kernels {
  const view = (offset: number, rowStep: number, columnStep: number): MatrixView => ({
    values: heap,
    offset,
    rowStep,
    columnStep,
  });
  return {
    ...plainRowKernels(heap),
    heap,
    multiply(rows, inner, columns, scale, a, aRow, aColumn, b, bRow, bColumn, out, outRow, accumulate) {
      plainMultiply(
        rows,
        inner,
        columns,
        scale,
        view(a, aRow, aColumn),
        view(b, bRow, bColumn),
        view(out, outRow, 1),
        accumulate,
      );
    },
    addScaled(count, factor, x, y) {
      for (let i = 0; i < count; i++) heap[y + i] += factor * heap[x + i];
    },
    dot(count, x, y) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += heap[x + i] * heap[y + i];
      return sum;
    },
    rotate(count, x, y, cos, sin) {
      for (let i = 0; i < count; i++) {
        const first = heap[x + i];
        const second = heap[y + i];
        heap[x + i] = cos * first + sin * second;
        heap[y + i] = cos * second - sin * first;
      }
    },
  };
}
