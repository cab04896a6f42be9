// The rate of growth of a departure and its standard error, from the logarithm of its size at evenly spaced times.

/** The stretches whose rates give the uncertainty (the method of batch means). Each should outlast the attractor's memory. */
const BATCHES = 20;
/** The samples in each stretch. */
const BATCH = 180;
/** The samples before the first, a tenth of all, in which the solution finds its attractor and the departure its direction. */
export const TRANSIENT = 400;
/** At each end of a stretch the logarithm is averaged over this many samples, which evens out the swing of an oscillation. */
const WINDOW = 40;

export const SAMPLES = TRANSIENT + BATCHES * BATCH + 1;

export interface Rate {
  readonly rate: number;
  readonly error: number;
  /** The rates of the first half and of the second. */
  readonly halves: readonly number[];
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** @param spacing The time from one sample to the next. */
export function rateOf(logarithms: readonly number[], spacing: number): Rate {
  const levels = Array.from({ length: BATCHES + 1 }, (_, k) => {
    const end = TRANSIENT + k * BATCH + 1;
    return mean(logarithms.slice(end - WINDOW, end));
  });
  const rates = levels.slice(1).map((level, k) => (level - levels[k]) / (BATCH * spacing));
  const rate = mean(rates);
  const halves = [rates.slice(0, BATCHES / 2), rates.slice(BATCHES / 2)].map(mean);
  const scatter = Math.sqrt(mean(rates.map((each) => (each - rate) ** 2)) / (BATCHES - 1));
  // A rate that still drifts has neighbouring stretches alike, and their scatter understates its error.
  return { rate, error: Math.max(scatter, Math.abs(halves[0] - halves[1]) / 2), halves };
}
