import { createDefaultSolver, FracsolveError, readProblem, type SolverOptions } from 'fracsolve';
import type { Case, Outcome } from '../study.js';
import { drawCase, type Drawn } from './draw.js';
import { largestDifference, type Difference, type Sample } from './measure.js';

/** A solve that takes longer counts as failed. A user would have given up. */
export const MOST_SECONDS = 120;

export interface FieldOutcome extends Outcome {
  readonly seconds: number;
  /** The solver's `errorEstimate` over the largest true error, at the probes and the output places together. */
  readonly estimateRatio?: number;
  /** The number of nodes along each axis. */
  readonly nodes?: string;
}

export interface FieldTrial extends Case, FieldOutcome, Pick<Drawn, 'text' | 'tolerance' | 'redraws'> {}

const solver = createDefaultSolver();

/** Solves a problem as its file states it, or with further options. */
export function attemptField(drawn: Drawn, further: SolverOptions = {}): FieldOutcome {
  const { text, tolerance, scale, probed, named } = drawn;
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  try {
    const { problem, options } = readProblem(text, { solver });
    const solution = solver.solve(problem, { ...options, maxSeconds: MOST_SECONDS, ...further });
    const seconds = elapsed();
    const errorAt = (sample: Sample): Difference =>
      largestDifference([sample], (t, places) => solution.field(t, places));
    const anywhere = errorAt(probed);
    const { size, where } = named ? errorAt(named) : anywhere;
    const { warnings, errorEstimate, nodes } = solution;
    return {
      ratio: size / (tolerance * scale),
      where,
      failed: false,
      warnings,
      seconds,
      estimateRatio: errorEstimate === undefined ? undefined : errorEstimate / Math.max(size, anywhere.size),
      nodes: [nodes?.x.length, nodes?.y?.length].filter(Boolean).join(' × '),
    };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    // A crash is a failure like any other here, so that one case cannot end a long study.
    const where = error instanceof FracsolveError ? error.message : String(error.stack);
    return { ratio: Infinity, where, failed: true, warnings: [], seconds: elapsed() };
  }
}

export function fieldTrial(name: Case): FieldTrial {
  const drawn = drawCase(name);
  const { text, tolerance, redraws } = drawn;
  return { ...name, text, tolerance, redraws, ...attemptField(drawn) };
}
