// A plain integrator for smooth problems that are not stiff. It solves y = y(0) + I^order f, with f a polynomial on each
// step of a fixed mesh. It has no error control, no Jacobian and no code in common with the solver's steps.
import { gamma, gaussLegendre } from 'fracsolve';
import type { Truth } from '../known-problem.js';
import { TANH_SINH } from './quadrature.js';

const NODES = Array.from(gaussLegendre(8, [0, 1]).nodes);

/** The solution starts like a fractional power. So the mesh starts 2^40 times finer, and doubles every few steps. */
const DOUBLINGS = 40;
const STEPS_PER_DOUBLING = 4;

// The past is a sum of decaying modes: t^(α−1)/Γ(α) = sin(πα)/π · ∫ r^(1−α) e^(−rt) d(log r), by the trapezoidal rule.
/** Of log r. The rule's error is e^(−π²/spacing). */
const RATE_SPACING = 0.3;
/** Rate times span. Slower modes do not decay at all, and are merged into the first. */
const SLOWEST = 1e-14;
/** Rate times step. Faster modes fall below rounding before the first node of the next step. */
const FASTEST = 40 / NODES[0];

/** The iteration ends at this relative change, a little above rounding. */
const SETTLED = 1e-14;
const MOST_ITERATIONS = 200;

export interface SmoothProblem {
  /** Of every unknown, up to 1. */
  readonly order: number;
  readonly rhs: (y: readonly number[]) => number[];
  readonly initial: readonly number[];
  readonly end: number;
  /** It must resolve the solution, and be short enough for fixed-point iteration to converge. */
  readonly step: number;
}

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** The values at x of the polynomials that are 1 at one node and 0 at the others. */
const lagrange = (x: number): number[] =>
  NODES.map((own) =>
    NODES.reduce((product, node) => (node === own ? product : (product * (x - node)) / (own - node)), 1),
  );

/** Gives the weights of the nodes in the integral of kernel(to − x) · f(x) from 0 to `to`. */
function convolutionUpTo(to: number): (kernel: (age: number) => number) => number[] {
  const basis = TANH_SINH.map(({ x }) => lagrange(to * (1 - x)));
  const columns = NODES.map((_, j) => TANH_SINH.map(({ weight }, k) => to * weight * basis[k][j]));
  return (kernel) => {
    const values = TANH_SINH.map(({ x }) => kernel(to * x));
    return columns.map((column) => dot(column, values));
  };
}

const UP_TO_NODES = NODES.map(convolutionUpTo);
const UP_TO_END = convolutionUpTo(1);

/** The modes of the kernel. At order 1 it is constant, which is a single mode of rate 0. */
function modesOf({ order, end, step }: SmoothProblem): { rate: number; weight: number }[] {
  if (order === 1) return [{ rate: 0, weight: 1 }];
  const modes = [];
  for (let rate = SLOWEST / end; rate < (FASTEST * 2 ** DOUBLINGS) / step; rate *= Math.exp(RATE_SPACING)) {
    modes.push({ rate, weight: ((RATE_SPACING * Math.sin(Math.PI * order)) / Math.PI) * rate ** (1 - order) });
  }
  modes[0].weight /= -Math.expm1(-RATE_SPACING * (1 - order));
  return modes;
}

/** Solves values = past + local · f(values) by fixed-point iteration. Each table is indexed by unknown, then by node. */
function solveStep(
  rhs: SmoothProblem['rhs'],
  past: number[][],
  local: number[][],
): { values: number[][]; slopes: number[][] } {
  let values = past;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const previous = values;
    const byNode = NODES.map((_, j) => rhs(previous.map((row) => row[j])));
    const slopes = past.map((_, i) => byNode.map((f) => f[i]));
    values = past.map((row, i) => row.map((value, j) => value + dot(local[j], slopes[i])));
    const settled = values.every((row, i) => {
      const size = Math.max(...row.map(Math.abs));
      return row.every((value, j) => Math.abs(value - previous[i][j]) <= SETTLED * size);
    });
    if (settled) return { values, slopes };
  }
  throw new Error('The reference does not converge. Give it a shorter step.');
}

export function collocate(problem: SmoothProblem): Truth {
  const { order, rhs, initial, end, step } = problem;
  const steps: { start: number; length: number; values: number[][] }[] = [];
  const allModes = modesOf(problem);
  const memory = initial.map(() => allModes.map(() => 0));
  const unitLocal = UP_TO_NODES.map((convolve) => convolve((age) => age ** (order - 1)));
  for (let level = DOUBLINGS, first = 0; level >= 0; level--) {
    const length = step / 2 ** level;
    const modes = allModes.filter(({ rate }) => rate * length < FASTEST);
    const local = unitLocal.map((row) => row.map((weight) => (weight * length ** order) / gamma(order)));
    const reading = NODES.map((x) => modes.map(({ rate, weight }) => weight * Math.exp(-rate * length * x)));
    const fading = modes.map(({ rate }) => Math.exp(-rate * length));
    const gains = modes.map(({ rate }) => UP_TO_END((age) => length * Math.exp(-rate * length * age)));
    const count = level ? STEPS_PER_DOUBLING : Math.ceil((end - first) / length);
    for (let n = 0; n < count; n++) {
      const past = initial.map((value, i) => reading.map((row) => value + dot(row, memory[i])));
      const { values, slopes } = solveStep(rhs, past, local);
      memory.forEach((held, i) => gains.forEach((gain, k) => (held[k] = fading[k] * held[k] + dot(gain, slopes[i]))));
      steps.push({ start: first + n * length, length, values });
    }
    first += count * length;
  }
  return (t) => {
    const within = steps.findLast(({ start }) => start < t);
    if (!within) return [...initial];
    const basis = lagrange((t - within.start) / within.length);
    return within.values.map((row) => dot(row, basis));
  };
}
