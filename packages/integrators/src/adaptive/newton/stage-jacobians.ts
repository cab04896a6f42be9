// One Jacobian cannot serve a step in which a stiff term switches on or off, as a penalty does at each node that a free
// boundary passes. Newton's method then needs that of every stage. They differ at few nodes, so an iteration that starts
// from the factors of the one Jacobian soon makes up for the rest.
import type { LinearOperator, System } from '@fracsolve/core';
import { isNumericalFailure } from '@fracsolve/core/internal';
import { gmres } from '@fracsolve/linalg';
import { stageViews } from '../collocation/stages.js';

/** A switch can hide an error from the factors by as much as it is stiff, so more digits are needed than Newton's method asks. */
const KRYLOV = { tolerance: 1e-5, restart: 100, maxIterations: 100 };

export class StageJacobians {
  /** The steps that the last solve took. It is few where one Jacobian would have done. */
  iterations = 0;
  /** For each stage, the parts that are not the same at every state. */
  private each: (readonly LinearOperator[])[] = [];
  private readonly product: Float64Array;

  /** Where `jacobian` overwrites the operators of its last call, all stages look alike, and nothing is gained or lost. */
  constructor(
    private readonly system: System,
    private readonly jacobian: NonNullable<System['jacobian']>,
  ) {
    this.product = new Float64Array(system.size);
  }

  get parts(): LinearOperator[] {
    return this.each.flat();
  }

  take(times: Float64Array, stages: readonly Float64Array[]): void {
    this.each = stages.map((stage, j) => this.jacobian(times[j], stage).filter((part) => part !== this.system.linear));
  }

  /**
   * Turns the correction that the Jacobian of one stage gives into the true one. `solve` overwrites a residual with such a
   * correction. Returns whether the iteration converged.
   */
  refine(
    correction: Float64Array,
    factored: number,
    weights: Float64Array,
    solve: (residual: Float64Array) => void,
  ): boolean {
    const { each, product } = this;
    const { size } = this.system;
    const [given, missed] = [correction.slice(), correction.slice()];
    const [stages, sums] = [given, missed].map(stageViews);
    function addProducts(parts: readonly LinearOperator[], stage: number, sign: number): void {
      for (const part of parts) {
        part.apply(stages[stage], product);
        for (let i = 0; i < size; i++) sums[stage][i] += sign * product[i];
      }
    }
    // The iteration works on weighted values, so that each field counts by its own tolerance.
    const weight = new Float64Array(correction.length);
    for (const part of stageViews(weight)) part.set(weights);
    function multiply(vector: Float64Array, out: Float64Array): void {
      for (let k = 0; k < out.length; k++) given[k] = vector[k] / weight[k];
      missed.fill(0);
      for (let j = 0; j < each.length; j++) {
        if (j === factored) continue;
        addProducts(each[j], j, 1);
        addProducts(each[factored], j, -1);
      }
      solve(missed);
      for (let k = 0; k < out.length; k++) out[k] = vector[k] - missed[k] * weight[k];
    }
    try {
      const { solution, iterations } = gmres(
        { size: correction.length, apply: multiply },
        correction.map((value, k) => value * weight[k]),
        KRYLOV,
      );
      this.iterations = iterations;
      correction.set(solution.map((value, k) => value / weight[k]));
      return true;
    } catch (error) {
      if (isNumericalFailure(error)) return false;
      throw error;
    }
  }
}
