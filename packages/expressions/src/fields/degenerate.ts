// A diffusivity such as u or 1 − u reaches 0 at the edge of the field's range, and makes a front there. A grid's field
// overshoots that edge a little, where backward diffusion would blow it up. So the magnitude of the diffusivity is taken.
import type { Axis } from '@fracsolve/core';
import { differentiate } from '../algebra/differentiate.js';
import { POINT_SLOTS } from '../compile/scalar-function.js';
import { holds, isOperator } from '../tree/operators.js';
import { substitute } from '../tree/rewrite.js';
import { apply, constant, isConstant, multiply, negate, slot, type Slot, type Tree } from '../tree/tree.js';
import type { Row } from './rows.js';
import { inSpace } from './scope.js';
import { isField, isLeaf, isPartial, replaceOuter } from './terms.js';

/** The values at which a concentration or a saturation has its edges. */
const EDGES = [0, 1];

/** The factor of the field's second derivative along an axis, where that is a function of the values of fields alone. */
export function diffusivityOf(tree: Tree, field: Slot, axis: Axis): Tree | undefined {
  const marker = slot(POINT_SLOTS.u, 'slope');
  const isOwnSlope = (node: Tree): boolean =>
    isPartial(node, axis) && isField(node.args[0]) && node.args[0].slot === field.slot;
  const byMarker = (marked: Tree): Tree => differentiate(marked, marker.slot) ?? marker;
  const marked = replaceOuter(tree, (node) => {
    if (!isOperator(node, 'space') || isLeaf(node.args[0])) return undefined;
    const flux =
      isPartial(node, axis) && replaceOuter(node.args[0], (inner) => (isOwnSlope(inner) ? marker : undefined));
    return flux ? multiply(byMarker(flux), marker) : constant(0);
  });
  const factor = byMarker(marked);
  return factor.slots.has(marker.slot) || holds(factor, 'space') || isConstant(factor, 0) ? undefined : factor;
}

/** For each axis along which the diffusivity has such an edge: itself, and a term that is 0 unless it is negative. */
export function degenerateParts(
  { right, equation: { place } }: Row,
  field: Slot,
  axes: readonly Axis[],
): { diffusivity: Tree; guard: Tree }[] {
  return axes.flatMap((axis) => {
    const diffusivity = diffusivityOf(right, field, axis);
    if (!diffusivity?.slots.has(field.slot)) return [];
    if (!EDGES.some((edge) => isConstant(substitute(diffusivity, new Map([[field.slot, constant(edge)]])), 0)))
      return [];
    const partial = (operand: Tree): Tree => inSpace({ kind: 'partial', axis }, operand, place);
    const missing = multiply(constant(2), apply('max', constant(0), negate(diffusivity)));
    return { diffusivity, guard: partial(multiply(missing, partial(field))) };
  });
}
