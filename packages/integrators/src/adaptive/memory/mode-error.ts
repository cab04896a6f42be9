import type { Complex, Derivative } from '@fracsolve/core';
import { CLEARANCE, PANEL, symbolAt, type Contour } from './contour.js';
import type { ModeLadder } from './mode-ladder.js';
import { ModeWeights, withoutSlope } from './mode-weights.js';

/** The largest difference between the transform of the modes and the symbol, in several measures. */
export interface ModeError {
  /**
   * Relative to the symbol. Short steps pass an error at a large s on to every smaller one, in proportion to s, so it
   * also counts against the symbol there.
   */
  readonly relative: number;
  /** Relative to the symbol at the same s alone, and less what rounding must leave where a symbol falls off faster than s² towards 0. */
  readonly avoidable: number;
  /** Relative to the sum of the sizes of the terms. */
  readonly ofTerms: number;
  /** The least size of the symbol on the real axis. An error in the equation moves the solution by its ratio to this. */
  readonly leastSymbol: number;
}

/** The points on the real axis rise by this factor, from 1/span to about 1e16/span. */
const SPACING = 4;
const REAL_POINTS = 27;
/** The modes that are tested at s are those of a step of this many times 1/|s|, which resolves exp(st) with ease. */
const STEP = 4;
/** What rounding leaves of a sum of some hundreds of modes, whose weights may be larger than the symbol. */
const ROUNDING = 1e-13;

interface Sample {
  readonly s: Complex;
  readonly modulus: number;
  /** symbol(s) − symbol(2s)/2, in which a term in s cancels. That is an ordinary derivative, and has no modes. */
  readonly value: Complex;
  /** The modulus of symbol(s), and the larger of the two parts of `value`, which does not vanish with it. */
  readonly symbol: number;
  readonly size: number;
}

function sample(derivative: Derivative, s: Complex): Sample {
  const once = symbolAt(derivative, s);
  const twice = symbolAt(derivative, { re: 2 * s.re, im: 2 * s.im });
  return {
    s,
    modulus: Math.hypot(s.re, s.im),
    value: { re: once.re - twice.re / 2, im: once.im - twice.im / 2 },
    symbol: Math.hypot(once.re, once.im),
    size: Math.max(Math.hypot(once.re, once.im), Math.hypot(twice.re, twice.im) / 2),
  };
}

/** One point beside each panel of the rising part. A branch cut that crosses it may show nowhere else. */
function* pointsBeside({ shift, height }: Contour, span: number): Generator<Complex> {
  for (let im = PANEL / span; im < height; im += PANEL / span) yield { re: shift + CLEARANCE / span, im };
}

/**
 * Tests the modes that the steps will use against the symbol, to the right of the contour. By Cauchy's formula they
 * agree there only if the contour has left no singularity out. The test stops once `avoidable` is above `limit`.
 */
export function modeError(ladder: ModeLadder, span: number, limit = Infinity): ModeError {
  const { derivative, contour, parts } = ladder;
  const weights = new ModeWeights(ladder, span);
  const rates: Complex[] = [];
  const onAxis = Array.from({ length: REAL_POINTS }, (_, k) =>
    sample(derivative, { re: contour.shift + (CLEARANCE * SPACING ** k) / span, im: 0 }),
  );
  const error = { relative: 0, avoidable: 0, ofTerms: 0, leastSymbol: Math.min(...onAxis.map(({ symbol }) => symbol)) };

  function passes({ s, modulus, value, symbol, size }: Sample): boolean {
    weights.select(STEP / modulus);
    let [re, im, terms] = [-value.re, -value.im, size];
    for (let slot = 0; slot < weights.count; slot++) {
      const weight = { re: weights.values[slot * parts], im: parts === 2 ? weights.values[2 * slot + 1] : 0 };
      const term = withoutSlope(weight, (rates[slot] ??= weights.rate(slot)), s);
      re += term.re;
      im += term.im;
      terms += Math.abs(term.re) + Math.abs(term.im);
    }
    const miss = Number.isFinite(re + im) ? Math.hypot(re, im) : Infinity;
    let [slowest, fastTerms] = [symbol, 0];
    for (const other of onAxis) {
      const ratio = modulus / other.modulus;
      if (ratio > 1) slowest = Math.min(slowest, other.symbol * ratio);
      // A mode of rate r adds about weight · (s/r)² at a smaller s, however small the sum of the modes is.
      else fastTerms = Math.max(fastTerms, other.size * ratio * ratio);
    }
    error.relative = Math.max(error.relative, miss / slowest);
    error.avoidable = Math.max(error.avoidable, (miss - ROUNDING * fastTerms) / size);
    error.ofTerms = Math.max(error.ofTerms, miss / terms);
    return error.avoidable <= limit;
  }

  if (onAxis.every(passes)) for (const s of pointsBeside(contour, span)) if (!passes(sample(derivative, s))) break;
  return error;
}
