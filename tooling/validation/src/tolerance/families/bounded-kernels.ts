// The Caputo–Fabrizio and Atangana–Baleanu derivatives. Unless the right side starts at 0, the solution jumps at the start.
import type { Families, FileKeys, KnownProblem } from '../known-problem.js';
import { rounded, type Random } from '../random.js';
import { bisect } from '../reference/closed-forms.js';
import { collocate } from '../reference/collocation.js';
import { over, plus, power, real, scaled, times } from '../reference/complex.js';
import { invertLaplace, sineTransform, type Transform } from '../reference/laplace.js';

type Type = 'caputo-fabrizio' | 'atangana-baleanu';

const JUMPS_AT_START = {
  names: ['y'],
  isOnJump: (t: number) => t === 0,
  expectedWarning: /^The solution jumps at the start/,
};

/** D y = f means y = y(0) + direct · f + gradual · I^inner f. */
interface Kernel {
  readonly derivatives: FileKeys['derivatives'];
  readonly direct: number;
  readonly gradual: number;
  readonly inner: number;
}

function drawKernel(random: Random, type: Type, order: number): Kernel {
  const normalization = random.pick([1, random.between(0.7, 1.3)]);
  return {
    derivatives: { kernel: { type, order, normalization } },
    direct: (1 - order) / normalization,
    gradual: order / normalization,
    inner: type === 'caputo-fabrizio' ? 1 : order,
  };
}

/** D y = rate · (sin(frequency · t) − y). Half of the orders are close to 1, where the kernel is narrow. */
function forced(random: Random, type: Type): KnownProblem {
  const order = random.pick([random.between(0.1, 0.9), rounded(1 - random.decades(1e-3, 0.1))]);
  const { derivatives, direct, gradual, inner } = drawKernel(random, type, order);
  const [rate, frequency] = [random.decades(0.1, 1e3), random.between(0.3, 3)];
  const start = random.pick([0, random.between(0.5, 2)]);
  const transform: Transform = (s) => {
    const loop = scaled(plus(real(direct), power(s, -inner, gradual)), rate);
    return over(plus(power(s, -1, start), times(loop, sineTransform(s, frequency))), plus(real(1), loop));
  };
  return {
    input: { derivatives, equations: [`D[kernel] y = ${rate}*(sin(${frequency}*t) - y)`], initial: { y: start } },
    time: [0, random.between(3, 30)],
    exact: (t) => [invertLaplace(transform, frequency, t)],
    ...JUMPS_AT_START,
  };
}

export const BOUNDED_KERNELS: Families = {
  'Caputo–Fabrizio': (random) => forced(random, 'caputo-fabrizio'),
  'Atangana–Baleanu': (random) => forced(random, 'atangana-baleanu'),

  /** The size of the jump is itself the root of a cubic. */
  'bounded kernel, nonlinear'(random) {
    const type = random.pick<Type>(['caputo-fabrizio', 'atangana-baleanu']);
    const { derivatives, direct, gradual, inner } = drawKernel(random, type, random.between(0.4, 0.8));
    const [start, end] = [random.between(1.5, 5), random.between(2, 10)];
    const f = (y: number): number => 1 - y ** 3;
    // The part y − direct · f(y) does not jump, and obeys an equation with the Caputo derivative.
    const valueOf = (part: number): number => bisect((y) => y - direct * f(y) - part, 0, start);
    const rhs = ([part]: readonly number[]): number[] => [gradual * f(valueOf(part))];
    const continuous = collocate({ order: inner, rhs, initial: [start], end, step: 0.02 });
    return {
      input: { derivatives, equations: ['D[kernel] y = 1 - y^3'], initial: { y: start } },
      time: [0, end],
      exact: (t) => continuous(t).map(valueOf),
      ...JUMPS_AT_START,
    };
  },
};
