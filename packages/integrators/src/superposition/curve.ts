import { countNear } from '@fracsolve/core/internal';

/** Row k holds Legendre's polynomial of degree k in powers of x. */
function legendreInPowers(degree: number): number[][] {
  const rows = [[1], [0, 1]];
  for (let k = 2; k <= degree; k++) {
    const [last, before] = [rows[k - 1], rows[k - 2]];
    rows.push([0, ...last].map((value, j) => ((2 * k - 1) * value - (k - 1) * (before[j] ?? 0)) / k));
  }
  return rows;
}

/** A solution of `size` unknowns as one polynomial for each step, in powers of the x that runs from −1 to 1 over it. */
export class Curve {
  /** The step that was read last. Most reads fall in it, or near it. */
  private step = 0;

  /** The coefficient of x^k for unknown i in step j is at (j · size + i) · terms + k. */
  private constructor(
    readonly times: Float64Array,
    readonly size: number,
    private readonly terms: number,
    private readonly powers: Float64Array,
  ) {}

  /** From the ends of the steps, and the Legendre coefficients of each as a stepper gives them. */
  static ofSteps(times: readonly number[], steps: readonly Float64Array[], size: number): Curve {
    const terms = steps[0].length / size;
    const legendre = legendreInPowers(terms - 1);
    const powers = new Float64Array(steps.length * size * terms);
    for (let j = 0, at = 0; j < steps.length; j++) {
      for (let i = 0; i < size; i++, at += terms) {
        for (let k = terms - 1; k >= 0; k--)
          for (let power = k; power >= 0; power -= 2) powers[at + power] += steps[j][k * size + i] * legendre[k][power];
      }
    }
    return new Curve(Float64Array.from(times), size, terms, powers);
  }

  /** Adds `factor` times the value at t to `out`. At a jump, that is the value after it. */
  addTo(t: number, factor: number, out: Float64Array): void {
    this.addInStep((this.step = this.stepAt(t, this.step)), t, factor, out);
  }

  /** Adds Σ factors[j] · value(t − shifts[j]) over the entries from `first` to `last` − 1. The shifts rise, and none is past t. */
  addShifted(
    t: number,
    shifts: Float64Array,
    factors: Float64Array,
    first: number,
    last: number,
    out: Float64Array,
  ): void {
    const { times } = this;
    if (first >= last) return;
    let step = (this.step = this.stepAt(t - shifts[first], this.step));
    for (let j = first; j < last; j++) {
      if (factors[j] === 0) continue;
      const lag = t - shifts[j];
      if (lag < times[step])
        step = lag === times[0] ? 0 : lag >= times[step - 1] ? step - 1 : this.stepAt(lag, step - 2);
      this.addInStep(step, lag, factors[j], out);
    }
  }

  /** The integral from the start. */
  integral(): Curve {
    const { times, size, terms, powers } = this;
    const raised = new Float64Array((powers.length / terms) * (terms + 1));
    const sums = new Float64Array(size);
    for (let row = 0; row < powers.length / terms; row++) {
      const [step, i] = [Math.floor(row / size), row % size];
      const half = (times[step + 1] - times[step]) / 2;
      let [atStart, atEnd] = [0, 0];
      for (let k = 1; k <= terms; k++) {
        const coefficient = (raised[row * (terms + 1) + k] = (half * powers[row * terms + k - 1]) / k);
        atStart += k % 2 ? -coefficient : coefficient;
        atEnd += coefficient;
      }
      raised[row * (terms + 1)] = sums[i] - atStart;
      sums[i] += atEnd - atStart;
    }
    return new Curve(times, size, terms + 1, raised);
  }

  /** About the largest magnitude of each unknown up to the end of each step, as a curve that is level in each. */
  peaks(): Curve {
    const { times, size, terms, powers } = this;
    const peaks = new Float64Array(powers.length / terms);
    for (let row = 0; row < peaks.length; row++) {
      // The values in the middle and at the two ends are the constant term, and the even terms ± the odd ones.
      const sums = [0, 0];
      for (let k = 0; k < terms; k++) sums[k % 2] += powers[row * terms + k];
      const own = Math.max(Math.abs(powers[row * terms]), Math.abs(sums[0]) + Math.abs(sums[1]));
      peaks[row] = Math.max(own, row < size ? 0 : peaks[row - size]);
    }
    return new Curve(times, size, 1, peaks);
  }

  private stepAt(t: number, guess: number): number {
    const { times } = this;
    return Math.min(countNear(times, t, guess + 1), times.length - 1) - 1;
  }

  private addInStep(step: number, t: number, factor: number, out: Float64Array): void {
    const { times, size, terms, powers } = this;
    const x = (2 * (t - times[step])) / (times[step + 1] - times[step]) - 1;
    const square = x * x;
    for (let i = 0, at = step * size * terms; i < size; i++, at += terms) {
      // Horner's rule for the even and the odd powers side by side, which halves the wait for each product.
      let k = at + terms - 1;
      let even = terms & 1 ? powers[k--] : 0;
      let odd = 0;
      for (; k > at; k -= 2) {
        odd = odd * square + powers[k];
        even = even * square + powers[k - 1];
      }
      out[i] += factor * (even + x * odd);
    }
  }
}
