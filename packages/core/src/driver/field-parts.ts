// What the driver adds to a scheme's work on a field set: the name of a lone field, and events on the series.
import { reportedNames } from '../common/field-set.js';
import type { FieldEquation } from '../contracts/equation.js';
import type { EventSpec } from '../contracts/problem.js';
import type { Discretization, FieldLayout } from '../contracts/system.js';
import type { SeriesReader } from '../solution/series.js';

/** A scheme that knows nothing of field sets calls its one field u. */
export function withOwnName(layout: FieldLayout, { fieldSet }: FieldEquation): FieldLayout {
  const names = fieldSet && reportedNames(fieldSet);
  if (!names || names[0] === layout.names[0]) return layout;
  return {
    names,
    nodes: layout.nodes,
    sample: (_name, t, state, grid) => layout.sample(layout.names[0], t, state, grid),
    inspect: layout.inspect?.bind(layout),
  };
}

/** The events of a field set, as functions of a scheme's state. */
export function eventsOnState(
  { fieldSet }: FieldEquation,
  series: SeriesReader,
  resetOf: Discretization['resetOf'],
): EventSpec[] {
  return (fieldSet?.events ?? []).map((event) => ({
    ...event,
    when: (t, state) => event.when(t, series.read(t, state)),
    set: event.set && resetOf?.(event.set),
  }));
}
