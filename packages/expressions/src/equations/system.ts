import {
  InputError,
  type EquationOptions,
  type EquationSystem,
  type EquationTerm,
  type KeyPath,
  type Readout,
  type TimeFunction,
} from '@fracsolve/core';
import { toRightHandSide, toStateFunction } from '../compile/right-hand-side.js';
import { toTimeFunction } from '../compile/time-function.js';
import { PART_NAMES } from '../lowering/complex.js';
import type { Draft, Equation, Probe } from '../lowering/draft.js';
import { lower } from '../lowering/lower.js';
import type { Row } from '../lowering/rows.js';
import { givenInitial, missingInitial, nearStart } from '../lowering/start.js';
import { Names } from '../names/names.js';
import { findNode, holds, isOperator } from '../tree/operators.js';
import type { Slot, Tree } from '../tree/tree.js';
import { compileConditions, readConditions } from './conditions.js';
import { readEvent } from './events.js';
import { Numbering } from './numbering.js';
import { readEquations } from './read-equations.js';
import { compileReset } from './resets.js';
import type { TextContext } from './statement.js';
import { indexAmong, readExact, readHistory, readInitial, splitPrimes } from './values.js';

function termsOf({ terms }: Row, equation: number, numbering: Numbering): EquationTerm[] {
  return [...terms].map(([{ operator, args }, coefficient]) => {
    const { spec: derivative, offset } = operator;
    if (!offset) return { equation, unknown: numbering.indexOf(args[0] as Slot), derivative, coefficient };
    const scaled = (f: TimeFunction): TimeFunction =>
      Object.assign((t: number) => coefficient * f(t), { switches: f.switches });
    const [levels, before] = [offset.levels.map(scaled), offset.before.map((value) => coefficient * value)];
    return { equation, unknown: equation, derivative, coefficient: 0, offset: { ...offset, levels, before } };
  });
}

/** Where a constraint starts its search: at its right side if the unknown stands alone on the left, and else at 0. */
function guessFor(draft: Draft, { unknown, left, right }: Equation): number {
  if (left !== unknown) return 0;
  const guess = toTimeFunction(nearStart(draft, right, (other) => givenInitial(draft, other, 1) ?? [0]))(draft.time[0]);
  return Number.isFinite(guess) ? guess : 0;
}

/** `levels` is how many values the unknown's own derivatives need. */
function initialOf(draft: Draft, equation: Equation, levels: number, isRequired: boolean): number[] {
  const count = Math.max(1, levels);
  const given = givenInitial(draft, equation, count);
  if (equation.auxiliary && given && given.length < count)
    equation.place.refuse(
      'a derivative of this integral has the higher order, so it needs initial values. Write the two as one derivative.',
    );
  if (given) return given.length <= (equation.initialUsed ?? 0) ? given.slice(0, count) : given;
  if (levels > 0 && isRequired) throw missingInitial(equation);
  return [guessFor(draft, equation)];
}

/**
 * The value that is given for an algebraic unknown is a guess, and its past is the value that is found. But one that needs no
 * guess, or that follows from its own past as in y = y(t - 1)/2, has the given value before the start.
 */
function historyOf({ equation, rightSide }: Row, levels: number): TimeFunction | undefined {
  const { unknown, left, history, initial, auxiliary } = equation;
  const readsItself = (node: Tree): boolean => isOperator(node, 'delay') && node.slots.has(unknown.slot);
  const isOwnPast = levels === 0 && !auxiliary && (left === unknown || findNode(rightSide, readsItself));
  const past = history ?? (isOwnPast ? initial?.[0] : undefined);
  return past && toTimeFunction(past);
}

/** Nothing, where the outputs are the state itself. */
function readoutOf(outputs: ReadonlyMap<string, Probe>, numbering: Numbering): Readout | undefined {
  const trees = [...outputs.values()].flatMap(({ parts }) => parts);
  const { equations } = numbering.draft;
  if (
    trees.length === equations.length &&
    equations.every(({ unknown, auxiliary }, i) => !auxiliary && trees[i] === unknown)
  )
    return undefined;
  const values = trees.map((tree) => toStateFunction(numbering.renumber(tree), numbering.layout));
  return {
    names: [...outputs].flatMap(([name, { parts }]) =>
      parts.length > 1 ? PART_NAMES.map((part) => `${name}.${part}`) : name,
    ),
    read: (t, state, out) => values.forEach((value, i) => (out[i] = value(t, state))),
  };
}

function exactOf(
  exact: ReadonlyMap<string, Probe>,
  outputs: ReadonlyMap<string, Probe>,
): (t: number, out: Float64Array) => void {
  const values = [...outputs].flatMap(
    ([name, { parts }]) => exact.get(name)?.parts.map(toTimeFunction) ?? parts.map(() => () => NaN),
  );
  return (t, out) => values.forEach((value, i) => (out[i] = value(t)));
}

function checkEvolves(rows: readonly Row[], wasDifferential: boolean, path: KeyPath): void {
  if (rows.some(({ terms, rightSide }) => terms.size > 0 || holds(rightSide, 'delay'))) return;
  const reason = wasDifferential
    ? 'no derivative is left, as its coefficient is 0 or it acts on no unknown. Change the coefficient.'
    : "no equation has a derivative, an integral or a delay. Write a derivative as D[0.5] y or as y'.";
  throw new InputError(reason, { path: [...path, 0] });
}

/** Reads equations with all that stands beside them, lowers them, and compiles the result. */
export function readSystem(
  texts: readonly string[],
  path: KeyPath,
  options: EquationOptions,
  context: TextContext,
): EquationSystem {
  const written = readEquations(texts, path, options, context);
  const { draft, parent, warnings } = written;
  const outputs = new Map(draft.equations.map(({ unknown, place }) => [unknown.name, draft.probe(unknown, place)]));
  const events = (options.events ?? []).map((event, i) => readEvent(event, [...parent, 'events', i], written));
  if (options.initial !== undefined) readInitial(written, options.initial);
  if (options.history !== undefined) readHistory(written, options.history);
  const exact = options.exact === undefined ? undefined : readExact(written, options.exact);
  const conditions = options.conditions?.size ? readConditions(options.conditions, written) : undefined;

  const wasDifferential = texts.some((text) => /\[|'/.test(text));
  const rows = lower(draft, written.vocabulary.isComplex);
  checkEvolves(rows, wasDifferential, path);

  const numbering = new Numbering(draft, rows, path);
  const { equations } = draft;
  const names = new Names(equations.map(({ unknown }) => unknown.name));
  const crossings = events.map(({ crossing }) => numbering.renumber(crossing.parts[0]));
  return {
    names: names.all,
    terms: rows.flatMap((row, i) => termsOf(row, i, numbering)),
    rhs: toRightHandSide(numbering.rightSides, numbering.layout, crossings),
    events: events.map(({ crossing: _crossing, assignments, ...event }, i) => ({
      ...event,
      when: toStateFunction(crossings[i], numbering.layout),
      ...(assignments.length > 0 && { set: compileReset(assignments, numbering) }),
    })),
    indexOf: (name, keyPath) => indexAmong(names, name, keyPath),
    splitPrimes,
    extras: {
      initial: equations.map((equation, i) =>
        initialOf(draft, equation, numbering.levels[i], options.initial !== undefined),
      ),
      history: rows.map((row, i) => historyOf(row, numbering.levels[i])),
      auxiliary: equations.filter(({ auxiliary }) => auxiliary).length,
      readout: readoutOf(outputs, numbering),
      exact: exact && exactOf(exact, outputs),
      conditions: conditions && compileConditions(conditions, numbering, context),
      warnings,
    },
    pathsOf: (i) => ({
      equation: equations[i].place.path,
      initial: equations[i].initialPath ?? [...parent, 'initial'],
    }),
  };
}
