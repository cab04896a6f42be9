import { adamsScheme, type AdamsOptions } from '../convolution/adams.js';

declare module '@fracsolve/core' {
  interface TimeSchemes {
    'adams-moulton': Partial<AdamsOptions>;
  }
}

/** The implicit fractional Adams methods of Zayernouri and Matzavinos (2016). At α = 1 they are the classical ones. */
export const adamsMoulton = /* @__PURE__ */ adamsScheme(
  'adams-moulton',
  'moulton',
  'Implicit fractional Adams method of order 1 to 3',
);
