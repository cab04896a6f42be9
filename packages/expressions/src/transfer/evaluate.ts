// The value of an expression in s, at a complex s.
import type { Complex, Transfer } from '@fracsolve/core';
import type { Operation } from '../tree/operations.js';
import { applies, isConstant, type Application, type Tree } from '../tree/tree.js';
import { rounded } from './paired.js';
import { exponentOf, isPositive } from './powers.js';
import { preciseValue } from './precise.js';
import * as arithmetic from './wide.js';
import { exponential, logarithm, narrow, opposite, over, plus, times, wide, type Wide } from './wide.js';

/** Where an expression is evaluated: s and its logarithm. */
interface Place {
  readonly s: Wide;
  readonly log: Complex;
  /** True within a sum that is being computed again. To repeat those inside it too would double the work at each level. */
  readonly isRepeat?: boolean;
}

type Evaluate<Value = Wide> = (place: Place) => Value;
type Unary = (z: Wide) => Wide;

/** Whole powers up to this one are products, which keep s² on the imaginary axis exactly real. */
const LARGEST_REPEATED = 16;

/** A sum below this share of its first term has lost three digits or more. */
const CANCELLED = 1e-3;

/** Two moduli so small that a function with a limit at 0 has reached it at both. */
const NEAR_ZERO = [1e-150, 1e-300];
const SAME_LIMIT = 1e-9;

const exp: Unary = (z) => {
  const { re, im } = narrow(z);
  return exponential(re, im);
};
const timesI: Unary = ({ re, im, scale }) => ({ re: 0 - im, im: re, scale });
/** The circular twin of an odd hyperbolic function: sin z = −i sinh(iz). */
const circular = (f: Unary, z: Wide): Wide => opposite(timesI(f(timesI(z))));
const atanh: Unary = (z) => times(plus(arithmetic.log1p(z), opposite(arithmetic.log1p(opposite(z)))), wide(0.5));

/** The functions that need no logarithm of their argument. */
const FUNCTIONS: Partial<Record<Operation, Unary>> = {
  negate: opposite,
  exp,
  expm1: (z) => arithmetic.expm1(z),
  log1p: (z) => arithmetic.log1p(z),
  sinh: (z) => arithmetic.sinh(z),
  cosh: (z) => arithmetic.cosh(z),
  tanh: (z) => arithmetic.tanh(z),
  atanh,
  sin: (z) => circular(arithmetic.sinh, z),
  cos: (z) => arithmetic.cosh(timesI(z)),
  tan: (z) => circular(arithmetic.tanh, z),
  atan: (z) => circular(atanh, z),
};

const LOGARITHMS: Partial<Record<Operation, number>> = { log: 1, log2: Math.LOG2E, log10: Math.LOG10E };

/** Whether an operation has a meaning for a complex argument here. */
export function takesComplex(operation: Operation): boolean {
  return operation in FUNCTIONS || operation in LOGARITHMS || /^([-+*/^]|sqrt|cbrt)$/.test(operation);
}

/**
 * The logarithm that continues the real one from the positive axis. The angles of factors add up, past half a turn too,
 * so that (s³)^0.5 is s^1.5, where the principal value would change its sign.
 */
function compileLogarithm(tree: Tree): Evaluate<Complex> {
  if (tree.kind === 'slot') return (place) => place.log;
  if (tree.kind === 'constant') {
    const value = logarithm(wide(tree.value));
    return () => value;
  }
  const one = tree.operation === '+' ? tree.args.findIndex((arg) => isConstant(arg, 1)) : -1;
  if (one >= 0) {
    const rest = compile(tree.args[1 - one]);
    return (place) => narrow(arithmetic.log1p(rest(place)));
  }
  if (tree.operation === '+' || !isPositive(tree)) {
    const value = compile(tree);
    return (place) => logarithm(value(place));
  }
  if (tree.operation === 'exp') {
    const argument = compile(tree.args[0]);
    return (place) => narrow(argument(place));
  }
  const exponent = exponentOf(tree);
  const weights = exponent === undefined ? [1, tree.operation === '*' ? 1 : -1] : [exponent];
  const parts = weights.map((_, k) => compileLogarithm(tree.args[k]));
  return (place) => {
    let re = 0;
    let im = 0;
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k](place);
      re += weights[k] * part.re;
      im += weights[k] * part.im;
    }
    return { re, im };
  };
}

function compilePower(base: Tree, exponent: number): Evaluate {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_REPEATED) {
    const log = compileLogarithm(base);
    return (place) => {
      const { re, im } = log(place);
      return exponential(exponent * re, exponent * im);
    };
  }
  const value = compile(base);
  const join = exponent > 0 ? times : over;
  return (place) => {
    const factor = value(place);
    let product = wide(1);
    for (let k = Math.abs(exponent); k > 0; k--) product = join(product, factor);
    return product;
  };
}

/** A sum that has lost digits is computed again with more. */
function compileSum(tree: Application): Evaluate {
  const [a, b] = tree.args.map(compile);
  const isDifference = tree.operation === '-';
  return (place) => {
    const first = a(place);
    const sum = plus(first, isDifference ? opposite(b(place)) : b(place));
    const share = (Math.abs(sum.re) + Math.abs(sum.im)) / (Math.abs(first.re) + Math.abs(first.im));
    const hasCancelled = sum.scale === first.scale ? share < CANCELLED : sum.scale < first.scale;
    if (!hasCancelled || place.isRepeat) return sum;
    const { re, im } = rounded(preciseValue(tree, (part) => narrow(compile(part)({ ...place, isRepeat: true }))));
    return Number.isFinite(re + im) && first.scale === 0 ? wide(re, im) : sum;
  };
}

function compile(tree: Tree): Evaluate {
  if (tree.kind === 'slot') return (place) => place.s;
  if (tree.kind === 'constant') {
    const value = wide(tree.value);
    return () => value;
  }
  const { operation, args } = tree;
  const exponent = exponentOf(tree);
  if (exponent !== undefined) return compilePower(args[0], exponent);
  if (applies(tree, '^') || operation in LOGARITHMS) {
    const [log, factor] = [
      compileLogarithm(args[0]),
      args[1] ? compile(args[1]) : () => wide(LOGARITHMS[operation] ?? 1),
    ];
    return (place) => {
      const { re, im } = log(place);
      const product = times(wide(re, im), factor(place));
      return args[1] ? exp(product) : product;
    };
  }
  if (operation === '+' || operation === '-') return compileSum(tree);
  const [a, b] = args.map(compile);
  if (operation === '*') return (place) => times(a(place), b(place));
  if (operation === '/') return (place) => over(a(place), b(place));
  const f = FUNCTIONS[operation] as Unary;
  return (place) => f(a(place));
}

/** Compiles a tree whose only slot is s, and whose operations all {@link takesComplex}. */
export function toTransferValue(tree: Tree): Transfer['at'] {
  const evaluate = compile(tree);
  function at(modulus: number, angle: number): Complex {
    // The cosine of the double nearest to π/2 is not 0, and would move s off the imaginary axis.
    const s = angle === Math.PI / 2 ? wide(0, modulus) : wide(modulus * Math.cos(angle), modulus * Math.sin(angle));
    const { re, im } = narrow(evaluate({ s, log: { re: Math.log(modulus), im: angle } }));
    return modulus === 0 && Number.isNaN(re + im) ? { re: limitAtZero(), im: 0 } : { re, im };
  }
  /** For a quotient such as tanh(√s)/√s, which is 0/0 at s = 0. */
  function limitAtZero(): number {
    const [near, nearer] = NEAR_ZERO.map((modulus) => at(modulus, 0).re);
    if (Math.abs(nearer - near) <= SAME_LIMIT * Math.abs(near)) return nearer;
    return Math.abs(nearer) < Math.abs(near) ? 0 : nearer * Infinity;
  }
  return at;
}
