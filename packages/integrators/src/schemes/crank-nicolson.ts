import { schema, type SolveContext, type System, type TimeScheme } from '@fracsolve/core';
import { hasFields } from '../common/fields.js';
import { fixedStepMembers, stepsOption, type FixedStepOptions, type TimeGrid } from '../common/fixed-steps.js';
import { adiOption, AlternatingSubsteps, declineAlternating, directionsOf } from '../one-step/alternating.js';
import { watchReaction } from '../one-step/explicit-reaction.js';
import { dampedStepsFor, dampedStepsOption, declineMemory } from '../one-step/first-order.js';
import { oneStepStepper, type Advance } from '../one-step/one-step-stepper.js';
import { UnsplitSubsteps } from '../one-step/substeps.js';
import { oneStepFootprint } from '../one-step/footprint.js';

export interface CrankNicolsonOptions extends FixedStepOptions {
  readonly adi: boolean;
  readonly reaction?: 'extrapolated' | 'implicit';
  readonly dampedSteps?: number;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    'crank-nicolson': Partial<CrankNicolsonOptions>;
  }
}

function prepare(system: System, grid: TimeGrid, options: CrankNicolsonOptions, context: SolveContext): Advance {
  const { adi, reaction = hasFields(system) ? 'extrapolated' : 'implicit' } = options;
  const explicit = reaction === 'extrapolated' && !system.affine;
  const directions = adi ? directionsOf(system, context) : undefined;
  const substeps = directions
    ? new AlternatingSubsteps(system, directions, grid.step / 2, context)
    : new UnsplitSubsteps(system, grid.step / 2, explicit, context);
  const damped = dampedStepsFor(system, options.dampedSteps);
  const watch = watchReaction(system, grid, `set reaction: implicit${adi ? ' without adi' : ''}`, context);
  const [guess, previous] = explicit ? [new Float64Array(system.size), system.initial[0].slice()] : [];
  return (index, state) => {
    const from = grid.at(index);
    const to = grid.at(index + 1);
    if (guess && previous) {
      watch(index, from, state);
      for (let i = 0; i < state.length; i++) guess[i] = 1.5 * state[i] - 0.5 * previous[i];
      previous.set(state);
    }
    if (index >= damped) return substeps.centered(from, to, state, guess);
    substeps.backward(from, (from + to) / 2, state, guess && state);
    substeps.backward((from + to) / 2, to, state, guess && state);
  };
}

/**
 * M (u⁺ − u) = τ (L (u + u⁺)/2 + N(t + τ/2, v)). For a field, v = (3u − u⁻)/2 with u⁻ = u at the start, so that every
 * step is linear (Wang, Huang and Li 2023). For ordinary equations, v = (u + u⁺)/2.
 */
export const crankNicolson: TimeScheme<CrankNicolsonOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'crank-nicolson',
  summary: 'Second-order centered steps for u_t',
  options: /* @__PURE__ */ schema.object({
    steps: /* @__PURE__ */ stepsOption(),
    adi: /* @__PURE__ */ adiOption(),
    reaction: /* @__PURE__ */ schema.optional(
      /* @__PURE__ */ schema.choice(['extrapolated', 'implicit']),
      "Takes a source that depends on u from the last two steps, or by Newton's method. The default is extrapolated for a field, and implicit for ordinary equations.",
    ),
    dampedSteps: /* @__PURE__ */ dampedStepsOption('implicit Euler'),
  }),
  decline(system, { adi, reaction }) {
    if (adi && reaction === 'implicit') return 'adi takes the reaction from the last two steps. Remove adi or reaction';
    return declineMemory(system) ?? (adi ? declineAlternating(system) : undefined);
  },
  order: () => 2,
  footprint: (system, { adi }) => oneStepFootprint(system, 1, adi),
  start: (given, options, context) =>
    oneStepStepper(given, options.steps, 2, context, (system, grid) => prepare(system, grid, options, context)),
};
