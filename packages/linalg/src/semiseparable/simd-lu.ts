import { spend } from '@fracsolve/core/internal';
import { borrowSimd, createWorkspace, kernelsOwning } from '../kernels/backend.js';
import { firstRow, isSafePivot, type SemiseparableLines } from './lines.js';
import { factorReal, solveReal, type RealFactors } from './real-lu.js';

/** Overwrites each line of `values` with `scale` times its solution. */
export type LineSolve = (scale: number, values: Float64Array) => void;

/** The kernel for shared factors solves this many lines at once. */
const PANEL = 8;

/**
 * The factors as the panel kernel takes them, where many lines share them. Each sum of the forward sweep is held in units
 * of its latest column, which saves one multiplication in three. Nothing, where a column is too small for that.
 */
function panelFactors({ lines, lower, upper }: SemiseparableLines, factors: RealFactors): Float64Array[] | undefined {
  if (lines.count < 2 || factors.inversePivots.length > lines.length) return undefined;
  const rank = lower.ratios.length;
  const columns = factors.columns.subarray(0, (lines.length - 1) * rank);
  if (!columns.every((column) => Math.abs(column) > 1e-100)) return undefined;
  const ratios = columns.map((column, k) => (k < rank ? 0 : (lower.ratios[k % rank] * columns[k - rank]) / column));
  const weights = columns.map((column, k) => column * lower.weights[k + rank]);
  return [ratios, weights, upper.ratios, factors.rows, factors.inversePivots];
}

/** Solves on the SIMD kernel, and says whether it could. */
function solveInPanels(
  matrix: SemiseparableLines,
  factors: Float64Array[],
  scale: number,
  values: Float64Array,
): boolean {
  const { lines, lower, upper } = matrix;
  const { count, length, stride, spacing } = lines;
  const [lowerRank, upperRank] = [lower.ratios.length, upper.ratios.length];
  const parts = [...factors, values];
  const start = PANEL * (length + Math.max(lowerRank, upperRank));
  const end = parts.reduce((sum, part) => sum + part.length, start);
  const kernels = borrowSimd(end, values.length * (lowerRank + upperRank));
  if (!kernels?.solveLines) return false;
  let at = start;
  for (const part of parts) {
    kernels.heap.set(part, at);
    at += part.length;
  }
  kernels.solveLines(count, length, stride, spacing, lowerRank, upperRank, scale, 0, start, end - values.length);
  values.set(kernels.heap.subarray(end - values.length, end));
  return true;
}

/** Writes `count` numbers of `values` into every other place of the heap. */
function interleave(heap: Float64Array, at: number, values: Float64Array, from: number, count: number): void {
  for (let k = 0; k < count; k++) heap[at + 2 * k] = values[from + k];
}

/** Factors lines that differ, two at a time, in a workspace of their own. Nothing, without SIMD or with a small pivot. */
function factorInPairs(matrix: SemiseparableLines, shift: Float64Array): LineSolve | undefined {
  const { lines, diagonal, lower, upper } = matrix;
  const { count, length, stride, spacing } = lines;
  const [lowerRank, upperRank] = [lower.ratios.length, upper.ratios.length];
  // The heap holds the ratios, room to work, one block of factors for each pair of lines, and the values.
  const work = 2 * (lowerRank + upperRank);
  const firstBlock = work + 2 * (lowerRank + 2) * (upperRank + 1);
  const [rows, pivots, blockSize] = [0, upperRank, upperRank + 1].map((rank) => 2 * length * (2 * lowerRank + rank));
  const start = firstBlock + Math.ceil(count / 2) * blockSize;
  const heap = createWorkspace(start + count * length);
  const { factorPair, solvePair } = kernelsOwning(heap) ?? {};
  if (!factorPair || !solvePair) return undefined;
  heap.set([...lower.ratios, ...upper.ratios].flatMap((ratio) => [ratio, ratio]));
  for (let line = 0, block = firstBlock; line < count; line += 2, block += blockSize) {
    spend(blockSize * lowerRank);
    const pair = [line, Math.min(line + 1, count - 1)];
    const own = pair.map((each) => firstRow(lines, diagonal.length, each));
    own.forEach((row, lane) => {
      interleave(heap, block + lane, lower.weights, row * lowerRank, length * lowerRank);
      interleave(heap, block + rows + lane, upper.weights, row * upperRank, length * upperRank);
      for (let i = 0; i < length; i++)
        heap[block + pivots + 2 * i + lane] = diagonal[row + i] + shift[pair[lane] * length + i];
    });
    factorPair(length, lowerRank, upperRank, 0, work, block);
    for (let k = 0; k < 2 * length; k++) {
      if (!isSafePivot(matrix, own[k % 2] + (k >> 1), Math.abs(1 / heap[block + pivots + k]))) return undefined;
    }
  }
  return (scale, values) => {
    heap.set(values, start);
    for (let line = 0, block = firstBlock; line < count; line += 2, block += blockSize) {
      const first = start + line * spacing;
      spend(blockSize);
      solvePair(
        length,
        lowerRank,
        upperRank,
        0,
        work,
        block,
        scale,
        stride,
        first,
        line + 1 < count ? first + spacing : first,
      );
    }
    values.set(heap.subarray(start));
  };
}

/** The factors of the matrices plus a real diagonal, on the quickest kernel. Nothing, when a pivot is too small. */
export function factorLines(matrix: SemiseparableLines, shift: Float64Array): LineSolve | undefined {
  const inPairs = shift.length > matrix.lines.length ? factorInPairs(matrix, shift) : undefined;
  if (inPairs) return inPairs;
  const factors = factorReal(matrix, shift);
  if (!factors) return undefined;
  const inPanels = panelFactors(matrix, factors);
  return (scale, values) => {
    if (!inPanels || !solveInPanels(matrix, inPanels, scale, values)) solveReal(matrix, factors, scale, values);
  };
}
