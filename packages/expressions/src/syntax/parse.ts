// A recursive descent parser, with one method for each rule. The rules, from the loosest binding to the tightest:
//
//   comparison = sum { ("<" | "<=" | ">" | ">=" | "==" | "!=") sum }
//   sum        = product { ("+" | "-") product }
//   product    = signed { ("*" | "/") signed }
//   signed     = ("-" | "+") signed | primary [ "^" signed ]
//   primary    = number | name | name "(" comparison, … ")" | "(" comparison ")" | operator [ "(" comparison ")" ]
//   operator   = name "'"… | ("D[" | "I[") comparison "]" (name | "(" comparison ")")
import { LIMITS, type KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { DECIMAL_COMMA_REMEDY, joinsDigits, toPlainSigns, type PlainText } from './characters.js';
import { Scanner } from './scanner.js';
import { ExpressionError, extentOf, type OperatorSyntax, type Syntax } from './syntax.js';

/** A sign comes before any that it starts with. */
const COMPARISONS = ['<=', '>=', '==', '!=', '<', '>'];

class Parser {
  /** How many values are open around the one being read. Its limit keeps the recursion off the end of the stack. */
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  sides(equation: boolean): Syntax[] {
    const { scanner } = this;
    const sides = [this.comparison()];
    if (equation) {
      if (scanner.atEnd) scanner.fail('an equation needs an = sign. Write it as: D[0.5] y = -y', 0);
      if (!scanner.take('=')) scanner.unexpected();
      sides.push(this.comparison());
    }
    if (!scanner.atEnd) scanner.unexpected();
    return sides;
  }

  /** 0 < t < 1 means both comparisons. */
  private comparison(): Syntax {
    const { args, signs } = this.chain(COMPARISONS, () => this.sum());
    if (signs.length === 0) return args[0];
    const all = signs
      .map((sign, i) => this.join(sign, args[i], args[i + 1]))
      .reduce((left, right) => this.join('*', left, right));
    // The middle of a chain counts twice, so chains within chains double the work at each level.
    if (extentOf(all).size > 2 * LIMITS.expressionLength) this.tooDeep(all.start);
    return all;
  }

  private sum(): Syntax {
    const { args, signs } = this.chain(['+', '-'], () => this.product());
    if (signs.length === 0) return args[0];
    const span = { start: args[0].start, end: this.scanner.at };
    return { type: 'sum', args, signs: [1, ...signs.map((sign) => (sign === '+' ? 1 : -1))], ...span };
  }

  private product(): Syntax {
    const { args, signs } = this.chain(['*', '/'], () => this.signed());
    return args.reduce((left, right, i) => this.join(signs[i - 1], left, right));
  }

  /** A sign binds less tightly than ^, so -x^2 is −(x²), and ^ binds to the right. */
  private signed(): Syntax {
    const start = this.scanner.next;
    if (++this.depth > LIMITS.expressionDepth) this.tooDeep(start);
    const operator = (name: string, ...args: Syntax[]): Syntax => ({
      type: 'operator',
      name,
      args,
      start,
      end: this.scanner.at,
    });
    const sign = this.scanner.take('-', '+');
    let value = sign ? this.signed() : this.primary();
    if (sign === '-') value = operator('negate', value);
    if (!sign && this.scanner.take('^')) value = operator('^', value, this.signed());
    this.depth--;
    return value;
  }

  private primary(): Syntax {
    const { scanner } = this;
    const start = scanner.next;
    if (scanner.take('(')) return { type: 'sum', args: [this.enclosed(')')], signs: [1], start, end: scanner.at };
    const number = scanner.takeNumber();
    if (number) return number;
    const name = scanner.takeName() ?? this.missingValue();
    if ((name.name === 'D' || name.name === 'I') && scanner.take('[')) return this.at(this.operator(name.name, start));
    const primes = scanner.takePrimes();
    if (primes) {
      const order: Syntax = { type: 'number', value: primes, start: name.end, end: scanner.at };
      return this.at({ type: 'derivative', args: [name, order], form: 'primes', start, end: scanner.at });
    }
    if (!scanner.take('(')) return name;
    return { type: 'call', name: name.name, args: this.callArguments(), start, end: scanner.at };
  }

  private operator(letter: 'D' | 'I', start: number): OperatorSyntax {
    const { scanner } = this;
    const order = this.enclosed(']');
    const form = scanner.take('(') ? 'brackets' : 'name';
    const operand = form === 'brackets' ? this.enclosed(')') : scanner.takeName();
    if (form === 'name' && operand && scanner.text[scanner.next] === '^') {
      const [label, name] = [
        scanner.text.slice(start, operand.start).trim(),
        scanner.text.slice(operand.start, operand.end),
      ];
      scanner.fail(`this has two meanings. Write ${excerpt(`${label}(${name}^…) or (${label} ${name})^…`, 120)}`);
    }
    if (operand && !/['[]/.test(scanner.text[scanner.at] ?? '')) {
      const type = letter === 'D' ? 'derivative' : 'integral';
      return { type, args: [operand, order], form, start, end: scanner.at };
    }
    const forms = `${letter}[0.5] y or ${letter}[0.5](1 - y)`;
    return scanner.fail(
      `${letter}[order] acts on a name, or on an expression in brackets. Write: ${forms}`,
      operand?.end,
    );
  }

  /** The operator, or its value at the time in the brackets that follow it. */
  private at(operator: OperatorSyntax): Syntax {
    if (!this.scanner.take('(')) return operator;
    return { type: 'at', args: [operator, this.enclosed(')')], start: operator.start, end: this.scanner.at };
  }

  /** In max(1,5) the comma parts two values. Beside commas with a space after them, as in max(0, 1,5), it may not. */
  private callArguments(): Syntax[] {
    const { scanner } = this;
    const opening = scanner.at - 1;
    if (scanner.take(')')) return [];
    const args = [this.comparison()];
    const commas: number[] = [];
    while (scanner.take(',')) {
      commas.push(scanner.at - 1);
      args.push(this.comparison());
    }
    this.close(opening, ')');
    const spaced = commas.some((at) => scanner.text[at + 1] === ' ');
    const suspect = commas.find((at) => spaced && joinsDigits(scanner.text, at));
    if (suspect === undefined) return args;
    return scanner.fail(`this comma may be a decimal comma. ${DECIMAL_COMMA_REMEDY} Or put a space after it.`, suspect);
  }

  /** Operands with one of these signs between each two. It is a loop, so a long sum needs no stack. */
  private chain(between: readonly string[], operand: () => Syntax): { args: Syntax[]; signs: string[] } {
    const args = [operand()];
    const signs: string[] = [];
    for (let sign; (sign = this.scanner.take(...between));) {
      signs.push(sign);
      args.push(operand());
    }
    return { args, signs };
  }

  /** Each join adds a level to the tree, which later passes walk by recursion. */
  private join(name: string, left: Syntax, right: Syntax): Syntax {
    const joined: Syntax = { type: 'operator', name, args: [left, right], start: left.start, end: right.end };
    if (this.depth + extentOf(joined).height > LIMITS.expressionDepth) this.tooDeep(right.start);
    return joined;
  }

  /** What stands between the bracket that was just taken and its partner. */
  private enclosed(closing: string): Syntax {
    const opening = this.scanner.at - 1;
    const inner = this.comparison();
    this.close(opening, closing);
    return inner;
  }

  private close(opening: number, closing: string): void {
    const { scanner } = this;
    if (scanner.atEnd) scanner.fail(`this ${scanner.text[opening]} is never closed. Add a ${closing}.`, opening);
    if (!scanner.take(closing)) scanner.unexpected();
  }

  private tooDeep(at: number): never {
    const reason = `the expression nests deeper than the limit of ${LIMITS.expressionDepth}.`;
    this.scanner.fail(`${reason} Move its constant parts into parameters.`, at);
  }

  private missingValue(): never {
    const { text, next, atEnd } = this.scanner;
    if (next > 0 && text.startsWith('**', next - 1)) this.scanner.fail('a power is written with ^, not **.', next - 1);
    if (atEnd) this.scanner.fail('the expression ends where a value should follow. Complete it.');
    if (!/[*/^<>=),\]]/.test(text[next])) this.scanner.unexpected();
    this.scanner.fail(`a value is missing before "${text[next]}". Add one, or remove the sign.`);
  }
}

/** An expression, or the two sides of an equation. Spans count in the plain text. */
export interface ParsedText extends PlainText {
  readonly sides: readonly Syntax[];
}

/** Parses an expression or, with `equation`, two of them around an = sign. */
export function parseText(text: string, path: KeyPath, equation = false): ParsedText {
  if (text.length > LIMITS.expressionLength) {
    const reason = `the expression has ${text.length} characters, past the limit of ${LIMITS.expressionLength}.`;
    throw new ExpressionError(`${reason} Give it as a function, through the library.`, path, 0);
  }
  const plain = toPlainSigns(text);
  return { ...plain, sides: new Parser(new Scanner(plain, path)).sides(equation) };
}
