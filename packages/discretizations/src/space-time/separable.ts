import type { FieldEquation, SolveContext } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { boundaryRows, endsOf, liftColumns } from './boundary.js';
import { conditionMatrix, lengthOf, type SpaceAxis } from './design.js';
import type { LinearSolve, LinearSolver } from './kronecker-solver.js';
import type { Product } from './products.js';
import { lineMatrix, type SampledOperator } from './space-operator.js';
import { addTo, along, alongEach, inverse, matrixOf, sliceMagnitudes, stack, zeros, type Tensor } from './tensor.js';

/** The nearest sum of products that has one operator along each axis, which is the kind that can be solved directly. */
export interface SeparablePart {
  /** True when it is the whole sum. */
  readonly exact: boolean;
  /** For each axis, two functions that each meet one boundary condition with 1 and the other with 0. */
  readonly lifts: readonly Tensor[];
  /** Factors the part plus extra ⊗ I. The solve gives coefficients whose boundary data are zero. */
  factor(extra?: Tensor): LinearSolve;
}

/** The shift on [0, 1] that makes the operator of an axis regular under gradient and periodic conditions. */
const SHIFT = Math.SQRT1_2;

function mean(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Whether the factors on the grid of the tests are the same on every line along the axis. */
function sameOnAllLines(values: Float64Array, space: readonly SpaceAxis[], index: number): boolean {
  const columns = space[1]?.tests.offsets.length ?? 1;
  return values.every((value, at) => value === values[index === 0 ? at - (at % columns) : at % columns]);
}

/** The mean diffusion along an axis at each moment or, with none, the largest velocity times the length. */
function strengthsOf({ moments, parts }: SampledOperator, index: number, length: number): Float64Array {
  const { second, first } = parts[index];
  const size = second.length / moments;
  return Float64Array.from({ length: moments }, (_, i) => {
    const [from, to] = [i * size, (i + 1) * size];
    return mean(second.subarray(from, to)) || length * largestMagnitude(first.subarray(from, to));
  });
}

/** Whether the part along an axis is the second derivative times a function of time. */
function isPlain({ moments, parts }: SampledOperator, index: number): boolean {
  const { second, first } = parts[index];
  const size = second.length / moments;
  return second.every((value, at) => value === second[at - (at % size)] && first[at] === 0);
}

interface SeparatedAxis {
  readonly exact: boolean;
  /** The multiple of the axis's one operator A that each product holds, at each of its moments. */
  readonly shares: readonly Float64Array[];
  readonly shift: number;
  readonly lift: Tensor;
  /** The functions with zero boundary data on which the tested A − shift is the identity. */
  readonly inner: Tensor;
  readonly mass: Tensor;
}

/** Inverts the operator and not the mass, so that the smooth modes, which matter, are the accurate ones. */
function separateAxis(
  equation: FieldEquation,
  space: readonly SpaceAxis[],
  products: readonly Product[],
  index: number,
): SeparatedAxis {
  const axis = space[index];
  const length = lengthOf(axis.span);
  const operators = products.map((product) => product.space);
  const shares = operators.map((operator) => strengthsOf(operator, index, length));
  const acting = operators.filter((_, k) => largestMagnitude(shares[k]) > 0);
  const chosen = acting.at(-1) ?? operators[0];
  const { second, first } = chosen.parts[index];
  const isLine = chosen.moments === 1 && [second, first].every((each) => sameOnAllLines(each, space, index));
  const exact = acting.every((operator) => isPlain(operator, index)) || (acting.length === 1 && isLine);

  const shift = SHIFT / length ** 2;
  const mass = conditionMatrix(axis, axis.tests);
  const strength = mean(shares[operators.indexOf(chosen)]) || 1;
  const shifted = addTo(addTo(zeros(mass.shape), mass, -shift), lineMatrix(chosen, space, index), 1 / strength);
  const solve = inverse(stack([boundaryRows(axis, endsOf(equation, index)), shifted]));
  const inner = matrixOf(axis.size, axis.size - 2, (i, j) => solve.values[i * axis.size + j + 2]);
  return { exact, shares, shift, lift: liftColumns(solve), inner, mass: along(mass, inner) };
}

export function separablePart(
  equation: FieldEquation,
  space: readonly SpaceAxis[],
  products: readonly Product[],
  solver: LinearSolver,
  context: SolveContext,
): SeparablePart {
  const axes = space.map((_, index) => separateAxis(equation, space, products, index));
  const factorTimes = solver([axes[0].mass, axes[1]?.mass ?? matrixOf(1, 1, () => 1)], context);
  const sum = (factors: (k: number) => Float64Array): Tensor =>
    products.map((product, k) => product.inTime(factors(k))).reduce((total, term) => addTo(total, term));
  const plainFactors = (k: number): Float64Array =>
    axes[0].shares[k].map((_, i) =>
      axes.reduce((total, { shares, shift }) => total + shift * shares[k][i], products[k].space.identity),
    );
  const ownPlain = sum(plainFactors);
  const alongAxes = [0, 1].map((index) => (axes[index] ? sum((k) => axes[index].shares[k]) : zeros(ownPlain.shape)));

  function factor(extra = zeros(ownPlain.shape)): LinearSolve {
    // What is left of two terms that cancel is rounding, and would hide a singular system.
    const values = ownPlain.values.map((value, at) =>
      Math.abs(value + extra.values[at]) > 16 * Number.EPSILON * Math.abs(value) ? value + extra.values[at] : 0,
    );
    const times = [{ shape: ownPlain.shape, values }, ...alongAxes];
    // Near the start of a fractional basis, the rows in time differ by many powers of ten.
    const heights = times.map((matrix) => sliceMagnitudes(matrix, 0));
    const { length } = heights[0];
    const balance = matrixOf(length, length, (i, j) =>
      i === j ? 1 / (Math.max(...heights.map((each) => each[i])) || 1) : 0,
    );
    const [plain, alongX, alongY] = times.map((matrix) => along(balance, matrix));
    const solve = factorTimes({ plain, alongX, alongY });
    context.stats.factorizations++;
    return (side) =>
      alongEach(
        axes.map(({ inner }) => inner),
        solve(along(balance, side)),
        1,
      );
  }
  return { exact: axes.every(({ exact }) => exact), lifts: axes.map(({ lift }) => lift), factor };
}
