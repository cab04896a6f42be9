// The conditions of first-order fields: one for each wave that enters the domain, and none where it leaves.
import { listWords, wholeName } from '@fracsolve/core/internal';
import { findNode } from '../tree/operators.js';
import { knownPart, partIndex } from './data.js';
import { Flow, paceOf, type SideValue } from './flow.js';
import { orderIn, treesOf } from './owners.js';
import type { AxisSides } from './sides.js';
import { operationOf } from './terms.js';

const ENDS = [0, 1];

const conditions = (count: number): string => `${count} condition${count > 1 ? 's' : ''}`;

export class Inflow {
  constructor(private readonly sides: AxisSides) {}

  holdAll(members: readonly number[]): void {
    for (const group of this.groupsAmong(members)) {
      const isCarried = group.some((i) => group.some((j) => this.holdsSlope(i, j) && this.holdsSlope(j, i)));
      if (!isCarried) this.holdNamed(group);
      else if (group.every((k) => this.flows(k))) this.holdEntering(group);
      else this.holdAnywhere(group);
    }
  }

  /** Fields whose equations hold each other's slopes share their conditions. */
  private groupsAmong(members: readonly number[]): number[][] {
    const isLinked = (i: number, j: number): boolean => this.holdsSlope(i, j) || this.holdsSlope(j, i);
    return members.reduce<number[][]>((groups, k) => {
      const joined = groups.filter((group) => group.some((other) => isLinked(k, other)));
      return [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), k]];
    }, []);
  }

  private holdsSlope(row: number, field: number): boolean {
    const { setting, axis } = this.sides;
    return orderIn(setting.rows[row], setting.fields[field], axis) > 0;
  }

  private flows(k: number): boolean {
    const { setting, axis } = this.sides;
    return paceOf(setting.rows[k], setting.fields[k], axis) !== undefined;
  }

  /** A one-sided derivative carries its field away from the side where its integral starts, as a flow does. */
  private startsAt(k: number, end: number): boolean {
    const { setting, axis } = this.sides;
    return setting.rows.flatMap(treesOf).some((tree) =>
      findNode(tree, (node) => {
        const operation = operationOf(node);
        const isFromEnd = operation?.kind === (end ? 'right' : 'left') && operation.axis === axis;
        return isFromEnd && node.slots.has(setting.fields[k].slot);
      }),
    );
  }

  private statedAt(group: readonly number[], end: number): number[] {
    return this.sides.isCentre(end) ? [] : group.filter((k) => this.sides.given[k][end]);
  }

  private isWanted(k: number, end: number): boolean {
    const side = this.sides.given[k][end];
    return side !== undefined && !side.isImplied;
  }

  /** No equation of these fields carries them, so only a condition by name can be meant. */
  private holdNamed(group: readonly number[]): void {
    for (const end of ENDS)
      for (const k of group) {
        const isNamed = !this.sides.isCentre(end) && this.isWanted(k, end) && this.sides.given[k][end]?.isNamed;
        if (isNamed || this.startsAt(k, end)) this.holdValue(k, end);
      }
  }

  private holdEntering(group: readonly number[]): void {
    const { sides } = this;
    const { rows, fields, options, time } = sides.setting;
    const flow = new Flow(
      group.map((k) => rows[k]),
      group.map((k) => fields[k]),
      sides.axis,
      { ...options, time },
    );
    for (const end of ENDS.filter((each) => !sides.isCentre(each))) {
      const { entering, leaving } = flow.through(end, this.valuesOn(end));
      const stated = this.statedAt(group, end);
      const isStill = !entering && !leaving;
      const starting = isStill ? group.filter((k) => this.startsAt(k, end)) : [];
      // Where the flow stands still at first, a value may be meant for later.
      const later = isStill && flow.dependsOnFields ? stated.filter((k) => !sides.given[k][end]?.gradientWeight) : [];
      const taken = entering === group.length ? group : entering ? stated : [...new Set([...starting, ...later])];
      if (entering && taken.length !== entering)
        sides.refuse(
          `${this.equationsOf(group)} take ${conditions(entering)} on ${sides.nameOf(end)}, one for each wave that enters, and have ${stated.length}. Give ${entering} by the name of the field.`,
        );
      for (const k of group) this.holdOrIgnore(k, end, taken.includes(k));
    }
  }

  /** Where nothing flows, the fields take as many conditions as they are, on either side. */
  private holdAnywhere(group: readonly number[]): void {
    const { sides } = this;
    const [first] = group;
    const stated = ENDS.flatMap((end) => this.statedAt(group, end).map((k) => ({ k, end })));
    if (group.length === 1 && ENDS.some((end) => this.startsAt(first, end))) {
      for (const end of ENDS) this.holdOrIgnore(first, end, this.startsAt(first, end));
      return;
    }
    if (group.length === 1 && stated.length !== 1 && !ENDS.some((end) => this.isWanted(first, end)))
      return sides.startFromZero(first);
    const needed = group.length - Number(sides.isCentre(0) && group.length > 1);
    if (stated.length !== needed)
      sides.refuse(
        `${this.equationsOf(group)} take ${conditions(needed)} along ${sides.axis}, on either side, and have ${stated.length}. Give each field one by its name, or write an equation of the second order.`,
      );
    for (const { k, end } of stated) this.holdValue(k, end);
  }

  private holdOrIgnore(k: number, end: number, isTaken: boolean): void {
    if (isTaken) this.holdValue(k, end);
    else if (this.isWanted(k, end))
      this.sides.ignore(k, end, 'a first-order equation takes a condition only where the flow enters');
  }

  private equationsOf(group: readonly number[]): string {
    const names = new Set(group.map((k) => wholeName(this.sides.setting.fields[k].name)));
    return `the first-order equations of ${listWords([...names], 'and')}`;
  }

  private holdValue(k: number, end: number): void {
    const { sides } = this;
    const side = sides.given[k][end];
    if (side?.gradientWeight)
      sides.refuse(
        `${wholeName(sides.setting.fields[k].name)} has a first-order equation, which takes a value where the flow enters, and no gradient. Give a value.`,
        side.path,
      );
    sides.hold(k, end);
  }

  /** A field on a side starts from its initial data, and may then take the value that the side gives it. */
  private valuesOn(end: number): SideValue[] {
    const { fields, initialOf } = this.sides.setting;
    const indexOf = (index: number): number => fields.findIndex(({ slot }) => slot === index);
    const atStart: SideValue = (index, point) => initialOf(indexOf(index))?.(point) ?? 0;
    const onSide: SideValue = (index, point) => {
      const side = this.sides.given[indexOf(index)][end];
      return side && !side.gradientWeight
        ? knownPart(side.data, partIndex(fields[indexOf(index)]))(point) / side.valueWeight
        : atStart(index, point);
    };
    return [atStart, onSide];
  }
}
