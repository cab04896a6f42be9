/** Seeded random numbers. All have four digits, so that a problem is easy to read and to write down again. */
export interface Random {
  between(low: number, high: number): number;
  /** Spread evenly over the decades between two positive numbers. */
  decades(low: number, high: number): number;
  pick<T>(choices: readonly T[]): T;
  /** The order 1 in a third of the draws, and otherwise one from `low` to `high`. */
  order(low: number, high?: number): number;
}

const DIGITS = 4;

export const rounded = (value: number): number => Number(value.toPrecision(DIGITS));

// The Lehmer generator "minstd" of Park, Miller and Stockmeyer (1993).
const MULTIPLIER = 48271;
const MODULUS = 2 ** 31 - 1;

/** A stream of numbers that depends on the label alone. Adding a family therefore leaves the others' problems as they are. */
export function seeded(label: string): Random {
  let state = 1;
  const next = (): number => (state = (state * MULTIPLIER) % MODULUS) / MODULUS;
  for (const character of label) {
    // The shift makes the mixing nonlinear. Without it, the streams of neighbouring labels would move in step.
    state = 1 + (((state ^ (state >>> 15)) + character.charCodeAt(0)) % (MODULUS - 1));
    next();
    next();
  }
  const between = (low: number, high: number): number => rounded(low + (high - low) * next());
  return {
    between,
    decades: (low, high) => rounded(low * (high / low) ** next()),
    pick: (choices) => choices[Math.floor(choices.length * next())],
    order: (low, high = 1) => (next() < 1 / 3 ? 1 : between(low, high)),
  };
}
