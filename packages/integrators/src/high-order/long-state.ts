import {
  blocksOf,
  hasStructure,
  sparseOperator,
  type Block,
  type LinearOperator,
  type SparseOperator,
  type System,
} from '@fracsolve/core';
import { sumOperator } from '@fracsolve/linalg';
import { forEachEntry, lastRowOperator } from '@fracsolve/linalg/internal';
import { forEachNonzero } from '../common/entries.js';
import { hasFields } from '../common/fields.js';
import { MixedOrders } from './mixed-orders.js';

interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

const isListed = ({ structure }: LinearOperator): boolean => ['identity', 'diagonal', 'sparse'].includes(structure);

/** The highest order under which each unknown stands. A mass whose entries are not at hand counts for all, up to their block's order. */
function ordersOf({ size, terms }: System, blocks: readonly Block[]): Float64Array {
  const orders = new Float64Array(size);
  for (const { derivative, mass } of terms) {
    const raise = (i: number): void => void (orders[i] = Math.max(orders[i], derivative.order));
    if (isListed(mass) || hasStructure(mass, 'dense') || hasStructure(mass, 'banded')) {
      forEachEntry(mass, (_, column, value) => value !== 0 && raise(column));
    } else {
      for (const { range, order } of blocks)
        for (let i = range[0]; order >= derivative.order && i < range[1]; i++) raise(i);
    }
  }
  return orders;
}

/**
 * The state of a system, followed by the first derivatives that its orders need, then the second, and so on.
 * An equation moves to the row of its unknown's highest derivative, so that diagonal masses stay diagonal. Each row
 * before that is a link of a chain, which says that the derivative of y^(k) is y^(k+1).
 */
export class LongState {
  readonly size: number;
  /** For each unknown, the places of y, y′, y″, … */
  readonly places: readonly number[][];
  /** The row of each equation. */
  readonly rows: readonly number[];
  /** The right sides of the links. */
  readonly links: readonly Entry[];
  readonly blocks: readonly Block[];
  /** The count of places of every unknown, in a system of fields where that is the same for all. */
  private readonly parts?: number;
  readonly linkOperator: LinearOperator;
  /** The mass under the derivatives of the links. */
  readonly linkMass: LinearOperator;
  /** Where the counts differ, and the fields keep no matrix. */
  private readonly mixed?: MixedOrders;

  constructor(system: System) {
    const given = blocksOf(system);
    const orders = ordersOf(system, given);
    const places = Array.from(orders, (): number[] => []);
    const levels = orders.reduce((most, order) => Math.max(most, Math.ceil(order)), 1);
    const blocks: Block[] = [];
    let size = 0;
    for (let level = 0; level < levels; level++) {
      for (const block of given) {
        const { name, range, order } = block;
        const first = size;
        for (let i = range[0]; i < range[1]; i++) if (level === 0 || orders[i] > level) places[i].push(size++);
        if (size > first)
          blocks.push({
            ...block,
            name: name + "'".repeat(level),
            range: [first, size],
            order: Math.min(1, order - level),
          });
      }
    }
    [this.size, this.places, this.blocks] = [size, places, blocks];
    this.rows = places.map((own) => own[own.length - 1]);
    this.links = places.flatMap((own) => own.slice(1).map((column, k) => ({ row: own[k], column, value: 1 })));
    this.linkOperator = this.fromEntries(this.links);
    this.linkMass = this.fromEntries(this.links.map((link) => ({ ...link, column: link.row })));
    if (hasFields(system) && size === levels * system.size) this.parts = levels;
    else if (levels === 2 && system.linear?.pointwise) this.mixed = new MixedOrders(this);
  }

  /** A mass that acts on the derivatives of this level. One that is a list stays so, as schemes read its rows. */
  mass(operator: LinearOperator, level: number): LinearOperator {
    const listed = (): SparseOperator => this.fromEntries(this.moved(operator, level));
    if (this.parts && !isListed(operator)) return lastRowOperator(operator, level, this.parts);
    return this.mixed?.lift(operator, level, listed) ?? listed();
  }

  /** The links, and a sum of operators that act on the unknowns themselves. Those of fields keep their structure. */
  rightSide(operators: readonly LinearOperator[]): LinearOperator {
    const { parts, mixed } = this;
    if (!parts && !mixed) return this.fromEntries([...this.links, ...operators.flatMap((each) => this.moved(each, 0))]);
    const lifted = operators.map((each) => mixed?.lift(each, 0) ?? lastRowOperator(each, 0, parts as number));
    const sum = sumOperator([this.linkOperator, ...lifted]);
    return lifted[0]?.pointwise ? { ...sum, pointwise: lifted[0].pointwise } : sum;
  }

  private moved(operator: LinearOperator, level: number): Entry[] {
    const entries: Entry[] = [];
    forEachNonzero(operator, (row, column, value) => {
      entries.push({ row: this.rows[row], column: this.places[column][level], value });
    });
    return entries;
  }

  private fromEntries(entries: readonly Entry[]): SparseOperator {
    const rows = Int32Array.from(entries, ({ row }) => row);
    const columns = Int32Array.from(entries, ({ column }) => column);
    return sparseOperator(
      this.size,
      rows,
      columns,
      Float64Array.from(entries, ({ value }) => value),
    );
  }
}
