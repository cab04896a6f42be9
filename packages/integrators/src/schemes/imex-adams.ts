import { adamsScheme, type AdamsOptions } from '../convolution/adams.js';

declare module '@fracsolve/core' {
  interface TimeSchemes {
    'imex-adams': Partial<AdamsOptions>;
  }
}

/**
 * The splitting of Zayernouri and Matzavinos (2016). Its explicit prediction and its implicit correction add up to one
 * linear solve in a step.
 */
export const imexAdams = /* @__PURE__ */ adamsScheme(
  'imex-adams',
  'split',
  'Adams–Moulton for the linear part and Adams–Bashforth for the rest, of order 1 to 3',
);
