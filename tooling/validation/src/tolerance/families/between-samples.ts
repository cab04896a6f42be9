// Short-lived parts of a right-hand side, which a long step can pass without one of its samples landing on them.
import type { Complex } from 'fracsolve';
import { atRest, every, FLOOR, type Families, type KnownProblem } from '../known-problem.js';
import type { Random } from '../random.js';
import { bisect, pulseResponse } from '../reference/closed-forms.js';
import { plus, power, real, times } from '../reference/complex.js';
import { invertLaplace } from '../reference/laplace.js';
import { accumulate } from '../reference/quadrature.js';

/** Pulses of width 1 around 0, as text and as a function. The reference splits its integral `reach` from the centre. */
const SHAPES: readonly { text: (x: string) => string; value: (x: number) => number; reach: number }[] = [
  { text: (x) => `exp(-${x}^2)`, value: (x) => Math.exp(-(x ** 2)), reach: 6 },
  { text: (x) => `sech(${x})^2`, value: (x) => Math.cosh(x) ** -2, reach: 20 },
  { text: (x) => `1/(1 + ${x}^4)`, value: (x) => 1 / (1 + x ** 4), reach: 3 },
  { text: (x) => `max(0, 1 - abs(${x}))`, value: (x) => Math.max(0, 1 - Math.abs(x)), reach: 1 },
  { text: (x) => `tanh(${x} + 1) - tanh(${x} - 1)`, value: (x) => Math.tanh(x + 1) - Math.tanh(x - 1), reach: 20 },
];

/** One pulse, in time or along the path of an unknown x that moves at speed 1. */
function narrowPulse(random: Random, variable: 't' | 'x'): KnownProblem {
  const [order, end, { text, value, reach }] = [random.order(0.3), random.decades(1, 1000), random.pick(SHAPES)];
  const [centre, width] = [random.between(0.2 * end, 0.8 * end), random.decades(1e-4 * end, 5e-3 * end)];
  const cuts = [0, centre - reach * width, centre, centre + reach * width, end];
  const pieces = cuts.slice(1).map((cut, k) => [cuts[k], cut] as const);
  return {
    input: {
      equations: [`D[${order}] y = ${text(`((${variable} - ${centre})/${width})`)}`, "x' = 1"],
      initial: { y: 0, x: 0 },
    },
    time: [0, end],
    exact: (t) => [accumulate(order, (s) => value((s - centre) / width), pieces, t), t],
    lookAt: [centre, centre + width],
  };
}

/** What gathers while sin(t) is above a level near 1. The sine is given, or is an unknown of its own. */
function aboveLevel(random: Random, sine: 'sin(t)' | 'x'): KnownProblem {
  const [order, level, end] = [random.order(0.3), 1 - random.decades(5e-3, 0.2), random.between(20, 150)];
  const half = Math.acos(level);
  const peaks = every(2 * Math.PI, Math.PI / 2, end + half);
  const pieces = peaks.map((peak) => [peak - half, peak + half] as const);
  const gathered = (t: number): number => accumulate(order, (s) => Math.sin(s) - level, pieces, t);
  const equation = `D[${order}] y = max(0, ${sine} - ${level})`;
  const common = { time: [0, end], lookAt: [peaks[1]] } as const;
  if (sine !== 'x')
    return { ...common, input: { equations: [equation], initial: { y: 0 } }, exact: (t) => [gathered(t)] };
  return {
    ...common,
    input: { equations: [equation, "x'' = -x"], initial: { y: 0, x: [0, 1] } },
    exact: (t) => [gathered(t), Math.sin(t)],
  };
}

export const BETWEEN_SAMPLES: Families = {
  'narrow pulse': (random) => narrowPulse(random, 't'),
  'bump on a path': (random) => narrowPulse(random, 'x'),
  'rectified sine': (random) => aboveLevel(random, 'sin(t)'),
  'threshold on an unknown': (random) => aboveLevel(random, 'x'),

  'pulse train'(random) {
    const [order, rate, period] = [random.order(0.4, 1.6), random.decades(0.01, 1), random.between(0.5, 5)];
    const [width, end] = [random.decades(0.005, 0.2), period * random.between(5, 25)];
    const phase = random.pick([`mod(t, ${period})`, `t - ${period}*floor(t/${period})`]);
    return {
      input: { equations: [`D[${order}] y = (${phase} < ${width}) - ${rate}*y`], initial: { y: atRest(order) } },
      time: [0, end],
      exact: (t) => [pulseResponse(order, rate, every(period, 0, end), width, t)],
    };
  },

  /** It is absorbed in a tiny part of the span. */
  'fast dose'(random) {
    const [order, uptake, rate] = [random.order(0.4), random.decades(5, 1e4), random.decades(0.01, 1)];
    const transform = (s: Complex): Complex =>
      power(times(plus(s, real(uptake)), plus(power(s, order), real(rate))), -1, uptake);
    return {
      input: { equations: [`D[${order}] y = ${uptake}*exp(-${uptake}*t) - ${rate}*y`], initial: { y: 0 } },
      time: [0, random.decades(100, 1e4)],
      exact: (t) => [invertLaplace(transform, 0, t)],
      lookAt: [1 / uptake, 5 / uptake, 1],
    };
  },

  /** Michaelis–Menten elimination. A step along the straight part must not jump the pole just below 0. */
  saturation(random) {
    const [half, start] = [random.decades(1e-8, 1e-2), random.between(0.5, 5)];
    const timeTo = (y: number): number => start - y + half * Math.log(start / y);
    return {
      input: { equations: [`y' = -y/(${half} + y)`], initial: { y: start } },
      time: [0, start * random.decades(1.5, 50)],
      exact: (t) => [bisect((y) => t - timeTo(y), 0, start)],
      floor: FLOOR.peak,
    };
  },
};
