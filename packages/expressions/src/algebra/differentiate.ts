import { isComparison, type UnaryFunction } from '../tree/operations.js';
import { isOperator, operate } from '../tree/operators.js';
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
  square,
  subtract,
  sum,
  type Application,
  type Tree,
} from '../tree/tree.js';

const inverse = (a: Tree): Tree => divide(constant(1), a);
const gaussian = (a: Tree, sign: number): Tree =>
  multiply(constant((2 * sign) / Math.sqrt(Math.PI)), apply('exp', negate(square(a))));

/** f′(a), given a and f(a). The gamma family is missing: its derivatives need the digamma function. */
const SLOPES: Readonly<Partial<Record<UnaryFunction, (a: Tree, value: Tree) => Tree>>> = {
  sqrt: (_, value) => divide(constant(0.5), value),
  cbrt: (_, value) => divide(constant(1 / 3), square(value)),
  exp: (_, value) => value,
  expm1: (a) => apply('exp', a),
  log: inverse,
  log1p: (a) => inverse(add(constant(1), a)),
  log2: (a) => divide(constant(Math.LOG2E), a),
  log10: (a) => divide(constant(Math.LOG10E), a),
  sin: (a) => apply('cos', a),
  cos: (a) => negate(apply('sin', a)),
  tan: (_, value) => add(constant(1), square(value)),
  asin: (a) => inverse(apply('sqrt', subtract(constant(1), square(a)))),
  acos: (a) => divide(constant(-1), apply('sqrt', subtract(constant(1), square(a)))),
  atan: (a) => inverse(add(constant(1), square(a))),
  sinh: (a) => apply('cosh', a),
  cosh: (a) => apply('sinh', a),
  tanh: (_, value) => subtract(constant(1), square(value)),
  asinh: (a) => inverse(apply('sqrt', add(square(a), constant(1)))),
  acosh: (a) => inverse(apply('sqrt', subtract(square(a), constant(1)))),
  atanh: (a) => inverse(subtract(constant(1), square(a))),
  abs: (a) => apply('sign', a),
  erf: (a) => gaussian(a, 1),
  erfc: (a) => gaussian(a, -1),
};

/** The derivative of an operation with respect to its argument number `index`. */
function partial(tree: Application, index: number): Tree | undefined {
  const [a, b, c, d] = tree.args;
  if (isOperator(tree, 'input'))
    return index ? constant(0) : operate({ ...tree.operator, signal: tree.operator.signal.slope() }, a);
  switch (tree.operation) {
    case '^':
      return index ? multiply(tree, apply('log', a)) : multiply(b, power(a, subtract(b, constant(1))));
    case 'mod':
      return index ? negate(apply('floor', divide(a, b))) : constant(1);
    case 'atan2':
      return divide(index ? negate(a) : b, add(square(a), square(b)));
    case 'hypot':
      return divide(tree.args[index], tree);
    case 'mittagLeffler':
      // d/dz E^γ_{α,β}(z) = γ E^(γ+1)_{α,α+β}(z)
      return index ? undefined : multiply(d, apply('mittagLeffler', a, b, add(b, c), add(d, constant(1))));
    case 'hyp2f1': {
      if (index < 3) return undefined;
      const raised = [a, b, c].map((parameter) => add(parameter, constant(1)));
      return multiply(divide(multiply(a, b), c), apply('hyp2f1', ...raised, d));
    }
    default:
      return SLOPES[tree.operation as UnaryFunction]?.(a, tree);
  }
}

function allKnown(trees: (Tree | undefined)[]): trees is Tree[] {
  return trees.every((tree) => tree !== undefined);
}

/** The partial derivative with respect to a slot, between any jumps. Nothing, where it has no closed form here. */
export function differentiate(tree: Tree, slot: number): Tree | undefined {
  if (!tree.slots.has(slot)) return constant(0);
  if (tree.kind !== 'apply') return constant(1);
  const { operation, args } = tree;
  if (isComparison(operation) || ['sign', 'floor', 'ceil', 'round'].includes(operation)) return constant(0);
  const slopes = args.map((arg, i) => (operation === 'if' && i === 0 ? constant(0) : differentiate(arg, slot)));
  if (!allKnown(slopes)) return undefined;
  const [a, b] = args;
  const [da, db, dc] = slopes;
  switch (operation) {
    case '+':
      return add(da, db);
    case '-':
      return subtract(da, db);
    case 'negate':
      return negate(da);
    case '*':
      return add(multiply(da, b), multiply(a, db));
    case '/':
      return divide(subtract(da, multiply(tree, db)), b);
    case 'if':
      return choose(a, db, dc);
    case 'min':
    case 'max':
      return choose(apply(operation === 'min' ? '<=' : '>=', a, b), da, db);
  }
  const terms = slopes.map((slope, i) => {
    const outer = isConstant(slope, 0) ? slope : partial(tree, i);
    return outer && multiply(outer, slope);
  });
  return allKnown(terms) ? sum(terms) : undefined;
}
