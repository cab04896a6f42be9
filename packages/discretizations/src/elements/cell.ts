import { barycentricWeights, lagrangeValues, legendreValues } from '@fracsolve/bases';
import { gaussLegendre, gaussLobatto, type Rule } from '@fracsolve/quadrature';
import { waveCell } from './wave-cell.js';

/** The cell [0, 1] with a polynomial of one degree, held by its values at the Gauss–Lobatto nodes. */
export interface ReferenceCell extends Rule {
  readonly degree: number;
  /** True for a cell of sines and cosines. */
  readonly holdsWaves?: boolean;
  /** The Gauss rule of `degree` points, at which fluxes are taken. It is exact for the product of two slopes. */
  readonly flux: Rule;
  /** Each row maps the values to one number: a Legendre coefficient of the polynomial, or of its slope. */
  readonly modes: readonly Float64Array[];
  readonly slopeModes: readonly Float64Array[];
  /** The same for the slope at each node, and at each point of `flux`. */
  readonly slopes: readonly Float64Array[];
  readonly fluxSlopes: readonly Float64Array[];
  /** The same for the value at any position. */
  valuesAt(position: number): Float64Array;
}

const cells: ReferenceCell[] = [];

/** Σ factors[j] · rows[j]. */
function mix(factors: Float64Array, rows: readonly Float64Array[]): Float64Array {
  return factors.map((_, i) => factors.reduce((sum, factor, j) => sum + factor * rows[j][i], 0));
}

function createCell(degree: number): ReferenceCell {
  const { nodes, weights } = gaussLobatto(degree + 1, [0, 1]);
  const flux = gaussLegendre(degree, [0, 1]);
  const barycentric = barycentricWeights(nodes);
  const valuesAt = (position: number): Float64Array => lagrangeValues(nodes, position, barycentric);
  const legendre = Array.from(nodes, (node) => legendreValues(degree, 2 * node - 1));
  // The rule is exact for every product of two Legendre polynomials but the square of the last, which it takes as 1/degree.
  const modes = legendre.map((_, k) =>
    weights.map((weight, j) => (k < degree ? 2 * k + 1 : k) * weight * legendre[j][k]),
  );
  const slopes = Array.from(nodes, (node, i) => {
    const row = nodes.map((other, j) => (j === i ? 0 : barycentric[j] / barycentric[i] / (node - other)));
    return row.fill(-row.reduce((sum, value) => sum + value), i, i + 1);
  });
  const slopeModes = modes.map((row, k) => (k < degree ? mix(row, slopes) : row.map(() => 0)));
  const fluxSlopes = Array.from(flux.nodes, (position) => mix(valuesAt(position), slopes));
  return { degree, nodes, weights, flux, modes, slopeModes, slopes, fluxSlopes, valuesAt };
}

export function referenceCell(degree: number, holdsWaves = false): ReferenceCell {
  if (holdsWaves) return waveCell(degree);
  return (cells[degree] ??= createCell(degree));
}
