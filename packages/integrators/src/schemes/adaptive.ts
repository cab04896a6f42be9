import { schema, type Derivative, type System, type TimeScheme } from '@fracsolve/core';
import { splitDerivative } from '../high-order/split-derivative.js';
import { findContour } from '../adaptive/memory/find-contour.js';
import { MOST_GROWTH_PER_STEP } from '../adaptive/memory/symbol-matrix.js';
import { steadyStepper } from '../adaptive/steady.js';
import { AdaptiveStepper } from '../adaptive/stepper.js';
import { describeMissingModes } from '../adaptive/memory/tested-modes.js';
import { layoutOf } from '../adaptive/memory/varying-kernel.js';
import { adaptiveFootprint } from '../adaptive/footprint.js';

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
const SHORTER_EACH_PASS = 0.73;
/** A step that spans more radians than this would damp an oscillation of the kernel that should last or grow. */
const MOST_TURN_PER_STEP = 12;

/** The longest step that follows the growth and the oscillation of a kernel. */
function longestStepFor(derivative: Derivative, span: number): number {
  const { shift = 0, height = 0 } = findContour(derivative, span) ?? {};
  return Math.min(MOST_GROWTH_PER_STEP / shift, MOST_TURN_PER_STEP / height);
}

/** The derivatives of order up to 1 that the steps will work with. */
function kernelsOf({ terms }: System): Derivative[] {
  return terms.flatMap((term) => splitDerivative(term.derivative).map(({ derivative }) => layoutOf(derivative)));
}

/**
 * Solves to a tolerance: ten-stage Radau steps, with the memory as a sum of decaying modes.
 * It is L-stable, and takes any mix of orders, kernels and mass operators. docs/method.md gives the method.
 */
export const adaptive: TimeScheme<AdaptiveOptions> = {
  kind: 'time',
  contract: 1,
  name: 'adaptive',
  family: 'adaptive',
  supports: ['several-fields', 'constraints', 'delays', 'varying-orders', 'resets', 'jumps', 'steady'],
  summary: 'Solves to the tolerance, stiff or not, with no step size to choose. The default.',
  options: schema.object({
    maxStep: schema.optional(schema.number({ above: 0 }), 'The longest step. The default is a sixteenth of the span.'),
  }),
  decline(system) {
    const span = system.time[1] - system.time[0];
    const found = kernelsOf(system).find((derivative) => !findContour(derivative, span));
    return found && describeMissingModes(found);
  },
  footprint: (system, _options, { rtol }) => adaptiveFootprint(system, rtol),
  start(system, { maxStep }, context) {
    const span = system.time[1] - system.time[0];
    if (span === 0) return steadyStepper(system, context);
    const limits = kernelsOf(system).map((derivative) => longestStepFor(derivative, span));
    const allowed = Math.min(span, maxStep ?? span / FEWEST_STEPS, ...limits);
    const longest = allowed * SHORTER_EACH_PASS ** (context.pass ?? 0);
    return new AdaptiveStepper(system, longest, context);
  },
};
