import { defineProblem, solve, type Problem } from 'fracsolve';
import { againstSpan, bestTime } from '../measure.js';
import type { Report, Suite } from '../suite.js';

const RTOL = 1e-8;
const ROUNDS = 8;

function problemOf(equations: string, end: number): Problem {
  return defineProblem({ model: 'ode', equations, initial: { y: 0.5 }, time: [0, end] }).problem;
}

/** Microseconds for each attempt at a step, rejected ones included. */
function timeOfStep(problem: Problem): number {
  const { steps, rejectedSteps } = solve(problem, { rtol: RTOL }).stats;
  return (1000 * bestTime(() => solve(problem, { rtol: RTOL }), 200)) / (steps + rejectedSteps);
}

function costOfStep(): Report {
  const cases = [
    ['plain', 'D[0.7] y = sin(t) - y^3 - y/2'],
    ['a delay', 'D[0.7] y = sin(t) - y^3 - y(t - 2)/2'],
    ['a delay shorter than the steps', 'D[0.7] y = sin(t) - y^3 - y(t - 0.01)/2'],
    ['a varying delay', 'D[0.7] y = sin(t) - y^3 - y(t - 2 - cos(t)/2)/2'],
    ['a varying order', 'D[0.7 + 0.2*cos(t)] y = sin(t) - y^3 - y/2'],
  ];
  const problems = cases.map(([, equation]) => problemOf(equation, 1000));
  // The cases take turns, since the engine is fastest on the first equation that it sees, and the machine's speed drifts.
  const rounds = Array.from({ length: ROUNDS + 1 }, () => problems.map(timeOfStep)).slice(1);
  const times = problems.map((_, k) => Math.min(...rounds.map((round) => round[k])));
  return {
    title: 'The cost of a step',
    method: `One forced nonlinear equation over [0, 1000] at rtol ${RTOL}. The best time of a solve, over its attempts at a step.`,
    columns: ['equation with', 'µs', 'over plain'],
    rows: cases.map(([name], k) => [name, times[k], times[k] / times[0]]),
  };
}

function memoryWithDelay(): Report {
  const program = (end: number): string => `
      const keys = { model: 'ode', equations: 'D[0.9] y = 2*y(t - 2)/(1 + y(t - 2)^9.65) - y', initial: 0.5, time: [0, ${end}] };
      fracsolve.solve(fracsolve.defineProblem(keys).problem, { keep: 'output', maxSteps: 1e7 });`;
  return {
    title: 'A delay against the time span',
    method: "Mackey and Glass's equation with keep: output, each in a fresh process.",
    ...againstSpan([50_000, 500_000], program),
  };
}

export const run: Suite = () => [costOfStep(), memoryWithDelay()];
