import type { Derivative, DerivativeSpec } from '../contracts/derivatives.js';
import type { SolveContext } from '../contracts/plugins.js';
import type { Output, Problem, Statistics } from '../contracts/problem.js';
import type { Registry } from './registry.js';

/** A quadrature over orders is by default this many times more accurate than the solve, and at best as rounding allows. */
const ORDER_RULE = { margin: 100, finest: 1e-14 };

/** What a plugin may know of a solve before it runs. As a context, it drops warnings and never stops. */
export class Setting implements SolveContext {
  readonly rtol: number;
  readonly atol: number;
  outputTimes: readonly number[];
  readonly outputPlaces?: Output;
  readonly stats: Statistics = {
    steps: 0,
    rejectedSteps: 0,
    evaluations: 0,
    jacobians: 0,
    factorizations: 0,
    iterations: 0,
    seconds: 0,
  };

  constructor(
    private readonly registry: Registry,
    { problem, rtol, atol }: { readonly problem: Problem; readonly rtol: number; readonly atol: number },
  ) {
    this.rtol = rtol;
    this.atol = atol;
    this.outputTimes = problem.output?.times ?? [];
    this.outputPlaces = problem.output;
  }

  readonly derivative = (spec: DerivativeSpec, tolerance = this.rtol / ORDER_RULE.margin): Derivative => {
    const { type, orderAt, ...given } = spec;
    const plugin = this.registry.get('derivative', type, ['derivative', 'type']);
    const { options } = plugin;
    const at = (order: unknown): Derivative =>
      plugin.create(options.parse({ ...given, order }, ['derivative']), Math.max(ORDER_RULE.finest, tolerance));
    if (!orderAt) return at(given.order);
    // At a whole order a type may be the ordinary derivative, which says nothing of its kernel just below.
    const { boundedKernel } = at(Math.ceil(given.order as number) - 0.5);
    return { ...at(given.order), powers: undefined, kernel: undefined, boundedKernel, varying: { orderAt, at } };
  };

  readonly warn: SolveContext['warn'] = () => {};
  readonly checkpoint: SolveContext['checkpoint'] = () => {};
}
