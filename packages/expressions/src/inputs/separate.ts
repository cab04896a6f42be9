// Linear equations under measured inputs, taken apart into those with no input and those of each step response.
import type {
  Forcing,
  Interval,
  Offset,
  PiecewisePolynomial,
  RightHandSide,
  SeparatedInputs,
  TimeFunction,
} from '@fracsolve/core';
import { excerpt, largestMagnitude } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { splitLinear } from '../algebra/linear.js';
import { formatTree } from '../compile/describe.js';
import { toRightHandSide } from '../compile/right-hand-side.js';
import { isSolution, type StateSlots } from '../compile/state-slots.js';
import { toTimeFunction } from '../compile/time-function.js';
import { switchesOf } from '../singularities/switches.js';
import { holds, isOperator, TIME } from '../tree/operators.js';
import { withArguments } from '../tree/rewrite.js';
import { add, constant, multiply, power, slot, subtract, sum, TIME_SLOT, type Tree } from '../tree/tree.js';
import { piecesOf } from './pieces.js';

/** Lowered equations. Each offset comes with the tree that it was compiled from. */
export interface DrivenEquations {
  readonly rightSides: readonly Tree[];
  readonly offsets: readonly { readonly offset: Offset; readonly tree: Tree }[];
  readonly events: readonly Tree[];
  readonly layout: StateSlots;
  readonly time: Interval;
}

/**
 * A term that holds an input, with no constant factor. Under a derivative of an order above 1 it cannot step, so the
 * signal is its highest rate there, and `level` counts the derivatives taken.
 */
interface Drive {
  readonly term: Tree;
  readonly level: number;
  readonly signal: PiecewisePolynomial;
}

const ZERO = /* @__PURE__ */ constant(0);

/** Goes down through sums and constant factors, and replaces the terms there: those that hold an input, and the others. */
function mapTerms(tree: Tree, ofInput: (term: Tree) => Tree, ofOther = (term: Tree): Tree => term): Tree {
  if (tree.kind !== 'apply' || !holds(tree, 'input')) return ofOther(tree);
  const { operation, args } = tree;
  const factor = args.findIndex(
    ({ kind }, i) => kind === 'constant' && (operation === '*' || (operation === '/' && i)),
  );
  if (factor < 0 && !['+', '-', 'negate'].includes(operation)) return ofInput(tree);
  return withArguments(
    tree,
    args.map((arg, i) => (i === factor ? arg : mapTerms(arg, ofInput, ofOther))),
  );
}

/** A tree and its derivatives, `count` in all, or fewer where one has no closed form. */
function withRates(tree: Tree | undefined, count: number): Tree[] {
  return tree && count > 0 ? [tree, ...withRates(count > 1 ? differentiate(tree, TIME_SLOT) : tree, count - 1)] : [];
}

/** (t − start)^level / level! */
function monomial(level: number, start: number): Tree {
  let factorial = 1;
  for (let k = 2; k <= level; k++) factorial *= k;
  return multiply(constant(1 / factorial), power(subtract(TIME, constant(start)), constant(level)));
}

function isDrive(drive: Drive, term: Tree, level: number): boolean {
  const identity = (tree: Tree): unknown =>
    isOperator(tree, 'input') && tree.args[0] === TIME ? tree.operator.signal : tree;
  return drive.level === level && identity(drive.term) === identity(term);
}

/** Each drive once, or the reason why a term is none. */
function findDrives({ rightSides, offsets, time }: DrivenEquations): Drive[] | string {
  const places = [
    ...rightSides.map((tree) => ({ tree, level: 0 })),
    ...offsets.map(({ tree, offset }) => ({ tree, level: offset.levels.length - 1 })),
  ];
  const drives: Drive[] = [];
  for (const { tree, level } of places) {
    const terms: Tree[] = [];
    mapTerms(tree, (term) => (terms.push(term), term));
    for (const term of terms) {
      if (drives.some((drive) => isDrive(drive, term, level))) continue;
      const rate = withRates(term, level + 1).at(level);
      const signal = rate && piecesOf(rate, time);
      if (!signal?.powers.every((values) => Number.isFinite(largestMagnitude(values))))
        return `${excerpt(formatTree(term))} is not a polynomial in t between the samples`;
      drives.push({ term, level, signal });
    }
  }
  return drives;
}

/** Looks up what `replace` makes of each offset. A model copies offsets, so they are known by their function. */
function offsetTable(
  { offsets }: DrivenEquations,
  replace: (offset: Offset, tree: Tree) => Offset | undefined,
): Map<TimeFunction, Offset | undefined> {
  return new Map(offsets.map(({ offset, tree }) => [offset.levels[0], replace(offset, tree)]));
}

/** The equations with each signal held at its first value. */
function freeForcing(equations: DrivenEquations, drives: readonly Drive[]): Forcing {
  const { rightSides, events, layout, time } = equations;
  function held(tree: Tree, level: number): Tree {
    return mapTerms(tree, (term) => {
      const { signal } = drives.find((drive) => isDrive(drive, term, level)) as Drive;
      const lower = withRates(term, level).map((rate) => toTimeFunction(rate)(time[0]));
      return sum([...lower, signal.powers[0][0]].map((value, k) => multiply(constant(value), monomial(k, time[0]))));
    });
  }
  const table = offsetTable(equations, (offset, tree) => {
    const count = offset.levels.length;
    return { ...offset, levels: withRates(held(tree, count - 1), count).map(toTimeFunction) };
  });
  const rhs = toRightHandSide(
    rightSides.map((tree) => held(tree, 0)),
    layout,
    [],
  );
  // Its steps find what the events hide in time. The samples of an input are known without that.
  const ofEvents = switchesOf(events, isSolution).filter(({ times }) => !times);
  return {
    rhs: Object.assign(rhs, { switches: [...(rhs.switches ?? []), ...ofEvents] }),
    offsetFor: (original) => table.get(original.levels[0]) ?? original,
  };
}

function linearPartOf(tree: Tree): Tree {
  const { coefficients } = splitLinear(tree, isSolution);
  return sum([...coefficients].map(([index, factor]) => multiply(constant(factor), slot(index, `y${index}`))));
}

/** The equations with no source but a unit step of one signal at t = 0. */
function stepForcing(equations: DrivenEquations, drive: Drive): Forcing {
  const { rightSides, layout } = equations;
  const stepped = (tree: Tree, level: number): Tree =>
    mapTerms(
      tree,
      (term) => (isDrive(drive, term, level) ? monomial(level, 0) : ZERO),
      () => ZERO,
    );
  const table = offsetTable(equations, ({ levels: { length } }, tree) => {
    const own = stepped(tree, length - 1);
    if (own.kind === 'constant' && own.value === 0) return undefined;
    return { levels: withRates(own, length).map(toTimeFunction), before: new Array(length).fill(0), jumps: true };
  });
  const linear = rightSides.map(linearPartOf);
  const driven = linear.map((tree, i) => add(tree, stepped(rightSides[i], 0)));
  return {
    rhs: Object.assign(toRightHandSide(driven, layout, []), { before: toRightHandSide(linear, layout, []) }),
    offsetFor: (original) => table.get(original.levels[0]),
  };
}

function separate(equations: DrivenEquations): SeparatedInputs | string {
  const rests = equations.rightSides.map((tree) => splitLinear(tree, isSolution).rest);
  if (rests.some(({ slots }) => [...slots].some(isSolution)))
    return 'it needs equations that are linear in the unknowns, with constant coefficients';
  const drives = findDrives(equations);
  if (typeof drives === 'string') return drives;
  return {
    free: freeForcing(equations, drives),
    inputs: drives.map((drive) => ({ signal: drive.signal, response: stepForcing(equations, drive) })),
  };
}

/** Gives the right-hand side its member `separateInputs`, if an input drives the equations. */
export function withSeparation(rhs: RightHandSide, equations: Omit<DrivenEquations, 'time'>): RightHandSide {
  const trees = [...equations.rightSides, ...equations.offsets.map(({ tree }) => tree)];
  if (!trees.some((tree) => holds(tree, 'input'))) return rhs;
  let last: { readonly time: Interval; readonly parts: SeparatedInputs | string } | undefined;
  function separateInputs(this: unknown, time: Interval): SeparatedInputs | string {
    // A program may have copied the members to a function of its own.
    if (this !== rhs) return 'it needs the right-hand side as it was read';
    if (!last || last.time.some((t, k) => t !== time[k])) last = { time, parts: separate({ ...equations, time }) };
    return last.parts;
  }
  return Object.assign(rhs, { separateInputs });
}
