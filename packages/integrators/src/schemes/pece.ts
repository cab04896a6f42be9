import { schema, type TimeScheme } from '@fracsolve/core';
import { productIntegrationRule } from '@fracsolve/fractional-operators';
import { groupsOf, needsPowers } from '../convolution/groups.js';
import type { FormulaOf } from '../convolution/channels.js';
import { startConvolution } from '../convolution/stepper.js';
import { fixedStepMembers, stepsOption } from '../common/fixed-steps.js';
import { integralFormula, leadingOrder } from '../convolution/integral-form.js';
import { convolutionFootprint } from '../convolution/footprint.js';

export interface PeceOptions {
  readonly steps: number;
  readonly correctorIterations: number;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    pece: Partial<PeceOptions>;
  }
}

/**
 * The predictor–corrector of Diethelm, Ford and Freed (2002): the product rectangle rule predicts, and the product
 * trapezoidal rule corrects. Each correction adds α to the order of the prediction, up to 2.
 */
export const pece: TimeScheme<PeceOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'pece',
  summary: 'The explicit predictor–corrector of Diethelm, Ford and Freed, for problems that are not stiff',
  options: schema.object({
    steps: stepsOption(),
    correctorIterations: schema.withDefault(
      schema.integer({ min: 1, max: 100 }),
      1,
      'How often the corrector is applied in a step.',
    ),
  }),
  decline: needsPowers,
  order: (system, { correctorIterations }) =>
    Math.min(2, 1 + correctorIterations * Math.min(...groupsOf(system).map(leadingOrder))),
  footprint: (system, { steps }) =>
    convolutionFootprint(system, {
      steps,
      startingWeights: 2,
      integratesRightSide: true,
      formulas: 2,
      isExplicit: true,
    }),
  start(system, { steps, correctorIterations }, context) {
    const formulaBy =
      (shape: 'rectangle' | 'trapezoid'): FormulaOf =>
      (group, grid) =>
        integralFormula(
          system,
          group,
          grid,
          context,
          (integrals) => productIntegrationRule(integrals, 'trapezoid', grid.step, steps),
          (integrals) => productIntegrationRule(integrals, shape, grid.step, steps),
        );
    const predictor = { formula: formulaBy('rectangle'), corrections: correctorIterations };
    const recipe = { name: 'pece', steps, formula: formulaBy('trapezoid'), predictor, degree: 2 };
    return startConvolution(system, recipe, context);
  },
};
