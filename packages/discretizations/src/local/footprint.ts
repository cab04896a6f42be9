import { dependsOn, type FieldEquation, type SpaceFootprint } from '@fracsolve/core';
import { BASIS_NUMBERS, GRID_NUMBERS, ITERATION_NUMBERS, MODE_NUMBERS, NUMBER_BYTES } from '../common/footprint.js';
import { operatorSeemsToVary, reactsUnevenly } from '../common/variation.js';

/** The matrix of a local scheme along one axis. */
export interface AxisShape {
  readonly unknowns: number;
  /** The diagonals on each side of the main one. For a full matrix, give `unknowns`. */
  readonly reach: number;
  /** The points at which a Galerkin scheme samples a function. A collocation scheme has none. */
  readonly samples?: number;
}

/** For each row and entry of the matrix of an axis: the flux forms, their products and the lists that build them. Measured. */
const AXIS_NUMBERS = { row: 20, entry: 4 };
/** For each sample of a Galerkin scheme: the initial data, the source and their projections. Measured. */
const SAMPLE_NUMBERS = 3;
/** The factors of one line take this much beside their entries. */
const LINE_OVERHEAD_NUMBERS = 100;

/** The numbers in a row of the matrix, and in a row of its factors, where pivoting adds diagonals. */
function widthsOf({ unknowns, reach }: AxisShape, periodic: boolean): { matrix: number; factors: number } {
  // A periodic band is folded into an ordinary one of twice the reach.
  const factors = 3 * reach * (periodic ? 2 : 1) + 2;
  return { matrix: Math.min(unknowns, 2 * reach + 1), factors: Math.min(unknowns, factors) };
}

/** Whether a coefficient varies across its own axis, so that every line of the grid has a matrix of its own. */
function linesDiffer(equation: FieldEquation): boolean {
  return [...equation.operators, ...equation.terms.flatMap((term) => term.operators)].some(
    (operator) => 'axis' in operator && operatorSeemsToVary(operator, operator.axis === 'x' ? 'y' : 'x', equation),
  );
}

/** The memory of what `assemble` builds from axes of these shapes. `key` is the option that makes the grid finer. */
export function localFootprint(equation: FieldEquation, axes: readonly AxisShape[], key: string): SpaceFootprint {
  const { boundary, source } = equation;
  const widths = axes.map((axis, k) => widthsOf(axis, (k ? boundary.y : boundary.x) === 'periodic'));
  const unknowns = axes.reduce((product, axis) => product * axis.unknowns, 1);
  const samples = axes.reduce((product, axis) => product * (axis.samples ?? 0), 1);
  const matrices = axes.reduce(
    (sum, axis, k) => sum + axis.unknowns * (AXIS_NUMBERS.row + AXIS_NUMBERS.entry * widths[k].matrix),
    0,
  );
  let own = GRID_NUMBERS * unknowns + matrices;
  own += SAMPLE_NUMBERS * samples * (dependsOn(source, 'u') ? 2 : 1);
  let lineFactors = axes.reduce((sum, axis, k) => sum + axis.unknowns * widths[k].factors, 0);
  let factors = lineFactors;

  if (axes.length > 1) {
    // The shorter axis is taken to its eigenbasis. The other is then factored for each mode, unless it is full too.
    const [short, long] = axes[0].unknowns <= axes[1].unknowns ? [0, 1] : [1, 0];
    const isFull = axes[long].reach >= axes[long].unknowns;
    const bases = axes[short].unknowns ** 2 + (isFull ? axes[long].unknowns ** 2 : 0);
    const bands = widths[long].factors * unknowns + LINE_OVERHEAD_NUMBERS * axes[short].unknowns;
    own += BASIS_NUMBERS * bases;
    factors = MODE_NUMBERS * unknowns + (isFull ? 0 : bands);
    const differ = linesDiffer(equation);
    if (differ || reactsUnevenly(equation)) {
      own += ITERATION_NUMBERS.shared * unknowns;
      factors += ITERATION_NUMBERS.matrix * unknowns;
    }
    if (differ) lineFactors = factors;
  }
  return {
    unknowns,
    bytes: NUMBER_BYTES * own,
    factorBytes: NUMBER_BYTES * factors,
    lineFactorBytes: NUMBER_BYTES * lineFactors,
    remedy: `Use fewer ${key}.`,
  };
}
