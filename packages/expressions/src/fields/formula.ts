import {
  constantValue,
  type Axis,
  type BoundaryCondition,
  type Field,
  type Formula,
  type Quantity,
  type SpaceAction,
} from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { toArrayEvaluator, type ArrayEvaluator } from '../compile/arrays.js';
import { explainTree, formatTree } from '../compile/describe.js';
import { toScalarFunction } from '../compile/scalar-function.js';
import { compileSlope } from '../compile/slope.js';
import { FIRST_UNKNOWN, isSolution } from '../compile/state-slots.js';
import { compileTree } from '../singularities/gaps.js';
import { holds, isOperator, type OperatorNode } from '../tree/operators.js';
import { rewrite } from '../tree/rewrite.js';
import { constant, isConstant, slot, type Slot, type Tree } from '../tree/tree.js';
import { fieldsIn, isField, isFixed, isKnown, isLeaf, jumpsAlong, replaceOuter, termsOf } from './terms.js';

/** What a formula must know of each field. */
export interface BoundedField extends Pick<Field, 'boundary'> {
  readonly unknown: Slot;
  /** Whether a side of the axis has a formula for its gradient, or no condition. */
  isOpen(axis: Axis): boolean;
}

/** Compiles lowered trees. Equal parts of them become the very same quantity, which a scheme then evaluates once. */
export class FormulaCompiler {
  private readonly quantities = new Map<string, Quantity>();

  constructor(private readonly fields: readonly BoundedField[]) {}

  indexOf(field: number): number {
    return this.fields.findIndex(({ unknown }) => unknown.slot === field);
  }

  readonly compile = (tree: Tree): Formula => {
    const reads: Quantity[] = [];
    const plain = replaceOuter(tree, (node) => {
      if (node.kind === 'constant' || !(isKnown(node) || isLeaf(node) || isOperator(node, 'space'))) return undefined;
      const name = formatTree(node);
      const quantity = this.quantities.get(name) ?? this.quantityOf(node);
      this.quantities.set(name, quantity);
      if (!reads.includes(quantity)) reads.push(quantity);
      return slot(FIRST_UNKNOWN + reads.indexOf(quantity), name);
    });
    const slots = new Float64Array(FIRST_UNKNOWN + reads.length);
    function load(values: Float64Array): Float64Array {
      for (let k = 0; k < values.length; k++) slots[FIRST_UNKNOWN + k] = values[k];
      return slots;
    }
    const evaluate = compileTree(plain, isSolution);
    const columns = new Array<Float64Array>(slots.length);
    let overArrays: ArrayEvaluator | undefined;
    return {
      reads,
      evaluate: (values) => evaluate(load(values)),
      tabulate(inputs, out) {
        for (let k = 0; k < inputs.length; k++) columns[FIRST_UNKNOWN + k] = inputs[k];
        (overArrays ??= toArrayEvaluator(plain, isSolution, evaluate))(slots, columns, out);
      },
      slope(index) {
        const slope = compileSlope(plain, evaluate, FIRST_UNKNOWN + index, isSolution);
        return (values) => slope(load(values));
      },
      linear: termsOf(tree).every(
        ({ factor, atom }) => !atom || (isFixed(factor) && (isLeaf(atom) || isOperator(atom, 'space'))),
      ),
      explain: (values) => explainTree(plain, load(values)),
    };
  };

  private quantityOf(node: Tree): Quantity {
    if (isKnown(node)) return { kind: 'known', f: toScalarFunction(node) };
    if (!isOperator(node, 'space')) return this.leafOf(node);
    const [{ operation }, [operand]] = [node.operator, node.args];
    if (operation.kind === 'partial' && isLeaf(operand)) return { ...this.leafOf(operand), axis: operation.axis };
    return { kind: 'action', action: this.actionOf(node), operand: this.compile(operand) };
  }

  private leafOf(leaf: Tree): Extract<Quantity, { kind: 'field' }> {
    const readTime = isOperator(leaf, 'delay') ? leaf.operator.readTime : undefined;
    return { kind: 'field', field: this.indexOf(fieldsIn(leaf)[0]), readTime };
  }

  private actionOf(node: OperatorNode<'space'>): SpaceAction {
    const { operation, place } = node.operator;
    if (operation.kind === 'partial') return { kind: 'divergence', axis: operation.axis };
    const [operand] = node.args;
    const text = excerpt(formatTree(operand));
    const fields = fieldsIn(operand).map((index) => this.fields[this.indexOf(index)]);
    if ('power' in operation) {
      checkSpectral(fields, isField(operand), !holds(operand, 'space') ? text : undefined, place.refuse);
      return { kind: 'spectral', power: operation.power, field: this.fields.indexOf(fields[0]) };
    }
    const { kind, axis, order } = operation as Extract<typeof operation, { order: number }>;
    if (jumpsAlong(operand, axis))
      place.refuse(`${text} may jump, and then has no fractional derivative. Write a corner with min or max.`);
    for (const { boundary, unknown } of fields) {
      const ends = boundary[axis] ?? 'periodic';
      if (ends === 'periodic') return { kind, axis, order };
      // A one-sided derivative does not look beyond its far end, where the field may therefore have any value.
      const seen = { left: [ends.lower], right: [ends.upper], riesz: [ends.lower, ends.upper] }[kind];
      const valued = order > 1 ? [ends.lower, ends.upper] : seen;
      if (valued.every((side) => !side.gradientWeight) && seen.every(({ data }) => constantValue(data) === 0)) continue;
      const remedy = 'Give it that value, make the boundary periodic, or use spectralLaplacian.';
      place.refuse(
        `this derivative takes ${unknown.name} as 0 outside the domain, so it needs the boundary value 0. ${remedy}`,
      );
    }
    const outside = rewrite(operand, (each) => (isField(each) ? constant(0) : undefined));
    if (holds(operand, 'space') || !isConstant(rewrite(outside, withoutDelay), 0))
      place.refuse(
        `this derivative takes its operand as 0 outside the domain, and ${text} is not 0 where the fields are. Change it.`,
      );
    return { kind, axis, order };
  }
}

const withoutDelay = (node: Tree): Tree | undefined => (isOperator(node, 'delay') ? node.args[0] : undefined);

/** The eigenfunctions need conditions that are linear and the same for all fields of the operand. `text` is missing where it holds a slope. */
function checkSpectral(
  fields: readonly BoundedField[],
  isPlain: boolean,
  text: string | undefined,
  refuse: (reason: string) => never,
): void {
  if (text === undefined) refuse('spectralLaplacian takes fields, and no slope of them. Put the slope outside it.');
  const sidesOf = ({ boundary }: BoundedField): BoundaryCondition[] =>
    Object.values(boundary).flatMap((ends) => (ends === 'periodic' ? [] : [ends.lower, ends.upper]));
  const kinds = fields.map((field) => String(sidesOf(field).map((side) => side.valueWeight / side.gradientWeight)));
  if (new Set(kinds).size > 1 || fields.some(({ isOpen }) => isOpen('x') || isOpen('y')))
    refuse(
      `spectralLaplacian needs the same linear boundary conditions for all of ${text}. Make it a field of its own, as in w = ${text}.`,
    );
  const sides = fields.flatMap(sidesOf);
  if (
    sides.some(({ data }) => constantValue(data) !== 0) &&
    (!isPlain || sides.every(({ valueWeight }) => !valueWeight))
  )
    refuse(
      `spectralLaplacian(${text}, …) has no meaning with these boundary data. Make them 0, or give it a plain field with a value on some side.`,
    );
}
