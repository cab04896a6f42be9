// Draws the equation of one field, with the source under which the manufactured fields solve it.
import type { Random } from '../../random.js';
import type { Units } from '../units.js';
import type { Field } from './field.js';
import type { Setting } from './settings.js';
import * as terms from './terms.js';

/** What the equations of a problem share. */
export interface Mix {
  readonly random: Random;
  readonly units: Units;
  readonly setting: Setting;
  readonly fields: readonly Field[];
  readonly hasDelays: boolean;
}

/** As pure numbers. A field with no time derivative needs more diffusion to keep its solution unique. */
const DIFFUSIVITIES = { evolving: [0.01, 0.5], algebraic: [0.1, 1] } as const;

/** Diffusion, a nonlocal operator where the setting has any, or both. */
function spreading({ random, setting, fields }: Mix, context: terms.Context): terms.Term[] {
  const { u, isRectangle } = context;
  const local = terms.diffusion(context, random.pick(fields.slice(0, fields.indexOf(u) + 1)));
  // A one-sided derivative makes a wave ill-posed.
  const operators = setting.nonlocal.filter((name) => u.order <= 1 || !name.endsWith('Derivative'));
  if (!operators.length) return [local];
  const operator = random.pick(operators);
  // Only diffusion is sure to outweigh the first derivatives in a wave, and the second derivatives of other fields.
  if (fields.length === 1 && u.order <= 1 && !isRectangle && random.pick([true, true, false]))
    return [terms.jumps(context, operator, random.between(1.4, 1.9))];
  const mayBeLow = !operator.endsWith('Derivative') && random.pick([true, false]);
  return [local, terms.jumps(context, operator, mayBeLow ? random.between(0.3, 0.9) : random.between(1.1, 1.9))];
}

/** A field takes derivatives of earlier fields alone. The highest terms are then triangular, and so well-posed. */
export function drawEquation(mix: Mix, u: Field): string {
  const { random, units, setting, fields, hasDelays } = mix;
  const isRectangle = Boolean(setting.keys.domain.y);
  const [least, most] = DIFFUSIVITIES[u.order ? 'evolving' : 'algebraic'];
  const context = { random, units, u, diffusivity: random.decades(least, most), isRectangle };
  const index = fields.indexOf(u);
  const oneIn = (count: number): boolean => random.between(0, count) < 1;
  const right = [...spreading(mix, context), terms.reaction(context, fields[(index + 1) % fields.length])];
  if (!u.order || oneIn(4)) right.push(terms.damping(context));
  if (u.order && oneIn(4)) right.push(terms.lowerDerivative(context));
  if (u.order && oneIn(5)) right.push(terms.viscosity(context));
  if (oneIn(1.5)) right.push(terms.transport(context));
  if (isRectangle && oneIn(2)) right.push(terms.mixedDerivative(context));
  if (index > 0 && oneIn(1.5)) right.push(terms.crossTerm(context, random.pick(fields.slice(0, index))));
  if (hasDelays && u.order) right.push(terms.delay(context, random.pick(fields.filter(({ order }) => order))));

  const left = u.order ? terms.leadingDerivative(context) : { written: '0', exact: '0' };
  const sum = (form: keyof terms.Term): string => right.map((term) => term[form]).join(' + ');
  return `${left.written} = ${sum('written')} + (${left.exact} - (${sum('exact')}))`.replaceAll('+ -', '- ');
}
