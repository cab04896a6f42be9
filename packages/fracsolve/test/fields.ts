import { defineProblem, solve } from 'fracsolve';

const DIFFUSION = { model: 'time-fractional-diffusion', derivative: 1, domain: { x: [0, 1] }, time: [0, 1] };

/** A problem from a file's keys. What they leave out is classical diffusion on [0, 1]. */
export const field = (keys) => defineProblem({ ...DIFFUSION, ...keys }).problem;

export const solveField = (keys, options = {}) => solve(field(keys), options);

/** The largest error at the end of the span, at places that are no nodes. */
export function errorOf(solution, exact, [from, to] = solution.problem.domain.x) {
  const x = Array.from({ length: 97 }, (_, i) => from + ((to - from) * (i + 0.37)) / 97);
  const values = solution.field(solution.time[1], { x });
  return Math.max(...x.map((place, i) => Math.abs(values[i] - exact(place))));
}

/** Σ term(n) for n = 1 … count. */
export const series = (count, term) => Array.from({ length: count }, (_, k) => term(k + 1)).reduce((a, b) => a + b);
