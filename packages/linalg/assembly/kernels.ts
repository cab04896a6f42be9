// The dense kernels, in AssemblyScript. Offsets and steps that come from JavaScript count doubles; pointers count bytes.
// The product follows Goto and van de Geijn (2008): a strip of B stays in the first cache, a block of A in the second.

import { BLOCK_COLUMNS, BLOCK_INNER, BLOCK_ROWS, PACKED_A, PACKED_B, pointer, TILE } from './heap';

export { heapStart } from './heap';
export { factorPair, solvePair } from './line-pairs';
export { solveLines } from './lines';
export { largestWeighted, scaleRows } from './vectors';
export { addEntries, factorRows, multiplyRows, solveRows } from './rows';

@inline
function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

@inline
function storeRow(out: usize, left: v128, right: v128, scale: v128, accumulate: bool): void {
  left = f64x2.mul(left, scale);
  right = f64x2.mul(right, scale);
  if (accumulate) {
    left = f64x2.add(left, v128.load(out));
    right = f64x2.add(right, v128.load(out, 16));
  }
  v128.store(out, left);
  v128.store(out, right, 16);
}

/** A 4 × 4 tile of the product: four rows of A times a strip of B that is four wide. */
function tile(
  inner: i32, scale: f64, a0: usize, a1: usize, a2: usize, a3: usize,
  b: usize, bRow: usize, out: usize, outRow: usize, accumulate: bool,
): void {
  let s00 = f64x2.splat(0), s01 = s00, s10 = s00, s11 = s00, s20 = s00, s21 = s00, s30 = s00, s31 = s00;
  for (let k = inner; k > 0; k--) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let a = v128.load64_splat(a0);
    s00 = plusProduct(s00, a, left);
    s01 = plusProduct(s01, a, right);
    a = v128.load64_splat(a1);
    s10 = plusProduct(s10, a, left);
    s11 = plusProduct(s11, a, right);
    a = v128.load64_splat(a2);
    s20 = plusProduct(s20, a, left);
    s21 = plusProduct(s21, a, right);
    a = v128.load64_splat(a3);
    s30 = plusProduct(s30, a, left);
    s31 = plusProduct(s31, a, right);
    a0 += 8; a1 += 8; a2 += 8; a3 += 8;
    b += bRow;
  }
  const factor = f64x2.splat(scale);
  storeRow(out, s00, s01, factor, accumulate);
  storeRow(out + outRow, s10, s11, factor, accumulate);
  storeRow(out + 2 * outRow, s20, s21, factor, accumulate);
  storeRow(out + 3 * outRow, s30, s31, factor, accumulate);
}

/** A tile at the edge, with fewer than four rows or columns. Missing rows repeat the last one and are dropped. */
function edgeTile(
  rows: i32, inner: i32, columns: i32, scale: f64, a: usize, aRow: usize,
  b: usize, bRow: usize, out: usize, outRow: usize, accumulate: bool,
): void {
  const last = rows - 1;
  tile(inner, scale, a, a + min(1, last) * aRow, a + min(2, last) * aRow, a + last * aRow, b, bRow, TILE, 32, false);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const at = out + i * outRow + (j << 3);
      const value = load<f64>(TILE + (i << 5) + (j << 3));
      store<f64>(at, accumulate ? load<f64>(at) + value : value);
    }
  }
}

/** Copies up to four columns of B into a strip of width four, filled up with zeros. */
function packStrip(inner: i32, columns: i32, b: usize, bRow: usize, bColumn: usize, strip: usize): void {
  if (columns == 4 && bColumn == 8) {
    for (let k = 0; k < inner; k++, b += bRow, strip += 32) {
      v128.store(strip, v128.load(b));
      v128.store(strip, v128.load(b, 16), 16);
    }
    return;
  }
  for (let k = 0; k < inner; k++, b += bRow, strip += 32) {
    store<f64>(strip, load<f64>(b));
    store<f64>(strip, columns > 1 ? load<f64>(b + bColumn) : 0, 8);
    store<f64>(strip, columns > 2 ? load<f64>(b + 2 * bColumn) : 0, 16);
    store<f64>(strip, columns > 3 ? load<f64>(b + 3 * bColumn) : 0, 24);
  }
}

/** Copies a block of A that is stored column by column, so that its rows are contiguous. */
function packTransposed(rows: i32, inner: i32, a: usize, aColumn: usize): void {
  const rowBytes = inner << 3;
  for (let first = 0; first < rows; first += 8) {
    const end = min(first + 8, rows);
    for (let k = 0; k < inner; k++) {
      for (let i = first; i < end; i++) store<f64>(PACKED_A + i * rowBytes + (k << 3), load<f64>(a + k * aColumn + (i << 3)));
    }
  }
}

/** All rows of A times one panel of B. The first block of rows packs the panel, strip by strip, for the later ones. */
function multiplyPanel(
  rows: i32, inner: i32, columns: i32, scale: f64, a: usize, aRow: usize, aColumn: usize,
  b: usize, bRow: usize, bColumn: usize, out: usize, outRow: usize, accumulate: bool,
): void {
  const readInPlace = bColumn == 8 && (rows <= 8 || (rows <= BLOCK_ROWS && inner <= 32));
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const height = min(BLOCK_ROWS, rows - first);
    let block = a + first * aRow;
    let blockRow = aRow;
    if (aColumn != 8) {
      packTransposed(height, inner, block, aColumn);
      block = PACKED_A;
      blockRow = inner << 3;
    }
    for (let j = 0; j < columns; j += 4) {
      const width = min(4, columns - j);
      let strip = b + j * bColumn;
      let stripRow = bRow;
      if (!readInPlace || width < 4) {
        const packed = PACKED_B + ((j * inner) << 3);
        if (first == 0) packStrip(inner, width, strip, bRow, bColumn, packed);
        strip = packed;
        stripRow = 32;
      }
      for (let i = 0; i < height; i += 4) {
        const row = block + i * blockRow;
        const target = out + (first + i) * outRow + (j << 3);
        if (width == 4 && i + 4 <= height) {
          tile(inner, scale, row, row + blockRow, row + 2 * blockRow, row + 3 * blockRow, strip, stripRow, target, outRow, accumulate);
        } else {
          edgeTile(min(4, height - i), inner, width, scale, row, blockRow, strip, stripRow, target, outRow, accumulate);
        }
      }
    }
  }
}

/** One row of the product, from dot products or from a sum of rows of B, whichever reads B in order. */
function multiplyRow(
  inner: i32, columns: i32, scale: f64, a: usize, aColumn: usize,
  b: usize, bRow: usize, bColumn: usize, out: usize, outColumn: usize, accumulate: bool,
): bool {
  if (aColumn == 1 && bRow == 1) {
    for (let j = 0; j < columns; j++) {
      const at = pointer(out + j * outColumn);
      const value = scale * dot(inner, a, b + j * bColumn);
      store<f64>(at, accumulate ? load<f64>(at) + value : value);
    }
    return true;
  }
  if (bColumn != 1 || outColumn != 1) return false;
  if (!accumulate) memory.fill(pointer(out), 0, columns << 3);
  for (let k = 0; k < inner; k++) addScaled(columns, scale * load<f64>(pointer(a + k * aColumn)), b + k * bRow, out);
  return true;
}

export function multiply(
  rows: i32, inner: i32, columns: i32, scale: f64, a: usize, aRow: usize, aColumn: usize,
  b: usize, bRow: usize, bColumn: usize, out: usize, outRow: usize, accumulate: bool,
): void {
  if (rows == 1 && multiplyRow(inner, columns, scale, a, aColumn, b, bRow, bColumn, out, 1, accumulate)) return;
  if (columns == 1 && multiplyRow(inner, rows, scale, b, bRow, a, aColumn, aRow, out, outRow, accumulate)) return;
  // Equal blocks, since a short last one would pay for a pass over the result with little work.
  const blocks = max(1, (inner + BLOCK_INNER - 1) / BLOCK_INNER);
  for (let j = 0; j < columns; j += BLOCK_COLUMNS) {
    for (let block = 0, k = 0; block < blocks; block++) {
      const depth = (inner - k) / (blocks - block);
      multiplyPanel(
        rows, depth, min(BLOCK_COLUMNS, columns - j), scale,
        pointer(a + k * aColumn), aRow << 3, aColumn << 3,
        pointer(b + k * bRow + j * bColumn), bRow << 3, bColumn << 3,
        pointer(out + j), outRow << 3, accumulate || block > 0,
      );
      k += depth;
    }
  }
}

export function addScaled(count: i32, factor: f64, x: usize, y: usize): void {
  const factors = f64x2.splat(factor);
  let from = pointer(x);
  let to = pointer(y);
  for (; count >= 4; count -= 4, from += 32, to += 32) {
    v128.store(to, plusProduct(v128.load(to), factors, v128.load(from)));
    v128.store(to, plusProduct(v128.load(to, 16), factors, v128.load(from, 16)), 16);
  }
  for (; count > 0; count--, from += 8, to += 8) store<f64>(to, load<f64>(to) + factor * load<f64>(from));
}

export function dot(count: i32, x: usize, y: usize): f64 {
  let p = pointer(x);
  let q = pointer(y);
  let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
  for (; count >= 8; count -= 8, p += 64, q += 64) {
    s0 = plusProduct(s0, v128.load(p), v128.load(q));
    s1 = plusProduct(s1, v128.load(p, 16), v128.load(q, 16));
    s2 = plusProduct(s2, v128.load(p, 32), v128.load(q, 32));
    s3 = plusProduct(s3, v128.load(p, 48), v128.load(q, 48));
  }
  s0 = f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3));
  let sum = f64x2.extract_lane(s0, 0) + f64x2.extract_lane(s0, 1);
  for (; count > 0; count--, p += 8, q += 8) sum += load<f64>(p) * load<f64>(q);
  return sum;
}

export function rotate(count: i32, x: usize, y: usize, cos: f64, sin: f64): void {
  const cosines = f64x2.splat(cos);
  const sines = f64x2.splat(sin);
  let p = pointer(x);
  let q = pointer(y);
  for (; count >= 2; count -= 2, p += 16, q += 16) {
    const first = v128.load(p);
    const second = v128.load(q);
    v128.store(p, f64x2.add(f64x2.mul(cosines, first), f64x2.mul(sines, second)));
    v128.store(q, f64x2.sub(f64x2.mul(cosines, second), f64x2.mul(sines, first)));
  }
  if (count > 0) {
    const first = load<f64>(p);
    const second = load<f64>(q);
    store<f64>(p, cos * first + sin * second);
    store<f64>(q, cos * second - sin * first);
  }
}
