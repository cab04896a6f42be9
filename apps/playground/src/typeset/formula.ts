// Formulas in TeX that know how tightly they bind. Joining them adds the brackets that are needed, and no others.

/** From the loosest binding to the tightest. */
export const LEVEL = { sum: 0, negative: 1, product: 2, fraction: 3, power: 4, atom: 5 } as const;

export interface Formula {
  readonly tex: string;
  readonly level: number;
  /** It ends in an operator with its operand, as `D y` does. A factor after it would seem to be part of the operand. */
  readonly isOpen?: boolean;
  /** What stands after the minus sign of a negative formula. */
  readonly magnitude?: Formula;
}

/** Several screens wide. Nobody reads more, and the time to lay it out would be felt. */
export const MOST_CHARACTERS = 4000;

/** Ends the work on a formula as soon as a part of it is too long to show. */
export class TooLong extends Error {}

export function formula(tex: string, level: number = LEVEL.atom, isOpen = false): Formula {
  if (tex.length > MOST_CHARACTERS) throw new TooLong();
  return { tex, level, isOpen };
}

export const [ZERO, ONE] = [formula('0'), formula('1')];

export function fenced(left: string, inner: string, right: string): Formula {
  return formula(`\\left${left} ${inner} \\right${right}`);
}

export const bracketed = ({ tex }: Formula): Formula => fenced('(', tex, ')');

/** The formula, in brackets if it binds less tightly than this. */
export function atLeast(level: number, inner: Formula): Formula {
  return inner.level >= level ? inner : bracketed(inner);
}

export function number(value: number): Formula {
  if (value < 0) return negative(number(-value));
  if (value === Infinity) return formula('\\infty');
  const [digits, exponent] = value.toExponential().split('e');
  const plain = String(value);
  // A power of ten is worth its room from four zeros in a row on.
  if (!/e|^0\.000|0000$/.test(plain)) return formula(plain);
  const decade = `10^{${Number(exponent)}}`;
  return digits === '1' ? formula(decade, LEVEL.power) : formula(`${digits} \\times ${decade}`, LEVEL.product);
}

export function negative(inner: Formula): Formula {
  const magnitude = atLeast(LEVEL.product, inner);
  return { ...formula(`-${magnitude.tex}`, LEVEL.negative), magnitude };
}

export function sum(terms: readonly Formula[]): Formula {
  if (terms.length <= 1) return terms[0] ?? ZERO;
  const signed = terms.map(({ tex }, k) => (k === 0 || tex.startsWith('-') ? tex : `+ ${tex}`));
  return formula(signed.join(' '), LEVEL.sum);
}

/**
 * Side by side, two numbers would read as one, 2 and ½ as a mixed number, two words as a phrase, and the mark before a D
 * as an exponent. A factor Γ would read as the function, and Δ as the Laplacian. Those get a dot. Brackets bring their own space.
 */
function timesSign(left: string, right: string): string {
  const endsInWord = /\\textit\{[^{}]*\}$/.test(left) && !right.startsWith('\\frac');
  if (endsInWord || /(\\Gamma|\\Delta|[ΓΔ])$/.test(left)) return ' \\cdot ';
  if (/^(\d|\\frac\{\d|\\textit|\{\})/.test(right)) return ' \\cdot ';
  return right.startsWith('\\left') || /\\right\S+$/.test(left) ? ' ' : ' \\, ';
}

export function product(left: Formula, right: Formula, hasDot = false): Formula {
  if (left.magnitude) return negative(product(left.magnitude, right, hasDot));
  const first = left.isOpen ? bracketed(left) : atLeast(LEVEL.product, left);
  const second = atLeast(LEVEL.product, right);
  const sign = hasDot ? ' \\cdot ' : timesSign(first.tex, second.tex);
  return formula(first.tex + sign + second.tex, LEVEL.product, second.isOpen);
}

/** A product with a coefficient, which is left out where it is 1. */
export function scaled(coefficient: Formula, inner: Formula): Formula {
  if (coefficient.magnitude) return negative(scaled(coefficient.magnitude, inner));
  return coefficient.tex === ONE.tex ? inner : product(coefficient, inner);
}

export function fraction(above: Formula, below: Formula): Formula {
  if (above.magnitude) return negative(fraction(above.magnitude, below));
  return formula(`\\frac{${above.tex}}{${below.tex}}`, LEVEL.fraction);
}

export function power(base: Formula, exponent: Formula): Formula {
  return formula(`${atLeast(LEVEL.atom, base).tex}^{${exponent.tex}}`, LEVEL.power);
}

/** A function with its arguments. A power of it gets brackets of its own, since sin(x)² has two readings. */
export function call(name: string, args: readonly Formula[]): Formula {
  return formula(`${name}\\mathopen{}${fenced('(', args.map(({ tex }) => tex).join(', '), ')').tex}`, LEVEL.power);
}

/** An operator, such as a derivative, acting on one symbol or on what stands in brackets. */
export function applied(operator: string, operand: Formula): Formula {
  return formula(`${operator} ${atLeast(LEVEL.atom, operand).tex}`, LEVEL.product, true);
}

/** A partial derivative by each of some variables, as in `xxt`. A symbol stands above the line. */
export function partial(operand: Formula, variables: string): Formula {
  const raised = (count: number): string => (count > 1 ? `^{${count}}` : '');
  const each = [...new Set(variables)].map((name) => `\\partial ${name}${raised(variables.split(name).length - 1)}`);
  const [above, below] = [`\\partial${raised(variables.length)}`, each.join(' \\, ')];
  const isSymbol = operand.level === LEVEL.atom && !operand.tex.startsWith('\\left');
  return isSymbol
    ? formula(`\\frac{${above} ${operand.tex}}{${below}}`, LEVEL.fraction)
    : applied(`\\frac{${above}}{${below}}`, operand);
}

export function equation(left: Formula, right: Formula): string {
  return formula(`${left.tex} = ${right.tex}`).tex;
}
