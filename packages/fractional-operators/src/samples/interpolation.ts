/** Graded and log-spaced times, down to two in a decade, change their spacing by less than this from cell to cell. */
const GRADED = 3.25;
/** A cell that is this many times shorter than its neighbours lies between close times. */
const CLOSE = 4;
/** How often the search for a sample doubles its reach, to get out of a cluster or as far as a gap is wide. */
const DOUBLINGS = 6;

/**
 * The factor by which a polynomial through this many samples may magnify their noise. Even spacing stays below it, also at
 * the end of a table, where a cubic magnifies by 1.6 and a polynomial of degree 7 by 7.
 */
const mostGain = (samples: number): number => Math.max(4, 2 ** (samples - 1));

/** Polynomials through a few neighbouring samples, in powers of x = (t − origin) / unit. */
export class Interpolator {
  readonly coefficients: Float64Array;
  private readonly nodes: Float64Array;
  /** The indices of the samples that the polynomial passes through. */
  private readonly picked: Int32Array;

  constructor(readonly degree: number) {
    this.coefficients = new Float64Array(degree + 1);
    this.nodes = new Float64Array(degree + 1);
    this.picked = new Int32Array(degree + 1);
  }

  /** The polynomial through the samples from `first` on. */
  fit(times: Float64Array, values: Float64Array, first: number, origin: number, unit: number): Float64Array {
    for (let i = 0; i <= this.degree; i++) this.picked[i] = first + i;
    return this.fitPicked(times, values, this.degree, origin, unit);
  }

  /** The polynomial of one cell, where x runs from 0 to 1. */
  cell(times: Float64Array, values: Float64Array, cell: number): Float64Array {
    const first = this.stencil(cell, values.length);
    const width = times[cell + 1] - times[cell];
    if (this.isGraded(times, first)) return this.fit(times, values, first, times[cell], width);
    return this.fitPicked(times, values, this.pickAround(times, cell, times[cell] + width / 2), times[cell], width);
  }

  /** The whole derivative of this order at one sample. */
  derivative(times: Float64Array, values: Float64Array, index: number, order: number): number {
    const first = this.stencil(index, values.length);
    const unit = (times[first + this.degree] - times[first]) / this.degree;
    const degree = this.isGraded(times, first) ? 0 : this.pickForSample(times, index);
    const polynomial =
      degree < order
        ? this.fit(times, values, first, times[index], unit)
        : this.fitPicked(times, values, degree, times[index], unit);
    let value = polynomial[order];
    for (let j = 1; j <= order; j++) value *= j / unit;
    return value;
  }

  /** The first sample of the stencil around this sample or cell, moved inside where it would pass an end. */
  private stencil(index: number, count: number): number {
    return Math.max(0, Math.min(index - (this.degree >> 1), count - 1 - this.degree));
  }

  private isGraded(times: Float64Array, first: number): boolean {
    for (let i = first + 1; i < first + this.degree; i++) {
      const ratio = (times[i + 1] - times[i]) / (times[i] - times[i - 1]);
      if (ratio > GRADED || ratio < 1 / GRADED) return false;
    }
    return true;
  }

  /** Close samples share a polynomial. With one each, the errors of their derivatives would make a step between them. */
  private pickForSample(times: Float64Array, index: number): number {
    const sight = (i: number): number => this.beside(times, this.stencil(i, times.length), i);
    const isClose = (i: number): boolean => CLOSE * (times[index] - times[i]) < Math.abs(sight(i) - times[i]);
    let earliest = index;
    while (earliest > Math.max(0, index - this.degree) && isClose(earliest - 1)) earliest--;
    return this.pickAround(times, earliest, sight(earliest));
  }

  /** The middle of the nearest cell of the stencil that is not unusually short. A derivative at a sample sees that far. */
  private beside(times: Float64Array, first: number, index: number): number {
    const widths = this.nodes.subarray(1);
    for (let i = 0; i < this.degree; i++) widths[i] = times[first + i + 1] - times[first + i];
    // Above the median, as short cells are the majority where times come in threes.
    const usual = widths.sort()[Math.floor((2 * this.degree) / 3)];
    let nearest = Infinity;
    for (let i = first; i < first + this.degree; i++) {
      const middle = (times[i] + times[i + 1]) / 2;
      const isNearer = Math.abs(middle - times[index]) < Math.abs(nearest - times[index]);
      if (isNearer && times[i + 1] - times[i] >= usual / CLOSE) nearest = middle;
    }
    return nearest;
  }

  /**
   * Picks samples outwards from `index`, and returns the degree that they give. It passes over one that would magnify
   * noise at the time `at`, as one does that is close to another. A further one may stand in for it, and else the degree drops.
   */
  private pickAround(times: Float64Array, index: number, at: number): number {
    const { picked, degree } = this;
    const near = degree + 1;
    let count = 1;
    picked[0] = index;
    for (let turn = 1; count <= degree && turn <= 2 * (near + DOUBLINGS); turn++) {
      const step = Math.ceil(turn / 2);
      const reach = step <= near ? step : near << (step - near);
      picked[count] = index + (turn % 2 ? reach : -reach);
      if (picked[count] >= 0 && picked[count] < times.length && this.gain(times, count + 1, at) <= mostGain(count + 1))
        count++;
    }
    return count - 1;
  }

  /** The most that noise of size 1 in the picked samples can move their polynomial at a time: the Lebesgue function. */
  private gain(times: Float64Array, count: number, at: number): number {
    const { picked } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      let weight = 1;
      for (let j = 0; j < count; j++) {
        if (j !== i) weight *= (at - times[picked[j]]) / (times[picked[i]] - times[picked[j]]);
      }
      sum += Math.abs(weight);
    }
    return sum;
  }

  /** Fits the picked samples by divided differences, and multiplies out Newton's form. */
  private fitPicked(
    times: Float64Array,
    values: Float64Array,
    degree: number,
    origin: number,
    unit: number,
  ): Float64Array {
    const { coefficients, nodes, picked } = this;
    for (let i = 0; i <= degree; i++) {
      nodes[i] = (times[picked[i]] - origin) / unit;
      coefficients[i] = values[picked[i]];
    }
    for (let i = degree + 1; i <= this.degree; i++) coefficients[i] = 0;
    for (let level = 1; level <= degree; level++) {
      for (let i = degree; i >= level; i--)
        coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - level]);
    }
    for (let level = degree - 1; level >= 0; level--) {
      for (let i = level; i < degree; i++) coefficients[i] -= nodes[level] * coefficients[i + 1];
    }
    return coefficients;
  }
}

/** The derivative in x of a polynomial in powers of x. */
export function slopeAt(coefficients: Float64Array, x: number): number {
  let slope = 0;
  for (let r = coefficients.length - 1; r > 0; r--) slope = slope * x + r * coefficients[r];
  return slope;
}
