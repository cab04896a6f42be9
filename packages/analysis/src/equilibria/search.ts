// Looks for all the roots of the equations of rest in a box, from many starts.
import type { Interval } from '@fracsolve/core';
import { evenlySpread } from '../system/extent.js';
import { descend, isFlat, isOnLine, isRoot } from './descend.js';
import type { RestEquations } from './rest.js';

export interface Found {
  readonly state: Float64Array;
  /** True for a point of a line or a surface of equilibria. It stands for all of them. */
  readonly onLine: boolean;
}

export interface Search {
  readonly found: readonly Found[];
  readonly starts: number;
  /** False where the starts ran out while they still brought new roots. */
  readonly isSettled: boolean;
}

/** The starts in a row that must bring no new root, and this many more for each unknown and each root so far. */
const PATIENCE = { least: 200, perUnknown: 50, perRoot: 30 };
/** The starts of a system with up to 10 unknowns. Each costs more in a larger one, which gets fewer. */
const MOST_STARTS = 6000;
/** Two roots are one within the first share of their values. Multiple roots have few digits, and may differ by the second. */
const SAME = { simple: 1e-9, multiple: 1e-3 };
/** Starts near 0 reach down this many decades from the size of the box. */
const DECADES = 6;

/**
 * Starts take turns: evenly over the box, evenly in the logarithm of each unknown, and with some unknowns at 0. Small and
 * vanishing values, as of a rare species or of an infection that has died out, would otherwise be missed.
 */
function startAt(index: number, box: readonly Interval[]): Float64Array {
  const shares = evenlySpread(Math.floor(index / 3), 2 * box.length);
  return Float64Array.from(box, ([low, high], j) => {
    const [even, other] = [low + shares[j] * (high - low), shares[box.length + j]];
    const nearZero = [
      even,
      even * 10 ** (-DECADES * other),
      other < 0.5 ? 0 : even * 10 ** (-DECADES * (other - 0.5) ** 2),
    ][index % 3];
    return nearZero >= low && nearZero <= high ? nearZero : even;
  });
}

function isSame(equations: RestEquations, a: Float64Array, b: Float64Array): boolean {
  const isWithin = (share: number, floor: number): boolean =>
    a.every((value, j) => Math.abs(value - b[j]) <= share * (Math.abs(value) + floor * equations.sizes[j]));
  if (isWithin(SAME.simple, SAME.simple)) return true;
  // Between two roots that are close but distinct, the equations do not hold.
  return (
    isWithin(SAME.multiple, 1) &&
    isRoot(
      equations,
      a.map((value, j) => (value + b[j]) / 2),
    )
  );
}

/**
 * @param guesses The first starts. The first of them that leads to a line of equilibria gives the point that stands for it.
 * @param counts Whether a root is one of those that are sought. The others are returned too, but do not prolong the search.
 */
export function searchRoots(
  equations: RestEquations,
  box: readonly Interval[],
  guesses: readonly Float64Array[],
  counts: (root: Float64Array) => boolean,
  checkpoint?: () => void,
): Search {
  const found: Found[] = [];
  const mostStarts = Math.ceil(MOST_STARTS / Math.max(1, box.length / 10) ** 2);
  // Linear equations have one root, or one line of them, and any start leads there.
  const { affine, delays } = equations.linearizer.system;
  const isLinear = affine && !delays;
  let [starts, lastNew, counted] = [0, 0, 0];
  const patience = (): number =>
    isLinear ? 1 : PATIENCE.least + PATIENCE.perUnknown * box.length + PATIENCE.perRoot * counted;
  for (; starts < guesses.length + mostStarts && starts <= Math.max(lastNew, guesses.length) + patience(); starts++) {
    checkpoint?.();
    const isGuess = starts < guesses.length;
    const state = descend(equations, isGuess ? guesses[starts] : startAt(starts - guesses.length, box));
    if (!state || found.some((each) => isSame(equations, each.state, state))) continue;
    if (!isGuess && isFlat(equations, state)) continue;
    const onLine = isOnLine(equations, state);
    if (onLine && found.some((each) => each.onLine && (counts(each.state) || !counts(state)))) continue;
    found.push({ state, onLine });
    if (counts(state)) [lastNew, counted] = [starts, counted + 1];
  }
  const lastOnLine = found.findLast(({ onLine }) => onLine);
  const isSettled = starts - lastNew > Math.min(patience(), starts / 2);
  return { found: found.filter((each) => !each.onLine || each === lastOnLine), starts, isSettled };
}
