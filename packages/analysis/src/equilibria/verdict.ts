// Whether an equilibrium is stable, and up to which order.
import { SolveError } from '@fracsolve/core';
import { allFinite, formatNumber, isNumericalFailure, largestMagnitude } from '@fracsolve/core/internal';
import { complexSchur } from '@fracsolve/linalg';
import { Characteristic } from '../stability/characteristic.js';
import { countRoots, type Roots } from '../stability/count-roots.js';
import { eliminate } from '../stability/elimination.js';
import { evenlySpread } from '../system/extent.js';
import type { Linearizer, Slopes } from '../system/linearizer.js';

export interface Verdict {
  readonly matrix: Characteristic;
  /** Missing where they cannot be counted. */
  readonly roots?: Roots;
  /** Why the linearised equations do not decide the stability, as a clause. */
  readonly doubt?: string;
}

/** A double root is known to about the square root of the rounding. States within this share of it are as good. */
const NEARBY = 1e-7;
/** Slopes on the two sides of a state that differ by this share of their row's show a corner. */
const CORNER = 0.01;
/** An eigenvalue of J⁻¹M below this share of the largest is that of a constraint. */
const CONSTRAINED = 1e-13;

/** The matrix in units of the unknowns' sizes. */
const inUnits = (matrix: Float64Array, sizes: Float64Array): Float64Array =>
  matrix.map((value, k) => value * sizes[k % sizes.length]);

/** Slopes at a corner jump by the same amount however near the two sides are. Smooth ones differ less as they come nearer. */
function hasCorner(slopesAt: (distance: number) => Slopes, sizes: Float64Array): boolean {
  const { length: size } = sizes;
  const [near, far] = [NEARBY, Math.sqrt(NEARBY)].map((distance) => {
    const [a, b] = [slopesAt(distance), slopesAt(-distance)].map(({ present }) => inUnits(present, sizes));
    const rowSize = (i: number): number =>
      Math.max(...[a, b].map((each) => largestMagnitude(each.subarray(i * size, (i + 1) * size))));
    return a.map((value, k) =>
      Math.abs(value - b[k]) <= CORNER * rowSize(Math.floor(k / size)) ? 0 : Math.abs(value - b[k]),
    );
  });
  return near.some((jump, k) => !(jump <= far[k] / 2));
}

export function judge(linearizer: Linearizer, state: Float64Array, checkpoint?: () => void): Verdict {
  const { system, sizes } = linearizer;
  const direction = evenlySpread(0, state.length).map((share, j) => (0.5 + share) * (Math.abs(state[j]) || sizes[j]));
  const slopesAt = (distance: number): Slopes =>
    linearizer.slopes(state.map((value, j) => value + distance * direction[j]));
  const matrixAt = (distance: number): Characteristic => Characteristic.ofSystem(system, slopesAt(distance));
  const matrix = matrixAt(0);
  const isFinite = ({ parts }: Characteristic): boolean => parts.every((part) => allFinite(part.matrix));
  // Beside the edge of a domain, such as that of x^1.5, only one side has slopes.
  const neighbours = [NEARBY, -NEARBY].map(matrixAt).filter(isFinite);
  const onJump = system.watches?.some((watch) => watch.kind === 'jump' && watch(system.time[0], state) === 0);
  if (
    !isFinite(matrix) ||
    (neighbours.length === 2 && hasCorner(slopesAt, sizes)) ||
    (onJump && jumpsAt(linearizer, state, direction))
  )
    return { matrix, doubt: 'the equations have a corner, a jump or an infinite slope there' };
  try {
    const roots = countRoots(matrix, neighbours, checkpoint);
    if (roots.unstable > 0 || roots.onAxis === undefined) return { matrix, roots };
    const where = roots.onAxis
      ? `on the imaginary axis, at ${formatNumber(Number(roots.onAxis.toPrecision(6)))} rad per unit of time`
      : 'at s = 0';
    return { matrix, roots, doubt: `a root lies ${where}` };
  } catch (error) {
    if (!(error instanceof SolveError) || error.code === 'cancelled') throw error;
    return { matrix, doubt: error.message.replace(/\.$/, '') };
  }
}

/** Whether the right-hand side changes across a state by more than its slopes account for. */
function jumpsAt(linearizer: Linearizer, state: Float64Array, direction: Float64Array): boolean {
  const [near, far] = [NEARBY ** 2, NEARBY].map((distance) => {
    const [a, b] = [distance, -distance].map((side) =>
      linearizer.atRest(state.map((value, j) => value + side * direction[j])),
    );
    return a.map((value, i) => Math.abs(value - b[i]));
  });
  return near.some((jump, i) => jump > far[i] / 2 && jump > linearizer.sizes[i] * Number.EPSILON);
}

/**
 * For a system of one common order with no delay: the order below which it is stable. By Matignon's criterion (1996) that
 * is 2/π times the least angle of an eigenvalue λ with J v = λ M v. Nothing, where no order is stable.
 */
export function criticalOrder({ size, parts, longestDelay }: Characteristic, sizes: Float64Array): number | undefined {
  const [slopes, masses] = [false, true].map((isMass) => parts.filter(({ order }) => order > 0 === isMass));
  const isCommon = masses.length > 0 && masses.every(({ order, symbol }) => !symbol && order === masses[0].order);
  if (longestDelay > 0 || !isCommon) return undefined;
  const [minusJacobian, mass] = [slopes, masses].map((own) =>
    inUnits(
      own[0].matrix.map((_, k) => own.reduce((sum, { matrix }) => sum + matrix[k], 0)),
      sizes,
    ),
  );
  const at = (k: number): number => k + size * Math.floor(k / size);
  const re = new Float64Array(2 * size * size);
  mass.forEach((value, k) => ([re[at(k)], re[at(k) + size]] = [-minusJacobian[k], value]));
  if (!Number.isFinite(eliminate({ size, re, im: new Float64Array(re.length) }).size)) return undefined;
  try {
    // The eigenvalues of J⁻¹M are the reciprocals of λ, and have the same angles.
    const { triangle } = complexSchur(
      size,
      mass.map((_, k) => re[at(k) + size]),
    );
    const values = Array.from(sizes, (_, i) => [triangle.im[i * (size + 1)], triangle.re[i * (size + 1)]] as const);
    const largest = Math.max(...values.map((value) => Math.hypot(...value)));
    const finite = values.filter((value) => Math.hypot(...value) > CONSTRAINED * largest);
    const order = (2 / Math.PI) * Math.min(...finite.map((value) => Math.abs(Math.atan2(...value))));
    return order > NEARBY && order <= 2 ? order : undefined;
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
}
