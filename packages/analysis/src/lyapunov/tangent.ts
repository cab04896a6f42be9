// The equations of a small departure v from a solution y(t): Σ D [M v] = J(y(t)) v + Σ J_delay(y(t)) v(t − τ). They have the
// same derivatives, and so the same memory, as those of the solution.
import { denseOperator, hasStructure, InputError, SolveError, sparseOperator } from '@fracsolve/core';
import type { Derivative, LinearOperator, Past, Solution, System, Watch } from '@fracsolve/core';
import { allFinite, formatNumber, switchAtTimes } from '@fracsolve/core/internal';
import { toDense } from '@fracsolve/linalg';
import { askew } from '../system/extent.js';
import type { Linearizer, Slopes } from '../system/linearizer.js';

/** A step evaluates its equations again and again at ten times. The slopes of this many times are kept. */
const KEPT_TIMES = 40;
/** The right-hand side jumps where its two sides differ by this share of the largest value that it takes at such places. */
const JUMP = 1e-4;

/** Which side of its jumps or kinks an operation is on. */
function sideOf(watch: Watch, t: number, state: Float64Array): number {
  return watch.kind === 'stairs' ? Math.floor(watch(t, state)) : Math.sign(watch(t, state));
}

/** The path as the delays read it. */
function pastOf({ delays, initial, time: [start] }: System, path: Solution): Past {
  let [lastTime, state] = [NaN, initial[0]];
  return (t, unknown) => {
    if (t < start) return delays?.history?.(t, unknown) ?? initial[0][unknown];
    if (t !== lastTime) [lastTime, state] = [t, path.at(t)];
    return state[unknown];
  };
}

/**
 * The ends of the steps at which the path passes a kink, where the slopes jump.
 *
 * @throws InputError where the right-hand side itself jumps there. A departure then gets a kick that no slope describes.
 */
function kinksOf(system: System, path: Solution, past: Past): number[] {
  const watches = system.watches?.filter(({ kind }) => kind !== 'front' && kind !== 'pole') ?? [];
  const { stepTimes } = path;
  if (watches.length === 0) return [];
  system.delays?.connect(past);
  const middles = stepTimes.slice(1).map((t, k) => (t + stepTimes[k]) / 2);
  const sides = middles.map((t) => watches.map((watch) => sideOf(watch, t, path.at(t))));
  const largest = new Float64Array(system.size);
  const out = new Float64Array(system.size);
  function rhsAt(t: number, when: number): Float64Array {
    system.rhs(t, path.at(when), out);
    out.forEach((value, i) => (largest[i] = Math.max(largest[i], Math.abs(value))));
    return out.slice();
  }
  for (const t of middles) rhsAt(t, t);
  return stepTimes.filter((t, k) => {
    const crossed = watches.filter((_, w) => k > 0 && k < middles.length && sides[k][w] !== sides[k - 1][w]);
    if (crossed.some(({ hold }) => hold)) {
      const [before, after] = [middles[k - 1], middles[k]].map((middle) => {
        for (const watch of crossed) watch.hold?.(watch(middle, path.at(middle)));
        return rhsAt(t, t);
      });
      for (const watch of crossed) watch.hold?.(NaN);
      if (before.some((value, i) => Math.abs(value - after[i]) > JUMP * largest[i])) {
        const fault = `the equations jump as the solution passes a value at t = ${formatNumber(t)}, and an exponent needs their slopes.`;
        throw new InputError(`${fault} Smooth the jump, as with tanh(x/0.01) for sign(x).`, { path: ['equations'] });
      }
    }
    return crossed.length > 0;
  });
}

/** The matrix for departures that are counted in units of each unknown's size. */
function inUnits(matrix: Float64Array, sizes: Float64Array): Float64Array {
  const { length: size } = sizes;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) matrix[i * size + j] *= sizes[j] / sizes[i];
  return matrix;
}

/**
 * The system of a departure from `path` that starts in no special direction, in units of each unknown's size. Linear
 * equations with constant coefficients need no path.
 */
export function tangentSystem(linearizer: Linearizer, path?: Solution): System {
  const { system, sizes } = linearizer;
  const { size, time, blocks, names, needs, delays } = system;
  const pathPast = path && pastOf(system, path);
  const kinks = path && pathPast ? kinksOf(system, path, pathPast) : [];
  const kept = new Map<number, Slopes>();
  function slopesAt(now: number): Slopes {
    const t = path ? now : time[0];
    let slopes = kept.get(t);
    if (slopes) return slopes;
    if (kept.size >= KEPT_TIMES) kept.clear();
    kept.set(t, (slopes = linearizer.slopes(path?.at(t) ?? system.initial[0], t, pathPast)));
    for (const matrix of [slopes.present, ...slopes.delayed]) {
      if (allFinite(inUnits(matrix, sizes)) || t === time[0]) continue;
      const fault = `the equations have no finite slope on the solution at t = ${formatNumber(t)}, as sqrt(x) has none at 0.`;
      throw new SolveError('singular', `${fault} An exponent needs one. End the span earlier, or round that term off.`);
    }
    return slopes;
  }
  const initial = system.initial.map((_, level) => (level ? new Float64Array(size) : askew(size)));
  let past: Past = (_, unknown) => initial[0][unknown];

  function rhs(t: number, departure: Float64Array, out: Float64Array): void {
    const { present, delayed } = slopesAt(t);
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += present[i * size + j] * departure[j];
      out[i] = sum;
    }
    for (let d = 0; d < delayed.length; d++) {
      const readTime = (delays as NonNullable<typeof delays>).readTimes[d](t);
      for (let k = 0; k < size * size; k++)
        if (delayed[d][k] !== 0) out[Math.floor(k / size)] += delayed[d][k] * past(readTime, k % size);
    }
  }
  // With no history of its own, an unknown that a constraint fixes by its past would start from 0 and stay there.
  const history = (_: number, unknown: number): number | undefined =>
    blocks?.[unknown].algebraic ? initial[0][unknown] : undefined;
  const massOf = (mass: LinearOperator): LinearOperator =>
    hasStructure(mass, 'identity') ? mass : sparseFrom(size, inUnits(toDense(mass), sizes));
  // How the departure starts has no bearing on its growth, and under the Riemann–Liouville kind it would have to start from 0.
  const blindToStart = (derivative: Derivative): Derivative =>
    derivative.subtractsInitial ? derivative : { ...derivative, subtractsInitial: true };
  return {
    ...{ size, time: path?.time ?? time, initial, blocks, names, needs },
    terms: system.terms.map(({ derivative, mass }) => ({ derivative: blindToStart(derivative), mass: massOf(mass) })),
    rhs,
    source: rhs,
    affine: false,
    jacobian: (t) => [denseOperator(size, slopesAt(t).present)],
    switches: [...(system.switches ?? []), ...(kinks.length ? [switchAtTimes(Float64Array.from(kinks))] : [])],
    watches: [],
    delays: delays && {
      readTimes: delays.readTimes,
      longest: delays.longest,
      history,
      connect: (given) => void (past = given),
    },
  };
}

function sparseFrom(size: number, matrix: Float64Array): LinearOperator {
  const places = Int32Array.from(matrix.keys()).filter((k) => matrix[k] !== 0);
  const values = Float64Array.from(places, (k) => matrix[k]);
  return sparseOperator(
    size,
    places.map((k) => Math.floor(k / size)),
    places.map((k) => k % size),
    values,
  );
}
