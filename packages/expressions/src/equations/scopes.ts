// What the names mean in each part of a system of equations.
import { LIMITS } from '@fracsolve/core';
import { IMAGINARY_UNIT } from '../algebra/complex.js';
import type { Signal } from '../inputs/signal.js';
import { Names } from '../names/names.js';
import type { Scope } from '../names/resolve.js';
import { operate, TIME, type Place } from '../tree/operators.js';
import type { Slot, Tree } from '../tree/tree.js';
import type { Statement } from './statement.js';

export interface Input {
  readonly signal: Signal;
  readonly place: Place;
}

/** The names that a system adds to the parameters. */
export interface Vocabulary {
  readonly constants: Scope;
  readonly inputs: ReadonlyMap<string, Input>;
  readonly unknowns: ReadonlyMap<string, Slot>;
  /** The equation of each unknown that stands alone on its left. */
  readonly definitions: ReadonlyMap<string, Statement>;
  readonly isComplex: boolean;
}

/** Quantities that define each other are resolved by recursion, each with brackets of its own. This keeps it off the end of the stack. */
const MOST_CHAINED = 10;

export const COMPLEX_PARTS = ['re', 'im', 'conj'] as const;
const COMPLEX_REMEDY = 'For complex numbers, add the key complex: true.';

/** Adds `i`, `re`, `im` and `conj` to a scope, or tells how to get them. The user's own names hide them. */
export function withComplex(scope: Scope, isComplex: boolean): Scope {
  const isHidden = (name: string): boolean => scope.names.some((names) => names.has(name));
  return {
    ...scope,
    names: isComplex ? [...scope.names, new Names(['i'])] : scope.names,
    get: (name, fail) => (name === 'i' && !isHidden(name) ? IMAGINARY_UNIT : scope.get(name, fail)),
    hint: (name) => (name === 'i' ? COMPLEX_REMEDY : scope.hint?.(name)),
    special(syntax, source, within) {
      const part = COMPLEX_PARTS.find((name) => syntax.type === 'call' && syntax.name === name && !isHidden(name));
      if (!part) return scope.special?.(syntax, source, within);
      if (!isComplex) source.fail(`${part} needs complex unknowns. ${COMPLEX_REMEDY}`, syntax);
      if (syntax.args.length !== 1) source.fail(`${part} takes 1 argument. Write: ${part}(z)`, syntax);
      return operate({ kind: 'part', part }, source.resolve(syntax.args[0], within));
    },
  };
}

/** The parameters, the time, the inputs, and the unknowns, whose meaning `unknown` gives. */
export function scopeOf({ constants, inputs, unknowns }: Vocabulary, unknown: Scope['get']): Scope {
  return {
    names: [new Names([...unknowns.keys()]), ...constants.names, new Names([...inputs.keys(), 't'])],
    get(name, fail) {
      if (unknowns.has(name)) return unknown(name, fail);
      const input = inputs.get(name);
      return input ? operate({ kind: 'input', ...input }, TIME) : name === 't' ? TIME : constants.get(name, fail);
    },
  };
}

/**
 * For what must be known beforehand, such as an order or a delay: the time, the parameters, the inputs, and the
 * quantities that are defined by these alone. `refusal` is the reason for which another unknown is refused.
 */
export function timeScope(vocabulary: Vocabulary, refusal: (name: string) => string): Scope {
  const values = new Map<string, Tree | undefined>();
  let depth = 0;
  function unknown(name: string, fail: (reason: string) => never): Tree {
    const definition = vocabulary.definitions.get(name);
    const refuse = (): never => fail(refusal(name));
    // One that is still being resolved is defined by itself.
    if (values.has(name) || !definition) return values.get(name) ?? refuse();
    const tooLong = (): never =>
      definition.refuse('an order or a delay uses this through too many other quantities. Write it in fewer.');
    if (++depth > MOST_CHAINED) tooLong();
    values.set(name, undefined);
    const value = definition.resolve({ ...scope, get: (inner) => scope.get(inner, refuse) }, definition.sides[1]);
    if (value.size > LIMITS.expressionLength) tooLong();
    depth--;
    values.set(name, value);
    return value;
  }
  const scope = scopeOf(vocabulary, unknown);
  return scope;
}
