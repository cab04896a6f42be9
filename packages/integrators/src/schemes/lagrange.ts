import { InputError, schema, type TimeScheme } from '@fracsolve/core';
import { lagrangeRule } from '@fracsolve/fractional-operators';
import { highestOrderOf, needsKernel } from '../convolution/groups.js';
import { newestSample, type FormulaOf } from '../convolution/channels.js';
import { derivativeRules, warnOfSteepStart } from '../convolution/derivative-rules.js';
import { checkEnoughSteps, startConvolution } from '../convolution/stepper.js';
import { fixedStepMembers, stepsOption } from '../common/fixed-steps.js';
import { reduceOrder } from '../high-order/reduce-order.js';
import { convolutionFootprint } from '../convolution/footprint.js';

export interface LagrangeOptions {
  readonly steps: number;
  readonly degree: number;
  readonly start: 'full' | 'rising';
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    lagrange: Partial<LagrangeOptions>;
  }
}

/** At order 1 the scheme is a backward difference formula, and those past this are not zero-stable. */
const HIGHEST_DEGREE = 6;

const degreeSchema = schema.map(schema.integer({ min: 1 }), (degree, path) => {
  if (degree <= HIGHEST_DEGREE) return degree;
  const fault = `degree ${degree} is unstable, as every degree above ${HIGHEST_DEGREE} is.`;
  throw new InputError(`${fault} Use a degree from 1 to ${HIGHEST_DEGREE}, or the adaptive scheme.`, { path });
});

/**
 * Collocation of the derivative of a piecewise Lagrange interpolant (Singh, Pandey and Bohner 2024), for any kernel.
 * The order is degree + 1 − α.
 */
export const lagrange: TimeScheme<LagrangeOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'lagrange',
  summary: 'Implicit Lagrange interpolation of degree 1 (the L1 scheme) to 6, for any memory kernel',
  options: schema.object({
    steps: stepsOption(),
    degree: schema.withDefault(degreeSchema, 2, 'The degree of the interpolant, from 1 to 6.'),
    start: schema.withDefault(
      schema.choice(['full', 'rising']),
      'full',
      'full solves the first steps together at the full degree; rising takes degree j on step j, as Singh et al. do.',
    ),
  }),
  decline: needsKernel,
  order: (system, { degree }) => degree + 1 - highestOrderOf(reduceOrder(system).terms),
  footprint: (system, { steps, degree, start }) =>
    convolutionFootprint(system, {
      steps,
      startingWeights: 2 * degree,
      coupledSteps: start === 'full' && degree > 1 ? degree : 0,
    }),
  start(given, { steps, degree, start }, context) {
    const system = reduceOrder(given, context);
    warnOfSteepStart(system, 'lagrange', context);
    checkEnoughSteps(steps, degree, `degree ${degree}`);
    const formula: FormulaOf = (group, grid) => ({
      terms: derivativeRules(group, grid, (derivative) => lagrangeRule(derivative, { ...grid, degree, start })),
      right: newestSample(),
    });
    const recipe = { name: 'lagrange', steps, formula, degree };
    return startConvolution(system, recipe, context, given.size);
  },
};
