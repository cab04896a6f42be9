import type { TimeFunction } from '@fracsolve/core';
import { compileTree } from '../singularities/gaps.js';
import { switchesOf } from '../singularities/switches.js';
import { TIME_SLOT, type Tree } from '../tree/tree.js';

/** A tree in the time alone as a function, with its switches. */
export function toTimeFunction(tree: Tree): TimeFunction {
  const slots = new Float64Array(TIME_SLOT + 1);
  const evaluate = compileTree(tree, () => false);
  function at(t: number): number {
    slots[TIME_SLOT] = t;
    return evaluate(slots);
  }
  return Object.assign(at, { switches: switchesOf([tree], () => false) });
}
