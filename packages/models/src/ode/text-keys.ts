import {
  schema,
  type DerivativeSpec,
  type EventText,
  type Interval,
  type OutputInput,
  type Schema,
} from '@fracsolve/core';
import type { DerivativeInput } from '../field/shared-keys.js';

type InitialValues = number | readonly number[];

/** The keys of an `ode` file, as a program writes them. */
export interface OdeTextInput {
  /** One equation for each unknown, such as `D[0.5] y = -y`. */
  readonly equations: string | readonly string[];
  /** The value of each unknown, or [y, y′, …] where its order exceeds 1. A lone unknown's value needs no name. */
  readonly initial: InitialValues | Readonly<Record<string, InitialValues>>;
  readonly time: Interval;
  /** Derivatives that the equations use as `D[name]`. */
  readonly derivatives?: Readonly<Record<string, DerivativeInput>>;
  readonly events?: readonly EventText[];
  /** The true solution, as expressions in t. */
  readonly exact?: number | string | Readonly<Record<string, number | string>>;
  readonly output?: OutputInput;
}

/** A validated {@link OdeTextInput}. */
export interface OdeKeys {
  readonly derivatives: ReadonlyMap<string, DerivativeSpec>;
  readonly equations: string | readonly string[];
  readonly initial: InitialValues | ReadonlyMap<string, InitialValues>;
  readonly time: Interval;
  readonly events: readonly EventText[];
  readonly exact?: string | ReadonlyMap<string, string>;
  readonly output?: OutputInput;
}

export function odeKeysSchema(): Schema<OdeKeys> {
  const { expressionText, list, number, optional, record, required, union, withDefault } = schema;
  const equation = { ...schema.string(), expected: 'an equation such as D[0.5] y = -y' };
  const values = union(number(), list(number()));
  const event = schema.object({
    name: optional(schema.string(), 'What the event is called in the results.'),
    when: required(expressionText(), 'An expression that crosses zero, or a comparison that becomes true.'),
    direction: optional(schema.choice(['rising', 'falling', 'both']), 'The crossings that count.'),
    stop: optional(schema.boolean(), 'End the solve at the first crossing.'),
  });
  return schema.object({
    derivatives: withDefault(
      record(schema.derivative(), '{ slow: { type: tempered, order: 0.5, rate: 1 } }'),
      {},
      'Derivatives that the equations use as D[name].',
    ),
    equations: required(union(list(equation), equation), 'One equation for each unknown.'),
    initial: required(
      { ...union(record(values, '{ y: 1 }'), values), expected: 'a value for each unknown, as in { y: 1 }' },
      "The initial value of each unknown, or [y, y', …] where its order exceeds 1.",
    ),
    time: required(schema.interval(), 'The time span. The memory starts where it starts.'),
    events: withDefault(list(event, { min: 0 }), [], 'Moments to find.'),
    exact: optional(
      union(record(expressionText(), '{ y: exp(-t) }'), expressionText()),
      'The true solution, against which the error is reported.',
    ),
    output: optional(schema.output(), 'The times of the result.'),
  });
}
