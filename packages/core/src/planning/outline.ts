// The outline of a system, from which a time scheme plans its memory.
import { countListed } from '../common/listed-times.js';
import { hasStructure } from '../common/operators.js';
import type { FieldEquation } from '../contracts/equation.js';
import type { SpaceFootprint, SystemOutline, TermOutline } from '../contracts/footprint.js';
import type { Interval } from '../contracts/functions.js';
import type { System } from '../contracts/system.js';
import { highestOrder } from '../schema/orders.js';

function outline(unknowns: number, time: Interval, terms: TermOutline[], space?: SpaceFootprint): SystemOutline {
  const factorBytes = space?.factorBytes ?? 0;
  return { unknowns, time, terms, factorBytes, lineFactorBytes: space?.lineFactorBytes ?? factorBytes };
}

/** Before the equation is discretized. A whole order is taken for an ordinary derivative, which the system may correct. */
export function expectedOutline(equation: FieldEquation, space: SpaceFootprint): SystemOutline {
  const fields = equation.fieldSet?.fields ?? [equation];
  const outlines = fields.flatMap(({ terms }) =>
    terms.map(({ derivative: { order } }) => ({
      order: highestOrder(order),
      hasMemory: !Number.isInteger(order),
      unknowns: space.unknowns / fields.length,
    })),
  );
  return outline(space.unknowns, equation.time, outlines, space);
}

export function outlineOf({ size, time, terms, switches }: System, space?: SpaceFootprint): SystemOutline {
  const outlines = terms.map(({ derivative: { order, powers }, mass }) => ({
    order,
    hasMemory: !powers?.every((power) => Number.isInteger(power.order)),
    unknowns: hasStructure(mass, 'sparse') ? Math.min(size, mass.rows.length) : size,
  }));
  return { ...outline(size, time, outlines, space), listedTimes: countListed(switches) };
}
