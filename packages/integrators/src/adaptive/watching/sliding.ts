import { type Factorization, type StateFunction } from '@fracsolve/core';
import { firstExit, isNumericalFailure } from '@fracsolve/core/internal';
import { factorDense } from '@fracsolve/linalg';
import type { Attempt } from '../attempt.js';
import { radau } from '../collocation/radau.js';
import type { Path } from './path.js';
import type { Change, Relay } from './relay.js';
import type { StageMatrix } from '../newton/stage-matrix.js';
import { mixStages, STAGES, stageViews } from '../collocation/stages.js';
import { legendreSum } from '../collocation/step-polynomial.js';

/** Lets contacts that are redundant, as two wheels on one road are, share the force. The next iteration makes up for it. */
const REGULARIZATION = 1e-8;
/** The rounding in an argument or a right-hand side, with a margin for how a step's polynomial magnifies it. */
const ROUNDING = 100 * Number.EPSILON;
/** The polynomial of a blend may be off by this share of its distance from 0 and 1. */
const SHARE_OF_MARGIN = 0.2;
/** It may also be off by this many times the slack of the blend's values, so that rounding cannot reject a step. */
const SLACKS = 10;

/**
 * Filippov's rule for one attempt at a step. On each jump where the solution sticks, the right-hand side is
 * below + blend · (above − below), with the blend between 0 and 1 that keeps the jump's argument at its edge.
 * The blends at the
 * stages are further unknowns of Newton's method, and entry k · STAGES + j belongs to relay k and stage j.
 */
export class Sliding {
  /** True where the blends cannot move the arguments. */
  isSingular = false;
  private readonly blends: Float64Array;
  /** above − below for each relay, stage by stage. */
  private readonly pushes: Float64Array[][];
  /** How all stages move with each blend, and the factors of how the arguments then do. */
  private responses: Float64Array[] = [];
  private factors?: Factorization;
  /** How far each relay's blend may be off. */
  private readonly slack: number[];
  private readonly point: Float64Array;

  constructor(
    readonly relays: readonly Relay[],
    private readonly rhs: StateFunction,
    private readonly attempt: Attempt,
    private readonly path: Path,
  ) {
    const { system, context } = attempt;
    this.blends = new Float64Array(relays.length * STAGES).fill(0.5);
    this.pushes = relays.map(() => stageViews(new Float64Array(STAGES * system.size)));
    this.slack = relays.map(() => context.rtol);
    this.point = new Float64Array(system.size);
  }

  /** Turns the right-hand sides below the jumps into the blended ones. */
  blend(stages: readonly Float64Array[], values: readonly Float64Array[]): void {
    const { relays, pushes, blends } = this;
    stages.forEach((stage, j) => {
      relays.forEach((relay, k) => {
        relay.apply(true);
        this.rhs(this.attempt.clock.times[j], stage, pushes[k][j]);
        relay.apply();
        values[j].forEach((below, i) => (pushes[k][j][i] -= below));
      });
      pushes.forEach((push, k) => push[j].forEach((value, i) => (values[j][i] += blends[k * STAGES + j] * value)));
    });
  }

  /** Finds how the arguments respond to the blends, through a step's Newton matrix. Returns whether they do. */
  linearize(stages: readonly Float64Array[], matrix: StageMatrix): boolean {
    const { size } = this.attempt.system;
    const { constraintNoise } = this.attempt.tolerance;
    const count = this.blends.length;
    const reach = new Float64Array(size);
    this.responses = this.pushes.flat().map((push, column) => {
      const response = new Float64Array(STAGES * size);
      response.set(push, (column % STAGES) * size);
      if (matrix.solve(response, 0)) response.fill(NaN);
      response.forEach((value, at) => (reach[at % size] = Math.max(reach[at % size], Math.abs(value))));
      return response;
    });
    reach.forEach((value, i) => (constraintNoise[i] = ROUNDING * value || 0));

    const entries = new Float64Array(count * count);
    for (let row = 0; row < count; row++) {
      const [k, j] = [Math.floor(row / STAGES), row % STAGES];
      const { watch } = this.relays[k];
      let magnitude = 0;
      this.path.gradient(watch, this.attempt.clock.times[j], stages[j], reach).forEach((slope, place) => {
        const i = watch.unknowns[place];
        magnitude += Math.abs(slope * stages[j][i]);
        this.responses.forEach((response, column) => (entries[row * count + column] += slope * response[j * size + i]));
      });
      entries[row * count + row] *= 1 + REGULARIZATION;
      if (j === 0)
        this.slack[k] = this.attempt.context.rtol + (ROUNDING * magnitude) / Math.abs(entries[row * count + row]);
    }
    try {
      this.factors = factorDense(count, entries);
    } catch (error) {
      if (!isNumericalFailure(error)) throw error;
      this.isSingular = true;
    }
    return !this.isSingular;
  }

  /** Changes the blends, and Newton's correction with them, so that the corrected stages lie on the jumps. */
  constrain(stages: readonly Float64Array[], correction: Float64Array): void {
    const { point, blends } = this;
    const changes = blends.map((_, row) => {
      const [{ watch, target }, j] = [this.relays[Math.floor(row / STAGES)], row % STAGES];
      for (const i of watch.unknowns) point[i] = stages[j][i] + correction[j * point.length + i];
      return target - watch(this.attempt.clock.times[j], point);
    });
    this.factors?.solve(changes);
    this.responses.forEach((response, column) => {
      blends[column] += changes[column];
      for (let at = 0; at < correction.length; at++) correction[at] += changes[column] * response[at];
    });
  }

  /** Above 1 where a blend is too poorly resolved to tell whether it stays between 0 and 1. The state may not show that. */
  error(): number {
    const errors = this.relays.map((_, k) => {
      const values = Array.from(this.blends.subarray(k * STAGES, (k + 1) * STAGES));
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const margin = Math.max(0, Math.min(least, 1 - most), least - 1, -most);
      const coefficients = this.coefficientsOf(k);
      const tail = Math.abs(coefficients[STAGES - 1]) + Math.abs(coefficients[STAGES - 2]);
      return tail / (SHARE_OF_MARGIN * margin + SLACKS * this.slack[k]);
    });
    return Math.max(...errors);
  }

  /** Where a blend first passes 0 or 1, so that the solution comes loose to that side. */
  findChange(): Change | undefined {
    let first: Change | undefined;
    this.relays.forEach((relay, k) => {
      const coefficients = this.coefficientsOf(k);
      const blend = (share: number): number => legendreSum(coefficients, 0, 1, share, coefficients.length - 1);
      const [low, high] = [-this.slack[k], 1 + this.slack[k]];
      const isOutside = (share: number): boolean => blend(share) < low || blend(share) > high;
      // A blend may be singular at the start, where its polynomial then strays. Only a stage can confirm that.
      const [node] = radau().nodes;
      const from = isOutside(node) ? 0 : node;
      const share = isOutside(from) ? 0 : firstExit(blend, [from, 1], [low, high])?.[1];
      if (share === undefined || share >= (first?.share ?? Infinity)) return;
      first = { relay, share, edge: relay.edge, side: blend(share || node) > 0.5 ? 1 : -1 };
    });
    return first;
  }

  /** The blend of one relay in Legendre polynomials. */
  private coefficientsOf(k: number): Float64Array {
    const normalised = new Float64Array(STAGES);
    mixStages(radau().toModal, this.blends.subarray(k * STAGES), normalised, 1);
    return normalised.map((value, degree) => value * Math.sqrt(2 * degree + 1));
  }
}
