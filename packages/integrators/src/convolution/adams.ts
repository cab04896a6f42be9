import { schema, type TimeScheme } from '@fracsolve/core';
import { needsKernel } from './groups.js';
import type { FormulaOf } from './channels.js';
import { warnOfSteepStart } from './derivative-rules.js';
import { checkEnoughSteps, startConvolution } from './stepper.js';
import { fixedStepMembers, stepsOption } from '../common/fixed-steps.js';
import { reduceOrder } from '../high-order/reduce-order.js';
import { adamsFormula, adamsOrder, fewestAdamsSteps, type AdamsKind } from './adams-formula.js';
import { convolutionFootprint } from './footprint.js';

export interface AdamsOptions {
  readonly steps: number;
  readonly order: number;
  readonly history?: 'linear' | 'quadratic';
}

/** What the three Adams schemes share. They differ in the coefficients that the right side takes. */
export function adamsScheme(name: string, kind: AdamsKind, summary: string): TimeScheme<AdamsOptions> {
  return {
    ...fixedStepMembers,
    contract: 1,
    name,
    summary,
    options: schema.object({
      steps: stepsOption(),
      order: schema.withDefault(schema.integer({ min: 1, max: 3 }), 2, 'The order of the Adams coefficients.'),
      history: schema.optional(
        schema.choice(['linear', 'quadratic']),
        'How the past is interpolated. The default is linear at order 1, and quadratic above it.',
      ),
    }),
    decline: needsKernel,
    order: adamsOrder,
    footprint: (system, { steps }) =>
      convolutionFootprint(system, { steps, startingWeights: 1, isExplicit: kind === 'bashforth' }),
    start(given, options, context) {
      const { steps, order } = options;
      const system = reduceOrder(given, context);
      warnOfSteepStart(system, name, context);
      checkEnoughSteps(steps, Math.max(order - 1, fewestAdamsSteps(system, options)), `order ${order}`);
      const formula: FormulaOf = (group, grid) => adamsFormula(group, grid, options, kind);
      return startConvolution(system, { name, steps, formula, degree: order }, context, given.size);
    },
  };
}
