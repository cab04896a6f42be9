import { schema, type TimeScheme } from '@fracsolve/core';
import { fixedStepMembers, stepsOption, type FixedStepOptions } from '../common/fixed-steps.js';
import { adiOption, AlternatingSubsteps, declineAlternating, directionsOf } from '../one-step/alternating.js';
import { watchReaction } from '../one-step/explicit-reaction.js';
import { declineMemory } from '../one-step/first-order.js';
import { oneStepStepper } from '../one-step/one-step-stepper.js';
import { UnsplitSubsteps } from '../one-step/substeps.js';
import { oneStepFootprint } from '../one-step/footprint.js';

export interface ImplicitEulerOptions extends FixedStepOptions {
  readonly adi: boolean;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    'implicit-euler': Partial<ImplicitEulerOptions>;
  }
}

/**
 * M (u⁺ − u) = τ (L u⁺ + N(t + τ, u⁺)). With `adi` it is the scheme of Zhang, Shen and Chen (2023), and a source that
 * depends on u is taken at the state before the step.
 */
export const implicitEuler: TimeScheme<ImplicitEulerOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'implicit-euler',
  summary: 'First-order backward steps for u_t, which damp all stiff modes',
  options: /* @__PURE__ */ schema.object({ steps: /* @__PURE__ */ stepsOption(), adi: /* @__PURE__ */ adiOption() }),
  decline: (system, { adi }) => declineMemory(system) ?? (adi ? declineAlternating(system) : undefined),
  order: () => 1,
  footprint: (system, { adi }) => oneStepFootprint(system, 1, adi),
  start: (given, { steps, adi }, context) =>
    oneStepStepper(given, steps, 1, context, (system, grid) => {
      const directions = adi ? directionsOf(system, context) : undefined;
      const substeps = directions
        ? new AlternatingSubsteps(system, directions, grid.step, context)
        : new UnsplitSubsteps(system, grid.step, false, context);
      const watch = directions && watchReaction(system, grid, 'remove adi', context);
      return (index, state) => {
        watch?.(index, grid.at(index), state);
        substeps.backward(grid.at(index), grid.at(index + 1), state);
      };
    }),
};
