/** @import { TimeScheme } from '@fracsolve/core' */
/** @import { GradedL1Options } from './types.js' */
import { schema } from '@fracsolve/core';
import { gradedMesh, optimalGrading } from './mesh.js';
import { l1Stepper } from './stepper.js';

/** Each step sums over all earlier ones, so the work grows as the square of their number. */
const MOST_STEPS = 100_000;

/**
 * The L1 scheme on the mesh t_n = T (n/N)^r. With r ≥ (2 − α)/α it keeps its order 2 − α for a solution that starts as
 * t^α (Stynes, O'Riordan and Gracia 2017).
 *
 * @type {TimeScheme<GradedL1Options>}
 */
const gradedL1 = {
  contract: 1,
  kind: 'time',
  name: 'graded-l1',
  family: 'fixed-step',
  summary: 'The L1 scheme on a mesh that is graded towards the start',
  options: schema.object({
    steps: schema.withDefault(schema.integer({ min: 1, max: MOST_STEPS }), 256, 'The number of steps.'),
    grading: schema.optional(
      schema.number({ min: 1, max: 16 }),
      'The exponent of the mesh; 1 gives equal steps. The default is (2 - order)/order, but at most 4.',
    ),
  }),
  decline: ({ terms }) =>
    terms.every(({ derivative }) => derivative.order <= 1 && derivative.kernel)
      ? undefined
      : 'it needs derivatives of order up to 1 that give their kernel',
  order: ({ terms }) => 2 - Math.max(...terms.map(({ derivative }) => derivative.order)),
  resolution: ({ steps }) => steps,
  refine: (options) => ({ ...options, steps: 2 * options.steps }),
  start: (system, { steps, grading = optimalGrading(system) }, context) =>
    l1Stepper(system, gradedMesh(system.time, steps, grading), context),
};

export default gradedL1;
