import {
  schema,
  type InputText,
  type Interval,
  type OutputInput,
  type Schema,
  type TransferOptions,
} from '@fracsolve/core';
import { equationKeys } from '../ode/text-keys.js';

/** The keys of a `transfer-function` file, as a program writes them. */
export interface TransferFunctionInput {
  /** An expression in `s`. It may use the blocks, `feedback(G, H = 1)` and `parallel(a, b, …)`. */
  readonly transfer: string | number;
  /** Named expressions in `s`, which may use each other. */
  readonly blocks?: Readonly<Record<string, string | number>>;
  /** With a span, the problem can be solved for the output `y`, from rest. */
  readonly time?: Interval;
  /** An expression in `t`. The default is 1, a unit step. */
  readonly input?: string | number;
  /** Measured signals, which `input` uses by name. */
  readonly inputs?: Readonly<Record<string, InputText>>;
  /** The true output, as an expression in `t`. */
  readonly exact?: string | number;
  readonly output?: OutputInput;
}

/** A validated {@link TransferFunctionInput}. */
export interface TransferKeys extends TransferOptions {
  readonly transfer: string;
  readonly output?: OutputInput;
}

export function transferKeysSchema(): Schema<TransferKeys> {
  const { expressionText, optional, record, required } = schema;
  const inS = { ...expressionText(), expected: 'an expression in s, such as 1/(1 + s^0.5)' };
  return schema.object({
    blocks: optional(record(inS, '{ plant: 1/(1 + s^0.5) }'), 'Named expressions in s, which may use each other.'),
    transfer: required(inS, 'The transfer function. It may use the blocks, feedback(G, H) and parallel(a, b, ...).'),
    time: optional(schema.interval(), 'The time span over which to solve for the output y, from rest.'),
    input: optional(expressionText(), 'The input, in t. The default is 1, a unit step.'),
    inputs: { ...equationKeys('', '').inputs, description: 'Measured signals, which input uses by name.' },
    exact: optional(expressionText(), 'The true output, against which the error is reported.'),
    output: optional(schema.output(), 'The times of the result.'),
  });
}
