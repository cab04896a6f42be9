import {
  schema,
  type EquationOptions,
  type EventText,
  type InputText,
  type Interval,
  type OutputInput,
  type Schema,
} from '@fracsolve/core';
import type { DerivativeInput } from '../field/shared-keys.js';

import { varyingDerivative } from './varying-order.js';

type Value = number | string;
type InitialValues = Value | readonly Value[];

/** The keys of an `ode` file, as a program writes them. */
export interface OdeTextInput {
  /** One equation for each unknown, such as `D[0.5] y = -y`. */
  readonly equations: string | readonly string[];
  /**
   * The value of each unknown, or [y, y′, …] where its order exceeds 1. For an algebraic unknown it is a guess. A lone
   * unknown's value needs no name.
   */
  readonly initial?: InitialValues | Readonly<Record<string, InitialValues>>;
  /** The unknowns before the start, as expressions in t. */
  readonly history?: Value | Readonly<Record<string, Value>>;
  /** Measured signals, which the equations use by name. */
  readonly inputs?: Readonly<Record<string, InputText>>;
  /** Makes the unknowns complex, and defines `i`, `re`, `im` and `conj`. */
  readonly complex?: boolean;
  /** For each parameter that is sought, the equation that fixes it, such as `y(1) = 5`. */
  readonly conditions?: Readonly<Record<string, string>>;
  readonly time: Interval;
  /** Derivatives that the equations use as `D[name]`. */
  readonly derivatives?: Readonly<Record<string, DerivativeInput>>;
  readonly events?: readonly EventText[];
  /** The true solution, as expressions in t. */
  readonly exact?: number | string | Readonly<Record<string, number | string>>;
  readonly output?: OutputInput;
}

/** A validated {@link OdeTextInput}. */
export interface OdeKeys extends EquationOptions {
  readonly equations: string | readonly string[];
  readonly time: Interval;
  readonly output?: OutputInput;
}

function eventSchema(): Schema<EventText> {
  const { expressionText, optional, required } = schema;
  const set = schema.map(schema.record(expressionText(), '{ v: 0 }'), Object.fromEntries<string>);
  return schema.object({
    name: optional(schema.string(), 'What the event is called in the results.'),
    when: required(expressionText(), 'An expression that crosses zero, or a comparison that becomes true.'),
    direction: optional(schema.choice(['rising', 'falling', 'both']), 'The crossings that count.'),
    stop: optional(schema.boolean(), 'End the solve at the first crossing.'),
    set: optional(set, 'The new values of the unknowns that jump at each crossing.'),
  });
}

function inputSchema(): Schema<InputText> {
  const { choice, integer, list, number, optional, string, union } = schema;
  const nameOrNumber = union(string(), integer({ min: 1 }));
  return schema.object({
    file: optional(string(), 'A table beside the problem file.'),
    column: optional(string(), "Its column. The default is the input's name, or the only one."),
    time: optional(nameOrNumber, 'Its column of times, by name or number. By default, names and units tell.'),
    sheet: optional(nameOrNumber, 'Its sheet in a workbook, by name or number.'),
    decimal: optional(choice(['point', 'comma']), 'Its decimal mark, where that is in doubt.'),
    dateOrder: optional(choice(['dmy', 'mdy', 'ymd']), 'The order in its dates, where that is in doubt.'),
    timeUnit: optional(choice(['ms', 's', 'min', 'h', 'd']), 'The unit in which its timestamps are counted.'),
    encoding: optional(string(), 'Its code page, such as windows-1251. By default it is guessed.'),
    times: optional(list(number()), 'In place of a file: the times of the samples.'),
    values: optional(list(number()), 'In place of a file: their values.'),
    between: optional(choice(['linear', 'hold', 'smooth']), 'How the samples are joined. The default is linear.'),
    before: optional(number(), 'The value before the start.'),
  });
}

type SharedKeys = Pick<OdeKeys, 'derivatives' | 'inputs' | 'complex' | 'equations' | 'conditions' | 'events'>;

/** The keys that `ode` and `pde` have alike. The two examples are for messages. */
export function equationKeys(
  example: string,
  condition: string,
): { readonly [Key in keyof SharedKeys]-?: Schema<SharedKeys[Key]> } {
  const { list, optional, record, required, union, withDefault } = schema;
  const equation = { ...schema.string(), expected: `an equation such as ${example}` };
  return {
    derivatives: withDefault(
      record(varyingDerivative(), '{ slow: { type: tempered, order: 0.5, rate: 1 } }'),
      {},
      'Derivatives that the equations use as D[name].',
    ),
    inputs: optional(
      record(inputSchema(), '{ current: { file: drive.csv } }'),
      'Measured signals, which the equations use by name.',
    ),
    complex: optional(schema.boolean(), 'Makes the unknowns complex, and defines i, re, im and conj.'),
    equations: required(union(list(equation), equation), 'One equation for each unknown.'),
    conditions: optional(
      record({ ...equation, expected: `an equation such as ${condition}` }, `{ slope: ${condition} }`),
      'For each parameter that is sought, the equation that fixes it.',
    ),
    events: withDefault(list(eventSchema(), { min: 0 }), [], 'Moments to find.'),
  };
}

export function odeKeysSchema(): Schema<OdeKeys> {
  const { expressionText, list, optional, record, required, union, withDefault } = schema;
  const { conditions, events, ...leading } = equationKeys('D[0.5] y = -y', 'y(1) = 5');
  const values = union(expressionText(), list(expressionText()));
  const inTime = (example: string): Schema<EquationOptions['exact']> =>
    union(record(expressionText(), example), expressionText());
  return schema.object({
    ...leading,
    initial: withDefault(
      { ...union(record(values, '{ y: 1 }'), values), expected: 'a value for each unknown, as in { y: 1 }' },
      {},
      "The initial value of each unknown, or [y, y', …] where its order exceeds 1. For an algebraic unknown, a guess.",
    ),
    history: optional(inTime('{ y: cos(t) }'), 'The unknowns before the start, which delays read.'),
    conditions,
    time: required(schema.interval(), 'The time span. The memory starts where it starts.'),
    events,
    exact: optional(inTime('{ y: exp(-t) }'), 'The true solution, against which the error is reported.'),
    output: optional(schema.output(), 'The times of the result.'),
  });
}
