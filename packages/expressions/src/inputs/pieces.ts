// An expression in the inputs, such as u, u(t − 1) or u², as one piecewise polynomial.
import type { Interval, PiecewisePolynomial } from '@fracsolve/core';
import { mergeTimes } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { splitLinear } from '../algebra/linear.js';
import { toClosure } from '../compile/closures.js';
import { isComparison } from '../tree/operations.js';
import { isOperator, TIME } from '../tree/operators.js';
import { subtract, TIME_SLOT, type Application, type Tree } from '../tree/tree.js';

/** That of the square of a spline. Sums over pieces of a higher degree lose too many digits. */
const HIGHEST_DEGREE = 6;

/** The degree of the pieces, and lists of the times at which they meet. */
interface Shape {
  readonly degree: number;
  readonly breaks: readonly ArrayLike<number>[];
}

/** The time at which a comparison such as t − 1 ≥ 0 turns. */
function turnOf({ operation, args }: Application): number | undefined {
  if (!isComparison(operation)) return undefined;
  const { coefficients, rest } = splitLinear(subtract(args[0], args[1]), (slot) => slot === TIME_SLOT);
  const slope = coefficients.get(TIME_SLOT);
  return slope && rest.kind === 'constant' ? -rest.value / slope : undefined;
}

/** The degree of an operation on polynomials of these degrees. It is Infinity where the result is no polynomial. */
function degreeOf({ operation, args }: Application, degrees: readonly number[]): number {
  const [first, second] = degrees;
  const highest = Math.max(...degrees);
  if (highest === 0 || ['+', '-', 'negate'].includes(operation)) return highest;
  if (operation === '*') return first + second;
  if ((operation === '/' && second === 0) || (operation === 'if' && first === 0)) return highest;
  const exponent = operation === '^' && args[1].kind === 'constant' ? args[1].value : NaN;
  return Number.isInteger(exponent) && exponent > 0 ? exponent * first : Infinity;
}

function shapeOf(tree: Tree): Shape {
  if (tree.kind === 'constant') return { degree: 0, breaks: [] };
  if (tree.kind === 'slot') return { degree: tree.slot === TIME_SLOT ? 1 : Infinity, breaks: [] };
  if (isOperator(tree, 'input') && tree.args[0] === TIME) {
    const { signal } = tree.operator;
    return { degree: signal.degree, breaks: [signal.corners()?.times ?? []] };
  }
  const turn = turnOf(tree);
  if (turn !== undefined) return { degree: 0, breaks: [[turn]] };
  const shapes = tree.args.map(shapeOf);
  const degrees = shapes.map(({ degree }) => degree);
  return { degree: degreeOf(tree, degrees), breaks: shapes.flatMap(({ breaks }) => breaks) };
}

/** Taylor's coefficients are taken in the middle of each piece, where rounding cannot pick its neighbour, and moved to its start. */
function powersOn(times: Float64Array, end: number, derivatives: readonly Tree[]): Float64Array[] {
  const closures = derivatives.map((tree) => toClosure(tree));
  const powers = derivatives.map(() => new Float64Array(times.length));
  const slots = new Float64Array(TIME_SLOT + 1);
  const degree = derivatives.length - 1;
  for (let j = 0; j < times.length; j++) {
    slots[TIME_SLOT] = (times[j] + (j + 1 < times.length ? times[j + 1] : end)) / 2;
    const back = times[j] - slots[TIME_SLOT];
    for (let k = 0, factorial = 1; k <= degree; factorial *= ++k) powers[k][j] = closures[k](slots) / factorial;
    for (let done = 0; done < degree; done++)
      for (let k = degree - 1; k >= done; k--) powers[k][j] += back * powers[k + 1][j];
  }
  return powers;
}

/** The tree over a span. Nothing, where it is no piecewise polynomial of a low degree. */
export function piecesOf(tree: Tree, span: Interval): PiecewisePolynomial | undefined {
  const { degree, breaks } = shapeOf(tree);
  if (degree > HIGHEST_DEGREE) return undefined;
  const derivatives = [tree];
  while (derivatives.length <= degree) {
    const next = differentiate(derivatives[derivatives.length - 1], TIME_SLOT);
    if (!next) return undefined;
    derivatives.push(next);
  }
  const times = mergeTimes(breaks, span).subarray(0, -1);
  return { times, powers: powersOn(times, span[1], derivatives) };
}
