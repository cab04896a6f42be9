import { InputError, type KeyPath } from '@fracsolve/core';
import { excerpt, listWords } from '@fracsolve/core/internal';
import type { Statement } from '../equations/statement.js';
import { Names } from '../names/names.js';
import { walk, type Syntax } from '../syntax/syntax.js';
import { isSpaceCall, splitSuffix } from './scope.js';

export interface NameRules {
  /** Whether a name means a parameter, an input, the time or an axis. */
  isTaken(name: string): boolean;
  /** The keys of `initial`, `history` and `boundary`. */
  readonly valued: Names;
}

const CONSTANTS = /* @__PURE__ */ new Names(['pi', 'e', 'i']);

function nodesOf(roots: readonly Syntax[]): Syntax[] {
  const nodes: Syntax[] = [];
  for (const root of roots) walk(root, (node) => nodes.push(node));
  return nodes;
}

/** What a derivative in time or in space acts on, without brackets round it. */
function operandOf(node: Syntax): Syntax[] {
  if (node.type !== 'derivative' && !(node.type === 'call' && isSpaceCall(node.name))) return [];
  let operand = node.args.at(0);
  while (operand?.type === 'sum' && operand.args.length === 1) [operand] = operand.args;
  return operand ? [operand] : [];
}

/**
 * The names right under a derivative of any kind are fields. Where they are too few, so are those alone on a left side,
 * then those that a key gives a value, and then those inside an expression under a derivative. Each equation brings one,
 * if it can the one that it defines or has a time derivative of.
 */
export function findFields(
  equations: readonly Statement[],
  { isTaken, valued }: NameRules,
): { owners: (string | undefined)[]; all: string[] } {
  const nameOf = (node: Syntax): string[] => {
    if ((node.type !== 'name' && node.type !== 'call') || isTaken(node.name)) return [];
    const name = splitSuffix(node.name)?.base ?? node.name;
    return isTaken(name) ? [] : [name];
  };
  const plain = (nodes: readonly Syntax[]): string[] => nodes.filter(({ type }) => type === 'name').flatMap(nameOf);
  const suffixOf = (node: Syntax): string | undefined => ('name' in node ? splitSuffix(node.name)?.suffix : undefined);
  const found = equations.map(({ sides }) => {
    const nodes = nodesOf(sides);
    const operands = nodes.flatMap(operandOf);
    const inTime = nodes.flatMap((node) =>
      node.type === 'derivative' ? plain(operandOf(node)) : suffixOf(node)?.includes('t') ? nameOf(node) : [],
    );
    return {
      inTime,
      direct: [...inTime, ...nodes.filter(suffixOf).flatMap(nameOf), ...plain(operands)],
      alone: suffixOf(sides[0]) ? [] : plain([sides[0]]),
      valued: nodes.flatMap(nameOf).filter((name) => valued.find(name)),
      nested: plain(nodesOf(operands)).filter((name) => !CONSTANTS.find(name)),
    };
  });
  const all: string[] = [];
  for (const kind of ['direct', 'alone', 'valued', 'nested'] as const) {
    if (all.length >= equations.length) break;
    for (const name of found.flatMap((each) => each[kind])) if (!new Names(all).find(name)) all.push(name);
  }
  const owners = new Array<string | undefined>(equations.length).fill(undefined);
  for (const kind of ['alone', 'inTime', 'direct', undefined] as const)
    found.forEach((each, i) => {
      owners[i] ??= (kind ? each[kind] : all).find((name) => all.includes(name) && !owners.includes(name));
    });
  return { owners, all };
}

export function checkFieldCount(equations: number, all: readonly string[], path: KeyPath): void {
  if (all.length === equations) return;
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const found = `${counted(equations, 'equation')} for ${counted(all.length, 'field')}`;
  const names = all.length ? `, ${excerpt(listWords(all, 'and'))}` : '';
  const rule = 'A field is a name under a derivative, as in u_xx, or alone on the left.';
  throw new InputError(
    `the problem has ${found}${names}. ${rule} Give one equation for each, and define a constant under parameters.`,
    { path },
  );
}
