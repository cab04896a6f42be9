// Each complex unknown h becomes two real ones, h.re and h.im, and each equation two real ones.
import { excerpt } from '@fracsolve/core/internal';
import { partsOf, type Pair } from '../algebra/complex.js';
import { formatTree } from '../compile/describe.js';
import type { Place } from '../tree/operators.js';
import { isConstant, type Slot, type Tree } from '../tree/tree.js';
import type { Draft } from './draft.js';

export const PART_NAMES = ['re', 'im'] as const;

export function splitComplex(draft: Draft): void {
  const pairs = new Map<number, readonly [Slot, Slot]>();
  for (const {
    unknown: { slot, name },
  } of draft.equations)
    pairs.set(slot, [draft.newSlot(`${name}.re`), draft.newSlot(`${name}.im`)]);
  const split = (tree: Tree, { refuse }: Place): Pair => partsOf(tree, pairs, refuse);

  draft.equations = draft.equations.flatMap((equation) => {
    const { place } = equation;
    const [left, right, history] = [equation.left, equation.right, equation.history].map(
      (tree) => tree && split(tree, place),
    );
    const initial = equation.initial?.map((tree) => split(tree, place));
    return (pairs.get(equation.unknown.slot) ?? []).map((unknown, k) => ({
      ...equation,
      unknown,
      left: (left as Pair)[k],
      right: (right as Pair)[k],
      history: history?.[k],
      initial: initial?.map((pair) => pair[k]),
    }));
  });
  for (const probe of draft.probes) {
    const [tree] = probe.parts;
    const parts = split(tree, probe.place);
    if (probe.isReal && !isConstant(parts[1], 0))
      probe.place.refuse(
        `${excerpt(formatTree(tree))} is complex, and must be real here. Take re(…), im(…) or abs(…).`,
      );
    probe.parts = probe.isReal ? [parts[0]] : parts;
  }
}
