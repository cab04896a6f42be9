// Where the flow of a first-order equation enters the domain.
import { createPoint, evenPoints, type Axis, type FieldOptions, type Interval, type Point } from '@fracsolve/core';
import { innerPoints } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { POINT_SLOTS } from '../compile/scalar-function.js';
import { compileTree } from '../singularities/gaps.js';
import { holds, isOperator } from '../tree/operators.js';
import { constant, divide, multiply, negate, slot, type Slot, type Tree } from '../tree/tree.js';
import { diffusivityOf } from './degenerate.js';
import { leadingTerm } from './owners.js';
import type { Row } from './rows.js';
import { fieldsIn, isLeaf, isPartial, replaceOuter, termsOf } from './terms.js';

/** A side is tried at so many places and times. */
const SAMPLES = 7;
/** A coefficient of the characteristic polynomial below this is rounding, where the largest velocity is 1. */
const NEGLIGIBLE = 1e-12;

/** The value that a field may have at a point of a side. */
export type SideValue = (field: number, point: Point) => number;

/** The factor that says which way is forward: that of the time derivative or, in a steady u_x = u_yy, the diffusivity across the axis. */
export function paceOf(row: Row, own: Slot, axis: Axis): Tree | undefined {
  return leadingTerm(row, own)?.factor ?? diffusivityOf(row.right, own, axis === 'x' ? 'y' : 'x');
}

/** The v in u_t + v·∂field = …, for the equation of u. All other derivatives count as 0. */
function velocityOf(row: Row, own: Slot, field: Slot, axis: Axis): Tree {
  const marker = slot(POINT_SLOTS.u, 'slope');
  const flat = (tree: Tree): Tree =>
    replaceOuter(tree, (node) => (isOperator(node, 'space') || isOperator(node, 'delay') ? constant(0) : undefined));
  const marked = replaceOuter(row.right, (node) => {
    if (isPartial(node, axis)) return multiply(differentiate(flat(node.args[0]), field.slot) ?? constant(0), marker);
    return isOperator(node, 'space') || isOperator(node, 'delay') ? constant(0) : undefined;
  });
  return divide(negate(differentiate(marked, marker.slot) ?? constant(0)), paceOf(row, own, axis) ?? constant(1));
}

/** Whether a derivative in space stands in something that is not linear in the fields, or holds such a thing. */
function holdsCurvedSlope(tree: Tree, isFlux = false): boolean {
  return termsOf(tree).some(({ atom }) => {
    if (!atom || isLeaf(atom)) return false;
    return isOperator(atom, 'space') ? holdsCurvedSlope(atom.args[0], true) : isFlux || holds(atom, 'space');
  });
}

/** The eigenvalues above 0 of a matrix whose eigenvalues are real: the changes of sign in its characteristic polynomial. */
function countPositive(given: readonly number[][]): number {
  const largest = Math.max(...given.flat().map(Math.abs));
  const matrix = given.map((row) => row.map((value) => value / largest || 0));
  // Faddeev and LeVerrier's recurrence gives one coefficient after the other.
  let [power, sign, changes] = [matrix, 1, 0];
  for (let k = 1; k <= matrix.length; k++) {
    const coefficient = -power.reduce((trace, row, i) => trace + row[i], 0) / k;
    if (sign * coefficient < -NEGLIGIBLE) [sign, changes] = [-sign, changes + 1];
    const shifted = power.map((row, i) => row.with(i, row[i] + coefficient));
    power = matrix.map((row) => row.map((_, j) => row.reduce((total, value, m) => total + value * shifted[m][j], 0)));
  }
  return changes;
}

/** The velocities along one axis among some fields, each with its own equation. */
export class Flow {
  /** True where the velocities may be others than those that the first values of the fields give. */
  readonly dependsOnFields: boolean;
  private readonly velocities: Tree[][];

  constructor(
    rows: readonly Row[],
    fields: readonly Slot[],
    private readonly axis: Axis,
    private readonly extent: Pick<FieldOptions, 'domain'> & { readonly time: Interval },
  ) {
    this.velocities = rows.map((row, i) => fields.map((field) => velocityOf(row, fields[i], field, axis)));
    this.dependsOnFields = rows.some(({ right }) => holdsCurvedSlope(right));
  }

  /** The most waves that enter, and that leave, through the lower (0) or the upper (1) side, for any of these values. */
  through(end: number, values: readonly SideValue[]): { entering: number; leaving: number } {
    const { axis, extent, velocities } = this;
    const other = axis === 'x' ? 'y' : 'x';
    const read = velocities.flat().flatMap(fieldsIn);
    const slots = new Float64Array(Math.max(POINT_SLOTS.alpha, ...read) + 1);
    const compiled = velocities.map((row) => row.map((tree) => compileTree(tree, () => false)));
    const found = { entering: 0, leaving: 0 };
    for (const t of evenPoints(extent.time, SAMPLES)) {
      for (const place of extent.domain[other] ? innerPoints(extent.domain[other], SAMPLES) : [0]) {
        const point = createPoint({ t, [axis]: extent.domain[axis]?.[end], [other]: place });
        for (const name of ['x', 'y', 't'] as const) slots[POINT_SLOTS[name]] = point[name];
        for (const valueOf of values) {
          for (const field of read) slots[field] = valueOf(field, point);
          const inward = compiled.map((row) => row.map((velocity) => (end ? -1 : 1) * velocity(slots)));
          found.entering = Math.max(found.entering, countPositive(inward));
          found.leaving = Math.max(found.leaving, countPositive(inward.map((row) => row.map((value) => -value))));
        }
      }
    }
    return found;
  }
}
