// An operator on all fields, from what each equation holds: its own operators, and the tangent of its formula.
import {
  hasStructure,
  sparseOperator,
  type DenseOperator,
  type LinearOperator,
  type SparseOperator,
} from '@fracsolve/core';
import { formulasOf, quantitiesOf } from '@fracsolve/core/internal';
import { toDense } from '@fracsolve/linalg';
import { forEachEntry } from '@fracsolve/linalg/internal';
import { compose, forEachInRow, type LineMap } from '../common/line-map.js';
import { outerProduct } from '../common/nodes.js';
import { isFractional } from '../local/axis-operator.js';
import { isModal } from './actions.js';
import type { FieldMesh } from './field-mesh.js';
import { ModeOperators } from './mode-operator.js';
import type { RowTerm } from './symbols.js';
import { applyTangent, entriesOf, hasEntries, type Tangent } from './tangent.js';

/** What the equation of one field adds to an operator. */
export interface BlockRow {
  /** A sum on the field's own unknowns. */
  readonly own: readonly LinearOperator[];
  readonly tangent: Tangent;
}

/** A sparse or a full matrix whose entries are found when they are first read. Many a Jacobian is only ever applied. */
function listedLater(
  size: number,
  apply: LinearOperator['apply'],
  list: () => SparseOperator,
  isFull: boolean,
): DenseOperator | SparseOperator {
  let full: Float64Array | undefined;
  if (isFull)
    return {
      structure: 'dense',
      size,
      apply,
      get values() {
        return (full ??= toDense(list()));
      },
    };
  return {
    structure: 'sparse',
    size,
    apply,
    get rows() {
      return list().rows;
    },
    get columns() {
      return list().columns;
    },
    get values() {
      return list().values;
    },
  };
}

/** Whether a tangent holds a fractional derivative. */
function reachesFar(tangent: Tangent): boolean {
  return tangent.some(
    (branch) =>
      ('map' in branch && 'order' in (branch.map.action ?? {})) ||
      (typeof branch.of !== 'number' && reachesFar(branch.of)),
  );
}

export class BlockOperators {
  private modes?: ModeOperators;
  /** True where an action goes through modes, and so couples every pair of unknowns. */
  private readonly hasModalActions: boolean;

  constructor(private readonly mesh: FieldMesh) {
    const { fields } = mesh.set;
    const quantities = fields.flatMap(formulasOf).flatMap(quantitiesOf);
    this.hasModalActions = quantities.some((each) => each.kind === 'action' && isModal(each.action, fields[0]));
  }

  /**
   * On an interval it lists its entries, which form a band across the fields. Otherwise it keeps no matrix, and names the
   * operator of its mean `terms` as its approximation. It is always applied through the fluxes, where rounding cancels.
   */
  of(rows: readonly BlockRow[], terms: () => readonly RowTerm[]): LinearOperator {
    const { mesh, hasModalActions } = this;
    const { size, fields } = mesh;
    const apply = (vector: Float64Array, out: Float64Array): void => this.apply(rows, vector, out);
    const isFull = (): boolean =>
      rows.some(
        ({ tangent }, k) =>
          reachesFar(tangent) ||
          (rows[k].own.some((each) => each.structure !== 'identity') && fields[k].field.operators.some(isFractional)),
      );
    let listed: SparseOperator | undefined;
    const toSparse = (): SparseOperator => (listed ??= this.entries(rows));
    if (!hasModalActions && mesh.nodes.length === 1) return listedLater(size, apply, toSparse, isFull());
    const approximation = (this.modes ??= new ModeOperators(mesh)).of(terms());
    const local = rows.map(({ own, tangent }) => ({
      own: own.filter(({ structure }) => structure === 'diagonal'),
      tangent: tangent.filter(
        ({ of }) => typeof of !== 'number' && of.every((inner) => 'map' in inner && !inner.map.action),
      ),
    }));
    const pointwise: LinearOperator = {
      structure: 'coupled-fields',
      size,
      apply: (vector, out) => this.apply(local, vector, out),
    };
    const operator = { structure: 'coupled-fields', size, apply, approximation, pointwise };
    if (!rows.every(({ tangent }) => hasEntries(tangent))) return operator;
    const weights = new Float64Array(size);
    for (const { lines, start } of fields) weights.set(outerProduct(lines.map((line) => line.weights)), start);
    return { ...operator, weights, toSparse };
  }

  private apply(rows: readonly BlockRow[], vector: Float64Array, out: Float64Array): void {
    const { mesh } = this;
    const known = new Map<Tangent, Float64Array>();
    mesh.fields.forEach((field, k) => {
      const [{ own, tangent }, sum] = [rows[k], field.partOf(out)];
      if (tangent.length) sum.set(field.mean.apply(applyTangent(mesh, tangent, vector, known)));
      else sum.fill(0);
      const product = new Float64Array(own.length && field.size);
      for (const operator of own) {
        operator.apply(field.partOf(vector), product);
        for (let i = 0; i < sum.length; i++) sum[i] += product[i];
      }
    });
  }

  private entries(parts: readonly BlockRow[]): SparseOperator {
    const { mesh } = this;
    const [rows, columns, values]: number[][] = [[], [], []];
    function add(row: number, column: number, value: number): void {
      if (value === 0) return;
      rows.push(row);
      columns.push(column);
      values.push(value);
    }
    mesh.fields.forEach(({ start, size }, k) => {
      const { own, tangent } = parts[k];
      for (const operator of own) forEachListed(operator, (i, j, value) => add(start + i, start + j, value));
      if (tangent.length === 0) return;
      const map = compose({ outer: mesh.fields[k].mean.entries?.() as LineMap, inner: entriesOf(mesh, tangent) });
      for (let i = 0; i < size; i++) forEachInRow(map, i, (column, value) => add(start + i, column, value));
    });
    return sparseOperator(mesh.size, Int32Array.from(rows), Int32Array.from(columns), Float64Array.from(values));
  }
}

/** As `forEachEntry`, but a part of a sum that can list itself is not written out in full. */
function forEachListed(operator: LinearOperator, visit: (row: number, column: number, value: number) => void): void {
  if (!hasStructure(operator, 'sum')) return forEachEntry(operator.toSparse?.() ?? operator, visit);
  for (const { operator: part, re } of operator.terms) forEachListed(part, (i, j, value) => visit(i, j, re * value));
}
