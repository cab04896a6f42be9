import type { Reset, SolveContext, Stepper, System } from '@fracsolve/core';
import { countListed, needsOf, scaleInPlace } from '@fracsolve/core/internal';
import { hasFields, isLargeSystem } from '../common/fields.js';
import { LongState } from '../high-order/long-state.js';
import { reduceOrder } from '../high-order/reduce-order.js';
import { Attempt } from './attempt.js';
import { STAGES } from './collocation/stages.js';
import { BreakdownGuard } from './control/breakdown.js';
import { Controller } from './control/controller.js';
import { Restarts } from './control/restarts.js';
import { ShortestStep } from './control/shortest-step.js';
import { UnboundedSource } from './control/unbounded-source.js';
import { Echoes } from './delays/echoes.js';
import { PastReader } from './delays/past-reader.js';
import { consistentStart } from './jumps/consistent-start.js';
import { Instant } from './jumps/instant.js';
import { Jumps } from './jumps/jumps.js';
import { Judge, stands, type Verdict } from './judge.js';
import { DomainEdge } from './newton/domain.js';
import { Rounding } from './newton/rounding.js';
import { StageEquations } from './newton/stage-equations.js';
import { mayProbe, StageSolver, type Effort } from './newton/stage-solver.js';
import { Path } from './watching/path.js';
import { Relays } from './watching/relays.js';
import { TimeProbe } from './watching/time-probe.js';

/** A right-hand side that declares nothing is evaluated at this many times, for a rough idea of its range. */
const RANGE_SAMPLES = 16;
/** Rounding noise can hold the steps down with no rejection to show it, so it is also measured once in so many steps. */
const NOISE_INTERVAL = 16;
/** Relays that send the state back and forth at one moment are left to the step after this many rounds. */
const MOST_SETTLINGS = 4;
/** A solution that has just been scaled up may fade by this many factors of e in the next step, at the pace of the last. */
const MOST_FADING = 2;
/** From this many corners of an input on, each start is planned from those before. */
const MANY_CORNERS = 20;

/**
 * Radau collocation with error control, over a memory of decaying modes. Each attempt at a step is planned, solved and
 * judged, until one stands. docs/method.md gives the method and the words that this folder uses.
 */
export class AdaptiveStepper implements Stepper {
  readonly degree = STAGES;
  t: number;
  jumped = false;
  /** The user's unknowns. Those of the attempt go on with y′, y″, … for orders above 1. */
  readonly state: Float64Array;
  readonly coefficients: Float64Array;

  private readonly attempt: Attempt;
  private readonly relays: Relays;
  private readonly edge?: DomainEdge;
  private readonly rounding: Rounding;
  private readonly equations: StageEquations;
  private readonly solver: StageSolver;
  private readonly controller: Controller;
  private readonly guard: BreakdownGuard;
  private readonly shortest: ShortestStep;
  private readonly judge: Judge;
  private readonly jumps?: Jumps;
  private readonly past?: PastReader;
  private readonly echoes?: Echoes;
  /** For each unknown, the places of y, y′, … in the attempt. Only a system with resets has them. */
  private readonly places?: readonly number[][];
  /** True while the last step has been reported but not accepted, since a reset may still cut it short. */
  private isOpen = false;
  private lastReset = -Infinity;

  constructor(original: System, longest: number, context: SolveContext) {
    const needs = needsOf(original);
    const reduced = reduceOrder(original, context);
    const { delays } = original;
    const past = (this.past = delays && new PastReader(delays, reduced, original.size, context));
    const hasConstraints = needs.includes('constraints');
    const system = hasConstraints ? { ...reduced, initial: [consistentStart(reduced, context, past)] } : reduced;
    const attempt = (this.attempt = new Attempt(system, context));
    const { state, clock, tolerance } = attempt;
    this.t = clock.t;
    this.state = state.slice(0, original.size);
    past?.startFrom(state);
    const echoes = (this.echoes = delays && new Echoes(delays, original, clock));
    if (needs.includes('resets')) this.places = new LongState(original).places;
    this.coefficients = new Float64Array((STAGES + 1) * original.size);
    const path = new Path(attempt);
    const probe = new TimeProbe(system, context);
    const relays = (this.relays = new Relays(attempt, path));

    if (hasConstraints || needs.includes('jumps')) {
      const held = { ...system, rhs: relays.rhs };
      this.jumps = new Jumps(attempt, new Instant(past?.atOneMoment(held) ?? held, context));
    }

    // Newton's method sees the right-hand side with its jumps held, and defined a little past the edge of its domain.
    if (mayProbe(system)) this.edge = new DomainEdge(relays.rhs, attempt);
    const solved = { ...system, rhs: (this.edge ?? relays).rhs };
    const rounding = (this.rounding = new Rounding(solved, probe.range));
    const equations = (this.equations = new StageEquations(solved, attempt, rounding, past));
    const solver = (this.solver = new StageSolver(equations, attempt));

    const lowestOrder = Math.min(
      1,
      ...system.terms.map(({ derivative: { order, varying } }) => varying?.orderAt(clock.t) ?? order),
    );
    // Under a bounded kernel the jump at a corner magnifies the error of the step before, which must then not be stretched.
    const isGraded =
      countListed(system.switches) >= MANY_CORNERS && !system.terms.some(({ derivative }) => derivative.boundedKernel);
    const restarts = isGraded ? new Restarts(lowestOrder) : undefined;
    this.controller = new Controller(longest, lowestOrder, system.size, isLargeSystem(system), restarts);
    const allowForNoise = (): boolean => tolerance.isDelicate(state) && rounding.allowForNoise(clock.times, state);
    const guard = (this.guard = new BreakdownGuard(system, allowForNoise));
    const shortest = (this.shortest = new ShortestStep(attempt));
    const source = new UnboundedSource(attempt, probe);
    this.judge = new Judge({
      attempt,
      equations,
      solver,
      path,
      relays,
      probe,
      guard,
      shortest,
      source,
      echoes,
      isGraded,
    });

    // A right-hand side that does not declare its jumps and its rounding is searched for them.
    if (system.watches) return;
    probe.sample(state, RANGE_SAMPLES);
    rounding.findPureNoise(state);
    if (!hasFields(system) && !system.switches?.length) clock.announce(probe.scan(state));
  }

  step(): void {
    const { attempt } = this;
    const { context, clock } = attempt;
    if (this.isOpen) this.accept();
    this.jumped = false;
    try {
      let verdict: Verdict | undefined;
      for (let rejections = 0; !stands((verdict = this.tryStep(rejections, verdict))); rejections++) {
        context.stats.rejectedSteps++;
        this.guard.countTrouble(clock.t);
        context.checkpoint();
      }
    } finally {
      this.relays.letGo();
    }
    this.report();
    this.isOpen = true;
    if (!this.places) this.accept();
  }

  reset(t: number, set: Reset): void {
    const { attempt, places = [] } = this;
    const { clock, state } = attempt;
    if (t < clock.next) {
      attempt.truncate(Math.max(t - clock.t, this.shortest.least) / clock.step.length);
      this.relays.withdrawChange();
      this.report();
    }
    this.accept();
    // A jump in time may be what set off the event. The reset then reads the algebraic unknowns beyond it.
    if (clock.atStart) this.jumps?.settle();
    const before = state.slice();
    const levels = Array.from({ length: places.reduce((most, { length }) => Math.max(most, length), 0) }, (_, level) =>
      Float64Array.from(places, (own) => state[own[level]] ?? 0),
    );
    set(clock.t, levels[0], ...levels.slice(1));
    places.forEach((own, i) => own.forEach((place, level) => (state[place] = levels[level][i])));
    this.state.set(levels[0]);
    this.jumps?.shift(state.map((value, i) => value - before[i]));
    attempt.tolerance.scale.observe(clock.t, state);
    // The next crossing may come as soon as this one did, and a longer step could pass over it and back.
    clock.limitTo(clock.t - this.lastReset, false);
    clock.atStart = true;
    this.lastReset = clock.t;
  }

  rescale(factor: number): void {
    if (this.isOpen) this.accept();
    scaleInPlace(this.state, factor);
    this.attempt.rescale(factor);
    this.jumps?.rescale(factor);
    this.past?.rescale(factor);
    // An absolute tolerance would pass a step in which a fading solution all but vanishes, with none of its digits left.
    const { clock, previous } = this.attempt;
    if (factor > 1) clock.limitTo((previous.length * MOST_FADING) / Math.log(factor), false);
  }

  /** Gives the driver the end of the step that stands, and its polynomial. */
  private report(): void {
    const { attempt, state, coefficients } = this;
    const [count, size, all] = [state.length, attempt.state.length, attempt.polynomial.coefficients];
    if (count === size) coefficients.set(all);
    else
      for (let k = 0; k <= STAGES; k++) for (let i = 0; i < count; i++) coefficients[k * count + i] = all[k * size + i];
    for (let i = 0; i < count; i++) {
      coefficients[i] += attempt.state[i];
      state[i] = attempt.state[i] + attempt.increments[(STAGES - 1) * size + i];
    }
    this.t = attempt.clock.next;
  }

  /** Every part moves on to the end of the step. */
  private accept(): void {
    const { attempt } = this;
    this.isOpen = false;
    this.rounding.fade(attempt.polynomial.length / attempt.previous.length);
    this.edge?.accept();
    this.relays.accept();
    this.jumps?.accept();
    this.past?.accept(this.t, this.coefficients);
    attempt.accept();
  }

  /** Moves the state across any jump at a start. A relay may then be on its other side, which can call for another. */
  private startAgain(): void {
    const { jumps, relays, attempt } = this;
    const rounds = attempt.system.watches?.length ? MOST_SETTLINGS : 1;
    for (let round = 0; jumps && round < rounds; round++) {
      this.past?.follow(attempt.state);
      if (relays.hold() || !jumps.settle()) break;
    }
    this.past?.follow(attempt.state);
    this.jumped = (jumps?.hasJumped ?? false) || attempt.clock.t === this.lastReset;
    this.echoes?.noteStart(this.jumped);
  }

  /** `rejections` counts the attempts at this step so far, and `last` is the verdict on the one before. */
  private tryStep(rejections: number, last?: Verdict): Verdict {
    const { attempt, controller, solver, past } = this;
    const { clock, increments, previous } = attempt;
    if (clock.atStart && (!last || last.kind === 'replanned')) this.startAgain();
    if (clock.atStart && !last) controller.restart();
    const isShortest = clock.plan(past?.limit(controller.rung, clock) ?? controller.rung, this.shortest.length);
    this.updateNoise(rejections);
    attempt.prepare();
    this.equations.sliding = this.relays.hold();
    // The step before gives the first guess, unless the solution has a corner between the two.
    if (clock.atStart || isShortest) increments.fill(0);
    else previous.continueInto(increments, clock.step.length);
    const effort: Effort = isShortest ? 'persistent' : rejections > 0 || clock.atStart ? 'retry' : 'first';
    // The judge may cut the step short or mark a new start, but the controller learns from the step as it was solved.
    const { step, sinceStart } = clock;
    const isSolved = solver.solve(effort);
    past?.follow(attempt.state, increments, step.length);
    const verdict = this.judge.decide(isSolved, { rejections, isShortest });
    controller.follow(verdict, step.length, sinceStart, solver.contraction);
    return verdict;
  }

  /** Measures the rounding of the right-hand side, where that may be what limits the step. */
  private updateNoise(rejections: number): void {
    const { attempt } = this;
    const { tolerance, state, context } = attempt;
    const isDue = rejections === 0 && context.stats.steps % NOISE_INTERVAL === NOISE_INTERVAL - 1;
    if (!(rejections > 0 || isDue || tolerance.isNoisy) || !tolerance.isDelicate(state)) return;
    this.rounding.findCancellation(attempt, rejections === 1 || isDue);
    tolerance.isNoisy = true;
  }
}
