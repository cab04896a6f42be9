/** @import { TimeTerm } from '@fracsolve/core' */

/** A step that is this much shorter than its distance would lose its weight to cancellation. */
const FAR = 1e-5;

/**
 * The L1 formula for one term D v, where v = mass · u + offset(t) is linear on each step:
 *
 *     D v(t_n) ≈ Σ_j w_(n,j) (v_j − v_(j−1)),   w_(n,j) = the mean of kernel(t_n − s) over step j.
 *
 * A derivative of the Riemann–Liouville kind adds kernel(t_n − t_0) · v_0.
 *
 * @param {TimeTerm} term
 * @param {Float64Array} times
 * @param {Float64Array} initial
 */
export function l1Memory({ derivative, mass, offset }, times, initial) {
  const size = initial.length;
  const values = new Float64Array(times.length * size);
  const shift = new Float64Array(size);

  /** @param {number} t @param {number} integrals */
  const kernel = (t, integrals) => derivative.kernel?.(t, integrals) ?? NaN;

  /** @param {number} n @param {number} j */
  function weight(n, j) {
    const step = times[j] - times[j - 1];
    if (j === n) return kernel(step, 1) / step;
    const distance = times[n] - times[j];
    if (step < FAR * distance) return kernel(distance + step / 2, 0);
    return (kernel(distance + step, 1) - kernel(distance, 1)) / step;
  }

  /** Keeps v_n. @param {number} n @param {Float64Array} state */
  function record(n, state) {
    const value = values.subarray(n * size, (n + 1) * size);
    mass.apply(state, value);
    offset?.(times[n], shift);
    for (let i = 0; i < size; i++) value[i] += shift[i];
  }

  /**
   * Writes D v(t_n) as lead · mass · u_n + past. Adds the past to `known`, and returns the lead.
   *
   * @param {number} n
   * @param {Float64Array} known
   */
  function split(n, known) {
    for (let j = 1; j < n; j++) {
      const w = weight(n, j);
      for (let i = 0, at = j * size; i < size; i++, at++) known[i] += w * (values[at] - values[at - size]);
    }
    const lead = weight(n, n);
    const ofStart = derivative.subtractsInitial ? 0 : kernel(times[n] - times[0], 0);
    offset?.(times[n], shift);
    for (let i = 0; i < size; i++) known[i] += lead * (shift[i] - values[(n - 1) * size + i]) + ofStart * values[i];
    return lead;
  }

  record(0, initial);
  return { mass, record, split };
}
