// The size of a field, and the difference between its solves on two grids.
import type { Grid } from '../../contracts/system.js';
import { roundingShare } from '../../solution/difference.js';
import type { RecordedSolution, SolutionParts } from '../../solution/solution.js';

/** A field that has died away by the output times is followed down to this share of its mean size at the start. */
const DEEPEST = 1e-6;

/** One solve on one grid. */
export interface GridSolve {
  readonly parts: SolutionParts;
  readonly solution: RecordedSolution;
}

/** The largest magnitude of a field, and the time at which it has it. */
interface Peak {
  readonly value: number;
  readonly t: number;
}

export interface Difference extends Peak {
  readonly name: string;
  /** The difference as a share of the field's size. */
  readonly share: number;
  /** The difference in units of the tolerance. */
  readonly excess: number;
}

/** The nodes, and the places that the user asks for. */
function placesOf({ solution, parts: { output } }: GridSolve): Grid {
  const { x, y } = solution.nodes as Grid;
  const joined = (nodes: ArrayLike<number>, asked: readonly number[] = []): number[] => [
    ...Array.from(nodes),
    ...asked,
  ];
  return { x: joined(x, output.x), y: y && joined(y, output.y) };
}

/** The peak of `valuesAt` on a grid, over the output times after the start and the places that are not exempt. */
function peakOf({ solution, parts }: GridSolve, { x, y = [0] }: Grid, valuesAt: (t: number) => Float64Array): Peak {
  const [start, end] = solution.time;
  const counts = Uint8Array.from({ length: x.length * y.length }, (_, k) =>
    parts.adviser?.isExempt?.(x[Math.floor(k / y.length)], y[k % y.length]) ? 0 : 1,
  );
  // Shortly before a failure the field may have any size.
  const last = solution.complete ? end : (start + end) / 2;
  const times = parts.output.times.filter((t) => t > start && t <= last);
  let peak = { value: 0, t: end };
  for (const t of times.length || solution.complete ? times : [start]) {
    const values = valuesAt(t);
    for (let k = 0; k < values.length; k++)
      if (counts[k] && Math.abs(values[k]) > peak.value) peak = { value: Math.abs(values[k]), t };
  }
  return peak;
}

/** The mean magnitude of a field at the start. Its peak would say little, since that of a point mass grows with the grid. */
function meanAtStart({ solution }: GridSolve, name: string): number {
  const { x, y } = solution.nodes as Grid;
  const shareOf = (nodes: ArrayLike<number>, i: number): number => {
    const last = nodes.length - 1;
    return (nodes[Math.min(i + 1, last)] - nodes[Math.max(i - 1, 0)]) / (2 * (nodes[last] - nodes[0]));
  };
  const values = solution.field(solution.time[0], undefined, name);
  const weight = (k: number): number =>
    y ? shareOf(x, Math.floor(k / y.length)) * shareOf(y, k % y.length) : shareOf(x, k);
  return values.reduce((sum, value, k) => sum + Math.abs(value) * weight(k), 0);
}

export interface FieldSize {
  /** What the error counts against: the largest value at the output times. */
  readonly size: number;
  /** The error that rounding alone explains. */
  readonly noise: number;
}

export function sizesOf(solve: GridSolve): FieldSize[] {
  const { solution } = solve;
  return solution.names.map((name) => {
    const { value } = peakOf(solve, solution.nodes as Grid, (t) => solution.field(t, undefined, name));
    const atStart = meanAtStart(solve, name);
    const size = Math.max(value, DEEPEST * atStart);
    return { size, noise: Math.max(roundingShare(solution) * size, Number.EPSILON * atStart) };
  });
}

/** The largest difference in each field, on the nodes of the finer solve. They lie between those of the coarser. */
export function differencesOf(
  coarse: GridSolve,
  fine: GridSolve,
  sizes: readonly FieldSize[],
  { rtol, atol }: { readonly rtol: number; readonly atol: number },
): Difference[] {
  const grid = placesOf(fine);
  return fine.solution.names.map((name, i) => {
    const { value, t } = peakOf(fine, grid, (time) => {
      const values = coarse.solution.field(time, grid, name);
      return fine.solution.field(time, grid, name).map((finer, k) => finer - values[k]);
    });
    const { size, noise } = sizes[i];
    return { name, value, t, share: value && value / size, excess: value && value / (rtol * size + atol + noise) };
  });
}
