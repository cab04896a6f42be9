// The derivative of a formula by the state, kept as the steps that the chain rule gives. It can be applied with no matrix,
// listed entry by entry, or read for what it does to a short wave.
import type { SpaceAction } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { compose, identityMap, lineMap, type LineMap } from '../common/line-map.js';
import type { FieldMesh } from './field-mesh.js';
import type { GridMap } from './grid-map.js';

/** A sum of branches, with a value at each node of the cells. */
export type Tangent = readonly Branch[];

export type Branch =
  /** A map of the unknowns of a field, or of an inner tangent. */
  | { readonly map: GridMap; readonly of: number | Tangent }
  /** An inner tangent times a slope at each node. One that holds on a side alone does nothing to a wave. */
  | { readonly slopes: Float64Array; readonly of: Tangent; readonly isOnSide?: boolean };

/** coefficient · (the actions, one after the other) on a field. */
export interface WaveTerm {
  readonly field: number;
  readonly actions: readonly SpaceAction[];
  /** At the nodes of the cells. */
  readonly coefficients: Float64Array;
}

/** `known` holds the products of this vector so far, since several branches share an inner tangent. */
export function applyTangent(
  mesh: FieldMesh,
  tangent: Tangent,
  vector: Float64Array,
  known: Map<Tangent, Float64Array>,
): Float64Array {
  let sum = known.get(tangent);
  if (sum) return sum;
  for (const branch of tangent) {
    const { of } = branch;
    const inner = typeof of === 'number' ? mesh.fields[of].partOf(vector) : applyTangent(mesh, of, vector, known);
    if ('map' in branch && !sum) {
      sum = branch.map.apply(inner);
      continue;
    }
    sum ??= new Float64Array(mesh.count);
    spend(sum.length);
    if ('slopes' in branch) for (let q = 0; q < sum.length; q++) sum[q] += branch.slopes[q] * inner[q];
    else branch.map.apply(inner).forEach((value, q) => ((sum as Float64Array)[q] += value));
  }
  known.set(tangent, (sum ??= new Float64Array(mesh.count)));
  return sum;
}

export function hasEntries(tangent: Tangent): boolean {
  return tangent.every(
    (branch) => (!('map' in branch) || branch.map.entries) && (typeof branch.of === 'number' || hasEntries(branch.of)),
  );
}

/** The matrix from the state to the nodes of the cells, of a tangent that `hasEntries`. */
export function entriesOf(mesh: FieldMesh, tangent: Tangent): LineMap {
  if (tangent.length === 0) return lineMap(mesh.count, mesh.size, () => {});
  function innerOf(of: number | Tangent): LineMap {
    if (typeof of !== 'number') return entriesOf(mesh, of);
    const { start, size } = mesh.fields[of];
    return lineMap(size, mesh.size, (row, add) => add(start + row, 1));
  }
  const products = tangent.map((branch) => ({
    outer: 'map' in branch ? (branch.map.entries?.() as LineMap) : identityMap(mesh.count),
    scales: 'slopes' in branch ? branch.slopes : undefined,
    inner: innerOf(branch.of),
  }));
  return compose(...products);
}

/** What the tangent does to a wave that is short beside any change of its slopes. */
export function waveTermsOf(mesh: FieldMesh, tangent: Tangent): WaveTerm[] {
  return tangent.flatMap((branch): WaveTerm[] => {
    const { of } = branch;
    const inner =
      typeof of === 'number'
        ? [{ field: of, actions: [], coefficients: new Float64Array(mesh.count).fill(1) }]
        : waveTermsOf(mesh, of);
    if ('map' in branch) {
      const { action } = branch.map;
      return action ? inner.map((term) => ({ ...term, actions: [...term.actions, action] })) : inner;
    }
    const scaled = ({ coefficients }: WaveTerm): Float64Array => coefficients.map((c, q) => c * branch.slopes[q]);
    return branch.isOnSide ? [] : inner.map((term) => ({ ...term, coefficients: scaled(term) }));
  });
}
