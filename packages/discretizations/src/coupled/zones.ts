import { constantFunction, type Field, type FieldSet, type SolveContext, type SpaceOperator } from '@fracsolve/core';
import { axesOf, equationOf, formulasOf, quantitiesOf } from '@fracsolve/core/internal';
import type { Zone } from '../common/singular-zones.js';
import type { Survey } from '../elements/survey.js';
import { singularZones } from '../elements/zones.js';

/** Operators that make a field as smooth or as singular as its formulas do. How far they spread it is not known. */
function likeFormulas({ domain }: FieldSet, field: Field): SpaceOperator[] {
  const coefficient = constantFunction(Infinity);
  const actions = formulasOf(field)
    .flatMap(quantitiesOf)
    .flatMap((quantity) => (quantity.kind === 'action' ? quantity.action : []));
  return actions.flatMap((action): SpaceOperator[] => {
    const order = action.kind === 'spectral' ? 2 * action.power : 'order' in action ? action.order : 2;
    return (action.kind === 'spectral' ? axesOf(domain) : [action.axis]).map((axis) =>
      order > 0 && order < 2 ? { kind: 'riesz', axis, order, coefficient } : { kind: 'diffusion', axis, coefficient },
    );
  });
}

/** A field passes its singularities on to those that it is coupled to, so all have the same zones. */
export function zonesOfSet(set: FieldSet, survey: Survey, context: SolveContext): Zone[] {
  const axes = axesOf(set.domain);
  return set.fields.flatMap((field) => {
    if (field.auxiliary) return [];
    const added = likeFormulas(set, field);
    /** No condition holds at the seam of a ring or on a free side, so nothing is singular there. */
    const isOpen = ({ centre }: Zone): boolean =>
      axes.some((axis, k) => {
        const end = set.domain[axis]?.indexOf(centre[k] as number) ?? -1;
        const isSeam = field.boundary[axis] === 'periodic' && added.length > 0;
        return end >= 0 && (isSeam || field.openSides?.[axis]?.[end] === 'free');
      });
    const equation = { ...equationOf(set, field), operators: [...field.operators, ...added] };
    return singularZones(equation, survey, context).filter((zone) => !isOpen(zone));
  });
}
