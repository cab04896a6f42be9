import { schema, type TimeScheme } from '@fracsolve/core';
import { fixedStepMembers, stepsOption, type FixedStepOptions } from '../common/fixed-steps.js';
import { dampedStepsFor, dampedStepsOption, declineMemory } from '../one-step/first-order.js';
import { oneStepStepper } from '../one-step/one-step-stepper.js';
import { RationalStep, type RationalMethod } from '../one-step/rational-step.js';
import { oneStepFootprint } from '../one-step/footprint.js';

export interface PadeOptions extends FixedStepOptions {
  readonly dampedSteps?: number;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    pade: Partial<PadeOptions>;
  }
}

/** exp(z) ≈ (1 + z/2 + z²/12) / (1 − z/2 + z²/12), with the source at the two Gauss nodes. */
function diagonalPade(): RationalMethod {
  const root = Math.sqrt(3);
  return {
    nodes: [1 / 2 - root / 6, 1 / 2 + root / 6],
    pole: { re: 3, im: root },
    weights: [
      { re: -root / 2, im: root + 3 / 2 },
      { re: root / 2, im: root - 3 / 2 },
    ],
  };
}

/** exp(z) ≈ (1 + z/3) / (1 − 2z/3 + z²/6), at the Radau nodes. It vanishes at infinity, and a few steps keep order 4. */
function dampedPade(): RationalMethod {
  return {
    nodes: [1 / 3, 1],
    pole: { re: 2, im: Math.SQRT2 },
    weights: [
      { re: 0, im: (9 * Math.SQRT2) / 8 },
      { re: 1 / 2, im: -Math.SQRT2 / 8 },
    ],
  };
}

/**
 * The Padé(2,2) step with Gauss quadrature of the source, by one complex solve (Yousuf, Furati and Khaliq 2022). That is
 * Gauss collocation with two stages, which carries it over to a source that depends on u.
 */
export const pade: TimeScheme<PadeOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'pade',
  summary: 'Fourth-order Padé steps for u_t, each by one complex solve',
  options: /* @__PURE__ */ schema.object({
    steps: /* @__PURE__ */ stepsOption(200),
    dampedSteps: /* @__PURE__ */ dampedStepsOption('Padé(1,2)'),
  }),
  decline(system) {
    const moving = system.terms.some(({ offset }) => offset);
    return declineMemory(system) ?? (moving ? 'it takes no boundary values under the time derivative' : undefined);
  },
  order: () => 4,
  footprint: (system) => oneStepFootprint(system, 2),
  start: (given, { steps, dampedSteps }, context) =>
    oneStepStepper(given, steps, 4, context, (system, grid) => {
      const damped = dampedStepsFor(system, dampedSteps);
      const whole = new RationalStep(system, diagonalPade(), grid.step, context);
      let half: RationalStep | undefined;
      return (index, state) => {
        const t = grid.at(index);
        if (index >= damped) {
          half = undefined;
          return whole.advance(t, state);
        }
        half ??= new RationalStep(system, dampedPade(), grid.step / 2, context);
        half.advance(t, state);
        half.advance(t + grid.step / 2, state);
      };
    }),
};
