import { checkLimit, InputError, LIMITS, schema, type Interval, type Schema } from '@fracsolve/core';

export interface FixedStepOptions {
  /** The number of equal steps. */
  readonly steps: number;
}

export const STEPS_PATH = ['solver', 'time', 'steps'] as const;

/** The `steps` key of a scheme's options. */
export function stepsOption(fallback = 1000): Schema<number> {
  const count = schema.map(schema.integer({ min: 1 }), (steps, path) => {
    checkLimit(steps, LIMITS.steps, 'steps', 'Take fewer steps, or use the adaptive scheme.', path);
    return steps;
  });
  return schema.withDefault(count, fallback, 'The number of equal steps over the time span.');
}

/** The members that every fixed-step scheme has alike. Spread it into the plugin. */
export const fixedStepMembers = {
  kind: 'time',
  family: 'fixed-step',
  supports: ['several-fields'],
  resolution: ({ steps }: FixedStepOptions): number => steps,
  refine: <Options extends FixedStepOptions>(options: Options): Options => ({ ...options, steps: 2 * options.steps }),
} as const;

/** Equal steps over a span. */
export interface TimeGrid {
  readonly steps: number;
  /** The length of one step. */
  readonly step: number;
  /** The time after `index` steps. It is exactly the end of the span after the last. */
  at(index: number): number;
}

export function timeGrid([start, end]: Interval, steps: number): TimeGrid {
  const span = end - start;
  const step = span / steps;
  if (step <= 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end))) {
    const fault = `${steps} steps from ${start} to ${end} are too short for their times to differ in double precision.`;
    throw new InputError(`${fault} Take fewer steps, or measure time from the start.`, { path: STEPS_PATH });
  }
  return { steps, step, at: (index) => (index === steps ? end : start + span * (index / steps)) };
}
