import type { FixedStepOptions } from '../common/fixed-steps.js';
import { lubichScheme } from '../convolution/lubich.js';

declare module '@fracsolve/core' {
  interface TimeSchemes {
    trapezoidal: Partial<FixedStepOptions>;
  }
}

/** The weights ω are the coefficients of ((1 + z) / (2 (1 − z)))^α. */
export const trapezoidal = /* @__PURE__ */ lubichScheme(
  'trapezoidal',
  "Lubich's fractional trapezoidal rule: implicit, second order also at a singular start",
);
