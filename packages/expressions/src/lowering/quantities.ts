// A named quantity, such as v in `v = R*current + u`, is put in wherever it is used. That leaves no constraint to solve.
import { holds, isOperator } from '../tree/operators.js';
import { substitute } from '../tree/rewrite.js';
import { visitTree, type Tree } from '../tree/tree.js';
import type { Draft, Equation } from './draft.js';

/** A quantity of more nodes stays an unknown. Quantities that each use the one before twice would grow without bound. */
const LARGEST_SUBSTITUTED = 1000;

/** The slots that occur under a derivative or a delay. */
function slotsWithPast(draft: Draft): Set<number> {
  const slots = new Set<number>();
  const hasPast = (node: Tree): boolean => isOperator(node, 'derivative') || isOperator(node, 'delay');
  for (const tree of draft.trees())
    visitTree(tree, (node) => hasPast(node) && node.slots.forEach((index) => slots.add(index)));
  return slots;
}

export function substituteQuantities(draft: Draft): void {
  const explicit = draft.equations.filter(({ left, unknown }) => left === unknown);
  if (explicit.length === 0) return;
  // A value that the user gives can matter: as the start of its derivative, as the past of its delay, or as the guess that
  // says which solution of an implicit equation is meant. The quantity then stays an unknown.
  const withPast = slotsWithPast(draft);
  const staysUnknown = ({ unknown, right, initial, history }: Equation): boolean =>
    (initial ?? history) !== undefined && (withPast.has(unknown.slot) || holds(right, 'derivative'));
  const pending = new Map(
    explicit.filter((each) => !staysUnknown(each)).map(({ unknown, right }) => [unknown.slot, right]),
  );
  const values = new Map<number, Tree>();
  // Those that define each other in a circle never become ready, and stay unknowns.
  for (let before = Infinity; pending.size < before;) {
    before = pending.size;
    for (const [slot, definition] of pending) {
      if ([...definition.slots].some((used) => pending.has(used))) continue;
      pending.delete(slot);
      const value = substitute(definition, values);
      if (value.size <= LARGEST_SUBSTITUTED) values.set(slot, value);
    }
  }
  draft.equations = draft.equations.filter(({ unknown }) => !values.has(unknown.slot));
  draft.map((tree) => substitute(tree, values));
}
