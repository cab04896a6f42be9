// The solution from the problem's start, which shows the size of each unknown and where to look first.
import { evenPoints, SolveError, type Solution } from '@fracsolve/core';
import { allFinite, largestMagnitude } from '@fracsolve/core/internal';
import type { Subject } from '../system/subject.js';

/** The path only sets a scale, so its solve is cut off after these steps. */
const PATH = { steps: 3000, points: 2000 };
/** A path that grows this many times beyond its size in the first half of its steps is running away, and sets no scale. */
const RUNAWAY = 1e3;

/** The states along the solution, as far as it can be solved quickly and has not run away. */
export function pathOf(subject: Subject): { times: number[]; states: Float64Array[] } {
  let solution: Solution | undefined;
  try {
    solution = subject.path({ time: undefined, rtol: undefined, atol: undefined, maxSteps: PATH.steps });
  } catch (error) {
    if (!(error instanceof SolveError) || error.code === 'cancelled') throw error;
    solution = error.solution;
  }
  const { time, initial } = subject.system;
  if (!solution) return { times: [time[0]], states: [initial[0]] };
  const { stepTimes } = solution;
  const perStep = Math.ceil(PATH.points / stepTimes.length);
  const times = stepTimes.flatMap((t, k) => (k ? evenPoints([stepTimes[k - 1], t], perStep + 1).slice(1) : t));
  const states = times.map((t) => solution.at(t));
  const sizes = states.map(largestMagnitude);
  const isGrowing = sizes[sizes.length - 1] > RUNAWAY * Math.max(...sizes.slice(0, sizes.length >> 1));
  const limit = isGrowing || !solution.complete ? RUNAWAY * (sizes[0] || 1) : Infinity;
  const end = states.findIndex((state, k) => k > 0 && (!allFinite(state) || sizes[k] > limit));
  return end < 0 ? { times, states } : { times: times.slice(0, end), states: states.slice(0, end) };
}
