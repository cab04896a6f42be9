// A frequency response needs the equations with one parameter or input as an unknown of its own, which a further equation
// holds at its value. A wave in that equation then passes through every derivative, integral and delay as any unknown does.
import type { Draft } from '../lowering/draft.js';
import { add, constant, multiply, subtract, type Constant, type Tree } from '../tree/tree.js';
import type { Place } from '../tree/operators.js';
import type { Vocabulary } from './scopes.js';
import type { FileAccess } from './statement.js';

/** The unknown rests, so all its rates are 0. It has as many as the highest derivative could ask for. */
const RATES = 15;

/** What a parameter or an input stands for in the equations, where that is not its own value. Other inputs are held still. */
export function drivenMeanings(
  { name: driven, slopes }: NonNullable<FileAccess['driven']>,
  { constants, inputs }: Vocabulary,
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
  return (name) => {
    if (name === driven) return unknown;
    const slope = slopes.get(name);
    if (slope) return add(restingValue(name), multiply(constant(slope), subtract(unknown, rest)));
    return inputs.has(name) ? restingValue(name) : undefined;
  };
}
