import { STAGES } from '../collocation/stages.js';

/** Over a singular start such as t^α, the true error of a polynomial is about this many times its last coefficient. */
const START_ERROR = 10;
/** A step this many times as long as the time since a start is much like one that begins on it. */
const LIKE_A_START = 25;
/** The time since a start grows by at most this factor in a step. */
const MOST_GROWTH = 100;
/** Once a step is shorter than this share of the time since the start, the start no longer sets its error. */
const FELT = 0.5;
/** So many halvings find a length to within a rung. */
const BISECTIONS = 7;

/** The factor from the last coefficient to the error, for a step that begins `since` a start and may be far longer than that. */
export function errorFactor(since: number, length: number): number {
  return Math.max(1, START_ERROR * Math.min(1, length / since / LIKE_A_START));
}

/**
 * The logarithm of the error of a step from t = 1 to `growth`, for the solution t^power, but for a constant. Legendre
 * coefficients fall by the size of the largest ellipse around the step that leaves out t = 0 (Bernstein).
 */
function logError(growth: number, power: number): number {
  const logEllipse = Math.log1p(2 / (Math.sqrt(growth) - 1));
  return power * Math.log(growth) - STAGES * logEllipse + Math.log(errorFactor(1, growth - 1));
}

/**
 * What the starts so far have shown, under an input with many corners. After each, the solution goes like a power of the
 * time since, and that power is the same from corner to corner. With it, the error of one step tells that of the next,
 * which may then be many times as long.
 */
export class Restarts {
  /** The lengths at which the last two first steps would have met the aim. */
  private ideal = Infinity;
  private idealBefore = Infinity;

  /** The error of a first step falls like its length to this power. Rejections measure it. */
  constructor(public power: number) {}

  /** The length to try first after a corner. One that is too short costs less than a rejection. */
  get firstLength(): number {
    return Math.min(this.ideal, this.idealBefore);
  }

  /** Notes a first step that stands. `room` is the factor by which its error could have been larger. */
  noteFirst(length: number, room: number): void {
    this.idealBefore = this.ideal;
    this.ideal = length * room ** (1 / this.power);
  }

  /** The length of the step after one that began `since` the start. Nothing, where the start is no longer felt. */
  nextLength(since: number, length: number, room: number): number | undefined {
    if (length < FELT * since) return undefined;
    const end = since + length;
    const allowed = Math.log(room) + (since > 0 ? logError(end / since, 0) : 0);
    let [low, high] = [0, Math.log(MOST_GROWTH)];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (low + high) / 2;
      if (logError(Math.exp(middle), this.power) > allowed) high = middle;
      else low = middle;
    }
    return end * Math.expm1((low + high) / 2);
  }
}
