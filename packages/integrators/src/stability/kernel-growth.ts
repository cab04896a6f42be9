import type { Derivative, System } from '@fracsolve/core';

/** A kernel may oscillate, so its size over a stretch of time is the largest of this many samples. */
const SAMPLES = 16;

function growthOf({ kernel, powers }: Derivative, span: number): number {
  if (powers || !kernel) return 0;
  const sizeUpTo = (end: number): number =>
    Math.max(...Array.from({ length: SAMPLES }, (_, k) => Math.abs(kernel(end * (1 - k / (2 * SAMPLES)), 0))));
  return Math.log(sizeUpTo(span) / sizeUpTo(span / 2)) / (span / 2) || 0;
}

/** The rate r at which the memory kernels grow as e^(rt), over the second half of the span. It is 0 where all decay. */
export function growthOfKernels({ terms, time: [start, end] }: System): number {
  return Math.max(0, ...terms.map(({ derivative }) => growthOf(derivative, end - start)));
}
