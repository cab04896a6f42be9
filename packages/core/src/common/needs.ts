import type { FieldEquation } from '../contracts/equation.js';
import type { Feature } from '../contracts/features.js';
import type { EventSpec } from '../contracts/problem.js';
import type { System } from '../contracts/system.js';
import { isSteady } from './field-set.js';

/** What a system or an equation says that it needs of a scheme, and what its parts imply. */
export function needsOf(target: System | FieldEquation): Feature[] {
  const needs = new Set(target.needs);
  if (!('size' in target)) return [...needs];
  const { blocks = [], terms, delays } = target;
  if (blocks.some(({ algebraic }) => algebraic)) needs.add('constraints');
  if (blocks.length > 1 && blocks.some(({ range: [start, end] }) => end - start > 1)) needs.add('several-fields');
  if (isSteady(target.time)) needs.add('steady');
  if (delays) needs.add('delays');
  if (terms.some(({ derivative }) => derivative.varying)) needs.add('varying-orders');
  if (terms.some(({ derivative }) => derivative.boundedKernel)) needs.add('jumps');
  return [...needs];
}

/** The system, with the need for resets where one of its events sets the unknowns. */
export function withResets(system: System, events: readonly EventSpec[]): System {
  return events.some(({ set }) => set) ? { ...system, needs: [...(system.needs ?? []), 'resets'] } : system;
}
