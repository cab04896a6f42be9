import { gamma, ode, solve } from 'fracsolve';
import type { Row, Table } from '../table.js';

type Scheme = 'adams-bashforth' | 'adams-moulton';

/** The error, with its sign, at t = 1 for u = t^(order + 1 + τ). */
function finalError(scheme: Scheme, order: number, tau: number, steps: number): number {
  const power = order + 1;
  const factor = gamma(power + 1 + tau) / gamma(power + 1);
  const problem = ode({
    order: tau,
    rhs: (t, _, out) => void (out[0] = factor * t ** power),
    initial: [0],
    time: [0, 1],
  });
  return solve(problem, { time: { scheme, order, steps } }).at(1)[0] - 1;
}

/** The paper's last order, and recomputed in extended precision, the order from 4096 to 8192 steps and the error at 128. */
type Case = readonly [J: number, tau: number, printedOrder: number, order: number, error: number];

function rows(scheme: Scheme, cases: readonly Case[]): Row[] {
  return cases.flatMap(([J, tau, printed, order, value]) => {
    const error = (steps: number): number => finalError(scheme, J + 1, tau, steps);
    const label = `J = ${J}, τ = ${tau}`;
    return [
      { label: `${label}, error`, expected: { value, within: 1e-5 }, compute: () => error(128) },
      {
        label: `${label}, order`,
        printed,
        // The finest errors for J = 2 are near 1e-12, where rounding reaches the order's fourth digit.
        expected: { value: order, within: 1e-3 },
        compute: () => Math.log2(error(4096) / error(8192)),
      },
    ];
  });
}

/** The history's error and the extrapolation's error, of Adams–Bashforth with J = 2 at τ = 0.5. Each is known to about 2%. */
function twoTermRow(steps: number): Row {
  const [history, extrapolation] = [0.85 * steps ** -2.5, 23.5 * steps ** -3];
  const margin = 0.02 * Math.max(history, extrapolation);
  return {
    label: `${steps} steps`,
    expected: { min: history - extrapolation - margin, max: history - extrapolation + margin },
    compute: () => finalError('adams-bashforth', 3, 0.5, steps),
  };
}

const difference =
  'The printed errors do not follow from the stated problem, whose right-hand side the method of each J integrates ' +
  'exactly. These rows take u = t^(J + 2 + τ): its error with 128 steps, and the order from 4096 to 8192 steps. For J = 2, the ' +
  'quadratic history holds the order down to 3 − τ as the step shrinks.';

export const adamsTables: readonly Table[] = [
  {
    title: 'Table 3: error and order of the Adams–Bashforth methods',
    difference,
    rows: rows('adams-bashforth', [
      [0, 0.1, 0.9, 0.9999, -1.48523e-2],
      [0, 0.5, 0.99, 0.9991, -1.2853e-2],
      [0, 0.9, 0.998, 0.9981, -1.15788e-2],
      [1, 0.1, 1.93, 1.9998, -3.49737e-4],
      [1, 0.5, 1.998, 1.9993, -3.15899e-4],
      [1, 0.9, 2, 1.9986, -2.98878e-4],
      [2, 0.1, 2.91, 3.0105, -1.07603e-5],
      [2, 0.5, 3.2, 2.2109, -6.5695e-6],
      [2, 0.9, 3.22, 2.0635, -1.48558e-6],
    ]),
  },
  {
    title: 'Error of Adams–Bashforth with J = 2 at τ = 0.5',
    difference:
      'The error is about 0.85 h^2.5 − 23.5 h³. It changes sign between 512 and 1024 steps, so its order settles late.',
    rows: [128, 256, 512, 1024, 2048, 4096, 8192].map(twoTermRow),
  },
  {
    title: 'Table 4: error and order of the Adams–Moulton methods',
    difference,
    rows: rows('adams-moulton', [
      [0, 0.1, 1.07, 1.0002, 1.49628e-3],
      [0, 0.5, 1.02, 1.0016, 6.64115e-3],
      [0, 0.9, 1.01, 1.0021, 1.10731e-2],
      [1, 0.1, 1.94, 2.0003, 8.65928e-6],
      [1, 0.5, 2, 2.0041, 3.73592e-5],
      [1, 0.9, 2, 2.0061, 6.16043e-5],
      [2, 0.1, 2.9, 2.85, 3.97747e-7],
      [2, 0.5, 2.74, 2.498, 4.54185e-6],
      [2, 0.9, 2.43, 2.1011, 1.00856e-5],
    ]),
  },
];
