import {
  InputError,
  resolveOutput,
  type Formulation,
  type Interval,
  type Model,
  type OutputInput,
  type Problem,
  type Schema,
  type SolveContext,
  type TextForm,
  type WrittenTransfer,
} from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';
import { odeSchema } from '../ode/schema.js';
import { superposableSystem } from '../ode/superposition.js';
import { transferKeysSchema, type TransferKeys } from './keys.js';
import { measureStep } from './step-response.js';

/** A linear system as a function of s, read from its text. With no `time`, its span is [0, 0]. */
export interface TransferFunctionProblem extends Problem {
  readonly model: 'transfer-function';
  readonly written: WrittenTransfer & { readonly time: Interval };
}

const NEEDS_READER =
  'a transfer function is written as text, which needs a reader. Call transferFunction({ … }) of the package fracsolve, or readDefinition.';

const NO_SPAN: Interval = [0, 0];
const KEYS_IN_TIME = ['input', 'inputs', 'exact', 'output'] as const;
const PROBLEM_KEYS = ['model', 'time', 'written', 'output'];

function textForm(): TextForm<TransferKeys> {
  return {
    keys: transferKeysSchema(),
    translate(keys, reader) {
      if (!reader.transfer) throw new InputError(NEEDS_READER);
      const idle = keys.time ? undefined : KEYS_IN_TIME.find((key) => keys[key] !== undefined);
      if (idle)
        throw new InputError(`${idle} needs a time span. Add one, as in time: [0, 10]`, { path: [idle], atKey: true });
      const written = { ...reader.transfer(keys.transfer, ['transfer'], keys), time: keys.time ?? NO_SPAN };
      return {
        input: { written, output: keys.output },
        // The equations in time are not the user's, so a fault in them is one of the transfer function.
        toTextPath: (path) => (['rhs', 'terms', 'initial'].includes(path[0] as string) ? ['transfer'] : path),
      };
    },
  };
}

/** Takes what the reader has made of the text. A program may give a copy of a problem another `output`. */
function problemSchema(): Schema<TransferFunctionProblem> {
  const text = textForm();
  return {
    ...text.keys,
    text,
    parse(value) {
      if (!isRecord(value) || !isRecord(value.written)) throw new InputError(NEEDS_READER);
      const given = value as unknown as Omit<TransferFunctionProblem, 'output'> & { readonly output?: OutputInput };
      const { written } = given;
      const { time } = written;
      const isMoved = given.time?.some((t, k) => t !== time[k]);
      const changed = isMoved ? 'time' : Object.keys(value).find((key) => !PROBLEM_KEYS.includes(key));
      if (changed) {
        const reason = `a transfer function that has been read takes another output alone. To change ${changed}, read it again.`;
        throw new InputError(reason, { path: [changed], atKey: true });
      }
      const output = resolveOutput(given.output, { time });
      return Object.freeze({ model: 'transfer-function', time, written, ...(output && { output }) });
    },
  };
}

function formulate({ written: { inTime }, time }: TransferFunctionProblem, context: SolveContext): Formulation {
  if (!inTime) {
    const remedy = 'Add one, as in time: [0, 10], or ask for its response to frequencies.';
    throw new InputError(`this transfer function has no time span to solve over. ${remedy}`, { path: ['transfer'] });
  }
  const { exact, warnings } = inTime;
  const { names, terms, rhs, extras } = inTime.system();
  const ode = odeSchema.parse({ names, terms, rhs, time, ...extras, warnings });
  // The output is the first of the quantities that the equations name. The others are of no use to the reader.
  const all = new Float64Array(ode.readout?.names.length ?? 0);
  function read(t: number, state: Float64Array, out: Float64Array): void {
    ode.readout?.read(t, state, all);
    out[0] = (ode.readout ? all : state)[0];
  }
  return {
    system: superposableSystem(ode, context),
    exact: exact && ((t, out) => out.fill(exact(t))),
    readout: { names: ['y'], read },
  };
}

let problems: Schema<TransferFunctionProblem> | undefined;

export const transferFunctionModel: Model<TransferFunctionProblem> = {
  kind: 'model',
  contract: 1,
  name: 'transfer-function',
  replaceable: true,
  summary: 'A linear system as an expression in s: a control loop, a circuit or a material',
  equation: 'Y(s) = transfer(s) U(s)',
  accepts: { time: ['adaptive', 'fixed-step'] },
  get schema() {
    return (problems ??= problemSchema());
  },
  formulate,
  transferOf: (problem) => problem.written.transfer,
  stepResponseOf({ written: { transfer, inTime } }, solution) {
    const fraction = transfer.fraction?.();
    return inTime?.step && fraction ? measureStep(solution, inTime.step, fraction) : undefined;
  },
  defaults: ({ written: { inTime } }) => ({
    time: { scheme: 'adaptive' },
    autoTime: inTime && inTime.step === undefined,
  }),
};
