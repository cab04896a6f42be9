import { toClosure, type Evaluator } from '../compile/closures.js';
import { estimate, limitAlong } from './limit.js';
import { applies, apply, constant, dependsOnlyOn, visitTree, type Application, type Tree } from '../tree/tree.js';

/** A divisor below this may be magnifying the rounding errors of what it divides. */
const SMALL_DIVISOR = 1 / 64;
const ACCEPTED_ERROR = 2e-14;
const MOST_DIRECTIONS = 3;
const MOST_REMEMBERED = 4096;

/** The parts of a tree at whose zeros it may be infinite: divisors, bases of negative powers, arguments of log. */
export function divisorsOf(tree: Tree): Tree[] {
  const divisors: Tree[] = [];
  visitTree(tree, (node) => {
    if (node.kind !== 'apply') return;
    const [a, b] = node.args;
    if (node.operation === '/') divisors.push(b);
    if (/^log\d*$/.test(node.operation) || (node.operation === '^' && b.kind === 'constant' && b.value < 0))
      divisors.push(a);
  });
  return divisors.filter((divisor) => divisor.slots.size > 0);
}

/** The limit along these slots, where they agree on one and it is better than the direct value. */
function mend(tree: Tree, slots: Float64Array, directions: readonly number[], value: number): number {
  const error = Number.isFinite(value) ? estimate(tree, slots).error : Infinity;
  if (error < Infinity && error <= ACCEPTED_ERROR * Math.abs(value)) return value;
  const [limit, ...others] = directions.map((slot) => limitAlong(tree, slots, slot));
  if (!limit || limit.error >= error || Math.abs(limit.value - value) > 8 * error) return value;
  const agree = others.every(
    (other) => other && Math.abs(other.value - limit.value) <= 8 * (other.error + limit.error),
  );
  return agree ? limit.value : value;
}

interface Factor {
  readonly tree: Tree;
  readonly divides: boolean;
}

function factorsOf(tree: Tree, divides = false): Factor[] {
  if (applies(tree, '*')) return tree.args.flatMap((arg) => factorsOf(arg, divides));
  if (applies(tree, '/')) return [...factorsOf(tree.args[0], divides), ...factorsOf(tree.args[1], !divides)];
  return [{ tree, divides }];
}

function productOf(factors: readonly Factor[]): Tree {
  const first = factors.find(({ divides }) => !divides);
  return factors
    .filter((factor) => factor !== first)
    .reduce((product, { tree, divides }) => apply(divides ? '/' : '*', product, tree), first?.tree ?? constant(1));
}

/** Set while a tree is evaluated, when a part of it is near a pole that another part may cancel. */
interface Alarm {
  raised: boolean;
}

/** A product in one variable, mended at and near its gaps. It keeps its last value, which serves a whole grid. */
function mendedInOne(tree: Tree, slot: number, alarm: Alarm): Evaluator {
  const direct = toClosure(tree);
  const divisors = divisorsOf(tree).map((divisor) => toClosure(divisor));
  const last = { at: NaN, value: NaN, nearPole: false };
  // The inner axis of a grid passes the same points on every line, and a limit takes a thousand times a value's work.
  const mended = new Map<number, number>();
  function mendOnce(v: Float64Array): number {
    const value = mended.get(v[slot]) ?? mend(tree, v, [slot], direct(v));
    if (mended.size >= MOST_REMEMBERED) mended.clear();
    mended.set(v[slot], value);
    return value;
  }
  return (v) => {
    if (v[slot] !== last.at) {
      let near = false;
      for (let k = 0; k < divisors.length && !near; k++) near = Math.abs(divisors[k](v)) < SMALL_DIVISOR;
      last.at = v[slot];
      last.value = near ? mendOnce(v) : direct(v);
      last.nearPole = near && Math.abs(last.value) > 0.5 / SMALL_DIVISOR;
    }
    if (last.nearPole) alarm.raised = true;
    return last.value;
  };
}

/**
 * Compiles a tree so that it takes its limit at a removable gap, such as (t − 1)/log(t) has at 1, and loses no digits
 * beside one. A pole stays infinite. `isUnknown` tells the slots of the solution: a solver passes through them so often
 * that they are mended only at the gap itself.
 */
export function compileTree(tree: Tree, isUnknown: (slot: number) => boolean): Evaluator {
  const divisors = divisorsOf(tree).filter((divisor) => divisor.slots.size <= MOST_DIRECTIONS);
  if (divisors.length === 0) return toClosure(tree);
  const alarm = { raised: false };

  // The factors of a product that share a divisor's one variable are gathered and mended together.
  function mendProduct(node: Application): Evaluator | undefined {
    if (!['*', '/', '^'].includes(node.operation)) return undefined;
    const factors = factorsOf(node);
    const singular = factors.find(
      ({ tree: factor, divides }) =>
        factor.slots.size === 1 && ![...factor.slots].some(isUnknown) && (divides || divisorsOf(factor).length > 0),
    );
    if (!singular) return undefined;
    const [slot] = singular.tree.slots;
    const mended = mendedInOne(productOf(factors.filter((factor) => dependsOnlyOn(factor.tree, slot))), slot, alarm);
    const rest = toClosure(productOf(factors.filter((factor) => !dependsOnlyOn(factor.tree, slot))), mendProduct);
    return (v) => rest(v) * mended(v);
  }

  const direct = toClosure(tree, mendProduct);
  const suspects = divisors.map((divisor) => ({ directions: [...divisor.slots], evaluate: toClosure(divisor) }));

  // A solution may rest on a gap, as y = 0 does for y·log(y), and then asks for the same limit at every stage.
  let last = { place: '', value: NaN };

  function mendWhole(v: Float64Array, value: number): number {
    let nearest: readonly number[] | undefined;
    let smallest = SMALL_DIVISOR;
    for (const { directions, evaluate } of suspects) {
      const size = Math.abs(evaluate(v));
      if (size < smallest) [nearest, smallest] = [directions, size];
    }
    // Off the gap itself, a value that is not finite lies outside the domain, and no limit can mend it.
    if (!nearest || !(smallest === 0 || alarm.raised)) return value;
    const place = [...tree.slots].map((slot) => v[slot]).join();
    if (place !== last.place) last = { place, value: mend(tree, v, nearest, value) };
    return last.value;
  }

  return (v) => {
    alarm.raised = false;
    const value = direct(v);
    return Number.isFinite(value) && !alarm.raised ? value : mendWhole(v, value);
  };
}
