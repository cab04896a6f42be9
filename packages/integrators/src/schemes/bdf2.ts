import type { FixedStepOptions } from '../common/fixed-steps.js';
import { lubichScheme } from '../convolution/lubich.js';

declare module '@fracsolve/core' {
  interface TimeSchemes {
    bdf2: Partial<FixedStepOptions>;
  }
}

/** The weights ω are the coefficients of (3/2 − 2z + z²/2)^(−α). */
export const bdf2 = /* @__PURE__ */ lubichScheme(
  'bdf2',
  "Lubich's fractional BDF2: implicit and strongly damped, second order also at a singular start",
);
