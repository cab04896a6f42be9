import type { Families } from '../known-problem.js';
import { BETWEEN_SAMPLES } from './between-samples.js';
import { CLOSURES } from './closures.js';
import { CYCLES_AND_SYSTEMS } from './cycles-and-systems.js';
import { DERIVATIVE_TYPES } from './derivative-types.js';
import { EVENTS } from './events.js';
import { HUGE_JACOBIANS } from './huge-jacobians.js';
import { SCALE } from './scale.js';
import { SMOOTH } from './smooth.js';
import { STICKING } from './sticking.js';

export const FAMILIES: Families = {
  ...SMOOTH,
  ...HUGE_JACOBIANS,
  ...BETWEEN_SAMPLES,
  ...EVENTS,
  ...SCALE,
  ...DERIVATIVE_TYPES,
  ...STICKING,
  ...CLOSURES,
  ...CYCLES_AND_SYSTEMS,
};
