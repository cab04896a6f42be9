import { checkLimit, highestOrder, type KeyPath } from '@fracsolve/core';
import { MOST_SPARSE_UNKNOWNS } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { FIRST_UNKNOWN, StateSlots, type DelayedValue } from '../compile/state-slots.js';
import type { Draft } from '../lowering/draft.js';
import type { Row } from '../lowering/rows.js';
import { isOperator } from '../tree/operators.js';
import { rewrite, substitute } from '../tree/rewrite.js';
import { slot, type Slot, type Tree } from '../tree/tree.js';

/** Gives the unknowns of a lowered system their places in the state, and each delayed value a slot after them. */
export class Numbering {
  readonly layout: StateSlots;
  readonly rightSides: readonly Tree[];
  /** How many initial values the derivatives of each unknown need. It is 0 for an algebraic one. */
  readonly levels: number[];
  private readonly indices: ReadonlyMap<number, number>;
  private readonly moved = new Map<number, Slot>();

  constructor(
    readonly draft: Draft,
    rows: readonly Row[],
    path: KeyPath,
  ) {
    const size = rows.length;
    checkLimit(
      size,
      MOST_SPARSE_UNKNOWNS,
      'unknowns, with the auxiliary ones and both parts of complex ones,',
      'Write fewer.',
      path,
    );
    this.indices = new Map(rows.map(({ equation }, i) => [equation.unknown.slot, i]));
    rows.forEach(({ equation: { unknown } }, i) => {
      if (unknown.slot !== FIRST_UNKNOWN + i) this.moved.set(unknown.slot, slot(FIRST_UNKNOWN + i, unknown.name));
    });
    this.levels = rows.map(() => 0);
    for (const { operator, args } of rows.flatMap(({ terms }) => [...terms.keys()])) {
      if (operator.offset) continue;
      const index = this.indexOf(args[0] as Slot);
      this.levels[index] = Math.max(this.levels[index], Math.ceil(highestOrder(operator.spec.order)));
    }
    const delayed = new Map<string, DelayedValue & { readonly slot: Slot }>();
    function delayedSlot(node: Tree): Tree | undefined {
      if (!isOperator(node, 'delay')) return undefined;
      const [name, unknown] = [formatTree(node), (node.args[0] as Slot).slot - FIRST_UNKNOWN];
      if (!delayed.has(name))
        delayed.set(name, {
          unknown,
          readTime: node.operator.readTime,
          slot: slot(FIRST_UNKNOWN + size + delayed.size, name),
        });
      return delayed.get(name)?.slot;
    }
    this.rightSides = rows.map(({ rightSide }) => rewrite(this.renumber(rightSide), delayedSlot));
    this.layout = new StateSlots(size, [...delayed.values()]);
  }

  /** The place of an unknown in the state. */
  indexOf(unknown: Slot): number {
    return this.indices.get(unknown.slot) as number;
  }

  /** A tree of the draft, with each unknown in the slot of its place. */
  renumber(tree: Tree): Tree {
    return substitute(tree, this.moved);
  }
}
