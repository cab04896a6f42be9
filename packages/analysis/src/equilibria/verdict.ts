// Whether an equilibrium is stable.
import { SolveError } from '@fracsolve/core';
import { allFinite, formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { Characteristic } from '../stability/characteristic.js';
import { countRoots, type Roots } from '../stability/count-roots.js';
import { askew, inUnits } from '../system/extent.js';
import type { Linearizer, Slopes } from '../system/linearizer.js';
import { moved } from './newton-step.js';
import type { RestEquations } from './rest.js';
import { errorOf, isRoot } from './root-tests.js';

export interface Verdict {
  readonly matrix: Characteristic;
  /** Missing where they cannot be counted. */
  readonly roots?: Roots;
  /** Why the linearised equations do not decide the stability, as a clause. */
  readonly doubt?: string;
}

/** The two sides of a state are this share of it away. Slopes by differences cannot tell nearer states apart. */
const NEARBY = 1e-7;
/** Exact slopes can, down to where the rounding of the parameters could move a threshold past the state. */
const VERY_NEAR = 1e-12;
/** Slopes on the two sides of a state that differ by this share of their row's show a corner. */
const CORNER = 0.01;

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

/** The roots of the equations that are linearised at an equilibrium, and any reason not to trust them. */
export function judge(equations: RestEquations, state: Float64Array, checkpoint?: () => void): Verdict {
  const { linearizer } = equations;
  const { system, sizes } = linearizer;
  const direction = askew(state.length).map((share, j) => share * (Math.abs(state[j]) || sizes[j]));
  const slopesAt = (distance: number): Slopes => linearizer.slopes(moved(state, direction, distance));
  const matrixAt = (at: Float64Array): Characteristic =>
    Characteristic.ofSystem(system, linearizer.confirmedSlopes(at));
  const matrix = matrixAt(state);
  const isFinite = ({ parts }: Characteristic): boolean => parts.every((part) => allFinite(part.matrix));
  // Beside the edge of a domain, such as that of x^1.5, only one side has slopes.
  const sides = (step: Float64Array, multiple: number): Characteristic[] =>
    [multiple, -multiple].map((each) => matrixAt(moved(state, step, each))).filter(isFinite);
  const nearby = sides(direction, NEARBY);
  // A verdict must hold for every state that cannot be told from this one.
  const neighbours = [
    ...(system.jacobian && !system.delays ? sides(direction, VERY_NEAR) : nearby),
    ...(isRoot(equations, state) ? sides(errorOf(equations, state), 1) : []),
  ];
  const onJump = system.watches?.some((watch) => watch.kind === 'jump' && watch(system.time[0], state) === 0);
  if (
    !isFinite(matrix) ||
    (nearby.length === 2 && hasCorner(slopesAt, sizes)) ||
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
    const [a, b] = [distance, -distance].map((side) => linearizer.atRest(moved(state, direction, side)));
    return a.map((value, i) => Math.abs(value - b[i]));
  });
  return near.some((jump, i) => jump > far[i] / 2 && jump > linearizer.sizes[i] * Number.EPSILON);
}
