import { schema, type TimeScheme } from '@fracsolve/core';
import { integralsOfPower, lubichRule } from '@fracsolve/fractional-operators';
import { needsPowers } from './groups.js';
import type { FormulaOf } from './channels.js';
import { exactForPowers, ILL_CONDITIONED, singularExponents, wellConditioned } from './starting-weights.js';
import { startConvolution } from './stepper.js';
import { fixedStepMembers, stepsOption, type FixedStepOptions } from '../common/fixed-steps.js';
import { integralFormula } from './integral-form.js';
import { convolutionFootprint } from './footprint.js';

const MOST_EXPONENTS = 8;

/**
 * A fractional linear multistep method of order 2 (Lubich 1986): u_n = T(t_n) + h^α Σ ω_(n−j) f_j + h^α Σ w_(n,j) f_j,
 * with the Taylor polynomial T of the initial values. The starting weights w make it exact for 1, t and the powers t^(kα)
 * between them, as far as those can be told apart in double precision.
 */
export function lubichScheme(name: 'trapezoidal' | 'bdf2', summary: string): TimeScheme<FixedStepOptions> {
  return {
    ...fixedStepMembers,
    contract: 1,
    name,
    summary,
    options: schema.object({ steps: stepsOption() }),
    decline: needsPowers,
    order: () => 2,
    footprint(system, { steps }) {
      // One exponent for each multiple of the order below 1, and 1 itself.
      const order = system.terms.reduce((highest, term) => Math.max(highest, term.order), 0);
      const exponents = Math.min(MOST_EXPONENTS, Math.ceil(1 / order));
      return convolutionFootprint(system, {
        steps,
        startingWeights: exponents + 1,
        fitsPowers: true,
        coupledSteps: exponents,
        integratesRightSide: true,
      });
    },
    start(system, { steps }, context) {
      const singular = singularExponents(system, 1, Math.min(MOST_EXPONENTS, steps - 1));
      const exponents = wellConditioned(singular, [1], ILL_CONDITIONED);
      const formula: FormulaOf = (group, grid) =>
        integralFormula(system, group, grid, context, (integrals) =>
          exactForPowers(lubichRule(integrals, name, grid.step, steps), exponents, steps, (exponent) =>
            integralsOfPower(integrals, exponent, grid.step, steps),
          ),
        );
      return startConvolution(system, { name, steps, formula, degree: 2 }, context);
    },
  };
}
