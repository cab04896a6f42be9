import { checkLimit, LIMITS, type Axis, type Field, type FieldSet, type SpaceFootprint } from '@fracsolve/core';
import { equationOf, formulasOf, quantitiesOf } from '@fracsolve/core/internal';
import { NUMBER_BYTES } from '../common/footprint.js';
import { isFractional } from '../local/axis-operator.js';
import { localFootprint } from '../local/footprint.js';
import type { LineMesh } from './line.js';

/** For each entry of the full matrix of a fractional operator: the matrices and lists that it is built from. Measured. */
const FRACTIONAL_NUMBERS = 14;
/** For each unknown and each quantity that a formula reads: its values, its slopes and their products. */
const QUANTITY_NUMBERS = 8;

/** The operators and actions of a field that reach along a whole line: of one axis, or of any. */
export function nonlocalCount(field: Field, axis?: Axis): number {
  const actions = formulasOf(field)
    .flatMap(quantitiesOf)
    .flatMap((each) => (each.kind === 'action' && each.action.kind !== 'divergence' ? each.action : []));
  const all = [...field.operators.filter(isFractional), ...actions];
  return all.filter((each) => !axis || !('axis' in each) || each.axis === axis).length;
}

function fieldFootprint(set: FieldSet, field: Field, meshes: readonly LineMesh[]): SpaceFootprint {
  let fullEntries = 0;
  const shapes = meshes.map(({ degrees }, k) => {
    const unknowns = degrees.reduce((sum, degree) => sum + degree, 1);
    const fractional = nonlocalCount(field, k ? 'y' : 'x');
    fullEntries += fractional * unknowns ** 2;
    const reach = fractional ? unknowns : degrees.reduce((most, degree) => Math.max(most, degree));
    return { unknowns, reach, samples: 2 * (unknowns + degrees.length) };
  });
  const local = localFootprint(equationOf(set, field), shapes, 'cells or a lower degree');
  const ofFormulas = QUANTITY_NUMBERS * local.unknowns * formulasOf(field).flatMap(quantitiesOf).length;
  return { ...local, bytes: local.bytes + NUMBER_BYTES * (FRACTIONAL_NUMBERS * fullEntries + ofFormulas) };
}

/** The band across m fields is m times as wide as that of one. */
export function elementsFootprint(set: FieldSet, meshes: readonly LineMesh[]): SpaceFootprint {
  const parts = set.fields.map((field) => fieldFootprint(set, field, meshes));
  const total = (key: Exclude<keyof SpaceFootprint, 'remedy'>): number =>
    parts.reduce((sum, part) => sum + (part[key] ?? 0), 0);
  const [{ remedy = '' }] = parts;
  const unknowns = total('unknowns');
  if (parts.length > 1) checkLimit(unknowns, LIMITS.gridPoints, 'unknowns in all fields', remedy, ['solver', 'space']);
  const [factorBytes, lineFactorBytes] = [total('factorBytes'), total('lineFactorBytes')].map(
    (each) => each * parts.length,
  );
  return { unknowns, bytes: total('bytes'), factorBytes, lineFactorBytes, remedy };
}
