import { powerDerivative } from '@fracsolve/fractional-operators';
import { radau } from '../collocation/radau.js';
import { STAGES } from '../collocation/stages.js';
import type { ModeWeights } from './mode-weights.js';
import { symbolOfStages } from './symbol-matrix.js';
import type { KernelFamily } from './varying-kernel.js';

/** A^−α is a Chebyshev series in α on each of so many cells of [0, 1]. These terms reach rounding on cells this narrow. */
const CELLS = 16;
const TERMS = 10;
const SQUARE = STAGES * STAGES;

/** For each cell that has been used, the terms of entry k from k · TERMS on. */
const series: Float64Array[] = [];

function seriesOfCell(cell: number): Float64Array {
  const coefficients = new Float64Array(SQUARE * TERMS);
  for (let node = 0; node < TERMS; node++) {
    const angle = (Math.PI * (node + 0.5)) / TERMS;
    const order = (cell + (1 + Math.cos(angle)) / 2) / CELLS;
    const matrix = symbolOfStages(powerDerivative('caputo', order, [{ order, weight: 1 }]), 1);
    for (let term = 0; term < TERMS; term++) {
      const share = ((term ? 2 : 1) * Math.cos(term * angle)) / TERMS;
      for (let k = 0; k < SQUARE; k++) coefficients[k * TERMS + term] += share * matrix[k];
    }
  }
  return coefficients;
}

/**
 * The symbol s^α at any order. Its weights are step · sin(πα)/π · rate^α on rates in a geometric sequence, so they take one
 * product each, and the tails that `ModeWeights` folds into the end nodes are geometric series.
 */
export class PowerFamily implements KernelFamily {
  private values = new Float64Array(0);
  private readonly chebyshev = new Float64Array(TERMS).fill(1);
  private readonly moments: Float64Array;
  /** The ratio of neighbouring rates to the powers 0, −1, −2, … */
  private readonly falls: Float64Array;
  /** What each moment of the slow and of the fast tail adds to each node. */
  private readonly shares: readonly Float64Array[];
  private readonly logarithms = radau().eigen.values.map(({ re, im }) => ({
    re: Math.log(Math.hypot(re, im)),
    im: Math.atan2(im, re),
  }));

  /** `step` is the logarithm of the ratio of neighbouring rates. */
  constructor(
    private readonly step: number,
    private readonly slots: ModeWeights,
  ) {
    const { lagrange, gap } = slots;
    this.moments = new Float64Array(lagrange.length);
    this.falls = Float64Array.from({ length: lagrange.length + 2 }, (_, power) => Math.exp(-power * step));
    this.shares = [1, 2].map((power) =>
      Float64Array.from(lagrange.flatMap((row, i) => row.map((entry) => entry * Math.exp(-power * i * gap * step)))),
    );
  }

  weights(order: number): Float64Array {
    const { step } = this;
    const { count, offset, gap } = this.slots;
    if (this.values.length < count) this.values = new Float64Array(2 * count);
    const { values } = this;
    const rise = Math.expm1(order * step);
    const ratio = 1 + rise;
    const slowest =
      (step / Math.PI) * Math.sin(Math.PI * Math.min(order, 1 - order)) * Math.exp(order * (offset + 1) * step);
    for (let slot = 1, weight = slowest; slot < count; slot++, weight *= ratio) values[slot] = weight;
    const fastest = values[count - 1];
    values[0] = slowest / rise - this.addTail(slowest, 1 / ratio, 1, 1, gap);
    this.addTail(fastest, ratio, 2, count - 1, -gap);
    return values;
  }

  writeRow(order: number, length: number, row: number, matrix: Float64Array): void {
    const { chebyshev } = this;
    const cell = Math.min(CELLS - 1, Math.floor(order * CELLS));
    const coefficients = (series[cell] ??= seriesOfCell(cell));
    const x = (chebyshev[1] = 2 * (order * CELLS - cell) - 1);
    for (let term = 2; term < TERMS; term++) chebyshev[term] = 2 * x * chebyshev[term - 1] - chebyshev[term - 2];
    const scale = Math.exp(-order * Math.log(length));
    for (let k = row * STAGES; k < (row + 1) * STAGES; k++) {
      let sum = 0;
      for (let term = 0; term < TERMS; term++) sum += coefficients[k * TERMS + term] * chebyshev[term];
      matrix[k] = scale * sum;
    }
  }

  writeEigenvalues(order: number, length: number, out: number[]): void {
    const logLength = Math.log(length);
    this.logarithms.forEach(({ re, im }, k) => {
      const size = Math.exp(order * (re - logLength));
      out[2 * k] = size * Math.cos(order * im);
      out[2 * k + 1] = size * Math.sin(order * im);
    });
  }

  /**
   * Adds the modes beyond the slot `end`, whose weights go on from `weight` by `ratio`, to the nodes `gap` apart from there.
   * The slow tail has the moments from 1 on, and the fast one those from 2 on. Returns the sum of what was added.
   */
  private addTail(weight: number, ratio: number, firstMoment: number, end: number, gap: number): number {
    const { moments, falls, values } = this;
    const shares = this.shares[firstMoment - 1];
    const nodes = moments.length;
    for (let power = 0; power < nodes; power++) {
      const quotient = ratio * falls[firstMoment + power];
      moments[power] = (weight * quotient) / (1 - quotient);
    }
    let total = 0;
    for (let i = 0; i < nodes; i++) {
      let sum = 0;
      for (let power = 0; power < nodes; power++) sum += shares[i * nodes + power] * moments[power];
      values[end + i * gap] += sum;
      total += sum;
    }
    return total;
  }
}
