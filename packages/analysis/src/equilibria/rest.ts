// A system at rest: the equations of its equilibria, and what must hold for it to have any.
import { evenPoints, InputError, type Derivative, type System } from '@fracsolve/core';
import { toDense } from '@fracsolve/linalg';
import { evenlySpread } from '../system/extent.js';
import type { Linearizer } from '../system/linearizer.js';

/** The times at which a system is compared with itself at the start, beside those at which it says that it changes. */
const PROBED_TIMES = 64;
/** The states at which it is. At one alone, a term such as x·cos(t) could vanish. */
const PROBED_STATES = 3;
/** A change below this share is rounding, as in t − (t − 1) or sin(t)² + cos(t)². */
const UNCHANGED = 1e-12;

const differ = (a: number, b: number): boolean => Math.abs(a - b) > UNCHANGED * (Math.abs(a) + Math.abs(b));

/** Times all over the span, crowded at its start, and between those at which it lists a change, however close they are. */
function timesToProbe({ time: [start, end], switches = [] }: System): number[] {
  const shares = evenPoints([0, 1], PROBED_TIMES).map((_, k) => evenlySpread(k, 1)[0] ** (k % 4 ? 1 : 16));
  const listed = switches.flatMap(({ times = [] }) => Array.from(times).slice(0, PROBED_TIMES));
  const middles = listed.map((t, k) => (t + (listed[k + 1] ?? end)) / 2).filter((t) => t > start && t < end);
  return [...shares.map((share) => start + share * (end - start)), ...middles, end];
}

/** What makes a system depend on the time, as a clause. Nothing, for an autonomous one. */
export function dependenceOnTime(linearizer: Linearizer): string | undefined {
  const { system, sizes } = linearizer;
  const {
    terms,
    delays,
    switches = [],
    size,
    time: [start, end],
  } = system;
  const times = timesToProbe(system);
  if (terms.some(({ derivative }) => derivative.varying)) return 'an order depends on t';
  const isShift = (readTime: (t: number) => number): boolean =>
    times.every(
      (t) =>
        Math.abs(t - readTime(t) - (start - readTime(start))) <=
        UNCHANGED * (Math.abs(t) + Math.abs(readTime(t)) + end - start),
    );
  if (delays && !delays.readTimes.every(isShift)) return 'a delay depends on t';
  const states = Array.from({ length: PROBED_STATES }, (_, k) =>
    evenlySpread(k, size).map((share, j) => system.initial[0][j] + share * sizes[j] * 10 ** -k),
  );
  const offsetAt =
    (offset: (t: number, out: Float64Array) => void) =>
    (t: number): Float64Array => {
      const out = new Float64Array(size);
      offset(t, out);
      return out;
    };
  const courses = [
    ...states.map((state) => (t: number) => linearizer.atRest(state, t)),
    ...terms.flatMap(({ offset }) => (offset ? offsetAt(offset) : [])),
  ];
  const changes = (course: (t: number) => Float64Array): boolean => {
    const last = course(end);
    return [start, ...times].some((t) => course(t).some((value, i) => differ(value, last[i])));
  };
  // A pulse may lie between the times, but its switch changes sign.
  const hasSwitch = switches.some((each) => times.some((t) => each(t) * each(times[0]) < 0));
  return hasSwitch || courses.some(changes) ? 'the equations depend on t, or on a measured input' : undefined;
}

/** What a derivative makes of a constant 1 after a long time: its symbol at s = 0. Powers of s give 0. */
export function symbolAtZero({ symbol, powers }: Derivative): number {
  if (powers) return 0;
  const [near, nearer] = [1e-50, 1e-100].map((modulus) => symbol(modulus, 0).re);
  return differ(near, nearer) ? (nearer < near ? 0 : Infinity) : nearer;
}

/** Refuses a kernel that grows exponentially. Its symbol is singular in the right half-plane, where roots are sought. */
export function checkKernels({ terms }: System): void {
  const growing = terms.find(({ derivative }) => derivative.analyticAngle <= Math.PI / 2);
  if (!growing) return;
  const fault = `the kernel of the ${growing.derivative.type} derivative grows or keeps oscillating, so nothing comes to rest under it.`;
  throw new InputError(`${fault} Use one that decays.`, { path: ['derivatives'] });
}

/** The equations f(y) = 0 of an equilibrium. A derivative that does not vanish on a constant adds its own term. */
export class RestEquations {
  readonly sizes: Float64Array;
  /** Σ K(0) M over the derivatives of the Riemann–Liouville kind. */
  private readonly remainder: Float64Array;

  constructor(readonly linearizer: Linearizer) {
    const { size, terms } = linearizer.system;
    this.sizes = linearizer.sizes;
    this.remainder = new Float64Array(size * size);
    for (const { derivative, mass } of terms.filter((term) => !term.derivative.subtractsInitial)) {
      const factor = symbolAtZero(derivative);
      if (factor) toDense(mass).forEach((value, k) => (this.remainder[k] += factor * value));
    }
  }

  residual(state: Float64Array): Float64Array {
    const residual = this.linearizer.atRest(state);
    this.remainder.forEach(
      (value, k) => value && (residual[Math.floor(k / state.length)] -= value * state[k % state.length]),
    );
    return residual;
  }

  jacobian(state: Float64Array): Float64Array {
    const { present, delayed } = this.linearizer.slopes(state);
    return present.map((value, k) => delayed.reduce((sum, slopes) => sum + slopes[k], value - this.remainder[k]));
  }

  /** A bound on the rounding error of each equation, where the system gives one. */
  rounding(state: Float64Array): Float64Array {
    const { system } = this.linearizer;
    const bound = this.linearizer.atRest(state).fill(0);
    system.rounding?.(system.time[0], state, bound);
    return bound;
  }
}
