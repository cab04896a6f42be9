import { InputError, type KeyPath } from '@fracsolve/core';
import { excerpt, listWords } from '@fracsolve/core/internal';
import { Names } from '../names/names.js';
import { walk, type NameSyntax, type Syntax } from '../syntax/syntax.js';
import type { Statement } from './statement.js';

/** The names that mean something before the unknowns are known. */
export interface TakenNames {
  readonly parameters: Names;
  readonly inputs: Names;
  /** The keys of `initial` and of `history`. */
  readonly valued: Names;
}

function collect<Found>({ sides }: Statement, pick: (node: Syntax) => Found | false): Found[] {
  const found: Found[] = [];
  for (const side of sides) walk(side, (node) => found.push(pick(node) as Found));
  return found.filter(Boolean);
}

const nameIn = (node: Syntax): string | false => (node.type === 'name' || node.type === 'call') && node.name;

/** `x' = y` beside `x' = -x` would be a constraint on y, but is far more likely a slip for `y' = -x`. */
function checkRepeats(equations: readonly Statement[]): void {
  const seen = new Set<string>();
  for (const equation of equations) {
    const [left] = equation.sides;
    if (left.type !== 'derivative') continue;
    const text = equation.textOf(left);
    if (seen.has(text))
      equation.refuse(
        `an earlier equation gives ${excerpt(text)} too. Give one equation for each unknown, and write a constraint as 0 = ….`,
      );
    seen.add(text);
  }
}

/**
 * The names under a derivative are unknowns. Where they are too few, so are those that stand alone on a left side, and
 * those that have a value under `initial` or `history`. Each equation brings the first of its own that is still free.
 * An equation that brings none gets one that is left over, or `undefined` when none is.
 */
export function findUnknowns(
  equations: readonly Statement[],
  taken: TakenNames,
): { owners: (string | undefined)[]; all: string[] } {
  const meaningOf = (name: string): string | false =>
    name === 't' ? 'the time' : taken.parameters.has(name) ? 'a parameter' : taken.inputs.has(name) && 'an input';
  const differentiated = equations.map((equation) => {
    const names = collect(
      equation,
      (node) => node.type === 'derivative' && node.args[0].type === 'name' && node.args[0],
    );
    return names
      .filter(({ name }) => !taken.inputs.has(name) && (name !== 't' || taken.valued.has(name)))
      .map((node: NameSyntax) => {
        const meaning = meaningOf(node.name);
        if (meaning) equation.refuse(`${node.name} is ${meaning}, so it cannot be an unknown too. Rename it.`, node);
        return node.name;
      });
  });
  const all = new Set(differentiated.flat());
  const owners = new Array<string | undefined>(equations.length).fill(undefined);
  const brought = new Set<string | undefined>();
  function bring(i: number, candidates: readonly string[]): void {
    brought.add((owners[i] ??= candidates.find((name) => !brought.has(name))));
  }
  if (all.size < equations.length) {
    checkRepeats(equations);
    const underDerivative = new Names([...all]);
    const isNew = (name: string): boolean => !meaningOf(name) && underDerivative.find(name) === undefined;
    equations.forEach(({ sides: [left] }, i) => {
      if (left.type !== 'name' || meaningOf(left.name)) return;
      if (isNew(left.name)) all.add(left.name);
      if (all.has(left.name) && (!underDerivative.has(left.name) || differentiated[i].length === 0))
        bring(i, [left.name]);
    });
    const defined = new Names([...all]);
    for (const name of equations.flatMap((equation) => collect(equation, nameIn)))
      if (taken.valued.find(name) && isNew(name) && defined.find(name) === undefined) all.add(name);
  }
  differentiated.forEach((names, i) => bring(i, names));
  equations.forEach(
    (equation, i) =>
      owners[i] ??
      bring(
        i,
        collect(equation, nameIn).filter((name) => all.has(name)),
      ),
  );
  equations.forEach((_, i) => owners[i] ?? bring(i, [...all]));
  return { owners, all: [...all] };
}

/** Refuses a system that has not one equation for each unknown. */
export function checkCount(
  equations: readonly Statement[],
  owners: readonly (string | undefined)[],
  all: readonly string[],
  path: KeyPath,
): void {
  if (all.length === equations.length) return;
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const found = `${counted(equations.length, 'equation')} for ${counted(all.length, 'unknown')}`;
  const names = all.length ? `, ${excerpt(listWords(all, 'and'))}` : '';
  const spare = equations[owners.indexOf(undefined)];
  const [left] = spare?.sides ?? [];
  const isTaken = left?.type === 'name' && !all.includes(left.name);
  const note = isTaken ? ` ${left.name} has a meaning already, so its equation defines nothing.` : '';
  throw new InputError(`the system has ${found}${names}.${note} Give one equation for each unknown.`, {
    path: spare?.path ?? path,
  });
}
