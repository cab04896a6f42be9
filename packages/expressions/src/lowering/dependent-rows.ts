// Where the highest derivatives of a row are a combination of those of earlier rows, that combination is subtracted.
// `x' = f` and `v = x'` thus become `x' = f` and `0 = f − v`. A solver would otherwise take this difference itself, of
// numbers that grow without bound as the step shrinks, and rounding would leave nothing of it.
import { highestOrder } from '@fracsolve/core';
import { add, constant, divide, multiply, negate } from '../tree/tree.js';
import type { DerivativeNode, Row } from './rows.js';

/** A coefficient that falls below this share of what was subtracted from it is the rounding of 0. */
const CANCELLED = 64 * Number.EPSILON;

const orderOf = ({ operator }: DerivativeNode): number => (operator.offset ? 0 : highestOrder(operator.spec.order));

function addMultiple(row: Row, factor: number, other: Row): Row {
  const terms = new Map(row.terms);
  for (const [node, coefficient] of other.terms) {
    const total = (terms.get(node) ?? 0) + factor * coefficient;
    if (Math.abs(total) > CANCELLED * Math.abs(factor * coefficient)) terms.set(node, total);
    else terms.delete(node);
  }
  return { ...row, terms, rightSide: add(row.rightSide, multiply(constant(factor), other.rightSide)) };
}

/** `pivots` has, for some derivatives, a row that leads with it and holds none of the pivots before it. */
function cancel(row: Row, pivots: Map<DerivativeNode, Row>): Row {
  const highest = Math.max(0, ...[...row.terms.keys()].map(orderOf));
  if (highest === 0) return row;
  const leading = ({ terms }: Row): DerivativeNode[] => [...terms.keys()].filter((node) => orderOf(node) === highest);
  let reduced = row;
  for (let node; (node = leading(reduced).find((each) => pivots.has(each)));) {
    const pivot = pivots.get(node) as Row;
    reduced = addMultiple(reduced, -(reduced.terms.get(node) as number) / (pivot.terms.get(node) as number), pivot);
  }
  const [own] = leading(reduced);
  if (!own) return cancel(reduced, pivots);
  pivots.set(own, reduced);
  return row;
}

/** A lone derivative gets the coefficient 1, which is the form that every scheme takes. */
function normalize(row: Row): Row {
  const coefficients = [...row.terms].filter(([node]) => orderOf(node) > 0).map(([, coefficient]) => coefficient);
  const scale =
    coefficients.length === 1
      ? coefficients[0]
      : coefficients.length && coefficients.every((each) => each < 0)
        ? -1
        : 1;
  return {
    ...row,
    terms: new Map([...row.terms].map(([node, coefficient]) => [node, coefficient / scale])),
    rightSide: scale === -1 ? negate(row.rightSide) : divide(row.rightSide, constant(scale)),
  };
}

export function cancelDependentRows(rows: readonly Row[]): Row[] {
  const pivots = new Map<DerivativeNode, Row>();
  return rows.map((row) => normalize(cancel(row, pivots)));
}
