// The late peaks of a quantity, which a bifurcation diagram shows. They are read from the dense solution.
import { evenPoints, type Solution } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';

export interface Peaks {
  /** The heights of the late peaks, in the order of time, or else the last value alone. */
  readonly values: readonly number[];
  /** True where there are no late peaks, or only dying ones, so that `values` holds the last value. */
  readonly last?: true;
}

/** A maximum or a minimum among the samples. */
interface Turn {
  readonly index: number;
  readonly t: number;
  readonly value: number;
  readonly isPeak: boolean;
}

/** How far a peak stands above the higher of the troughs beside it. */
interface Swing {
  readonly t: number;
  readonly size: number;
}

/** A step's polynomial may hold a whole wave. A scheme that has few steps, or none, is still read `inAll` times. */
const SAMPLES = { inStep: 12, inAll: 2000 };
/** A rise or a fall of fewer than this many tolerances may be the solver's error. */
const NOISE = 10;
/** Each section shrinks a bracket by 0.618. These leave 1e-12 of it, which a peak at a kink or at a reset needs. */
const SECTIONS = 58;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The peaks have ended once none has come for this many times the longest wait for one. */
const SILENCE = 2;
/** Fewer swings than this show no trend. */
const FEWEST_SWINGS = 6;
/** Dying swings fall at least like t^(−p). Where they do not fall one by one, chaos could mimic a small p by chance. */
const LEAST_POWER = { steady: 0.1, uneven: 3 };
/** On the way to a cycle the power tends to 0. On the way to rest it keeps at least this share of its value. */
const POWER_KEPT = 0.9;

function sampleTimes({ stepTimes, time }: Solution): number[] {
  const inStep = Math.max(SAMPLES.inStep, Math.ceil(SAMPLES.inAll / stepTimes.length));
  const inside = stepTimes.slice(1).flatMap((t, k) => evenPoints([stepTimes[k], t], inStep + 1).slice(1));
  return [time[0], ...inside];
}

/** Maxima and minima in turn. One counts once the values have gone back from it by more than `noise`. */
function turnsOf(times: readonly number[], values: Float64Array, noise: number): Turn[] {
  const turns: Turn[] = [];
  let [extreme, direction] = [0, 0];
  values.forEach((value, k) => {
    const change = value - values[extreme];
    if (change * direction > 0) extreme = k;
    else if (Math.abs(change) > noise) {
      if (direction) turns.push({ index: extreme, t: times[extreme], value: values[extreme], isPeak: direction > 0 });
      [extreme, direction] = [k, Math.sign(change)];
    }
  });
  return turns;
}

/** The greatest value between two times, by golden section. It needs no slope, so a peak may be a corner. */
function summit(at: (t: number) => number, from: number, to: number): number {
  let [left, right] = [to - GOLDEN * (to - from), from + GOLDEN * (to - from)];
  let [atLeft, atRight] = [at(left), at(right)];
  for (let k = 0; k < SECTIONS; k++) {
    if (atLeft > atRight) {
      [to, right, atRight] = [right, left, atLeft];
      atLeft = at((left = to - GOLDEN * (to - from)));
    } else {
      [from, left, atLeft] = [left, right, atRight];
      atRight = at((right = from + GOLDEN * (to - from)));
    }
  }
  return Math.max(atLeft, atRight);
}

function haveEnded(peaks: readonly Turn[], [start, end]: Solution['time']): boolean {
  const longestWait = peaks.reduce((most, { t }, k) => Math.max(most, t - (k ? peaks[k - 1].t : start)), 0);
  return end - peaks[peaks.length - 1].t > SILENCE * longestWait;
}

/**
 * Whether the swings after the time `from` tend to 0. They are compared with t^(−p), with t counted from `start`: p stays
 * the same where they die like a power, grows where they die exponentially, and fades where they settle on a cycle.
 */
function areDying(turns: readonly Turn[], start: number, from: number): boolean {
  const all = turns.flatMap(({ t, value, isPeak }, k): Swing[] =>
    isPeak && turns[k - 1] && turns[k + 1]
      ? [{ t, size: value - Math.max(turns[k - 1].value, turns[k + 1].value) }]
      : [],
  );
  if (all.length < FEWEST_SWINGS) return false;
  const swings = all.slice(-Math.max(FEWEST_SWINGS, all.filter(({ t }) => t >= from).length));
  const [first, second, third] = [0, 1, 2].map((part) =>
    swings
      .slice(Math.floor((part * swings.length) / 3), Math.floor(((part + 1) * swings.length) / 3))
      .reduce((a, b) => (b.size > a.size ? b : a)),
  );
  const power = (a: Swing, b: Swing): number => Math.log(a.size / b.size) / Math.log((b.t - start) / (a.t - start));
  const [earlier, later] = [power(first, second), power(second, third)];
  const isSteady = swings.every(({ size }, k) => k === 0 || size < swings[k - 1].size);
  return earlier >= LEAST_POWER[isSteady ? 'steady' : 'uneven'] && later >= POWER_KEPT * earlier;
}

/** The peaks of an unknown or a series in the share `late` at the end of a dense solution that has these tolerances. */
export function latePeaks(
  solution: Solution,
  name: string,
  late: number,
  { rtol, atol = 0 }: { readonly rtol: number; readonly atol?: number },
): Peaks {
  const at = (t: number): number => solution.value({ t }, name);
  const [start, end] = solution.time;
  const from = end - late * (end - start);
  const times = sampleTimes(solution);
  const values = Float64Array.from(times, at);
  const turns = turnsOf(times, values, NOISE * (atol + rtol * largestMagnitude(values.filter(Number.isFinite))));
  const peaks = turns.filter(({ isPeak }) => isPeak);
  const lateOnes = peaks.filter(({ t }) => t >= from);
  if (lateOnes.length === 0 || haveEnded(peaks, solution.time) || areDying(turns, start, from))
    return { values: [at(end)], last: true };
  return {
    values: lateOnes.map(({ index, value }) => Math.max(value, summit(at, times[index - 1], times[index + 1]))),
  };
}
