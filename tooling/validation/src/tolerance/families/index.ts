import type { Families } from '../known-problem.js';
import { ALGEBRAIC } from './algebraic.js';
import { BETWEEN_SAMPLES } from './between-samples.js';
import { BOUNDED_KERNELS } from './bounded-kernels.js';
import { CLOSURES } from './closures.js';
import { COMBINATIONS } from './combinations.js';
import { COMPLEX_UNKNOWNS } from './complex-unknowns.js';
import { CONDITIONS } from './conditions.js';
import { CYCLES_AND_SYSTEMS } from './cycles-and-systems.js';
import { DELAYS } from './delays.js';
import { DERIVATIVE_TYPES } from './derivative-types.js';
import { EVENTS } from './events.js';
import { HUGE_JACOBIANS } from './huge-jacobians.js';
import { IMPLICIT_DERIVATIVES } from './implicit-derivatives.js';
import { INPUTS } from './inputs.js';
import { INTEGRALS } from './integrals.js';
import { RESETS } from './resets.js';
import { SCALE } from './scale.js';
import { SMOOTH } from './smooth.js';
import { STICKING } from './sticking.js';
import { VARYING_ORDERS } from './varying-orders.js';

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
  ...DELAYS,
  ...VARYING_ORDERS,
  ...INTEGRALS,
  ...IMPLICIT_DERIVATIVES,
  ...ALGEBRAIC,
  ...INPUTS,
  ...RESETS,
  ...CONDITIONS,
  ...COMPLEX_UNKNOWNS,
  ...BOUNDED_KERNELS,
  ...COMBINATIONS,
};
