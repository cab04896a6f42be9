import { InputError, notFiniteError, SolveError, type SolveContext, type Stepper, type System } from '@fracsolve/core';
import { allFinite, formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { STEPS_PATH, timeGrid, type TimeGrid } from '../common/fixed-steps.js';
import { ImplicitStep, type StepEquation } from '../common/implicit-step.js';
import { PoleGuard } from '../common/pole-guard.js';
import { InstabilityWatch } from '../stability/watch.js';
import { groupsOf } from './groups.js';
import { channelsOf, isRightSide, Sampler, stepEquation, type Channel, type FormulaOf } from './channels.js';
import { Memory } from './memory.js';
import { warnOfRounding } from './rounding-warning.js';
import { coupledSteps, startingValues } from './starting-values.js';

export type StepSolver = Pick<ImplicitStep, 'solve'>;

/** All that sets one convolution scheme apart from another. */
export interface Recipe {
  readonly name: string;
  readonly steps: number;
  readonly formula: FormulaOf;
  /** The degree of the dense output. */
  readonly degree: number;
  /** An explicit formula. The main one then takes its right side at the prediction, and again at each correction. */
  readonly predictor?: { readonly formula: FormulaOf; readonly corrections: number };
  /** Takes the place of Newton's method. */
  readonly solver?: (equation: StepEquation) => StepSolver;
  /** Takes the place of the steps: extends the starting values to the states at all times. */
  readonly solveAll?: (
    sampler: Sampler,
    channels: readonly Channel[],
    grid: TimeGrid,
    first: Float64Array,
  ) => Float64Array;
}

/** A right-hand side that is not finite at a state past this has overflowed. */
const RUNAWAY = 1e30;

/** A right-hand side without a value at the start stops a scheme that samples it there, and slows any other. */
function checkStart({ system, context }: Sampler, channels: readonly Channel[], name: string): void {
  const [t] = system.time;
  const values = new Float64Array(system.size);
  system.rhs(t, system.initial[0], values);
  if (allFinite(values)) return;
  const cause = system.explain?.(t, system.initial[0])?.replace(/\.$/, '');
  const fault = `The right-hand side is not finite at the start, t = ${formatNumber(t)}${cause ? ` (${cause})` : ''}`;
  if (channels.some(({ signal, rule }) => isRightSide(signal) && rule.starting.length > 0)) {
    const remedy =
      'If it is singular there, use adaptive, lagrange or grunwald-letnikov, which do not need that value.';
    throw new SolveError('not-finite', `${fault}, and ${name} needs its value there. ${remedy}`, { t });
  }
  context.warn(`${fault}. If it is singular there, ${name} converges slowly, and adaptive does not.`);
}

/** The one stepper of all schemes that are convolutions on equal steps. */
class ConvolutionStepper implements Stepper {
  t: number;
  readonly state: Float64Array;
  readonly degree: number;
  readonly plannedSteps: number;

  private index = 0;
  private readonly sampler: Sampler;
  private readonly channels: readonly Channel[];
  private readonly implicit: ImplicitStep;
  private readonly solver: StepSolver;
  private readonly predictor?: StepSolver;
  private readonly memory: Memory;
  private readonly watch: InstabilityWatch;
  private readonly poles: PoleGuard;
  /** The states of the first steps, or of all, where they are found together. */
  private prepared?: Float64Array;
  /** The unknowns of the system, of which `state` shows the first. */
  private readonly unknowns: Float64Array;
  private readonly known: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly system: System,
    private readonly recipe: Recipe,
    private readonly grid: TimeGrid,
    context: SolveContext,
    shown: number,
  ) {
    const groups = groupsOf(system);
    this.t = grid.at(0);
    this.degree = Math.min(recipe.degree, grid.steps);
    this.plannedSteps = grid.steps;
    this.unknowns = system.initial[0].slice();
    this.state = this.unknowns.subarray(0, shown);
    this.known = new Float64Array(system.size);
    this.work = new Float64Array(system.size);
    this.sampler = new Sampler(system, context);
    this.channels = channelsOf(system, groups, grid, recipe.formula);
    const predicting = recipe.predictor && channelsOf(system, groups, grid, recipe.predictor.formula);
    const equation = stepEquation(this.channels);
    const solved = predicting ? { ...equation, linearWeight: 0, sourceWeight: 0 } : equation;
    this.implicit = new ImplicitStep(system, solved, context);
    this.solver = recipe.solver?.(solved) ?? this.implicit;
    this.predictor = predicting && new ImplicitStep(system, stepEquation(predicting), context);
    const equations = predicting ? [this.channels, predicting] : [this.channels];
    this.memory = new Memory(this.sampler, recipe.solveAll ? [] : equations, grid.steps);
    this.poles = new PoleGuard(system, context);
    this.watch = new InstabilityWatch(this.sampler, grid, {
      name: recipe.name,
      channels: this.channels,
      predictor: predicting && { channels: predicting, corrections: recipe.predictor?.corrections ?? 1 },
    });
  }

  step(): void {
    const { system, unknowns, grid } = this;
    const prepared = (this.prepared ??= this.prepare());
    if (!this.memory.record(this.t, unknowns)) this.failAt(this.t);
    const n = ++this.index;
    const t = grid.at(n);
    if (n * system.size <= prepared.length) unknowns.set(prepared.subarray((n - 1) * system.size, n * system.size));
    else this.advance(t);
    this.watch.observe(n, unknowns);
    this.poles.observe(t, unknowns);
    this.t = t;
  }

  private prepare(): Float64Array {
    const { sampler, channels, grid, recipe } = this;
    checkStart(sampler, channels, recipe.name);
    warnOfRounding(channels, recipe.name, sampler.context);
    const count = coupledSteps(channels);
    const first = count > 0 ? startingValues(sampler, channels, grid, count, this.implicit) : new Float64Array(0);
    return recipe.solveAll?.(sampler, channels, grid, first) ?? first;
  }

  private advance(t: number): void {
    const { memory, known, work, unknowns, predictor, recipe } = this;
    if (!predictor || !recipe.predictor) {
      memory.known(0, t, known);
      return this.solver.solve(t, known, unknowns);
    }
    memory.known(1, t, known);
    predictor.solve(t, known, unknowns);
    memory.known(0, t, known);
    for (let pass = 0; pass < recipe.predictor.corrections; pass++) {
      this.system.rhs(t, unknowns, work);
      this.sampler.context.stats.evaluations++;
      if (!allFinite(work)) this.failAt(t);
      for (let i = 0; i < work.length; i++) work[i] += known[i];
      this.solver.solve(t, work, unknowns);
    }
  }

  /** An unstable step can leave the domain of the right-hand side before it has shown any pattern. */
  private failAt(t: number): never {
    this.watch.checkAfterFailure();
    if (largestMagnitude(this.unknowns) < RUNAWAY) throw notFiniteError(this.system, t, this.unknowns);
    const fault = `The solution has overflowed by t = ${formatNumber(t)}: it blows up, or ${this.recipe.name} is unstable.`;
    throw new SolveError('blow-up', `${fault} Take more steps, or use the implicit adaptive scheme.`, { t });
  }
}

/** Refuses fewer steps than a scheme takes together at its start. */
export function checkEnoughSteps(steps: number, needed: number, why: string): void {
  if (steps >= needed) return;
  throw new InputError(`${why} needs at least ${needed} steps, but has ${steps}. Take more.`, { path: STEPS_PATH });
}

/** Starts a scheme on `system`, of which the first `shown` unknowns are the solution. */
export function startConvolution(system: System, recipe: Recipe, context: SolveContext, shown = system.size): Stepper {
  return new ConvolutionStepper(system, recipe, timeGrid(system.time, recipe.steps), context, shown);
}
