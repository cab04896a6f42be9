// `grad` and `div` become derivatives along the axes. On a rectangle a gradient is a vector, and is followed through sums
// and products until a `div`, a dot product or a length makes a number of it.
import type { Axis, FieldOptions } from '@fracsolve/core';
import { axesOf, excerpt } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import type { Draft, Probe } from '../lowering/draft.js';
import { holds, isOperator, operate, type Place } from '../tree/operators.js';
import { withArguments } from '../tree/rewrite.js';
import {
  add,
  apply,
  constant,
  divide,
  isConstant,
  multiply,
  square,
  sum,
  type Application,
  type Tree,
} from '../tree/tree.js';
import { inSpace } from './scope.js';
import { PLACE } from './terms.js';

/** One tree for a number, and one for each axis for a vector. */
type Components = readonly Tree[];

function ofVectors(node: Application, args: readonly Components[]): Components | undefined {
  const [a, b, c] = args;
  const each = (...parts: Components[]): Tree[] =>
    [0, 1].map((k) =>
      withArguments(
        node,
        parts.map((part) => part[k] ?? part[0]),
      ),
    );
  const isVector = (part: Components): boolean => part.length > 1 || isConstant(part[0], 0);
  switch (node.operation) {
    case '+':
    case '-':
    case 'negate':
      return args.every(isVector) ? each(...args) : undefined;
    case '*':
      return a.length === b.length ? [sum(each(a, b))] : each(a, b);
    case '/':
      return b.length === 1 ? each(a, b) : undefined;
    case 'if':
      return a.length === 1 && isVector(b) && isVector(c) ? each(a, b, c) : undefined;
    case 'abs':
      return [apply('hypot', ...a)];
    case '^':
      return b.length === 1 && isConstant(b[0], 2) ? [sum(a.map(square))] : undefined;
    default:
      return node.operator && a.map((part) => operate(node.operator as NonNullable<Application['operator']>, part));
  }
}

function componentsOf(tree: Tree, options: FieldOptions, outer: Place): Components {
  if (tree.kind !== 'apply' || !holds(tree, 'space')) return [tree];
  const axes = axesOf(options.domain);
  const args = tree.args.map((arg) => componentsOf(arg, options, outer));
  const kind = isOperator(tree, 'space') && tree.operator.operation.kind;
  if (isOperator(tree, 'space') && (kind === 'grad' || kind === 'div')) {
    const [[operand], { place }] = [args, tree.operator];
    const partial = (part: Tree, axis: Axis): Tree => inSpace({ kind: 'partial', axis }, part, place);
    if (kind === 'grad' && operand.length === 1) return axes.map((axis) => partial(operand[0], axis));
    if (kind === 'grad')
      place.refuse('grad takes a number, and this is a vector. Write the derivatives with dx and dy.');
    if (isConstant(operand[0], 0)) return operand;
    if (operand.length < axes.length)
      place.refuse('div takes terms in grad(…), as in div(u*grad(u)). Write any other flux as dx(…) + dy(…).');
    // Along a radius, the area that a flux crosses grows as x to the radial power.
    const widening = divide(multiply(constant(options.radialPower ?? 0), operand[0]), PLACE.x);
    return [add(sum(axes.map((axis, k) => partial(operand[k], axis))), widening)];
  }
  if (args.every(({ length }) => length === 1))
    return [
      withArguments(
        tree,
        args.map(([part]) => part),
      ),
    ];
  const remedy = 'A gradient can be scaled, added to another, and put in div(…), abs(…) or dot(…, …).';
  return ofVectors(tree, args) ?? outer.refuse(`${excerpt(formatTree(tree))} mixes a vector with a number. ${remedy}`);
}

/** A probe that `mayBeVector` gets one part for each axis. */
export function lowerVectors(draft: Draft, options: FieldOptions, mayBeVector: (probe: Probe) => boolean): void {
  function scalar(tree: Tree, place: Place): Tree {
    const [value, other] = componentsOf(tree, options, place);
    const remedy = 'Put it in div(…) or abs(…), or take one part with dx or dy.';
    return other
      ? place.refuse(`${excerpt(formatTree(tree))} is a vector, where a number is needed. ${remedy}`)
      : value;
  }
  for (const equation of draft.equations) {
    equation.left = scalar(equation.left, equation.place);
    equation.right = scalar(equation.right, equation.place);
  }
  for (const probe of draft.probes)
    probe.parts = mayBeVector(probe)
      ? componentsOf(probe.parts[0], options, probe.place)
      : [scalar(probe.parts[0], probe.place)];
}
