// Looks for all the roots of the equations of rest in a box, from many starts.
import type { Interval } from '@fracsolve/core';
import { evenlySpread } from '../system/extent.js';
import { descend } from './descend.js';
import { isOnLine } from './lines.js';
import type { RestEquations } from './rest.js';
import { hasFaded, holds, isSame } from './root-tests.js';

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

export interface SearchOptions {
  readonly box: readonly Interval[];
  /** How far each unknown may go beyond the box. Some starts lie out there. */
  readonly bounds: readonly Interval[];
  /** The first starts. The first of them that leads to a line of equilibria gives the point that stands for it. */
  readonly guesses: readonly Float64Array[];
  /** Whether a root is one of those that are sought. Others that are beyond doubt are returned too, but do not prolong the search. */
  readonly counts: (root: Float64Array) => boolean;
  /** The share of the usual number of starts. */
  readonly effort?: number;
  readonly checkpoint: () => void;
}

/** The starts in a row that must bring no new root, and this many more for each unknown and each root so far. */
const PATIENCE = { least: 200, perUnknown: 50, perRoot: 30 };
/** The starts of a system with up to `FEW_UNKNOWNS`. Each costs more in a larger one, which gets fewer. */
const [MOST_STARTS, FEW_UNKNOWNS] = [6000, 10];
/** Starts reach down this many decades from the size of the box, and up this many. */
const DECADES = { down: 6, up: 10 };

/**
 * The kinds of start, which take turns. Each makes the value of an unknown from one that is spread evenly over the box,
 * and from another share between 0 and 1.
 */
const KINDS: readonly ((even: number, share: number) => number)[] = [
  (even) => even,
  // Even in the logarithm, for a rare species.
  (even, share) => even * 10 ** (-DECADES.down * share),
  // Some unknowns at 0, for an infection that has died out.
  (even, share) => (share < 0.5 ? 0 : even * 10 ** (-DECADES.down * (share - 0.5) ** 2)),
  // Far out, for a capacity that a short path never came near.
  (even, share) => even * 10 ** (DECADES.up * share ** 2),
];

function startAt(index: number, { box, bounds }: SearchOptions): Float64Array {
  const shares = evenlySpread(Math.floor(index / KINDS.length), 2 * box.length);
  return Float64Array.from(box, ([low, high], j) => {
    const even = low + shares[j] * (high - low);
    const value = KINDS[index % KINDS.length](even, shares[box.length + j]);
    return value >= bounds[j][0] && value <= bounds[j][1] ? value : even;
  });
}

export function searchRoots(equations: RestEquations, options: SearchOptions): Search {
  const { box, guesses, counts, effort = 1, checkpoint } = options;
  const found: Found[] = [];
  const mostStarts = Math.ceil(MOST_STARTS / Math.max(1, box.length / FEW_UNKNOWNS) ** 2);
  // Linear equations have one root, or one line of them, and any start leads there.
  const { affine, delays } = equations.linearizer.system;
  const isLinear = affine && !delays;
  let [starts, lastNew, counted] = [0, 0, 0];
  const patience = (): number =>
    isLinear ? 1 : effort * (PATIENCE.least + PATIENCE.perUnknown * box.length + PATIENCE.perRoot * counted);
  for (; starts < guesses.length + mostStarts && starts <= Math.max(lastNew, guesses.length) + patience(); starts++) {
    checkpoint();
    const isGuess = starts < guesses.length;
    const state = descend(equations, isGuess ? guesses[starts] : startAt(starts - guesses.length, options));
    if (!state || found.some((each) => isSame(equations, each.state, state))) continue;
    if (hasFaded(equations, state)) continue;
    const [onLine, isSought] = [isOnLine(equations, state), counts(state)];
    if (!isSought && !isGuess && (onLine || !holds(equations, state))) continue;
    if (onLine && found.some((each) => each.onLine && (counts(each.state) || !isSought))) continue;
    found.push({ state, onLine });
    if (isSought) [lastNew, counted] = [starts, counted + 1];
  }
  const lastOnLine = found.findLast(({ onLine }) => onLine);
  const isSettled = starts - lastNew > Math.min(patience(), starts / 2);
  return { found: found.filter((each) => !each.onLine || each === lastOnLine), starts, isSettled };
}
