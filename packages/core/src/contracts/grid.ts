/** The grid to try next. */
export interface GridAdvice {
  /** The scheme's options for that grid. */
  readonly options: Readonly<Record<string, unknown>>;
  /** What one step on it will cost, as in {@link GridAdviser.cost}. */
  readonly cost: number;
  /**
   * True when no part of the present grid looks too coarse. The next one is then finer everywhere, so that the difference
   * between the two solves measures the error.
   */
  readonly isCheck: boolean;
}

/** How a space scheme helps the driver to choose its grid. It watches one solve, and says where that was too coarse. */
export interface GridAdviser {
  /** The work of one step, in any unit. The driver measures this solve's work, and scales it by the ratio of two costs. */
  readonly cost: number;
  /** Shows a state of the solve. What the grid misses of it counts with this weight, which is 1 at an output time. */
  observe?(t: number, state: Float64Array, weight: number): void;
  /** `allowed` is the absolute error allowed in each field. There is no advice where no finer grid is possible. */
  advise(allowed: readonly number[]): GridAdvice | undefined;
  /**
   * Where the solve seems to hold a jump that nothing smooths, such as a shock: sentences that say so and what to do.
   * The driver gives up when several grids in a row say this.
   */
  jump?(): string | undefined;
  /** Whether a place is so near a singularity that its error does not count. */
  isExempt?(x: number, y: number): boolean;
}
