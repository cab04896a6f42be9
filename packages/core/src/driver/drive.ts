import type { Stepper } from '../contracts/plugins.js';
import type { System } from '../contracts/system.js';
import { SolveError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { countListed } from '../common/listed-times.js';
import type { Recorder } from '../solution/recorder.js';
import type { Plan } from '../planning/plan.js';
import { formatNumber } from '../common/text.js';
import { allFinite } from '../common/vectors.js';
import { watched } from '../common/work-meter.js';
import type { RunContext } from './context.js';
import type { EventFinder } from './events.js';

/** The end of one step. The next step overwrites `state`, so copy what you keep. */
export interface Step {
  readonly t: number;
  readonly state: Float64Array;
}

/**
 * A computation that pauses after each step. It shows the steps of its first pass, and nothing for those of others. What it
 * shows holds until the next step, and may compute its state only when that is read.
 */
export type Work<Outcome> = Generator<Step | undefined, Outcome, void>;

/** The same work, with its steps hidden. */
export function* unseen<Outcome>(work: Work<Outcome>): Work<Outcome> {
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    yield undefined;
  }
}

/** The steps that work shows. */
export function* shownSteps<Outcome>(work: Work<Outcome>): Generator<Step, Outcome, void> {
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    if (next.value) yield { t: next.value.t, state: next.value.state };
  }
}

/** A step whose state is what a solution reports, found only if someone looks. */
export class ReportedStep implements Step {
  readonly t: number;

  constructor(
    private readonly step: Step,
    private readonly report: (t: number, state: Float64Array) => Float64Array,
  ) {
    this.t = step.t;
  }

  get state(): Float64Array {
    return this.report(this.t, this.step.state);
  }
}

/**
 * The default limit for a scheme that does not know its number of steps. Each time that the system lists, such as a
 * sample of an input, is a corner after which the steps start again, and is allowed its own.
 */
const MOST_ADAPTIVE_STEPS = { base: 1_000_000, perListedTime: 100 };

function mostSteps({ plannedSteps }: Stepper, { switches }: System): number {
  if (plannedSteps !== undefined) return 2 * LIMITS.steps;
  return MOST_ADAPTIVE_STEPS.base + MOST_ADAPTIVE_STEPS.perListedTime * countListed(switches);
}

function checkStep(stepper: Stepper, previous: number, end: number, scheme?: string): void {
  const { t } = stepper;
  if (!(t >= previous && t <= end)) {
    const message = `${scheme} stepped from t = ${previous} to t = ${t}, in a span that ends at ${end}. This is a fault of the scheme.`;
    throw new SolveError('step-underflow', message, { t: previous });
  }
  if (stepper.closedForm || allFinite(stepper.state)) return;
  const remedy = 'It may blow up there, or the step may be too long: try the adaptive scheme, or more steps.';
  throw new SolveError('not-finite', `The solution is not finite at t = ${formatNumber(t)}. ${remedy}`, { t });
}

/** The one loop of every time scheme. It owns output, progress, cancellation, events and limits. */
export function* drive(
  plan: Plan,
  system: System,
  stepper: Stepper,
  context: RunContext,
  recorder: Recorder,
  events?: EventFinder,
): Generator<Step, void, void> {
  const end = plan.problem.time[1];
  const { maxSteps = mostSteps(stepper, system) } = plan.options;
  const step = (): void => stepper.step();
  while (context.t < end) {
    context.checkpoint();
    if (context.stats.steps >= maxSteps) {
      const fault = `The solve reached its limit of ${maxSteps} steps at t = ${formatNumber(context.t)}.`;
      const remedy = 'Raise solver.maxSteps, loosen the tolerance, or shorten the time span.';
      throw new SolveError('limit', `${fault} ${remedy}`, { t: context.t });
    }
    watched(context.checkpoint, step);
    checkStep(stepper, context.t, end, plan.time?.scheme.name);
    context.stats.steps++;
    context.t = stepper.t;
    recorder.add(stepper);
    const { t, set } = events?.search() ?? {};
    if (t !== undefined && set && stepper.reset) {
      stepper.reset(t, set);
      context.t = stepper.t;
      recorder.shortenLast(stepper);
      events?.resume(stepper.state);
    } else if (t !== undefined) {
      context.t = t;
      recorder.stopAt(t);
      yield { t, state: recorder.stateAt(t) };
      return;
    }
    yield stepper.closedForm ? stepper : { t: stepper.t, state: stepper.state };
  }
}
