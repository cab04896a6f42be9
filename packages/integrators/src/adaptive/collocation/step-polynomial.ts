import { legendreValues } from '@fracsolve/core/internal';
import { radau } from './radau.js';
import { plainRoom } from './room.js';
import { mixStages, STAGES } from './stages.js';

/** Coefficients two degrees apart are taken to fall by at least this factor, as those of a resolved function do. */
const LEAST_FALL = 4;
/** A polynomial magnifies its errors fast outside its step. So a guess this many steps ahead uses only these degrees. */
const TRUSTED = [
  { below: 0.7, degree: 8 },
  { below: 1.5, degree: 5 },
  { below: 3, degree: 2 },
];
/** Further ahead the guess is a line, which is followed for at most this many steps. */
const FARTHEST = 8;

/** (k − 1)/k, of Legendre's recurrence. A delay sums a polynomial for every value that it reads, and a division would be felt. */
const RECURRENCE = /* @__PURE__ */ Float64Array.from({ length: STAGES + 1 }, (_, k) => (k - 1) / k);

const legendre = /* @__PURE__ */ new Float64Array(STAGES + 1);

/** Σ coefficient_k · P_k at a share of the step. The coefficients lie `stride` apart, from `first` on. */
export function legendreSum(
  coefficients: Float64Array,
  first: number,
  stride: number,
  share: number,
  degree = STAGES,
): number {
  const x = 2 * share - 1;
  let [lower, value] = [1, x];
  let sum = coefficients[first] + x * coefficients[first + stride];
  for (let k = 2; k <= degree; k++) {
    const higher = x * value + RECURRENCE[k] * (x * value - lower);
    lower = value;
    value = higher;
    sum += value * coefficients[first + k * stride];
  }
  return sum;
}

/** The solution over a step, less its value at the start, in Legendre polynomials of degree 0 to 10. */
export class StepPolynomial {
  /** The coefficient of degree k for unknown i is at k · size + i. */
  readonly coefficients: Float64Array;
  length = NaN;
  private readonly radau = radau();
  private readonly continued = new Float64Array(STAGES * STAGES);
  private continuedRatio = NaN;
  private readonly aboveConstant: Float64Array;

  constructor(
    private readonly size: number,
    room = plainRoom,
  ) {
    this.coefficients = room((STAGES + 1) * size);
    this.aboveConstant = this.coefficients.subarray(size);
  }

  fit(increments: Float64Array, length: number): void {
    mixStages(this.radau.toLegendre, increments, this.coefficients, this.size);
    this.length = length;
  }

  /** The increment of unknown i at a share of the step. */
  at(i: number, share: number): number {
    return legendreSum(this.coefficients, i, this.size, share);
  }

  /** Becomes its own first part, of this length, and writes the increments at the stages of that shorter step. */
  truncate(length: number, increments: Float64Array): void {
    const { size } = this;
    this.radau.nodes.forEach((node, j) => {
      for (let i = 0; i < size; i++) increments[j * size + i] = this.at(i, (node * length) / this.length);
    });
    this.fit(increments, length);
  }

  /**
   * The error in units of the tolerance: the last coefficient, plus the next as the decay of the odd ones predicts it.
   * The second part matters where symmetry makes the last coefficient vanish.
   */
  error(weights: Float64Array): number {
    const { coefficients, size } = this;
    let largest = 0;
    for (let i = 0; i < size; i++) {
      const odd = Math.abs(coefficients[(STAGES - 1) * size + i]);
      const next = odd && odd * (odd / Math.max(LEAST_FALL * odd, Math.abs(coefficients[(STAGES - 3) * size + i])));
      largest = Math.max(largest, (Math.abs(coefficients[STAGES * size + i]) + next) * weights[i]);
    }
    return largest;
  }

  /**
   * The error that a kink against the step before can hide, in units of the tolerance. At an order near 1, a jump in
   * the source before the first stage leaves the polynomial smooth, and shows in nothing else.
   */
  kinkError(before: StepPolynomial, weights: Float64Array): number {
    const { coefficients, size, length } = this;
    // On average the kink lies halfway to the first stage. The slope of P_k at the ends of a step is ±k(k + 1)/length.
    const reach = 0.5 * this.radau.nodes[0] * Math.min(length, before.length);
    let largest = 0;
    for (let i = 0; i < size; i++) {
      let start = 0;
      let end = 0;
      for (let k = 1, slope = 2; k <= STAGES; k++, slope += 2 * k) {
        start += (k % 2 ? slope : -slope) * coefficients[k * size + i];
        end += slope * before.coefficients[k * size + i];
      }
      largest = Math.max(largest, Math.abs(start / length - end / before.length) * weights[i]);
    }
    return reach * largest;
  }

  /** Guesses the increments of the next step. */
  continueInto(increments: Float64Array, length: number): void {
    const { continued, size } = this;
    const ratio = length / this.length;
    if (ratio !== this.continuedRatio) {
      this.continuedRatio = ratio;
      const degree = TRUSTED.find(({ below }) => ratio < below)?.degree ?? 1;
      continued.fill(0);
      for (let j = 0; j < STAGES; j++) {
        legendreValues(degree, 1 + 2 * Math.min(ratio, FARTHEST) * this.radau.nodes[j], legendre);
        for (let k = 1; k <= degree; k++) continued[j * STAGES + k - 1] = legendre[k] - 1;
      }
    }
    mixStages(continued, this.aboveConstant, increments, size);
  }
}
