import { createDefaultSolver, defineProblem, fit, solve, type Problem } from 'fracsolve';
import { bestTime, isolated } from '../measure.js';
import type { Report, Suite } from '../suite.js';

const JOINS = ['hold', 'linear', 'smooth'] as const;

/** The cosine of j² has no pattern, like the noise of a real signal. */
function samples(count: number): { times: number[]; values: number[] } {
  const times = Array.from({ length: count + 1 }, (_, j) => j);
  return { times, values: times.map((j) => Math.sin(j / 50) + Math.cos(j * j) / 10) };
}

function problemOf(equations: string, count: number, between: (typeof JOINS)[number]): Problem {
  const inputs = { u: { ...samples(count), between } };
  return defineProblem({ model: 'ode', inputs, equations, initial: { y: 0 }, time: [0, count] }).problem;
}

function againstSamples(): Report {
  const counts = [100_000, 1_000_000];
  const program = (count: number, between: string): string => `
      const times = Array.from({ length: ${count + 1} }, (_, j) => j);
      const u = { times, values: times.map((j) => Math.sin(j / 50) + Math.cos(j * j) / 10), between: '${between}' };
      const keys = { model: 'ode', inputs: { u }, equations: '10*D[0.7] y = u - y', initial: 0, time: [0, ${count}] };
      fracsolve.solve(fracsolve.defineProblem(keys).problem).toResult();`;
  const rows = JOINS.flatMap((between) => {
    const runs = counts.map((count) => isolated(program(count, between)));
    return runs.map(({ milliseconds, megabytes }, k) => [
      between,
      counts[k],
      milliseconds,
      milliseconds / runs[0].milliseconds,
      megabytes,
    ]);
  });
  return {
    title: 'A linear equation against the samples of its input',
    method: 'Reading and solving at the default tolerance, each in a fresh process.',
    columns: ['between', 'samples', 'ms', 'time ratio', 'peak MB'],
    rows,
  };
}

function costOfSample(): Report {
  const count = 5000;
  const rows = JOINS.flatMap((between) => {
    const cases = [
      ['linear', 'superposition', 'u - y'],
      ['linear', 'adaptive', 'u - y'],
      ['nonlinear', 'adaptive', 'u - y - y^3'],
    ] as const;
    const runs = cases.map(([, time, right]) => {
      const problem = problemOf(`10*D[0.7] y = ${right}`, count, between);
      const { steps, rejectedSteps } = solve(problem, { time }).stats;
      return { attempts: steps + rejectedSteps, time: bestTime(() => solve(problem, { time }), 1000) };
    });
    return runs.map(({ attempts, time }, k) => [
      between,
      ...cases[k].slice(0, 2),
      attempts / count,
      (1000 * time) / count,
      time / runs[0].time,
    ]);
  });
  return {
    title: 'The cost of a sample',
    method: `One equation of order 0.7 under ${count} noisy samples, at the default tolerance. Steps include rejected ones.`,
    columns: ['between', 'equation', 'scheme', 'steps', 'µs', 'over superposition'],
    rows,
  };
}

function fitToDriveCycle(): Report {
  const solver = createDefaultSolver();
  const cell = (count: number, parameters: Record<string, number>): ReturnType<typeof defineProblem> =>
    defineProblem({
      model: 'ode',
      parameters,
      inputs: { current: { ...samples(count), between: 'hold' } },
      equations: [
        "charge' = -current/9000",
        'Q*D[alpha] u = current - u/R1',
        'voltage = 3.3 + 0.8*charge - R0*current - u',
      ],
      initial: { charge: 0.9, u: 0 },
      time: [0, count],
    });
  const rows = [2000, 20_000, 100_000].map((count) => {
    const { times: t } = samples(count);
    const { problem } = cell(count, { alpha: 0.7, R0: 0.02, R1: 0.03, Q: 400 });
    const truth = solve(problem).values('voltage', { t });
    const voltage = truth.map((value, j) => value + 1e-4 * Math.sin(j * j));
    const guess = cell(count, { alpha: 0.5, R0: 0.01, R1: 0.05, Q: 200 });
    const { stats, parameters } = fit(guess, { t, voltage }, { solver, vary: ['alpha', 'R0', 'R1', 'Q'] });
    const milliseconds = 1000 * stats.seconds;
    return [count, parameters.alpha.value, stats.solves, milliseconds, milliseconds / bestTime(() => solve(problem))];
  });
  return {
    title: 'A fit to a drive cycle',
    method: 'Four parameters of a cell, from its voltage at every sample of its current. The true alpha is 0.7.',
    columns: ['samples', 'alpha', 'solves', 'ms', 'over one solve'],
    rows,
  };
}

export const run: Suite = () => [againstSamples(), costOfSample(), fitToDriveCycle()];
