import { checkLimit, InputError, type EquationOptions, type KeyPath } from '@fracsolve/core';
import { MOST_SPARSE_UNKNOWNS } from '@fracsolve/core/internal';
import { readInput } from '../inputs/read-input.js';
import { Draft } from '../lowering/draft.js';
import { checkName, Names } from '../names/names.js';
import type { Scope } from '../names/resolve.js';
import { hasUnknownDt, withPrimes } from '../syntax/leibniz.js';
import type { Slot } from '../tree/tree.js';
import { drivenMeanings } from './driven.js';
import { equationScope } from './equation-scope.js';
import type { Input, Vocabulary } from './scopes.js';
import { Statement, type TextContext } from './statement.js';
import { checkCount, findUnknowns } from './unknowns.js';
import { valuedNames } from './values.js';

/** Equations as they are written, and what the texts beside them need to be read. */
export interface WrittenSystem {
  readonly draft: Draft;
  readonly vocabulary: Vocabulary;
  readonly scope: Scope;
  readonly warnings: readonly string[];
  /** The key that holds `equations`, `events` and the others. */
  readonly parent: KeyPath;
  statement(text: string, path: KeyPath, isEquation?: boolean): Statement;
}

/** Refuses the name of a derivative or of an input that is no name, or that is taken. */
function checkOwnName(name: string, kind: string, path: KeyPath, parameters: Names): void {
  checkName(name, path);
  if (!parameters.has(name)) return;
  throw new InputError(`${name} is both ${kind} and a parameter. Rename one of them.`, { path, atKey: true });
}

function readInputs(
  { inputs = new Map(), time }: EquationOptions,
  parent: KeyPath,
  context: TextContext,
): { inputs: Map<string, Input>; warnings: string[] } {
  const read = { inputs: new Map<string, Input>(), warnings: new Array<string>() };
  for (const [name, input] of inputs) {
    const path = [...parent, 'inputs', name];
    function refuse(reason: string): never {
      throw new InputError(reason, { path });
    }
    checkOwnName(name, 'an input', path, context.constants.names[0]);
    const { signal, warnings } = readInput(
      name,
      input,
      time ?? refuse('this model takes no inputs. Use the model ode.'),
      path,
      context.tables,
    );
    read.inputs.set(name, { signal, place: { path, refuse } });
    read.warnings.push(...warnings);
  }
  return read;
}

/** The inputs, once their names and those of the derivatives are known to be free. */
export function readNamed(
  options: Pick<EquationOptions, 'derivatives' | 'inputs' | 'time'>,
  parent: KeyPath,
  context: TextContext,
): { inputs: Map<string, Input>; warnings: string[] } {
  for (const name of options.derivatives?.keys() ?? [])
    checkOwnName(name, 'a derivative', [...parent, 'derivatives', name], context.constants.names[0]);
  return readInputs(options, parent, context);
}

/** The equation of each unknown that stands alone on its left. */
export function definitionsOf(
  statements: readonly Statement[],
  owners: readonly (string | undefined)[],
): Map<string, Statement> {
  return new Map(
    statements.flatMap((each, i) =>
      each.sides[0].type === 'name' && each.sides[0].name === owners[i] ? [[owners[i], each] as const] : [],
    ),
  );
}

export function readEquations(
  texts: readonly string[],
  path: KeyPath,
  options: EquationOptions,
  context: TextContext,
): WrittenSystem {
  const { derivatives = new Map(), complex: isComplex = false, time } = options;
  const { parse, constants } = context;
  const [parent, [parameters]] = [path.slice(0, -1), constants.names];
  checkLimit(texts.length, MOST_SPARSE_UNKNOWNS, 'equations', 'Use a field model for a grid.', path);
  const { inputs, warnings } = readNamed(options, parent, context);
  const taken = { parameters, inputs: new Names([...inputs.keys()]), valued: valuedNames(options) };
  const isName = (word: string): boolean => Object.values(taken).some((names) => names.has(word));
  const hasDt = isName('dt') || hasUnknownDt(texts);
  const statement: WrittenSystem['statement'] = (text, at, isEquation) =>
    new Statement(parse(hasDt ? text : withPrimes(text, isName), at, isEquation), at);

  const statements = texts.map((text, i) => statement(text, [...path, i], true));
  const { owners, all } = findUnknowns(statements, taken);
  const draft = new Draft(time ?? [0, 1]);
  const names = all.length === owners.length ? (owners as string[]) : all;
  const unknowns = new Map(names.map((name) => [name, draft.newSlot(name)]));
  const vocabulary = { constants, inputs, unknowns, definitions: definitionsOf(statements, owners), isComplex };
  const meaningOf = context.driven && drivenMeanings(context.driven, parse, vocabulary, draft, statements[0]);
  const scope = equationScope(vocabulary, derivatives, time, meaningOf);
  // With too few unknowns, a name that has no meaning is the likelier fault, so it is reported first.
  const hint = (name: string): string =>
    scope.hint?.(name) ?? `If ${name} is an unknown, give its value or a guess by name, as in initial: { ${name}: 0 }.`;
  if (all.length > texts.length) checkCount(statements, owners, all, path);
  const sides = statements.map((each) =>
    each.sides.map((side) => each.resolve(all.length < texts.length ? { ...scope, hint } : scope, side)),
  );
  checkCount(statements, owners, all, path);
  const own = sides.map(([left, right], i) => ({
    unknown: unknowns.get(names[i]) as Slot,
    left,
    right,
    place: statements[i],
  }));
  draft.equations = [...own, ...draft.equations];
  return { draft, vocabulary, scope, warnings, parent, statement };
}
