// The models ode and pde, whose equations are written out. The rules here mirror the scopes that give them their meaning.
import { hasUnknownDt, Names, splitPrimes, splitSuffix, withPrimes } from '@fracsolve/expressions/internal';
import type { CallSyntax, OperatorSyntax } from '@fracsolve/expressions/internal';
import { derivativeSign, rieszDerivative, sidedDerivative, timeDerivative } from './derivatives.js';
import { applied, atLeast, call, equation, formula, LEVEL, partial, product, type Formula } from './formula.js';
import { holdsName, parseSides, type Dialect, type Printer } from './printer.js';
import { axesIn, entriesOf, namesIn, type Line, type Source } from './source.js';

/** More primes than these are hard to count, and become a number in brackets. */
const MOST_PRIMES = 3;

/** Derivatives, integrals, delays, inputs and the imaginary unit. */
function inTime(plain: Printer, { definition }: Source, isField: boolean): Dialect {
  const { symbols, legend } = plain;
  const derivatives = entriesOf(definition.derivatives);
  const [named, inputs] = [definition.derivatives, definition.inputs].map((key) => new Names(namesIn(key)));

  function withPrimeMarks(operand: Formula, count: number): Formula {
    if (isField) return partial(operand, 't'.repeat(count));
    const marks = count > MOST_PRIMES ? `^{(${count})}` : "'".repeat(count);
    return formula(atLeast(LEVEL.atom, operand).tex + marks, LEVEL.power);
  }

  function operate({ type, form, args }: OperatorSyntax, operand: Formula, print: Printer['print']): Formula {
    const order = args[1];
    if (form === 'primes' && order.type === 'number') return withPrimeMarks(operand, order.value);
    const name = order.type === 'name' ? named.find(symbols.names.find(order.name) ?? '') : undefined;
    if (name) return timeDerivative(plain, derivatives[name], operand, isField);
    if (type === 'integral') legend.set('\\mathrm{I}', 'Riemann–Liouville integral');
    const sign = type === 'integral' ? '\\mathrm{I}' : derivativeSign(plain, 'caputo');
    return applied(`${sign}_{t}^{${print(order).tex}}`, operand);
  }

  function symbol(name: string): string {
    if (inputs.has(symbols.names.find(name) ?? '')) legend.set(symbols.of(name), 'measured input');
    return symbols.of(name);
  }

  return (node, print) => {
    if (node.type === 'derivative' || node.type === 'integral') return operate(node, print(node.args[0]), print);
    if (node.type === 'at') {
      // y'(t - 1) is the rate at that time, and D[0.5] y(t - 1) the derivative of the delayed unknown.
      const [operator, time] = node.args;
      const operand = print(operator.args[0]);
      return operator.form === 'primes'
        ? call(operate(operator, operand, print).tex, [print(time)])
        : operate(operator, call(atLeast(LEVEL.atom, operand).tex, [print(time)]), print);
    }
    if (node.type !== 'name' && node.type !== 'call') return undefined;
    if (node.type === 'call')
      return isDelay(node, plain, definition) ? call(symbol(node.name), node.args.map(print)) : undefined;
    if (symbols.names.find(node.name)) return formula(symbol(node.name));
    if (node.name !== 'i') return undefined;
    legend.set('\\mathrm{i}', 'imaginary unit');
    return formula('\\mathrm{i}');
  };
}

/** A call of an unknown or an input, with t in it. A parameter named γ does not hide the function gamma. */
function isDelay(
  node: CallSyntax,
  { symbols }: Printer,
  { parameters, derivatives, blocks }: Source['definition'],
): boolean {
  const own = symbols.names.find(node.name);
  const isConstant = [parameters, derivatives, blocks].some((key) => Object.hasOwn(entriesOf(key), own ?? ''));
  return own !== undefined && !isConstant && holdsName(node, ['t']);
}

/** Suffixes such as u_xx, and the operators in space. The user's own names hide them. */
function inSpace(plain: Printer, { definition: { symmetry } }: Source): Dialect {
  const { symbols, legend } = plain;
  return (node, print) => {
    if ((node.type !== 'name' && node.type !== 'call') || symbols.names.has(node.name)) return undefined;
    const parts = splitSuffix(node.name);
    if (parts && symbols.names.find(parts.base)) return partial(print({ ...node, name: parts.base }), parts.suffix);
    if (node.type === 'name') return undefined;
    const { name, args } = node;
    const third = args.at(2);
    const axis = third?.type === 'name' ? third.name : 'x';
    if (name === 'dx' || name === 'dy') return partial(print(args[0]), name[1]);
    // As a factor it gets brackets, which show the two vectors that belong together.
    if (name === 'dot') return formula(product(print(args[0]), print(args[1]), true).tex, LEVEL.negative);
    if (name === 'riesz') return rieszDerivative(plain, print(args[0]), print(args[1]), axis);
    if (name === 'leftDerivative' || name === 'rightDerivative')
      return sidedDerivative(plain, print(args[0]), print(args[1]), axis, name === 'leftDerivative' ? '+' : '-');
    if ((name === 'div' || name === 'laplacian') && typeof symmetry === 'string')
      legend.set('\\nabla', `in ${symmetry} symmetry, with the radius x`);
    return undefined;
  };
}

/** The printer of the right sides of a system in time, as for the input of a transfer function too. */
export function timePrinter(plain: Printer, source: Source): Printer {
  return plain.speaking(inTime(plain, source, false));
}

export function writtenEquations(plain: Printer, source: Source): Line[] {
  const { definition, parameters } = source;
  const isField = definition.model === 'pde';
  const texts = [definition.equations].flat() as string[];
  const [time, space] = [inTime(plain, source, isField), isField ? inSpace(plain, source) : undefined];
  const { print } = plain.speaking((node, inner) => space?.(node, inner) ?? time(node, inner));
  // dy/dt is a derivative unless dy or dt is one of these names.
  const valued = [definition.initial, definition.history].flatMap(namesIn).map((key) => splitPrimes(key).name);
  const taken = new Set([
    ...Object.keys(parameters),
    ...namesIn(definition.inputs),
    ...(isField ? axesIn(source) : valued),
  ]);
  const hasDt = taken.has('dt') || hasUnknownDt(texts);
  return texts.map((text) => () => {
    const [left, right] = parseSides(hasDt ? text : withPrimes(text, (word) => taken.has(word)), true);
    return equation(print(left), print(right));
  });
}
