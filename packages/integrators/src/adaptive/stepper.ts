import { largestMagnitude, type SolveContext, type Stepper, type System } from '@fracsolve/core';
import { reduceOrder } from '../common/reduce-order.js';
import { Clock } from './clock.js';
import { Controller } from './controller.js';
import { extendToEdge } from './domain.js';
import { crossesPole, findHidden } from './lookout.js';
import { MOST_PROBED, StageSolver } from './newton.js';
import { Path } from './path.js';
import type { Change } from './relay.js';
import { Relays } from './relays.js';
import { StageTerm } from './stage-term.js';
import { STAGES } from './stages.js';
import { StepPolynomial } from './step-polynomial.js';
import { TimeProbe } from './time-probe.js';
import { Tolerance } from './tolerance.js';
import { Watchdog } from './watchdog.js';

/** Over a singular start, the true error of a polynomial is about this many times its last coefficient. */
const START_ERROR = 10;
/** The share of the span before which no time matters, unless an output time does. */
const EARLIEST_SHARE = 1e-15;
/** The share of the span that no step goes below, even where the iteration fails. Rates must not overflow. */
const SHORTEST_SHARE = 1e-200;
/** So many rejected attempts may be used to aim at a kink, before the step is simply shortened. */
const KINK_GUESSES = 2;
/** So many shortest steps away, an unbounded source is much smaller, and a pulse is not. */
const NEARBY = 1e6;

/** Radau collocation with error control, over a history of decaying modes. */
export class AdaptiveStepper implements Stepper {
  readonly degree = STAGES;
  readonly state: Float64Array;
  readonly coefficients: Float64Array;

  /** The system with orders up to 1, and its state, which begins with `state`. */
  private readonly system: System;
  private readonly fullState: Float64Array;
  private readonly terms: StageTerm[];
  private readonly clock: Clock;
  private readonly tolerance: Tolerance;
  private readonly solver: StageSolver;
  private readonly controller: Controller;
  private readonly watchdog: Watchdog;
  private readonly probe: TimeProbe;
  private readonly relays: Relays;
  private readonly path: Path;
  private current: StepPolynomial;
  private previous: StepPolynomial;
  /**
   * A first step this short is accepted whatever its error. At a small order no polynomial fits the start, but what
   * happens within such a step is forgotten, to the tolerance, by any time that matters.
   */
  private shortestStart: number;
  /** How far the last attempt at a step over an unbounded source moved the solution. */
  private singularChange = Infinity;
  /** The change of a relay on which the accepted step ends. */
  private change?: Change;

  constructor(
    original: System,
    longest: number,
    private readonly context: SolveContext,
  ) {
    const system = (this.system = reduceOrder(original));
    const { size, time } = system;
    this.fullState = system.initial[0].slice();
    this.state = this.fullState.subarray(0, original.size);
    this.coefficients = new Float64Array((STAGES + 1) * original.size);
    this.terms = system.terms.map(
      (term) => new StageTerm(term, system, Math.max(1e-15, Math.min(1e-6, context.rtol / 100))),
    );
    this.clock = new Clock(time, system.switches ?? []);
    this.tolerance = new Tolerance(system, context);
    this.relays = new Relays(system, this.clock, this.tolerance, context.rtol);
    this.solver = new StageSolver(this.asSolved(), this.terms, this.tolerance, this.fullState, this.clock, context);
    this.path = new Path(this.fullState, this.clock, this.tolerance, () => this.current);
    this.probe = new TimeProbe(system, context);
    if (system.names && !system.watches && !system.switches?.length)
      this.clock.announce(this.probe.scan(this.fullState));
    const startOrder = Math.max(0.02, Math.min(...system.terms.map(({ derivative }) => derivative.order)));
    this.controller = new Controller(longest, startOrder, size);
    this.watchdog = new Watchdog(
      system,
      () =>
        this.tolerance.isDelicate(this.fullState) &&
        this.solver.rounding.takeSmallForNoise(this.clock.times, this.fullState),
    );
    this.current = new StepPolynomial(size);
    this.previous = new StepPolynomial(size);
    const firstOutput = (context.outputTimes.find((t) => t > time[0]) ?? time[1]) - time[0];
    const earliest = Math.min(firstOutput, EARLIEST_SHARE * (time[1] - time[0]));
    this.shortestStart = context.rtol * earliest;
  }

  get t(): number {
    return this.clock.t;
  }

  step(): void {
    try {
      for (let attempt = 0; !this.attempt(attempt); attempt++) {
        this.context.stats.rejectedSteps++;
        this.watchdog.countTrouble(this.t);
        this.context.checkpoint();
      }
    } finally {
      this.relays.letGo();
    }
    const { fullState, coefficients, current } = this;
    const { increments } = this.solver;
    const { size } = this.system;
    const count = this.state.length;
    for (let k = 0; k <= STAGES; k++)
      for (let i = 0; i < count; i++) coefficients[k * count + i] = current.coefficients[k * size + i];
    for (let i = 0; i < count; i++) coefficients[i] += fullState[i];
    for (let i = 0; i < size; i++) fullState[i] += increments[(STAGES - 1) * size + i];
    for (const term of this.terms) term.accept(increments);
    this.current = this.previous;
    this.previous = current;
    this.relays.confirm(this.clock.landsOnJump);
    this.change?.relay.change(this.change, false, this.path);
    this.clock.advance();
    this.tolerance.scale.observe(this.t, fullState);
    this.solver.rounding.fade();
  }

  /** The system as Newton's method sees it: with its jumps held, and defined a little past the edge of its domain. */
  private asSolved(): System {
    const { system, tolerance } = this;
    const held = { ...system, rhs: this.relays.rhs };
    if (!system.names || system.size > MOST_PROBED || system.affine) return held;
    const slack = (i: number, size: number): number =>
      Math.max(tolerance.scale.coarse(i, size), 1 / tolerance.weights[i]);
    return { ...held, rhs: extendToEdge(held, slack) };
  }

  private get hardShortest(): number {
    const [start, end] = this.system.time;
    return Math.max(1e-280, SHORTEST_SHARE * (end - start), this.clock.resolution);
  }

  private get shortest(): number {
    const early = this.clock.atStart || this.t - this.system.time[0] < 10 * this.shortestStart;
    return Math.max(this.hardShortest, early ? this.shortestStart : 0);
  }

  /** Tries one step, and returns whether it is accepted. */
  private attempt(attempt: number): boolean {
    const { clock, controller, solver, relays, fullState, current, tolerance } = this;
    const isShortest = clock.plan(controller.rung, this.shortest);
    const { step, t, atStart } = clock;
    this.change = undefined;
    if (attempt === 1 && !atStart && this.system.names && tolerance.isDelicate(fullState))
      solver.rounding.probe(t, fullState, this.previous);
    this.prepareTerms();
    relays.hold(this.path);
    solver.sliding = relays.sliding;
    if (atStart || isShortest) solver.increments.fill(0);
    else this.previous.continueInto(solver.increments, step.length);

    if (!solver.solve(isShortest ? 'persistent' : attempt > 0 || atStart ? 'retry' : 'first')) {
      if (isShortest && this.allowShorter()) controller.rung = -Infinity;
      else if (relays.release(isShortest)) return false;
      else if (isShortest) return this.crossOrFail();
      else if (!this.findJump(attempt)) controller.rejectForNewton(step.length, atStart);
      return false;
    }
    current.fit(solver.increments, step.length);
    const { weights } = tolerance;
    const error = Math.max(current.error(weights) * (atStart ? START_ERROR : 1), relays.sliding?.error() ?? 0);
    const worst = atStart ? error : Math.max(error, current.kinkError(this.previous, weights));
    if (worst > 1) tolerance.scale.lookAhead(t, clock.times, fullState, solver.increments);
    if (worst <= 1 || isShortest) {
      if (!this.passWatches(isShortest)) return false;
      if (!(worst <= 1)) return !this.findJump(attempt) && this.force();
      this.watchdog.observe(t, fullState, solver.increments, clock.step.length, clock.resolution);
      controller.accept(step.length, error, solver.contraction);
      return true;
    }
    // Even a poor step shows roughly where a kink lies, which is quicker than to close in on it by halving.
    if (attempt < KINK_GUESSES && !atStart && this.cutAtHidden(1)) return false;
    if (!this.findJump(attempt)) controller.rejectForError(step.length, worst < 1e100 ? worst : 1e100, atStart);
    return false;
  }

  private prepareTerms(): void {
    const { step, t, times } = this.clock;
    for (const term of this.terms) term.prepare(step, t, times, t === this.system.time[0]);
  }

  /** Whether a step that is accurate at its stages also stands between them. It is cut back to the first change of a relay. */
  private passWatches(isShortest: boolean): boolean {
    if (!this.system.watches?.length) return true;
    const { clock, path } = this;
    const change = this.relays.findChange(path);
    if (change && change.share * clock.step.length < this.hardShortest) {
      change.relay.change(change, true, path);
      clock.atStart = true;
      return false;
    }
    if (!isShortest && this.cutAtHidden(change?.share ?? 1)) return false;
    if (!change && crossesPole(this.system.watches, path))
      this.watchdog.checkPole(clock.times[0], this.fullState, this.solver.increments, true);
    if (!change) return true;
    this.change = change;
    clock.cutAt(change.share);
    this.current.truncate(clock.step.length, this.solver.increments);
    this.prepareTerms();
    return true;
  }

  /** Makes the next attempt end where this one met a kink, a front or a pole, if it did before this share of its length. */
  private cutAtHidden(share: number): boolean {
    const { clock } = this;
    const cut = findHidden(this.relays.unheld, this.path, share);
    if (!cut || (1 - cut.share) * clock.step.length <= 2 * clock.resolution) return false;
    clock.limitTo(cut.share * clock.step.length, cut.isKink);
    return true;
  }

  /** On the second rejection in a row, looks for a jump in time that the right-hand side did not declare. */
  private findJump(attempt: number): boolean {
    const { clock } = this;
    if (attempt !== 1) return false;
    const jumps = this.probe.search(this.fullState, clock.t + this.shortest, clock.times[STAGES - 1]);
    if (jumps.length) clock.announce(jumps);
    return jumps.length > 0;
  }

  /** Lowers `shortestStart`, where the resolution of time leaves room for that. */
  private allowShorter(): boolean {
    if (this.shortest <= this.hardShortest) return false;
    this.shortestStart *= 1e-10;
    return true;
  }

  /** Accepts the shortest step whatever its error. That does no harm later on, unless the right-hand side is unbounded. */
  private force(): boolean {
    const { clock, context, fullState, watchdog, probe } = this;
    const [start, end] = this.system.time;
    const reach = 1e-3 * (end - start);
    const near = probe.largest(fullState, clock.times);
    const far = probe.largest(fullState, [Math.max(start, clock.t - reach), Math.min(end, clock.t + reach)]);
    watchdog.checkBlowUp(clock.t, fullState, this.tolerance.weights);
    watchdog.checkPole(clock.times[0], fullState, this.solver.increments, false);
    const beside = NEARBY * clock.step.length;
    const isPeaked =
      near >
      2 *
        probe.largest(
          fullState,
          [Math.max(start, clock.t - beside), Math.min(end, clock.t + beside)].filter((t) => t !== clock.t),
        );
    if (isPeaked && far > 0 && near > 100 * far && near * clock.step.length > context.rtol * far * reach) {
      // The step holds too much of the source. A shorter one helps, unless the solution itself is unbounded.
      const change = largestMagnitude(this.solver.increments);
      if (change > 2 * this.singularChange || !this.allowShorter()) throw watchdog.unbounded(clock.t);
      this.singularChange = change;
      this.controller.rung = -Infinity;
      return false;
    }
    watchdog.countTrouble(clock.t);
    if (!clock.atStart) this.tolerance.scale.touchDown(fullState);
    this.controller.acceptForced(clock.step.length);
    return true;
  }

  /** Newton's method has failed at the shortest step. That is curable only across a jump in an unknown. */
  private crossOrFail(): boolean {
    const { clock, watchdog, solver, fullState } = this;
    watchdog.checkBlowUp(clock.t, fullState, this.tolerance.weights);
    const failure = solver.explainFailure();
    if (!solver.crossJump()) throw failure ?? watchdog.underflow(clock.t);
    this.current.fit(solver.increments, clock.step.length);
    return this.force();
  }
}
