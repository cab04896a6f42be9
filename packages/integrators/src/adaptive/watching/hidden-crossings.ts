import type { Watch } from '@fracsolve/core';
import { firstExit, firstUnseen, lastWhere, sameSign } from '@fracsolve/core/internal';
import type { Path } from './path.js';
import { radau } from '../collocation/radau.js';

/** A numerator has vanished below this share of its size in the step: rounding, with room for that of the divisor. */
const VANISHED = 1e-13;

/** The share of a step at which it should have ended. After a kink the solution is not smooth. */
export interface Cut {
  readonly share: number;
  readonly isKink: boolean;
}

/** The first crossing of 0 that goes further than the tolerance, from a side that is as clear. */
function findKink(watch: Watch, path: Path, end: number): number | undefined {
  const argument = path.along(watch);
  const slack = path.doubt(watch).tolerance;
  const from = Math.abs(argument(0)) > slack ? 0 : firstExit(argument, [0, end], [-slack, slack])?.[1];
  if (from === undefined) return undefined;
  const side = Math.sign(argument(from));
  const beyond = firstExit((share) => side * argument(share), [from, end], [-slack, Infinity]);
  return beyond && lastWhere((share) => side * argument(share) > 0, from, beyond[1])[1];
}

/** Where a front or a pole comes nearer than at any stage. One that the whole step rests on hides nothing. */
function findSteep(steep: 'front' | 'pole', watch: Watch, path: Path, end: number): number | undefined {
  const argument = path.along(watch);
  let [nearest, farthest] = [Infinity, 0];
  for (const node of radau().nodes) {
    const size = Math.abs(argument(node));
    [nearest, farthest] = [Math.min(nearest, size), Math.max(farthest, size)];
  }
  const share = firstUnseen(steep, argument, [0, end], nearest);
  if (share === undefined) return undefined;
  const { tolerance, rounding } = path.doubt(watch);
  const startsOnPole = steep === 'pole' && Math.abs(argument(0)) <= rounding;
  return startsOnPole || farthest <= tolerance || isRemovable(watch, path) ? undefined : share;
}

/** Whether a quotient's numerator vanishes where its divisor first does, as in x/(1 − e^−x). Closing in on that is all loss. */
function isRemovable(divisor: Watch, path: Path): boolean {
  if (!divisor.numerator) return false;
  const [below, above] = [path.along(divisor), path.along(divisor.numerator)];
  const zero = firstExit(below, [0, 1], sameSign(below(0)))?.[1];
  if (zero === undefined) return false;
  const size = Math.max(Math.abs(above(0)), Math.abs(above(1)));
  return Math.abs(above(zero)) <= VANISHED * size + path.doubt(divisor.numerator).rounding;
}

/** The first place before `end` at which the step has passed something that its stages may not have seen. */
export function findHidden(watches: readonly Watch[], path: Path, end: number): Cut | undefined {
  let cut: Cut | undefined;
  for (const watch of watches) {
    const { kind } = watch;
    const isKink = kind !== 'front' && kind !== 'pole';
    const before = cut?.share ?? end;
    const share = isKink ? findKink(watch, path, before) : findSteep(kind, watch, path, before);
    if (share !== undefined && share < before) cut = { share, isKink };
  }
  return cut;
}

/** Whether a divisor changes sign in the step, while its numerator does not vanish. */
export function crossesPole(watches: readonly Watch[], path: Path): boolean {
  const changesSign = (watch: Watch): boolean => Math.sign(path.atStart(watch)) * path.along(watch)(1) < 0;
  return watches.some((watch) => watch.kind === 'pole' && changesSign(watch) && !isRemovable(watch, path));
}
