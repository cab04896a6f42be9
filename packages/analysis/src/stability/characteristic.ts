// The characteristic matrix Δ(s) = Σ K(s) M − J − Σ J_delay e^(−sτ) of a system at rest. A small departure e^(st) solves the
// equations where its determinant is 0, and Δ(iω)⁻¹ is their response to a wave.
import type { Complex, Derivative, System, TransferTerm } from '@fracsolve/core';
import { toDense } from '@fracsolve/linalg';
import type { Slopes } from '../system/linearizer.js';
import { eliminate, type Augmented } from './elimination.js';
import type { Logarithm } from './follow.js';

/** One term, matrix · symbol(s) · e^(−delay·s). Its symbol is s^order, unless it has another. */
export interface Part {
  readonly matrix: Float64Array;
  readonly order: number;
  readonly symbol?: Derivative['symbol'];
  readonly delay: number;
}

/** s = e^(log + i·angle). The logarithm lets a power of low order reach roots beyond the range of doubles. */
export interface Place {
  readonly log: number;
  readonly angle: number;
}

/** Far beyond where any delay has lost its phase to rounding, and small enough to be multiplied by one. */
const LARGEST_MODULUS = 1e250;

/** A term's factor at s. `delayed` scales it where it has a delay. */
function factorOf({ order, symbol, delay }: Part, { log, angle }: Place, delayed: number): Complex {
  const polar = (modulus: number, phase: number): Complex => ({
    re: modulus * Math.cos(phase),
    im: modulus * Math.sin(phase),
  });
  const own = symbol?.(Math.exp(log), angle) ?? polar(Math.exp(order && order * log), order * angle);
  if (delay === 0) return own;
  const length = delay * Math.min(Math.exp(log), LARGEST_MODULUS);
  const lag = polar(delayed * Math.exp(-length * Math.cos(angle)), -length * Math.sin(angle));
  return { re: own.re * lag.re - own.im * lag.im, im: own.re * lag.im + own.im * lag.re };
}

export class Characteristic {
  readonly longestDelay: number;

  constructor(
    readonly size: number,
    readonly parts: readonly Part[],
  ) {
    this.longestDelay = Math.max(...parts.map(({ delay }) => delay));
  }

  static ofSystem({ size, terms, delays, time: [start] }: System, { present, delayed }: Slopes): Characteristic {
    const ofTerms = terms.flatMap(({ mass, derivative }): Part[] => {
      const [matrix, { powers, order }] = [toDense(mass), derivative];
      // A sum of many powers, as a distribution of orders is, costs less as one symbol.
      if (powers?.length === 1)
        return [{ matrix: matrix.map((each) => powers[0].weight * each), order: powers[0].order, delay: 0 }];
      return [{ matrix, order, symbol: (modulus, angle) => derivative.symbol(modulus, angle), delay: 0 }];
    });
    const lags = [0, ...(delays?.readTimes ?? []).map((readTime) => start - readTime(start))];
    const ofSlopes = [present, ...delayed].map((slopes, k) => ({
      matrix: slopes.map((each) => -each),
      order: 0,
      delay: lags[k],
    }));
    const isThere = (part: Part): boolean => part === ofSlopes[0] || part.matrix.some(Boolean);
    return new Characteristic(size, [...ofTerms, ...ofSlopes].filter(isThere));
  }

  static ofSum(terms: readonly TransferTerm[]): Characteristic {
    const parts = terms.map(({ coefficient, order, delay }) => ({
      matrix: Float64Array.of(coefficient),
      order,
      delay,
    }));
    return new Characteristic(1, parts);
  }

  /** The logarithm of det Δ(s), with the terms that have a delay taken at this share of their strength. */
  determinant(place: Place, delayed = 1): Logarithm {
    return eliminate(this.matrixAt(place, delayed, 0));
  }

  /** Δ(s)⁻¹ times a vector. It is NaN where s is a root. */
  solve(place: Place, vector: Float64Array): Complex[] {
    const { size } = this;
    const matrix = this.matrixAt(place, 1, 1);
    const at = (i: number): number => i * (size + 1) + size;
    vector.forEach((value, i) => (matrix.re[at(i)] = value));
    const factor = Number.isFinite(eliminate(matrix).size) ? 1 : NaN;
    return Array.from(vector, (_, i) => ({ re: factor * matrix.re[at(i)], im: factor * matrix.im[at(i)] }));
  }

  /**
   * Whether the terms with a delay are too weak at s to make the determinant 0, whatever their phases. With A the other
   * terms, that is so where the spectral radius of Σ |A⁻¹ · term| is below 1, and `bound` leaves a margin.
   */
  outweighsDelays(place: Place, bound: number): boolean {
    const { size } = this;
    const delayed = this.parts.filter(({ delay }) => delay > 0);
    const matrix = this.matrixAt(place, 0, size * delayed.length);
    const width = matrix.re.length / size;
    const at = (k: number, term: number): number => Math.floor(k / size) * width + (term + 1) * size + (k % size);
    delayed.forEach((part, term) => {
      const { re, im } = factorOf(part, place, 1);
      part.matrix.forEach((value, k) => (matrix.re[at(k, term)] = value * Math.hypot(re, im)));
    });
    if (!Number.isFinite(eliminate(matrix).size)) return false;
    const margin = new Float64Array(size * size).map((_, k) =>
      delayed.reduce(
        (rest, _, term) => rest - Math.hypot(matrix.re[at(k, term)], matrix.im[at(k, term)]),
        k % (size + 1) ? 0 : bound,
      ),
    );
    // The radius of a matrix B with no negative entry is below the bound exactly if bound·I − B has positive pivots.
    for (let k = 0; k < size; k++) {
      if (!(margin[k * size + k] > 0)) return false;
      for (let i = k + 1; i < size; i++) {
        const factor = margin[i * size + k] / margin[k * size + k];
        for (let j = k + 1; factor !== 0 && j < size; j++) margin[i * size + j] -= factor * margin[k * size + j];
      }
    }
    return true;
  }

  /** Δ(s), with room for right-hand sides. */
  private matrixAt(place: Place, delayed: number, rightSides: number): Augmented {
    const { size } = this;
    const width = size + rightSides;
    const [re, im] = [new Float64Array(size * width), new Float64Array(size * width)];
    for (const part of this.parts) {
      const factor = factorOf(part, place, delayed);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          re[i * width + j] += factor.re * part.matrix[i * size + j];
          im[i * width + j] += factor.im * part.matrix[i * size + j];
        }
      }
    }
    return { size, re, im };
  }
}
