// What a small wave on one parameter or input does to one unknown, at any frequency.
import { InputError, type Complex, type Transfer } from '@fracsolve/core';
import { isOnLine } from '../equilibria/lines.js';
import { checkKernels, RestEquations } from '../equilibria/rest.js';
import { judge } from '../equilibria/verdict.js';
import { Characteristic } from '../stability/characteristic.js';
import { dependenceOnTime } from '../system/autonomy.js';
import { checkpointOf } from '../system/checkpoint.js';
import { confirmedSlopes, stepFor } from '../system/differences.js';
import { rangesOf, sizesOf } from '../system/extent.js';
import { Linearizer } from '../system/linearizer.js';
import { checkOptions, Subject, type AnalysisModel, type AnalysisOptions } from '../system/subject.js';
import { chosen, drivenFile, drivenFunction, type Driven } from './driven.js';
import { operatingPoint } from './operating-point.js';
import { transferStability } from './transfer-stability.js';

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

/** A response, and the matrix whose roots are its poles, where it has one. */
export interface Linearized {
  readonly response: LinearResponse;
  denominator(): Characteristic | undefined;
}

/** A difference whose rounding is above this share of it is taken again, from a step that is so many times as long. */
const [CLEAR, LONGER] = [1e-8, 2 ** 13];
const ON_LINE =
  'the equilibria form a line, as where a total is conserved. The response is of the one at which the solution comes to rest.';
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

function ofTransfer(transfer: Transfer, checkpoint: () => void): Linearized {
  function denominator(): Characteristic | undefined {
    const terms = transfer.fraction?.()?.denominator;
    return terms && Characteristic.ofSum(terms);
  }
  const at = (omega: number): Complex => transfer.at(omega, Math.PI / 2);
  return { response: withStability({ at }, () => transferStability(denominator(), checkpoint)), denominator };
}

/** The slopes of an output against the state. One with a large constant part needs a longer step. */
function gradientOf(output: (state: Float64Array) => number, state: Float64Array, sizes: Float64Array): Float64Array {
  return state.map((value, j) => {
    const slopeBy = (step: number): Float64Array =>
      Float64Array.of((output(state.with(j, value + step)) - output(state.with(j, value - step))) / (2 * step));
    const usual = stepFor(Math.abs(value) + sizes[j], 0);
    const [slope] = confirmedSlopes(slopeBy, value, usual);
    const isClear = Number.EPSILON * Math.abs(output(state)) <= CLEAR * Math.abs(slope * usual);
    return isClear || slope === 0 ? slope : confirmedSlopes(slopeBy, value, LONGER * usual)[0];
  });
}

function ofSystem(driven: Driven, given: string | undefined, checkpoint: () => void): Linearized {
  const { subject, from, forcing } = driven;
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
  const rest = new RestEquations(linearizer);
  const { state, rests, isLinear, onLine } = operatingPoint(driven, rest, checkpoint);
  const matrix = Characteristic.ofSystem(system, linearizer.confirmedSlopes(state));
  const { equations, outputs } = forcing(linearizer, state);
  const gradient = gradientOf((at) => subject.read(at)[output], state, linearizer.sizes);
  const at = (omega: number): Complex =>
    matrix
      .solve({ log: Math.log(omega), angle: Math.PI / 2 }, equations)
      .reduce((sum, { re, im }, j) => ({ re: sum.re + gradient[j] * re, im: sum.im + gradient[j] * im }), {
        re: outputs?.[output] ?? 0,
        im: 0,
      });
  const response = withStability({ at, from, to, ...(rests && { equilibrium: subject.named(state) }) }, () => {
    const { roots, doubt } = judge(rest, state, checkpoint);
    const warnings = onLine ? [ON_LINE] : [];
    if (roots?.unstable) return { stable: false, warnings: [...warnings, `the equilibrium is unstable. ${UNSTABLE}`] };
    // An integrator has a root at 0, which the response shows by itself.
    const integrates = roots?.onAxis === 0 && (isLinear || isOnLine(rest, state));
    if (doubt && !integrates)
      warnings.push(
        `the stability of the equilibrium is undecided, as ${doubt}. The response may not show in a solution.`,
      );
    return { stable: roots && !doubt, warnings };
  });
  return { response, denominator: () => matrix };
}

/** As {@link linearResponse}, with options that have been checked. */
export function findResponse(model: AnalysisModel, options: LinearResponseOptions): Linearized {
  const { from, to, parameters = {} } = options;
  const subject = new Subject(model, options, NO_FIELDS);
  const { model: kind, problem } = subject.plan;
  const checkpoint = checkpointOf(options, problem.time[0]);
  const transfer = kind.transferOf?.(problem);
  if (transfer && (from ?? to) !== undefined)
    throw new InputError('a transfer function has one input and one output. Leave out --from and --to.');
  if (transfer) return ofTransfer(transfer, checkpoint);
  subject.checkIsSystem();
  return ofSystem(
    subject.file ? drivenFile(subject, from) : drivenFunction(subject, model, parameters, from),
    to,
    checkpoint,
  );
}

/**
 * The frequency response as a function: that of a transfer function, or that of a system which is linearised at the
 * equilibrium nearest to its start. Inputs rest at their values before the start.
 *
 * @throws InputError for a field or a system that depends on t, and SolveError where no equilibrium is found.
 */
export function linearResponse(model: AnalysisModel, options: LinearResponseOptions): LinearResponse {
  checkOptions(options, ['from', 'to']);
  return findResponse(model, options).response;
}
