// The keys that hold a value for each unknown: `initial`, `history` and `exact`.
import { InputError, type ByUnknown, type EquationOptions, type KeyPath } from '@fracsolve/core';
import { excerpt, suggest } from '@fracsolve/core/internal';
import type { Equation, Probe } from '../lowering/draft.js';
import { Names } from '../names/names.js';
import type { Scope } from '../names/resolve.js';
import { toPlainSigns } from '../syntax/characters.js';
import type { Tree } from '../tree/tree.js';
import type { WrittenSystem } from './read-equations.js';
import { timeScope, withComplex } from './scopes.js';

export function splitPrimes(key: string): { name: string; primes: number } {
  const [name, ...after] = toPlainSigns(key).text.split("'");
  return after.join('') ? { name: key, primes: 0 } : { name, primes: after.length };
}

export function valuedNames({ initial, history }: EquationOptions): Names {
  const keys = [initial, history].flatMap((given) => (given instanceof Map ? [...given.keys()] : []));
  return new Names(keys.map((key) => splitPrimes(key).name));
}

/** The place among `names` of the one that a key spells. */
export function indexAmong(names: Names, name: string, path: KeyPath): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  const reason = `"${excerpt(name)}" is not an unknown: no equation has a derivative of it, or defines it.`;
  throw new InputError(`${reason} ${excerpt(suggest(name, names.all), 200)}`, { path, atKey: true });
}

interface Entry<Value> {
  readonly equation: Equation;
  readonly primes: number;
  readonly value: Value;
  readonly path: KeyPath;
}

/** The entries of one key. A value needs no name where there is one unknown beside the named quantities. */
export function entriesOf<Value>(
  { draft, vocabulary, scope }: WrittenSystem,
  given: ByUnknown<Value>,
  path: KeyPath,
  takesPrimes = false,
): Entry<Value>[] {
  const [names] = scope.names;
  if (given instanceof Map) {
    return [...given].map(([key, value]) => {
      const { name, primes } = takesPrimes ? splitPrimes(key) : { name: key, primes: 0 };
      return {
        equation: draft.equations[indexAmong(names, name, [...path, key])],
        primes,
        value,
        path: [...path, key],
      };
    });
  }
  // A frequency response adds an unknown for the driven name, and that one takes no value.
  const equations = draft.equations.filter(({ auxiliary }) => !auxiliary);
  const own =
    equations.length > 1 ? equations.filter(({ unknown }) => !vocabulary.definitions.has(unknown.name)) : equations;
  if (own.length === 1) return [{ equation: own[0], primes: 0, value: given as Value, path }];
  const [key, form] = [path.at(-1), excerpt(names.all.map((name) => `${name}: …`).join(', '))];
  throw new InputError(`${key} must name the unknowns. Write: ${key}: { ${form} }`, { path });
}

function knownScope({ vocabulary }: WrittenSystem): Scope {
  const refusal = (name: string): string => `${name} cannot be used here. Use t and parameters alone.`;
  return withComplex(timeScope(vocabulary, refusal), vocabulary.isComplex);
}

/** `{ y: 1, y': 0 }` is another way to write `{ y: [1, 0] }`. */
export function readInitial(system: WrittenSystem, given: NonNullable<EquationOptions['initial']>): void {
  const { vocabulary, parent, statement } = system;
  const scope = withComplex(vocabulary.constants, vocabulary.isComplex);
  const entries = entriesOf(system, given, [...parent, 'initial'], true);
  for (const { equation, primes, value, path } of entries.sort((a, b) => a.primes - b.primes)) {
    const { initial: earlier = [], unknown } = equation;
    if (earlier.length !== primes) {
      const fault = earlier.length > primes ? 'is given twice' : 'lacks those of the lower derivatives';
      throw new InputError(`this initial value ${fault}. Give each once, as in ${unknown.name}: [1, 0].`, {
        path,
        atKey: true,
      });
    }
    const read = (text: string, ...index: number[]): Tree => statement(text, [...path, ...index]).resolve(scope);
    equation.initial = earlier.concat(typeof value === 'string' ? read(value) : value.map((text, k) => read(text, k)));
    equation.initialPath ??= path;
  }
}

export function readHistory(system: WrittenSystem, given: ByUnknown<string>): void {
  const scope = knownScope(system);
  for (const { equation, value, path } of entriesOf(system, given, [...system.parent, 'history']))
    equation.history = system.statement(value, path).resolve(scope);
}

/** The true solution of each unknown that has one, by name. */
export function readExact(system: WrittenSystem, given: ByUnknown<string>): Map<string, Probe> {
  const scope = knownScope(system);
  return new Map(
    entriesOf(system, given, [...system.parent, 'exact']).map(({ equation, value, path }) => {
      const statement = system.statement(value, path);
      return [equation.unknown.name, system.draft.probe(statement.resolve(scope), statement)];
    }),
  );
}
