import {
  highestOrder,
  InputError,
  LIMITS,
  resolveOutput,
  schema,
  type Conditions,
  type DerivativeSpec,
  type EventSpec,
  type Interval,
  type KeyPath,
  type Offset,
  type Parsed,
  type Readout,
  type Reset,
  type Schema,
  type StateFunction,
  type TimeFunction,
} from '@fracsolve/core';
import { checkVaryingOrder, formatCount, listWords, MOST_SPARSE_UNKNOWNS } from '@fracsolve/core/internal';
import type { OdeProblem, OdeTerm } from './input.js';
import { varyingDerivative } from './varying-order.js';

const { callback, integer, list, number, object, optional, required, union, withDefault } = schema;

const eachUnknown = { max: MOST_SPARSE_UNKNOWNS };
/** The usual 201 output times of so many unknowns would pass the limit on the values in a result. */
const FEW_TIMES = { aboveUnknowns: 99_000, count: 51 };

const derivative = varyingDerivative();
const inTime = union(number(), callback<TimeFunction>('(t)'));

/** Takes one value as nothing. */
function orNothing<T>(nothing: unknown, other: Schema<T>): Schema<T | undefined> {
  return {
    ...other,
    parse: (value, path, reader) => (value === nothing ? undefined : other.parse(value, path, reader)),
  };
}

const offset: Schema<Offset> = object({
  levels: list(callback<TimeFunction>('(t)')),
  before: list(number()),
  jumps: schema.boolean(),
});

const readout: Schema<Readout> = object({ names: list(schema.string()), read: callback<StateFunction>('(t, y, out)') });

const conditions: Schema<Conditions> = object({
  guess: schema.map(schema.record(number(), '{ slope: 1 }'), Object.fromEntries<number>),
  problem: callback<Conditions['problem']>('(values)'),
  residuals: callback<Conditions['residuals']>('(stateAt, values)'),
});

const term = object({
  equation: integer({ min: 0 }),
  unknown: optional(integer({ min: 0 })),
  derivative,
  coefficient: withDefault(number(), 1),
  offset: optional(offset),
});

const event = object({
  name: optional(schema.string()),
  when: callback<EventSpec['when']>('(t, y)'),
  direction: withDefault(schema.choice(['rising', 'falling', 'both']), 'both'),
  stop: withDefault(schema.boolean(), false),
  set: optional(callback<Reset>('(t, y)')),
});

const keys = object({
  order: optional(union(list(orNothing(0, derivative), eachUnknown), derivative), 'The order of all, or of each.'),
  terms: optional(list(term, { min: 0 }), 'In place of order: the terms on the left of each equation.'),
  rhs: required(callback<OdeProblem['rhs']>('(t, y, out)'), 'The right-hand side.'),
  delays: optional(list(inTime, { min: 0 }), 'The length of each delay that the right-hand side reads.'),
  history: optional(list(orNothing(undefined, inTime), eachUnknown), 'Each unknown before the start.'),
  conditions: optional(conditions, 'Parameters to find, and the equations that fix them.'),
  jacobian: optional(callback<StateFunction>('(t, y, out)'), 'The derivatives of the right-hand side, row by row.'),
  sparsity: optional(list(list(integer({ min: 0 }), { min: 0 })), 'For each equation, the unknowns that it uses.'),
  linear: optional(list(list(number())), 'The stiff linear part of the right-hand side, as rows.'),
  jumps: optional(list(number(), { min: 0 }), 'Times at which the right-hand side jumps.'),
  initial: required(list(union(number(), list(number())), eachUnknown), 'The initial values of each unknown.'),
  time: required(schema.interval(), 'The time span. The memory starts at its start.'),
  names: optional(list(schema.string()), 'The names of the unknowns.'),
  events: withDefault(list(event, { min: 0 }), [], 'Zero crossings to find.'),
  exact: optional(callback<(t: number, out: Float64Array) => void>('(t, out)'), 'The true solution.'),
  output: optional(schema.output(), 'The times of the result.'),
  readout: optional(readout, 'What the solution reports in the place of the unknowns.'),
  auxiliary: optional(integer({ min: 0 }), 'How many of the last unknowns are auxiliary.'),
  warnings: optional(list(schema.string(), { min: 0 }), 'Doubts that the solution passes on.'),
});

type Keys = Parsed<typeof keys>;

function checkLength(key: string, length: number, size: number): void {
  if (length === size) return;
  throw new InputError(`${key} has ${length} entries, but initial has ${size}. Give one for each unknown.`, {
    path: [key],
  });
}

function resolveNames({ names, initial }: Keys): readonly string[] {
  if (!names) return initial.map((_, i) => (initial.length === 1 ? 'y' : `y${i + 1}`));
  checkLength('names', names.length, initial.length);
  const seen = new Set<string>();
  const repeat = names.findIndex((name) => seen.size === seen.add(name).size);
  if (repeat >= 0)
    throw new InputError(`two unknowns are named ${names[repeat]}. Rename one.`, { path: ['names', repeat] });
  return names;
}

/** Checks the varying orders over the span, each once, and gives each derivative the highest order that it reaches. */
function varyingOver(time: Interval): (spec: DerivativeSpec, path: KeyPath) => DerivativeSpec {
  const highest = new Map<TimeFunction, number>();
  return (spec, path) => {
    const { orderAt } = spec;
    if (!orderAt) return spec;
    function refuse(reason: string): never {
      throw new InputError(reason, { path });
    }
    const order = highest.get(orderAt) ?? checkVaryingOrder(orderAt, time, refuse);
    highest.set(orderAt, order);
    return Object.freeze({ ...spec, order });
  };
}

function resolveTerms({ order, terms, time, initial: { length: size } }: Keys): OdeTerm[] {
  const checked = varyingOver(time);
  if (order && terms) throw new InputError('give order or terms, not both.', { path: ['order'], atKey: true });
  if (order) {
    const orders: readonly (DerivativeSpec | undefined)[] = Array.isArray(order) ? order : Array(size).fill(order);
    checkLength('order', orders.length, size);
    return orders.flatMap((spec, i) =>
      spec ? { equation: i, unknown: i, derivative: checked(spec, ['order']), coefficient: 1 } : [],
    );
  }
  if (!terms) throw new InputError('order is missing. Give a positive number, or one for each unknown.');
  const resolved = terms.map((each, i) => {
    const { equation, unknown = equation } = each;
    if (Math.max(equation, unknown) < size)
      return { ...each, unknown, derivative: checked(each.derivative, ['terms', i]) };
    throw new InputError(`equations and unknowns are counted from 0 to ${size - 1}.`, { path: ['terms', i] });
  });
  return resolved.filter((each) => each.coefficient !== 0 || each.offset);
}

function checkInitialValues(name: string, order: number, given: readonly number[], start: number, index: number): void {
  const needed = Math.max(1, Math.ceil(order));
  if (given.length === needed) return;
  const count =
    ['one initial value', 'two initial values', 'three initial values'][needed - 1] ?? `${needed} initial values`;
  const wanted = Array.from({ length: needed }, (_, k) => `${name}${"'".repeat(k)}(${start})`);
  const example = wanted.map((_, k) => given[k] ?? 0).join(', ');
  const fault = `${name} has ${order ? `order ${order}` : 'no derivative'}, so it needs ${count}, ${listWords(wanted, 'and')}.`;
  throw new InputError(`${fault} Write: ${name}: ${needed > 1 ? `[${example}]` : example}`, {
    path: ['initial', index],
  });
}

/** Each unknown has the initial values of its order. One that stands under no derivative has a guess. */
function checkOrders({ names, terms, initial, time, rhs, delays }: OdeProblem): void {
  if (terms.length === 0 && !rhs.readTimes && !delays?.length)
    throw new InputError('no equation has a derivative with a coefficient other than 0. Give one a derivative.', {
      path: ['terms'],
    });
  const orders = new Float64Array(names.length);
  for (const { unknown, derivative: spec, coefficient } of terms)
    if (coefficient !== 0) orders[unknown] = Math.max(orders[unknown], highestOrder(spec.order));
  names.forEach((name, i) => checkInitialValues(name, orders[i], initial[i], time[0], i));
}

function checkSparsity({ sparsity, jacobian, rhs, initial: { length: size } }: Keys): void {
  if (size > LIMITS.unknowns && (jacobian ?? (rhs.jacobian && !rhs.sparse))) {
    const fault = `jacobian writes a dense matrix, which is limited to ${formatCount(LIMITS.unknowns)} unknowns.`;
    throw new InputError(`${fault} Leave it out, and give sparsity.`, { path: ['jacobian'] });
  }
  if (sparsity) checkLength('sparsity', sparsity.length, size);
  sparsity?.forEach((uses, i) => {
    const k = uses.findIndex((index) => index >= size);
    if (k < 0) return;
    const fault = `there is no unknown ${uses[k]}.`;
    throw new InputError(`${fault} Count them from 0 to ${size - 1}.`, { path: ['sparsity', i, k] });
  });
}

function withFewTimes({ output, initial }: Keys): Keys['output'] {
  if (output?.times || initial.length <= FEW_TIMES.aboveUnknowns) return output;
  return schema.output().parse({ times: { count: FEW_TIMES.count } });
}

function toProblem(given: Keys): OdeProblem {
  const { order: _order, ...unchanged } = given;
  const { linear, history, time } = given;
  const size = given.initial.length;
  checkSparsity(given);
  if (history) checkLength('history', history.length, size);
  for (const row of linear ? [linear, ...linear] : []) checkLength('linear', row.length, size);
  const problem: OdeProblem = {
    ...unchanged,
    model: 'ode',
    names: Object.freeze(resolveNames(given)),
    terms: Object.freeze(resolveTerms(given).map((each) => Object.freeze(each))),
    initial: Object.freeze(given.initial.map((entry) => (typeof entry === 'number' ? Object.freeze([entry]) : entry))),
    events: Object.freeze(
      given.events.map((each, i) => Object.freeze({ ...each, name: each.name ?? `event ${i + 1}` })),
    ),
    output: resolveOutput(withFewTimes(given), { time }),
  };
  checkOrders(problem);
  return Object.freeze(problem);
}

export const odeSchema: Schema<OdeProblem> = schema.map(keys, toProblem);
