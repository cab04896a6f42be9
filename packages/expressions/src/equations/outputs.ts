// What a solution reports: the user's own unknowns and quantities, by name.
import type { Readout } from '@fracsolve/core';
import { toStateFunction } from '../compile/right-hand-side.js';
import { toTimeFunction } from '../compile/time-function.js';
import { PART_NAMES } from '../lowering/complex.js';
import type { Probe } from '../lowering/draft.js';
import type { Numbering } from './numbering.js';

/** Nothing, where the outputs are the state itself. */
export function readoutOf(outputs: ReadonlyMap<string, Probe>, numbering: Numbering): Readout | undefined {
  const trees = [...outputs.values()].flatMap(({ parts }) => parts);
  const { equations } = numbering.draft;
  if (
    trees.length === equations.length &&
    equations.every(({ unknown, auxiliary }, i) => !auxiliary && trees[i] === unknown)
  )
    return undefined;
  const values = trees.map((tree) => toStateFunction(numbering.renumber(tree), numbering.layout));
  return {
    names: [...outputs].flatMap(([name, { parts }]) =>
      parts.length > 1 ? PART_NAMES.map((part) => `${name}.${part}`) : name,
    ),
    read: (t, state, out) => values.forEach((value, i) => (out[i] = value(t, state))),
  };
}

export function exactOf(
  exact: ReadonlyMap<string, Probe>,
  outputs: ReadonlyMap<string, Probe>,
): (t: number, out: Float64Array) => void {
  const values = [...outputs].flatMap(
    ([name, { parts }]) => exact.get(name)?.parts.map(toTimeFunction) ?? parts.map(() => () => NaN),
  );
  return (t, out) => values.forEach((value, i) => (out[i] = value(t)));
}
