// How a running convolution cuts its history into levels, and the memory that they take.

/** From this many components on, the nearer history goes by matrix products. */
export const WIDE = 16;
/** The most steps that matrix products take alone, and the steps that they take beside FFT levels. */
const LONGEST_PRODUCT = 1024;
const PRODUCT_SPAN = 256;
/** Products take a third of the memory, so they also serve somewhat longer histories of very many numbers. */
const LARGE_HISTORY = { steps: 4096, numbers: 2 ** 25 };
/** The blocks in a group of an FFT level. The top level takes more, to spare transforms that outgrow the cache. */
const GROUP = 16;
const LARGEST_TOP_GROUP = 32;

export interface HistoryLayout {
  /** The steps that are summed directly. */
  readonly head: number;
  /** The steps that matrix products reach, or 0. */
  readonly productSpan: number;
  /** The block of each FFT level, from the shortest to the longest. */
  readonly blocks: readonly number[];
  /** The latest vectors that are held as they came. */
  readonly kept: number;
}

export function layoutOf(steps: number, size: number): HistoryLayout {
  const wide = size >= WIDE;
  const head = wide ? 16 : 32;
  const direct = steps <= (steps * size > LARGE_HISTORY.numbers ? LARGE_HISTORY.steps : LONGEST_PRODUCT);
  const productSpan = wide && steps > head ? (direct ? steps : PRODUCT_SPAN) : 0;
  const blocks: number[] = [];
  for (let block = productSpan || head; block < steps; block *= GROUP) {
    blocks.push(block);
    if (steps <= block * LARGEST_TOP_GROUP + GROUP) break;
  }
  return { head, productSpan, blocks, kept: blocks.at(-1) ?? (productSpan || head) };
}

export function bytesOf({ head, productSpan, blocks, kept }: HistoryLayout, steps: number, size: number): number {
  let numbers = (Math.min(kept, steps) + (productSpan ? head : 0)) * size;
  blocks.forEach((block, level) => {
    // A level holds its pending sums, and for each block of a group a spectrum of each component and of the weights.
    const spectra = level + 1 < blocks.length ? GROUP - 1 : Math.floor((steps - 1) / block);
    numbers += block * size + spectra * (2 * block + 2) * (size + 1);
  });
  return Float64Array.BYTES_PER_ELEMENT * numbers;
}
