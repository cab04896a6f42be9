// The key `set` of an event: unknowns that jump at each crossing.
import { InputError, type EventText, type KeyPath, type Reset } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { toStateFunction } from '../compile/right-hand-side.js';
import type { Probe } from '../lowering/draft.js';
import { holds } from '../tree/operators.js';
import type { Slot } from '../tree/tree.js';
import type { Numbering } from './numbering.js';
import type { WrittenSystem } from './read-equations.js';
import { entriesOf } from './values.js';

/** The new value of an unknown or, with `primes`, of one of its rates. */
export interface Assignment {
  readonly name: string;
  readonly primes: number;
  readonly path: KeyPath;
  readonly target: Probe;
  readonly value: Probe;
}

export function readAssignments(set: NonNullable<EventText['set']>, at: KeyPath, system: WrittenSystem): Assignment[] {
  const { draft, scope } = system;
  return entriesOf(system, new Map(Object.entries(set)), at, true).map(
    ({ equation: { unknown }, primes, value, path }) => {
      const statement = system.statement(String(value), path);
      return {
        name: unknown.name,
        primes,
        path,
        target: draft.probe(unknown, statement),
        value: draft.probe(statement.resolve(scope), statement),
      };
    },
  );
}

function refuse({ path }: Assignment, reason: string): never {
  throw new InputError(reason, { path, atKey: true });
}

/** The places in the state of what an assignment sets: one, or the two parts of a complex unknown. */
function targetsOf(assignment: Assignment, numbering: Numbering): number[] {
  const { name, primes, target } = assignment;
  return target.parts.map((part) => {
    const index = part.kind === 'slot' && part.name.replace(/\.(re|im)$/, '') === name ? numbering.indexOf(part) : -1;
    const isInOperand = numbering.draft.operands.some(({ operand }) => operand.slots.has((part as Slot).slot));
    const levels = index < 0 ? 0 : Math.max(numbering.levels[index], Number(isInOperand));
    if (levels === 0)
      refuse(assignment, `${name} has no derivative, so its equation fixes it. Set the unknowns that it depends on.`);
    if (primes >= levels)
      refuse(
        assignment,
        `the order of ${name} is not above ${primes}, so its equation fixes this rate. Set ${name} itself.`,
      );
    return index;
  });
}

/** All new values are computed from the state before the jump. */
export function compileReset(assignments: readonly Assignment[], numbering: Numbering): Reset {
  const { draft, layout } = numbering;
  const changes = assignments.flatMap((assignment) =>
    targetsOf(assignment, numbering).map((index, k) => ({
      index,
      level: assignment.primes,
      value: toStateFunction(numbering.renumber(assignment.value.parts[k]), layout),
    })),
  );
  // An expression under a derivative jumps with its unknowns, and the memory must not see that jump either.
  const followers = draft.operands.flatMap(({ unknown, operand, order }) => {
    const cause = assignments.find(({ target }) => target.parts.some((part) => operand.slots.has((part as Slot).slot)));
    if (!cause) return [];
    if (order > 1 || holds(operand, 'delay'))
      refuse(
        cause,
        `a reset cannot follow ${excerpt(unknown.name)} under its derivative. Give that expression a name and initial values, and set it.`,
      );
    return { index: numbering.indexOf(unknown), value: toStateFunction(numbering.renumber(operand), layout) };
  });
  return (t, ...levels) => {
    const [state] = levels;
    const values = changes.map(({ value }) => value(t, state));
    changes.forEach(({ index, level }, k) => (levels[level][index] = values[k]));
    for (const { index, value } of followers) state[index] = value(t, state);
  };
}
