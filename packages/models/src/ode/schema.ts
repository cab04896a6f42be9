import {
  highestOrder,
  InputError,
  LIMITS,
  resolveOutput,
  schema,
  type DerivativeSpec,
  type EventSpec,
  type Parsed,
  type RightHandSide,
  type Schema,
  type StateFunction,
} from '@fracsolve/core';
import { listWords } from '@fracsolve/core/internal';
import type { OdeProblem, OdeTerm } from './input.js';

const { callback, integer, list, number, object, optional, required, union, withDefault } = schema;

const eachUnknown = { max: LIMITS.unknowns };

const term = object({
  equation: integer({ min: 0 }),
  unknown: optional(integer({ min: 0 })),
  derivative: schema.derivative(),
  coefficient: withDefault(number(), 1),
});

const event = object({
  name: optional(schema.string()),
  when: callback<EventSpec['when']>('(t, y)'),
  direction: withDefault(schema.choice(['rising', 'falling', 'both']), 'both'),
  stop: withDefault(schema.boolean(), false),
});

const keys = object({
  order: optional(union(list(schema.derivative(), eachUnknown), schema.derivative()), 'The order of all, or of each.'),
  terms: optional(list(term), 'In place of order: the terms on the left of each equation.'),
  rhs: required(callback<RightHandSide>('(t, y, out)'), 'The right-hand side.'),
  jacobian: optional(callback<StateFunction>('(t, y, out)'), 'The derivatives of the right-hand side, row by row.'),
  linear: optional(list(list(number())), 'The stiff linear part of the right-hand side, as rows.'),
  jumps: optional(list(number(), { min: 0 }), 'Times at which the right-hand side jumps.'),
  initial: required(list(union(number(), list(number())), eachUnknown), 'The initial values of each unknown.'),
  time: required(schema.interval(), 'The time span. The memory starts at its start.'),
  names: optional(list(schema.string()), 'The names of the unknowns.'),
  events: withDefault(list(event, { min: 0 }), [], 'Zero crossings to find.'),
  exact: optional(callback<(t: number, out: Float64Array) => void>('(t, out)'), 'The true solution.'),
  output: optional(schema.output(), 'The times of the result.'),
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
  const repeat = names.findIndex((name, i) => names.indexOf(name) < i);
  if (repeat >= 0)
    throw new InputError(`two unknowns are named ${names[repeat]}. Rename one.`, { path: ['names', repeat] });
  return names;
}

function resolveTerms({ order, terms, initial: { length: size } }: Keys): OdeTerm[] {
  if (order && terms) throw new InputError('give order or terms, not both.', { path: ['order'], atKey: true });
  if (order) {
    const orders: readonly DerivativeSpec[] = Array.isArray(order) ? order : Array(size).fill(order);
    checkLength('order', orders.length, size);
    return orders.map((derivative, i) => ({ equation: i, unknown: i, derivative, coefficient: 1 }));
  }
  if (!terms) throw new InputError('order is missing. Give a positive number, or one for each unknown.');
  const resolved = terms.map((each, i) => {
    const { equation, unknown = equation } = each;
    if (Math.max(equation, unknown) < size) return { ...each, unknown };
    throw new InputError(`equations and unknowns are counted from 0 to ${size - 1}.`, { path: ['terms', i] });
  });
  return resolved.filter(({ coefficient }) => coefficient !== 0);
}

function checkInitialValues(name: string, order: number, given: readonly number[], start: number, index: number): void {
  const needed = Math.ceil(order);
  if (given.length === needed) return;
  const count =
    ['one initial value', 'two initial values', 'three initial values'][needed - 1] ?? `${needed} initial values`;
  const wanted = Array.from({ length: needed }, (_, k) => `${name}${"'".repeat(k)}(${start})`);
  const example = wanted.map((_, k) => given[k] ?? 0).join(', ');
  const fault = `${name} has order ${order}, so it needs ${count}, ${listWords(wanted, 'and')}.`;
  throw new InputError(`${fault} Write: ${name}: ${needed > 1 ? `[${example}]` : example}`, {
    path: ['initial', index],
  });
}

/** Every equation holds a derivative, every unknown stands under one, and each has the initial values of its order. */
function checkOrders({ names, terms, initial, time }: OdeProblem): void {
  const orders = new Float64Array(names.length);
  const equations = new Set(terms.map(({ equation }) => equation));
  for (const { unknown, derivative } of terms)
    orders[unknown] = Math.max(orders[unknown], highestOrder(derivative.order));
  names.forEach((name, i) => {
    if (orders[i] > 0 && equations.has(i)) return checkInitialValues(name, orders[i], initial[i], time[0], i);
    const fault = orders[i] > 0 ? `equation ${i + 1} has no derivative` : `no derivative of ${name} occurs`;
    const remedy = 'Algebraic equations are not supported: solve for that unknown, and substitute it.';
    throw new InputError(`${fault} with a coefficient other than 0. ${remedy}`, { path: ['terms'] });
  });
}

function toProblem(given: Keys): OdeProblem {
  const { rhs, jacobian, linear, jumps, time, exact } = given;
  const size = given.initial.length;
  for (const row of linear ? [linear, ...linear] : []) checkLength('linear', row.length, size);
  const problem: OdeProblem = {
    model: 'ode',
    names: Object.freeze(resolveNames(given)),
    terms: Object.freeze(resolveTerms(given).map((each) => Object.freeze(each))),
    initial: Object.freeze(given.initial.map((entry) => (typeof entry === 'number' ? Object.freeze([entry]) : entry))),
    events: Object.freeze(
      given.events.map((each, i) => Object.freeze({ ...each, name: each.name ?? `event ${i + 1}` })),
    ),
    output: resolveOutput(given.output, { time }),
    ...{ rhs, jacobian, linear, jumps, time, exact },
  };
  checkOrders(problem);
  return Object.freeze(problem);
}

export const odeSchema: Schema<OdeProblem> = schema.map(keys, toProblem);
