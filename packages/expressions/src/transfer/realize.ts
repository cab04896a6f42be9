// A quotient of sums as equations in time, in the observer's canonical form.
//
// Let q₀ > q₁ > … be the orders in Σ a·s^q·y = Σ b·s^q·u, and f_k = b·u − a·y the terms of order q_k, each with its
// delay. Dividing by s^q₀ and nesting, as in Horner's rule, gives a chain of integrals that all start from rest:
//
//     0 = f₀ + x₁,    D^(q₀ − q₁) x₁ = f₁ + x₂,    D^(q₁ − q₂) x₂ = f₂ + x₃,    …
//
// No derivative of the input is needed, and every x stays bounded where y does.
import type { TransferFraction } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { exceeds, highest, isSame, tidySum, type Sum } from './sums.js';

/** Equations as text, for the output `y` under the input `u`. */
export interface Realization {
  readonly equations: readonly string[];
  readonly initial: ReadonlyMap<string, readonly string[]>;
  /** For a signal that follows from its own past with no integral between, as in a neutral equation. */
  readonly history: ReadonlyMap<string, string>;
}

/** Why a quotient has no response in time, with the remedy. Nothing, where it has one. */
export function whyImproper({ numerator, denominator }: TransferFraction): string | undefined {
  const order = denominator[0].order;
  if (exceeds(highest(denominator), order))
    return 'the highest power of s in the denominator has a dead time, so each echo is sharper than the last, without end. Give the loop a lag, so that it has no more zeros than poles.';
  if (!exceeds(highest(numerator), order)) return undefined;
  const [above, below, excess] = [highest(numerator), order, highest(numerator) - order].map((q) => formatNumber(q));
  const fault = `the transfer function has more zeros than poles: s^${above} over s^${below}. Its answer to a step is infinite.`;
  return `${fault} Divide it by a fast lag such as (1 + 1e-3*s^${excess}), or solve for its reciprocal.`;
}

/**
 * The size that a coefficient of this order has among those of the denominator: the upper hull of their logarithms.
 * Dividing each x by it gives all unknowns the unit of y, however many decades the coefficients span.
 */
function sizeAt(order: number, denominator: Sum): number {
  const logs = denominator.map((term) => ({ order: term.order, log: Math.log(Math.abs(term.coefficient)) }));
  const between = logs.flatMap((high) =>
    logs
      .filter((low) => low.order <= order && order <= high.order)
      .map((low) => low.log + ((high.log - low.log) * (order - low.order)) / (high.order - low.order || 1)),
  );
  return Math.exp(between.length ? between.reduce((a, b) => Math.max(a, b)) : (logs.at(-1)?.log ?? 0));
}

/** `state` starts the names of the x. */
function realizeStage(
  { numerator, denominator }: TransferFraction,
  input: string,
  output: string,
  state: string,
): Realization {
  const [leading, ...others] = denominator;
  const orders = [...denominator, ...numerator]
    .map(({ order }) => order)
    .sort((a, b) => b - a)
    .filter((order, k, all) => k === 0 || !isSame(order, all[k - 1]));
  const sizes = orders.map((order, k) => (k ? sizeAt(order, denominator) : leading.coefficient));

  /** f_k + x_(k+1), over a divisor. */
  function rightSide(k: number, divisor: number): string {
    const written = (sum: Sum, sign: number, name: string): string[] =>
      sum
        .filter(({ order }) => isSame(order, orders[k]))
        .map(({ coefficient, delay }) => `${(sign * coefficient) / divisor}*${name}${delay ? `(t - ${delay})` : ''}`);
    const next = k + 1 < orders.length ? [`${sizes[k] / divisor}*${state}${k + 1}`] : [];
    return [...written(numerator, 1, input), ...written(others, -1, output), ...next].join(' + ') || '0';
  }

  const gaps = orders.slice(1).map((order, k) => tidySum(orders[k], -order));
  const chain = gaps.map((gap, k) => `D[${gap}] ${state}${k + 1} = ${rightSide(k + 1, sizes[k])}`);
  // Where nothing feeds y back, no step would see what goes straight through to it. One more state, its integral, does.
  const isUnseen = others.length === 0 && (chain.length === 0 || isSame(highest(numerator), leading.order));
  const states = isUnseen ? [...chain, `D[1] ${state}${chain.length + 1} = ${output}`] : chain;
  const neutral = others.some(({ order }) => isSame(order, leading.order)) ? [output] : [];
  const atRest = (order = 1): string[] => new Array<string>(Math.ceil(order)).fill('0');
  return {
    equations: [`${output} = ${rightSide(0, leading.coefficient)}`, ...states],
    initial: new Map([
      ...states.map((_, k) => [`${state}${k + 1}`, atRest(gaps[k])] as const),
      ...neutral.map((name) => [name, atRest()] as const),
    ]),
    history: new Map(neutral.map((name) => [name, '0'])),
  };
}

/** Quotients in series, from the input on. The first equation is that of y. */
export function realize(stages: readonly TransferFraction[]): Realization {
  const signal = (k: number): string => (k === 0 ? 'u' : k === stages.length ? 'y' : `stage${k}`);
  const parts = stages
    .map((stage, k) => realizeStage(stage, signal(k), signal(k + 1), stages.length > 1 ? `state${k + 1}_` : 'state'))
    .reverse();
  return {
    equations: parts.flatMap(({ equations }) => equations),
    initial: new Map(parts.flatMap(({ initial }) => [...initial])),
    history: new Map(parts.flatMap(({ history }) => [...history])),
  };
}
