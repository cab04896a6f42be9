// What a small wave on one parameter or input does to one unknown, at any frequency.
import { InputError, SolveError, type Complex, type Transfer } from '@fracsolve/core';
import { formatNumber, isRecord, listWords, suggest } from '@fracsolve/core/internal';
import { descend } from '../equilibria/descend.js';
import { checkKernels, dependenceOnTime, RestEquations } from '../equilibria/rest.js';
import { searchRoots } from '../equilibria/search.js';
import { judge } from '../equilibria/verdict.js';
import { Characteristic } from '../stability/characteristic.js';
import { countRoots } from '../stability/count-roots.js';
import { checkpointOf } from '../system/checkpoint.js';
import { rangesOf, sizesOf } from '../system/extent.js';
import { Linearizer, stepFor } from '../system/linearizer.js';
import { checkOptions, Subject, type AnalysisModel, type AnalysisOptions } from '../system/subject.js';

export interface LinearResponseOptions extends AnalysisOptions {
  /** For a system: the parameter or the input that carries the wave. The default is its only input, or its only parameter. */
  readonly from?: string;
  /** For a system: the unknown that is watched. The default is its only one. */
  readonly to?: string;
}

export interface LinearResponse {
  /** The ratio of the output's complex amplitude to the input's, for a wave e^(iωt). It is not finite at a pole. */
  at(omega: number): Complex;
  readonly from?: string;
  readonly to?: string;
  /** The state at which a nonlinear system is linearised. */
  readonly equilibrium?: Readonly<Record<string, number>>;
  /** Whether the response to a wave settles to this one. Missing where that is not known. It is found when it is first read. */
  readonly stable?: boolean;
  readonly warnings: readonly string[];
}

/** The search for an equilibrium reaches this many times the size of the initial values, and lists any that it finds beyond. */
const REACH = 10;
/** Slopes that agree to this share at two states far apart are those of linear equations. */
const LINEAR = 1e-8;
const MOST_NAMES = 12;
const NO_FIELDS = 'Write its transfer function in the model transfer-function.';
const UNSTABLE = 'A solution moves away from it, and never shows this response by itself.';

/** The stability is found only when it is asked for, since a fit does not need it for its trials. */
function withStability(
  response: Omit<LinearResponse, 'stable' | 'warnings'>,
  find: () => Pick<LinearResponse, 'stable' | 'warnings'>,
): LinearResponse {
  let found: ReturnType<typeof find> | undefined;
  return {
    ...response,
    get stable() {
      return (found ??= find()).stable;
    },
    get warnings() {
      return (found ??= find()).warnings;
    },
  };
}

function ofTransfer(transfer: Transfer, checkpoint: () => void): LinearResponse {
  return withStability({ at: (omega) => transfer.at(omega, Math.PI / 2) }, () => {
    const denominator = transfer.fraction?.()?.denominator;
    if (!denominator) return { warnings: [] };
    try {
      const { unstable, onAxis } = countRoots(Characteristic.ofSum(denominator), [], checkpoint);
      const poles = unstable === 1 ? 'a pole' : `${unstable < Infinity ? unstable : 'many'} poles`;
      const warnings = [
        ...(unstable
          ? [
              `the transfer function is unstable, with ${poles} in the right half-plane. Its margins alone do not tell whether a loop around it is stable.`,
            ]
          : []),
        ...(onAxis
          ? [
              `the transfer function has a pole on the imaginary axis, at ${formatNumber(onAxis)} rad/s, where its response is infinite.`,
            ]
          : []),
      ];
      return { stable: unstable === 0 && onAxis === undefined, warnings };
    } catch (error) {
      if (!(error instanceof SolveError) || error.code === 'cancelled') throw error;
      return { warnings: [`the stability of the transfer function is undecided: ${error.message}`] };
    }
  });
}

/** The name that is given, or the only one that there is. */
function chosen(key: 'from' | 'to', given: string | undefined, lists: readonly (readonly string[])[]): string {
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

/** A system whose equations are forced by a wave. `forcing` gives what a unit of it adds to each, and to each output. */
interface Driven {
  readonly subject: Subject;
  readonly from: string;
  forcing(linearizer: Linearizer, state: Float64Array): { equations: Float64Array; outputs?: Float64Array };
}

function outputsOf({ readout, system }: Subject, state: Float64Array): Float64Array {
  const out = new Float64Array(readout.names.length);
  readout.read(system.time[0], state, out);
  return out;
}

/** In a file the driven name becomes an unknown, which one more equation holds. The wave then passes through derivatives and delays. */
function drivenFile(subject: Subject, given?: string): Driven {
  const { definition, parameters, parameterName, drivenBy } = subject.file as NonNullable<Subject['file']>;
  const inputs = Object.keys(isRecord(definition.inputs) ? definition.inputs : {});
  const isOther =
    given !== undefined && !inputs.includes(given) && !inputs.length && Object.keys(parameters).length > 0;
  const from = chosen('from', isOther ? parameterName(given) : given, [inputs, Object.keys(parameters)]);
  const driven = subject.of((drivenBy as NonNullable<typeof drivenBy>)(from));
  const { names = [], size } = driven.system;
  const row = names.findIndex((name) => name === from || name === `${from}.re`);
  if (row < 0)
    throw new InputError(`the model ${subject.plan.model.name} has no equations for a wave on ${from} to enter.`);
  const forcing: Driven['forcing'] = (linearizer, state) => ({
    equations: new Float64Array(size).with(row, -linearizer.slopes(state).present[row * size + row]),
  });
  return { subject: driven, from, forcing };
}

/** A program's function is called again with the parameter a little above and below its value. */
function drivenFunction(
  subject: Subject,
  model: AnalysisModel,
  { from: given, parameters = {} }: LinearResponseOptions,
): Driven {
  if (typeof model !== 'function')
    throw new InputError(
      'a response needs a parameter. Give a problem file, or a function from parameters to a problem.',
    );
  const from = chosen('from', given, [Object.keys(parameters)]);
  const step = stepFor(parameters[from], parameters[from] ? 0 : 1);
  const sides = [step, -step].map((shift) => subject.of(model({ ...parameters, [from]: parameters[from] + shift })));
  function slope(valuesOf: (side: Subject) => Float64Array): Float64Array {
    const [above, below] = sides.map(valuesOf);
    return above.map((value, i) => (value - below[i]) / (2 * step));
  }
  const forcing: Driven['forcing'] = ({ sizes }, state) => ({
    equations: slope(({ system }) => new Linearizer(system, sizes).atRest(state)),
    outputs: slope((side) => outputsOf(side, state)),
  });
  return { subject, from, forcing };
}

/** The equilibrium nearest to the start. Linear equations have the same response at any state, so they need none. */
function restingState(linearizer: Linearizer, checkpoint: () => void): Float64Array {
  const { system, sizes } = linearizer;
  const [start] = system.initial;
  const equations = new RestEquations(linearizer);
  const [here, there] = [start, start.map((value, j) => value + Math.SQRT1_2 * sizes[j])].map((state) =>
    equations.jacobian(state),
  );
  const isLinear =
    (system.affine || !system.watches?.length) &&
    here.every((value, k) => Math.abs(value - there[k]) <= LINEAR * Math.abs(value));
  if (isLinear) return descend(equations, start) ?? start;
  const box = Array.from(start, (value, j) => [value - REACH * sizes[j], value + REACH * sizes[j]] as const);
  const isOwn = (j: number): boolean => !system.blocks?.[j].auxiliary;
  const distance = (state: Float64Array): number =>
    Math.hypot(...state.map((value, j) => (isOwn(j) ? value - start[j] : 0)));
  const { found } = searchRoots(equations, box, [start], () => false, checkpoint);
  if (found.length) return found.map(({ state }) => state).reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const fault = 'no equilibrium was found near the initial values, so there is no state at which to linearise.';
  throw new SolveError('no-convergence', `${fault} There may still be one: start nearer to it.`);
}

function ofSystem(
  { subject, from, forcing }: Driven,
  given: string | undefined,
  checkpoint: () => void,
): LinearResponse {
  const { system, readout } = subject;
  const to = chosen('to', given, [readout.names]);
  const output = readout.names.indexOf(to);
  checkKernels(system);
  const linearizer = new Linearizer(system, sizesOf(rangesOf([system.initial[0]])));
  const dependence = dependenceOnTime(linearizer);
  if (dependence) {
    const fault = `${dependence.replace(', or on a measured input', '')}, so the system has no fixed response.`;
    throw new InputError(`${fault} Put a parameter in the place of what varies, and take the response from that.`, {
      path: ['equations'],
    });
  }
  const state = restingState(linearizer, checkpoint);
  const matrix = Characteristic.ofSystem(system, linearizer.slopes(state));
  const { equations, outputs } = forcing(linearizer, state);
  const gradient = state.map((value, j) => {
    const step = stepFor(Math.abs(value) + linearizer.sizes[j], 0);
    const [above, below] = [step, -step].map((shift) => outputsOf(subject, state.with(j, value + shift))[output]);
    return (above - below) / (2 * step);
  });
  const at = (omega: number): Complex =>
    matrix
      .solve({ log: Math.log(omega), angle: Math.PI / 2 }, equations)
      .reduce((sum, { re, im }, j) => ({ re: sum.re + gradient[j] * re, im: sum.im + gradient[j] * im }), {
        re: outputs?.[output] ?? 0,
        im: 0,
      });
  const values = outputsOf(subject, state);
  const equilibrium = Object.fromEntries(readout.names.map((name, j) => [name, values[j] + 0]));
  const rests = descend(new RestEquations(linearizer), state) !== undefined;
  return withStability({ at, from, to, ...(rests && { equilibrium }) }, () => {
    const { roots, doubt } = judge(linearizer, state, checkpoint);
    if (roots?.unstable) return { stable: false, warnings: [`the equilibrium is unstable. ${UNSTABLE}`] };
    // A root at 0 is an integrator, which the response shows by itself.
    const warnings =
      doubt && roots?.onAxis !== 0
        ? [`the stability of the equilibrium is undecided, as ${doubt}. The response may not show in a solution.`]
        : [];
    return { stable: roots && !doubt, warnings };
  });
}

/** As {@link linearResponse}, with options that have been checked. */
export function findResponse(model: AnalysisModel, options: LinearResponseOptions): LinearResponse {
  const { from, to } = options;
  const subject = new Subject(model, options, NO_FIELDS);
  const { model: kind, problem } = subject.plan;
  const checkpoint = checkpointOf(options, problem.time[0]);
  const transfer = kind.transferOf?.(problem);
  if (transfer && (from ?? to) !== undefined)
    throw new InputError('a transfer function has one input and one output. Leave out --from and --to.');
  if (transfer) return ofTransfer(transfer, checkpoint);
  subject.checkIsSystem();
  return ofSystem(subject.file ? drivenFile(subject, from) : drivenFunction(subject, model, options), to, checkpoint);
}

/**
 * The frequency response as a function: that of a transfer function, or that of a system which is linearised at the
 * equilibrium nearest to its start. Inputs rest at their values before the start.
 *
 * @throws InputError for a field or a system that depends on t, and SolveError where no equilibrium is found.
 */
export function linearResponse(model: AnalysisModel, options: LinearResponseOptions): LinearResponse {
  checkOptions(options, ['from', 'to']);
  return findResponse(model, options);
}
