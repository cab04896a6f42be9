import type { SolveContext } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { newestWeight, type Channel } from './channels.js';

/** Rounding is worth a warning from this share of the solution's change, which is a tenth of what `verify` allows. */
const NOTICEABLE = 1e-3;

/**
 * Where a kernel grows, the distant past has far larger weights than the newest step, and the memory is a small
 * difference of large terms. Their rounding enters each step, however short it is.
 */
export function warnOfRounding(channels: readonly Channel[], name: string, context: SolveContext): void {
  const isSwamped = ({ signal, rule }: Channel): boolean =>
    signal.kind === 'term' &&
    Number.EPSILON * largestMagnitude(rule.weights) > NOTICEABLE * Math.abs(newestWeight(rule));
  if (!channels.some(isSwamped)) return;
  const fault = `The memory kernel grows so much over the span that rounding may spoil the later values of ${name}`;
  context.warn(`${fault}, and more steps will not cure that. End the span earlier.`);
}
