// Sorts each equation into its derivatives, with constant factors, and a right side that holds none.
import { splitLinear, isLinearIn } from '../algebra/linear.js';
import { differentiate } from '../algebra/differentiate.js';
import { formatTree } from '../compile/describe.js';
import { isOperator, type OperatorNode } from '../tree/operators.js';
import { rewrite, substitute } from '../tree/rewrite.js';
import { constant, divide, negate, subtract, type Slot, type Tree } from '../tree/tree.js';
import type { Draft, Equation } from './draft.js';
import { levelsOf } from './start.js';

export type DerivativeNode = OperatorNode<'derivative'>;

/** Σ coefficient · derivative = right side. Equal derivatives are one node in all rows. */
export interface Row {
  readonly equation: Equation;
  readonly terms: ReadonlyMap<DerivativeNode, number>;
  readonly rightSide: Tree;
}

/** Each distinct derivative stands in the trees as a slot, so that it can be split off like a variable. */
class Derivatives {
  readonly nodes = new Map<number, DerivativeNode>();
  private readonly slots = new Map<unknown, Map<string, Slot>>();

  constructor(private readonly draft: Draft) {}

  readonly has = (index: number): boolean => this.nodes.has(index);

  readonly toSlots = (tree: Tree): Tree =>
    rewrite(tree, (node) => (isOperator(node, 'derivative') ? this.slotOf(node) : undefined));

  /** The tree with an auxiliary unknown w in the place of each derivative. Its equation is: derivative = w. */
  readonly toUnknowns = (tree: Tree): Tree =>
    substitute(tree, new Map([...tree.slots].filter(this.has).map((index) => [index, this.unknownFor(index)])));

  private slotOf(node: DerivativeNode): Slot {
    const { spec } = node.operator;
    const [ofSpec, key] = [this.slots.get(spec) ?? new Map<string, Slot>(), formatTree(node.args[0])];
    const own = ofSpec.get(key) ?? this.draft.newSlot(formatTree(node));
    this.slots.set(spec, ofSpec.set(key, own));
    if (!this.has(own.slot)) this.nodes.set(own.slot, node);
    return own;
  }

  private unknownFor(index: number): Slot {
    const node = this.nodes.get(index) as DerivativeNode;
    const { label, spec, place } = node.operator;
    const [operand] = node.args;
    // The history of y' is the rate of the history of y.
    const past = (operand.kind === 'slot' && this.draft.equationOf(operand.slot)?.history) || constant(0);
    const history = label.startsWith("'") ? levelsOf(past, (spec.order as number) + 1, place).at(-1) : undefined;
    return this.draft.auxiliary(formatTree(node), (unknown) => ({
      left: this.slotOf(node),
      right: unknown,
      place,
      history,
    }));
  }
}

function toRow(equation: Equation, derivatives: Derivatives): Row {
  const residual = subtract(equation.right, equation.left);
  const found = [...new Set([...equation.left.slots, ...equation.right.slots])]
    .filter(derivatives.has)
    .sort((a, b) => a - b);
  const nodeOf = (index: number): DerivativeNode => derivatives.nodes.get(index) as DerivativeNode;
  const { coefficients, rest } = splitLinear(residual, derivatives.has);
  const [lone] = found;
  // Dividing by the factor of a lone derivative leaves an ordinary equation, which every scheme takes.
  if (found.length === 1 && rest.slots.has(lone) && !nodeOf(lone).operator.offset && isLinearIn(residual, lone)) {
    const others = substitute(residual, new Map([[lone, constant(0)]]), false);
    return {
      equation,
      terms: new Map([[nodeOf(lone), 1]]),
      rightSide: divide(others, negate(differentiate(residual, lone) as Tree)),
    };
  }
  const terms = found.map((index) => [nodeOf(index), -(coefficients.get(index) ?? 0)] as const);
  return {
    equation,
    terms: new Map(terms.filter(([, coefficient]) => coefficient !== 0)),
    rightSide: derivatives.toUnknowns(rest),
  };
}

export function toRows(draft: Draft): Row[] {
  const derivatives = new Derivatives(draft);
  draft.map(derivatives.toSlots);
  // A probe reads the state alone, so what it needs of derivatives and of the past must be in the state.
  function delayAsUnknown(node: Tree): Tree | undefined {
    if (!isOperator(node, 'delay')) return undefined;
    return draft.auxiliary(formatTree(node), (unknown) => ({ left: unknown, right: node, place: node.operator.place }));
  }
  for (const probe of draft.probes)
    probe.parts = probe.parts.map((part) => rewrite(derivatives.toUnknowns(part), delayAsUnknown));
  const rows: Row[] = [];
  // The list grows while it is read, as rows add auxiliary unknowns.
  for (const equation of draft.equations) rows.push(toRow(equation, derivatives));
  return rows;
}
