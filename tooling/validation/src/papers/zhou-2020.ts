import { gamma, mittagLeffler, ode, solve, type ImexOptions, type OdeProblem } from 'fracsolve';
import type { Paper, Row } from '../table.js';

type Exact = (t: number) => ArrayLike<number>;

interface Example {
  readonly problem: OdeProblem;
  readonly exact: Exact;
}

function sumNorm(values: ArrayLike<number>): number {
  return Array.from(values).reduce((sum, value) => sum + Math.abs(value), 0);
}

/** The Caputo derivative of t^power. */
function powerDerivative(alpha: number, power: number): (t: number) => number {
  const factor = gamma(power + 1) / gamma(power + 1 - alpha);
  return (t) => factor * t ** (power - alpha);
}

/** The largest error over all steps of length 2^(−level), relative to the largest value. Both are sums over the unknowns. */
function globalError({ problem, exact }: Example, level: number, options: Partial<ImexOptions>): number {
  const solution = solve(problem, { time: { scheme: 'imex', steps: problem.time[1] * 2 ** level, ...options } });
  let [error, scale] = [0, 0];
  for (const t of solution.stepTimes) {
    const wanted = Array.from(exact(t));
    error = Math.max(error, sumNorm(solution.at(t).map((value, i) => value - wanted[i])));
    scale = Math.max(scale, sumNorm(wanted));
  }
  return error / scale;
}

function linearError(p: number, alpha: number, level: number): number {
  const forcing = powerDerivative(alpha, p + alpha);
  const problem = ode({ order: alpha, rhs: (t, _, out) => void (out[0] = forcing(t)), initial: [0], time: [0, 1] });
  return Math.abs(solve(problem, { time: { scheme: 'adams-moulton', order: p + 1, steps: 2 ** level } }).at(1)[0] - 1);
}

const STIFF = [
  [-1, 0, 0.001],
  [-0.0005, -0.0008, -0.0002],
  [0.001, 0, -0.001],
];
const MILD = [
  [-0.006, 0, 0.002],
  [-0.001, -0.002, 0],
  [0, -0.005, -0.008],
];

function stiffSystem(alpha: number): Example {
  const powers = [alpha, 2 * alpha, 1 + alpha, 5 * alpha, 2, 2 + alpha];
  const amplitudes = [0.5, 0.8, 1, 1, 1, 1];
  const derivatives = powers.map((power) => powerDerivative(alpha, power));
  const pair = (i: number, f: (k: number) => number): number =>
    amplitudes[2 * i] * f(2 * i) + amplitudes[2 * i + 1] * f(2 * i + 1);
  const exact: Exact = (t) => [0, 1, 2].map((i) => 1 + pair(i, (k) => t ** powers[k]));
  function rhs(t: number, u: Float64Array, out: Float64Array): void {
    const wanted = exact(t);
    for (let i = 0; i < 3; i++) {
      out[i] = pair(i, (k) => derivatives[k](t));
      for (let j = 0; j < 3; j++) out[i] += (STIFF[i][j] + MILD[i][j]) * (u[j] - wanted[j]);
    }
  }
  return { problem: ode({ order: alpha, rhs, linear: STIFF, initial: [1, 1, 1], time: [0, 10] }), exact };
}

function scalar(alpha: number, lambda: number, end: number, f: (t: number, u: number) => number): OdeProblem {
  const rhs = (t: number, u: Float64Array, out: Float64Array): void => void (out[0] = lambda * u[0] + f(t, u[0]));
  return ode({ order: alpha, rhs, linear: [[lambda]], initial: [1], time: [0, end] });
}

function relaxation(): Example {
  return { problem: scalar(0.4, -0.2, 40, () => 0), exact: (t) => [mittagLeffler(-0.2 * t ** 0.4, 0.4)] };
}

function polynomial(alpha: number): Example {
  const exact = (t: number): number => 1 + t + t ** 2 + t ** 3 + t ** 4;
  const derivatives = [1, 2, 3, 4].map((power) => powerDerivative(alpha, power));
  const source = (t: number, u: number): number =>
    0.1 * (exact(t) ** 2 - u ** 2) + exact(t) + derivatives.reduce((sum, derivative) => sum + derivative(t), 0);
  return { problem: scalar(alpha, -1, 1, source), exact: (t) => [exact(t)] };
}

function oscillating(alpha: number): Example {
  const problem = scalar(alpha, -1, 50, (t, u) => 0.01 * u * (1 - u * u) + 2 * Math.cos(2 * Math.PI * t));
  const reference = solve(problem, { rtol: 1e-8 });
  return { problem, exact: (t) => reference.at(t) };
}

/** One row for each printed error, from the step 2^(−first) down. */
function series(
  label: string,
  first: number,
  printed: readonly number[],
  expected: (printed: number, i: number) => Row['expected'],
  compute: (level: number) => number,
): Row[] {
  return printed.map((value, i) => ({
    label: `${label}, h = 2^−${first + i}`,
    printed: value,
    expected: expected(value, i),
    compute: () => compute(first + i),
  }));
}

const within = (distance: number) => (value: number) => ({ value, within: distance });

/** Five printed digits, and the error of up to 5e-9 that the paper's approximate inverse leaves. */
const asPrinted = (value: number): Row['expected'] => ({ value, within: 1e-4 + 5e-9 / value });

/** IMEX(p) with a count of corrections: its printed errors and, where those do not reproduce, recomputed ones. */
type Column = readonly [p: number, count: number, printed: readonly number[], recomputed?: readonly number[]];

function columnRows([p, count, printed, recomputed]: Column, first: number, error: (level: number) => number): Row[] {
  const expected = (value: number, i: number): Row['expected'] =>
    recomputed ? { value: recomputed[i], within: 1e-4 } : asPrinted(value);
  return series(`IMEX(${p}), M = ${count}`, first, printed, expected, error);
}

function table1(): Row[] {
  const printed: [p: number, alpha: number, errors: number[]][] = [
    [0, 0.1, [5.2795e-3, 2.6031e-3, 1.2912e-3, 6.4272e-4, 3.2058e-4]],
    [0, 0.5, [9.7878e-3, 5.0535e-3, 2.5658e-3, 1.2925e-3, 6.4866e-4]],
    [0, 0.9, [1.0461e-3, 6.0576e-4, 3.3733e-4, 1.8357e-4, 9.8414e-5]],
    [1, 0.1, [2.1934e-5, 5.5334e-6, 1.4102e-6, 3.5857e-7, 8.9586e-8]],
    [1, 0.5, [4.0975e-4, 9.6888e-5, 2.3574e-5, 5.815e-6, 1.4452e-6]],
    [1, 0.9, [4.984e-4, 1.221e-4, 2.9761e-5, 7.2452e-6, 1.7663e-6]],
  ];
  return printed.flatMap(([p, alpha, errors]) =>
    series(`p = ${p}, α = ${alpha}`, 3, errors, asPrinted, (level) => linearError(p, alpha, level)),
  );
}

function table2(): Row[] {
  const alpha = 0.3;
  const columns: Column[] = [
    [0, 0, [1.934e-2, 9.7036e-3, 4.8614e-3, 2.4334e-3, 1.2175e-3]],
    [0, 1, [1.9271e-2, 9.6793e-3, 4.8518e-3, 2.4294e-3, 1.2157e-3]],
    [1, 0, [6.5717e-4, 3.8296e-4, 2.3992e-4, 1.5407e-4, 9.9312e-5]],
    [1, 1, [4.3931e-4, 1.5083e-4, 5.56e-5, 2.1541e-5, 8.5481e-6]],
    [
      1,
      2,
      [2.4945e-4, 6.2702e-5, 1.573e-5, 4.0658e-6, 1.7074e-6],
      [2.4946e-4, 6.2701e-5, 1.573e-5, 4.123e-6, 1.7461e-6],
    ],
    [
      1,
      3,
      [2.1176e-4, 5.6167e-5, 1.4606e-5, 3.7593e-6, 9.6316e-7],
      [2.1168e-4, 5.6134e-5, 1.4594e-5, 3.7546e-6, 9.6172e-7],
    ],
  ];
  return columns.flatMap((column) => {
    const [p, count] = column;
    const corrections = {
      solution: [alpha, 2 * alpha, 1 + alpha].slice(0, count),
      source: [alpha, 1, 4 * alpha].slice(0, count),
    };
    return columnRows(column, 3, (level) => globalError(stiffSystem(alpha), level, { order: p + 1, corrections }));
  });
}

function table3(): Row[] {
  const columns: Column[] = [
    [0, 0, [7.6111e-3, 5.7608e-3, 4.345e-3, 3.2724e-3, 2.464e-3]],
    [
      0,
      1,
      [1.9406e-3, 1.2144e-3, 7.4541e-4, 4.5062e-4, 2.6918e-4],
      [2.9003e-4, 1.7238e-4, 1.1731e-4, 7.6135e-5, 4.7826e-5],
    ],
    [
      0,
      2,
      [3.2061e-4, 1.7125e-4, 9.0232e-5, 4.7019e-5, 2.4284e-5],
      [2.2222e-4, 1.2354e-4, 6.689e-5, 3.5512e-5, 1.8578e-5],
    ],
    [1, 0, [5.9001e-3, 4.6835e-3, 3.681e-3, 2.8698e-3, 2.2231e-3]],
    [
      1,
      2,
      [2.1673e-5, 1.0252e-5, 4.7644e-6, 2.1831e-6, 9.8961e-7],
      [2.1679e-5, 1.0253e-5, 4.764e-6, 2.1818e-6, 9.8783e-7],
    ],
    [
      1,
      4,
      [1.4155e-7, 5.0125e-8, 2.547e-8, 2.7468e-8, 3.6517e-8],
      [1.4099e-7, 4.3117e-8, 1.2526e-8, 3.5046e-9, 9.536e-10],
    ],
  ];
  return columns.flatMap((column) => {
    const [p, count] = column;
    const corrections = Array.from({ length: count }, (_, k) => 0.4 * (k + 1));
    return columnRows(column, 2, (level) => globalError(relaxation(), level, { order: p + 1, corrections }));
  });
}

function table4(): Row[] {
  const printed: [p: number, alpha: number, errors: number[]][] = [
    [0, 0.2, [1.9855e-2, 9.9111e-3, 4.9517e-3]],
    [0, 0.5, [1.8557e-2, 9.28e-3, 4.6425e-3]],
    [0, 0.8, [1.7421e-2, 8.7136e-3, 4.3602e-3]],
    [1, 0.2, [5.3875e-4, 1.361e-4, 3.4206e-5]],
    [1, 0.5, [4.4167e-4, 1.1153e-4, 2.8033e-5]],
    [1, 0.8, [3.737e-4, 9.4359e-5, 2.374e-5]],
  ];
  return printed.flatMap(([p, alpha, errors]) =>
    series(`IMEX(${p}), α = ${alpha}`, 6, errors, within(p ? 2.5e-3 : 1e-4), (level) =>
      globalError(polynomial(alpha), level, { order: p + 1, corrections: p ? [1 - alpha, 1] : [] }),
    ),
  );
}

function table5(): Row[] {
  const printed: [p: number, alpha: number, errors: number[]][] = [
    [0, 0.2, [2.2466e-1, 1.1217e-1]],
    [0, 0.5, [1.6681e-1, 8.3553e-2]],
    [0, 0.7, [1.3311e-1, 6.7629e-2]],
    [1, 0.2, [9.5452e-2, 2.2387e-2]],
    [1, 0.5, [8.1541e-2, 2.0062e-2]],
    [1, 0.7, [7.1427e-2, 2.0503e-2]],
  ];
  return printed.flatMap(([p, alpha, errors]) => {
    let example: Example | undefined;
    const corrections = p ? [alpha, 2 * alpha, 1 + alpha] : [];
    return series(`IMEX(${p}), α = ${alpha}`, 4, errors, within(2.5e-4), (level) =>
      globalError((example ??= oscillating(alpha)), level, { order: p + 1, corrections }),
    );
  });
}

export const paper: Paper = {
  citation: 'Zhou, Suzuki, Zhang and Zayernouri 2020',
  title: 'Fast IMEX time integration of nonlinear stiff fractional differential equations',
  subject: 'stiff systems by `imex`',
  printedTables: 5,
  tables: [
    {
      title: 'Table 1: final error of the Adams–Moulton methods',
      difference:
        'The solution is t^(p + α) with p = 0 and 1. The printed errors hold up to 5e-9 from an unrefined inverse.',
      rows: table1(),
    },
    {
      title: 'Table 2: global error for the stiff system',
      difference:
        'The printed errors are sums over the three unknowns, where the paper defines them as the largest. They belong to the source exponents {α, 1, 4α}: the printed set lacks α, and stalls. With two or three corrections they are up to 2.3% from the scheme solved directly, which gives the expected values.',
      rows: table2(),
    },
    {
      title: 'Table 3: global error for relaxation (Case I)',
      difference:
        'The printed errors of IMEX(0) with corrections are above ours. They are those of a scheme with one correction fewer in the integral of λu, where ours has all M, as the paper states the method. With four corrections, the printed errors stall at that of the unrefined inverse. The expected values with corrections are recomputed.',
      rows: table3(),
    },
    {
      title: 'Table 4: global error for a polynomial solution (Case II)',
      difference: 'The table belongs to u = 1 + t + t² + t³ + t⁴, not to the solution printed with it.',
      rows: table4(),
    },
    {
      title: 'Table 5: global error for an oscillating source (Case III)',
      difference: 'The reference is the adaptive scheme, where the paper takes its own scheme at h = 2^−11.',
      rows: table5(),
    },
  ],
};
