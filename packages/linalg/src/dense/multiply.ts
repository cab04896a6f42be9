import { InputError } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { borrowSimd, kernelsOwning, SPARE_NUMBERS } from '../kernels/backend.js';
import { plainMultiply, type MatrixView } from '../kernels/plain.js';
import { KERNEL_GAIN, slicedMultiply } from '../kernels/sliced-multiply.js';

export interface MultiplyOptions {
  /** A factor on the product. The default is 1. */
  readonly scale?: number;
  /** Adds the product to `out`, which is otherwise overwritten. */
  readonly accumulate?: boolean;
  /** The array holds the transpose of the factor: `inner` rows of length `rows`. */
  readonly transposeA?: boolean;
  /** The array holds the transpose of the factor: `columns` rows of length `inner`. */
  readonly transposeB?: boolean;
  /** For blocks of larger matrices: the index of the first entry. */
  readonly offsetA?: number;
  readonly offsetB?: number;
  readonly offsetOut?: number;
  /** For blocks of larger matrices: the distance between stored rows. */
  readonly strideA?: number;
  readonly strideB?: number;
  readonly strideOut?: number;
}

const DEFAULTS: MultiplyOptions = {};
/** Below this many multiplications, the way into WebAssembly costs more than it saves. */
const SMALLEST_SIMD_WORK = 400;

function view(
  name: string,
  values: Float64Array,
  rows: number,
  columns: number,
  transposed = false,
  offset = 0,
  stride?: number,
): MatrixView {
  const height = transposed ? columns : rows;
  const width = transposed ? rows : columns;
  stride ??= width;
  const whole = (height | 0) === height && (width | 0) === width && (offset | 0) === offset && (stride | 0) === stride;
  const end = height > 0 && width > 0 ? offset + (height - 1) * stride + width : 0;
  if (!whole || (height | width | offset) < 0 || stride < width || end > values.length) {
    throw new InputError(
      `${name} has ${values.length} numbers, which do not hold ${height} rows of ${width} at offset ${offset} and stride ${stride}.`,
    );
  }
  return { values, offset, rowStep: transposed ? 1 : stride, columnStep: transposed ? stride : 1 };
}

/** Copies `height` rows of `width` numbers between two arrays. */
function copyBlock(
  height: number,
  width: number,
  from: Float64Array,
  fromOffset: number,
  fromStride: number,
  to: Float64Array,
  toOffset: number,
  toStride: number,
): void {
  if (fromStride === width && toStride === width) {
    width *= height;
    height = 1;
  }
  for (let i = 0; i < height; i++, fromOffset += fromStride, toOffset += toStride) {
    if (width > 48) to.set(from.subarray(fromOffset, fromOffset + width), toOffset);
    else for (let j = 0; j < width; j++) to[toOffset + j] = from[fromOffset + j];
  }
}

/** Copies a matrix into the heap without gaps, in the order in which it is stored. */
function copyIn(matrix: MatrixView, rows: number, columns: number, heap: Float64Array, offset: number): MatrixView {
  if (matrix.columnStep === 1) {
    copyBlock(rows, columns, matrix.values, matrix.offset, matrix.rowStep, heap, offset, columns);
    return { values: heap, offset, rowStep: columns, columnStep: 1 };
  }
  copyBlock(columns, rows, matrix.values, matrix.offset, matrix.columnStep, heap, offset, rows);
  return { values: heap, offset, rowStep: 1, columnStep: rows };
}

/**
 * out = A B for a `rows` × `inner` matrix A and an `inner` × `columns` matrix B, all stored row by row.
 * The result must not overlap a factor. See `createWorkspace` for products that copy nothing.
 */
export function multiplyInto(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
  columns: number,
  options: MultiplyOptions = DEFAULTS,
): void {
  const { scale = 1, accumulate = false } = options;
  const left = view('The left factor', a, rows, inner, options.transposeA, options.offsetA, options.strideA);
  const right = view('The right factor', b, inner, columns, options.transposeB, options.offsetB, options.strideB);
  const result = view('The result', out, rows, columns, false, options.offsetOut, options.strideOut);
  const work = rows * inner * columns;
  if (work > 0 && ((out === a && result.offset === left.offset) || (out === b && result.offset === right.offset))) {
    throw new InputError('A product cannot overwrite one of its factors. Pass another array for the result.');
  }
  if (work < SMALLEST_SIMD_WORK) return plainMultiply(rows, inner, columns, scale, left, right, result, accumulate);

  const owner = kernelsOwning(out);
  if (owner && b.buffer === out.buffer && (a.buffer === out.buffer || a.length <= SPARE_NUMBERS)) {
    const start = owner.heap.byteOffset;
    const atA = a.buffer === out.buffer ? (a.byteOffset - start) >> 3 : owner.heap.length - SPARE_NUMBERS;
    if (a.buffer !== out.buffer) owner.heap.set(a, atA);
    return slicedMultiply(
      owner,
      rows,
      inner,
      columns,
      scale,
      atA + left.offset,
      left.rowStep,
      left.columnStep,
      ((b.byteOffset - start) >> 3) + right.offset,
      right.rowStep,
      right.columnStep,
      ((out.byteOffset - start) >> 3) + result.offset,
      result.rowStep,
      accumulate,
    );
  }

  const at = (rows + columns) * inner;
  const kernels = borrowSimd(at + rows * columns, work);
  if (!kernels) {
    spend(work / KERNEL_GAIN);
    return plainMultiply(rows, inner, columns, scale, left, right, result, accumulate);
  }
  const p = copyIn(left, rows, inner, kernels.heap, 0);
  const q = copyIn(right, inner, columns, kernels.heap, rows * inner);
  if (accumulate) copyIn(result, rows, columns, kernels.heap, at);
  slicedMultiply(
    kernels,
    rows,
    inner,
    columns,
    scale,
    0,
    p.rowStep,
    p.columnStep,
    q.offset,
    q.rowStep,
    q.columnStep,
    at,
    columns,
    accumulate,
  );
  copyBlock(rows, columns, kernels.heap, at, columns, out, result.offset, result.rowStep);
}

/** Writes the transpose of a `rows` × `columns` matrix into `out`, which is another array. */
export function transposeInto(out: Float64Array, values: Float64Array, rows: number, columns: number): void {
  view('The matrix', values, rows, columns);
  view('The result', out, columns, rows);
  if (out === values)
    throw new InputError('A transpose cannot overwrite its matrix. Pass another array for the result.');
  for (let first = 0; first < rows; first += 8) {
    const end = Math.min(first + 8, rows);
    for (let j = 0; j < columns; j++) for (let i = first; i < end; i++) out[j * rows + i] = values[i * columns + j];
  }
}
