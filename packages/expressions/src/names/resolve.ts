import type { KeyPath } from '@fracsolve/core';
import { excerpt, formatNumber, listWords, suggest } from '@fracsolve/core/internal';
import { DECIMAL_COMMA_REMEDY, spelledOut } from '../syntax/characters.js';
import { builtIns } from './functions.js';
import { findName, type Names } from './names.js';
import type { Operation } from '../tree/operations.js';
import type { ParsedText } from '../syntax/parse.js';
import {
  ExpressionError,
  type AtSyntax,
  type CallSyntax,
  type NameSyntax,
  type OperatorSyntax,
  type Span,
  type Syntax,
} from '../syntax/syntax.js';
import { apply, constant, divide, multiply, negate, power, sum, visitTree, type Tree } from '../tree/tree.js';

/** An expression that is being resolved. */
export interface Source {
  readonly path: KeyPath;
  resolve(syntax: Syntax, scope: Scope): Tree;
  textOf(span: Span): string;
  fail(reason: string, span: Span): never;
}

/** What the names in an expression stand for. */
export interface Scope {
  /** The user's names and the variables. They hide the built-in names. */
  readonly names: readonly Names[];
  /** It may refuse the name through `fail`. */
  get(name: string, fail: (reason: string) => never): Tree;
  /** Why a name that means something elsewhere is not known here. */
  explainAbsence?(name: string): string | undefined;
  /** One more remedy for a name that is not known. */
  hint?(name: string): string | undefined;
  /** The meaning of a derivative, an integral, or a call that is no built-in function. Nothing, where it has none. */
  special?(syntax: OperatorSyntax | AtSyntax | CallSyntax, source: Source, within: Scope): Tree | undefined;
}

const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E };
const MOST_LISTED = 12;

/** "Did you mean …?", or `otherwise` where no candidate is close. */
export function closestOr(word: string, candidates: readonly string[], otherwise: string): string {
  const remedy = suggest(word, candidates);
  return remedy.startsWith('Did you mean') ? remedy : otherwise;
}

/** Gives the names of an expression their meaning. A constant part that is not finite is refused. */
export function resolve(parsed: ParsedText, syntax: Syntax, scope: Scope, path: KeyPath): Tree {
  const textOf = ({ start, end }: Span): string => parsed.text.slice(start, end);

  function fail(reason: string, { start }: Span): never {
    throw new ExpressionError(reason, path, parsed.origin(start));
  }

  const source: Source = { path, textOf, fail, resolve: (part, within) => resolve(parsed, part, within, path) };

  function resolveName(node: NameSyntax): Tree {
    const known = findName(scope.names, node.name);
    if (known !== undefined) return scope.get(known, (reason) => fail(reason, node));
    const spelled = spelledOut(node.name);
    if (Object.hasOwn(CONSTANTS, spelled)) return constant(CONSTANTS[spelled]);
    const absence = scope.explainAbsence?.(spelled);
    if (absence) fail(absence, node);
    const name = excerpt(node.name);
    const builtIn = builtIns().get(node.name);
    if (builtIn)
      fail(
        `${name} is a function. Write ${name}(${builtIn.parameters.join(', ')}), or define it under parameters.`,
        node,
      );
    const names = [...scope.names.flatMap(({ all }) => all), ...Object.keys(CONSTANTS)];
    const factor = names.find((first) => node.name.startsWith(first) && names.includes(node.name.slice(first.length)));
    if (factor) fail(`unknown name "${name}". Did you mean ${factor}*${node.name.slice(factor.length)}?`, node);
    const choices = names.length <= MOST_LISTED ? `, or use ${listWords(names)}` : '';
    // Every short name is one edit from any other, so a guess would only mislead.
    const guesses = names.filter((each) => node.name.length > 1 || each.toLowerCase() === node.name.toLowerCase());
    const remedy = closestOr(node.name, guesses, `Define it under parameters${choices}.`);
    fail([`unknown name "${name}".`, remedy, scope.hint?.(node.name)].filter(Boolean).join(' '), node);
  }

  function resolveCall(node: CallSyntax): Tree {
    const name = excerpt(node.name);
    const builtIn = builtIns().get(node.name);
    if (
      builtIn
        ? scope.names.some((names) => names.has(node.name))
        : findName(scope.names, node.name) || Object.hasOwn(CONSTANTS, spelledOut(name))
    ) {
      const capital = name[0].toUpperCase() + name.slice(1);
      const other = builtIns().has(capital) ? `write ${capital}(…)` : `rename your ${name}`;
      const hidden = builtIn ? ` It hides the built-in function: for that, ${other}.` : '';
      fail(
        `${name} is a value here, not a function. Write ${name} alone, or ${name}*(…) for a product.${hidden}`,
        node,
      );
    }
    if (node.name === 'Δ') fail('the Laplacian is written laplacian(…).', node);
    if (!builtIn) {
      const names = [...builtIns().keys()];
      fail(`unknown function "${name}". ${closestOr(node.name, names, `Use one of ${names.join(', ')}.`)}`, node);
    }
    const { parameters, least, most } = builtIn;
    if (node.args.length >= least && node.args.length <= most) return builtIn.build(node.args.map(resolveNode));
    const wanted = least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    const comma = node.args.length > most && /\d,\d/.test(textOf(node));
    const remedy = comma ? DECIMAL_COMMA_REMEDY : `Write: ${name}(${parameters.join(', ')})`;
    fail(`${name} takes ${wanted} argument${most > 1 ? 's' : ''}, but it has ${node.args.length}. ${remedy}`, node);
  }

  function build(node: Syntax): Tree {
    switch (node.type) {
      case 'number':
        return constant(node.value);
      case 'name':
        return resolveName(node);
      case 'call':
        return scope.special?.(node, source, scope) ?? resolveCall(node);
      case 'sum':
        return sum(node.args.map(resolveNode), node.signs);
      case 'derivative':
      case 'integral':
      case 'at':
        return (
          scope.special?.(node, source, scope) ??
          fail('a derivative or an integral can stand only in an equation. Make it an unknown of its own.', node)
        );
      case 'operator': {
        const [a, b] = node.args.map(resolveNode);
        if (node.name === 'negate') return negate(a);
        if (node.name === '*') return multiply(a, b);
        if (node.name === '/') return divide(a, b);
        return node.name === '^' ? power(a, b) : apply(node.name as Operation, a, b);
      }
    }
  }

  function resolveNode(node: Syntax): Tree {
    const tree = build(node);
    if (tree.kind === 'apply') {
      const asWritten =
        node.type === 'sum'
          ? node.args.length > 1 && '+-'.includes(tree.operation)
          : 'name' in node && node.name === tree.operation;
      return asWritten && !tree.text ? { ...tree, text: textOf(node) } : tree;
    }
    if (tree.kind === 'slot' || Number.isFinite(tree.value) || tree.fault) return tree;
    return { ...tree, fault: { start: node.start, end: node.end, value: tree.value } };
  }

  const tree = resolveNode(syntax);
  visitTree(tree, (node) => {
    if (node.kind !== 'constant' || Number.isFinite(node.value)) return;
    const fault = node.fault ?? { ...syntax, value: node.value };
    fail(
      `${excerpt(textOf(fault))} is ${formatNumber(fault.value)}. Change it, or the parameters in it, to give a finite number.`,
      fault,
    );
  });
  return tree;
}
