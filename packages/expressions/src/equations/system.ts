import {
  InputError,
  type EquationOptions,
  type EquationSystem,
  type EquationTerm,
  type KeyPath,
  type TimeFunction,
} from '@fracsolve/core';
import { toRightHandSide, toStateFunction } from '../compile/right-hand-side.js';
import { withSeparation } from '../inputs/separate.js';
import { lower } from '../lowering/lower.js';
import type { Row } from '../lowering/rows.js';
import { Names } from '../names/names.js';
import { holds } from '../tree/operators.js';
import { constant, multiply, type Slot } from '../tree/tree.js';
import { compileConditions, readConditions } from './conditions.js';
import { readEvent } from './events.js';
import { Numbering } from './numbering.js';
import { exactOf, readoutOf } from './outputs.js';
import { readEquations } from './read-equations.js';
import { compileReset } from './resets.js';
import { historyOf, initialOf } from './starting-values.js';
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
  const own = draft.equations.filter(({ auxiliary }) => !auxiliary);
  const outputs = new Map(own.map(({ unknown, place }) => [unknown.name, draft.probe(unknown, place)]));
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
  const { rightSides, layout } = numbering;
  const terms = rows.flatMap((row, i) => termsOf(row, i, numbering));
  const offsets = rows
    .flatMap((row) => [...row.terms])
    .flatMap(([{ args }, coefficient], k) => {
      const { offset } = terms[k];
      return offset ? { offset, tree: multiply(constant(coefficient), args[0]) } : [];
    });
  return {
    names: names.all,
    terms,
    rhs: withSeparation(toRightHandSide(rightSides, layout, crossings), {
      rightSides,
      offsets,
      events: crossings,
      layout,
    }),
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
