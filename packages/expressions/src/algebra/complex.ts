// Complex arithmetic on pairs of real trees. A part that is plainly zero folds away, so real data stay real.
import { formatTree } from '../compile/describe.js';
import type { Operation } from '../tree/operations.js';
import { operate } from '../tree/operators.js';
import { withArguments } from '../tree/rewrite.js';
import {
  add,
  apply,
  choose,
  constant,
  divide,
  isConstant,
  multiply,
  negate,
  power,
  slot,
  square,
  subtract,
  type Application,
  type Tree,
} from '../tree/tree.js';
import { excerpt } from '@fracsolve/core/internal';

export type Pair = readonly [re: Tree, im: Tree];

/** The imaginary unit. No compiled tree holds its slot. */
export const IMAGINARY_UNIT = /* @__PURE__ */ slot(-1, 'i');

/** A whole power up to this is multiplied out, which is exact at 0. A higher one takes the polar form. */
const HIGHEST_MULTIPLIED = 8;
/** Each complex product doubles a tree, and the work of every step with it. */
const LARGEST_PART = 200_000;

const real = (tree: Tree): Pair => [tree, constant(0)];
const isReal = ([, im]: Pair): boolean => isConstant(im, 0);
const modulus = ([a, b]: Pair): Tree => apply('hypot', a, b);
const angle = ([a, b]: Pair): Tree => apply('atan2', b, a);
const polar = (size: Tree, turn: Tree): Pair => [
  multiply(size, apply('cos', turn)),
  multiply(size, apply('sin', turn)),
];
const times = (f: Operation, a: Tree, g: Operation, b: Tree): Tree => multiply(apply(f, a), apply(g, b));

function product([a, b]: Pair, [c, d]: Pair): Pair {
  return [subtract(multiply(a, c), multiply(b, d)), add(multiply(a, d), multiply(b, c))];
}

function quotient(z: Pair, w: Pair): Pair {
  const [c, d] = w;
  const [[re, im], divisor] = isReal(w) ? [z, c] : [product(z, [c, negate(d)]), add(square(c), square(d))];
  return [divide(re, divisor), divide(im, divisor)];
}

function wholePower(z: Pair, n: number): Pair {
  if (n < 0) return quotient(real(constant(1)), wholePower(z, -n));
  if (n < 2) return n ? z : real(constant(1));
  if (n % 2) return product(z, wholePower(z, n - 1));
  const [a, b] = wholePower(z, n / 2);
  return [subtract(square(a), square(b)), multiply(constant(2), multiply(a, b))];
}

const exp = ([a, b]: Pair): Pair => polar(apply('exp', a), b);
const log = (z: Pair): Pair => [apply('log', modulus(z)), angle(z)];
const sin = ([a, b]: Pair): Pair => [times('sin', a, 'cosh', b), times('cos', a, 'sinh', b)];
const cos = ([a, b]: Pair): Pair => [times('cos', a, 'cosh', b), negate(times('sin', a, 'sinh', b))];
const sinh = ([a, b]: Pair): Pair => [times('sinh', a, 'cos', b), times('cosh', a, 'sin', b)];
const cosh = ([a, b]: Pair): Pair => [times('cosh', a, 'cos', b), times('sinh', a, 'sin', b)];

/** The principal value. */
function complexPower(z: Pair, w: Pair): Pair {
  if (!isReal(w)) return exp(product(w, log(z)));
  const [n] = w;
  if (n.kind === 'constant' && Number.isInteger(n.value) && Math.abs(n.value) <= HIGHEST_MULTIPLIED)
    return wholePower(z, n.value);
  return polar(power(modulus(z), n), multiply(n, angle(z)));
}

const RULES: Readonly<Partial<Record<Operation, (...args: Pair[]) => Pair | undefined>>> = {
  '+': ([a, b], [c, d]) => [add(a, c), add(b, d)],
  '-': ([a, b], [c, d]) => [subtract(a, c), subtract(b, d)],
  negate: ([a, b]) => [negate(a), negate(b)],
  '*': product,
  '/': quotient,
  '^': complexPower,
  if: (condition, [a, b], [c, d]) =>
    isReal(condition) ? [choose(condition[0], a, c), choose(condition[0], b, d)] : undefined,
  sqrt: (z) => complexPower(z, real(constant(0.5))),
  abs: (z) => real(modulus(z)),
  tan: (z) => quotient(sin(z), cos(z)),
  tanh: (z) => quotient(sinh(z), cosh(z)),
  ...{ exp, log, sin, cos, sinh, cosh },
};

function splitNode(node: Application, args: readonly Pair[]): Pair | undefined {
  const { operator } = node;
  const [a, b] = args[0];
  if (operator?.kind === 'part') return { re: real(a), im: real(b), conj: [a, negate(b)] as const }[operator.part];
  if (args.every(isReal))
    return real(
      withArguments(
        node,
        args.map(([re]) => re),
      ),
    );
  // A derivative, a delay and a sample act on each part alone.
  return operator ? [operate(operator, a), operate(operator, b)] : RULES[node.operation]?.(...args);
}

/** The real and the imaginary part of a tree. `pairs` has those of the slots that are complex. */
export function partsOf(tree: Tree, pairs: ReadonlyMap<number, Pair>, refuse: (reason: string) => never): Pair {
  if (tree === IMAGINARY_UNIT) return [constant(0), constant(1)];
  if (tree.kind !== 'apply') return (tree.kind === 'slot' && pairs.get(tree.slot)) || real(tree);
  const pair = splitNode(
    tree,
    tree.args.map((arg) => partsOf(arg, pairs, refuse)),
  );
  if (pair?.every(({ size }) => size <= LARGEST_PART)) return pair;
  const text = excerpt(formatTree(tree));
  if (pair) refuse(`${text} nests too many complex products. Write powers with ^, or split it into real unknowns.`);
  return refuse(`${text} needs real arguments. Take re(…), im(…) or abs(…) of the complex ones.`);
}
