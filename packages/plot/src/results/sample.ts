import { evenPoints, type Solution } from '@fracsolve/core';
import { spreadIndices, type ResultData } from './data.js';

/** Samples of a system, over all its unknowns, beyond which steps are skipped. */
const MOST_SAMPLES = 2_000_000;
/** On a chosen grid a chart begins at this share of the span, or at the first time asked for if that is earlier. */
const EARLIEST = { byDefault: 1e-3, asked: 1e-2 };
/** A series is drawn through this many evenly spaced times, and at most as many steps. Each costs a sum over its field. */
const SERIES_TIMES = 201;

function merged(first: readonly number[], ...others: number[][]): number[] {
  const sorted = new Float64Array(first.concat(...others)).sort();
  return Array.from(sorted.filter((time, k) => time !== sorted[k - 1]));
}

function thinned(points: ArrayLike<number>, count: number): number[] {
  return spreadIndices(points.length, count).map((index) => points[index]);
}

/** Times whose distances from the start are round powers of ten and between them, from the end of the first step on. */
function decadeTimes([start, firstStep]: readonly number[], end: number, perDecade: number): number[] {
  const times: number[] = [];
  const least = Math.max(firstStep - start, 1e-13 * (end - start));
  for (let k = Math.floor(perDecade * Math.log10(end - start)); 10 ** (k / perDecade) >= least; k--) {
    times.push(Math.min(end, start + 10 ** (k / perDecade)));
  }
  return times;
}

/** Every step, cut into parts where steps are few, so that whatever the solver resolved shows in the chart. */
function trajectoryTimes({ stepTimes, time, names }: Solution): number[] {
  const steps = thinned(stepTimes, Math.floor(MOST_SAMPLES / names.length));
  const parts = Math.min(
    8,
    Math.ceil(20_000 / steps.length),
    Math.ceil(MOST_SAMPLES / 2 / names.length / steps.length),
  );
  const inner: number[] = [];
  for (let k = 1; k < steps.length; k++) {
    if (steps[k] - steps[0] < 1e-13 * (time[1] - time[0])) continue;
    for (let part = 1; part < parts; part++) inner.push(steps[k - 1] + ((steps[k] - steps[k - 1]) * part) / parts);
  }
  return merged(steps, inner, evenPoints(time, 201));
}

/** A grid that the tolerance chose does not resolve times long before the first that was asked for. */
function earliestTime({ grid, problem, time: [start, end] }: Solution): number {
  if (!grid) return start;
  const first = problem.output?.times?.find((t) => t > start);
  return Math.min(first ?? end, start + (end - start) * (first === undefined ? EARLIEST.byDefault : EARLIEST.asked));
}

function fieldTimes(solution: Solution, plane: boolean): number[] {
  const { stepTimes, time } = solution;
  const earliest = earliestTime(solution);
  const decades = decadeTimes(stepTimes, time[1], plane ? 3 : 6).filter((t) => t >= earliest);
  return merged(evenPoints(time, plane ? 41 : 101), decades);
}

/** A curve needs more times than a field does, and turns sharply where steps crowd and at events. */
function sampleSeries(
  solution: Solution,
  shown: readonly number[],
  free: boolean,
): Pick<ResultData, 'series' | 'seriesTimes'> {
  const { seriesNames, stepTimes, time, events } = solution;
  if (!seriesNames) return {};
  const earliest = earliestTime(solution);
  const turns = [
    ...thinned(stepTimes, SERIES_TIMES),
    ...thinned(
      events.map(({ t }) => t),
      SERIES_TIMES,
    ),
  ].filter((t) => t >= earliest);
  const seriesTimes = merged(shown, ...(free ? [evenPoints(time, SERIES_TIMES), turns] : [[...stepTimes]]));
  const course = (name: string): Float64Array => Float64Array.from(seriesTimes, (t) => solution.value({ t }, name));
  return { series: Object.fromEntries(seriesNames.map((name) => [name, course(name)])), seriesTimes };
}

/** The scheme's own points where they are many, and else evenly spaced ones. A chosen grid is uneven, and needs both. */
function chartPlaces({ grid }: Solution, nodes: ArrayLike<number>, least: number, most: number): number[] {
  const even = evenPoints([nodes[0], nodes[nodes.length - 1]], least);
  if (grid) return merged(even, thinned(nodes, most - least));
  return nodes.length >= least ? thinned(nodes, most) : even;
}

/**
 * A solution at the times and places that a chart needs, whatever its `output` names. With `compact`, a field on a
 * rectangle is sampled at its last time alone, which is all that a compact figure shows.
 */
export function sampleSolution(solution: Solution, { compact = false }: { compact?: boolean } = {}): ResultData {
  const { names, nodes, time } = solution;
  const free = solution.dense && time[1] > time[0];
  if (!nodes) {
    const t = free ? trajectoryTimes(solution) : solution.stepTimes;
    const columns = names.map(() => new Float64Array(t.length));
    t.forEach((at, k) => solution.at(at).forEach((value, i) => (columns[i][k] = value)));
    return { t, values: Object.fromEntries(names.map((name, i) => [name, columns[i]])) };
  }
  const x = nodes.y ? chartPlaces(solution, nodes.x, 81, 257) : chartPlaces(solution, nodes.x, 201, 4097);
  const y = nodes.y && chartPlaces(solution, nodes.y, 81, 257);
  const t = y && compact ? [time[1]] : free ? fieldTimes(solution, Boolean(y)) : thinned(solution.stepTimes, 101);
  const history = (name: string): Float64Array[] | Float64Array[][] => {
    const states = t.map((at) => solution.field(at, { x, y }, name));
    return y ? states.map((state) => x.map((_, i) => state.subarray(i * y.length, (i + 1) * y.length))) : states;
  };
  const values = Object.fromEntries(names.map((name) => [name, history(name)]));
  return { t, x, y, values, ...sampleSeries(solution, t, free) };
}
