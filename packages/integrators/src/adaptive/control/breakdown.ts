import { SolveError, type Block, type System } from '@fracsolve/core';
import { countUpTo, formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { blockAt, implicitBlocks, namesAt } from '../../common/blocks.js';
import { largestInBlock } from '../../common/fields.js';
import { STAGES } from '../collocation/stages.js';
import type { Clock } from './clock.js';

// Lengths of steps here are in units of the clock's resolution, which is a few doubles at the present time.

/** A step this long is far from any singularity that could end the solve. The state at its start is called calm. */
const CALM = 1e9;
/** In a step this short, a smooth solution does not move. */
const TINY = 100;
/** This leaves room below the largest double for the products within one more step. */
const NEAR_OVERFLOW = 1e280;
/**
 * An unknown is blowing up if it has grown by `growth` since it was calm, and moved in the last tiny step by so many
 * `tolerances` or by this `share` of itself. The growth is modest, as a logarithmic blow-up shows no more than that.
 */
const RACING = { growth: 1.2, tolerances: 10, share: 1e-3 };

/** Progress is checked after this many rejected or unavoidable steps. An accurate step counts as a small part of one. */
const TROUBLES = { most: 1000, ofAccurateStep: 1 / 20 };
/** A solve that came less than this share of the span further between two checks crawls, and a cure is sought. */
const CRAWL = 1e-3;
/** With no cure it ends, below these shares of the time so far or of the span. It would need millions of steps more. */
const STANDSTILL = { ofElapsed: 1e-4, ofSpan: 1e-8 };

/**
 * The test for a pole follows the last step's move backwards, by these multiples of it. The right-hand side must fall by
 * `fall` from each place to the next, as 1/distance does with room to spare. A little `ahead`, it is larger still.
 */
const POLE = { distances: [0, 30, 1000], fall: 10, ahead: 1e-3 };

/** An unknown leaps if one shortest step, far from any start, moves it by this `share` of its peak and much further than others. */
const LEAP = { share: 1e-3, overOthers: 1e3, stepsAfterStart: 1e6 };

/** Tells a singularity that ends the solution from one that a tiny step may cross. */
export class BreakdownGuard {
  /** The state at the start of the last long step, and whether that step came after the last `checkBlowUp`. */
  private readonly calm: Float64Array;
  private wasCalm = false;
  /** How far each unknown moved in the last step, if that was tiny. */
  private readonly lastChange: Float64Array;
  private readonly implicit: readonly Block[];
  private troubles = 0;
  private troubledSince: number;

  /** `allowForNoise` is called when the solve crawls. It may widen the tolerance by rounding noise, and says whether it did. */
  constructor(
    private readonly system: System,
    private readonly allowForNoise: () => boolean,
  ) {
    this.calm = new Float64Array(system.size);
    this.lastChange = new Float64Array(system.size);
    this.troubledSince = system.time[0];
    this.implicit = implicitBlocks(system);
  }

  /** Notes a step that met the tolerance. */
  observe(t: number, state: Float64Array, increments: Float64Array, length: number, resolution: number): void {
    const { size } = this.system;
    const isCalm = length > CALM * resolution;
    const isTiny = length < TINY * resolution;
    for (let i = 0; i < size; i++) {
      if (Math.abs(state[i]) > NEAR_OVERFLOW) throw this.blowUp(t, state, i);
      if (isCalm) this.calm[i] = state[i];
      this.lastChange[i] = isTiny ? increments[(STAGES - 1) * size + i] : 0;
    }
    this.wasCalm ||= isCalm;
    this.countTrouble(t, TROUBLES.ofAccurateStep);
  }

  /**
   * Called where the step can shrink no further. Before a jump the solution is smooth, and hardly moves in such a step.
   * Before a blow-up it has been growing, and still moves by far more than the tolerance.
   */
  checkBlowUp(t: number, state: Float64Array, weights: Float64Array): void {
    const { calm, lastChange, wasCalm } = this;
    this.wasCalm = false;
    const racing = (value: number, i: number): boolean =>
      Math.abs(value) > Math.max(RACING.growth * Math.abs(calm[i]), 1 / weights[i]) &&
      Math.abs(lastChange[i]) > Math.min(RACING.tolerances / weights[i], RACING.share * Math.abs(value));
    const sizes = state.map((value, i) => (wasCalm && racing(value, i) ? Math.abs(value) : 0));
    const index = sizes.indexOf(largestMagnitude(sizes) || NaN);
    lastChange.fill(0);
    if (index >= 0) throw this.blowUp(t, state, index);
  }

  /**
   * Ends the solve where the unknowns run into a pole. A jump, or a quotient with a finite limit, does not keep falling
   * with distance as a pole does. A pole that is being left is allowed.
   */
  checkPole(t: number, state: Float64Array, increments: Float64Array): void {
    const { size, rhs } = this.system;
    const valuesAt = (moves: number): Float64Array => {
      const values = new Float64Array(size);
      rhs(
        t,
        state.map((value, i) => value + moves * increments[(STAGES - 1) * size + i]),
        values,
      );
      return values;
    };
    const [here, near, far] = POLE.distances.map((distance) => valuesAt(-distance).map(Math.abs));
    const ahead = valuesAt(POLE.ahead).map(Math.abs);

    if (here.some((value, i) => value > POLE.fall * near[i] && near[i] > POLE.fall * far[i] && !(ahead[i] < value)))
      throw this.unbounded(t);
  }

  private blowUp(t: number, state: Float64Array, index: number): SolveError {
    const fault = `The solution blows up at t = ${formatNumber(t)}: ${blockAt(this.system, index).name} has reached ${formatNumber(state[index])}`;
    const remedy = 'End the time span before then, or check the signs and the parameters of the equation.';
    return new SolveError('blow-up', `${fault} and is still growing. ${remedy}`, { t });
  }

  /** Counts a step towards the next check of progress, and ends a solve that no longer gets anywhere. */
  countTrouble(t: number, share = 1): void {
    this.troubles += share;
    if (this.troubles < TROUBLES.most) return;
    const [start, end] = this.system.time;
    const progress = t - this.troubledSince;
    // Each sample of an input restarts the steps. However dense they are, they are finitely many.
    const passesSamples = this.system.switches?.some(
      ({ times }) => times && countUpTo(times, t) > countUpTo(times, this.troubledSince),
    );
    this.troubles = 0;
    this.troubledSince = t;
    if (passesSamples) return;
    if (progress < CRAWL * (end - start) && this.allowForNoise()) return;
    if (progress < Math.max(STANDSTILL.ofElapsed * (t - start), STANDSTILL.ofSpan * (end - start)))
      throw this.underflow(t);
  }

  /**
   * Ends the solve where an implicit equation's solution comes to an end, as that of z³ − z = y does at a fold. Newton's
   * method may then find another one far away, while the other unknowns stand still. Soon after a start all may move fast.
   */
  checkBranch({ t, lastStart, step }: Clock, increments: Float64Array, peak: Float64Array): void {
    if (this.implicit.length === 0 || t - lastStart < LEAP.stepsAfterStart * step.length) return;
    const moves = peak.map((size, i) => Math.abs(increments[(STAGES - 1) * peak.length + i]) / size || 0);
    const leap = this.implicit.reduce((most, block) => Math.max(most, largestInBlock(moves, block, moves.length)), 0);
    for (const { range } of this.implicit) moves.fill(0, ...range);
    if (leap > Math.max(LEAP.share, LEAP.overOthers * largestMagnitude(moves))) throw this.underflow(t);
  }

  /** The error for a step that has no solution however short it is. `cause` is what Newton's method met, if anything. */
  unsolvable(t: number, cause?: SolveError): SolveError {
    return cause && (cause.code === 'not-finite' || this.implicit.length === 0) ? cause : this.underflow(t);
  }

  private underflow(t: number): SolveError {
    if (this.implicit.length > 0) {
      const names = namesAt(
        this.system,
        this.implicit.map(({ range }) => range[0]),
      );
      const fault = `The equations that fix ${names} have no solution to follow past t = ${formatNumber(t)}.`;
      const cause = 'It ends or branches there, or the right-hand side is singular.';
      const remedy = 'End the time span earlier, or add a small ordinary derivative to the equation.';
      return new SolveError('step-underflow', `${fault} ${cause} ${remedy}`, { t });
    }
    const fault = `The step size has collapsed at t = ${formatNumber(t)}.`;
    const cause = 'The right-hand side is singular there, or a condition on an unknown switches back and forth.';
    const remedy = 'Smooth it (tanh(y/0.001) for sign(y), say), loosen the tolerance, or end the time span earlier.';
    return new SolveError('step-underflow', `${fault} ${cause} ${remedy}`, { t });
  }

  unbounded(t: number): SolveError {
    const fault = `The right-hand side is unbounded at t = ${formatNumber(t)}, and the tolerance cannot be met past it.`;
    const remedy = 'Remove the singularity by a change of variables, or keep it out of the time span.';
    return new SolveError('blow-up', `${fault} ${remedy}`, { t });
  }
}
