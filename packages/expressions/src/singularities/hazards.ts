import type { Watch } from '@fracsolve/core';
import { isComparison } from '../tree/operations.js';
import {
  add,
  applies,
  apply,
  constant,
  divide,
  multiply,
  power,
  subtract,
  type Application,
  type Tree,
} from '../tree/tree.js';

/** What an operation can hide between two samples, and the argument that tells where. */
export interface Hazard {
  readonly kind: Watch['kind'];
  readonly argument: Tree;
  readonly numerator?: Tree;
}

/** The operations whose first argument tells where. */
const KINDS: Readonly<Record<string, Watch['kind']>> = {
  sign: 'jump',
  floor: 'stairs',
  ceil: 'stairs',
  ...Object.fromEntries(['abs', 'sqrt', 'cbrt', 'atan2'].map((name) => [name, 'kink'])),
  ...Object.fromEntries(['log', 'log2', 'log10'].map((name) => [name, 'pole'])),
  ...Object.fromEntries(
    ['exp', 'expm1', 'sinh', 'cosh', 'tanh', 'atan', 'erf', 'erfc', 'mittagLeffler'].map((name) => [name, 'front']),
  ),
};

/** A power from this on is a front where its base passes ±1, as in the pulses of sin(t)^100. */
const STEEP_POWER = 16;

/** A power has the zeros of its base, and the base also changes sign there. */
function baseOf(tree: Tree): Tree {
  return applies(tree, '^') && tree.args[1].kind === 'constant' && tree.args[1].value > 0 ? tree.args[0] : tree;
}

function hazardOfPower(base: Tree, exponent: Tree): Hazard | undefined {
  if (base.kind === 'constant' && base.value > 0)
    return { kind: 'front', argument: multiply(constant(Math.log(base.value)), exponent) };
  if (exponent.kind !== 'constant' || exponent.value < 0) return { kind: 'pole', argument: base };
  if (exponent.value < STEEP_POWER) return exponent.value < 1 ? { kind: 'kink', argument: base } : undefined;
  // Near |base| = 1 this is the logarithm of the power, and unlike that it is smooth at 0.
  const logarithm = multiply(constant(exponent.value / 2), subtract(power(base, constant(2)), constant(1)));
  return { kind: 'front', argument: logarithm };
}

export function hazardOf({ operation, args: [a, b] }: Application): Hazard | undefined {
  if (isComparison(operation)) return { kind: 'jump', argument: subtract(a, b) };
  switch (operation) {
    case 'min':
    case 'max':
      return { kind: 'kink', argument: subtract(a, b) };
    case 'round':
      return { kind: 'stairs', argument: add(a, constant(0.5)) };
    case 'mod':
      return { kind: 'stairs', argument: divide(a, b) };
    case '/':
      return { kind: 'pole', argument: baseOf(b), numerator: a.kind === 'constant' ? undefined : a };
    case 'tan':
      return { kind: 'pole', argument: apply('cos', a) };
    case '^':
      return hazardOfPower(a, b);
    default:
      return KINDS[operation] && { kind: KINDS[operation], argument: a };
  }
}

/** Whether an operation jumps. Rounding can only move such a jump, which is not noise in its value. */
export function isJump({ operation }: Application): boolean {
  return isComparison(operation) || ['sign', 'floor', 'ceil', 'round', 'mod', 'atan2'].includes(operation);
}
