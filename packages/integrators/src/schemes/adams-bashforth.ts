import { adamsScheme, type AdamsOptions } from '../convolution/adams.js';

declare module '@fracsolve/core' {
  interface TimeSchemes {
    'adams-bashforth': Partial<AdamsOptions>;
  }
}

/** The explicit fractional Adams methods of Zayernouri and Matzavinos (2016). At α = 1 they are the classical ones. */
export const adamsBashforth = /* @__PURE__ */ adamsScheme(
  'adams-bashforth',
  'bashforth',
  'Explicit fractional Adams method of order 1 to 3, for problems that are not stiff',
);
