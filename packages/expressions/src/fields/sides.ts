// The condition that holds for each field on each side. A field under a second derivative takes one on both sides of the
// axis, one under a first derivative only where its flow enters, and any other none.
import {
  constantFunction,
  constantValue,
  InputError,
  type Axis,
  type AxisBoundary,
  type BoundaryCondition,
  type Field,
  type FieldOptions,
  type Interval,
  type KeyPath,
  type ScalarFunction,
} from '@fracsolve/core';
import { axesOf, wholeName } from '@fracsolve/core/internal';
import { toScalarFunction } from '../compile/scalar-function.js';
import { findNode, isOperator } from '../tree/operators.js';
import { constant, divide, sum, type Constant, type Slot, type Tree } from '../tree/tree.js';
import { knownPart, partIndex, type Data, type Side } from './data.js';
import { Inflow } from './inflow.js';
import { orderIn, treesOf } from './owners.js';
import type { Row } from './rows.js';
import { fieldsIn, HIGHEST_ORDER, isField, isPartial, replaceOuter, sumOf, termsOf } from './terms.js';

const SIDE_NAMES = { x: ['left', 'right'], y: ['bottom', 'top'] } as const;

/** A condition, and what takes its place where it is a formula or none at all. */
interface Held extends BoundaryCondition {
  readonly open?: Tree | 'free';
}

const held = (valueWeight: number, open?: Held['open']): Held => ({
  valueWeight,
  gradientWeight: 1 - valueWeight,
  data: constantFunction(0),
  open,
});

/** A gradient that is linear in its own field, with a constant factor, is a Robin condition. Any other in the fields is a formula. */
export function conditionOf({ valueWeight, gradientWeight, data }: Side, field: Slot): Held {
  const tree = typeof data === 'function' || valueWeight ? undefined : data.parts[partIndex(field)];
  const terms = tree ? termsOf(tree) : [];
  const own = terms.filter(({ atom }) => atom);
  if (!tree || own.length === 0) return { valueWeight, gradientWeight, data: knownPart(data, partIndex(field)) };
  if (own.some(({ factor, atom = tree }) => factor.kind !== 'constant' || !isField(atom) || atom.slot !== field.slot))
    return held(0, divide(tree, constant(gradientWeight)));
  const { value } = sum(own.map(({ factor }) => factor)) as Constant;
  return { valueWeight: -value, gradientWeight, data: toScalarFunction(sumOf(terms.filter(({ atom }) => !atom))) };
}

export interface Sided extends Pick<Field, 'boundary'> {
  readonly open: Partial<Record<Axis, readonly Held['open'][]>>;
}

/** The sides of all fields along one axis. Field k has the equation `rows[k]`. */
export class AxisSides {
  readonly held: Held[][];
  readonly given: (readonly (Side | undefined)[])[];

  constructor(
    readonly setting: SideSetting,
    readonly axis: Axis,
  ) {
    const { fields, rows, data, isAuxiliary } = setting;
    this.given = fields.map((field, k) => (isAuxiliary(k) ? [] : ((data.sidesOf(field)[axis] as Side[]) ?? [])));
    this.held = fields.map(() => [held(0, 'free'), held(0, 'free')]);
    const orders = fields.map((field, k) =>
      isAuxiliary(k) ? 0 : Math.max(...rows.map((row) => orderIn(row, field, axis))),
    );
    orders.forEach((order, k) => {
      for (const end of [0, 1]) {
        if (order === HIGHEST_ORDER) this.hold(k, end);
        else if (order < 1 && this.given[k][end]?.isNamed) this.ignore(k, end, `it has no derivative along ${axis}`);
      }
    });
    new Inflow(this).holdAll([...orders.keys()].filter((k) => orders[k] === 1));
    for (const end of [0, 1]) this.check(end, orders);
  }

  nameOf(end: number): string {
    return `the ${SIDE_NAMES[this.axis][end]} side`;
  }

  isCentre(end: number): boolean {
    const { radialPower, domain } = this.setting.options;
    return end === 0 && !!radialPower && domain.x[0] === 0;
  }

  hold(k: number, end: number): void {
    const [side, field] = [this.given[k][end], this.setting.fields[k]];
    const condition = side ? conditionOf(side, field) : held(1);
    const isLevel = !condition.valueWeight && !condition.open && constantValue(condition.data) === 0;
    if (this.isCentre(end) && side && !side.isImplied && !isLevel)
      this.refuse('the centre takes no condition, since the symmetry gives it the gradient 0. Remove it.', side.path);
    this.held[k][end] = this.isCentre(end) ? held(0) : condition;
  }

  /** The value 0 on the lower side, be it a centre or not. */
  startFromZero(k: number): void {
    this.held[k][0] = held(1);
  }

  ignore(k: number, end: number, why: string): void {
    const { name } = this.setting.fields[k];
    const fault = `The condition for ${wholeName(name)} on ${this.nameOf(end)} is ignored, since ${why}.`;
    this.setting.warn(`${fault} Remove it.`);
  }

  /** A gradient acts through an equation that holds the second derivative, and it cannot be defined by itself. */
  private check(end: number, orders: readonly number[]): void {
    const { fields, rows } = this.setting;
    const { axis } = this;
    const uses = (k: number, target: number, depth: number): boolean => {
      const { open } = this.held[k][end];
      const reads = (j: number): boolean =>
        typeof open === 'object' &&
        !!findNode(open, (node) => isPartial(node, axis) && fieldsIn(node).includes(fields[j].slot));
      return depth < fields.length && fields.some((_, j) => reads(j) && (j === target || uses(j, target, depth + 1)));
    };
    fields.forEach((field, k) => {
      const [{ gradientWeight }, path] = [this.held[k][end], this.given[k][end]?.path];
      const where = `the gradient of ${wholeName(field.name)} on ${this.nameOf(end)}`;
      if (uses(k, k, 0)) this.refuse(`${where} is defined by itself. Solve the condition for it.`, path);
      const acts = rows.some(
        (row, j) => this.held[j][end].gradientWeight && orderIn(row, field, axis) === HIGHEST_ORDER,
      );
      if (orders[k] === HIGHEST_ORDER && gradientWeight && !acts)
        this.refuse(
          `${where} cannot hold, since a value there takes the place of the equation with its second derivative. Give both fields values, or both gradients.`,
          path,
        );
    });
  }

  refuse(reason: string, path: KeyPath = ['boundary']): never {
    throw new InputError(reason, { path });
  }
}

export interface SideSetting {
  readonly fields: readonly Slot[];
  readonly rows: readonly Row[];
  readonly data: Data;
  readonly options: FieldOptions;
  readonly time: Interval;
  isAuxiliary(field: number): boolean;
  initialOf(field: number): ScalarFunction | undefined;
  warn(message: string): void;
}

/** A field that the equations know only by its slopes, such as a potential, needs a side that fixes its constant. */
export function checkAnchored(field: Slot, { boundary, open }: Sided, rows: readonly Row[]): void {
  const withoutSlopes = (tree: Tree): Tree =>
    replaceOuter(tree, (node) =>
      isOperator(node, 'space') && node.operator.operation.kind === 'partial' && isField(node.args[0])
        ? constant(0)
        : undefined,
    );
  if (rows.flatMap(treesOf).some((tree) => withoutSlopes(tree).slots.has(field.slot))) return;
  if (Object.values(boundary).some((ends) => ends !== 'periodic' && (ends.lower.valueWeight || ends.upper.valueWeight)))
    return;
  if (Object.values(open).some((ends) => ends.some((side) => typeof side === 'object'))) return;
  const name = wholeName(field.name);
  const remedy = `Give it a value on some side or, for laplacian(${name}) = -f, write ${name} = spectralLaplacian(f, -1), whose mean is 0.`;
  throw new InputError(`any constant can be added to ${name}, since the equations hold only its slopes. ${remedy}`, {
    path: ['boundary'],
  });
}

export function sidesOf(setting: SideSetting): Sided[] {
  const { fields, data, options } = setting;
  const found = axesOf(options.domain).map((axis) => {
    if (!data.isPeriodic(axis)) return { axis, sides: new AxisSides(setting, axis) };
    const bounded = fields.find((field) => typeof data.sidesOf(field)[axis] === 'object');
    if (!bounded) return { axis };
    const reason = `${wholeName(bounded.name)} is not periodic along ${axis}, and another field is. Make all fields periodic, or none.`;
    throw new InputError(reason, { path: ['boundary'] });
  });
  return fields.map((_, k) => {
    const [boundary, open]: [Partial<Record<Axis, AxisBoundary>>, Sided['open']] = [{}, {}];
    for (const { axis, sides } of found) {
      const [lower, upper] = sides?.held[k] ?? [];
      boundary[axis] = sides ? { lower, upper } : 'periodic';
      if (lower?.open ?? upper?.open) open[axis] = [lower.open, upper.open];
    }
    return { boundary: boundary as Field['boundary'], open };
  });
}
