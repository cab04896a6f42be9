/** Chebyshev series over a box of time, in the x that runs from −1 to 1 over it. Each has an even count of terms. */
export class BoxSeries {
  /** The Chebyshev points, and the matrix from the values there to the coefficients. */
  readonly nodes: Float64Array;
  private readonly transform: Float64Array;
  /** For the earlier and the later half of a box: row k is the box's T_k as a series over that half. It ends at degree k. */
  private readonly halves: readonly Float64Array[];

  constructor(readonly terms: number) {
    const angleOf = (node: number): number => (Math.PI * (node + 0.5)) / terms;
    const matrix = (entry: (row: number, column: number) => number): Float64Array =>
      Float64Array.from({ length: terms * terms }, (_, at) => entry(Math.floor(at / terms), at % terms));
    const nodes = (this.nodes = Float64Array.from({ length: terms }, (_, node) => Math.cos(angleOf(node))));
    this.transform = matrix((k, node) => ((k ? 2 : 1) / terms) * Math.cos(k * angleOf(node)));
    this.halves = [-1, 1].map((side) =>
      this.transformColumns(matrix((node, k) => Math.cos(k * Math.acos((nodes[node] + side) / 2)))),
    );
  }

  /** Row k of the result is the series of column k of a square of values. Done twice, it fits a function of two variables. */
  transformColumns(values: Float64Array): Float64Array {
    const { terms, transform } = this;
    const out = new Float64Array(terms * terms);
    for (let column = 0; column < terms; column++) {
      for (let k = 0; k < terms; k++) {
        let sum = 0;
        for (let node = 0; node < terms; node++) sum += transform[k * terms + node] * values[node * terms + column];
        out[column * terms + k] = sum;
      }
    }
    return out;
  }

  /** Adds mass · T_k(x) to each moment k, for two masses. Their recurrences run side by side, in the time of one. */
  addMasses(x: number, massAtX: number, y: number, massAtY: number, moments: number[]): void {
    let evenX = massAtX;
    let oddX = massAtX * x;
    let evenY = massAtY;
    let oddY = massAtY * y;
    for (let k = 0; k < this.terms; k += 2) {
      oddX = 2 * x * evenX - oddX;
      oddY = 2 * y * evenY - oddY;
      moments[k] += evenX + evenY;
      moments[k + 1] += oddX + oddY;
      evenX = 2 * x * oddX - evenX;
      evenY = 2 * y * oddY - evenY;
    }
  }

  /** Adds the moments of a half, which is 0 for the earlier one and 1 for the later, to those of its box. */
  addHalf(half: number, ofHalf: readonly number[], moments: number[]): void {
    const { terms } = this;
    const matrix = this.halves[half];
    for (let k = 0; k < terms; k++) {
      let sum = 0;
      for (let l = 0; l <= k; l++) sum += matrix[k * terms + l] * ofHalf[l];
      moments[k] += sum;
    }
  }

  /** Writes several series, one after the other, as series over a half of their box. */
  restrict(half: number, series: Float64Array, out: Float64Array): void {
    const { terms } = this;
    const matrix = this.halves[half];
    for (let at = 0; at < series.length; at += terms) {
      for (let l = 0; l < terms; l++) {
        let sum = 0;
        for (let k = l; k < terms; k++) sum += matrix[k * terms + l] * series[at + k];
        out[at + l] = sum;
      }
    }
  }

  /** Adds the value of each of several series to `out`, by Clenshaw's recurrence. */
  addValues(x: number, series: Float64Array, out: Float64Array): void {
    const { terms } = this;
    for (let i = 0, at = 0; at < series.length; i++, at += terms) {
      let current = 0;
      let previous = 0;
      for (let k = at + terms - 1; k > at; k--) {
        const next = series[k] - previous + 2 * x * current;
        previous = current;
        current = next;
      }
      out[i] += series[at] - previous + x * current;
    }
  }
}
