// Counts the roots of a characteristic determinant in the right half-plane, by the argument principle: the turns of its phase
// around that half-plane. The equations are real, so the upper half of the way is enough.
import { SolveError } from '@fracsolve/core';
import { Characteristic, type Place } from './characteristic.js';
import { follow, nearestTurn, type Logarithm, type Waypoint } from './follow.js';

export interface Roots {
  /** Those with a positive real part. Delays can give so many that the count stops, at Infinity. */
  readonly unstable: number;
  /** The frequency of a root on the imaginary axis, if there is one. It is 0 for a root at s = 0. */
  readonly onAxis?: number;
}

/** The logarithm of the largest value that a symbol may take. Sums of its products with slopes must stay finite. */
const REACH = 600;
/** A sum of constants and delays alone has the reach of this order. */
const LEAST_ORDER = 1e-3;
/** Each try at a radius whose determinant is sound has this share of the logarithm of the last. */
const RETREAT = 0.95;
/** The relative error that is assumed in each slope, and the change that it may cause in a sound determinant. */
const ROUNDING = { slope: 1e-12, determinant: 0.1 };
/** Where a root lies on the imaginary axis, the others are counted along a ray that is this far from it, in radians. */
const TILT = 1e-5;
/** Between waypoints, the weight of the delays may be over 1% more than at them. */
const WEAK_DELAYS = 0.98;
/** The steps that a count may take. Only delays take more than a few hundred. */
const MOST_STEPS = 200_000;

/** Ends a count whose phase has fallen by more than the rest of the way could undo. */
class Countless extends Error {}

/** One way around the half-plane, which adds up the phase of the determinant. */
class Tour {
  phase = 0;
  onAxis?: number;
  private steps = 0;
  /** Terms with no delay can raise the phase by no more than this. */
  private readonly mostRise: number;

  constructor(
    private readonly matrix: Characteristic,
    private readonly checkpoint?: () => void,
  ) {
    const highest = Math.max(1, ...matrix.parts.map(({ order }) => order));
    this.mostRise = 4 * Math.PI * (matrix.size * highest + matrix.parts.length);
  }

  /**
   * Where delays are weak they only ripple the phase, ever faster, and cannot turn it. There the way follows the other terms
   * alone, and fades the delays out before and in again after.
   */
  along(placeAt: (x: number) => Place, from: number, to: number): void {
    const { matrix } = this;
    const isWeak = (x: number): boolean => matrix.longestDelay === 0 || matrix.outweighsDelays(placeAt(x), WEAK_DELAYS);
    const determinant =
      (delayed: number) =>
      (x: number): Logarithm =>
        matrix.determinant(placeAt(x), delayed);
    // A step turns the phase of the longest delay by at most a radian.
    const longestStep = (x: number): number => Math.log1p(1 / (matrix.longestDelay * Math.exp(placeAt(x).log)));
    for (let x = from; x < to;) {
      let strongAt = x;
      if (isWeak(x)) {
        this.phase -= this.fadeIn(placeAt(x));
        x = this.add(follow(determinant(0), x, to), placeAt, to, (next) => !isWeak((strongAt = next)));
        this.phase += this.fadeIn(placeAt(x));
        if (x === to) return;
      }
      let [hasBeenStrong, isPast] = [false, false];
      x = this.add(follow(determinant(1), x, to, longestStep), placeAt, to, (next) => {
        if (isPast) return true;
        const weak = isWeak(next);
        isPast = weak && (hasBeenStrong || next >= strongAt);
        hasBeenStrong ||= !weak;
        return false;
      });
    }
  }

  /** What the phase gains as the delays go from nothing to their full strength. */
  private fadeIn(place: Place): number {
    if (this.matrix.longestDelay === 0) return 0;
    const way = [...follow((share) => this.matrix.determinant(place, share), 0, 1)];
    return way[way.length - 1].phase - way[0].phase;
  }

  /** Adds the phase along a way, up to its end or to the waypoint before one that `stopsAt`. Returns how far it came. */
  private add(
    way: Iterable<Waypoint>,
    placeAt: (x: number) => Place,
    to: number,
    stopsAt: (x: number) => boolean,
  ): number {
    let last: Waypoint | undefined;
    for (const next of way) {
      if (last && stopsAt(next.x)) return last.x;
      this.phase += next.phase - (last ?? next).phase;
      if (next.isTight) this.onAxis ??= Math.exp(placeAt(next.x).log);
      if (this.phase < -2 * this.mostRise) throw new Countless();
      if (++this.steps > MOST_STEPS) break;
      this.checkpoint?.();
      last = next;
    }
    if (last?.x === to) return to;
    const cause =
      this.steps > MOST_STEPS
        ? 'the delays weigh about as much as the other terms up to very high frequencies'
        : 'the characteristic determinant is 0 or not finite along the imaginary axis';
    throw new SolveError('no-convergence', `${cause}, so its roots cannot be counted.`);
  }
}

/** The same matrix with an error of rounding in each entry. */
function roughened({ size, parts }: Characteristic): Characteristic {
  const error = (k: number, term: number): number => ROUNDING.slope * Math.sin((k + 1) ** 2 + 7 * term);
  return new Characteristic(
    size,
    parts.map((part, term) => ({ ...part, matrix: part.matrix.map((value, k) => value * (1 + error(k, term))) })),
  );
}

/**
 * The logarithms of the least and the greatest radius at which the determinant is sound: finite, and about the same for
 * each of `alike`. A root within the least cannot be told from s = 0.
 */
function soundRange(
  matrix: Characteristic,
  alike: readonly Characteristic[],
): { ends: number[]; reachesZero: boolean } {
  const reach =
    REACH / Math.max(...matrix.parts.map(({ order, symbol }) => (symbol ? Math.max(1, order) : order)), LEAST_ORDER);
  function isSound(log: number): boolean {
    const [own, ...others] = [matrix, ...alike].map((each) => each.determinant({ log, angle: 0 }));
    const gap = ({ size, phase }: Logarithm): number => Math.hypot(size - own.size, nearestTurn(phase - own.phase, 0));
    return Number.isFinite(own.size) && others.every((other) => gap(other) < ROUNDING.determinant);
  }
  // A symbol that is no power may overflow within itself.
  const isFinite = (log: number): boolean =>
    matrix.parts.every(({ symbol }) => !symbol || Math.abs(Math.log(Math.abs(symbol(Math.exp(log), 0).re))) <= REACH);
  function retreat(from: number, holds: (log: number) => boolean): number {
    let log = from;
    while (!holds(log)) {
      // Near 1 the radius moves on by factors of e, and passes to the other side.
      log -= Math.sign(from) * Math.max(1, (1 - RETREAT) * Math.abs(log));
      if (Math.abs(log) > Math.abs(from))
        throw new SolveError('singular', 'the linearised equations do not determine their unknowns.');
    }
    return log;
  }
  const widest = [-reach, reach].map((end) => retreat(end, isFinite));
  const ends = widest.map((end) => retreat(end, isSound));
  return { ends, reachesZero: ends[0] === widest[0] };
}

/**
 * @param neighbours The matrices at states that cannot be told from the one of `matrix`.
 * @throws SolveError where the roots cannot be counted. Its message is a clause.
 */
export function countRoots(
  matrix: Characteristic,
  neighbours: readonly Characteristic[] = [],
  checkpoint?: () => void,
): Roots {
  const {
    ends: [inner, outer],
    reachesZero,
  } = soundRange(matrix, [roughened(matrix), ...neighbours]);
  function count(angle: number): Roots {
    const tour = new Tour(matrix, checkpoint);
    try {
      tour.along((x) => ({ log: inner, angle: x }), 0, angle);
      // Around s = 0 the phase rises only if there is a root within, and then by its order times the angle.
      const atZero = !reachesZero || tour.phase > LEAST_ORDER ? 0 : undefined;
      tour.along((log) => ({ log, angle }), inner, outer);
      tour.along((x) => ({ log: outer, angle: -x }), -angle, 0);
      return { unstable: Math.round(Math.abs(tour.phase) / Math.PI), onAxis: tour.onAxis ?? atZero };
    } catch (error) {
      if (error instanceof Countless) return { unstable: Infinity };
      throw error;
    }
  }
  const roots = count(Math.PI / 2);
  return roots.onAxis ? { ...count(Math.PI / 2 - TILT), onAxis: roots.onAxis } : roots;
}
