import type { KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { DECIMAL_COMMA_REMEDY, nameLength, type PlainText } from './characters.js';
import { diagnose } from './diagnose.js';
import { ExpressionError, type NameSyntax, type Syntax } from './syntax.js';

const SPACES = /[ \t\n\r]*/y;
const NUMBER = /(?=\.?\d)[\d.]+(?:[eE][+-]?\d+)?/y;
/** A name, and whatever else outside ASCII is joined to it. `nameLength` says how much of that is a name. */
const WORD = /[\w\u0080-\uffff]*/y;
const PRIMES = /'*/y;

/** A place in the text of an expression, which moves on as signs, numbers and names are taken. */
export class Scanner {
  readonly text: string;
  /** The offset just past what was last taken. */
  at = 0;

  constructor(
    private readonly plain: PlainText,
    private readonly path: KeyPath,
  ) {
    this.text = plain.text;
  }

  /** The offset of the next character that is no space. */
  get next(): number {
    return this.at + this.match(SPACES, this.at).length;
  }

  get atEnd(): boolean {
    return this.next === this.text.length;
  }

  /** Moves past the first of these signs that comes next, and returns it. */
  take(...signs: readonly string[]): string | undefined {
    const { next } = this;
    const sign = signs.find((each) => this.text.startsWith(each, next));
    if (sign) this.at = next + sign.length;
    return sign;
  }

  /** Counts the primes that follow at once. */
  takePrimes(): number {
    const count = this.match(PRIMES, this.at).length;
    this.at += count;
    return count;
  }

  takeNumber(): Syntax | undefined {
    const start = this.next;
    const digits = this.match(NUMBER, start);
    if (!digits) return undefined;
    const [value, end] = [Number(digits), start + digits.length];
    const joined = this.nameAt(end);
    if (joined.startsWith('_') || Number.isNaN(value)) {
      this.fail(`"${excerpt(digits + joined)}" is not a number. ${DECIMAL_COMMA_REMEDY}`, start);
    }
    if (joined && this.text.endsWith('d^', start)) this.fail(diagnose(this.text, end), end);
    if (joined) this.fail(`a product needs its sign. Write: ${excerpt(`${digits}*${joined}`)}`, end);
    this.at = end;
    return { type: 'number', value, start, end };
  }

  takeName(): NameSyntax | undefined {
    const start = this.next;
    const name = this.nameAt(start);
    if (!name) return undefined;
    this.at = start + name.length;
    // In "y√2" the fault is the sign, whatever would have followed the name.
    if (this.match(WORD, this.at)) this.unexpected();
    return { type: 'name', name, start, end: this.at };
  }

  fail(reason: string, at = this.next): never {
    throw new ExpressionError(reason, this.path, this.plain.origin(at));
  }

  /** Refuses what comes next. */
  unexpected(): never {
    this.fail(diagnose(this.text, this.next));
  }

  private nameAt(start: number): string {
    const word = this.match(WORD, start);
    return word.slice(0, nameLength(word));
  }

  private match(pattern: RegExp, start: number): string {
    pattern.lastIndex = start;
    return pattern.exec(this.text)?.[0] ?? '';
  }
}
