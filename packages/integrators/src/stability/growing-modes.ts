import type { Complex } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { over, plus, polar, scaled, times } from '../common/complex.js';
import { isRightSide, newestWeight, RHS, type Channel, type Sampler, type Signal } from '../convolution/channels.js';
import { crowdedAngles, generatingFunction, halfTurns, termsThatCount } from './winding.js';

export interface WatchedScheme {
  readonly name: string;
  readonly channels: readonly Channel[];
  readonly predictor?: { readonly channels: readonly Channel[]; readonly corrections: number };
}

/** A complex matrix of size 1 or 2, row by row. */
type Small = readonly Complex[];

function determinant([a, b, c, d]: Small): Complex {
  return d ? plus(times(a, d), times(b, c), -1) : a;
}

function product(left: Small, right: Small): Small {
  if (left.length === 1) return [times(left[0], right[0])];
  return left.map((_, at) => plus(times(left[at & 2], right[at & 1]), times(left[(at & 2) + 1], right[(at & 1) + 2])));
}

function inverse(matrix: Small): Small {
  const [a, b, c, d] = matrix;
  const adjugate = d ? [d, scaled(b, -1), scaled(c, -1), a] : [{ re: 1, im: 0 }];
  return adjugate.map((entry) => over(entry, determinant(matrix)));
}

/** Σ coefficient(k) · matrices[k] */
function combination(matrices: readonly (readonly number[])[], coefficient: (k: number) => Complex): Small {
  const coefficients = matrices.map((_, k) => coefficient(k));
  return matrices[0].map((_, at) =>
    matrices.reduce((sum, matrix, k) => plus(sum, coefficients[k], matrix[at]), { re: 0, im: 0 }),
  );
}

/** The equations, linearised at a state and projected on one or two orthonormal vectors. */
export class LocalModel {
  private readonly slopes = new Map<Signal, Float64Array[]>();

  constructor(
    private readonly sampler: Sampler,
    private readonly t: number,
    private readonly state: Float64Array,
    private readonly basis: readonly Float64Array[],
  ) {}

  /** Whether the right-hand side pulls against the first vector, so that the equations would damp a move along it. */
  pullsBack(): boolean {
    const [slope] = this.slopesOf(RHS);
    const scale = largestMagnitude(slope);
    const along = slope.reduce((sum, value, i) => sum + (value / scale) * this.basis[0][i], 0);
    return along < -0.7 * Math.sqrt(slope.reduce((sum, value) => sum + (value / scale) ** 2, 0));
  }

  /** The number of modes that the scheme multiplies by more than e^rate in a step: the zeros of its symbol in a disc. */
  modesOfScheme({ channels, predictor }: WatchedScheme, rate: number): number {
    const symbolOf = (own: readonly Channel[]): ((z: Complex) => Small) => {
      const matrices = own.map(({ signal, rows }) => this.project(signal, rows));
      const terms = own.map(({ rule }) => termsThatCount(rule, rate));
      return (z) => combination(matrices, (k) => scaled(generatingFunction(own[k].rule, z, terms[k]), own[k].factor));
    };
    let symbol = symbolOf(channels);
    if (predictor) symbol = this.withPrediction(symbol, symbolOf(predictor.channels), channels, predictor.corrections);
    return halfTurns((angle) => determinant(symbol(polar(Math.exp(-rate), angle))), crowdedAngles(64));
  }

  /** The number of solutions e^(st) of the equations themselves with Re s above `rate`. */
  modesOfEquation(rate: number, step: number): number {
    const { terms } = this.sampler.system;
    const signals: Signal[] = [...terms.map(({ mass }): Signal => ({ kind: 'term', mass })), RHS];
    const matrices = signals.map((signal) => this.project(signal));
    const one = { re: 1, im: 0 };
    const symbol = (angle: number): Complex => {
      // This maps the unit disc onto the half plane, and its lower half onto the upper one.
      const z = polar(1 - 1e-6, -angle);
      const s = plus({ re: rate, im: 0 }, over(plus(one, z, -1), plus(one, z)), 2 / step);
      const [modulus, phase] = [Math.hypot(s.re, s.im), Math.abs(Math.atan2(s.im, s.re))];
      return determinant(combination(matrices, (k) => terms[k]?.derivative.symbol(modulus, phase) ?? scaled(one, -1)));
    };
    return -halfTurns(symbol, crowdedAngles(64));
  }

  /**
   * The corrector C takes its newest right side R at a state that misses the new one by the gap g, so that its symbol is
   * C + R g. The predictor P leaves g = P(0)⁻¹ P, and each correction before the last leaves (C(0) + R)⁻¹ (C + R g).
   */
  private withPrediction(
    corrector: (z: Complex) => Small,
    predictor: (z: Complex) => Small,
    channels: readonly Channel[],
    corrections: number,
  ): (z: Complex) => Small {
    const right = channels.filter(({ signal }) => isRightSide(signal));
    const newest = combination(
      right.map(({ signal, rows }) => this.project(signal, rows)),
      (k) => ({ re: -right[k].factor * newestWeight(right[k].rule), im: 0 }),
    );
    const sum = (a: Small, b: Small): Small => a.map((entry, at) => plus(entry, b[at]));
    const origin = { re: 0, im: 0 };
    const [predict, correct] = [inverse(predictor(origin)), inverse(sum(corrector(origin), newest))];
    return (z) => {
      const implicit = corrector(z);
      let gap = product(predict, predictor(z));
      for (let pass = 0; pass < corrections; pass++) gap = product(correct, sum(implicit, product(newest, gap)));
      return gap;
    };
  }

  private slopesOf(signal: Signal): Float64Array[] {
    const { sampler, t, state, basis } = this;
    let slopes = this.slopes.get(signal);
    if (!slopes) {
      const value = new Float64Array(state.length);
      sampler.value(signal, t, state, value);
      slopes = basis.map((direction) => {
        const slope = new Float64Array(state.length);
        sampler.slope(signal, t, state, value, direction, slope);
        return slope;
      });
      this.slopes.set(signal, slopes);
    }
    return slopes;
  }

  private project(signal: Signal, rows?: Int32Array): number[] {
    const { state, basis } = this;
    const slopes = this.slopesOf(signal);
    const indices = rows ?? Int32Array.from(state.keys());
    return basis.flatMap((left) => slopes.map((slope) => indices.reduce((sum, i) => sum + left[i] * slope[i], 0)));
  }
}
