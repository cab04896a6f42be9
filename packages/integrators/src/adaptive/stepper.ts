import type { SolveContext, Stepper, System } from '@fracsolve/core';
import { hasFields } from '../common/fields.js';
import { reduceOrder } from '../high-order/reduce-order.js';
import { Attempt } from './attempt.js';
import { STAGES } from './collocation/stages.js';
import { BreakdownGuard } from './control/breakdown.js';
import { Controller } from './control/controller.js';
import { ShortestStep } from './control/shortest-step.js';
import { UnboundedSource } from './control/unbounded-source.js';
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

/**
 * Radau collocation with error control, over a memory of decaying modes. Each attempt at a step is planned, solved and
 * judged, until one stands. docs/adaptive.md gives the method and the words that this folder uses.
 */
export class AdaptiveStepper implements Stepper {
  readonly degree = STAGES;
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

  constructor(original: System, longest: number, context: SolveContext) {
    const system = reduceOrder(original, context);
    const attempt = (this.attempt = new Attempt(system, context));
    const { state, clock, tolerance } = attempt;
    this.state = state.subarray(0, original.size);
    this.coefficients = new Float64Array((STAGES + 1) * original.size);
    const path = new Path(attempt);
    const probe = new TimeProbe(system, context);
    const relays = (this.relays = new Relays(attempt, path));

    // Newton's method sees the right-hand side with its jumps held, and defined a little past the edge of its domain.
    if (mayProbe(system)) this.edge = new DomainEdge(relays.rhs, attempt);
    const solved = { ...system, rhs: (this.edge ?? relays).rhs };
    const rounding = (this.rounding = new Rounding(solved, probe.range));
    const equations = (this.equations = new StageEquations(solved, attempt, rounding));
    const solver = (this.solver = new StageSolver(equations, attempt));

    const lowestOrder = Math.min(...system.terms.map(({ derivative }) => derivative.order));
    this.controller = new Controller(longest, lowestOrder, system.size);
    const allowForNoise = (): boolean => tolerance.isDelicate(state) && rounding.allowForNoise(clock.times, state);
    const guard = (this.guard = new BreakdownGuard(system, allowForNoise));
    const shortest = (this.shortest = new ShortestStep(attempt));
    const source = new UnboundedSource(attempt, probe);
    this.judge = new Judge({ attempt, equations, solver, path, relays, probe, guard, shortest, source });

    // A right-hand side that does not declare its jumps and its rounding is searched for them.
    if (system.watches) return;
    probe.sample(state, RANGE_SAMPLES);
    rounding.findPureNoise(state);
    if (!hasFields(system) && !system.switches?.length) clock.announce(probe.scan(state));
  }

  get t(): number {
    return this.attempt.clock.t;
  }

  step(): void {
    const { attempt, state, coefficients } = this;
    const { context } = attempt;
    try {
      for (let rejections = 0; !stands(this.tryStep(rejections)); rejections++) {
        context.stats.rejectedSteps++;
        this.guard.countTrouble(this.t);
        context.checkpoint();
      }
    } finally {
      this.relays.letGo();
    }

    // The driver gets the step's polynomial, and every part moves on to the end of the step.
    const [count, size, all] = [state.length, attempt.state.length, attempt.polynomial.coefficients];
    for (let k = 0; k <= STAGES; k++) for (let i = 0; i < count; i++) coefficients[k * count + i] = all[k * size + i];
    for (let i = 0; i < count; i++) coefficients[i] += state[i];
    this.rounding.fade(attempt.polynomial.length / attempt.previous.length);
    this.edge?.accept();
    this.relays.accept();
    attempt.accept();
  }

  /** `rejections` counts the attempts at this step so far. */
  private tryStep(rejections: number): Verdict {
    const { attempt, controller, solver } = this;
    const { clock, increments, previous } = attempt;
    const isShortest = clock.plan(controller.rung, this.shortest.length);
    this.updateNoise(rejections);
    attempt.prepare();
    this.equations.sliding = this.relays.hold();
    // The step before gives the first guess, unless the solution has a corner between the two.
    if (clock.atStart || isShortest) increments.fill(0);
    else previous.continueInto(increments, clock.step.length);
    const effort: Effort = isShortest ? 'persistent' : rejections > 0 || clock.atStart ? 'retry' : 'first';
    // The judge may cut the step short or mark a new start, but the controller learns from the step as it was solved.
    const { step, atStart } = clock;
    const verdict = this.judge.decide(solver.solve(effort), { rejections, isShortest });
    controller.follow(verdict, step.length, atStart, solver.contraction);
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
