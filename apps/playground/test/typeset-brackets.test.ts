import fc from 'fast-check';
import { compileExpression } from 'fracsolve';
import { expect, it } from 'vitest';
import { Printer } from '../src/typeset/printer.js';
import { Symbols } from '../src/typeset/symbols.js';
import { timePrinter } from '../src/typeset/written-equations.js';
import { derivative, readTex } from './tex-reader.js';

const VALUES = { a: 1.37, b: 0.61, alpha: 2.23 };
const printer = timePrinter(new Printer(new Symbols(Object.keys(VALUES))), { definition: {}, parameters: VALUES });
const shownValue = (text: string) => readTex(printer.value(text).tex, VALUES);

type Sample = { text: string; value: number };

const LEAVES = [
  ...Object.entries(VALUES),
  ['2', 2],
  ['3', 3],
  ['0.5', 0.5],
  ['1e-5', 1e-5],
  ['2.5e-6', 2.5e-6],
] as const;
/** In each form, # and @ stand for the two operands. */
const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '# + @': (a, b) => a + b,
  '# - @': (a, b) => a - b,
  '#*@': (a, b) => a * b,
  '#/@': (a, b) => a / b,
  '#^@': (a, b) => a ** b,
  '#^2': (a) => a ** 2,
  '-#': (a) => -a,
  'tanh(#)': Math.tanh,
  'abs(#)': Math.abs,
  'sqrt(#)': Math.sqrt,
  'exp(#)': Math.exp,
  'pow(#, @)': Math.pow,
};
const ALL = { ...ARITHMETIC, '# < @': (a: number, b: number) => Number(a < b), 'D[#](@)': derivative };

function samples(forms: typeof ARITHMETIC, hasBrackets: fc.Arbitrary<boolean>, depth: number): fc.Arbitrary<Sample> {
  const leaf = fc.constantFrom(...LEAVES).map(([text, value]) => ({ text, value }));
  if (depth === 0) return leaf;
  const part = samples(forms, hasBrackets, depth - 1);
  const joined = fc
    .tuple(fc.constantFrom(...Object.keys(forms)), part, part, hasBrackets)
    .map(([form, a, b, isClosed]) => {
      const text = form.replace('#', a.text).replace('@', b.text);
      return { text: isClosed ? `(${text})` : text, value: forms[form](a.value, b.value) };
    });
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: joined, weight: 5 });
}

function expectClose(shown: number, meant: number) {
  expect(Math.abs(shown - meant)).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(meant)));
}

it('keeps the value of a tree, with the brackets that it drops and adds', () => {
  const check = ({ text, value }: Sample) => {
    fc.pre(Number.isFinite(value));
    expectClose(shownValue(text), value);
  };
  fc.assert(fc.property(samples(ALL, fc.constant(true), 4), check), { seed: 20, numRuns: 4000 });
});

it('shows a text with few brackets as the solver computes it', () => {
  const check = ({ text }: Sample) => {
    const shown = shownValue(text);
    // The solver refuses an expression of which a part is not finite.
    let computed = NaN;
    try {
      computed = compileExpression(text, { parameters: VALUES })({ x: 0, y: 0, t: 0, u: 0, alpha: 0 });
    } catch (error) {
      expect(String(error)).toContain('finite');
    }
    fc.pre(Number.isFinite(computed));
    expectClose(shown, computed);
  };
  fc.assert(fc.property(samples(ARITHMETIC, fc.boolean(), 3), check), { seed: 20, numRuns: 2000 });
});

it.each([
  ['((a)) + (b*(alpha))', 'a + b \\, \\alpha'],
  ['(a + b)/(a - b)', '\\frac{a + b}{a -b}'],
  ['a^(b + 2)', 'a^{b + 2}'],
  ['-(a*b)', '-a \\, b'],
])('drops the needless brackets of %s', (text, tex) => expect(printer.value(text).tex).toBe(tex));
