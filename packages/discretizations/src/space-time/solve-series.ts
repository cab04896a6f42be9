import { SolveError, type Derivative, type FieldEquation, type Interval, type SolveContext } from '@fracsolve/core';
import { formatNumber, largestMagnitude, isNumericalFailure } from '@fracsolve/core/internal';
import { newton } from '@fracsolve/linalg';
import { lengthOf, type Design } from './design.js';
import { discreteSystem, type DiscreteSystem } from './discrete-system.js';
import type { LinearSolver } from './kronecker-solver.js';
import type { Series } from './series.js';
import { resized, zeros, type Tensor } from './tensor.js';

/** An equation with all that its discrete solutions share. */
export interface Task {
  readonly equation: FieldEquation;
  /** One for each term. */
  readonly derivatives: readonly Derivative[];
  readonly context: SolveContext;
}

/** The last correction is applied, so the error that remains is far below this. */
const NEWTON_TOLERANCE = 1e-9;
/** A solution that grows by many powers of ten has more rounding error, which the error estimate then shows. */
const NOISY_TOLERANCE = 1e-4;
const MOST_NEWTON_ITERATIONS = 12;
/** The continuation gives up when it cannot lengthen the span by this share of it. */
const SHORTEST_STRIDE = 1 / 64;

function describe({ time, space }: Design): string {
  return `${[...space, time].map(({ size }) => size).join(' × ')} functions`;
}

function explained(error: SolveError, design: Design): SolveError {
  const [fault, remedy] =
    error.code === 'singular'
      ? [
          'is singular',
          'A Robin condition or a source that grows with u may resonate with the basis. Change the degree',
        ]
      : [
          'could not be solved to working accuracy',
          'It may be nearly singular or far from separable. Change the degree',
        ];
  const message = `The space-time system of ${describe(design)} ${fault}. ${remedy}, shorten the span, or use the adaptive time scheme.`;
  return new SolveError(error.code, message, { cause: error });
}

/** A linear system takes one Newton step, and a second that refines it. */
function iterate(system: DiscreteSystem, start: Tensor, context: SolveContext, rtol = NEWTON_TOLERANCE): Tensor {
  const options = { rtol, atol: rtol * largestMagnitude(system.initial.values), maxIterations: MOST_NEWTON_ITERATIONS };
  try {
    const { solution, iterations } = newton(system, start.values, options);
    context.stats.iterations += iterations;
    return { shape: start.shape, values: solution };
  } catch (error) {
    const noisy = system.linear && error instanceof SolveError && error.code === 'no-convergence';
    if (noisy && rtol < NOISY_TOLERANCE) return iterate(system, start, context, NOISY_TOLERANCE);
    throw error;
  }
}

/** Returns a failure that a better guess might avoid, and throws any other. */
function attempt(task: Task, design: Design, solver: LinearSolver, guess?: Tensor): Series | SolveError {
  const { equation, derivatives, context } = task;
  let guessMatters = false;
  try {
    const system = discreteSystem({ ...equation, time: design.time.span }, design, derivatives, solver, context);
    const start = guess ? resized(guess, system.shape) : zeros(system.shape);
    guessMatters = !system.linear && guess !== undefined;
    system.admit(start);
    guessMatters = !system.linear;
    return { design, initial: system.initial, change: iterate(system, start, context) };
  } catch (error) {
    if (!isNumericalFailure(error)) throw error;
    if (guessMatters) return error;
    throw error.t === undefined ? explained(error, design) : error;
  }
}

/**
 * The discrete solution for a design. Where Newton's method fails on the whole span, it is solved on a shorter one, and
 * each solution, stretched, is the guess for a longer one.
 */
export function solveSeries(
  task: Task,
  designOn: (span: Interval) => Design,
  solver: LinearSolver,
  guess?: Tensor,
): Series {
  const span = task.equation.time;
  const timeAt = (share: number): number => (share === 1 ? span[1] : span[0] + share * lengthOf(span));
  let reached = 0;
  let failure: SolveError | undefined;
  for (let stride = 1; stride >= SHORTEST_STRIDE;) {
    const share = Math.min(1, reached + stride);
    const result = attempt(task, designOn([span[0], timeAt(share)]), solver, guess);
    if (result instanceof SolveError) {
      failure ??= result;
      stride = (share - reached) / 2;
      if (reached === 0) guess = undefined;
    } else {
      if (share === 1) return result;
      [reached, guess, stride] = [share, result.change, 1.5 * stride];
    }
  }
  const design = designOn(span);
  if (failure?.code === 'singular') throw explained(failure, design);
  const t = timeAt(reached);
  const extent = reached ? `converges only on spans that end by t = ${formatNumber(t)}` : 'fails even on a short span';
  throw new SolveError(
    'no-convergence',
    `Newton's method did not converge for the space-time system of ${describe(design)}: it ${extent}. ` +
      'The solution may blow up or be too steep for the basis. Shorten the span, raise the degree, or use the adaptive time scheme.',
    { t, cause: failure },
  );
}
