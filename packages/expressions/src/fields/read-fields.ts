// Reads partial differential equations with all that stands beside them, lowers them, and compiles a field set.
import {
  checkLimit,
  constantFunction,
  InputError,
  LIMITS,
  type DerivedField,
  type Field,
  type FieldOptions,
  type KeyPath,
  type ScalarFunction,
  type WrittenFields,
} from '@fracsolve/core';
import { axesOf, MOST_FIELDS, wholeName } from '@fracsolve/core/internal';
import { equationScope } from '../equations/equation-scope.js';
import { definitionsOf, readNamed, type WrittenSystem } from '../equations/read-equations.js';
import { Statement, type TextContext } from '../equations/statement.js';
import { splitPrimes } from '../equations/values.js';
import { PART_NAMES } from '../lowering/complex.js';
import { Draft, type Probe } from '../lowering/draft.js';
import { Names } from '../names/names.js';
import { hasUnknownDt, withPrimes } from '../syntax/leibniz.js';
import { findNode, holds, isOperator } from '../tree/operators.js';
import { TIME_SLOT, type Slot, type Tree } from '../tree/tree.js';
import { Data, knownPart, partIndex } from './data.js';
import { atTime, definitionOf, equationPart, startOf, steadyGuess } from './field.js';
import { checkFieldCount, findFields } from './find-fields.js';
import { FormulaCompiler, type BoundedField } from './formula.js';
import { lowerFields } from './lower.js';
import { inOrderOfFields, spreadsAlone, treesOf } from './owners.js';
import { Rows } from './rows.js';
import { withSpace } from './scope.js';
import { WrittenSeries } from './series.js';
import { checkAnchored, conditionOf, sidesOf } from './sides.js';
import { fieldsIn, FIRST_FIELD, isField, isPartial } from './terms.js';

function readEquations(
  texts: readonly string[],
  path: KeyPath,
  options: FieldOptions,
  context: TextContext,
): WrittenSystem {
  const { derivatives = new Map(), complex: isComplex = false, time, domain } = options;
  const { parse, constants } = context;
  const parent = path.slice(0, -1);
  checkLimit(texts.length, LIMITS.unknowns, 'equations', 'Write fewer.', path);
  if (!time && options.inputs?.size)
    throw new InputError('a steady problem takes no inputs. Remove them, or add time.', {
      path: [...parent, 'inputs'],
    });
  const { inputs, warnings } = readNamed(options, parent, context);
  const taken = [constants.names[0], new Names([...inputs.keys(), 't', ...axesOf(domain)])];
  const isTaken = (name: string): boolean => taken.some((names) => names.has(name));
  const hasDt = isTaken('dt') || hasUnknownDt(texts);
  const statement: WrittenSystem['statement'] = (text, at, isEquation) =>
    new Statement(parse(hasDt ? text : withPrimes(text, isTaken), at, isEquation), at);
  const statements = texts.map((text, i) => statement(text, [...path, i], true));
  const keys = [options.initial, options.history, options.boundary].flatMap((given) =>
    given instanceof Map ? [...given.keys()] : [],
  );
  const { owners, all } = findFields(statements, {
    isTaken,
    valued: new Names(keys.map((key) => splitPrimes(key).name)),
  });
  if (all.length > texts.length) checkFieldCount(texts.length, all, path);

  const draft = new Draft(time ?? [0, 0], FIRST_FIELD);
  const names = all.length === texts.length ? (owners as string[]) : all;
  const unknowns = new Map(names.map((name) => [name, draft.newSlot(name)]));
  const vocabulary = { constants, inputs, unknowns, definitions: definitionsOf(statements, owners), isComplex };
  // A delay in a steady problem gets its meaning here, and its refusal with the other things that need a time.
  const scope = withSpace(equationScope(vocabulary, derivatives, time ?? [0, 1]), vocabulary, options);
  const sides = statements.map((each) => each.sides.map((side) => each.resolve(scope, side)));
  checkFieldCount(texts.length, all, path);
  draft.equations = sides.map(([left, right], i) => ({
    unknown: unknowns.get(names[i]) as Slot,
    left,
    right,
    place: statements[i],
  }));
  return { draft, vocabulary, scope, warnings, parent, statement };
}

/** The key `time` is there exactly when the equations evolve. */
function checkTime({ equations, probes }: Draft, { time }: FieldOptions, parent: KeyPath): void {
  const evolves = (tree: Tree): boolean => holds(tree, 'derivative', 'integral', 'delay');
  if (time && !equations.some(({ left, right }) => evolves(left) || evolves(right))) {
    const reason =
      'no equation has a time derivative. Write one, as in u_t or D[0.5] u, or remove time for a steady problem.';
    throw new InputError(reason, { path: [...parent, 'time'], atKey: true });
  }
  if (time) return;
  const usesTime = (tree: Tree): boolean =>
    tree.kind === 'apply'
      ? evolves(tree) || tree.args.slice(0, tree.operator ? 1 : undefined).some(usesTime)
      : tree.slots.has(TIME_SLOT);
  const parts = [...equations.map(({ left, right, place }) => ({ parts: [left, right], place })), ...probes];
  parts
    .find((each) => each.parts.some(usesTime))
    ?.place.refuse(
      "this needs a time span, and without one the problem is steady. Add time, as in time: [0, 1]. A derivative in space is written u_x, not u'.",
    );
}

/** The quantities that were put in for their names, and so are no fields any more. A vector has a part for each axis. */
function derivedOf(
  outputs: ReadonlyMap<string, Probe>,
  fields: readonly Field[],
  data: Data,
  compiler: FormulaCompiler,
  isComplex: boolean,
): DerivedField[] {
  return [...outputs].flatMap(([whole, { parts }]) => {
    if (fields.some(({ name }) => wholeName(name) === whole)) return [];
    const { exact } = data.entryOf({ name: whole });
    return parts.map((part, k) => ({
      name: parts.length > 1 ? `${whole}.${isComplex ? PART_NAMES[k] : 'xy'[k]}` : whole,
      value: compiler.compile(part),
      exact: exact && (isComplex || parts.length === 1) ? knownPart(exact, k) : undefined,
    }));
  });
}

export function readFields(
  texts: readonly string[],
  path: KeyPath,
  options: FieldOptions,
  context: TextContext,
): WrittenFields {
  const { domain, breaks, radialPower, complex: isComplex = false } = options;
  const system = readEquations(texts, path, options, context);
  const { draft, parent } = system;
  const { time } = draft;
  const outputs = new Map(draft.equations.map(({ unknown, place }) => [unknown.name, draft.probe(unknown, place)]));
  const data = new Data(system, options);
  const written = new WrittenSeries(system, options);
  checkTime(draft, options, parent);
  lowerFields(draft, data, options, [...outputs.values()], written.probes);

  const hasFormulaSide = (node: Tree): boolean =>
    axesOf(domain).some((axis) => {
      const field = isPartial(node, axis) && node.args[0];
      const sides = field && isField(field) && data.sidesOf(field)[axis];
      return (
        typeof sides === 'object' && sides.some((side) => side?.gradientWeight && conditionOf(side, field as Slot).open)
      );
    });
  const sorter = new Rows(draft, hasFormulaSide);
  const sorted = sorter.all();
  checkLimit(
    sorted.length,
    MOST_FIELDS,
    'fields, with the auxiliary ones and both parts of complex ones,',
    'Write fewer.',
    path,
  );
  const { equations } = draft;
  const unknowns = equations.map(({ unknown }) => unknown);
  const rows = inOrderOfFields(sorted, axesOf(domain));
  const orderOf = (field: number): number => sorter.orders.get(field) ?? 0;
  const starts = equations.map((equation) =>
    startOf(equation, data.entryOf(equation.unknown), orderOf(equation.unknown.slot), radialPower),
  );

  const warnings = new Set(system.warnings);
  const sides = sidesOf({
    fields: unknowns,
    rows,
    data,
    options,
    time,
    isAuxiliary: (k) => equations[k].auxiliary === true,
    initialOf: (k) => (typeof starts[k].initial === 'function' ? starts[k].initial : undefined),
    warn: (message) => warnings.add(message),
  });
  if (options.time) unknowns.forEach((unknown, k) => checkAnchored(unknown, sides[k], rows));
  const bounded = sides.map(({ boundary, open }, k): BoundedField => ({
    unknown: equations[k].unknown,
    boundary,
    isOpen: (axis) => !!open[axis]?.some(Boolean),
  }));
  const compiler = new FormulaCompiler(bounded);

  const delays = [...rows.flatMap(treesOf), ...draft.probes.flatMap(({ parts }) => parts)];
  /** A delayed field was at its initial data before the start, and its delayed rate is that of its history. */
  function historyOf(k: number): ScalarFunction | undefined {
    const { slot } = equations[k].unknown;
    if (!delays.some((tree) => findNode(tree, (node) => isOperator(node, 'delay') && node.slots.has(slot))))
      return undefined;
    const { history, initial } = starts[k];
    const rate = sorter.rates.get(slot);
    if (!rate)
      return (
        history ??
        (orderOf(slot) > 0 && starts[k].isGiven && typeof initial === 'function' ? atTime(initial, time[0]) : undefined)
      );
    const of = rate.operator.spec.order === 1 && isField(rate.args[0]) && starts[compiler.indexOf(fieldsIn(rate)[0])];
    return of ? (of.history?.derivative?.('t') ?? constantFunction(0)) : undefined;
  }

  const fields = equations.map((equation, k): Field => {
    const { unknown, auxiliary } = equation;
    const { boundary, open } = sides[k];
    const { initial, rate, isGiven } = starts[k];
    const { exact } = data.entryOf(unknown);
    const definition = isGiven ? undefined : definitionOf(equation);
    const openSides = Object.entries(open).map(([axis, ends]) => [
      axis,
      ends.map((side) => (typeof side === 'object' ? compiler.compile(side) : side)),
    ]);
    return {
      name: unknown.name,
      ...equationPart(rows[k], bounded[k], compiler, options, spreadsAlone(rows, unknowns, k, axesOf(domain))),
      initial: isGiven || options.time ? initial : steadyGuess(boundary, domain),
      rate,
      history: historyOf(k),
      start: definition && compiler.compile(definition),
      boundary,
      openSides: openSides.length ? Object.fromEntries(openSides) : undefined,
      exact: exact && knownPart(exact, partIndex(unknown)),
      auxiliary,
    };
  });
  const { series, derived, events } = written.compile(compiler, (field) => orderOf(field) > 0);
  return {
    fieldSet: {
      domain,
      time,
      breaks,
      radialPower,
      fields,
      derived: [...derivedOf(outputs, fields, data, compiler, isComplex), ...derived],
      series,
      events,
    },
    conditions: written.conditions(time, context),
    warnings: [...warnings],
  };
}
