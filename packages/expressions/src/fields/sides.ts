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
import { axesOf, listWords, wholeName } from '@fracsolve/core/internal';
import { toScalarFunction } from '../compile/scalar-function.js';
import { findNode } from '../tree/operators.js';
import { constant, divide, sum, type Constant, type Slot, type Tree } from '../tree/tree.js';
import { knownPart, partIndex, type Data, type Side } from './data.js';
import { Flow, type SideValue } from './flow.js';
import { leadingTerm, orderIn } from './owners.js';
import type { Row } from './rows.js';
import { fieldsIn, HIGHEST_ORDER, isField, isPartial, sumOf, termsOf } from './terms.js';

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
class AxisSides {
  readonly held: Held[][];
  private readonly given: (readonly (Side | undefined)[])[];

  constructor(
    private readonly setting: SideSetting,
    private readonly axis: Axis,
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
    for (const group of this.groupsAmong([...orders.keys()].filter((k) => orders[k] === 1))) this.holdInflow(group);
    for (const end of [0, 1]) this.check(end, orders);
  }

  private isCentre(end: number): boolean {
    const { radialPower, domain } = this.setting.options;
    return end === 0 && !!radialPower && domain.x[0] === 0;
  }

  private hold(k: number, end: number): void {
    const [side, field] = [this.given[k][end], this.setting.fields[k]];
    const condition = side ? conditionOf(side, field) : held(1);
    const isLevel = !condition.valueWeight && !condition.open && constantValue(condition.data) === 0;
    if (this.isCentre(end) && side && !side.isImplied && !isLevel)
      this.refuse('the centre takes no condition, since the symmetry gives it the gradient 0. Remove it.', side.path);
    this.held[k][end] = this.isCentre(end) ? held(0) : condition;
  }

  private ignore(k: number, end: number, why: string): void {
    const { name } = this.setting.fields[k];
    const fault = `The condition for ${wholeName(name)} on the ${SIDE_NAMES[this.axis][end]} side is ignored, since ${why}.`;
    this.setting.warn(`${fault} Remove it.`);
  }

  /** First-order fields, in groups whose equations hold each other's slopes. */
  private groupsAmong(members: readonly number[]): number[][] {
    const isLinked = (i: number, j: number): boolean => this.holdsSlope(i, j) || this.holdsSlope(j, i);
    return members.reduce<number[][]>((groups, k) => {
      const joined = groups.filter((group) => group.some((other) => isLinked(k, other)));
      return [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), k]];
    }, []);
  }

  private holdsSlope(row: number, field: number): boolean {
    return orderIn(this.setting.rows[row], this.setting.fields[field], this.axis) > 0;
  }

  private holdInflow(group: readonly number[]): void {
    const { rows, fields, options, time } = this.setting;
    const names = listWords([...new Set(group.map((k) => wholeName(fields[k].name)))], 'and');
    const stated = [0, 1].map((end) => group.filter((k) => this.given[k][end] && !this.isCentre(end)));
    const isWanted = (k: number, end: number): boolean => !this.given[k][end]?.isImplied;
    // No equation of these fields carries them, so only a condition by name can be meant.
    if (!group.some((i) => group.some((j) => this.holdsSlope(i, j) && this.holdsSlope(j, i)))) {
      stated.forEach((own, end) =>
        own.filter((k) => this.given[k][end]?.isNamed && isWanted(k, end)).forEach((k) => this.holdValue(k, end)),
      );
      return;
    }
    if (!group.every((k) => leadingTerm(rows[k], fields[k]))) return this.holdAnywhere(group, stated, names);
    const flow = new Flow(
      group.map((k) => rows[k]),
      group.map((k) => fields[k]),
      this.axis,
      { ...options, time },
    );
    for (const end of [0, 1].filter((each) => !this.isCentre(each))) {
      const { entering, leaving } = flow.through(end, this.valuesOn(end));
      if (entering === group.length) group.forEach((k) => this.holdValue(k, end));
      // Where the flow stands still at first, a condition may be meant for later.
      else if (entering === stated[end].length || (!entering && !leaving && flow.dependsOnFields))
        stated[end]
          .filter((k) => entering || !this.given[k][end]?.gradientWeight)
          .forEach((k) => this.holdValue(k, end));
      else if (entering === 0)
        stated[end]
          .filter((k) => isWanted(k, end))
          .forEach((k) => this.ignore(k, end, 'a first-order equation takes a condition only where the flow enters'));
      else {
        const fault = `the first-order equations of ${names} take ${entering} condition${entering > 1 ? 's' : ''} on the ${SIDE_NAMES[this.axis][end]} side`;
        this.refuse(
          `${fault}, one for each wave that enters, and have ${stated[end].length}. Give ${entering} by the name of the field.`,
        );
      }
    }
  }

  /** Without a time derivative nothing flows, and each first-order field takes one condition, on either side. */
  private holdAnywhere(group: readonly number[], stated: readonly (readonly number[])[], names: string): void {
    const [first] = group;
    const isDefault =
      group.length === 1 && stated.flat().length !== 1 && this.given[first].every((side) => !side || side.isImplied);
    if (isDefault) return this.isCentre(0) ? void (this.held[first][0] = held(1)) : this.holdValue(first, 0);
    if (stated.flat().length + Number(this.isCentre(0) && group.length > 1) !== group.length)
      this.refuse(
        `the first-order equations of ${names} take ${group.length} in all of the conditions along ${this.axis}, and have ${stated.flat().length}. Give them by the name of the field.`,
      );
    stated.forEach((own, end) => own.forEach((k) => this.holdValue(k, end)));
  }

  private holdValue(k: number, end: number): void {
    const side = this.given[k][end];
    if (side?.gradientWeight)
      this.refuse(
        `${wholeName(this.setting.fields[k].name)} has a first-order equation, which takes a value where the flow enters, and no gradient. Give a value.`,
        side.path,
      );
    this.hold(k, end);
  }

  /** A field on a side starts from its initial data, and may then take the value that the side gives it. */
  private valuesOn(end: number): SideValue[] {
    const { fields, initialOf } = this.setting;
    const indexOf = (index: number): number => fields.findIndex(({ slot }) => slot === index);
    const atStart: SideValue = (index, point) => initialOf(indexOf(index))?.(point) ?? 0;
    const onSide: SideValue = (index, point) => {
      const side = this.given[indexOf(index)][end];
      return side && !side.gradientWeight
        ? knownPart(side.data, partIndex(fields[indexOf(index)]))(point) / side.valueWeight
        : atStart(index, point);
    };
    return [atStart, onSide];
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
      const where = `the gradient of ${wholeName(field.name)} on the ${SIDE_NAMES[axis][end]} side`;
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

  private refuse(reason: string, path: KeyPath = ['boundary']): never {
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
