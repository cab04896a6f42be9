import { evenPoints, InputError, SolveError, type Solution, type SolveOptions, type System } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { rangesOf, sizesOf } from '../system/extent.js';
import { Linearizer } from '../system/linearizer.js';
import { checkOptions, Subject, type AnalysisModel, type AnalysisOptions } from '../system/subject.js';
import { Growth } from './growth.js';
import { rateOf, SAMPLES, TRANSIENT } from './rate.js';
import { tangentSystem } from './tangent.js';

export interface Lyapunov {
  readonly format: 1;
  /** The rate at which a small departure from the solution grows, per unit of time. With a power-law memory it is never negative. */
  readonly exponent: number;
  /** Its standard error, from the scatter of the rate along the run. */
  readonly uncertainty: number;
  /** True where the run shows beyond doubt that departures grow exponentially. If the solution is bounded, that is chaos. */
  readonly grows: boolean;
  /** Times all over the span, and the logarithm of the departure's size at each. The exponent is its slope. */
  readonly t: readonly number[];
  readonly growth: readonly number[];
  /** The stretch over which the rate is taken. What comes before is a transient. */
  readonly measured: readonly [number, number];
  readonly warnings: readonly string[];
  readonly stats: { readonly steps: number; readonly seconds: number };
}

/** The tolerance of the departure. Its error in a step is far below the scatter of the rate. */
const TOLERANCE = 1e-4;
/** Growth is beyond doubt at this many standard errors, and this many factors of e. A power of t reaches neither. */
const BEYOND_DOUBT = { errors: 3, logarithm: 10 };
/** The times at which the path is read for the sizes of its unknowns. */
const PATH_SAMPLES = 1001;
/** The memory is kept to about eight digits of its largest value, so a departure is followed down this many factors of e. */
const DEEPEST_FALL = 12;
/** The growth is reported at one in so many of the sampled times. */
const REPORTED = 4;
/** A symbol whose imaginary part on the negative axis is this share of it has a branch cut there. */
const BRANCH_CUT = 1e-9;
const NO_FIELDS = 'Write a few of its modes as an ode.';

const isReported = (_: number, k: number): boolean => k % REPORTED === 0;

function hasMemory({ terms }: System): boolean {
  return terms.some(({ derivative }) => !derivative.powers?.every(({ order }) => Number.isInteger(order)));
}

/**
 * Whether some kernel fades like a power of t throughout the span, so that no departure can fade faster. Its symbol then
 * has a branch cut along the negative axis up to s = 0. That of a tempered or an exponential kernel has none there.
 */
function hasLongMemory({ terms, time: [start, end] }: System): boolean {
  return terms.some(({ derivative }) => {
    const { re, im } = derivative.symbol(1 / (end - start), Math.PI);
    return derivative.varying !== undefined || !(Math.abs(im) <= BRANCH_CUT * Math.abs(re));
  });
}

/** The path, unless the equations are linear with constant coefficients. Theirs may outgrow the doubles, and is not needed. */
function pathFor(subject: Subject, { onProgress }: AnalysisOptions): Solution | undefined {
  const { system } = subject;
  if (system.affine && !system.delays) return undefined;
  const path = subject.path({
    onProgress: onProgress && ((progress) => onProgress({ ...progress, fraction: progress.fraction / 2 })),
  });
  if (path.dense) return path;
  const fault = `an exponent needs the whole path, and its ${path.stats.steps} steps do not fit in the memory.`;
  throw new InputError(`${fault} Shorten the span, or loosen rtol.`, { path: ['time'] });
}

/** The logarithm of the size of a departure at evenly spaced times. */
interface Run {
  readonly times: readonly number[];
  readonly logarithms: readonly number[];
  readonly steps: number;
}

function followDeparture(subject: Subject, tangent: System, end: number, { solver, onProgress }: AnalysisOptions): Run {
  const time = [tangent.time[0], end] as const;
  const times = evenPoints(time, SAMPLES);
  const growth = new Growth(times);
  const { maxSteps, maxSeconds } = subject.plan.options;
  const options: SolveOptions = {
    time: { scheme: growth.recording(solver.plugin('time', 'adaptive')) },
    rtol: TOLERANCE,
    atol: TOLERANCE,
    keep: 'output',
    maxSteps,
    maxSeconds,
    onProgress: onProgress && ((progress) => onProgress({ ...progress, fraction: (1 + progress.fraction) / 2 })),
  };
  const { stats } = subject.solve(() => ({ system: { ...tangent, time } }), options, end);
  const lost = times.find((_, k) => !Number.isFinite(growth.logarithms[k]));
  if (lost === undefined) return { times, logarithms: growth.logarithms, steps: stats.steps };
  const fault = `every departure has vanished by t = ${formatNumber(lost)}, so there is no rate to measure.`;
  throw new SolveError('singular', `${fault} An exponent needs an unknown that depends on its own past.`);
}

/** The time from which a departure stays so far below its start that the error of the memory takes its place. */
function timeOfLoss({ times, logarithms }: Run): number | undefined {
  return times[logarithms.findLastIndex((value) => value > logarithms[0] - DEEPEST_FALL) + 1];
}

/**
 * The largest Lyapunov exponent of a system's solution over its span. A departure is solved along it with its whole memory,
 * which is rescaled with it and never restarted.
 *
 * @throws InputError for a field, resets, and equations that jump. A solve that fails throws its SolveError.
 */
export function lyapunov(model: AnalysisModel, options: AnalysisOptions): Lyapunov {
  const started = performance.now();
  checkOptions(options, []);
  const subject = new Subject(model, options, NO_FIELDS);
  const { system } = subject;
  if (system.needs?.includes('resets')) {
    const fault = 'a reset moves a departure in a way that no slope describes, so the exponent would be wrong.';
    throw new InputError(`${fault} Write the jump as a steep term in the equations.`, { path: ['events'] });
  }
  const path = pathFor(subject, options);
  const [start, end] = path?.time ?? system.time;
  const states = path?.at(evenPoints([start, end], PATH_SAMPLES)) ?? [system.initial[0]];
  const tangent = tangentSystem(new Linearizer(system, sizesOf(rangesOf(states))), path);
  const warnings = [...(path?.warnings ?? [])];
  const isLong = hasLongMemory(system);
  let run = followDeparture(subject, tangent, end, options);
  const lostAt = hasMemory(system) && !isLong ? timeOfLoss(run) : undefined;
  if (lostAt !== undefined) {
    run = followDeparture(subject, tangent, lostAt, options);
    warnings.push(
      `departures fade below the accuracy of the memory by t = ${formatNumber(lostAt)}, and the exponent is of the span until then.`,
    );
  }

  const { times, logarithms, steps } = run;
  const measured = [times[TRANSIENT], lostAt ?? end] as const;
  const { rate, error, halves } = rateOf(logarithms, times[1] - start);
  const length = measured[1] - measured[0];
  const grows = rate > BEYOND_DOUBT.errors * error && rate * length > BEYOND_DOUBT.logarithm;
  if (end < system.time[1])
    warnings.push(`an event stops the solve at t = ${formatNumber(end)}, and the exponent is of the span until then.`);
  const [early, late] = halves.map((half) => (half * length) / 2 > BEYOND_DOUBT.logarithm);
  if (!grows && (early || late)) {
    const rates = halves.map((half) => formatNumber(Number(half.toPrecision(2))));
    warnings.push(
      `departures grow at a rate of ${rates[0]} in the first half of the run, and of ${rates[1]} in the second. Any chaos may be passing: lengthen the span.`,
    );
  }
  return {
    format: 1,
    exponent: isLong ? Math.max(0, rate) : rate,
    uncertainty: error,
    grows,
    t: times.filter(isReported),
    growth: logarithms.filter(isReported).map((value) => value - logarithms[0]),
    measured,
    warnings,
    stats: { steps: steps + (path?.stats.steps ?? 0), seconds: (performance.now() - started) / 1000 },
  };
}
