import { STAGES } from './stages.js';

/**
 * In the basis of normalised Legendre polynomials, the Radau integration matrix is the tridiagonal matrix X
 * (Hairer and Wanner's W-transformation). Its entry at (k, k − 1) is coupling(k), and that at (k − 1, k) the negative.
 */
export function coupling(k: number): number {
  return 0.5 / Math.sqrt(4 * k * k - 1);
}

/** The diagonal of X. */
export function diagonal(k: number): number {
  if (k === 0) return 0.5;
  return k === STAGES - 1 ? 1 / (4 * STAGES - 2) : 0;
}

/** Solves with shift · I + z X for a complex z in the right half-plane, where elimination needs no pivoting. */
export class Resolvent {
  readonly re = new Float64Array(STAGES);
  readonly im = new Float64Array(STAGES);
  private readonly couplings = Float64Array.from({ length: STAGES + 1 }, (_, k) => (k % STAGES ? coupling(k) : 0));
  private readonly pivotRe = new Float64Array(STAGES);
  private readonly pivotIm = new Float64Array(STAGES);
  private zRe = 0;
  private zIm = 0;

  /** Stores the reciprocals of the pivots d_k = shift + z X_kk + z² coupling(k)² / d_(k−1). */
  factor(zRe: number, zIm: number, shift = 1): void {
    this.zRe = zRe;
    this.zIm = zIm;
    let re = 0;
    let im = 0;
    for (let k = 0; k < STAGES; k++) {
      const squareRe = (zRe * zRe - zIm * zIm) * this.couplings[k] ** 2;
      const squareIm = 2 * zRe * zIm * this.couplings[k] ** 2;
      const dRe = shift + zRe * diagonal(k) + squareRe * re - squareIm * im;
      const dIm = zIm * diagonal(k) + squareRe * im + squareIm * re;
      re = this.pivotRe[k] = dRe / (dRe * dRe + dIm * dIm);
      im = this.pivotIm[k] = -dIm / (dRe * dRe + dIm * dIm);
    }
  }

  /** Solves for the real right-hand side at `from`, into `re` and `im`. A `sign` of −1 solves with the transpose. */
  solve(right: Float64Array, from: number, sign = 1): void {
    const { re, im, pivotRe, pivotIm, couplings } = this;
    const zRe = sign * this.zRe;
    const zIm = sign * this.zIm;
    let lastRe = 0;
    let lastIm = 0;
    for (let k = 0; k < STAGES; k++) {
      const sumRe = right[from + k] - couplings[k] * (zRe * lastRe - zIm * lastIm);
      const sumIm = -couplings[k] * (zRe * lastIm + zIm * lastRe);
      lastRe = re[k] = sumRe * pivotRe[k] - sumIm * pivotIm[k];
      lastIm = im[k] = sumRe * pivotIm[k] + sumIm * pivotRe[k];
    }
    for (let k = STAGES - 2; k >= 0; k--) {
      const sumRe = couplings[k + 1] * (zRe * re[k + 1] - zIm * im[k + 1]);
      const sumIm = couplings[k + 1] * (zRe * im[k + 1] + zIm * re[k + 1]);
      re[k] += sumRe * pivotRe[k] - sumIm * pivotIm[k];
      im[k] += sumRe * pivotIm[k] + sumIm * pivotRe[k];
    }
  }
}
