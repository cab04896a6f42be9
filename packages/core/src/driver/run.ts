import type { FieldEquation } from '../contracts/equation.js';
import type { SpaceFootprint } from '../contracts/footprint.js';
import type { GridAdviser } from '../contracts/grid.js';
import type { Formulation, SchemeKind } from '../contracts/plugins.js';
import type { EventSpec } from '../contracts/problem.js';
import type { FieldLayout, System } from '../contracts/system.js';
import { checkBlocks } from '../common/blocks.js';
import { InputError, SolveError } from '../common/errors.js';
import { isSteady } from '../common/field-set.js';
import { withResets } from '../common/needs.js';
import { watched } from '../common/work-meter.js';
import { evenPoints } from '../schema/output.js';
import { peakOf } from '../solution/peak.js';
import { Recorder } from '../solution/recorder.js';
import { checkResultSize } from '../solution/result.js';
import { SeriesReader } from '../solution/series.js';
import { namesOf, RecordedSolution, reported, type Timeline, type SolutionParts } from '../solution/solution.js';
import { checkNotDeclined } from '../planning/decline.js';
import { checkSchemeMemory, planMemory } from '../planning/memory.js';
import { expectedOutline, outlineOf } from '../planning/outline.js';
import type { Plan } from '../planning/plan.js';
import type { Registry } from '../planning/registry.js';
import { RunContext, type Controls } from './context.js';
import { drive, ReportedStep, type Step } from './drive.js';
import { EventFinder } from './events.js';
import { asOwnError } from './failures.js';
import { eventsOnState, withOwnName } from './field-parts.js';
import { showSteps } from './grid/show-steps.js';
import { thinFeatureWarning } from './thin-features.js';

/** The share of the span from which a field is resolved where the problem names no output times. */
const EARLY_SHARE = 5e-4;

/** The number of output times where the problem names none. */
function defaultTimeCount(formulation: Formulation): number {
  if ('system' in formulation) return 201;
  if (isSteady(formulation.equation.time)) return 1;
  return formulation.equation.domain.y ? 11 : 51;
}

function need<Kind extends SchemeKind>(plan: Plan, kind: Kind): NonNullable<Plan[Kind]> {
  const planned = plan[kind];
  if (planned) return planned;
  throw new InputError(`the model ${plan.model.name} has no default ${kind} scheme. Name one.`, {
    path: ['solver', kind],
  });
}

/** One solve, along the road from a problem to a solution. */
export class Run {
  readonly context: RunContext;
  readonly formulation: Formulation;
  layout?: FieldLayout;
  private adviser?: GridAdviser;
  private timeline?: Timeline;
  private eventSpecs: readonly EventSpec[] = [];
  private events?: EventFinder;
  private errorEstimate?: number;
  private readonly readTimes: readonly number[];

  constructor(
    private readonly registry: Registry,
    private readonly plan: Plan,
    controls: Controls,
  ) {
    const { problem, model } = plan;
    this.context = new RunContext(registry, plan, controls);
    this.formulation = model.formulate(problem, this.context);
    const times = problem.output?.times ?? evenPoints(problem.time, defaultTimeCount(this.formulation));
    this.readTimes =
      controls.readTimes?.filter((t) => t > problem.time[0] && t <= problem.time[1] && !times.includes(t)) ?? [];
    this.context.outputTimes = this.readTimes.length ? [...times, ...this.readTimes].sort((a, b) => a - b) : times;
  }

  /** Refuses a field that the schemes decline or have no memory for, before any is taken. */
  planField(): SpaceFootprint | undefined {
    const { context, formulation, plan } = this;
    if ('system' in formulation || plan.spaceTime) return undefined;
    const footprint = this.spaceFootprint(formulation.equation);
    if (footprint) planMemory(plan, expectedOutline(formulation.equation, footprint), context, footprint);
    return footprint;
  }

  /** The system alone, for which the time scheme need not fit in memory. */
  system(): System {
    const { formulation, plan } = this;
    if ('equation' in formulation) checkSchemeMemory(plan, 'space', this.spaceFootprint(formulation.equation));
    return this.buildSystem();
  }

  private spaceFootprint(equation: FieldEquation): SpaceFootprint | undefined {
    const space = need(this.plan, 'space');
    checkNotDeclined(this.registry, this.plan.model, space, equation);
    return space.scheme.footprint?.(equation, space.options, this.context);
  }

  private buildSystem(): System {
    const { formulation, plan } = this;
    if ('system' in formulation) {
      checkBlocks(formulation.system, plan.model.name);
      this.eventSpecs = formulation.events ?? [];
    }
    const system = 'system' in formulation ? formulation.system : this.discretize(formulation.equation);
    return withResets(system, this.eventSpecs);
  }

  private discretize(equation: FieldEquation): System {
    const { context, formulation, plan } = this;
    const space = need(plan, 'space');
    const { system, layout, adviser, resetOf } = watched(context.checkpoint, () =>
      space.scheme.discretize(equation, space.options, context),
    );
    checkBlocks(system, space.scheme.name);
    this.layout = withOwnName(layout, equation);
    this.eventSpecs = eventsOnState(equation, new SeriesReader(formulation, this.layout), resetOf);
    this.adviser = context.gridTolerance ? adviser : undefined;
    return system;
  }

  *stepInTime(): Generator<Step, void, void> {
    const { context, formulation, plan } = this;
    const footprint = this.planField();
    const system = this.buildSystem();
    const time = need(plan, 'time');
    checkNotDeclined(this.registry, plan.model, time, system);
    checkResultSize({ ...plan.problem.output, times: context.outputTimes }, this.layout ?? namesOf(formulation).length);
    // The system itself has the last word, and is all that there is to go by where no space scheme gave a footprint.
    const room = planMemory(plan, outlineOf(system, footprint), context, footprint);
    const stepper = watched(context.checkpoint, () => time.scheme.start(system, time.options, context));
    const { keep = 'auto', verify } = plan.options;
    // Ordinary equations are checked between the output times too.
    const needsSteps = verify && !this.layout && keep === 'output';
    const recorder = new Recorder(stepper, context.outputTimes, needsSteps ? 'auto' : keep, room);
    this.timeline = recorder;
    const series = this.layout && new SeriesReader(formulation, this.layout);
    const report = (t: number, state: Float64Array): Float64Array =>
      series?.read(t, state, series.shown) ?? reported(formulation, t, state);
    if (this.eventSpecs.length) this.events = new EventFinder(this.eventSpecs, recorder.trajectory, system, report);
    const steps = drive(plan, system, stepper, context, recorder, this.events);
    if (this.adviser) yield* showSteps(steps, this.adviser, recorder, context, this.earlyTime());
    else if (!('readout' in formulation && formulation.readout)) yield* steps;
    else for (const step of steps) yield new ReportedStep(step, report);
  }

  /** Whoever names no output times may read the field at any. On an interval it costs little to resolve an early one. */
  private earlyTime(): number | undefined {
    const { time, output } = this.plan.problem;
    return output?.times || this.layout?.nodes.y ? undefined : time[0] + EARLY_SHARE * (time[1] - time[0]);
  }

  solveAtOnce(equation: FieldEquation): void {
    const { context, plan } = this;
    const planned = need(plan, 'spaceTime');
    checkNotDeclined(this.registry, plan.model, planned, equation);
    checkResultSize({ ...plan.problem.output, times: context.outputTimes }, { names: ['u'], nodes: { x: [0] } });
    checkSchemeMemory(plan, 'spaceTime', planned.scheme.footprint?.(equation, planned.options, context));
    context.checkpoint();
    const result = watched(context.checkpoint, () => planned.scheme.solve(equation, planned.options, context));
    context.t = equation.time[1];
    this.layout = withOwnName(result.layout, equation);
    this.errorEstimate = result.errorEstimate;
    this.timeline = { end: context.t, stepTimes: equation.time, dense: true, stateAt: (t) => result.stateAt(t) };
  }

  /** What has been computed, or nothing when the solve failed before it had a state. */
  parts(complete: boolean): SolutionParts | undefined {
    const { context, formulation, timeline, layout, adviser, errorEstimate } = this;
    if (!timeline) return undefined;
    const { problem, model } = this.plan;
    if (complete && !adviser) watched(context.checkpoint, () => this.warnOfGrid(timeline));
    context.stopClock();
    const { readTimes } = this;
    const output = {
      ...problem.output,
      times: readTimes.length ? context.outputTimes.filter((t) => !readTimes.includes(t)) : context.outputTimes,
    };
    const { stats, warnings } = context;
    const events = this.events?.records ?? [];
    return {
      problem,
      model,
      formulation,
      output,
      readTimes,
      timeline,
      layout,
      adviser,
      complete,
      events,
      stats,
      warnings,
      errorEstimate,
    };
  }

  /** Says where a fixed grid is too coarse for the result or for the data. */
  private warnOfGrid(timeline: Timeline): void {
    const { context, formulation, layout, plan } = this;
    if (!layout || !('equation' in formulation)) return;
    const { end } = timeline;
    const warnings = [
      layout.inspect?.(end, timeline.stateAt(end), peakOf(timeline, plan.problem.time[0])),
      plan.space && thinFeatureWarning(formulation.equation, layout.nodes, plan.space.scheme.name),
    ];
    for (const warning of warnings) if (warning) context.warn(warning);
  }
}

/** Solves as planned, and returns the parts of the solution. A `SolveError` leaves with the solution so far. */
export function* runParts(registry: Registry, plan: Plan, controls: Controls): Generator<Step, SolutionParts, void> {
  let current: Run | undefined;
  try {
    current = new Run(registry, plan, controls);
    const { formulation } = current;
    if (plan.spaceTime && 'equation' in formulation) current.solveAtOnce(formulation.equation);
    else yield* current.stepInTime();
    current.context.report(1);
    return current.parts(true) as SolutionParts;
  } catch (thrown) {
    const t = current?.context.t ?? plan.problem.time[0];
    const error = asOwnError(thrown, t);
    if (error instanceof SolveError) {
      const parts = current?.parts(false);
      error.t ??= t;
      error.solution = parts && new RecordedSolution(parts);
    }
    throw error;
  }
}
