import type { Axis, Domain, FieldEquation } from '../contracts/equation.js';
import type { Formula } from '../contracts/fields.js';
import type { Interval, ScalarFunction } from '../contracts/functions.js';
import { equationOf, formulasOf } from './field-set.js';

/** One of the user's functions in an equation. */
export interface Datum {
  readonly role: 'initial data' | 'source' | 'velocity' | 'diffusion' | 'boundary data';
  readonly f: ScalarFunction;
  /** Where it is used. A side of a rectangle has one axis of length 0. */
  readonly domain: Domain;
}

export function axesOf(domain: Domain): readonly Axis[] {
  return domain.y ? ['x', 'y'] : ['x'];
}

/** The known functions of a formula. Those in a flux count as a diffusivity does. */
function knownsOf({ reads }: Formula, domain: Domain, role: Datum['role'] = 'source'): Datum[] {
  return reads.flatMap((quantity) => {
    if (quantity.kind === 'action') return knownsOf(quantity.operand, domain, 'diffusion');
    return quantity.kind === 'known' ? { role, f: quantity.f, domain } : [];
  });
}

/** The functions of an equation that may vary in space, with those of all its fields. */
export function dataOf(equation: FieldEquation): Datum[] {
  const { fieldSet, domain } = equation;
  if (!fieldSet) return ownData(equation);
  const { fields, derived = [], events = [] } = fieldSet;
  const others = [...derived, ...events.flatMap(({ set = [] }) => set)].map(({ value }) => value);
  return [
    ...fields.flatMap((field) => ownData(equationOf(fieldSet, field))),
    ...fields.flatMap(({ history: f }): Datum[] => (f ? [{ role: 'initial data', f, domain }] : [])),
    ...[...fields.flatMap(formulasOf), ...others].flatMap((formula) => knownsOf(formula, domain)),
  ];
}

function ownData({ domain, initial, rate, source, terms, operators, boundary }: FieldEquation): Datum[] {
  const data: Datum[] = [{ role: 'source', f: source, domain }];
  for (const f of [initial, rate]) if (typeof f === 'function') data.push({ role: 'initial data', f, domain });
  for (const operator of [...operators, ...terms.flatMap((term) => term.operators)]) {
    const role = operator.kind === 'advection' ? 'velocity' : 'diffusion';
    for (const f of Object.values(operator))
      if (typeof f === 'function' && !data.some((known) => known.f === f)) data.push({ role, f, domain });
  }
  for (const axis of domain.y ? axesOf(domain) : []) {
    const ends = boundary[axis] ?? 'periodic';
    if (ends === 'periodic') continue;
    [ends.lower, ends.upper].forEach((side, end) => {
      const place = (domain[axis] as Interval)[end];
      data.push({ role: 'boundary data', f: side.data, domain: { ...domain, [axis]: [place, place] } });
    });
  }
  return data;
}
