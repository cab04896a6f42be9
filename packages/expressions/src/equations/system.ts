import { InputError, type EquationOptions, type EquationSystem, type KeyPath } from '@fracsolve/core';
import { excerpt, suggest } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { toRightHandSide } from '../compile/right-hand-side.js';
import { checkName } from '../names/names.js';
import type { Scope } from '../names/resolve.js';
import { toPlainSigns } from '../syntax/characters.js';
import { readEvent } from './events.js';
import { readEquations, type TextContext } from './rearrange.js';

function checkDerivativeName(name: string, path: KeyPath, parameters: Scope): void {
  checkName(name, path);
  if (!parameters.names.some((names) => names.has(name))) return;
  throw new InputError(`${name} is both a derivative and a parameter. Rename one of them.`, { path, atKey: true });
}

function splitPrimes(key: string): { name: string; primes: number } {
  const [name, ...after] = toPlainSigns(key).text.split("'");
  return after.join('') ? { name: key, primes: 0 } : { name, primes: after.length };
}

/** Compiles equations with their events. The two go together, as a step must resolve the steep parts of both. */
export function readSystem(
  texts: readonly string[],
  path: KeyPath,
  { derivatives = new Map(), events = [] }: EquationOptions,
  context: TextContext,
): EquationSystem {
  const parent = path.slice(0, -1);
  for (const name of derivatives.keys()) checkDerivativeName(name, [...parent, 'derivatives', name], context.constants);
  const equations = readEquations(texts, path, derivatives, context);
  const { unknowns, terms, rightSides } = equations;
  const indices = new Map<string | undefined, number>(unknowns.all.map((name, i) => [name, i]));
  const read = events.map((event, i) => readEvent(event, [...parent, 'events', i, 'when'], equations, context.parse));
  return {
    names: unknowns.all,
    terms,
    rhs: toRightHandSide(
      rightSides,
      rightSides.map(formatTree),
      read.map(({ crossing }) => crossing),
    ),
    events: read.map(({ input }) => input),
    indexOf(name, keyPath) {
      const index = indices.get(unknowns.find(name));
      if (index !== undefined) return index;
      const reason = `"${excerpt(name)}" is not an unknown: no equation has a derivative of it.`;
      throw new InputError(`${reason} ${excerpt(suggest(name, unknowns.all), 200)}`, { path: keyPath, atKey: true });
    },
    splitPrimes,
  };
}
