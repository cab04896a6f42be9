import { spend } from '@fracsolve/core/internal';
import type { Kernels } from './kernels.js';

/** The multiplications in one slice: some hundredths of a second. */
const SLICE_WORK = 2 ** 27;
/** A slice has a multiple of this many rows, which fills the kernel's tiles and repays its pass over the right factor. */
const SLICE_ROWS = 96;

/** A multiplication of the kernels takes about this many times less time than one in a plain loop. */
export const KERNEL_GAIN = 8;

/** `kernels.multiply`, which nothing can stop, on so few rows at a time that a solve can end between them. */
export function slicedMultiply(
  kernels: Kernels,
  rows: number,
  inner: number,
  columns: number,
  scale: number,
  a: number,
  aRow: number,
  aColumn: number,
  b: number,
  bRow: number,
  bColumn: number,
  out: number,
  outRow: number,
  accumulate: boolean,
): void {
  const rowWork = inner * columns;
  const most = rows * rowWork <= SLICE_WORK ? rows : SLICE_ROWS * Math.ceil(SLICE_WORK / (SLICE_ROWS * rowWork));
  for (let left = rows; left > 0; left -= most, a += most * aRow, out += most * outRow) {
    const count = Math.min(most, left);
    kernels.multiply(count, inner, columns, scale, a, aRow, aColumn, b, bRow, bColumn, out, outRow, accumulate);
    spend((count * rowWork) / KERNEL_GAIN);
  }
}
