// Which equation belongs to which field. That matters on a side where a field's value is given: its equation gives way there.
import { highestOrder, type Axis } from '@fracsolve/core';
import { findNode, holds, type SpaceOperation } from '../tree/operators.js';
import { constant, divide, negate, sum, type Slot, type Tree } from '../tree/tree.js';
import type { Row } from './rows.js';
import { HIGHEST_ORDER, isField, operationOf, spaceOrder, termsOf } from './terms.js';

/** What ties an equation to a field, the strongest first: a time derivative of its value, each order in space, and its being there. */
const TIE = { inTime: 1000, inSpace: 10, present: 1 };

export const treesOf = ({ terms, right }: Row): Tree[] => [right, ...terms.values()];

/** How many conditions along an axis the derivatives of a field in one equation call for: −∞ where it is absent. */
export function orderIn(row: Row, field: Slot, axis: Axis): number {
  const orderOf = (operation: SpaceOperation): number => {
    if ('axis' in operation && operation.axis !== axis) return 0;
    if (operation.kind === 'left' || operation.kind === 'right') return operation.order;
    return operation.kind === 'partial' ? 1 : HIGHEST_ORDER;
  };
  const orders = treesOf(row).map((tree) => spaceOrder(tree, ({ slot }) => slot === field.slot, orderOf));
  return Math.min(HIGHEST_ORDER, Math.ceil(Math.max(...orders)));
}

/** The factor of a field's own value under its highest time derivative, with that order. */
export function leadingTerm({ terms }: Row, field: Slot): { factor: Tree; order: number } | undefined {
  const found = [...terms].flatMap(([{ order }, operand]) => {
    const own = termsOf(operand).filter(({ atom }) => atom && isField(atom) && atom.slot === field.slot);
    return own.length ? { factor: sum(own.map(({ factor }) => factor)), order: highestOrder(order) } : [];
  });
  return found.sort((a, b) => b.order - a.order)[0];
}

/** The rows in the order of the fields, after all exchanges of two or three that tie them closer. */
export function inOrderOfFields(rows: readonly Row[], axes: readonly Axis[]): Row[] {
  const fields = rows.map(({ equation }) => equation.unknown);
  const ties = rows.map((row) =>
    fields.map((field) => {
      const orders = axes.map((axis) => orderIn(row, field, axis));
      const inSpace = orders[0] < 0 ? 0 : TIE.present + TIE.inSpace * orders.reduce((a, b) => a + b);
      return inSpace + TIE.inTime * (leadingTerm(row, field)?.order ?? 0) ** 2;
    }),
  );
  let order = [...rows.keys()];
  const written = order.filter((k) => !rows[k].equation.auxiliary);
  const strength = (trial: readonly number[]): number => written.reduce((total, k) => total + ties[trial[k]][k], 0);
  for (let before = -1; strength(order) > before;) {
    before = strength(order);
    for (const i of written)
      for (const j of written)
        for (const k of written) {
          const trial = order.with(i, order[j]).with(j, order[i]);
          [trial[j], trial[k]] = [trial[k], trial[j]];
          if (strength(trial) > strength(order)) order = trial;
        }
  }
  return order.map((k) => rows[k]);
}

/** The same equation, divided by a number. */
export function divided(row: Row, scale: number): Row {
  const scaled = (tree: Tree): Tree => (scale === -1 ? negate(tree) : divide(tree, constant(scale)));
  return {
    ...row,
    terms: new Map([...row.terms].map(([spec, operand]) => [spec, scaled(operand)])),
    right: scaled(row.right),
  };
}

/**
 * Whether a negative diffusivity of field k is ill-posed whatever the other terms are. A derivative in space under one in
 * time may make up for it, and so may a power of the Laplacian, or fields that diffuse along each other's gradients.
 */
export function spreadsAlone(rows: readonly Row[], fields: readonly Slot[], k: number, axes: readonly Axis[]): boolean {
  const { terms, right } = rows[k];
  const isSecond = (i: number, j: number): boolean =>
    axes.some((axis) => orderIn(rows[i], fields[j], axis) === HIGHEST_ORDER);
  const others = [...fields.keys()].filter((j) => j !== k);
  if (!leadingTerm(rows[k], fields[k]) || [...terms.values()].some((operand) => holds(operand, 'space'))) return false;
  if (findNode(right, (node) => operationOf(node)?.kind === 'spectral')) return false;
  return !others.some((j) => isSecond(k, j)) || !others.some((j) => isSecond(j, k));
}
