import type { DerivedField, Discretization, Field, FieldLayout } from '@fracsolve/core';
import { isSteady, largestMagnitude, reportedNames } from '@fracsolve/core/internal';
import { applyOnGrid } from '../common/line-map.js';
import { evaluateOnGrid } from '../common/nodes.js';
import { rememberingFrozen } from '../common/remembered.js';
import type { Equations } from './equations.js';
import { Moment } from './formulas.js';
import { ordersOf } from './system.js';

/** A field whose unknowns are within this share of where they were put has not moved since the start. */
const UNMOVED = 1e-12;

/** Reads the fields and the derived fields by name. */
export function layoutOf(equations: Equations): FieldLayout {
  const { mesh, formulas } = equations;
  const { set, fields, nodes } = mesh;
  const interpolations = nodes.map((line) => rememberingFrozen((places) => line.interpolation(places)));
  return {
    names: reportedNames(set),
    nodes: fields[0].own.layout.nodes,
    sample(name, t, state, grid) {
      const field = fields.find((each) => each.field.name === name);
      if (field) return field.own.layout.sample('u', t, field.partOf(state), grid);
      const { value } = set.derived?.find((each) => each.name === name) as DerivedField;
      const maps = interpolations.map((mapTo, axis) => mapTo(axis ? (grid.y as ArrayLike<number>) : grid.x));
      return applyOnGrid(maps, formulas.values(value, new Moment(t, state)));
    },
    inspect: (t, state, peak) =>
      fields
        .map((each) => !each.field.auxiliary && each.own.layout.inspect?.(t, each.partOf(state), peak))
        .find(Boolean) || undefined,
  };
}

/** At the start a field is its data as given, and not their projection, which has rounded their jumps. */
export function startingFromData(layout: FieldLayout, { mesh, initial }: Equations): FieldLayout {
  const { set, fields } = mesh;
  return {
    ...layout,
    sample(name, t, state, grid) {
      const values = layout.sample(name, t, state, grid);
      const field = fields.find((each) => each.field.name === name);
      const data = field?.field.initial;
      if (t !== set.time[0] || isSteady(set.time) || typeof data !== 'function' || !field || field.field.start)
        return values;
      const [start, now] = [initial[0], state].map((each) => field.partOf(each));
      const allowed = UNMOVED * largestMagnitude(start);
      if (now.some((value, i) => Math.abs(value - start[i]) > allowed)) return values;
      return evaluateOnGrid(data, grid, t).map((value, i) => (Number.isFinite(value) ? value : values[i]));
    },
  };
}

/** All new values are computed from the state before the jump. An expression under a derivative jumps with its fields. */
export function resetsOf(equations: Equations): Discretization['resetOf'] {
  const { fields, set } = equations.mesh;
  const orders = ordersOf(equations);
  const isOperand = (field: Field): boolean => field.auxiliary === true && orders[set.fields.indexOf(field)] > 0;
  return (reset) => (t, state) => {
    const moment = new Moment(t, state.slice());
    for (const { field, value } of reset)
      state.set(equations.onField(fields[field], value, moment), fields[field].start);
    equations.follow(t, state, (field) => (isOperand(field) ? field.start : undefined));
  };
}
