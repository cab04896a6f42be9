import { defineProblem, lyapunov, solve } from 'fracsolve';
import { bestTime } from '../measure.js';
import type { Suite } from '../suite.js';

const lorenz = (order: number): string[] => [
  `D[${order}] x = 10*(y - x)`,
  `D[${order}] y = x*(28 - z) - y`,
  `D[${order}] z = x*y - 8/3*z`,
];
const CHUA = [
  'D[0.98] x = 10*(y - x + 0.68*x + 0.295*(abs(x + 1) - abs(x - 1)))',
  'D[0.98] y = x - y + z',
  'D[0.98] z = -13.5*y',
];

const RUNS = {
  'Lorenz, order 1': { equations: lorenz(1), initial: { x: 1, y: 1, z: 1 }, time: [0, 500] },
  'Lorenz, order 0.995': { equations: lorenz(0.995), initial: { x: 1, y: 1, z: 1 }, time: [0, 500] },
  'Chua, order 0.98': { equations: CHUA, initial: { x: 0.1, y: 0.1, z: 0.1 }, time: [0, 500] },
  'Mackey–Glass, order 0.97': {
    equations: 'D[0.97] y = 0.2*y(t - 23)/(1 + y(t - 23)^10) - 0.1*y',
    initial: { y: 1.2 },
    time: [0, 20_000],
  },
} as const;

export const run: Suite = () => [
  {
    title: 'The largest Lyapunov exponent',
    method: 'On a chaotic run, an exponent should cost at most four solves of the same span.',
    columns: ['system', 'exponent', 'uncertainty', 'ms', 'against a solve'],
    rows: Object.entries(RUNS).map(([name, keys]) => {
      const file = defineProblem({ model: 'ode', ...keys });
      const { exponent, uncertainty } = lyapunov(file);
      const [own, baseline] = [() => lyapunov(file), () => solve(file.problem)].map((work) => bestTime(work, 1500));
      return [name, exponent, uncertainty, own, own / baseline];
    }),
  },
];
