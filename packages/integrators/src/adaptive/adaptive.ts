import { schema, type TimeScheme } from '@fracsolve/core';
import { hasDecayingModes } from './mode-ladder.js';
import { AdaptiveStepper } from './stepper.js';

export interface AdaptiveOptions {
  /** The longest step. A smooth pulse in the source that is much shorter than this can pass between the stages. */
  readonly maxStep?: number;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    adaptive: AdaptiveOptions;
  }
}

/** With no `maxStep`, the span has at least this many steps. */
const FEWEST_STEPS = 16;
/** Each pass of `verify` shortens the longest step by this factor. It is no simple fraction, so no two passes align. */
const SHORTER_EACH_PASS = 0.37;

/**
 * Solves to a tolerance: ten-stage Radau steps, with the history as a sum of decaying modes.
 * It is L-stable, and takes any mix of orders, kernels and mass operators. docs/adaptive.md gives the method.
 */
export const adaptive: TimeScheme<AdaptiveOptions> = {
  kind: 'time',
  contract: 1,
  name: 'adaptive',
  family: 'adaptive',
  summary: 'Solves to the tolerance, stiff or not, with no step size to choose. The default.',
  options: schema.object({
    maxStep: schema.optional(schema.number({ above: 0 }), 'The longest step. The default is a sixteenth of the span.'),
  }),
  decline({ terms }) {
    const found = terms.find(({ derivative }) => !hasDecayingModes(derivative));
    return (
      found &&
      `the kernel of its ${found.derivative.type} derivative grows or hardly decays, so it has no decaying modes`
    );
  },
  start(system, { maxStep }, context) {
    const span = system.time[1] - system.time[0];
    const longest = Math.min(span, maxStep ?? span / FEWEST_STEPS) * SHORTER_EACH_PASS ** (context.pass ?? 0);
    return new AdaptiveStepper(system, longest, context);
  },
};
