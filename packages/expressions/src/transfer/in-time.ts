// The response of a transfer function in time, as a system that the reader of equations lowers like any other.
import {
  InputError,
  type EquationSystem,
  type Interval,
  type KeyPath,
  type TransferOptions,
  type WrittenTransfer,
} from '@fracsolve/core';
import { toTimeFunction } from '../compile/time-function.js';
import { readNamed } from '../equations/read-equations.js';
import { scopeOf } from '../equations/scopes.js';
import { Statement, type TextContext } from '../equations/statement.js';
import { readSystem } from '../equations/system.js';
import { Names } from '../names/names.js';
import type { Scope } from '../names/resolve.js';
import { parseText } from '../syntax/parse.js';
import { TIME } from '../tree/operators.js';
import { apply, choose, constant, type Tree } from '../tree/tree.js';
import type { Quotient } from './fraction.js';
import { realize, whyImproper } from './realize.js';
import { stagesOf } from './stages.js';

function systemOf(quotient: Quotient | string, input: Tree, time: Interval, path: KeyPath): EquationSystem {
  if (typeof quotient === 'string') {
    const forms = 'Only sums of powers of s, their quotients, and dead times exp(-L*s) with L ≥ 0 have one.';
    const fault = `the transfer function has no form in time: ${quotient}.`;
    throw new InputError(`${fault} ${forms} Write it with these, or ask for its response or a fit to a spectrum.`, {
      path,
    });
  }
  const { whole, product } = quotient;
  const improper = whyImproper(whole);
  if (improper) throw new InputError(improper, { path });
  const { equations, initial, history } = realize(stagesOf(product, whole));
  // A dead time reads the input before the start, where all is at rest.
  const isDelayed = [...whole.numerator, ...whole.denominator].some(({ delay }) => delay > 0);
  const signal = isDelayed ? choose(apply('>=', TIME, constant(time[0])), input, constant(0)) : input;
  // The user's names are resolved by now, so none can clash with those of these equations.
  const constants: Scope = { names: [new Names(['input'])], get: () => signal };
  const options = { time, initial, history };
  try {
    return readSystem([...equations, 'u = input'], path, options, { parse: parseText, constants });
  } catch (cause) {
    if (!(cause instanceof InputError) || cause.path[0] !== path[0]) throw cause;
    // Its place is in the text of these equations, which the user has not seen.
    throw new InputError(`the transfer function cannot be solved in time: ${cause.reason}`, { path, cause });
  }
}

/** A system at rest has had no input. */
function atRest({ inputs = new Map() }: TransferOptions, parent: KeyPath): TransferOptions['inputs'] {
  return new Map(
    [...inputs].map(([name, input]) => {
      if (!input.before) return [name, { ...input, before: 0 }];
      const remedy = `Remove before, and write the change as the input, as in input: ${name} - ${input.before}`;
      throw new InputError(`a transfer function starts from rest, with an input of 0. ${remedy}`, {
        path: [...parent, 'inputs', name, 'before'],
      });
    }),
  );
}

/** Reads the input and the true solution now. The system waits until it is asked for, as a response needs none. */
export function readInTime(
  quotient: () => Quotient | string,
  path: KeyPath,
  options: TransferOptions & { readonly time: Interval },
  context: TextContext,
): WrittenTransfer['inTime'] {
  const { time } = options;
  const parent = path.slice(0, -1);
  const { inputs, warnings } = readNamed({ time, inputs: atRest(options, parent) }, parent, context);
  const { constants, parse } = context;
  const scope: Scope = {
    ...scopeOf({ constants, inputs, unknowns: new Map(), definitions: new Map(), isComplex: false }, constants.get),
    explainAbsence: (name) =>
      name === 's' ? 'this is a signal in time, so it cannot use s. Write it in t.' : undefined,
  };
  const read = (text: string, key: string): Tree =>
    new Statement(parse(text, [...parent, key]), [...parent, key]).resolve(scope);
  const input = read(options.input ?? '1', 'input');
  if (inputs.size > 0 && options.input === undefined) {
    const [name] = inputs.keys();
    throw new InputError(`nothing uses ${name}, so the input would be a unit step. Add the key input: ${name}`, {
      path: [...parent, 'inputs'],
      atKey: true,
    });
  }
  let system: EquationSystem | undefined;
  return {
    system: () => (system ??= systemOf(quotient(), input, time, path)),
    step: input.kind === 'constant' ? input.value : undefined,
    exact: options.exact === undefined ? undefined : toTimeFunction(read(options.exact, 'exact')),
    warnings,
  };
}
