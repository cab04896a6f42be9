import { barycentricWeights, differentiationMatrix, lagrangeValues } from '@fracsolve/bases';
import type { AxisBoundary, Interval } from '@fracsolve/core';
import { gaussLegendre } from '@fracsolve/quadrature';
import { compose, forEachInRow, lineMap, type Add, type LineMap } from '../common/line-map.js';
import { curvatureAlong, uniformAxis } from '../common/uniform-grid.js';
import type { AxisScheme, Projection, FluxForm } from './axis-scheme.js';

/** A jump at a face of this share of the solution means that the cells cannot follow it. */
const COARSE_JUMP = 0.3;

/**
 * The LDG method for p = ∂u, ∂(k·p), with the fluxes û = ϑ u⁻ + (1 − ϑ) u⁺ and p̂ = (1 − ϑ) p⁻ + ϑ p⁺.
 *
 * The unknowns are the values at the Gauss points of each cell, where the mass matrix is diagonal and exact. A weak
 * derivative is then the derivative within the cell, plus flux − trace at each face, lifted by ±ℓ_i(face) / weight_i.
 * At an end with a given value, û is that value and p̂ has a penalty. At any other end, the condition gives p̂.
 */
export function ldgAxis(
  interval: Interval,
  boundary: AxisBoundary,
  cells: number,
  degree: number,
  flux: number,
): AxisScheme {
  const { nodes: faces, step } = uniformAxis(interval, cells);
  const count = degree + 1;
  const size = cells * count;
  const rule = gaussLegendre(count, [0, 1]);
  const barycentric = barycentricWeights(rule.nodes);
  const basisAt = (position: number): Float64Array => lagrangeValues(rule.nodes, position, barycentric);
  const [atBottom, atTop] = [basisAt(0), basisAt(1)];
  const derivative = differentiationMatrix(rule.nodes).div(step);
  const unknowns = Float64Array.from(
    { length: size },
    (_, i) => faces[Math.floor(i / count)] + step * rule.nodes[i % count],
  );
  const nodes = new Float64Array(size + 2);
  nodes.set(unknowns, 1);
  [nodes[0], nodes[size + 1]] = interval;

  const conditionAt = (face: number): Exclude<AxisBoundary, 'periodic'>['lower'] | undefined =>
    boundary === 'periodic' ? undefined : face === 0 ? boundary.lower : face === cells ? boundary.upper : undefined;
  const placeOfEnd = (face: number): number => (face ? size + 1 : 0);

  // Padded lines, fluxes and nodes all hold an end, the Gauss points and the other end, so these serve all three.
  function addCell(cell: number, basis: Float64Array, weight: number, add: Add): void {
    for (let j = 0; j < count; j++) add(1 + ((cell + cells) % cells) * count + j, weight * basis[j]);
  }
  function addMean(face: number, ofLower: number, weight: number, add: Add): void {
    addCell(face - 1, atTop, weight * ofLower, add);
    addCell(face, atBottom, weight * (1 - ofLower), add);
  }
  const addInnerTrace = (face: number, weight: number, add: Add): void => addMean(face, face ? 1 : 0, weight, add);

  type AddFlux = (face: number, weight: number, add: Add) => void;

  function valueFlux(ofLower: number): AddFlux {
    return (face, weight, add) => {
      const condition = conditionAt(face);
      if (!condition) addMean(face, ofLower, weight, add);
      else if (condition.gradientWeight === 0) add(placeOfEnd(face), weight / condition.valueWeight);
      else addInnerTrace(face, weight, add);
    };
  }

  const lift = (basis: Float64Array, i: number): number => basis[i % count] / (step * rule.weights[i % count]);

  function addWeakDerivative(i: number, addFlux: AddFlux, add: Add): void {
    const cell = Math.floor(i / count);
    for (let j = 0; j < count; j++) add(1 + cell * count + j, derivative.get(i % count, j));
    addFlux(cell + 1, lift(atTop, i), add);
    addCell(cell, atTop, -lift(atTop, i), add);
    addFlux(cell, -lift(atBottom, i), add);
    addCell(cell, atBottom, lift(atBottom, i), add);
  }

  function diffusion(): FluxForm[] {
    const addValue = valueFlux(flux);
    // The two outer rows hold the penalty at an end with a given value, and the whole of p̂ at any other end.
    const inner = lineMap(size + 2, size + 2, (row, add) => {
      if (row > 0 && row <= size) return addWeakDerivative(row - 1, addValue, add);
      const face = row ? cells : 0;
      const condition = conditionAt(face);
      if (!condition) return;
      const scale = condition.gradientWeight
        ? 1 / condition.gradientWeight
        : ((face ? 1 : -1) * count ** 2) / (step * condition.valueWeight);
      add(row, scale);
      addInnerTrace(face, -scale * condition.valueWeight, add);
    });
    const addGradient: AddFlux = (face, weight, add) => {
      const condition = conditionAt(face);
      if (!condition) return addMean(face, 1 - flux, weight, add);
      add(placeOfEnd(face), weight);
      if (condition.gradientWeight === 0) addInnerTrace(face, weight, add);
    };
    return [
      { points: nodes, inner, outer: lineMap(size, size + 2, (i, add) => addWeakDerivative(i, addGradient, add)) },
    ];
  }

  /** −v ∂u within each cell, and the jump at each face lifted into the cell downwind of it. */
  function advection(): FluxForm[] {
    const slopes = lineMap(size, size + 2, (i, add) => {
      for (let j = 0; j < count; j++) add(1 + i - (i % count) + j, derivative.get(i % count, j));
    });
    const jumps = lineMap(cells + 1, size + 2, (face, add) => {
      if (face === cells && conditionAt(face)) valueFlux(0)(face, 1, add);
      else addCell(face, atBottom, 1, add);
      if (face === 0 && conditionAt(face)) valueFlux(1)(face, -1, add);
      else addCell(face - 1, atTop, -1, add);
    });
    const lifted = (basis: Float64Array, shift: number): LineMap =>
      lineMap(size, cells + 1, (i, add) => add(Math.floor(i / count) + shift, -lift(basis, i)));
    return [
      { points: unknowns, inner: slopes, outer: lineMap(size, size, (i, add) => add(i, -1)) },
      { points: faces, inner: jumps, outer: lifted(atBottom, 0), sign: 1 },
      { points: faces, inner: jumps, outer: lifted(atTop, 1), sign: -1 },
    ];
  }

  /** On a face, where the solution has two values, this gives û. */
  function interpolation(points: ArrayLike<number>): LineMap {
    return lineMap(points.length, size + 2, (row, add) => {
      const position = (points[row] - interval[0]) / step;
      const face = Math.round(position);
      const cell = Math.max(0, Math.min(cells - 1, Math.floor(position)));
      if (Math.abs(position - face) > 1e-9) addCell(cell, basisAt(position - cell), 1, add);
      else if (conditionAt(face)) add(placeOfEnd(face), 1);
      else addMean(face, flux, 1, add);
    });
  }

  const extension = lineMap(size + 2, size + 2, (row, add) =>
    row > 0 && row <= size ? add(row, 1) : valueFlux(flux)(row ? cells : 0, 1, add),
  );

  /** The L2 projection, by a Gauss rule on equal pieces of each cell. */
  function projection(least: number): Projection {
    const piece = gaussLegendre(count + 2, [0, 1]);
    const pieces = Math.max(1, Math.floor(least / (cells * (count + 2))));
    const inCell = pieces * (count + 2);
    const positions = Array.from(
      { length: inCell },
      (_, q) => (Math.floor(q / (count + 2)) + piece.nodes[q % (count + 2)]) / pieces,
    );
    const bases = positions.map(basisAt);
    const total = cells * inCell;
    return {
      points: Float64Array.from(
        { length: total },
        (_, q) => faces[Math.floor(q / inCell)] + step * positions[q % inCell],
      ),
      project: lineMap(size, total, (i, add) => {
        const [start, j] = [Math.floor(i / count) * inCell, i % count];
        bases.forEach((basis, q) =>
          add(start + q, (basis[j] * piece.weights[q % (count + 2)]) / (pieces * rule.weights[j])),
        );
      }),
      evaluate() {
        return lineMap(total, size, (q, add) =>
          bases[q % inCell].forEach((value, j) => add(Math.floor(q / inCell) * count + j, value)),
        );
      },
    };
  }

  function roughness(values: Float64Array): number {
    if (degree === 0) return curvatureAlong(values, values.length, 1);
    let largest = 0;
    for (let face = 0; face <= cells; face++) {
      let jump = 0;
      const add: Add = (column, weight) => (jump += weight * values[column]);
      if (conditionAt(face)) add(placeOfEnd(face), 1);
      else addCell(face ? face : cells - 1, face ? atBottom : atTop, 1, add);
      addInnerTrace(face, -1, add);
      largest = Math.max(largest, Math.abs(jump));
    }
    return largest / COARSE_JUMP;
  }

  return {
    unknowns,
    nodes,
    extension,
    interpolation,
    diffusion,
    advection,
    projection,
    roughness,
    unitMass(place) {
      const mass = new Float64Array(size);
      forEachInRow(compose({ outer: interpolation([place]), inner: extension }), 0, (column, value) => {
        if (column > 0 && column <= size) mass[column - 1] = value / (step * rule.weights[(column - 1) % count]);
      });
      return mass;
    },
  };
}
