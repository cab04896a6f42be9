// How a wave on a parameter or an input enters the equations of a system.
import { InputError } from '@fracsolve/core';
import { allFinite, isRecord, listWords, suggest } from '@fracsolve/core/internal';
import type { ParameterValues } from '@fracsolve/problem-file';
import { stepFor } from '../system/differences.js';
import { Linearizer } from '../system/linearizer.js';
import type { AnalysisModel, Subject } from '../system/subject.js';

/** What a unit of the wave adds to each equation, and to each output. */
export interface Forcing {
  readonly equations: Float64Array;
  readonly outputs?: Float64Array;
}

/** A system whose equations are forced by a wave. */
export interface Driven {
  readonly subject: Subject;
  readonly from: string;
  /** The index of the unknown that stands for the driven name, where one does. */
  readonly held?: number;
  forcing(linearizer: Linearizer, state: Float64Array): Forcing;
}

const MOST_NAMES = 12;
/** A difference keeps about ten digits where it is this share of the terms of its equation. */
const CLEAR_CHANGE = 1e-6;
/** A parameter of 0 shows no size. Its steps start from one that is small in any unit. */
const LEAST_SIZE = 1e-15;
/** A step that has changed nothing grows by this factor. */
const MOST_GROWTH = 1e4;

/** The name that is given, or the only one that there is. */
export function chosen(key: 'from' | 'to', given: string | undefined, lists: readonly (readonly string[])[]): string {
  const [all, kind] = [lists.flat(), key === 'from' ? 'parameter or input' : 'unknown'];
  const only = lists.find(({ length }) => length > 0);
  if (given === undefined ? only?.length === 1 : all.includes(given)) return given ?? (only as string[])[0];
  if (all.length === 0)
    throw new InputError('a response is to a wave on a parameter or an input. Add one to the equations.');
  if (given !== undefined)
    throw new InputError(`there is no ${kind} "${given}". ${suggest(given, all)}`, { path: [key] });
  const role = key === 'from' ? 'carries the wave' : 'is watched';
  throw new InputError(`say which ${kind} ${role}, with --${key} and ${listWords(all.slice(0, MOST_NAMES))}.`);
}

/** In a file the driven name becomes an unknown, which one more equation holds. The wave then passes through derivatives and delays. */
export function drivenFile(subject: Subject, given?: string): Driven {
  const { definition, parameters, parameterName, drivenBy } = subject.file as NonNullable<Subject['file']>;
  const inputs = Object.keys(isRecord(definition.inputs) ? definition.inputs : {});
  /** A parameter has two spellings, such as α and alpha. A name that is none is left for `chosen` to refuse. */
  function spelt(name: string): string {
    try {
      return parameterName(name);
    } catch (error) {
      if (error instanceof InputError) return name;
      throw error;
    }
  }
  const from = chosen('from', given && spelt(given), [inputs, Object.keys(parameters)]);
  const driven = subject.of((drivenBy as NonNullable<typeof drivenBy>)(from));
  const { names = [], size } = driven.system;
  const row = names.findIndex((name) => name === from || name === `${from}.re`);
  if (row < 0)
    throw new InputError(`the model ${subject.plan.model.name} has no equations for a wave on ${from} to enter.`);
  const forcing: Driven['forcing'] = (linearizer, state) => ({
    equations: new Float64Array(size).with(row, -linearizer.slopes(state).present[row * size + row]),
  });
  return { subject: driven, from, held: row, forcing };
}

/**
 * A program's function is called again with the parameter a little above and below its value. The step grows until its
 * effect stands clear of the rounding, since a small parameter may be added to a large term.
 */
export function drivenFunction(
  subject: Subject,
  model: AnalysisModel,
  parameters: ParameterValues,
  given?: string,
): Driven {
  if (typeof model !== 'function')
    throw new InputError(
      'a response needs a parameter. Give a problem file, or a function from parameters to a problem.',
    );
  const from = chosen('from', given, [Object.keys(parameters)]);
  const value = parameters[from];
  const forcing: Driven['forcing'] = (linearizer, state) => {
    const { sizes } = linearizer;
    const forcingBy = (step: number): Forcing => {
      const sides = [step, -step].map((shift) => subject.of(model({ ...parameters, [from]: value + shift })));
      function slope(valuesOf: (side: Subject) => Float64Array): Float64Array {
        const [above, below] = sides.map(valuesOf);
        return above.map((each, i) => (each - below[i]) / (2 * step));
      }
      return {
        equations: slope(({ system }) => new Linearizer(system, sizes).atRest(state)),
        outputs: slope((side) => side.read(state)),
      };
    };
    const { present, delayed } = linearizer.slopes(state);
    const terms = linearizer.atRest(state).map(Math.abs);
    for (const slopes of [present, ...delayed])
      slopes.forEach((slope, k) => {
        const j = k % state.length;
        terms[Math.floor(k / state.length)] += Math.abs(slope) * Math.max(sizes[j], Math.abs(state[j]));
      });
    let step = stepFor(value, value ? 0 : LEAST_SIZE);
    let found = forcingBy(step);
    const longest = stepFor(Math.max(1, Math.abs(value)), 0);
    for (;;) {
      const change = Math.max(...found.equations.map((slope, i) => slope && Math.abs(slope * step) / terms[i]));
      const next = Math.min(longest, step * Math.min(MOST_GROWTH, CLEAR_CHANGE / change));
      const longer = next > 2 * step ? forcingBy(next) : undefined;
      if (!longer || !allFinite(longer.equations)) return found;
      [step, found] = [next, longer];
    }
  };
  return { subject, from, forcing };
}
