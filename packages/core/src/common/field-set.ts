import type { FieldEquation } from '../contracts/equation.js';
import type { Feature } from '../contracts/features.js';
import type { Field, FieldSet, Formula, Quantity } from '../contracts/fields.js';
import type { Interval } from '../contracts/functions.js';
import { InputError } from './errors.js';
import { checkLimit } from './limits.js';

/** With the auxiliary ones and both parts of complex ones. The work of a step grows as the cube of their number. */
export const MOST_FIELDS = 32;

export function isSteady([start, end]: Interval): boolean {
  return start === end;
}

/** The name of the complex field that this is a part of, or else the name itself. */
export function wholeName(name: string): string {
  return name.replace(/\.(re|im)$/, '');
}

/** The fields that a solution reports, and then the derived ones. */
export function reportedNames({ fields, derived = [] }: FieldSet): string[] {
  return [...fields, ...derived].filter(({ auxiliary }) => !auxiliary).map(({ name }) => name);
}

/** All that a formula reads, by itself or under its actions. */
export function quantitiesOf({ reads }: Formula): Quantity[] {
  return reads.flatMap((quantity) => [quantity, ...(quantity.kind === 'action' ? quantitiesOf(quantity.operand) : [])]);
}

/** The formulas that the equation of a field holds. */
export function formulasOf({ rest, terms, openSides = {} }: Field): Formula[] {
  const all = [rest, ...terms.map((term) => term.rest), ...Object.values(openSides).flat()];
  return all.filter((formula) => typeof formula === 'object');
}

/** One field as an equation of its own, without its formulas. */
export function equationOf({ domain, time, breaks }: FieldSet, field: Field): FieldEquation {
  const { terms, operators, source, initial, rate, boundary, exact } = field;
  return { domain, time, breaks, terms, operators, source, initial, rate, boundary, exact };
}

function checkFields({ fields, derived = [], series = [] }: FieldSet): void {
  checkLimit(fields.length, MOST_FIELDS, 'fields', 'Write fewer.');
  if (fields.length === 0) throw new InputError('A field set needs at least one field.');
  const names = [...fields, ...derived].map(({ name }) => name);
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice !== undefined) throw new InputError(`Two fields are named ${twice}. Rename one of them.`);
  const unknown = series.flatMap(({ reads }) => reads).find(({ name }) => !names.includes(name));
  if (unknown) throw new InputError(`A series measures ${unknown.name}, which is no field. Use ${names.join(', ')}.`);
  for (const quantity of [...fields.flatMap(formulasOf), ...derived.map(({ value }) => value)].flatMap(quantitiesOf))
    if (quantity.kind === 'field' && !fields[quantity.field])
      throw new InputError(`A formula reads field ${quantity.field}, but they run from 0 to ${fields.length - 1}.`);
  for (const axis of ['x', 'y'] as const) {
    const [ring, open] = [true, false].map((is) =>
      fields.find(({ boundary }) => (boundary[axis] === 'periodic') === is),
    );
    if (!ring || !open) continue;
    const reason = `${ring.name} is periodic along ${axis}, and ${open.name} is not. Make all fields periodic, or none.`;
    throw new InputError(reason, { path: ['boundary'] });
  }
}

function needsOfSet({ fields, derived = [], events = [], time }: FieldSet): Feature[] {
  const hasFormulas = (field: Field): boolean => formulasOf(field).length > 0 || field.openSides !== undefined;
  const needs = {
    'several-fields': fields.length > 1,
    formulas: fields.some(hasFormulas) || derived.length > 0 || events.some(({ set }) => set),
    'initial-rates': fields.some(({ rate }) => rate),
    steady: isSteady(time),
    'weighted-point-mass': fields.some(({ initial }) => typeof initial !== 'function' && (initial.mass ?? 1) !== 1),
  };
  return Object.entries(needs).flatMap(([feature, isNeeded]) => (isNeeded ? feature : []));
}

/** A set of fields as the equation that a model returns. A scheme that knows nothing of sets is offered a plain one alone. */
export function fieldSetEquation(fieldSet: FieldSet): FieldEquation {
  checkFields(fieldSet);
  return { ...equationOf(fieldSet, fieldSet.fields[0]), needs: needsOfSet(fieldSet), fieldSet };
}
