// A part of an expression in s, with the digits that a difference would lose.
import type { Complex } from '@fracsolve/core';
import type { Operation } from '../tree/operations.js';
import type { Tree } from '../tree/tree.js';
import { hyperbolic, minus, ONE, opposite, over, paired, plus, rounded, times, type Paired } from './paired.js';
import { exponentOf } from './powers.js';
import * as doubles from './wide.js';

const ARITHMETIC: Partial<Record<Operation, (a: Paired, b: Paired) => Paired>> = {
  '+': plus,
  '-': minus,
  '*': times,
  '/': over,
  negate: opposite,
};

const I: Paired = { re: [0, 0], im: [1, 0] };
const tanh = (z: Paired): Paired => hyperbolic(z).reduce((cosh, sinh) => over(sinh, cosh));

/** For an argument within the unit circle. Beyond it, none of these is near a simpler function. */
const NEAR_ZERO: Partial<Record<Operation, (z: Paired) => Paired>> = {
  exp: (z) => plus(...hyperbolic(z)),
  cosh: (z) => hyperbolic(z)[0],
  sinh: (z) => hyperbolic(z)[1],
  tanh,
  cos: (z) => hyperbolic(times(I, z))[0],
  sin: (z) => over(hyperbolic(times(I, z))[1], I),
  tan: (z) => over(tanh(times(I, z)), I),
};

const isSmall = ({ re, im }: Paired): boolean => Math.hypot(re[0], im[0]) < 1;

/** (1 + z)^exponent, as 1 plus a part that keeps its own digits. */
function powerNearOne(z: Complex, exponent: number): Paired {
  const log = doubles.log1p(doubles.wide(z.re, z.im));
  return plus(ONE, paired(doubles.narrow(doubles.expm1(doubles.times(log, doubles.wide(exponent))))));
}

/** The value of a tree. `plain` gives that of a part in doubles, for which there is no more precise way. */
export function preciseValue(tree: Tree, plain: (part: Tree) => Complex): Paired {
  if (tree.kind !== 'apply') return paired(plain(tree));
  const [a, b] = tree.args.map((arg) => preciseValue(arg, plain));
  const exponent = exponentOf(tree);
  if (exponent === 2) return times(a, a);
  if (exponent !== undefined && isSmall(times(minus(a, ONE), paired({ re: 2, im: 0 }))))
    return powerNearOne(rounded(minus(a, ONE)), exponent);
  return (
    ARITHMETIC[tree.operation]?.(a, b) ??
    (isSmall(a) ? NEAR_ZERO[tree.operation]?.(a) : undefined) ??
    paired(plain(tree))
  );
}
