import {
  checkLimit,
  InputError,
  LIMITS,
  schema,
  type DerivativeSpec,
  type EquationTerm,
  type KeyPath,
} from '@fracsolve/core';
import { excerpt, listWords } from '@fracsolve/core/internal';
import { splitLinear } from '../algebra/linear.js';
import { findName, Names } from '../names/names.js';
import type { ParsedText } from '../syntax/parse.js';
import { resolve, type Scope } from '../names/resolve.js';
import { FIRST_UNKNOWN } from '../compile/right-hand-side.js';
import { ExpressionError, walk, type DerivativeSyntax, type Span } from '../syntax/syntax.js';
import { constant, divide, negate, slot, subtract, TIME_SLOT, type Constant, type Tree } from '../tree/tree.js';
import type { Parse } from '../names/parameters.js';

/** What gives a text its meaning: the parser, and the scope of the parameters. */
export interface TextContext {
  readonly parse: Parse;
  readonly constants: Scope;
}

/** Equations in the form Σ coefficient · D y = right side. */
export interface Equations {
  readonly unknowns: Names;
  readonly terms: readonly EquationTerm[];
  readonly rightSides: readonly Tree[];
  /** The scope of the parameters, the time and the unknowns. */
  readonly scope: Scope;
}

interface Equation {
  readonly parsed: ParsedText;
  readonly path: KeyPath;
  readonly derivatives: readonly DerivativeSyntax[];
}

function refuse({ parsed, path }: Equation, reason: string, { start }: Span): never {
  throw new ExpressionError(reason, path, parsed.origin(start));
}

function parseEquation(text: string, path: KeyPath, parse: Parse): Equation {
  const parsed = parse(text, path, true);
  const derivatives: DerivativeSyntax[] = [];
  for (const side of parsed.sides) walk(side, (node) => node.type === 'derivative' && derivatives.push(node));
  if (derivatives.length > 0) return { parsed, path, derivatives };
  const reason = "this equation has no derivative. Write one as D[0.5] y or as y'.";
  throw new InputError(`${reason} Algebraic equations are not supported: substitute them into the others.`, { path });
}

/** The names under a derivative. Each equation brings the first of its own that no earlier one has brought. */
function findUnknowns(equations: readonly Equation[], listPath: KeyPath, parameters: Scope): string[] {
  const all = new Set<string>();
  const brought = new Set<string>();
  const owners = equations.map((equation) => {
    for (const { unknown } of equation.derivatives) {
      const taken =
        unknown.name === 't' ? 'the time' : parameters.names.some((names) => names.has(unknown.name)) && 'a parameter';
      if (taken) refuse(equation, `${unknown.name} is ${taken}, so it cannot be an unknown too. Rename it.`, unknown);
      all.add(unknown.name);
    }
    const own = equation.derivatives.map(({ unknown }) => unknown.name).find((name) => !brought.has(name));
    if (own !== undefined) brought.add(own);
    return own;
  });
  if (all.size !== equations.length) {
    const counted = (count: number, noun: string): string => `${count} ${noun}${count > 1 ? 's' : ''}`;
    const found = `${counted(equations.length, 'equation')} for ${counted(all.size, 'unknown')}`;
    const path = all.size < equations.length ? equations[owners.indexOf(undefined)].path : listPath;
    const names = excerpt(listWords([...all], 'and'));
    throw new InputError(`the system has ${found}, ${names}. Give one equation for each unknown.`, { path });
  }
  const spare = [...all].filter((name) => !brought.has(name));
  return owners.map((own) => own ?? (spare.shift() as string));
}

function stateScope(unknowns: Names, constants: Scope): Scope {
  const slots = new Map(unknowns.all.map((name, i) => [name, slot(FIRST_UNKNOWN + i, name)]));
  slots.set('t', slot(TIME_SLOT, 't'));
  return {
    names: [unknowns, ...constants.names, new Names(['t'])],
    get: (name, fail) => slots.get(name) ?? constants.get(name, fail),
  };
}

/** Reads equations, which may have derivatives with constant factors and plain terms on either side. */
export function readEquations(
  texts: readonly string[],
  path: KeyPath,
  named: ReadonlyMap<string, DerivativeSpec>,
  { parse, constants }: TextContext,
): Equations {
  checkLimit(texts.length, LIMITS.unknowns, 'equations', 'Use a field model for a grid.', path);
  const equations = texts.map((text, i) => parseEquation(text, [...path, i], parse));
  const unknowns = new Names(findUnknowns(equations, path, constants));
  const indices = new Map(unknowns.all.map((name, i) => [name, i]));
  const scope = stateScope(unknowns, constants);
  const orderScope: Scope = {
    names: [new Names([...named.keys()]), ...constants.names],
    get: (name, fail) =>
      named.has(name)
        ? fail(`${name} is a derivative, not a number. Write D[${name}] alone.`)
        : constants.get(name, fail),
    explainAbsence: (name) =>
      findName(scope.names, name) ? `an order must be a constant, so it cannot use ${name}. Give a number.` : undefined,
  };
  const orderSchema = schema.number({ above: 0, max: LIMITS.order });

  function derivativeOf(equation: Equation, { order }: DerivativeSyntax): { key: string; derivative: DerivativeSpec } {
    const name = order.type === 'name' ? findName(orderScope.names, order.name) : undefined;
    const derivative = name === undefined ? undefined : named.get(name);
    if (derivative) return { key: name as string, derivative };
    const { value } = resolve(equation.parsed, order, orderScope, equation.path) as Constant;
    if (!(value > 0 && value <= LIMITS.order))
      refuse(equation, `the order must be ${orderSchema.expected}, but it is ${value}.`, order);
    return { key: String(value), derivative: { type: 'caputo', order: value } };
  }

  // Each distinct derivative of an unknown stands in the tree as a variable, in a slot past those of the unknowns.
  const firstDerivative = FIRST_UNKNOWN + unknowns.all.length;
  const isDerivative = (index: number): boolean => index >= firstDerivative;

  function rearrange(equation: Equation, index: number): { terms: EquationTerm[]; rightSide: Tree } {
    const found: { key: string; derivative: DerivativeSpec; unknown: number; syntax: DerivativeSyntax }[] = [];
    function derivative(syntax: DerivativeSyntax): Tree {
      const each = { ...derivativeOf(equation, syntax), unknown: indices.get(syntax.unknown.name) as number, syntax };
      const earlier = found.findIndex(({ key, unknown }) => key === each.key && unknown === each.unknown);
      return slot(firstDerivative + (earlier < 0 ? found.push(each) - 1 : earlier), syntax.unknown.name);
    }
    const [left, right] = equation.parsed.sides.map((side) =>
      resolve(equation.parsed, side, { ...scope, derivative }, equation.path),
    );
    const { coefficients, rest } = splitLinear(subtract(right, left), isDerivative);
    const stuck = [...rest.slots].find(isDerivative);
    if (stuck !== undefined) {
      const { syntax } = found[stuck - firstDerivative];
      const text = excerpt(equation.parsed.text.slice(syntax.start, syntax.end));
      const remedy = `Divide the equation by its factor, or make it an unknown of its own with the equation ${text} = v.`;
      refuse(equation, `${text} may only be multiplied by a constant. ${remedy}`, syntax);
    }
    const terms = found
      .map(({ unknown, derivative: spec }, k) => ({
        equation: index,
        unknown,
        derivative: spec,
        coefficient: -(coefficients.get(firstDerivative + k) ?? 0),
      }))
      .filter(({ coefficient }) => coefficient !== 0);
    if (terms.length === 0)
      refuse(
        equation,
        'no derivative is left, as its coefficient is 0. Change the coefficient.',
        equation.derivatives[0],
      );
    // A lone derivative gets the coefficient 1, which is the form that every scheme takes.
    const scale =
      terms.length === 1 ? terms[0].coefficient : terms.every(({ coefficient }) => coefficient < 0) ? -1 : 1;
    return {
      terms: terms.map((term) => ({ ...term, coefficient: term.coefficient / scale })),
      rightSide: scale === -1 ? negate(rest) : divide(rest, constant(scale)),
    };
  }

  const rows = equations.map(rearrange);
  return { unknowns, scope, terms: rows.flatMap((row) => row.terms), rightSides: rows.map((row) => row.rightSide) };
}
