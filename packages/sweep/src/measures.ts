// What a sweep may measure in each case beside its result: the late peaks of some unknowns, and the Lyapunov exponent.
import { lyapunov } from '@fracsolve/analysis';
import { suggest } from '@fracsolve/core/internal';
import { InputError, schema, SolveError, type Plan, type Solution } from 'fracsolve';
import { failureOf } from './failure.js';
import type { CaseFailure } from './folder.js';
import { latePeaks, type Peaks } from './peaks.js';
import type { Loaded } from './source.js';

/** The measures that a sweep asks for. */
export interface Measures {
  readonly peaks?: { readonly names: readonly string[]; readonly late: number };
  readonly lyapunov?: true;
}

/** The largest Lyapunov exponent of a case, as `lyapunov` of `@fracsolve/analysis` gives it. */
export interface Exponent {
  readonly exponent: number;
  readonly uncertainty: number;
  /** True where departures grow exponentially beyond doubt. */
  readonly grows: boolean;
}

/** A measure may fail where the solve did not. That is no failure to a sweep that does not ask for it. */
type OrFailure<T> = (T & { readonly failure?: undefined }) | { readonly failure: CaseFailure };

/** The measures in a case's file. Peaks carry the share of the span that they are of, and serve no other. */
export interface Measured {
  readonly peaks?: Readonly<Record<string, { readonly late: number } & OrFailure<Peaks>>>;
  readonly lyapunov?: OrFailure<Exponent & { readonly warnings: readonly string[] }>;
}

/** With memory a transient fades only like a power, so it is given half of the span. */
const DEFAULT_LATE = 0.5;

const NOT_DENSE: CaseFailure = {
  code: 'refused',
  message:
    'peaks need the solution at all times, which took too much memory. Shorten the span, or set solver.keep=steps.',
};

function checkPeakNames(asked: readonly string[], known: readonly string[], fields: readonly string[]): void {
  const stranger = asked.find((name) => !known.includes(name));
  if (stranger === undefined) return;
  if (fields.includes(stranger)) {
    const remedy = `Take those of a series, as of top after series: { top: max(${stranger}) }`;
    throw new InputError(`${stranger} is a field, and peaks are of one number in time. ${remedy}`);
  }
  const remedy = known.includes(`${stranger}.re`)
    ? `It is complex: name ${stranger}.re or ${stranger}.im.`
    : suggest(stranger, [...known, ...fields]);
  throw new InputError(`there is no unknown "${stranger}" to take the peaks of. ${remedy}`);
}

/** `lyapunov` makes the refusals that need no path before its first step, and a signal that is aborted ends it there. */
function checkExponent({ solver, file }: Loaded): void {
  try {
    lyapunov(file, { solver, signal: AbortSignal.abort() });
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
  }
}

/** Reads the options, and refuses what can be refused without a solve. */
export function readMeasures(
  options: { readonly peaks?: readonly string[]; readonly late?: number; readonly lyapunov?: boolean },
  loaded: Loaded,
  { problem, options: settings, spaceTime }: Plan,
): Measures {
  const { solver } = loaded;
  const { peaks = [], late = DEFAULT_LATE, lyapunov: wantsExponent = false } = options;
  if (!Array.isArray(peaks)) throw new InputError("peaks is a list of names. Write it as peaks: ['x'].");
  if (options.late !== undefined && peaks.length === 0)
    throw new InputError('late is the share of the span in which peaks count. Name an unknown too, as in --peaks x.');
  if (!(typeof late === 'number' && late > 0 && late <= 1))
    throw new InputError(
      `late is a share of the span, and cannot be ${late}. Give one above 0 and up to 1, as in 0.25.`,
    );
  // A space-time scheme tells its names only by solving, so there the first case refuses a wrong one.
  if (peaks.length && !spaceTime) {
    const names = solver.names(problem, settings);
    if ('domain' in problem) checkPeakNames(peaks, solver.seriesNames(problem, settings), names);
    else checkPeakNames(peaks, names, []);
  }
  if (schema.boolean().parse(wantsExponent, ['lyapunov'])) checkExponent(loaded);
  return {
    ...(peaks.length > 0 && { peaks: { names: [...new Set<string>(peaks)], late } }),
    ...(wantsExponent && { lyapunov: true }),
  };
}

/** The peaks of one name that a file holds, if they are of this share of the span. */
export function storedPeaks({ peaks = {} }: Measured, name: string, late: number): OrFailure<Peaks> | undefined {
  return Object.hasOwn(peaks, name) && peaks[name].late === late ? peaks[name] : undefined;
}

/** What a file holds of each measure that is asked for. One that it lacks is undefined. */
export function storedMeasures(stored: Measured, { peaks, lyapunov }: Measures): (OrFailure<object> | undefined)[] {
  const ofPeaks = peaks?.names.map((name) => storedPeaks(stored, name, peaks.late)) ?? [];
  return lyapunov ? [...ofPeaks, stored.lyapunov] : ofPeaks;
}

function peaksOf(solution: Solution, { names, late }: NonNullable<Measures['peaks']>, plan: Plan): Measured['peaks'] {
  if (solution.nodes) checkPeakNames(names, solution.seriesNames ?? [], solution.names);
  else checkPeakNames(names, solution.names, []);
  const tolerances = { rtol: plan.rtol, atol: plan.options.atol };
  const of = (name: string): OrFailure<Peaks> =>
    solution.dense ? latePeaks(solution, name, late, tolerances) : { failure: NOT_DENSE };
  return Object.fromEntries(names.map((name) => [name, { late, ...of(name) }]));
}

function exponentOf({ solver, file }: Loaded): Measured['lyapunov'] {
  try {
    const { exponent, uncertainty, grows, warnings } = lyapunov(file, { solver });
    return { exponent, uncertainty, grows, warnings };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = failureOf(error);
    return { failure: { code, message: `its exponent was not found. ${message}` } };
  }
}

/**
 * Adds the measures that are asked for to those that the case has from before.
 *
 * @param loaded The problem with the parameters of the case.
 * @throws InputError where a measure does not apply to the problem.
 */
export function measure(loaded: Loaded, solution: Solution, asked: Measures, before: Measured = {}): Measured {
  const { solver, file } = loaded;
  const peaks = asked.peaks && peaksOf(solution, asked.peaks, solver.plan(file.problem, file.options));
  const needsExponent = asked.lyapunov && (!before.lyapunov || before.lyapunov.failure);
  return {
    peaks: peaks ? { ...before.peaks, ...peaks } : before.peaks,
    lyapunov: needsExponent ? exponentOf(loaded) : before.lyapunov,
  };
}
