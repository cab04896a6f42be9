import { blocksOf, SolveError } from '@fracsolve/core';
import { excerpt, formatNumber, largestMagnitude, scaleInPlace } from '@fracsolve/core/internal';
import { namesAt } from '../../common/blocks.js';
import { offsetAt } from '../../common/offsets.js';
import type { Attempt } from '../attempt.js';
import { STAGES } from '../collocation/stages.js';
import { isOrdinary } from '../memory/stage-term.js';
import { TARGET } from '../newton/stage-equations.js';
import { withoutRounding, type Instant } from './instant.js';

/** An offset jumps if it changes by over this many times its rounding, and its change over a like time beside the place. */
const OVER_NOISE = 100;
/** A jump at the start is warned of from this share of the unknown, or of the absolute tolerance. */
const NOTICED = { ofValue: 1e-9, ofAtol: 1e-3 };

/** Moves the state across the jump with which the solution may answer a start, and lets the memory see that jump. */
export class Jumps {
  /** Whether the present step starts with a jump above the tolerance. */
  hasJumped = false;

  /** The left side of each equation at the end of the last step. */
  private readonly level: Float64Array;
  private readonly sums: Float64Array;
  /** The state before the jump, and what each term's quantities do beside the unknowns. Missing until a start needs them. */
  private origin?: { readonly before: Float64Array; readonly known: (Float64Array | undefined)[] };

  constructor(
    private readonly attempt: Attempt,
    private readonly instant: Instant,
  ) {
    this.level = new Float64Array(attempt.system.size);
    this.sums = new Float64Array(STAGES * attempt.system.size);
  }

  /**
   * Before an attempt at a start. It may be called again, when a relay has changed the right-hand side. Where no jump is
   * found, the step itself either crosses it or fails. Returns whether the state has moved.
   */
  settle(): boolean {
    const { state, terms, clock, tolerance, system } = this.attempt;
    const { before, known } = (this.origin ??= {
      before: state.slice(),
      known: terms.map((_, k) => this.knownJump(k)),
    });
    const doubt = tolerance.weights.map((weight) => TARGET / weight);
    const limit = this.instant.limit({ t: clock.justAfter, before, known, doubt, level: this.level });
    if (!limit && clock.t === system.time[0]) this.refuseFirstJump();
    const { change = new Float64Array(state.length), unbounded = [] } = limit ?? {};
    const hasMoved = state.some((value, i) => value !== before[i] + change[i]);
    state.set(before.map((value, i) => value + change[i]));
    this.hasJumped = change.some((value, i) => Math.abs(value) * tolerance.weights[i] > 1);
    terms.forEach((term, k) => {
      const moved = new Float64Array(state.length);
      term.mass.apply(change, moved);
      const jump = moved.map((value, i) => withoutRounding(value, known[k]?.[i] ?? 0));
      term.jump = jump.some(Boolean) ? jump : undefined;
    });
    if (!limit || unbounded.length > 0) this.checkImpulse();
    tolerance.scale.observe(clock.t, state);
    if (clock.t === system.time[0]) tolerance.scale.unbounded = unbounded;
    return hasMoved;
  }

  /** Before a step that stands is accepted. */
  accept(): void {
    const { terms, increments, clock, system } = this.attempt;
    const { level, sums } = this;
    if (clock.t === system.time[0]) {
      this.warnOfFirstJump();
      this.warnOfInfinity();
    }
    sums.fill(0);
    for (const term of terms) term.subtract(increments, sums);
    for (let i = 0; i < level.length; i++) level[i] = -sums[(STAGES - 1) * level.length + i];
    this.origin = undefined;
    this.hasJumped = false;
  }

  rescale(factor: number): void {
    scaleInPlace(this.level, factor);
  }

  /** After `settle`: a reset has moved the state by this much, which the memory is not to see. */
  shift(change: Float64Array): void {
    const before = this.origin?.before;
    before?.forEach((value, i) => (before[i] = value + change[i]));
  }

  /**
   * Where a jump under an ordinary derivative is not met by another jump, its impulse goes into an unknown. What y·u′ or
   * abs(u′) then adds depends on the path through the jump, which the problem does not give.
   */
  private checkImpulse(): void {
    const { terms, system, tolerance, clock } = this.attempt;
    const allowed = new Float64Array(system.size);
    terms.forEach(({ jump, mass }, k) => {
      if (!jump || !isOrdinary(system.terms[k].derivative)) return;
      mass.apply(
        tolerance.weights.map((weight) => 1 / weight),
        allowed,
      );
      if (jump.every((value, i) => Math.abs(value) <= Math.abs(allowed[i]))) return;
      const fault = `At t = ${formatNumber(clock.t)} something jumps under a derivative of whole order, and its impulse meets a factor, a function or a name.`;
      const remedy = 'The result would depend on the shape of the jump. Give a steep ramp in its place.';
      throw new SolveError('blow-up', `${fault} ${remedy}`, { t: clock.t });
    });
  }

  /** The step of a term's offset, and what the term has pending already. The offset then goes on from beyond its step. */
  private knownJump(index: number): Float64Array | undefined {
    const { terms, system, clock } = this.attempt;
    const { jump, operand } = terms[index];
    const { lastOffsets, rounding } = operand;
    const { offset } = system.terms[index];
    if (!offset || !lastOffsets || !rounding) return jump;
    const [after, later] = [0, clock.resolution].map((more) => offsetAt(offset, system.size, clock.justAfter + more));
    return after.map((value, i) => {
      const step = value - lastOffsets[i];
      if (!(Math.abs(step) > OVER_NOISE * (rounding[i] + Math.abs(later[i] - value)))) return jump?.[i] ?? 0;
      lastOffsets[i] = value;
      return step + (jump?.[i] ?? 0);
    });
  }

  /** The type of a derivative with a bounded kernel, if there is one. */
  private get boundedType(): string | undefined {
    return this.attempt.system.terms.find(({ derivative }) => derivative.boundedKernel)?.derivative.type;
  }

  private refuseFirstJump(): void {
    const { boundedType, attempt } = this;
    // A relay may be held on a side that has no solution, and its other side is still to be tried.
    if (!boundedType || attempt.system.watches?.some(({ hold }) => hold)) return;
    const fault = `Under the ${boundedType} derivative the solution must jump at the start, and no jump solves the equation there.`;
    const remedy =
      'Look for a right side that is infinite there, such as the derivative of a step. Else raise the order, or use the Caputo derivative.';
    throw new SolveError('no-convergence', `${fault} ${remedy}`, {
      t: attempt.clock.t,
    });
  }

  private warnOfInfinity(): void {
    const { system, tolerance, context } = this.attempt;
    const { unbounded } = tolerance.scale;
    if (unbounded.length > 0)
      context.warn(
        `${namesAt(system, unbounded)} is infinite at the start, so its value at that one time means nothing.`,
      );
  }

  private warnOfFirstJump(): void {
    const { system, state, context } = this.attempt;
    const type = this.boundedType;
    const before = this.origin?.before;
    if (!type || !before) return;
    const jumps = blocksOf(system).flatMap(({ name, range, algebraic }) => {
      // Of a field, the entry that jumps furthest is named.
      const moves = state.subarray(...range).map((value, k) => Math.abs(value - before[range[0] + k]));
      const i = range[0] + Math.max(0, moves.indexOf(largestMagnitude(moves)));
      const size = state[i] - before[i];
      const isNoticed =
        !algebraic && Math.abs(size) > Math.max(NOTICED.ofValue * Math.abs(before[i]), NOTICED.ofAtol * context.atol);
      return isNoticed
        ? `${name} by ${formatNumber(size)}, from ${formatNumber(before[i])} to ${formatNumber(state[i])}`
        : [];
    });
    if (jumps.length === 0) return;
    const cause = `The ${type} derivative of a continuous function is 0 at the start, and the right side is not.`;
    context.warn(
      `The solution jumps at the start: ${excerpt(jumps.join('; '), 200)}. ${cause} The result solves the integral form.`,
    );
  }
}
