// The first stretch of a search whose parameters may be decades from their start. It steps in their logarithms, and
// damps all alike (Levenberg, 1944). So a parameter that has little effect as yet stays where it is. Scaled to its
// effect, as in the search proper, it would leap to where it has none at all, and never return.
import type { Interval } from '@fracsolve/core';
import { dot } from '@fracsolve/core/internal';
import { LinearModel } from './linear-model.js';

/** The residuals at some values, or nothing where the model has none. */
export type Residuals = (values: Float64Array) => Float64Array | undefined;

export interface Approached {
  readonly values: Float64Array;
  readonly sumOfSquares: number;
  readonly iterations: number;
}

const MOST_ITERATIONS = 40;
/** The step of the differences, in the logarithm of a parameter. */
const DIFFERENCE = 1e-6;
/** One step changes the logarithm of a parameter by at most this. */
const LONGEST_STEP = 1.5;
/** The approach ends where no step promises this share of the sum of squares, and leaves the rest to the search. */
const NEAR_ENOUGH = 0.01;
/** The first damping, as a share of the squared effect of the strongest parameter. */
const FIRST_DAMPING = 0.1;
/** The factors on the damping after a step that is taken, and after one that is not. */
const [EASE, STIFFEN] = [0.2, 4];
/** After a step whose gain is within this share of its promise, the damping is eased twice. */
const AS_PROMISED = 0.1;
const MOST_REJECTIONS = 8;
/** Directions whose squared effect is below this share of the strongest are lost in the error of the differences. */
const FLOOR = 1e-12;

/** Moves towards a minimum. No parameter changes its sign, and one that is 0 stays so. */
export function approach(residualsAt: Residuals, start: Float64Array, bounds: readonly Interval[]): Approached {
  const origin = new Float64Array(start.length);
  let values = start;
  let residuals = residualsAt(values);
  let damping = FIRST_DAMPING;
  let iterations = 0;
  const moved = (logs: Float64Array): Float64Array =>
    values.map((value, j) => Math.min(bounds[j][1], Math.max(bounds[j][0], value * Math.exp(logs[j]))));

  /** How far the logarithm of each parameter may go down and up. */
  const room = (longest: number): Interval[] =>
    Array.from(values, (value, j) => {
      const ends = bounds[j].map((bound) => (value ? Math.log(Math.max(0, bound / value)) : 0));
      return [Math.max(-longest, Math.min(...ends)), Math.min(longest, Math.max(...ends))];
    });

  function linearAt(here: Float64Array): LinearModel {
    const columns = room(DIFFERENCE).map(([down, up], j) => {
      const step = up >= -down ? up : down;
      const there = step ? residualsAt(moved(origin.with(j, step))) : undefined;
      return here.map((each, i) => (there ? (each - there[i]) / step : 0));
    });
    return new LinearModel(
      origin,
      columns,
      here,
      FLOOR,
      Math.sqrt(Math.max(...columns.map((each) => dot(each, each)))),
    );
  }

  /** Takes one step downhill, and says whether another is worth taking. */
  function advance(here: Float64Array): boolean {
    const [linear, box, sumOfSquares] = [linearAt(here), room(LONGEST_STEP), dot(here, here)];
    const { gain } = linear.propose(0, box);
    if (!(gain > NEAR_ENOUGH * sumOfSquares)) return false;
    for (let k = 0; k < MOST_REJECTIONS; k++, damping *= STIFFEN) {
      const proposal = linear.propose(damping, box);
      const next = moved(proposal.values);
      const there = residualsAt(next);
      if (!there || !(dot(there, there) < sumOfSquares)) continue;
      [values, residuals] = [next, there];
      const fall = sumOfSquares - dot(there, there);
      damping *= Math.abs(fall / proposal.gain - 1) < AS_PROMISED ? EASE ** 2 : EASE;
      iterations++;
      // A step that has brought all that the linear model promised leaves nothing for another.
      return Math.abs(gain - fall) > NEAR_ENOUGH * (sumOfSquares - fall);
    }
    return false;
  }

  while (iterations < MOST_ITERATIONS && residuals) if (!advance(residuals)) break;
  return { values, sumOfSquares: residuals ? dot(residuals, residuals) : Infinity, iterations };
}
