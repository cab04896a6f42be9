// Splits off what the assembler and the older schemes know: diffusion, advection and fractional derivatives of an
// equation's own field, with known coefficients, and a source in that field. All else is left for a formula.
import { constantValue, type Axis, type AxisBoundary, type ScalarFunction, type SpaceOperator } from '@fracsolve/core';
import { POINT_SLOTS, toScalarFunction } from '../compile/scalar-function.js';
import { holds, isOperator, operate, type OperatorNode } from '../tree/operators.js';
import { substitute } from '../tree/rewrite.js';
import { add, constant, isConstant, multiply, negate, slot, type Slot, type Tree } from '../tree/tree.js';
import type { BoundedField } from './formula.js';
import type { Jumps } from './jumps.js';
import { fieldsIn, isField, isFixed, isPartial, jumpsAlong, operationOf, sumOf, termsOf, type Term } from './terms.js';

/** What the split depends on, beside the tree. */
export interface OwnField extends BoundedField {
  /** True where the equation has a direction of time, or a diffusion, so that the scheme can tell upwind from downwind. */
  readonly takesAdvection: boolean;
  readonly jumps: Jumps;
}

export interface Split {
  readonly operators: SpaceOperator[];
  /** The terms in the place, the time and the field's own value. */
  readonly local: Term[];
  readonly rest: Term[];
}

const isZero = (ends: AxisBoundary = 'periodic'): boolean =>
  ends !== 'periodic' &&
  [ends.lower, ends.upper].every((side) => !side.gradientWeight && constantValue(side.data) === 0);

class Splitter {
  readonly local: Term[] = [];
  readonly rest: Term[] = [];
  /** The coefficient of each operator, under its kind, its axis and its order. */
  private readonly sums = new Map<string, Tree>();

  constructor(private readonly field: OwnField) {}

  take(term: Term): void {
    const { factor, atom } = term;
    const isLocal =
      !atom || (!holds(atom, 'space', 'delay') && fieldsIn(atom).every((index) => index === this.field.unknown.slot));
    if (isLocal) this.local.push(term);
    else if (!isOperator(atom, 'space') || !this.takeOperator(factor, atom)) this.rest.push(term);
  }

  operators(): SpaceOperator[] {
    const coefficientOf = (key: string): ScalarFunction => toScalarFunction(this.sums.get(key) ?? constant(0));
    return [...this.sums].flatMap(([key, tree]): SpaceOperator | [] => {
      const [kind, axis, order] = JSON.parse(key) as [string, Axis, number];
      const coefficient = coefficientOf(key);
      if (isConstant(tree, 0) && kind !== 'left flux') return [];
      if (kind === 'diffusion') return { kind, axis, coefficient };
      if (kind === 'advection') return { kind, axis, velocity: coefficient };
      if (kind === 'riesz' || kind === 'one-sided') return { kind, axis, order, coefficient };
      const right = coefficientOf(JSON.stringify(['right flux', axis, order]));
      return kind === 'left flux' ? { kind: 'two-sided', axis, order, left: coefficient, right } : [];
    });
  }

  private add(coefficient: Tree, ...key: [kind: string, axis: Axis, order?: number]): true {
    this.sums.set(JSON.stringify(key), add(this.sums.get(JSON.stringify(key)) ?? constant(0), coefficient));
    return true;
  }

  private isOwn(tree: Tree | undefined): boolean {
    return tree !== undefined && isField(tree) && tree.slot === this.field.unknown.slot;
  }

  private takeOperator(factor: Tree, node: OperatorNode<'space'>): boolean {
    const [{ operation }, [operand]] = [node.operator, node.args];
    if (!('axis' in operation)) return false;
    const { axis } = operation;
    if (operation.kind !== 'partial') {
      const fits =
        this.isOwn(operand) && isFixed(factor) && !jumpsAlong(factor, axis) && isZero(this.field.boundary[axis]);
      return (
        fits &&
        operation.kind !== 'right' &&
        this.add(factor, operation.kind === 'left' ? 'one-sided' : 'riesz', axis, operation.order)
      );
    }
    if (this.isOwn(operand)) return this.field.takesAdvection && this.add(negate(factor), 'advection', axis);
    const all = termsOf(operand);
    const others = all.filter((flux) => !this.takeFlux(factor, flux, axis));
    if (others.length === all.length) return false;
    if (others.length) this.rest.push({ factor, atom: operate(node.operator, sumOf(others)) });
    return true;
  }

  /** outer · ∂(inner · atom). A factor moves across the derivative by the product rule, where it has a slope. */
  private takeFlux(outer: Tree, { factor: inner, atom }: Term, axis: Axis): boolean {
    const { takesAdvection, isOpen, boundary, unknown, jumps } = this.field;
    const both = multiply(outer, inner);
    if (this.isOwn(atom)) {
      const slope = takesAdvection && jumps.slopeOf(inner, axis);
      if (slope && !isConstant(slope, 0)) this.local.push({ factor: multiply(outer, slope), atom: unknown });
      return !!slope && this.add(negate(both), 'advection', axis);
    }
    if (!atom || !isOperator(atom, 'space') || !this.isOwn(atom.args[0])) return false;
    if (isPartial(atom, axis)) {
      const slope = !isOpen(axis) && jumps.slopeOf(outer, axis);
      return !!slope && this.add(both, 'diffusion', axis) && this.add(multiply(slope, inner), 'advection', axis);
    }
    const sided = operationOf(atom as Tree);
    if ((sided?.kind !== 'left' && sided?.kind !== 'right') || sided.axis !== axis) return false;
    if (outer.kind !== 'constant' || !isFixed(inner) || !isZero(boundary[axis])) return false;
    const [left, right] = sided.kind === 'left' ? [both, constant(0)] : [constant(0), negate(both)];
    return this.add(left, 'left flux', axis, sided.order) && this.add(right, 'right flux', axis, sided.order);
  }
}

export function splitOperators(tree: Tree, field: OwnField): Split {
  const splitter = new Splitter(field);
  for (const term of termsOf(tree)) splitter.take(term);
  return { operators: splitter.operators(), local: splitter.local, rest: splitter.rest };
}

/** Terms in a field's own value, as a function of a point. */
export function toSource(local: readonly Term[], { slot: index, name }: Slot): ScalarFunction {
  return toScalarFunction(substitute(sumOf(local), new Map([[index, slot(POINT_SLOTS.u, name)]])));
}
