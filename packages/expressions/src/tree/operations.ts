import { FracsolveError } from '@fracsolve/core';
import {
  beta,
  erf,
  erfc,
  gamma,
  hyp2f1,
  incompleteBeta,
  logGamma,
  mittagLeffler,
  reciprocalGamma,
} from '@fracsolve/special-functions';

type Evaluate = (...args: number[]) => number;

/** Arguments outside a special function's domain give NaN, as they do for sqrt. */
function orNaN(f: Evaluate): Evaluate {
  return (...args) => {
    try {
      return f(...args);
    } catch (error) {
      if (error instanceof FracsolveError) return NaN;
      throw error;
    }
  };
}

/** The operators. A comparison is worth 0 or 1, and passes NaN on. */
const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': Math.pow,
  negate: (a) => -a,
  '<': (a, b) => (a < b ? 1 : a >= b ? 0 : NaN),
  '<=': (a, b) => (a <= b ? 1 : a > b ? 0 : NaN),
  '>': (a, b) => (a > b ? 1 : a <= b ? 0 : NaN),
  '>=': (a, b) => (a >= b ? 1 : a < b ? 0 : NaN),
  '==': (a, b) => (a === b ? 1 : a < b || a > b ? 0 : NaN),
  '!=': (a, b) => (a === b ? 0 : a < b || a > b ? 1 : NaN),
  /** Marks an argument that a solver may hold fixed for a step. */
  hold: (a) => a,
  /** Stands for the `operator` of its node, which no table can compute. */
  operator: () => NaN,
  /** A triangular wave that changes sign exactly at the whole numbers. */
  zigzag: (a) => (Math.round(a) % 2 === 0 ? a - Math.round(a) : Math.round(a) - a),
} satisfies Record<string, Evaluate>;

const OF_ONE_ARGUMENT = {
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  gamma,
  logGamma,
  reciprocalGamma,
  erf,
  erfc,
} satisfies Record<string, Evaluate>;

const OF_SEVERAL_ARGUMENTS = {
  if: (condition, a, b) => (condition ? a : condition === 0 ? b : NaN),
  min: Math.min,
  max: Math.max,
  mod: (a, b) => a - b * Math.floor(a / b),
  atan2: Math.atan2,
  hypot: Math.hypot,
  beta: /* @__PURE__ */ orNaN(beta),
  incompleteBeta: /* @__PURE__ */ orNaN(incompleteBeta),
  hyp2f1: /* @__PURE__ */ orNaN(hyp2f1),
  mittagLeffler: /* @__PURE__ */ orNaN((z, a, b, c) => mittagLeffler(z, a, b, c)),
} satisfies Record<string, Evaluate>;

export type UnaryFunction = keyof typeof OF_ONE_ARGUMENT;
export type Operation = keyof typeof OPERATORS | UnaryFunction | keyof typeof OF_SEVERAL_ARGUMENTS;

/** What each operation of a tree computes. */
export const OPERATIONS: Readonly<Record<Operation, Evaluate>> = {
  ...OPERATORS,
  ...OF_ONE_ARGUMENT,
  ...OF_SEVERAL_ARGUMENTS,
};

export function unaryFunctions(): UnaryFunction[] {
  return Object.keys(OF_ONE_ARGUMENT) as UnaryFunction[];
}

export function isComparison(operation: Operation): boolean {
  return /^[<>=!]/.test(operation);
}
