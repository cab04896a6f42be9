// Shooting: Newton's method for the parameters that a problem's conditions fix, with a solve for each trial value.
import { SolveError } from '../../common/errors.js';
import { formatNumber, listWords } from '../../common/text.js';
import type { Conditions } from '../../contracts/problem.js';
import { TIGHTEST_RTOL } from '../../planning/options-schema.js';
import type { Plan } from '../../planning/plan.js';
import type { Registry } from '../../planning/registry.js';
import { RecordedSolution, type SolutionParts } from '../../solution/solution.js';
import type { Controls } from '../context.js';
import type { Work } from '../drive.js';
import { solveAsGiven } from '../extrapolate.js';
import { changeBetween, Shots, type Shot } from './shots.js';
import { solveSmall } from './small-solve.js';

/** Each solve is this many times tighter than the tolerance, so that its error does not disturb the iteration. */
const TIGHTER = 100;
/** The iteration ends where a correction changes the solution by this share of the tolerance, or stalls below this one. */
const SETTLED = { converged: 0.1, stalled: 10 };
/** No correction is asked to be smaller than this, which is the rounding of a solve. */
const ROUNDING = 1e-13;
const MOST_ITERATIONS = 40;
/** A correction that does not help is halved this many times, to a thousandth. */
const MOST_HALVINGS = 10;
/**
 * A parameter's unit is not known, so its difference is taken again, up to `tries` times, while the solution changes by
 * over `slack` times more or less than it should. One try changes the difference by at most `factor`.
 */
const DIFFERENCE = { tries: 4, slack: 100, factor: 1e4 };

/** A parameter that tends to 0 is measured against this share of the largest size that it has had. */
const OF_LARGEST = 1e-4;

/** How the residuals and the solution respond to one parameter, each per unit of it. */
interface Response {
  readonly slopes: readonly number[];
  /** The share by which the solution changes. It is 0 for a parameter that stands in the conditions alone. */
  readonly effect: number;
  /** The size that a change of the parameter counts against, and the largest so far. */
  readonly size: number;
  readonly largest: number;
}

/** A forward difference that changes the parameter or the solution by about the share `aim`, and the residuals noticeably. */
function* responseTo(shots: Shots, base: Shot, j: number, aim: number, known?: Response): Work<Response | undefined> {
  const value = base.values[j];
  let size = Math.max(Math.abs(value), OF_LARGEST * (known?.largest ?? 0)) || 1;
  let shift = aim * Math.min(size, 1 / (known?.effect ?? 0));
  let response: Response | undefined;
  for (let tries = 0; tries < DIFFERENCE.tries; tries++) {
    const shot = yield* shots.attempt(base.values.with(j, value + shift));
    if (!shot) {
      if (response) break;
      shift /= -DIFFERENCE.slack;
      continue;
    }
    const change = changeBetween(base, shot);
    const moves = shot.residuals.map((residual, k) => residual - base.residuals[k]);
    // An unknown that is lifted from 0 changes by all of itself, however small the shift.
    const effect = change < 1 ? change / Math.abs(shift) : 0;
    size = Math.max(size, Math.abs(shift) / aim);
    const slopes = moves.map((move) => move / (shot.values[j] - value));
    response = { slopes, effect, size, largest: Math.max(size, known?.largest ?? 0) };
    const least = aim / DIFFERENCE.slack;
    const isFelt = change > least || moves.some((move, k) => Math.abs(move) > least * Math.abs(base.residuals[k]));
    if (change === 1 ? tries > 0 : isFelt && change < aim * DIFFERENCE.slack) break;
    shift *= Math.min(DIFFERENCE.factor, aim / change);
  }
  return response;
}

function failure(shots: Shots, { values, residuals, parts }: Shot, cause: string): SolveError {
  const names = listWords(shots.names, 'and');
  const missed = listWords(residuals.map(formatNumber), 'and');
  const fault = `Shooting does not converge for the conditions on ${names}: ${cause}. At ${shots.describe(values)} they are missed by ${missed}.`;
  const remedy = `Start ${names} nearer to the answer, under parameters, and check that the conditions can be met.`;
  const solution = new RecordedSolution({ ...parts, complete: false, parameters: shots.named(values) });
  return Object.assign(new SolveError('no-convergence', `${fault} ${remedy}`), { solution });
}

function* firstShot(shots: Shots, values: readonly number[]): Work<Shot> {
  try {
    return yield* shots.take(values);
  } catch (cause) {
    if (!(cause instanceof SolveError) || cause.code === 'cancelled') throw cause;
    const message = `Shooting for the conditions cannot start from ${shots.describe(values)}: ${cause.message}\nStart from values at which the problem solves.`;
    throw Object.assign(new SolveError(cause.code, message, { t: cause.t, cause }), { solution: cause.solution });
  }
}

/** Damped Newton steps. A step counts as progress if the correction after it is shorter (Deuflhard, 1974). */
function* findValues(shots: Shots, guess: readonly number[], rtol: number): Work<readonly number[]> {
  let shot = yield* firstShot(shots, guess);
  const responses: Response[] = [];
  const correctionAt = ({ residuals }: Shot): number[] =>
    solveSmall(
      responses.map(({ slopes }) => slopes),
      residuals,
    );
  const lengthOf = (
    correction: number[],
    perUnit = ({ effect, size }: Response): number => Math.max(effect, 1 / size),
  ): number => Math.hypot(...correction.map((value, j) => value * perUnit(responses[j])));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    if (shot.residuals.every((residual) => residual === 0)) return shot.values;
    for (let j = 0; j < guess.length; j++) {
      const response = yield* responseTo(shots, shot, j, Math.sqrt(rtol / TIGHTER), responses[j]);
      if (!response) throw failure(shots, shot, `the solve fails for any other ${shots.names[j]} nearby`);
      responses[j] = response;
    }
    const [{ values }, correction] = [shot, correctionAt(shot)];
    const length = lengthOf(correction);
    const moved = (share: number): number[] => values.map((value, j) => value - share * correction[j]);
    if (!Number.isFinite(length)) throw failure(shots, shot, 'they do not depend on each parameter there');
    if (length <= Math.max(ROUNDING, SETTLED.converged * rtol)) return moved(1);
    // A parameter that the solution hardly feels is blurred by the error of each solve, and has fewer digits to give.
    const ofSolution = lengthOf(correction, ({ effect }) => effect);
    const isNoise = ofSolution <= SETTLED.stalled * Math.max(ROUNDING, rtol) && length <= Math.sqrt(rtol);
    let next: Shot | undefined;
    for (let share = 1; !next && share >= 2 ** -MOST_HALVINGS; share /= 2) {
      const trial = yield* shots.attempt(moved(share));
      if (trial && lengthOf(correctionAt(trial)) <= (1 - share / 4) * length) next = trial;
      else if (isNoise) return values;
    }
    if (!next) throw failure(shots, shot, 'no change brings them nearer');
    shot = next;
  }
  throw failure(shots, shot, `they are not met after ${MOST_ITERATIONS} iterations`);
}

function* shoot(registry: Registry, plan: Plan, conditions: Conditions, controls: Controls): Work<SolutionParts> {
  const options = plan.withTolerance(Math.max(TIGHTEST_RTOL, plan.rtol / TIGHTER));
  const shots = new Shots(registry, plan, conditions, options, controls);
  const values = yield* findValues(shots, Object.values(controls.guess ?? conditions.guess), plan.rtol);
  const found = shots.planFor(values);
  const parts = yield* solveAsGiven(registry, found, shots.controlsFor(values, found));
  return { ...parts, parameters: shots.named(values) };
}

/** One result that meets the problem's conditions, if it has any, and is not checked. */
export function solveOnce(registry: Registry, plan: Plan, controls: Controls): Work<SolutionParts> {
  const conditions = plan.model.conditionsOf?.(plan.problem);
  return conditions ? shoot(registry, plan, conditions, controls) : solveAsGiven(registry, plan, controls);
}
