// Measured inputs. Each sample is a jump, a kink or a weaker corner, which the memory keeps.
import { atRest, type Families, type KnownProblem } from '../known-problem.js';
import { rounded, type Random } from '../random.js';
import { over, plus, power, real, times } from '../reference/complex.js';
import { invertLaplace, type Transform } from '../reference/laplace.js';
import { drawTable, onsetsOf, superpose, type Between, type Table } from '../reference/signal.js';

const MOST_SAMPLES = 30;

/** The answer of a linear equation at rest, whose transfer function has no pole above `height`. */
function filtered(table: Table, transfer: Transform, height: number, end: number): Omit<KnownProblem, 'input'> {
  const onsets = onsetsOf(table);
  const response = (source: Transform, t: number): number =>
    invertLaplace((s) => times(transfer(s), source(s)), height, t);
  return {
    time: [0, end],
    names: ['y'],
    exact: (t) => [superpose(onsets, response, t)],
    lookAt: table.times.slice(1, 5).flatMap((t) => (t < 0.99 * end ? [t + 1e-4 * end] : [])),
  };
}

/** D y = rate · (u − y), from a slow filter to one that follows the input closely. */
function driven(random: Random, between: Between): KnownProblem {
  const [order, end] = [random.order(0.2, 1.6), random.decades(1, 1e4)];
  const rate = rounded(random.decades(1, order > 1 ? 100 : 1e5) / end ** order);
  const u = drawTable(random, between, end, MOST_SAMPLES);
  const transfer: Transform = (s) => over(real(rate), plus(power(s, order), real(rate)));
  return {
    input: { inputs: { u }, equations: [`D[${order}] y = ${rate}*(u - y)`], initial: { y: atRest(order) } },
    ...filtered(u, transfer, order > 1 ? rate ** (1 / order) : 0, end),
  };
}

export const INPUTS: Families = {
  'input joined by lines': (random) => driven(random, 'linear'),
  'input that holds': (random) => driven(random, 'hold'),
  'input joined smoothly': (random) => driven(random, 'smooth'),

  /** The stress in a Zener solid under a measured strain. It jumps wherever the strain does, which may be at the start. */
  'input under a derivative'(random) {
    const [order, end, glassy] = [random.order(0.2), random.decades(1, 100), random.decades(2, 100)];
    const table = drawTable(random, random.pick(['linear', 'hold', 'smooth']), end, MOST_SAMPLES);
    const u = { ...table, values: table.values.with(0, random.pick([0, table.values[0]])), before: 0 };
    const transfer: Transform = (s) => over(plus(real(1), power(s, order, glassy)), plus(real(1), power(s, order)));
    return {
      input: { inputs: { u }, equations: [`y + D[${order}] y = u + ${glassy}*D[${order}] u`], initial: { y: 0 } },
      ...filtered(u, transfer, 0, end),
      isOnJump: (t) => u.times.includes(t),
    };
  },
};
