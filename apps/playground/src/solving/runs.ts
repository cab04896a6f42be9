import type { ResultData } from '@fracsolve/plot';
import type { Plan, Solution } from 'fracsolve';
import { checkLabel, formatNumber, isSteady, planLabel } from '@fracsolve/core/internal';
import type { Check, ComparedRun, Run } from '../protocol.js';

const MOST_EVENTS = 8;
const STEP_DIGITS = 4;

type Nested = number | ArrayLike<Nested>;

/** The measures of a transfer function's answer to a step, and why any are missing. */
function stepNotes({ stepResponse = {} }: Solution): string[] {
  const { finalValue, riseTime, overshoot, settlingTime, note } = stepResponse;
  const measures = [
    ['final value', finalValue, ''],
    ['rise time', riseTime, ''],
    ['overshoot', overshoot, '%'],
    ['settling time', settlingTime, ''],
  ] as const;
  const texts = measures.flatMap(([name, value, unit]) =>
    value === undefined ? [] : `${name} ${formatNumber(Number(value.toPrecision(STEP_DIGITS)))}${unit}`,
  );
  return [texts.join(', '), note].flatMap((text) => (text ? `Step response: ${text}` : []));
}

export function checkOf(solution: Solution): Check {
  return { label: checkLabel(solution), estimate: solution.errorEstimate };
}

export function describeRun(plan: Plan, solution: Solution, data: ResultData): Run {
  const { stats, events, warnings, parameters = {} } = solution;
  const notes = events.slice(0, MOST_EVENTS).map(({ name, t }) => `Event at t = ${formatNumber(t)}: ${name}`);
  if (events.length > MOST_EVENTS) notes.push(`… and ${events.length - MOST_EVENTS} more events`);
  notes.unshift(...Object.entries(parameters).map(([name, value]) => `Found ${name} = ${formatNumber(value)}`));
  notes.push(...stepNotes(solution), ...warnings.map((warning) => `Warning: ${warning}`));
  return {
    label: planLabel(plan, ', '),
    steps: stats.steps,
    seconds: stats.seconds,
    error: solution.error(),
    check: checkOf(solution),
    notes,
    steady: isSteady(solution.problem.time),
    data,
  };
}

function largestDifference(first: Nested, second: Nested): number {
  if (typeof first === 'number' || typeof second === 'number') return Math.abs(Number(first) - Number(second));
  let largest = 0;
  for (let i = 0; i < first.length; i++) largest = Math.max(largest, largestDifference(first[i], second[i]));
  return largest;
}

/** A second solution at the points of the first, as far as both reach. */
export function compareRun(plan: Plan, solution: Solution, first: ResultData): ComparedRun {
  const isReached = (t: number): boolean => t <= solution.time[1];
  const times = Array.from(first.t).filter(isReached);
  const { t, x, y, values } = solution.toResult({
    times,
    x: first.x && Array.from(first.x),
    y: first.y && Array.from(first.y),
  });
  const names = solution.names.filter((name) => Object.hasOwn(first.values, name));
  const difference = Float64Array.from(times, (_, k) =>
    Math.max(...names.map((name) => largestDifference(first.values[name][k], values[name][k]))),
  );
  const seriesTimes = first.seriesTimes && Array.from(first.seriesTimes).filter(isReached);
  const courses = solution.seriesNames?.map((name) => [
    name,
    seriesTimes?.map((at) => solution.value({ t: at }, name)),
  ]);
  const series = courses && Object.fromEntries(courses);
  return { ...describeRun(plan, solution, { t, x, y, values, series, seriesTimes }), difference };
}
