import type { Axis, Domain, FieldEquation } from '../contracts/equation.js';
import type { Interval, ScalarFunction } from '../contracts/functions.js';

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

/** The functions of an equation that may vary in space. */
export function dataOf({ domain, initial, source, terms, operators, boundary }: FieldEquation): Datum[] {
  const data: Datum[] = [{ role: 'source', f: source, domain }];
  if (typeof initial === 'function') data.push({ role: 'initial data', f: initial, domain });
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
