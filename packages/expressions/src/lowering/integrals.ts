// An integral becomes an unknown: J = I^α f is the solution of D^α J = f that starts from rest.
import type { DerivativeSpec } from '@fracsolve/core';
import { checkVaryingOrder } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { isOperator, operate, type OperatorNode } from '../tree/operators.js';
import { rewrite } from '../tree/rewrite.js';
import { constant, type Tree } from '../tree/tree.js';
import type { Draft } from './draft.js';

type Integral = OperatorNode<'integral'>['operator'];

function integrate(draft: Draft, integral: Integral, operand: Tree): Tree {
  const { spec, place } = integral;
  return draft.auxiliary(formatTree(operate(integral, operand)), (unknown) => ({
    left: operate({ ...integral, kind: 'derivative' }, unknown),
    right: operand,
    place,
    initial: Array.from({ length: Math.ceil(spec.order as number) }, () => constant(0)),
  }));
}

/** A derivative of varying order does not undo the integral of that order. But I^α(t) f = D^(m − α(t)) I^m f for a whole m. */
function integrateVarying(draft: Draft, { label, spec, place }: Integral, operand: Tree): Tree {
  const { order, orderAt } = spec as Required<DerivativeSpec>;
  const whole = Math.ceil(order as number);
  const remainder = Object.assign((t: number) => whole - orderAt(t), { switches: orderAt.switches });
  const highest = checkVaryingOrder(remainder, draft.time, () =>
    place.refuse(`the varying order of an integral may not touch a whole number. Keep it below ${whole}.`),
  );
  const plain = { kind: 'integral', label: `I[${whole}]`, spec: { type: 'caputo', order: whole }, place } as const;
  const varying = { type: 'caputo', order: highest, orderAt: remainder };
  return operate(
    { kind: 'derivative', label: `D[${whole} - ${label}]`, spec: varying, place },
    integrate(draft, plain, operand),
  );
}

export function lowerIntegrals(draft: Draft): void {
  function lowerNode(node: Tree): Tree | undefined {
    if (!isOperator(node, 'integral')) return undefined;
    return (node.operator.spec.orderAt ? integrateVarying : integrate)(draft, node.operator, node.args[0]);
  }
  draft.map((tree) => rewrite(tree, lowerNode));
}
