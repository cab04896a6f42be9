import { createDefaultSolver, FracsolveError, ode, readProblem } from 'fracsolve';
import { FAMILIES } from './families/index.js';
import type { KnownProblem } from './known-problem.js';
import { targets, worstDeviation, type Deviation, type Target } from './measure.js';
import { seeded } from './random.js';

/** The references keep about two more digits than the last of these. */
export const TOLERANCES: readonly number[] = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

/** Each family is drawn twice at each tolerance. */
const DRAWS = 2 * TOLERANCES.length;

/** The seed of the published figures. */
export const PUBLISHED_SEED = 1;

/** Several times what any problem here needs. It ends a solve that is stuck, without regard to the clock. */
const MOST_STEPS = 20_000;

/** Names one problem. The number of the draw also chooses the tolerance. */
export interface Case {
  readonly seed: number;
  readonly family: string;
  readonly draw: number;
}

/** How one solve went. One that failed or was refused has an infinite ratio, and its message in `where`. */
export interface Outcome extends Deviation {
  readonly failed: boolean;
  readonly warnings: readonly string[];
}

export interface Trial extends Case {
  readonly tolerance: number;
  /** As a problem file in JSON. That of a closure lacks the right-hand side. */
  readonly text: string;
  readonly plain: Outcome;
  readonly verified: Outcome;
}

const solver = createDefaultSolver();

const fileText = ({ input, time, atol }: KnownProblem, rtol: number): string =>
  JSON.stringify({ model: 'ode', ...input, time, solver: { rtol, atol } });

export function attempt(known: KnownProblem, wanted: readonly Target[], rtol: number, verify: boolean): Outcome {
  const { input, time, atol, expectedWarning } = known;
  try {
    const problem = 'rhs' in input ? ode({ ...input, time }) : readProblem(fileText(known, rtol), { solver }).problem;
    const solution = solver.solve(problem, { rtol, atol, verify, maxSteps: MOST_STEPS });
    const warnings = solution.warnings.filter((warning) => !expectedWarning?.test(warning));
    return { ...worstDeviation(solution, known, wanted, rtol), failed: false, warnings };
  } catch (error) {
    if (error instanceof FracsolveError) return { ratio: Infinity, where: error.message, failed: true, warnings: [] };
    throw error;
  }
}

/** Draws the problem of a case, and solves it without and with `verify`. */
export function trial({ seed, family, draw }: Case): Trial {
  const random = seeded(`${seed} ${draw} ${family}`);
  const tolerance = TOLERANCES[draw % TOLERANCES.length];
  const known = FAMILIES[family](random, tolerance);
  const wanted = targets(known, tolerance, random);
  const [plain, verified] = [false, true].map((verify) => attempt(known, wanted, tolerance, verify));
  return { seed, family, draw, tolerance, text: fileText(known, tolerance), plain, verified };
}

export function allCases(seed: number): Case[] {
  return Object.keys(FAMILIES).flatMap((family) =>
    Array.from({ length: DRAWS }, (_, draw) => ({ seed, family, draw })),
  );
}

/** One case of each family, with the tolerances in turn. */
export function quickCases(seed: number): Case[] {
  return Object.keys(FAMILIES).map((family, k) => ({ seed, family, draw: k % DRAWS }));
}
