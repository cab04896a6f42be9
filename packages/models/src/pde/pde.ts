import {
  fieldSetEquation,
  InputError,
  resolveOutput,
  type Conditions,
  type Domain,
  type FieldSet,
  type Model,
  type OutputInput,
  type Problem,
  type Schema,
  type TextForm,
} from '@fracsolve/core';
import { equationOf, isRecord } from '@fracsolve/core/internal';
import { checkBreaks } from '../field/breaks.js';
import { checkInitial, checkLeadingDerivative, warnOfDisagreement } from '../field/initial.js';
import { localDefaults, TIME_FAMILIES } from '../field/shared-keys.js';
import { pdeKeysSchema, type PdeKeys } from './keys.js';
import { misfit } from './misfit.js';

/** Equations for fields, read from their text. A steady problem has the span [0, 0]. */
export interface PdeProblem extends Problem {
  readonly domain: Domain;
  readonly fieldSet: FieldSet;
  readonly conditions?: Conditions;
  /** What was doubtful in the text. A solve passes it on. */
  readonly warnings: readonly string[];
}

const NEEDS_READER =
  'a pde is written as text, which needs a reader. Call pde({ … }) of the package fracsolve, or readDefinition.';

const PROBLEM_KEYS = ['model', 'domain', 'time', 'fieldSet', 'conditions', 'warnings', 'output'];

function textForm(): TextForm<PdeKeys> {
  return {
    keys: pdeKeysSchema(),
    translate(keys, reader) {
      if (!reader.fields) throw new InputError(NEEDS_READER);
      const written = reader.fields([keys.equations].flat(), ['equations'], keys);
      return { input: { ...written, output: keys.output } };
    },
  };
}

/** Takes what the reader has made of the text. A program may give a copy of a problem another `output`. */
function problemSchema(): Schema<PdeProblem> {
  const text = textForm();
  return {
    ...text.keys,
    text,
    parse(value) {
      if (!isRecord(value) || !isRecord(value.fieldSet)) throw new InputError(NEEDS_READER);
      const stray = Object.keys(value).find((key) => !PROBLEM_KEYS.includes(key));
      if (stray)
        throw new InputError(`unknown key "${stray}". A pde that has been read takes another output alone.`, {
          path: [stray],
          atKey: true,
        });
      const given = value as unknown as Omit<PdeProblem, 'output'> & { readonly output?: OutputInput };
      const { fieldSet, conditions, warnings } = given;
      const { domain, time } = fieldSet;
      if (given.time?.some((t, k) => t !== time[k]))
        throw new InputError('the span of a pde is fixed when its text is read. Read it again with the new one.', {
          path: ['time'],
        });
      checkBreaks(fieldSet);
      for (const { initial, rate } of fieldSet.fields)
        for (const data of rate ? [initial, rate] : [initial])
          checkInitial({ initial: data, domain, time: [time[0], time[0]] });
      const output = resolveOutput(given.output, { time, ...domain });
      return Object.freeze({ model: 'pde', domain, time, fieldSet, conditions, warnings, ...(output && { output }) });
    },
  };
}

let problems: Schema<PdeProblem> | undefined;

export const pdeModel: Model<PdeProblem> = {
  kind: 'model',
  contract: 1,
  name: 'pde',
  replaceable: true,
  summary: 'Your own partial differential equations, for one field or several, on an interval or a rectangle',
  equation: 'D[order] u = f(x, y, t, u, u_x, u_xx, ...)',
  accepts: { time: TIME_FAMILIES, space: ['elements', 'local', 'riesz', 'grunwald'], spaceTime: ['spectral'] },
  get schema() {
    return (problems ??= problemSchema());
  },
  formulate({ fieldSet, warnings }, context) {
    for (const warning of warnings) context.warn(warning);
    for (const field of fieldSet.fields.filter(({ terms }) => terms.some(({ operators }) => operators.length))) {
      const own = equationOf(fieldSet, field);
      checkLeadingDerivative(own, context);
      if (!context.gridTolerance) warnOfDisagreement(own, context);
    }
    return { equation: fieldSetEquation(fieldSet) };
  },
  misfit,
  conditionsOf: (problem) => problem.conditions,
  defaults: () => ({ ...localDefaults(), space: { scheme: 'elements' } }),
};
