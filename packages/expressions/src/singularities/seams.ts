import type { Seam } from '@fracsolve/core';
import { formatTree } from '../compile/describe.js';
import { apply, visitTree, type Tree } from '../tree/tree.js';
import { hazardOf } from './hazards.js';

/** The hazards of a tree that depend on the place and on no unknown, each once, the inner ones first. */
export function seamsOf(
  tree: Tree,
  isSpace: (slot: number) => boolean,
  isUnknown: (slot: number) => boolean,
): { kind: Seam['kind']; argument: Tree }[] {
  const nodes: Tree[] = [];
  visitTree(tree, (node) => nodes.push(node));
  const seams = new Map<string, { kind: Seam['kind']; argument: Tree }>();
  for (const node of nodes.reverse()) {
    const hazard = node.kind === 'apply' && hazardOf(node);
    const slots = hazard ? [...hazard.argument.slots] : [];
    if (!hazard || !slots.some(isSpace) || slots.some(isUnknown)) continue;
    const { kind, argument } = hazard;
    const seam =
      kind === 'stairs' ? { kind: 'jump' as const, argument: apply('zigzag', argument) } : { kind, argument };
    seams.set(`${seam.kind} ${formatTree(seam.argument)}`, seam);
  }
  return [...seams.values()];
}
