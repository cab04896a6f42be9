import { createDefaultSolver, FracsolveError, readProblem, type Solution, type SolverOptions } from 'fracsolve';
import type { Case, Outcome } from '../study.js';
import { drawCase, type Drawn, type Truth } from './draw.js';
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

/** The error that counts, as a share of the field's own size, and the largest absolute error anywhere. */
function errorOf(solution: Solution, truth: Truth): { share: number; where: string; largest: number } {
  const { name, scale, probed, named } = truth;
  const errorAt = (sample: Sample): Difference =>
    largestDifference([sample], (t, places) => solution.field(t, places, name), name);
  const anywhere = errorAt(probed);
  const { size, where } = named ? errorAt(named) : anywhere;
  return { share: size / scale, where, largest: Math.max(size, anywhere.size) };
}

/** Solves a problem as its file states it, or with further options. */
export function attemptField(drawn: Drawn, further: SolverOptions = {}): FieldOutcome {
  const { text, tolerance, truths } = drawn;
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  try {
    const { problem, options } = readProblem(text, { solver });
    const solution = solver.solve(problem, { ...options, maxSeconds: MOST_SECONDS, ...further });
    const seconds = elapsed();
    const errors = truths.map((truth) => errorOf(solution, truth));
    const { share, where } = errors.reduce((worst, next) => (next.share > worst.share ? next : worst));
    const largest = Math.max(...errors.map((error) => error.largest));
    const { warnings, errorEstimate, nodes } = solution;
    return {
      ratio: share / tolerance,
      where,
      failed: false,
      warnings,
      seconds,
      estimateRatio: errorEstimate === undefined ? undefined : errorEstimate / largest,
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
