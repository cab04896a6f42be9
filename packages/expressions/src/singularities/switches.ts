import type { Switch } from '@fracsolve/core';
import { switchThrough } from '@fracsolve/core/internal';
import { toClosure } from '../compile/closures.js';
import { formatTree } from '../compile/describe.js';
import { hazardOf, type Hazard } from './hazards.js';
import { isOperator, TIME, type OperatorNode } from '../tree/operators.js';
import { apply, constant, dependsOnlyOn, TIME_SLOT, visitTree, type Tree } from '../tree/tree.js';

/** The terms of a sum that depend on nothing but the time. They place the pulse of exp(−(t − 5)² − x²). */
function timePart(tree: Tree): Tree {
  if (tree.kind === 'constant' || dependsOnlyOn(tree, TIME_SLOT)) return tree;
  if (tree.kind === 'slot') return constant(0);
  const { operation, args } = tree;
  const scales = operation === '*' ? args.some(({ kind }) => kind === 'constant') : args[1]?.kind === 'constant';
  const isLinear = ['+', '-', 'negate'].includes(operation) || (scales && (operation === '*' || operation === '/'));
  return isLinear ? apply(operation, ...args.map(timePart)) : constant(0);
}

function toSwitch({ kind, argument }: Hazard, isWhole: boolean): Switch {
  const evaluate = toClosure(kind === 'stairs' ? apply('zigzag', argument) : argument);
  const slots = new Float64Array(TIME_SLOT + 1);
  const steep = kind === 'front' || kind === 'pole' ? kind : undefined;
  const change = (t: number): number => {
    slots[TIME_SLOT] = t;
    const value = evaluate(slots);
    // Under a guard, a switch may be undefined for a while.
    return Number.isNaN(value) && !steep ? 1 : value;
  };
  return Object.assign(change, { smooth: steep !== undefined || !isWhole, steep });
}

/** The switch at the samples of an input. */
function cornersOf({ operator: { signal }, args: [time] }: OperatorNode<'input'>): Switch | undefined {
  const change = signal.corners();
  if (!change || time === TIME) return change;
  return switchThrough(change, toSwitch({ kind: 'pole', argument: time }, true));
}

/**
 * The hazards of these trees that depend on the time alone, each once. Of an argument that holds a place as well, the
 * part in time stands in. One that holds an unknown is left to `watchTrees`.
 */
export function switchesOf(trees: readonly Tree[], isUnknown: (slot: number) => boolean): Switch[] {
  const switches = new Map<string, Switch>();
  for (const tree of trees) {
    visitTree(tree, (node) => {
      if (isOperator(node, 'input')) {
        const change = cornersOf(node);
        if (change) switches.set(formatTree(node), change);
      }
      const hazard = node.kind === 'apply' && node.slots.has(TIME_SLOT) && hazardOf(node);
      if (!hazard || [...hazard.argument.slots].some(isUnknown)) return;
      const argument = timePart(hazard.argument);
      const isWhole = argument === hazard.argument;
      if (argument.kind === 'constant' || !(isWhole || hazard.kind === 'front' || hazard.kind === 'jump')) return;
      // A root is no jump to a scheme in space and time: t^0.5 is the usual start of a fractional solution.
      const isRoot = node.operation === 'sqrt' || node.operation === '^';
      const kind = hazard.kind === 'kink' ? 'jump' : hazard.kind;
      const key = `${kind} ${isWhole && !isRoot} ${formatTree(argument)}`;
      if (!switches.has(key)) switches.set(key, toSwitch({ kind, argument }, isWhole && !isRoot));
    });
  }
  return [...switches.values()];
}
