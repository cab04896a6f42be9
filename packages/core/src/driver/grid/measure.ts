// The size of a field, and the difference between its solves on two grids.
import { wholeName } from '../../common/field-set.js';
import type { FieldLayout, Grid } from '../../contracts/system.js';
import { roundingShare } from '../../solution/difference.js';
import { SeriesReader } from '../../solution/series.js';
import type { RecordedSolution, SolutionParts } from '../../solution/solution.js';

/** A field that has died away by the output times is followed down to this share of its mean size at the start. */
const DEEPEST = 1e-6;

/** A series that stays near 0, as a conserved mean may, counts against what a change of its fields by this share would make of it. */
const SERIES_FLOOR = 0.03;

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
  readonly isEvent?: boolean;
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

/** The output times after the start. Where an event has stopped the solve, or it is steady, its end is among them. */
function timesOf({ solution, parts }: GridSolve): number[] {
  const [start, end] = solution.time;
  const times = [...parts.output.times, ...(parts.readTimes ?? [])].sort((a, b) => a - b);
  // Shortly before a failure the field may have any size.
  const last = solution.complete ? end : (start + end) / 2;
  const reached = times.filter((t) => t > start && t <= last);
  if (!solution.complete) return reached.length ? reached : [start];
  return start === end || end < times[times.length - 1] ? [...reached, end] : reached;
}

/** The time of the coarser solve that stands for one of the finer. An event stops them at slightly different ones. */
function matchingTime(t: number, { solution: coarse }: GridSolve, { solution: fine }: GridSolve): number {
  return t === fine.time[1] && t < fine.problem.time[1] ? coarse.time[1] : Math.min(t, coarse.time[1]);
}

/** The peak of `valuesAt` on a grid, over the times that count and the places that are not exempt. */
function peakOf(solve: GridSolve, { x, y = [0] }: Grid, valuesAt: (t: number) => Float64Array): Peak {
  const { solution, parts } = solve;
  const counts = Uint8Array.from({ length: x.length * y.length }, (_, k) =>
    parts.adviser?.isExempt?.(x[Math.floor(k / y.length)], y[k % y.length]) ? 0 : 1,
  );
  let peak = { value: 0, t: solution.time[1] };
  for (const t of timesOf(solve)) {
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
  const { names } = solution;
  const own = names.map((name) => {
    const { value } = peakOf(solve, solution.nodes as Grid, (t) => solution.field(t, undefined, name));
    const atStart = meanAtStart(solve, name) || 0;
    const size = Math.max(value, DEEPEST * atStart);
    return { size, noise: Math.max(roundingShare(solution) * size, Number.EPSILON * atStart) };
  });
  const parts = (name: string): FieldSize[] => own.filter((_, i) => wholeName(names[i]) === wholeName(name));
  return names.map((name) => parts(name).reduce((a, b) => (b.size > a.size ? b : a)));
}

interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
}

/** A series may read a slope, or a place that is exempt, so the fields do not vouch for it. */
function seriesDifferences(coarse: GridSolve, fine: GridSolve, { rtol, atol }: Tolerance): Difference[] {
  const reader = new SeriesReader(fine.parts.formulation, fine.parts.layout as FieldLayout);
  return reader.shown.map((series) => {
    const { name } = series;
    let [size, peak] = [0, { value: 0, t: fine.solution.time[1] }];
    for (const t of timesOf(fine)) {
      const finer = fine.solution.value({ t }, name);
      const coarser = coarse.solution.value({ t: matchingTime(t, coarse, fine) }, name);
      // A logarithm of a tail may be NaN on one grid alone, and the two then differ by all of the other's value.
      const value = Math.abs((finer || 0) - (coarser || 0));
      size = Math.max(size, Math.abs(finer) || 0, reader.spreadOf(series, SERIES_FLOOR, t, fine.solution.at(t)));
      if (value > peak.value) peak = { value, t };
    }
    const { value } = peak;
    return { name, ...peak, share: value && value / size, excess: value && value / (rtol * size + atol) };
  });
}

/** The time of an event counts against the time since the start. Its `value` is 0, as that is an error of a field. */
function eventDifferences({ solution: coarse }: GridSolve, { solution: fine }: GridSolve, rtol: number): Difference[] {
  const [longer, shorter] = [coarse.events, fine.events].sort((a, b) => b.length - a.length);
  return longer.map(({ name, t }, k) => {
    const share = Math.abs(t - (shorter[k]?.t ?? fine.time[1])) / (t - fine.time[0]) || 0;
    return { name, t, value: 0, share, excess: share / rtol, isEvent: true };
  });
}

/** The largest difference in each field, series and event. The nodes of the finer solve lie between those of the coarser. */
export function differencesOf(
  coarse: GridSolve,
  fine: GridSolve,
  sizes: readonly FieldSize[],
  { rtol, atol }: Tolerance,
): Difference[] {
  const grid = placesOf(fine);
  const ofFields = fine.solution.names.map((name, i) => {
    const { value, t } = peakOf(fine, grid, (time) => {
      const values = coarse.solution.field(matchingTime(time, coarse, fine), grid, name);
      return fine.solution.field(time, grid, name).map((finer, k) => finer - values[k]);
    });
    const { size, noise } = sizes[i];
    return { name, value, t, share: value && value / size, excess: value && value / (rtol * size + atol + noise) };
  });
  return [...ofFields, ...seriesDifferences(coarse, fine, { rtol, atol }), ...eventDifferences(coarse, fine, rtol)];
}
