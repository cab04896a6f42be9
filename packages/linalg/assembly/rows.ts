// LU of `count` complex sparse matrices that share one pattern. src/kernels/plain-rows.ts has the plain twins, and
// src/kernels/kernels.ts says what each does. A complex number is one vector, and a group is `count` of them.

import { pointer } from './heap';

const COMPLEX: usize = 16;

@inline
function index(list: usize, k: usize): usize {
  return load<u32>(list + (k << 2));
}

/** i · z */
@inline
function turn(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), i64x2(i64.MIN_VALUE, 0));
}

/** The number stored at `at`, times z. */
@inline
function times(at: usize, z: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(at), z), f64x2.mul(v128.load64_splat(at, 8), turn(z)));
}

/** The sum of entry · x over the entries from `first` to before `last`, for the one matrix that the pointers are in. */
@inline
function rowProduct(group: usize, first: usize, last: usize, columns: usize, matrix: usize, x: usize): v128 {
  let ofRe = f64x2.splat(0), ofIm = ofRe;
  for (let at = matrix + first * group; first < last; first++, at += group) {
    const value = v128.load(x + index(columns, first) * group);
    ofRe = f64x2.add(ofRe, f64x2.mul(v128.load64_splat(at), value));
    ofIm = f64x2.add(ofIm, f64x2.mul(v128.load64_splat(at, 8), value));
  }
  return f64x2.add(ofRe, turn(ofIm));
}

export function addEntries(count: usize, length: usize, places: usize, values: usize, factors: usize, matrix: usize): void {
  const group = count * COMPLEX;
  places = pointer(places), values = pointer(values), factors = pointer(factors), matrix = pointer(matrix);
  for (let k: usize = 0; k < length; k++) {
    const value = v128.load64_splat(values + (k << 3));
    const target = matrix + index(places, k) * group;
    for (let s: usize = 0; s < group; s += COMPLEX)
      v128.store(target + s, f64x2.add(v128.load(target + s), f64x2.mul(value, v128.load(factors + s))));
  }
}

export function factorRows(
  count: usize, first: usize, last: usize, starts: usize, diagonals: usize, columns: usize, matrix: usize,
  places: usize, work: usize, leastChange: f64, mostChange: f64,
): bool {
  const group = count * COMPLEX;
  starts = pointer(starts), diagonals = pointer(diagonals), columns = pointer(columns), matrix = pointer(matrix);
  places = pointer(places), work = pointer(work);
  for (let i = first; i < last; i++) {
    const start = index(starts, i), diagonal = index(diagonals, i), end = index(starts, i + 1);
    const pivots = matrix + diagonal * group;
    for (let k = start; k < end; k++) store<u32>(places + (index(columns, k) << 2), k);
    for (let s: usize = 0; s < group; s += COMPLEX) v128.store(work + s, v128.load(pivots + s));
    for (let k = start; k < diagonal; k++) {
      const row = index(columns, k), multipliers = matrix + k * group;
      let above = index(diagonals, row);
      let from = matrix + above * group;
      for (let s: usize = 0; s < group; s += COMPLEX) v128.store(multipliers + s, times(from + s, v128.load(multipliers + s)));
      for (const rowEnd = index(starts, row + 1); ++above < rowEnd; ) {
        from += group;
        const place = index(places, index(columns, above));
        if (place - start >= end - start) continue;
        const target = matrix + place * group;
        for (let s: usize = 0; s < group; s += COMPLEX)
          v128.store(target + s, f64x2.sub(v128.load(target + s), times(multipliers + s, v128.load(from + s))));
      }
    }
    for (let s: usize = 0; s < group; s += COMPLEX) {
      const re = load<f64>(pivots + s), im = load<f64>(pivots + s, 8);
      const size = abs(re) + abs(im), before = abs(load<f64>(work + s)) + abs(load<f64>(work + s, 8));
      const square = re * re + im * im;
      if (!(size > leastChange * before && size < mostChange * before && square > 1e-300 && square < 1e300)) return false;
      v128.store(pivots + s, f64x2.div(f64x2(re, -im), f64x2.splat(square)));
    }
  }
  return true;
}

export function solveRows(count: usize, size: usize, starts: usize, diagonals: usize, columns: usize, matrix: usize, x: usize): void {
  const group = count * COMPLEX;
  starts = pointer(starts), diagonals = pointer(diagonals), columns = pointer(columns), matrix = pointer(matrix), x = pointer(x);
  for (let i: usize = 0; i < size; i++) {
    const start = index(starts, i), diagonal = index(diagonals, i), own = x + i * group;
    for (let s: usize = 0; s < group; s += COMPLEX)
      v128.store(own + s, f64x2.sub(v128.load(own + s), rowProduct(group, start, diagonal, columns, matrix + s, x + s)));
  }
  for (let i = size; i-- > 0; ) {
    const diagonal = index(diagonals, i), end = index(starts, i + 1), own = x + i * group;
    for (let s: usize = 0; s < group; s += COMPLEX) {
      const rest = f64x2.sub(v128.load(own + s), rowProduct(group, diagonal + 1, end, columns, matrix + s, x + s));
      v128.store(own + s, times(matrix + diagonal * group + s, rest));
    }
  }
}

export function multiplyRows(count: usize, size: usize, starts: usize, columns: usize, matrix: usize, x: usize, out: usize): void {
  const group = count * COMPLEX;
  starts = pointer(starts), columns = pointer(columns), matrix = pointer(matrix), x = pointer(x), out = pointer(out);
  for (let i: usize = 0; i < size; i++, out += group) {
    const start = index(starts, i), end = index(starts, i + 1);
    for (let s: usize = 0; s < group; s += COMPLEX) v128.store(out + s, rowProduct(group, start, end, columns, matrix + s, x + s));
  }
}
