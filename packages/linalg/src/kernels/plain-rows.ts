import type { RowKernels } from './row-kernels.js';

/** The twins of assembly/rows.ts in plain JavaScript. They round alike. */
export function plainRowKernels(heap: Float64Array): RowKernels {
  const indices = new Int32Array(heap.buffer, heap.byteOffset, 2 * heap.length);
  const index = (list: number, k: number): number => indices[2 * list + k];

  /** Adds sign · Σ entry · x, over the entries from `first` to before `last`, to the complex number at `out`. */
  function addRowProduct(
    group: number,
    first: number,
    last: number,
    columns: number,
    matrix: number,
    x: number,
    sign: number,
    out: number,
  ): void {
    let [reRe, reIm, imRe, imIm] = [0, 0, 0, 0];
    for (let k = first, at = matrix + first * group; k < last; k++, at += group) {
      const from = x + index(columns, k) * group;
      reRe += heap[at] * heap[from];
      reIm += heap[at] * heap[from + 1];
      imRe += heap[at + 1] * heap[from];
      imIm += heap[at + 1] * heap[from + 1];
    }
    heap[out] += sign * (reRe - imIm);
    heap[out + 1] += sign * (reIm + imRe);
  }

  function multiplyBy(factor: number, target: number): void {
    const re = heap[target];
    heap[target] = heap[factor] * re - heap[factor + 1] * heap[target + 1];
    heap[target + 1] = heap[factor] * heap[target + 1] + heap[factor + 1] * re;
  }

  return {
    addEntries(count, length, places, values, factors, matrix) {
      const group = 2 * count;
      for (let k = 0; k < length; k++) {
        const target = matrix + index(places, k) * group;
        for (let s = 0; s < group; s++) heap[target + s] += heap[values + k] * heap[factors + s];
      }
    },
    factorRows(count, first, last, starts, diagonals, columns, matrix, places, work, leastChange, mostChange) {
      const group = 2 * count;
      for (let i = first; i < last; i++) {
        const [start, diagonal, end] = [index(starts, i), index(diagonals, i), index(starts, i + 1)];
        const pivots = matrix + diagonal * group;
        for (let k = start; k < end; k++) indices[2 * places + index(columns, k)] = k;
        for (let s = 0; s < group; s++) heap[work + s] = heap[pivots + s];
        for (let k = start; k < diagonal; k++) {
          const row = index(columns, k);
          const multipliers = matrix + k * group;
          for (let s = 0; s < group; s += 2) multiplyBy(matrix + index(diagonals, row) * group + s, multipliers + s);
          for (let above = index(diagonals, row) + 1; above < index(starts, row + 1); above++) {
            const place = index(places, index(columns, above));
            if (place < start || place >= end) continue;
            for (let s = 0, from = matrix + above * group, to = matrix + place * group; s < group; s += 2) {
              heap[to + s] -= heap[multipliers + s] * heap[from + s] - heap[multipliers + s + 1] * heap[from + s + 1];
              heap[to + s + 1] -=
                heap[multipliers + s] * heap[from + s + 1] + heap[multipliers + s + 1] * heap[from + s];
            }
          }
        }
        for (let s = 0; s < group; s += 2) {
          const re = heap[pivots + s];
          const im = heap[pivots + s + 1];
          const size = Math.abs(re) + Math.abs(im);
          const before = Math.abs(heap[work + s]) + Math.abs(heap[work + s + 1]);
          const square = re * re + im * im;
          if (!(size > leastChange * before && size < mostChange * before && square > 1e-300 && square < 1e300))
            return false;
          heap[pivots + s] = re / square;
          heap[pivots + s + 1] = -im / square;
        }
      }
      return true;
    },
    solveRows(count, size, starts, diagonals, columns, matrix, x) {
      const group = 2 * count;
      for (let i = 0; i < size; i++) {
        for (let s = 0; s < group; s += 2)
          addRowProduct(
            group,
            index(starts, i),
            index(diagonals, i),
            columns,
            matrix + s,
            x + s,
            -1,
            x + i * group + s,
          );
      }
      for (let i = size - 1; i >= 0; i--) {
        const diagonal = index(diagonals, i);
        for (let s = 0; s < group; s += 2) {
          addRowProduct(group, diagonal + 1, index(starts, i + 1), columns, matrix + s, x + s, -1, x + i * group + s);
          multiplyBy(matrix + diagonal * group + s, x + i * group + s);
        }
      }
    },
    multiplyRows(count, size, starts, columns, matrix, x, out) {
      const group = 2 * count;
      heap.fill(0, out, out + size * group);
      for (let i = 0; i < size; i++) {
        for (let s = 0; s < group; s += 2)
          addRowProduct(
            group,
            index(starts, i),
            index(starts, i + 1),
            columns,
            matrix + s,
            x + s,
            1,
            out + i * group + s,
          );
      }
    },
  };
}
