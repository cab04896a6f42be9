// Sorts each equation into Σ D_k [operand_k] = right side, where each operand is linear in the fields and the right side
// holds no time derivative. What does not fit that form becomes an auxiliary field.
import { highestOrder, type DerivativeSpec } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { isLinearIn } from '../algebra/linear.js';
import { formatTree } from '../compile/describe.js';
import type { Draft, Equation } from '../lowering/draft.js';
import { mayJump } from '../lowering/operands.js';
import { beforeStart, levelsOf } from '../lowering/start.js';
import { findNode, holds, isOperator, TIME, type OperatorNode } from '../tree/operators.js';
import { substitute } from '../tree/rewrite.js';
import {
  add,
  apply,
  choose,
  constant,
  divide,
  isConstant,
  multiply,
  negate,
  subtract,
  visitTree,
  type Tree,
} from '../tree/tree.js';
import { fieldsIn, isFixed, isKnown, isLinear, replaceOuter, sumOf, termsOf, type Term } from './terms.js';

type DerivativeNode = OperatorNode<'derivative'>;

export interface Row {
  readonly equation: Equation;
  readonly terms: ReadonlyMap<DerivativeSpec, Tree>;
  readonly right: Tree;
}

/** Waves have the order 2, and nothing above it is well-posed with these operators. */
const HIGHEST_IN_TIME = 2;

const orderOf = ({ operator }: DerivativeNode): number => highestOrder(operator.spec.order);
const isPlain = ({ type, order, orderAt }: DerivativeSpec): boolean =>
  type === 'caputo' && typeof order === 'number' && !orderAt;

function derivativesIn(tree: Tree): DerivativeNode[] {
  const nodes: DerivativeNode[] = [];
  visitTree(tree, (node) => isOperator(node, 'derivative') && nodes.push(node));
  return nodes;
}

export class Rows {
  /** For each field, the highest order under which it stands, and so the initial values that it needs. */
  readonly orders = new Map<number, number>();
  /** The auxiliary fields that stand for a time derivative. */
  readonly rates = new Map<number, DerivativeNode>();
  private readonly plainSpecs = new Map<unknown, DerivativeSpec>();

  /** `isCurved` tells a node that looks linear and is not, as a slope is whose value on a side is a formula. */
  constructor(
    private readonly draft: Draft,
    private readonly isCurved: (node: Tree) => boolean,
  ) {}

  all(): Row[] {
    const { draft } = this;
    for (const probe of draft.probes) probe.parts = probe.parts.map((part) => this.withoutDerivatives(part));
    const rows: Row[] = [];
    // The list grows while it is read, as rows add auxiliary fields.
    for (const equation of draft.equations) rows.push(this.rowOf(equation));
    return rows;
  }

  private rowOf(equation: Equation): Row {
    const residual = this.solvedForHighest(this.withoutKnownRates(subtract(equation.right, equation.left)));
    const terms = new Map<DerivativeSpec, Tree>();
    const others: Term[] = [];
    for (const term of termsOf(residual)) {
      const { factor, atom } = term;
      if (!atom || !isOperator(atom, 'derivative') || !isFixed(factor)) {
        others.push(term);
        continue;
      }
      const given = atom.operator.spec;
      if (isPlain(given) && !this.plainSpecs.has(given.order)) this.plainSpecs.set(given.order, given);
      const spec = (isPlain(given) && this.plainSpecs.get(given.order)) || given;
      terms.set(spec, subtract(terms.get(spec) ?? constant(0), multiply(factor, this.linearOperand(atom))));
    }
    return { equation, terms, right: this.withoutDerivatives(sumOf(others)) };
  }

  /** A derivative of a known function is written out, where it is an ordinary one or 0. */
  private withoutKnownRates(tree: Tree): Tree {
    return replaceOuter(tree, (node) => {
      if (!isOperator(node, 'derivative')) return undefined;
      const [{ spec, place }, [operand]] = [node.operator, node.args];
      if (orderOf(node) > HIGHEST_IN_TIME)
        place.refuse(`a field takes time derivatives of orders up to ${HIGHEST_IN_TIME}. Add a field, as in v = u_t.`);
      if (holds(operand, 'derivative'))
        place.refuse(
          'a derivative of a derivative needs an initial value of its own. Name the inner one, as in v = D[0.5] u, and give v one.',
        );
      if (isConstant(operand, 0) || (isKnown(operand) && isFixed(operand) && spec.type === 'caputo'))
        return constant(0);
      const isSmooth = isKnown(operand) && !holds(operand, 'input') && !mayJump(operand, this.draft.time);
      return isSmooth && isPlain(spec) && Number.isInteger(spec.order)
        ? levelsOf(operand, orderOf(node) + 1, place).at(-1)
        : node;
    });
  }

  /** Divides by the factor of the highest derivative where that varies, as in C(u)·u_t = …. That spares a field. */
  private solvedForHighest(residual: Tree): Tree {
    const nodes = derivativesIn(residual).filter((node) => fieldsIn(node).length > 0);
    const highest = nodes.filter((node) => orderOf(node) === Math.max(...nodes.map(orderOf)));
    const name = highest.length ? formatTree(highest[0]) : undefined;
    if (name === undefined || highest.some((node) => formatTree(node) !== name)) return residual;
    const marker = this.draft.newSlot(name);
    const marked = replaceOuter(residual, (node) =>
      isOperator(node, 'derivative') && formatTree(node) === name ? marker : undefined,
    );
    const factor = isLinearIn(marked, marker.slot) && differentiate(marked, marker.slot);
    if (!factor || (isKnown(factor) && isFixed(factor))) return residual;
    const others = substitute(marked, new Map([[marker.slot, constant(0)]]), false);
    return subtract(divide(others, negate(factor)), highest[0]);
  }

  /** The operand, with an auxiliary field for all of it that is not linear. */
  private linearOperand(node: DerivativeNode): Tree {
    const { draft, orders } = this;
    const [{ place }, [operand]] = [node.operator, node.args];
    const parts: Record<'known' | 'linear' | 'other', Term[]> = { known: [], linear: [], other: [] };
    for (const term of termsOf(operand))
      parts[
        !term.atom ? 'known' : isLinear(sumOf([term])) && !findNode(term.atom, this.isCurved) ? 'linear' : 'other'
      ].push(term);
    const [known, linear, other] = [parts.known, parts.linear, parts.other].map(sumOf);
    for (const field of fieldsIn(operand)) orders.set(field, Math.max(orders.get(field) ?? 0, orderOf(node)));
    // The derivative sees the step that an input takes at the start.
    const before = beforeStart(draft, known);
    const stepping = before === known ? known : choose(apply('>', TIME, constant(draft.time[0])), known, before);
    if (parts.other.length === 0) return add(linear, stepping);
    const text = excerpt(formatTree(other));
    if (orderOf(node) > 1)
      place.refuse(
        `an order above 1 needs the initial rate of ${text}. Name it, as in w = ${text}, and give w its two initial values.`,
      );
    const named = draft.auxiliary(`(${formatTree(other)})`, (unknown) => ({ left: unknown, right: other, place }));
    return add(add(linear, named), stepping);
  }

  /** The tree with an auxiliary field w in the place of each derivative. Its equation is: derivative = w. */
  private withoutDerivatives(tree: Tree): Tree {
    return replaceOuter(this.withoutKnownRates(tree), (node) => {
      if (!isOperator(node, 'derivative')) return undefined;
      const { place } = node.operator;
      const named = this.draft.auxiliary(formatTree(node), (unknown) => ({ left: node, right: unknown, place }));
      this.rates.set(named.slot, node);
      return named;
    });
  }
}
