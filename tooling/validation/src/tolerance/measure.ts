import type { Solution } from 'fracsolve';
import { FLOOR, type KnownProblem } from './known-problem.js';
import type { Random } from './random.js';

/** The random times: some spread evenly over the span, and some over its early decades. */
const EVEN_TIMES = 30;
const EARLY_TIMES = 10;
const EARLIEST_SHARE = 1e-6;

/** The true values at one time, and the error that the tolerance allows each. */
export interface Target {
  readonly t: number;
  readonly values: readonly number[];
  readonly allowed: readonly number[];
}

/** An error over what the tolerance allows, and where it is. */
export interface Deviation {
  readonly ratio: number;
  readonly where: string;
}

/** An unknown that changes sign counts against its largest size, and one that keeps it against its present size. */
export function targets(problem: KnownProblem, tolerance: number, random: Random): Target[] {
  const { time, exact, lookAt = [], floor = FLOOR.usual, atol = 0, isOnJump } = problem;
  const [start, end] = time;
  const shares = [
    ...Array.from({ length: EVEN_TIMES }, (_, k) => (k + random.between(0, 1)) / EVEN_TIMES),
    ...Array.from({ length: EARLY_TIMES }, () => random.decades(EARLIEST_SHARE, 1)),
  ];
  const drawn = shares.map((share) => Math.min(end, start + share * (end - start)));
  const times = [start, end, ...lookAt, ...drawn].filter((t) => !isOnJump?.(t));
  const rows = times.map(exact);
  const leastSizes = rows[0].map((_, i) => {
    const series = rows.map((row) => row[i]);
    const [above, below] = [Math.max(...series), -Math.min(...series)];
    const peak = Math.max(above, below);
    // A dip below the floor may be the rounding of the reference, and is no change of sign.
    return Math.min(above, below) > floor * peak ? peak : floor * peak;
  });
  return rows.map((values, k) => ({
    t: times[k],
    values,
    allowed: values.map((value, i) => atol + tolerance * Math.max(Math.abs(value), leastSizes[i])),
  }));
}

function eventDeviations({ events: found }: Solution, { events }: KnownProblem, tolerance: number): Deviation[] {
  if (!events) return [];
  const { times, timeScale } = events;
  if (found.length !== times.length) return [{ ratio: Infinity, where: `${found.length} events for ${times.length}` }];
  return times.map((t, k) => ({
    ratio: Math.abs(found[k].t - t) / (tolerance * (typeof timeScale === 'number' ? timeScale : timeScale[k])),
    where: `an event at ${found[k].t} for ${t}`,
  }));
}

function parameterDeviations(solution: Solution, { parameters = {} }: KnownProblem, tolerance: number): Deviation[] {
  return Object.entries(parameters).map(([name, value]) => {
    const got = solution.parameters?.[name] ?? NaN;
    return { ratio: Math.abs(got / value - 1) / tolerance, where: `${name} = ${got} for ${value}` };
  });
}

/** The largest error of the values, the events and the parameters. One that is not a number counts as the largest. */
export function worstDeviation(
  solution: Solution,
  problem: KnownProblem,
  wanted: readonly Target[],
  tolerance: number,
): Deviation {
  const { names = solution.names } = problem;
  const ofValues = wanted.flatMap(({ t, values, allowed }) => {
    const state = solution.at(t);
    const got = names.map((name) => state[solution.names.indexOf(name)]);
    return values.map((value, i) => ({
      ratio: Math.abs(got[i] - value) / allowed[i],
      where: `${names[i]}(${t}) = ${got[i]} for ${value}`,
    }));
  });
  return [
    ...ofValues,
    ...eventDeviations(solution, problem, tolerance),
    ...parameterDeviations(solution, problem, tolerance),
  ]
    .map(({ ratio, where }) => ({ ratio: Number.isNaN(ratio) ? Infinity : ratio, where }))
    .reduce((worst, next) => (next.ratio > worst.ratio ? next : worst));
}
