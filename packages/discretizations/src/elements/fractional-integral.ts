// The left fractional integral I^b between piecewise Legendre polynomials.
//
// Its kernel is a sum of decaying modes, r^(b−1)/Γ(b) = (sin πb / π) ∫ s^(−b) e^(−sr) ds, and each mode splits into a factor
// of one cell, a factor of another, and the decay across the gap. Several orders only add up the weights of the modes.
import { jacobiValues, legendreValues } from '@fracsolve/bases';
import type { WeightedOrder } from '@fracsolve/core';
import { multiplyInto } from '@fracsolve/linalg';
import { gaussJacobi } from '@fracsolve/quadrature';
import { gamma } from '@fracsolve/special-functions';
import type { Cell } from './line.js';

/** The trapezoidal rule in log s with this step is accurate to exp(−π²/step), which is rounding. */
const LOG_STEP = 0.3;
/** The rates run from this over the length of the line, below which all act as one, to this over the narrowest cell. */
const RATES = { slowest: 1e-13, fastest: 1e14 };
/** A smaller factor is taken as 0. Its products would be subnormal numbers, which are very slow. */
const NEGLIGIBLE = 1e-100;

function modeWeights(rates: Float64Array, terms: readonly WeightedOrder[]): Float64Array {
  const weights = new Float64Array(rates.length);
  for (const { order: b, weight } of terms) {
    const factor = (weight * LOG_STEP * Math.sin(Math.PI * Math.min(b, 1 - b))) / Math.PI;
    // The first mode stands for all slower ones too, whose weights are a geometric series.
    rates.forEach((rate, m) => (weights[m] += (factor * rate ** (1 - b)) / (m ? 1 : -Math.expm1(-LOG_STEP * (1 - b)))));
  }
  return weights;
}

/** Writes ∫₀¹ P_k(ξ) e^(−2a(1−ξ)) dξ = e^(−a) i_k(a) for k up to the degree, where i_k is a modified spherical Bessel function. */
function decayMoments(a: number, degree: number, out: Float64Array): void {
  out[0] = -Math.expm1(-2 * a) / (2 * a);
  if (a > degree ** 2) {
    // The recurrence is stable upwards while k² < a.
    out[1] = (1 + Math.exp(-2 * a)) / (2 * a) - out[0] / a;
    for (let k = 2; k <= degree; k++) out[k] = out[k - 2] - ((2 * k - 1) / a) * out[k - 1];
    return;
  }
  // Otherwise the ratios i_k / i_(k−1) are found downwards, from so high that the start is forgotten by e^(−k²/a).
  let ratio = 0;
  for (let k = degree + 8 + Math.ceil(7 * Math.sqrt(a)); k > 0; k--) {
    ratio = a / (2 * k + 1 + a * ratio);
    if (k <= degree) out[k] = ratio;
  }
  for (let k = 1; k <= degree; k++) out[k] = out[k] * out[k - 1] > NEGLIGIBLE ? out[k] * out[k - 1] : 0;
}

/** ∫₀¹ P_i I^b P_j at i · count + j. It is exact, since I^b P_j = j!/Γ(j + 1 + b) · ξ^b · P_j^(−b, b). */
function withinCell(b: number, count: number): Float64Array {
  const block = new Float64Array(count * count);
  const { nodes, weights } = gaussJacobi(count, 0, b, [0, 1]);
  const factors = Float64Array.from({ length: count }, (_, j) => gamma(j + 1) / gamma(j + 1 + b));
  nodes.forEach((node, q) => {
    const tests = legendreValues(count - 1, 2 * node - 1);
    const trials = jacobiValues(count - 1, -b, b, 2 * node - 1);
    for (let i = 0; i < count; i++)
      for (let j = 0; j < count; j++) block[i * count + j] += weights[q] * tests[i] * factors[j] * trials[j];
  });
  return block;
}

/**
 * The matrix of Σ weight · ∫ v I^b w, for orders b in [0, 1), where v and w run through the Legendre polynomials of each
 * cell up to its degree. Its transpose is that of the right integral.
 */
export function fractionalIntegral(cells: readonly Cell[], terms: readonly WeightedOrder[]): Float64Array {
  const size = cells.reduce((sum, { reference }) => sum + reference.degree + 1, 0);
  const most = Math.max(...cells.map(({ reference }) => reference.degree)) + 1;
  const slowest = RATES.slowest / (cells[cells.length - 1].upper - cells[0].lower);
  const fastest = RATES.fastest / Math.min(...cells.map(({ width }) => width));
  const modes = Math.ceil(Math.log(fastest / slowest) / LOG_STEP);
  const rates = Float64Array.from({ length: modes }, (_, m) => slowest * Math.exp(m * LOG_STEP));
  const weights = modeWeights(rates, terms);
  const blocks = terms.map(({ order }) => withinCell(order, most));

  const matrix = new Float64Array(size * size);
  /** What each polynomial of the cells so far has put into each mode, decayed to the present face. */
  const carried = new Float64Array(size * modes);
  /** What each polynomial of the present cell takes out of each mode. */
  const taken = new Float64Array(most * modes);
  const moments = new Float64Array(most);
  let start = 0;
  for (const { width, reference } of cells) {
    const count = reference.degree + 1;
    for (let m = 0; m < modes; m++) {
      decayMoments((rates[m] * width) / 2, reference.degree, moments);
      for (let k = 0; k < count; k++) {
        carried[(start + k) * modes + m] = moments[k];
        taken[k * modes + m] = (k % 2 ? -1 : 1) * moments[k] * width * weights[m];
      }
    }
    if (start)
      multiplyInto(matrix, taken, carried, count, modes, start, {
        transposeB: true,
        offsetOut: start * size,
        strideOut: size,
      });
    const decays = rates.map((rate) => Math.exp(-rate * width));
    for (let at = 0; at < start * modes; at += modes)
      for (let m = 0; m < modes; m++)
        carried[at + m] = decays[m] > NEGLIGIBLE && carried[at + m] > NEGLIGIBLE ? carried[at + m] * decays[m] : 0;
    for (let at = start * modes; at < (start + count) * modes; at++) carried[at] *= width;
    terms.forEach(({ order, weight }, term) => {
      const scale = weight * width ** (1 + order);
      for (let i = 0; i < count; i++)
        for (let j = 0; j < count; j++) matrix[(start + i) * size + start + j] += scale * blocks[term][i * most + j];
    });
    start += count;
  }
  return matrix;
}
