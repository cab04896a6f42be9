// A transfer function with its blocks, and the input under which it is solved.
import type { Syntax } from '@fracsolve/expressions/internal';
import { call, equation, formula, fraction, number, ONE, power, product, sum, type Formula } from './formula.js';
import { unwrapped, type Printer } from './printer.js';
import { entriesOf, type Line, type Source } from './source.js';
import { timePrinter } from './written-equations.js';

/** That of 1/x is x. */
function reciprocal(part: Syntax, print: Printer['print']): Formula {
  const node = unwrapped(part);
  const [above, below] = node.type === 'operator' && node.name === '/' ? node.args : [];
  return above?.type === 'number' && above.value === 1 ? print(below) : fraction(ONE, print(node));
}

export function transferFunction(plain: Printer, source: Source): Line[] {
  const { transfer, blocks, time, input } = source.definition;
  const { symbols, legend } = plain;
  const inS = plain.speaking((node, print) => {
    if (node.type !== 'call' || (node.name !== 'feedback' && node.name !== 'parallel')) return undefined;
    if (node.name === 'parallel') return power(sum(node.args.map((part) => reciprocal(part, print))), number(-1));
    const [path, back] = node.args.map(print);
    return fraction(path, sum([ONE, back ? product(path, back) : path]));
  });
  const definition = (symbol: string, variable: string, printer: Printer, text: unknown): string =>
    equation(call(symbol, [formula(variable)]), printer.value(text));
  function inputLine(): string {
    const symbol = symbols.spare('u', 'r', 'w');
    legend.set(symbol, 'input, from rest');
    return definition(symbol, 't', timePrinter(plain, source), input ?? 1);
  }
  return [
    () => definition(symbols.spare('G', 'H', 'F'), 's', inS, transfer),
    ...Object.entries(entriesOf(blocks)).map(
      ([name, text]) =>
        () =>
          equation(formula(symbols.of(name)), inS.value(text)),
    ),
    ...(time ? [inputLine] : []),
  ];
}
