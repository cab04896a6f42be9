import type { FieldEquation, SpaceFootprint } from '@fracsolve/core';
import { NUMBER_BYTES } from '../common/footprint.js';
import { isFractional } from '../local/axis-operator.js';
import { localFootprint } from '../local/footprint.js';
import type { LineMesh } from './line.js';

/** For each entry of the full matrix of a fractional operator: the matrices and lists that it is built from. Measured. */
const FRACTIONAL_NUMBERS = 14;

export function elementsFootprint(equation: FieldEquation, meshes: readonly LineMesh[]): SpaceFootprint {
  let fullEntries = 0;
  const shapes = meshes.map(({ degrees }, k) => {
    const unknowns = degrees.reduce((sum, degree) => sum + degree, 1);
    const fractional = equation.operators.filter((each) => isFractional(each) && each.axis === (k ? 'y' : 'x')).length;
    fullEntries += fractional * unknowns ** 2;
    const reach = fractional ? unknowns : degrees.reduce((most, degree) => Math.max(most, degree));
    return { unknowns, reach, samples: 2 * (unknowns + degrees.length) };
  });
  const local = localFootprint(equation, shapes, 'cells or a lower degree');
  return { ...local, bytes: local.bytes + NUMBER_BYTES * FRACTIONAL_NUMBERS * fullEntries };
}
