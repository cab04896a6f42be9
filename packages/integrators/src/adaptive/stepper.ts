import type { SolveContext, Stepper, System } from '@fracsolve/core';
import { reduceOrder } from '../common/reduce-order.js';
import { Attempt } from './attempt.js';
import { Controller } from './control/controller.js';
import { DomainEdge } from './newton/domain.js';
import { crossesPole, findHidden } from './watching/lookout.js';
import { mayProbe, StageSolver } from './newton/newton.js';
import { Path } from './watching/path.js';
import { Relays } from './watching/relays.js';
import { ShortestStep } from './control/shortest-step.js';
import { Rounding } from './newton/rounding.js';
import { StageEquations } from './newton/stage-equations.js';
import { STAGES } from './collocation/stages.js';
import { TimeProbe } from './watching/time-probe.js';
import { Watchdog } from './control/watchdog.js';

/** Over a singular start, the true error of a polynomial is about this many times its last coefficient. */
const START_ERROR = 10;
/** So many rejected attempts may be used to aim at a kink, before the step is simply shortened. */
const KINK_GUESSES = 2;
/** The times at which sources that declare nothing are looked at for their size. */
const GLANCE = 16;
/** Noise can hold the steps down with no rejection, so it is also measured once in so many steps. */
const NOISE_INTERVAL = 16;
/** An order below this would shorten a rejected first step by more than doubles can hold. */
const LEAST_START_ORDER = 0.02;

/** Radau collocation with error control, over a history of decaying modes. docs/adaptive.md gives the method. */
export class AdaptiveStepper implements Stepper {
  readonly degree = STAGES;
  /** The user's unknowns. Those of the attempt go on with y′, y″, … for orders above 1. */
  readonly state: Float64Array;
  readonly coefficients: Float64Array;

  private readonly attempt: Attempt;
  private readonly equations: StageEquations;
  private readonly edge?: DomainEdge;
  private readonly rounding: Rounding;
  private readonly solver: StageSolver;
  private readonly controller: Controller;
  private readonly path: Path;
  private readonly relays: Relays;
  private readonly probe: TimeProbe;
  private readonly watchdog: Watchdog;
  private readonly shortest: ShortestStep;

  constructor(original: System, longest: number, context: SolveContext) {
    const system = reduceOrder(original);
    const attempt = (this.attempt = new Attempt(system, context));
    const { state, clock, tolerance } = attempt;
    this.state = state.subarray(0, original.size);
    this.coefficients = new Float64Array((STAGES + 1) * original.size);
    this.path = new Path(attempt);
    this.relays = new Relays(attempt, this.path);

    // Newton's method sees the right-hand side with its jumps held, and defined a little past the edge of its domain.
    if (mayProbe(system)) this.edge = new DomainEdge(this.relays.rhs, attempt);
    const solved = { ...system, rhs: (this.edge ?? this.relays).rhs };
    this.probe = new TimeProbe(system, context);
    const rounding = (this.rounding = new Rounding(solved, this.probe.range));
    this.equations = new StageEquations(solved, attempt, rounding);
    this.solver = new StageSolver(this.equations, attempt);

    const startOrder = Math.max(LEAST_START_ORDER, Math.min(...system.terms.map(({ derivative }) => derivative.order)));
    this.controller = new Controller(longest, startOrder, system.size);

    this.watchdog = new Watchdog(
      system,
      () => tolerance.isDelicate(state) && rounding.takeSmallForNoise(clock.times, state),
    );
    this.shortest = new ShortestStep(attempt, this.watchdog, this.probe);
    if (system.watches) return;
    this.probe.sample(state, GLANCE);
    rounding.findPureNoise(state);
    if (system.names && !system.switches?.length) clock.announce(this.probe.scan(state));
  }

  get t(): number {
    return this.attempt.clock.t;
  }

  step(): void {
    const { attempt, relays, state, coefficients } = this;
    try {
      for (let rejections = 0; !this.tryStep(rejections); rejections++) {
        attempt.context.stats.rejectedSteps++;
        this.watchdog.countTrouble(this.t);
        attempt.context.checkpoint();
      }
    } finally {
      relays.letGo();
    }
    const [count, size, all] = [state.length, attempt.state.length, attempt.polynomial.coefficients];
    for (let k = 0; k <= STAGES; k++) for (let i = 0; i < count; i++) coefficients[k * count + i] = all[k * size + i];
    for (let i = 0; i < count; i++) coefficients[i] += state[i];
    this.rounding.fade(attempt.polynomial.length / attempt.previous.length);
    this.edge?.accept();
    relays.accept();
    attempt.accept();
  }

  /** Plans a step and solves it. Returns whether it stands. */
  private tryStep(rejections: number): boolean {
    const { attempt, equations } = this;
    const { clock, state, increments, previous, tolerance } = attempt;
    const isShortest = clock.plan(this.controller.rung, this.shortest.length);
    const isDue = rejections === 0 && attempt.context.stats.steps % NOISE_INTERVAL === NOISE_INTERVAL - 1;
    if ((rejections > 0 || isDue || tolerance.isNoisy) && tolerance.isDelicate(state)) {
      this.rounding.findCancellation(attempt, rejections === 1 || isDue);
      tolerance.isNoisy = true;
    }
    attempt.prepare();
    equations.sliding = this.relays.hold();
    if (clock.atStart || isShortest) increments.fill(0);
    else previous.continueInto(increments, clock.step.length);
    const converged = this.solver.solve(
      isShortest ? 'persistent' : rejections > 0 || clock.atStart ? 'retry' : 'first',
    );
    return converged ? this.judge(rejections, isShortest) : this.recover(rejections, isShortest);
  }

  /** A solved step stands if it is accurate at its stages and hides nothing between them, or if none can be shorter. */
  private judge(rejections: number, isShortest: boolean): boolean {
    const { controller } = this;
    const { clock, state, increments, polynomial, previous, tolerance } = this.attempt;
    const { atStart, step } = clock;
    polynomial.fit(increments, step.length);
    const stateError = polynomial.error(tolerance.weights) * (atStart ? START_ERROR : 1);
    const error = Math.max(stateError, this.equations.sliding?.error() ?? 0);
    const worst = atStart ? error : Math.max(error, polynomial.kinkError(previous, tolerance.weights));
    if (worst <= 1) {
      if (!this.passWatches(isShortest)) return false;
      if (isShortest) this.watchdog.checkPole(clock.times[0], state, increments);
      this.watchdog.observe(clock.t, state, increments, clock.step.length, clock.resolution);
      controller.accept(step.length, error, this.solver.contraction);
      return true;
    }
    tolerance.scale.lookAhead(clock.t, clock.times, state, increments);
    if (isShortest) return this.passWatches(isShortest) && !this.findJump(rejections) && this.force();
    // Even a poor step shows roughly where a kink lies, which is quicker than to close in on it by halving.
    const isAimed = (rejections < KINK_GUESSES && !atStart && this.aimAtHidden(1)) || this.findJump(rejections);
    if (!isAimed) controller.rejectForError(step.length, worst, atStart);
    return false;
  }

  /** After Newton's method has failed. At the shortest step that is curable only across a jump in an unknown. */
  private recover(rejections: number, isShortest: boolean): boolean {
    const { clock, state, increments, polynomial, tolerance } = this.attempt;
    if ((isShortest && this.shortest.shorten()) || this.relays.release(isShortest)) {
      if (isShortest) this.controller.rung = -Infinity;
      return false;
    }
    if (!isShortest) {
      if (!this.findJump(rejections)) this.controller.rejectForNewton(clock.step.length, clock.atStart);
      return false;
    }
    this.watchdog.checkBlowUp(clock.t, state, tolerance.weights);
    const failure = this.equations.explainFailure();
    if (!this.solver.crossJump()) throw failure ?? this.watchdog.underflow(clock.t);
    polynomial.fit(increments, clock.step.length);
    return this.force();
  }

  /** Whether the step hides nothing between its stages. It is cut back to the first change of a relay. */
  private passWatches(isShortest: boolean): boolean {
    const { clock, state, increments, system } = this.attempt;
    if (!system.watches?.length) return true;
    const change = this.relays.findChange();
    if (change && change.share * clock.step.length < this.shortest.least) {
      this.relays.changeAtOnce(change);
      return false;
    }
    if (!isShortest && this.aimAtHidden(change?.share ?? 1)) return false;
    if (change) this.relays.endStepOn(change);
    else if (crossesPole(system.watches, this.path)) this.watchdog.checkPole(clock.times[0], state, increments);
    return true;
  }

  /** Makes the next attempt end where this one met a kink, a front or a pole, if it did before this share of its length. */
  private aimAtHidden(share: number): boolean {
    const { clock } = this.attempt;
    const cut = findHidden(this.relays.unheld, this.path, share);
    if (!cut || (1 - cut.share) * clock.step.length <= 2 * clock.resolution) return false;
    clock.limitTo(cut.share * clock.step.length, cut.isKink);
    return true;
  }

  /** On the second rejection in a row, looks for a jump in time that the right-hand side did not declare. */
  private findJump(rejections: number): boolean {
    const { clock, state, system } = this.attempt;
    if (rejections !== 1 || system.watches) return false;
    const jumps = this.probe.search(state, clock.t + this.shortest.length, clock.times[STAGES - 1]);
    if (jumps.length) clock.announce(jumps);
    return jumps.length > 0;
  }

  private force(): boolean {
    const stands = this.shortest.mayStand();
    if (stands) this.controller.acceptForced(this.attempt.clock.step.length);
    else this.controller.rung = -Infinity;
    return stands;
  }
}
