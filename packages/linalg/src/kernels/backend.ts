import { InputError } from '@fracsolve/core';
import { isAtCheckpoint } from '@fracsolve/core/internal';
import type { Kernels } from './kernels.js';
import { plainKernels } from './plain.js';
import { simdAvailable, simdKernels } from './simd.js';

export type KernelBackend = 'simd' | 'plain';

/** Plain JavaScript does this many multiplications in about the time that it takes to start the SIMD kernels. */
const START_WORK = 100_000;
/** A scratch heap of more numbers is used once and dropped. */
const LARGEST_KEPT_SCRATCH = 2 ** 23;
const SMALLEST_SCRATCH = 2 ** 16;
/** The heap of a workspace ends in so many numbers that belong to nobody. A small factor of a product is copied there. */
export const SPARE_NUMBERS = 128;

let plainSelected = false;
let workSeen = 0;
let simdScratch: Kernels | undefined;
let plainScratch: Kernels | undefined;
const workspaces = /* @__PURE__ */ new WeakMap<ArrayBufferLike, Kernels>();

/** Which kernels do large dense work, and the bytes of WebAssembly memory that they keep between calls. */
export function kernelStatus(): { backend: KernelBackend; scratchBytes: number } {
  return {
    backend: !plainSelected && simdAvailable() ? 'simd' : 'plain',
    scratchBytes: simdScratch?.heap.buffer.byteLength ?? 0,
  };
}

/** Runs synchronous `work` on the given kernels, for tests and benchmarks. `simd` falls back where it is missing. */
export function withKernels<Result>(backend: KernelBackend, work: () => Result): Result {
  if (backend !== 'simd' && backend !== 'plain') {
    throw new InputError(`There are no kernels named "${String(backend)}". Choose "simd" or "plain".`);
  }
  const before = plainSelected;
  plainSelected = backend === 'plain';
  workSeen = START_WORK;
  try {
    return work();
  } finally {
    plainSelected = before;
  }
}

function scratchLength(length: number): number {
  return length > LARGEST_KEPT_SCRATCH ? length : Math.max(SMALLEST_SCRATCH, 2 ** Math.ceil(Math.log2(length)));
}

/** The SIMD kernels on a scratch heap, once the `work` asked for so far (in multiplications) repays their start. */
export function borrowSimd(length: number, work: number): Kernels | undefined {
  if (plainSelected || (workSeen += work) < START_WORK) return undefined;
  if (isAtCheckpoint()) return simdKernels(length);
  if (simdScratch && simdScratch.heap.length >= length) return simdScratch;
  const kernels = simdKernels(scratchLength(length));
  if (length <= LARGEST_KEPT_SCRATCH) simdScratch = kernels ?? simdScratch;
  return kernels;
}

/**
 * The best kernels on a scratch heap of at least `length` numbers. The heap holds junk, and the next borrower reuses it.
 * One who comes during a checkpoint gets a heap of its own, since the work that waits may still hold the usual one.
 */
export function borrowKernels(length: number, work: number): Kernels {
  const simd = borrowSimd(length, work);
  if (simd) return simd;
  if (isAtCheckpoint()) return plainKernels(new Float64Array(length));
  if (plainScratch && plainScratch.heap.length >= length) return plainScratch;
  const kernels = plainKernels(new Float64Array(scratchLength(length)));
  if (length <= LARGEST_KEPT_SCRATCH) plainScratch = kernels;
  return kernels;
}

/**
 * A zeroed array that the SIMD kernels can reach. `multiplyInto` copies nothing when its three arrays are parts of one
 * workspace (cut with `subarray`), which makes thin, small and repeated products fast. It is freed like any array.
 * Take one for a whole solve, not one for each step.
 */
export function createWorkspace(length: number): Float64Array {
  const kernels = plainSelected ? undefined : simdKernels(length + SPARE_NUMBERS);
  if (!kernels) return new Float64Array(length);
  workspaces.set(kernels.heap.buffer, kernels);
  return kernels.heap.subarray(0, length);
}

/** The best kernels on a zeroed heap that the caller keeps. */
export function ownKernels(length: number): Kernels {
  return (plainSelected ? undefined : simdKernels(length)) ?? plainKernels(new Float64Array(length));
}

/** The kernels whose heap holds `array`, if it is part of a workspace. */
export function kernelsOwning(array: Float64Array): Kernels | undefined {
  return plainSelected ? undefined : workspaces.get(array.buffer);
}
