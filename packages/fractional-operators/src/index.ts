export { atanganaBaleanuType, caputoFabrizioType } from './types/bounded.js';
export { caputoType, powerDerivative, riemannLiouvilleType, type PowerOptions } from './types/powers.js';
export { prabhakarType, type PrabhakarOptions } from './types/prabhakar.js';
export { temperedType, type TemperedOptions } from './types/tempered.js';
export type { BoundedKernelChoice } from './operator.js';
export { grunwaldWeights } from './weights/grunwald.js';
export { adamsHistoryRule, adamsRule, stepIntegralsOfPower } from './weights/adams.js';
export { applyConvolutionRule, type ConvolutionRule } from './weights/convolution-rule.js';
export { lagrangeRule, type LagrangeRuleOptions } from './weights/lagrange.js';
export { grunwaldRule, lubichRule } from './weights/multistep.js';
export { integralsOfPower, productIntegrationRule } from './weights/product-integration.js';
export {
  fractionalDerivative,
  fractionalIntegral,
  type FractionalDerivativeOptions,
  type FractionalIntegralOptions,
} from './functions/of-function.js';
export {
  sampledDerivative,
  sampledIntegral,
  type SampledDerivativeOptions,
  type SampledIntegralOptions,
} from './samples/of-samples.js';
