import type { EventSpec, EventText, KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import type { Probe } from '../lowering/draft.js';
import type { Place } from '../tree/operators.js';
import { guardOf, subtract, type Tree } from '../tree/tree.js';
import type { WrittenSystem } from './read-equations.js';
import { readAssignments, type Assignment } from './resets.js';

/** An event whose expressions are still trees. */
export interface WrittenEvent extends Partial<Omit<EventSpec, 'when' | 'set'>> {
  readonly crossing: Probe;
  readonly assignments: readonly Assignment[];
}

/** Whether a tree is a comparison or a product of them, which jumps between 0 and a constant. */
function isCondition(tree: Tree): boolean {
  const value = guardOf(tree)?.value;
  return value !== undefined && (value.kind === 'constant' || isCondition(value));
}

/** `when` is an expression that crosses zero, an equation, or a comparison, which counts when it becomes true. */
export function readCrossing(
  { when, set: _set, ...event }: EventText,
  path: KeyPath,
  system: Pick<WrittenSystem, 'statement' | 'scope'>,
): Partial<Omit<EventSpec, 'when' | 'set'>> & { name: string; crossing: Tree; place: Place } {
  const statement = system.statement(when, [...path, 'when'], /(?<![<>=!])=(?!=)/.test(when));
  const { sides } = statement;
  const [first] = sides;
  const comparison = sides.length === 1 && first.type === 'operator' && /^[<>=]/.test(first.name) ? first : undefined;
  const [left, right] = (comparison?.args ?? sides).map((side) => statement.resolve(system.scope, side));
  // With a direction given, it is that of the left side, however the comparison is turned.
  const becomesTrue = { '>': 'rising', '<': 'falling' }[comparison?.name[0] ?? ''] as WrittenEvent['direction'];
  const crossing = right ? subtract(left, right) : left;
  if (crossing.kind === 'constant' || isCondition(crossing))
    statement.refuse(
      'this never crosses zero. Write an expression that changes sign, or one comparison such as y > 1.',
    );
  const [name, direction] = [event.name ?? excerpt(when), event.direction ?? becomesTrue];
  return { ...event, name, direction, crossing, place: statement };
}

export function readEvent(text: EventText, path: KeyPath, system: WrittenSystem): WrittenEvent {
  const { crossing, place, ...event } = readCrossing(text, path, system);
  return {
    ...event,
    crossing: system.draft.probe(crossing, place, true),
    assignments: readAssignments(text.set ?? {}, [...path, 'set'], system),
  };
}
