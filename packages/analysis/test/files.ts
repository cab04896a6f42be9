import { createDefaultSolver, readProblem, type ProblemFile } from 'fracsolve';

export const solver = createDefaultSolver();

/** A system from its equations, which semicolons part, and its other keys in YAML. The span is 20 unless they give one. */
export function system(equations: string, initial: string, more = ''): ProblemFile {
  const time = more.includes('time:') ? '' : 'time: [0, 20], ';
  const list = JSON.stringify(equations.split('; '));
  return readProblem(`{ model: ode, equations: ${list}, initial: { ${initial} }, ${time}${more} }`, { solver });
}

export function transfer(text: string): ProblemFile {
  return readProblem(`{ model: transfer-function, transfer: "${text}" }`, { solver });
}

/** Numbers in [0, 1) that depend on the seed alone, from the Lehmer generator of Park and Miller. */
export function seeded(seed: number): () => number {
  let state = 1 + ((seed * 1_000_003) % 2_147_483_646);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}
