import { InputError, SolveError, type Interval } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { Differences } from './differences.js';
import { LinearModel, type Proposal } from './linear-model.js';
import { Region, type Edge, type Refusal } from './region.js';

/** The model at some values of the parameters. */
export interface Trial {
  readonly values: Float64Array;
  /** Data minus model, weighted. */
  readonly residuals: Float64Array;
  readonly sumOfSquares: number;
  /** The length of the weighted values, less any baseline that they stand on. Their error is relative to this. */
  readonly size: number;
}

export interface FittedTrial extends Trial {
  /** For each measured quantity, its value in every row of the table. */
  readonly fitted: readonly Float64Array[];
}

export interface Objective<T extends Trial> {
  readonly names: readonly string[];
  readonly bounds: readonly Interval[];
  /** The error of the model's values, as a share of a trial's `size`. */
  readonly noise: number;
  readonly refusal: Refusal;
  /** Costs one solve. Where that fails, the answer is the reason. */
  attempt(values: Float64Array): T | string;
}

export interface Minimum<T extends Trial> {
  readonly best: T;
  readonly linear: LinearModel;
  /** For each parameter, the edge that holds it back, if any. */
  readonly stops: readonly ((Edge & { readonly side: 'lower' | 'upper' }) | undefined)[];
  readonly iterations: number;
  /** The length of the error that the solves may leave in the residuals. */
  readonly blur: number;
}

/** The search ends when the next step is below this share of a standard error. */
const CONVERGED = 0.01;
/** A step of this share that brings no gain is put down to the error of the differences. */
const NEARLY_CONVERGED = 0.2;
const MOST_REJECTIONS = 12;
/** One step changes a parameter by at most this factor. */
const MOST_GROWTH = 10;

export function describeValues(names: readonly string[], values: Float64Array): string {
  return names.map((name, j) => `${name} = ${formatNumber(values[j])}`).join(', ');
}

/** Runs work on the starting values, where a failure is the user's to mend. */
export function atStart<T>(names: readonly string[], values: Float64Array, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof SolveError) || cause.code === 'cancelled') throw cause;
    const message = `the fit cannot start from ${describeValues(names, values)}: ${cause.message}\nStart from values at which the problem solves.`;
    throw new SolveError(cause.code, message, { t: cause.t, cause });
  }
}

/** The result of work at trial values, or the reason why the model has none there. A cancellation is passed on. */
export function orReason<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error.reason;
    if (error instanceof SolveError && error.code !== 'cancelled') return error.message;
    throw error;
  }
}

/** The Levenberg–Marquardt method, for residuals that are costly, carry noise, and do not exist everywhere. */
class Search<T extends Trial> {
  private readonly start: Float64Array;
  private readonly differences: Differences<T>;
  /** The parameters whose last step was kept from changing their sign. */
  private heldFromZero: boolean[] = [];
  private damping = 1e-3;

  constructor(
    private readonly objective: Objective<T>,
    private best: T,
  ) {
    this.start = best.values;
    this.differences = new Differences(objective, this.start, (cause, detail) => this.failure(cause, detail));
  }

  run(maxIterations: number): Minimum<T> {
    const { bounds, refusal, noise } = this.objective;
    for (let iterations = 0; ; iterations++) {
      const { values, residuals, sumOfSquares } = this.best;
      const columns = Array.from(values, (_, j) => this.differences.column(this.best, j));
      const linear = new LinearModel(values, columns, residuals, 10 * noise);
      const region = new Region(values, bounds, refusal);
      const newton = this.propose(linear, region, 0, () => region.box);
      const variance = sumOfSquares / (residuals.length - values.length);
      const blur = noise * this.best.size;
      if (newton.gain > Math.max(CONVERGED ** 2 * variance, blur ** 2)) {
        if (iterations === maxIterations) throw this.failure(`it has not converged after ${iterations} iterations`);
        const negligible = Math.max(
          NEARLY_CONVERGED ** 2 * variance,
          10 * blur * (Math.sqrt(sumOfSquares) + 10 * blur),
        );
        if (this.advance(linear, region, newton.gain <= negligible)) continue;
      }
      const stops = region.edges.map(([lower, upper], j) => {
        if (newton.held[j] === 0) return undefined;
        return newton.held[j] < 0 ? { ...lower, side: 'lower' as const } : { ...upper, side: 'upper' as const };
      });
      return { best: this.best, linear, stops, iterations, blur };
    }
  }

  private failure(cause: string, detail = ''): SolveError {
    const where = describeValues(this.objective.names, this.best.values);
    const remedy = 'Start nearer to the answer, set bounds, or vary fewer parameters.';
    return new SolveError('no-convergence', `the fit failed: ${cause}. It got as far as ${where}. ${remedy}${detail}`);
  }

  private propose(linear: LinearModel, region: Region, damping: number, box: () => Interval[]): Proposal {
    let proposal = linear.propose(damping, box());
    for (let k = 0; k < 2 * this.start.length && region.narrow(proposal.values); k++) {
      proposal = linear.propose(damping, box());
    }
    return proposal;
  }

  /** Far from the answer the linear model overshoots, and a rate of the wrong sign is slow to solve or blows up. */
  private cautious(box: readonly Interval[], { norms }: LinearModel): Interval[] {
    const blur = this.objective.noise * this.best.size;
    return box.map(([lower, upper], j) => {
      const value = this.best.values[j];
      // A value whose whole effect is lost in the noise is as good as 0, and says nothing of the size to expect.
      if (Math.abs(value) * norms[j] <= blur) return [lower, upper];
      const far = MOST_GROWTH * Math.sign(value) * Math.max(Math.abs(value), Math.abs(this.start[j]));
      const near = this.heldFromZero[j] ? -far : value / MOST_GROWTH;
      return [Math.max(lower, Math.min(near, far)), Math.min(upper, Math.max(near, far))];
    });
  }

  /** Takes one step downhill. It returns false where there is none and the point is `nearlyThere`. */
  private advance(linear: LinearModel, region: Region, nearlyThere: boolean): boolean {
    const next = (): Proposal => this.propose(linear, region, this.damping, () => this.cautious(region.box, linear));
    let proposal = next();
    let obstacle = '';
    for (let rejections = 0; rejections < MOST_REJECTIONS && proposal.gain > 0; rejections++) {
      const trial = this.objective.attempt(proposal.values);
      if (typeof trial === 'string') {
        obstacle = `\nThe model fails at ${describeValues(this.objective.names, proposal.values)}: ${trial}`;
      } else if (trial.sumOfSquares < this.best.sumOfSquares) {
        const agreement = (this.best.sumOfSquares - trial.sumOfSquares) / proposal.gain;
        this.damping *= Math.max(0.1, 1 - (2 * agreement - 1) ** 3);
        this.heldFromZero = Array.from(this.best.values, (value, j) => proposal.held[j] * value < 0);
        this.best = trial;
        return true;
      }
      if (nearlyThere) break;
      for (const rejected = proposal.length; proposal.length > rejected / 3; proposal = next()) {
        this.damping = Math.max(2 * this.damping, 1e-9);
      }
    }
    if (nearlyThere) return false;
    throw this.failure('no step lowers the residuals, although this is not their minimum', obstacle);
  }
}

/** @throws SolveError where the search does not reach a minimum. */
export function minimize<T extends Trial>(objective: Objective<T>, first: T, maxIterations: number): Minimum<T> {
  return new Search(objective, first).run(maxIterations);
}
