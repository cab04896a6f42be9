// Prints the tree that the parser makes of an expression. The tree decides the brackets, and not those that were typed.
import { parseText, walk, type CallSyntax, type Syntax } from '@fracsolve/expressions/internal';
import { atLeast, call, fenced, formula, fraction, LEVEL, MOST_CHARACTERS, negative } from './formula.js';
import { number, power, product, sum, TooLong, type Formula } from './formula.js';
import { builtInCall, EULER } from './functions.js';
import type { Symbols } from './symbols.js';

/** What a model adds to plain arithmetic. It returns nothing for a node that it leaves to the printer. */
export type Dialect = (node: Syntax, print: (part: Syntax) => Formula) => Formula | undefined;

const RELATIONS = new Map(Object.entries({ '<': '<', '<=': '\\le', '>': '>', '>=': '\\ge', '==': '=', '!=': '\\ne' }));

/** The parser keeps a pair of brackets as a sum of one term. */
export function unwrapped(node: Syntax): Syntax {
  return node.type === 'sum' && node.args.length === 1 ? unwrapped(node.args[0]) : node;
}

export function holdsName(root: Syntax, names: readonly string[]): boolean {
  let found = false;
  walk(root, (node) => (found ||= node.type === 'name' && names.includes(node.name)));
  return found;
}

/** The signs and the operands of a comparison, or of a chain such as 0 < t < 1, whose links share an operand. */
function chainOf(node: Syntax): { signs: string[]; operands: Syntax[] } | undefined {
  if (node.type !== 'operator') return undefined;
  const sign = RELATIONS.get(node.name);
  if (sign) return { signs: [sign], operands: [...node.args] };
  const last = node.name === '*' && chainOf(node.args[1]);
  const first = last && chainOf(node.args[0]);
  if (!first || first.operands.at(-1) !== last.operands[0]) return undefined;
  return { signs: [...first.signs, ...last.signs], operands: [...first.operands, ...last.operands.slice(1)] };
}

export function parseSides(text: string, isEquation = false): readonly Syntax[] {
  if (text.length > MOST_CHARACTERS) throw new TooLong();
  return parseText(text, [], isEquation).sides;
}

export class Printer {
  constructor(
    readonly symbols: Symbols,
    /** What each sign that has been printed means, by its TeX. */
    readonly legend = new Map<string, string>(),
    private readonly dialect?: Dialect,
  ) {}

  /** A printer with the same symbols and legend, which asks this dialect. */
  speaking(dialect: Dialect): Printer {
    return new Printer(this.symbols, this.legend, dialect);
  }

  /** The value of a key: a number, or the text of an expression. */
  value(given: unknown): Formula {
    return typeof given === 'number' ? number(given) : this.print(parseSides(given as string)[0]);
  }

  readonly print = (node: Syntax): Formula => this.dialect?.(node, this.print) ?? this.plain(node);

  private plain(node: Syntax): Formula {
    switch (node.type) {
      case 'number':
        return number(node.value);
      case 'name':
        return node.name === 'e' && !this.symbols.names.find('e') ? EULER : formula(this.symbols.of(node.name));
      case 'sum':
        return sum(node.args.map((term, k) => (node.signs[k] < 0 ? negative(this.print(term)) : this.print(term))));
      case 'call':
        // Beside a name e of the user's, a power of Euler's number would look like a power of that.
        if (node.name === 'exp' && this.symbols.names.find('e')) return call('\\exp', node.args.map(this.print));
        return node.name === 'if' ? this.cases(node) : builtInCall(node.name, node.args.map(this.print));
      case 'operator':
        return this.indicator(node) ?? this.arithmetic(node.name, node.args);
      default:
        throw new TypeError('Only the dialect of equations has derivatives.');
    }
  }

  private arithmetic(sign: string, args: readonly Syntax[]): Formula {
    const [a, b] = args.map(this.print);
    if (sign === 'negate') return negative(a);
    if (sign === '^') return power(a, b);
    if (sign === '/') return fraction(a, b);
    // With no dot, the product y*(t - 1) would look like the delay y(t - 1).
    return product(a, b, b.level < LEVEL.product && holdsName(args[1], ['t']));
  }

  private comparison(node: Syntax): string | undefined {
    const chain = chainOf(node);
    return chain?.operands.map((each, k) => `${k ? `${chain.signs[k - 1]} ` : ''}${this.print(each).tex}`).join(' ');
  }

  /** A comparison as a number, in Iverson's brackets. */
  private indicator(node: Syntax): Formula | undefined {
    const comparison = this.comparison(node);
    if (!comparison) return undefined;
    this.legend.set('[\\,\\cdot\\,]', '1 where it holds, and else 0');
    return fenced('[', comparison, ']');
  }

  private cases({ args: [condition, yes, no] }: CallSyntax): Formula {
    const test = this.comparison(unwrapped(condition)) ?? `${this.print(condition).tex} \\ne 0`;
    const rows = `${this.print(yes).tex} & \\text{if } ${test} \\\\ ${this.print(no).tex} & \\text{otherwise}`;
    // The brace has no partner on the right, so brackets show where the cases end.
    return atLeast(LEVEL.atom, formula(`\\begin{cases} ${rows} \\end{cases}`, LEVEL.sum));
  }
}
