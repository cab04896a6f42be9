import { evenPoints, InputError, type Solution, type System } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { rangesOf, sizesOf } from '../system/extent.js';
import { Linearizer } from '../system/linearizer.js';
import { checkOptions, Subject, type AnalysisModel, type AnalysisOptions } from '../system/subject.js';
import { Growth } from './growth.js';
import { tangentSystem } from './tangent.js';

export interface Lyapunov {
  readonly format: 1;
  /** The rate at which a small departure from the solution grows, per unit of time. With memory it is never negative. */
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

/** The share of the span in which the solution finds its attractor, and the departure its direction. */
const TRANSIENT = 0.1;
/** The stretches whose rates give the uncertainty (the method of batch means). Each should outlast the attractor's memory. */
const BATCHES = 20;
/** The tolerance of the departure. Its error in a step is far below the scatter of the rate. */
const TOLERANCE = 1e-4;
/** Growth is beyond doubt at this many standard errors, and this many factors of e. A power of t reaches neither. */
const BEYOND_DOUBT = { errors: 3, logarithm: 10 };
/** The times at which the path is read for the sizes of its unknowns, and at which the growth is reported. */
const SAMPLES = 1001;
const NO_FIELDS = 'Write a few of its modes as an ode.';

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean rate of growth, its standard error, and the rates of the two halves. */
function rateOf(growth: Growth, stretch: readonly [number, number]): { rate: number; error: number; halves: number[] } {
  const ends = evenPoints(stretch, BATCHES + 1);
  const rates = ends.slice(1).map((t, k) => (growth.at(t) - growth.at(ends[k])) / (t - ends[k]));
  const rate = mean(rates);
  const halves = [rates.slice(0, BATCHES / 2), rates.slice(BATCHES / 2)].map(mean);
  const scatter = Math.sqrt(mean(rates.map((each) => (each - rate) ** 2)) / (BATCHES - 1));
  // A rate that still drifts has neighbouring stretches alike, and their scatter understates its error.
  return { rate, error: Math.max(scatter, Math.abs(halves[0] - halves[1]) / 2), halves };
}

function hasMemory({ terms }: System): boolean {
  return terms.some(({ derivative }) => !derivative.powers?.every(({ order }) => Number.isInteger(order)));
}

/** The path, unless the equations are linear with constant coefficients. Theirs may outgrow the doubles, and is not needed. */
function pathFor(subject: Subject, { onProgress }: AnalysisOptions): Solution | undefined {
  const { system } = subject;
  if (system.affine && !system.delays) return undefined;
  return subject.path({
    onProgress: onProgress && ((progress) => onProgress({ ...progress, fraction: progress.fraction / 2 })),
  });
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
  const { solver, onProgress } = options;
  const subject = new Subject(model, options, NO_FIELDS);
  const { system, plan } = subject;
  if (system.needs?.includes('resets')) {
    const fault = 'a reset moves a departure in a way that no slope describes, so the exponent would be wrong.';
    throw new InputError(`${fault} Write the jump as a steep term in the equations.`, { path: ['events'] });
  }
  const path = pathFor(subject, options);
  const [start, end] = path?.time ?? system.time;
  const t = evenPoints([start, end], SAMPLES);
  const linearizer = new Linearizer(system, sizesOf(rangesOf(path?.at(t) ?? [system.initial[0]])));
  const tangent = tangentSystem(linearizer, path);
  const growth = new Growth();
  const { stats } = subject.solve(
    () => ({ system: tangent }),
    {
      time: { scheme: growth.recording(solver.plugin('time', 'adaptive')) },
      ...{
        rtol: TOLERANCE,
        atol: TOLERANCE,
        keep: 'output',
        maxSteps: plan.options.maxSteps,
        maxSeconds: plan.options.maxSeconds,
      },
      onProgress: onProgress && ((progress) => onProgress({ ...progress, fraction: (1 + progress.fraction) / 2 })),
    },
    end,
  );

  const measured = [start + TRANSIENT * (end - start), end] as const;
  const { rate, error, halves } = rateOf(growth, measured);
  const length = measured[1] - measured[0];
  const grows = rate > BEYOND_DOUBT.errors * error && rate * length > BEYOND_DOUBT.logarithm;
  const warnings = [...(path?.warnings ?? [])];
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
    exponent: hasMemory(system) ? Math.max(0, rate) : rate,
    uncertainty: error,
    grows,
    t,
    growth: t.map((time) => growth.at(time) - growth.at(start)),
    measured,
    warnings,
    stats: { steps: stats.steps + (path?.stats.steps ?? 0), seconds: (performance.now() - started) / 1000 },
  };
}
