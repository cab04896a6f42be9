import { schema, type TimeScheme } from '@fracsolve/core';
import { grunwaldRule } from '@fracsolve/fractional-operators';
import { needsPowers, powersOf } from '../convolution/groups.js';
import { newestSample, type FormulaOf } from '../convolution/channels.js';
import { JacobiIteration } from '../convolution/jacobi-iteration.js';
import { startConvolution, type Recipe } from '../convolution/stepper.js';
import { fixedStepMembers, stepsOption } from '../common/fixed-steps.js';
import { reduceOrder } from '../high-order/reduce-order.js';
import { convolutionFootprint } from '../convolution/footprint.js';

export interface GrunwaldLetnikovOptions {
  readonly steps: number;
  readonly iteration: 'direct' | 'jacobi';
  readonly tolerance: number;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    'grunwald-letnikov': Partial<GrunwaldLetnikovOptions>;
  }
}

const formula: FormulaOf = ({ terms }, { step, steps }) => ({
  terms: terms.map(({ derivative }) => grunwaldRule(powersOf(derivative), step, steps, derivative.subtractsInitial)),
  right: newestSample(),
});

/**
 * The implicit Grünwald–Letnikov scheme, h^(−α) Σ g_j (u_(n−j) − u_0) = f(t_n, u_n), where the g_j are the coefficients
 * of (1 − z)^α. A sum or a distribution of orders becomes one sequence of weights (Lu and Hou 2026).
 */
export const grunwaldLetnikov: TimeScheme<GrunwaldLetnikovOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'grunwald-letnikov',
  summary: 'Implicit Grünwald–Letnikov differences: first order, and strongly damped',
  options: schema.object({
    steps: stepsOption(),
    iteration: schema.withDefault(
      schema.choice(['direct', 'jacobi']),
      'direct',
      'How a step is solved: by a factorisation, or by the predictor–corrector (Jacobi) sweeps of Long et al.',
    ),
    tolerance: schema.withDefault(
      schema.number({ min: 1e-15, below: 1 }),
      1e-10,
      'The relative error at which the Jacobi sweeps of a step end.',
    ),
  }),
  decline: needsPowers,
  order: () => 1,
  footprint: (system, { steps, iteration }) =>
    convolutionFootprint(system, { steps, startingWeights: 0, isExplicit: iteration === 'jacobi' }),
  start(given, { steps, iteration, tolerance }, context) {
    const system = reduceOrder(given, context);
    const solver: Recipe['solver'] =
      iteration === 'jacobi' ? (equation) => new JacobiIteration(system, equation, tolerance, context) : undefined;
    const recipe = { name: 'grunwald-letnikov', steps, formula, solver, degree: 1 };
    return startConvolution(system, recipe, context, given.size);
  },
};
