import { InputError, schema, type Axis, type FieldEquation, type Interval, type Schema } from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import { needsRectangle } from './coefficients.js';

export type Breaks = NonNullable<FieldEquation['breaks']>;

/** A list alone is that of x. */
export function breaksSchema(axes: readonly Axis[]): Schema<Breaks> {
  const places = schema.map(schema.list(schema.number(), { min: 0 }), (list) => [...list].sort((a, b) => a - b));
  const forms = schema.union(places, schema.object({ x: schema.optional(places), y: schema.optional(places) }));
  return schema.map(forms, (given, path) => {
    if (Array.isArray(given)) return { x: given };
    if (given.y && axes.length === 1) throw needsRectangle([...path, 'y']);
    return given;
  });
}

export function checkBreaks({ breaks, domain }: Pick<FieldEquation, 'breaks' | 'domain'>): void {
  for (const axis of axesOf(domain)) {
    const [start, end] = domain[axis] as Interval;
    const outside = breaks?.[axis]?.find((place) => place < start || place > end);
    if (outside === undefined) continue;
    const reason = `the break at ${axis} = ${outside} is outside the domain, from ${start} to ${end}.`;
    throw new InputError(`${reason} Remove it or widen the domain.`, { path: ['breaks'] });
  }
}
