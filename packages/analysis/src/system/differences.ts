// Slopes by central differences, for functions that give no Jacobian.

/** The step of a central difference, as a share of its unknown. It balances truncation and rounding near 1e-10. */
const STEP = 2 ** -17;
/** An unknown that passes through 0 still has this share of its usual size, as far as a step goes. */
const LEAST_SHARE = 2 ** -10;
/** Each shorter step is this share of the last. It is no power of 2, so that rounded differences do not agree by chance. */
const SHORTER = 0.137;
/** So many shorter steps reach down ten decades. */
const MOST_SHORTENINGS = 12;
/** Two steps whose slopes agree to this share are both short enough. */
const AGREEMENT = 1e-7;

/** The step for differences in an unknown of this value and this usual size. */
export function stepFor(value: number, size: number): number {
  const step = STEP * Math.max(Math.abs(value), LEAST_SHARE * size);
  // A step that the sum holds exactly leaves no error in the slope of a linear term.
  return value + step - value;
}

/**
 * Slopes that a shorter step confirms. A function may bend on a scale far below the usual size of its unknown, as the law
 * of a diode does. A slope that no step confirms stays that of the first.
 */
export function confirmedSlopes(
  slopesBy: (step: number) => Float64Array,
  value: number,
  firstStep: number,
): Float64Array {
  const result = slopesBy(firstStep).slice();
  let [last, open] = [result.slice(), [...result.keys()]];
  for (let k = 1; k <= MOST_SHORTENINGS && open.length > 0; k++) {
    const next = slopesBy(value + firstStep * SHORTER ** k - value).slice();
    const coarser = last;
    open = open.filter((i) => {
      // Further down, two slopes of 0 only show that the step has vanished in the rounding.
      const isConfirmed = Math.abs(next[i] - coarser[i]) <= AGREEMENT * Math.abs(next[i]) && (k === 1 || next[i] !== 0);
      if (isConfirmed && k > 1) result[i] = next[i];
      return !isConfirmed;
    });
    last = next;
  }
  return result;
}
