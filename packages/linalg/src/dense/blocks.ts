import type { Kernels } from '../kernels/kernels.js';
import { slicedMultiply } from '../kernels/sliced-multiply.js';

/** A block of a matrix in the kernels' heap. Its imaginary part lies `plane` further on, and 0 means that it is real. */
export interface Block {
  readonly at: number;
  readonly stride: number;
  readonly plane: number;
}

/** Triangles and panels of at most this width are not split further. */
export const LEAF_WIDTH = 4;

/** Where to split a width in two, so that the first part is whole tiles of the product. */
export function splitPoint(width: number): number {
  return ((width + 7) >> 3) << 2;
}

export function subBlock({ at, stride, plane }: Block, row: number, column: number): Block {
  return { at: at + row * stride + column, stride, plane };
}

/** C −= A B, where the three blocks are all real or all complex. */
export function subtractProduct(
  kernels: Kernels,
  rows: number,
  inner: number,
  columns: number,
  a: Block,
  b: Block,
  c: Block,
): void {
  slicedMultiply(kernels, rows, inner, columns, -1, a.at, a.stride, 1, b.at, b.stride, 1, c.at, c.stride, true);
  if (a.plane === 0) return;
  const aIm = a.at + a.plane;
  const bIm = b.at + b.plane;
  const cIm = c.at + c.plane;
  slicedMultiply(kernels, rows, inner, columns, 1, aIm, a.stride, 1, bIm, b.stride, 1, c.at, c.stride, true);
  slicedMultiply(kernels, rows, inner, columns, -1, a.at, a.stride, 1, bIm, b.stride, 1, cIm, c.stride, true);
  slicedMultiply(kernels, rows, inner, columns, -1, aIm, a.stride, 1, b.at, b.stride, 1, cIm, c.stride, true);
}

/** Row i of B −= T[i, j] · row j of B. */
function eliminate(kernels: Kernels, columns: number, triangle: Block, b: Block, i: number, j: number): void {
  const entry = triangle.at + i * triangle.stride + j;
  const from = b.at + j * b.stride;
  const to = b.at + i * b.stride;
  const re = kernels.heap[entry];
  kernels.addScaled(columns, -re, from, to);
  if (triangle.plane === 0) return;
  const im = kernels.heap[entry + triangle.plane];
  kernels.addScaled(columns, im, from + b.plane, to);
  kernels.addScaled(columns, -re, from + b.plane, to + b.plane);
  kernels.addScaled(columns, -im, from, to + b.plane);
}

/** Multiplies `count` entries, `step` apart, by re + i·im. */
function scaleEntries(
  heap: Float64Array,
  count: number,
  at: number,
  step: number,
  plane: number,
  re: number,
  im: number,
): void {
  if (plane === 0) for (let k = 0; k < count; k++, at += step) heap[at] *= re;
  else {
    for (let k = 0; k < count; k++, at += step) {
      const x = heap[at];
      heap[at] = x * re - heap[at + plane] * im;
      heap[at + plane] = x * im + heap[at + plane] * re;
    }
  }
}

/** B = L⁻¹ B for the lower triangle of a block, with ones on its diagonal. */
export function solveLower(kernels: Kernels, size: number, columns: number, lower: Block, b: Block): void {
  if (size <= LEAF_WIDTH) {
    for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) eliminate(kernels, columns, lower, b, i, j);
    return;
  }
  const half = splitPoint(size);
  const rest = subBlock(b, half, 0);
  solveLower(kernels, half, columns, lower, b);
  subtractProduct(kernels, size - half, half, columns, subBlock(lower, half, 0), b, rest);
  solveLower(kernels, size - half, columns, subBlock(lower, half, half), rest);
}

/** B = U⁻¹ B for the upper triangle of a block, whose diagonal holds reciprocals. */
export function solveUpper(kernels: Kernels, size: number, columns: number, upper: Block, b: Block): void {
  if (size <= LEAF_WIDTH) {
    const { heap } = kernels;
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) eliminate(kernels, columns, upper, b, i, j);
      const diagonal = upper.at + i * upper.stride + i;
      scaleEntries(heap, columns, b.at + i * b.stride, 1, b.plane, heap[diagonal], heap[diagonal + upper.plane]);
    }
    return;
  }
  const half = splitPoint(size);
  const rest = subBlock(b, half, 0);
  solveUpper(kernels, size - half, columns, subBlock(upper, half, half), rest);
  subtractProduct(kernels, half, size - half, columns, subBlock(upper, 0, half), rest, b);
  solveUpper(kernels, half, columns, upper, b);
}

/** Exchanges two runs of `count` numbers. */
export function swapRuns(values: Float64Array, count: number, first: number, second: number): void {
  for (let j = 0; j < count; j++) {
    const held = values[first + j];
    values[first + j] = values[second + j];
    values[second + j] = held;
  }
}
