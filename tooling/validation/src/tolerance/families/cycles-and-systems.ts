// Limit cycles, where errors in the phase add up from one turn to the next, and systems of many unknowns.
import type { Families } from '../known-problem.js';
import { decay } from '../reference/closed-forms.js';
import { collocate } from '../reference/collocation.js';

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

const named = (values: readonly number[]): Record<string, number> =>
  Object.fromEntries(values.map((value, i) => [`u${i}`, value]));

export const CYCLES_AND_SYSTEMS: Families = {
  'Van der Pol'(random) {
    const [order, mu] = random.pick([
      [0.95, 10],
      [random.order(0.8), random.between(1, 10)],
    ]);
    const [start, end] = [random.between(0.5, 2), 100];
    const rhs = ([x, v]: readonly number[]): number[] => [v, mu * (1 - x * x) * v - x];
    return {
      input: { equations: [`D[${order}] x = v`, `D[${order}] v = ${mu}*(1 - x^2)*v - x`], initial: { x: start, v: 0 } },
      time: [0, end],
      exact: collocate({ order, rhs, initial: [start, 0], end, step: (0.1 / mu) ** (1 / order) }),
    };
  },

  Brusselator(random) {
    const [order, b, end] = [random.order(0.8), random.between(2.8, 4), random.between(30, 60)];
    const rhs = ([x, y]: readonly number[]): number[] => [1 - (b + 1) * x + x * x * y, b * x - x * x * y];
    return {
      input: {
        equations: [`D[${order}] x = 1 - (${b} + 1)*x + x^2*y`, `D[${order}] y = ${b}*x - x^2*y`],
        initial: { x: 1.2, y: 2.8 },
      },
      time: [0, end],
      exact: collocate({ order, rhs, initial: [1.2, 2.8], end, step: 0.01 ** (1 / order) }),
    };
  },

  /** Heat flows along a row of cells between cold ends. Each sine wave in the initial values relaxes at its own rate. */
  'chain of cells'(random) {
    const [order, size, coupling] = [random.order(0.3), Math.round(random.between(10, 40)), random.decades(1, 1e4)];
    const cells = range(size);
    const initial = cells.map(() => random.between(0.1, 1));
    const cell = (i: number): string => (i < 0 || i >= size ? '0' : `u${i}`);
    const waves = cells.map((k) => {
      const angle = (Math.PI * (k + 1)) / (size + 1);
      const shape = cells.map((i) => Math.sin(angle * (i + 1)));
      const amplitude = (2 / (size + 1)) * shape.reduce((sum, value, i) => sum + value * initial[i], 0);
      return { shape, amplitude, rate: 4 * coupling * Math.sin(angle / 2) ** 2 };
    });
    return {
      input: {
        equations: cells.map((i) => `D[${order}] u${i} = ${coupling}*(${cell(i - 1)} - 2*u${i} + ${cell(i + 1)})`),
        initial: named(initial),
      },
      time: [0, (random.between(1, 6) / waves[0].rate) ** (1 / order)],
      exact(t) {
        const left = waves.map(({ amplitude, rate }) => amplitude * decay(order, rate, t));
        return cells.map((i) => waves.reduce((sum, { shape }, k) => sum + left[k] * shape[i], 0));
      },
    };
  },

  /** Each neuron inhibits the next, and an odd number of them never settle. */
  'ring of neurons'(random) {
    const [order, gain, end] = [random.order(0.7), random.between(1.5, 3), random.between(10, 30)];
    const cells = range(random.pick([9, 15, 21]));
    const initial = cells.map((i) => (-1) ** i * random.between(0.3, 1));
    const before = (i: number): number => (i || cells.length) - 1;
    const rhs = (u: readonly number[]): number[] => cells.map((i) => -u[i] - Math.tanh(gain * u[before(i)]));
    return {
      input: {
        equations: cells.map((i) => `D[${order}] u${i} = -u${i} - tanh(${gain}*u${before(i)})`),
        initial: named(initial),
      },
      time: [0, end],
      exact: collocate({ order, rhs, initial, end, step: 0.05 }),
    };
  },
};
