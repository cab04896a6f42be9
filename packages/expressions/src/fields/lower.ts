import type { FieldOptions } from '@fracsolve/core';
import { formatTree } from '../compile/describe.js';
import { splitComplex } from '../lowering/complex.js';
import { distributeDelays } from '../lowering/delays.js';
import type { Draft, Equation, Probe } from '../lowering/draft.js';
import { lowerIntegrals } from '../lowering/integrals.js';
import { findNode, holds, isOperator } from '../tree/operators.js';
import { rewrite, substitute } from '../tree/rewrite.js';
import type { Tree } from '../tree/tree.js';
import type { Data } from './data.js';
import { Jumps } from './jumps.js';
import { lowerSpace } from './space.js';
import { fieldsIn, HIGHEST_ORDER, totalOrder } from './terms.js';
import { lowerVectors } from './vectors.js';

/** A tree of more nodes is not made longer. Quantities that each use the one before twice would grow without bound. */
const LARGEST_SUBSTITUTED = 1000;

/**
 * A named quantity, such as q in `q = -k*u_x`, is put in wherever it is used. It stays a field where it has conditions of
 * its own, where its initial value or its past matters, or where that would make a third derivative.
 */
function substituteQuantities(draft: Draft, data: Data): void {
  function staysField({ unknown, right }: Equation): boolean {
    const { initial, history, sides } = data.entryOf(unknown);
    const hasPast = (node: Tree): boolean =>
      (isOperator(node, 'derivative') || isOperator(node, 'delay')) && node.slots.has(unknown.slot);
    const hasMemory = holds(right, 'derivative') || draft.trees().some((tree) => findNode(tree, hasPast));
    const hasSides = Object.values(sides ?? {}).some((ends) => ends !== 'periodic');
    return (
      hasSides ||
      ((initial ?? history) !== undefined && hasMemory) ||
      right.slots.has(unknown.slot) ||
      right.size > LARGEST_SUBSTITUTED
    );
  }
  for (const equation of [...draft.equations]) {
    if (equation.left !== equation.unknown || staysField(equation) || draft.equations.length === 1) continue;
    const values = new Map([[equation.unknown.slot, equation.right]]);
    const isTooHigh = (tree: Tree): boolean =>
      totalOrder(substitute(tree, values)) > Math.max(HIGHEST_ORDER, totalOrder(tree));
    if (draft.trees().some(isTooHigh)) continue;
    draft.equations = draft.equations.filter((each) => each !== equation);
    draft.map((tree) => substitute(tree, values));
  }
}

/**
 * Leaves only real fields, their slopes and delays, operators on fluxes, and time derivatives. Each pass relies on those
 * before it. `outputs` are read from a stored state, long after the past is gone.
 */
export function lowerFields(
  draft: Draft,
  data: Data,
  options: FieldOptions,
  outputs: readonly Probe[],
  measured: readonly Probe[],
): void {
  substituteQuantities(draft, data);
  lowerVectors(draft, options, (probe) => !options.complex && outputs.includes(probe));
  if (options.complex) splitComplex(draft);
  lowerSpace(draft, new Jumps(options, (axis) => data.isPeriodic(axis)));
  lowerIntegrals(draft);
  distributeDelays(draft);
  // A delay has passed down to every variable, and the place is the same at all times.
  draft.map((tree) =>
    rewrite(tree, (node) =>
      isOperator(node, 'delay') && node.args[0].kind === 'slot' && !fieldsIn(node).length ? node.args[0] : undefined,
    ),
  );
  function asField(node: Tree): Tree | undefined {
    if (!isOperator(node, 'delay')) return undefined;
    return draft.auxiliary(formatTree(node), (unknown) => ({ left: unknown, right: node, place: node.operator.place }));
  }
  for (const probe of [...outputs, ...measured]) probe.parts = probe.parts.map((part) => rewrite(part, asField));
}
