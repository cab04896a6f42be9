import { isolated, type IsolatedRun } from '../measure.js';
import type { Suite } from '../suite.js';

interface Case {
  readonly name: string;
  readonly order: number;
  readonly rtol: number;
  /** The keys of the problem at an order, on a domain that is `width` times the usual one along each axis. */
  keys(order: number, width: number): object;
  readonly widths: readonly number[];
}

const CASES: readonly Case[] = [
  {
    name: 'Brusselator on an interval',
    order: 0.8,
    rtol: 1e-5,
    widths: [1, 10],
    keys: (order, width) => ({
      equations: [`D[${order}] u = 0.01*u_xx + 1 - 4*u + u^2*v`, `D[${order}] v = 0.02*v_xx + 3*u - u^2*v`],
      domain: { x: [0, width] },
      initial: { u: '1 + 0.5*cos(pi*x)', v: 3 },
      boundary: { left: { gradient: 0 }, right: { gradient: 0 } },
    }),
  },
  {
    name: 'Allen–Cahn on a torus',
    order: 0.7,
    rtol: 1e-4,
    widths: [1, 3],
    keys: (order, width) => ({
      equations: `D[${order}] u = 0.04*laplacian(u) + u - u^3`,
      domain: { x: [0, 2 * Math.PI * width], y: [0, 2 * Math.PI * width] },
      initial: '0.1 + 0.5*sin(x)*cos(2*y) + 0.2*cos(x + y)',
      boundary: 'periodic',
    }),
  },
];

function solveAlone({ keys, rtol }: Case, order: number, width: number): IsolatedRun {
  const file = { model: 'pde', time: [0, 10], output: { times: [2, 10] }, ...keys(order, width) };
  return isolated(`fracsolve.solve(fracsolve.defineProblem(${JSON.stringify(file)}).problem, { rtol: ${rtol} });`);
}

export const run: Suite = () => [
  {
    title: 'Nonlinear fields with memory and without',
    method:
      'The first solve of a fresh process, with its search for a grid. The baseline is the same equation at order 1.',
    columns: ['problem', 'width', 'ms', 'peak MB', 'ms at order 1', 'time ratio'],
    rows: CASES.flatMap((each) =>
      each.widths.map((width) => {
        const [own, baseline] = [each.order, 1].map((order) => solveAlone(each, order, width));
        const ratio = own.milliseconds / baseline.milliseconds;
        return [each.name, width, own.milliseconds, own.megabytes, baseline.milliseconds, ratio];
      }),
    ),
  },
];
