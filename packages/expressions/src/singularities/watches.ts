import type { Watch } from '@fracsolve/core';
import { toClosure, type Evaluator } from '../compile/closures.js';
import { formatTree } from '../compile/describe.js';
import { isSolution, type StateSlots } from '../compile/state-slots.js';
import { hazardOf, type Hazard } from './hazards.js';
import { splitLinear } from '../algebra/linear.js';
import { isComparison } from '../tree/operations.js';
import { applies, apply, constant, isConstant, multiply, subtract, type Application, type Tree } from '../tree/tree.js';

/** Coefficients that agree to this many digits are the same but for rounding. */
const DIGITS = 14;

/**
 * A name that arguments with the same zeros share, and the sign of this one against the others. v > w and sign(2w − 2v)
 * switch together, so they must be one watch: sticking gives them one value between their two.
 */
function zerosOf(argument: Tree): { name: string; sign: number } {
  const { coefficients, rest } = splitLinear(argument, () => true);
  const terms = [...coefficients].filter(([, value]) => value !== 0).sort(([a], [b]) => a - b);
  if (rest.kind === 'constant' && terms.length) {
    const unit = terms[0][1];
    const scaled = [...terms, [0, rest.value]].map(([slot, value]) => `${slot}:${+(value / unit).toPrecision(DIGITS)}`);
    return { name: scaled.join(' '), sign: Math.sign(unit) };
  }
  if (applies(argument, 'negate')) {
    const { name, sign } = zerosOf(argument.args[0]);
    return { name, sign: -sign };
  }
  if (!applies(argument, '-')) return { name: formatTree(argument), sign: 1 };
  const [a, b] = argument.args.map(formatTree);
  return a < b ? { name: `${a} = ${b}`, sign: 1 } : { name: `${b} = ${a}`, sign: -1 };
}

/** An operation that jumps, with another tree in the place of the argument of its hazard. */
function withArgument({ operation, args: [a, b] }: Application, argument: Tree): Tree {
  if (isComparison(operation)) return apply(operation, argument, constant(0));
  if (operation === 'mod') return subtract(a, multiply(b, apply('floor', argument)));
  return apply(operation === 'round' ? 'floor' : operation, argument);
}

/** A product with one factor replaced, or nothing where it has no such factor. */
function replaceFactor(product: Tree, factor: Tree, by: Tree): Tree | undefined {
  if (formatTree(product) === formatTree(factor)) return by;
  if (!applies(product, '*') && !applies(product, 'negate')) return undefined;
  const replaced = product.args.map((arg) => replaceFactor(arg, factor, by));
  const at = replaced.findIndex(Boolean);
  return at < 0 ? undefined : apply(product.operation, ...product.args.with(at, replaced[at] as Tree));
}

/** Other ways to write a jump at v = 0, in the forms that have a value while v sticks: sign(v) for v/|v|, v != 0 for |v| > 0. */
function inPlainForm({ operation, args: [a, b] }: Application): Tree | undefined {
  if ((operation === '>' || operation === '<=') && applies(a, 'abs') && isConstant(b, 0))
    return apply(operation === '>' ? '!=' : '==', a.args[0], b);
  if (operation !== '/') return undefined;
  return applies(b, 'abs')
    ? replaceFactor(a, b.args[0], apply('sign', b.args[0]))
    : replaceFactor(a, apply('abs', b), apply('sign', b));
}

/** Trees whose jumps can be held, with the watches on all their hazards that depend on an unknown. */
export interface WatchedTrees {
  readonly trees: readonly Tree[];
  readonly watches: readonly Watch[];
}

export function watchTrees(trees: readonly Tree[], layout: StateSlots): WatchedTrees {
  const watches = new Map<string, Watch>();
  /** The argument that is held, and the sign of the first operation that has it. */
  const holds = new Map<string, { value: number; isZero: boolean; readonly sign: number }>();
  const equalities = new Set<string>();
  const readsSolution = (tree: Tree): boolean => [...tree.slots].some(isSolution);

  function toWatch({ kind, argument, numerator }: Hazard, hold?: Watch['hold']): Watch {
    const unknowns = layout.unknownsOf(argument);
    const load = layout.loaderOf([argument]);
    let evaluate: Evaluator | undefined;
    const value = (t: number, state: Float64Array): number => (evaluate ??= toClosure(argument))(load(t, state));
    return Object.assign(value, {
      kind,
      unknowns,
      hold,
      numerator: numerator && toWatch({ kind, argument: numerator }),
    });
  }

  function watchNode(tree: Tree): Tree {
    if (tree.kind !== 'apply' || !readsSolution(tree)) return tree;
    const plain = inPlainForm(tree);
    if (plain) return watchNode(plain);
    const node = { ...tree, args: tree.args.map(watchNode) };
    const hazard = hazardOf(node);
    if (!hazard || !readsSolution(hazard.argument)) return node;
    const { kind, argument, numerator } = hazard;
    const jumps = kind === 'jump' || kind === 'stairs';
    const { name, sign } = kind === 'jump' ? zerosOf(argument) : { name: formatTree(argument), sign: 1 };
    const key = `${kind} ${name} ${numerator ? formatTree(numerator) : ''}`;
    const held = holds.get(key) ?? { value: NaN, isZero: false, sign };
    holds.set(key, held);
    // An equality holds for an instant, unless the unknown rests there, so it needs no watch of its own.
    const isEquality = node.operation === '==' || node.operation === '!=';
    const orientation = sign * held.sign;
    function hold(value: number, isZero = false): void {
      held.value = orientation * value;
      held.isZero = isZero;
    }
    if (isEquality) equalities.add(key);
    else if (!watches.has(key)) watches.set(key, toWatch(hazard, jumps ? hold : undefined));
    if (!jumps) return node;
    const holdable = {
      ...(apply('hold', argument) as Application),
      held: (): number => (isEquality && held.isZero ? 0 : orientation * held.value),
    };
    return { ...(withArgument(node, holdable) as Application), text: formatTree(tree) };
  }

  return {
    trees: trees.map(watchNode),
    watches: [...watches].map(([key, watch]) => Object.assign(watch, { hasEquality: equalities.has(key) })),
  };
}
