// A frequency response needs the equations with one parameter or input as an unknown of its own, which a further equation
// holds at its value. A wave in that equation then passes through every derivative, integral and delay as any unknown does.
import { LIMITS, type KeyPath } from '@fracsolve/core';
import type { Draft } from '../lowering/draft.js';
import type { Scope } from '../names/resolve.js';
import { constant, type Constant, type Tree } from '../tree/tree.js';
import { operate, type Place } from '../tree/operators.js';
import type { Vocabulary } from './scopes.js';
import { Statement, type FileAccess, type TextContext } from './statement.js';

/** The unknown rests, so all its rates are 0. It has as many as the highest derivative could ask for. */
const RATES = 15;
/** Parameters that define each other are read by recursion. This keeps it off the end of the stack. */
const MOST_CHAINED = 50;

/** What a parameter or an input stands for in the equations, where that is not its own value. Other inputs are held still. */
export function drivenMeanings(
  { name: driven, definitions }: NonNullable<FileAccess['driven']>,
  parse: TextContext['parse'],
  { constants, inputs, isComplex }: Vocabulary,
  draft: Draft,
  place: Place,
): (name: string) => Tree | undefined {
  function restingValue(name: string): Constant {
    const signal = inputs.get(name)?.signal;
    return signal
      ? constant(signal.before ?? signal.at(draft.time[0]))
      : (constants.get(name, place.refuse) as Constant);
  }
  const rest = restingValue(driven);
  const initial = [rest, ...Array.from({ length: RATES }, () => constant(0))];
  const unknown = draft.auxiliary(driven, (own) => ({
    left: rest,
    right: own,
    place,
    initial,
    initialUsed: initial.length,
  }));
  // A parameter is read again from its definition, so that one which uses the driven name follows the unknown.
  const meanings = new Map<string, Tree>([
    [driven, isComplex ? operate({ kind: 'part', part: 're' }, unknown) : unknown],
  ]);
  const scope: Scope = { ...constants, get: (name, fail) => meaningOf(name) ?? constants.get(name, fail) };
  let depth = 0;
  function reread(text: string, path: KeyPath): Tree {
    const definition = new Statement(parse(text, path), path);
    const tooLong = (): never =>
      definition.refuse('a response cannot follow this through so many other parameters. Write it in fewer.');
    if (++depth > MOST_CHAINED) tooLong();
    const meaning = definition.resolve(scope);
    depth--;
    return meaning.size > LIMITS.expressionLength ? tooLong() : meaning;
  }
  function meaningOf(name: string): Tree | undefined {
    const text = definitions.get(name);
    if (typeof text === 'string' && !meanings.has(name)) meanings.set(name, reread(text, ['parameters', name]));
    return meanings.get(name) ?? (inputs.has(name) ? restingValue(name) : undefined);
  }
  return meaningOf;
}
