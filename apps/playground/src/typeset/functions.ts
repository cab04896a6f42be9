// The built-in functions in the notation of textbooks.
import { applied, call, fenced, formula, LEVEL, ONE, power, sum, type Formula } from './formula.js';
import { plainLetters } from './symbols.js';

type Notation = (args: readonly Formula[]) => Formula;

/** An exponent with more characters of TeX, or with a fraction, would be too small to read. */
const LONGEST_EXPONENT = 30;

export const EULER = formula('\\mathrm{e}');

const upright = (name: string): string => `\\operatorname{${plainLetters(name)}}`;

function named(tex: string): Notation {
  return (args) => call(tex, args);
}

function exponential([x]: readonly Formula[]): Formula {
  return x.tex.length > LONGEST_EXPONENT || x.tex.includes('\\frac') ? call('\\exp', [x]) : power(EULER, x);
}

const NOTATIONS = new Map<string, Notation>(
  Object.entries({
    sqrt: ([x]) => formula(`\\sqrt{${x.tex}}`, LEVEL.power),
    cbrt: ([x]) => formula(`\\sqrt[3]{${x.tex}}`, LEVEL.power),
    pow: ([base, exponent]) => power(base, exponent),
    exp: exponential,
    abs: ([x]) => fenced('\\lvert', x.tex, '\\rvert'),
    floor: ([x]) => fenced('\\lfloor', x.tex, '\\rfloor'),
    ceil: ([x]) => fenced('\\lceil', x.tex, '\\rceil'),
    log: named('\\ln'),
    log1p: ([x]) => call('\\ln', [sum([ONE, x])]),
    log2: named('\\log_{2}'),
    log10: named('\\log_{10}'),
    asin: named('\\arcsin'),
    acos: named('\\arccos'),
    atan: named('\\arctan'),
    sign: named(upright('sgn')),
    gamma: named('\\operatorname{\\Gamma}'),
    Gamma: named('\\operatorname{\\Gamma}'),
    Γ: named('\\operatorname{\\Gamma}'),
    beta: named(upright('B')),
    Beta: named(upright('B')),
    hyp2f1: ([a, b, c, z]) => call('\\operatorname{{}_2F_1}', [formula(`${a.tex}, ${b.tex}; ${c.tex}; ${z.tex}`)]),
    mittagLeffler([z, alpha, beta, gamma]) {
      const below = beta ? `${alpha.tex}, ${beta.tex}` : alpha.tex;
      return call(`\\operatorname{E}_{${below}}${gamma ? `^{${gamma.tex}}` : ''}`, [z]);
    },
    re: named(upright('Re')),
    im: named(upright('Im')),
    conj: ([z]) => formula(`\\overline{${z.tex}}`, LEVEL.power),
    grad: ([u]) => applied('\\nabla', u),
    div: ([flux]) => applied('\\nabla \\cdot', flux),
    laplacian: ([u]) => applied('\\nabla^{2}', u),
    spectralLaplacian: ([u, s]) => applied(`(-\\nabla^{2})^{${s.tex}}`, u),
  } satisfies Record<string, Notation>),
);

/** A function with no notation of its own keeps its name, in upright letters. */
export function builtInCall(name: string, args: readonly Formula[]): Formula {
  return (NOTATIONS.get(name) ?? named(upright(name)))(args);
}
