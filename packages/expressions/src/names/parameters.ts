import { InputError, type KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { checkName, Names } from './names.js';
import type { ParsedText } from '../syntax/parse.js';
import { resolve, type Scope } from './resolve.js';
import { walk } from '../syntax/syntax.js';
import { constant, type Constant } from '../tree/tree.js';

export type Parse = (text: string, path: KeyPath, equation?: boolean) => ParsedText;

/** The scope of an expression that has to come out as a number. */
export function constantScope(values: ReadonlyMap<string, number>, names = new Names([...values.keys()])): Scope {
  return {
    names: [names],
    get: (name) => constant(values.get(name) as number),
    explainAbsence: (name) =>
      name === 't' ? 'this must be a constant, so it cannot use t. Give a number.' : undefined,
  };
}

export function evaluateConstant(parsed: ParsedText, scope: Scope, path: KeyPath): number {
  return (resolve(parsed, parsed.sides[0], scope, path) as Constant).value;
}

/** The values of parameters that may use each other in any order. The result keeps the order of the file. */
export function evaluateParameters(
  definitions: ReadonlyMap<string, string | number>,
  parse: Parse,
): Map<string, number> {
  const names = new Names([...definitions.keys()]);
  const values = new Map<string, number>();
  const scope = constantScope(values, names);
  const pathOf = (name: string): KeyPath => ['parameters', name];

  function needsOf(name: string): string[] {
    const definition = definitions.get(name);
    const needs: string[] = [];
    if (typeof definition !== 'string') return needs;
    walk(parse(definition, pathOf(name)).sides[0], (node) => {
      const needed = node.type === 'name' ? names.find(node.name) : undefined;
      if (needed !== undefined) needs.push(needed);
    });
    return needs;
  }

  for (const first of names.all) {
    checkName(first, pathOf(first));
    // A chain of definitions may be longer than the call stack is deep.
    const pending = values.has(first) ? [] : [{ name: first, needs: needsOf(first) }];
    const started = new Set([first]);
    while (pending.length > 0) {
      const { name, needs } = pending[pending.length - 1];
      const next = needs.pop();
      if (next === undefined) {
        const definition = definitions.get(name) as string | number;
        values.set(
          name,
          typeof definition === 'number'
            ? definition
            : evaluateConstant(parse(definition, pathOf(name)), scope, pathOf(name)),
        );
        pending.pop();
      } else if (!values.has(next)) {
        if (started.has(next)) {
          const chain = pending.map((each) => each.name);
          const circle = excerpt([...chain.slice(chain.indexOf(next)), next].join(' → '), 120);
          throw new InputError(`${next} is defined by itself: ${circle}. Give one of them a number.`, {
            path: pathOf(next),
          });
        }
        started.add(next);
        pending.push({ name: next, needs: needsOf(next) });
      }
    }
  }
  return new Map(names.all.map((name) => [name, values.get(name) as number]));
}
