export type { BoundarySpec, SideSpec } from './field/boundary.js';
export type { FunctionInput, PerAxis } from './field/coefficients.js';
export { fieldModel, type FieldInput, type FieldModelDefinition, type FieldProblem } from './field/field-model.js';
export type { DerivativeInput, OrderInput } from './field/shared-keys.js';
export {
  kellerSegel,
  kellerSegelModel,
  type KellerSegelInput,
  type KellerSegelOrders,
  type KellerSegelProblem,
} from './keller-segel.js';
export {
  rayleighStokes,
  rayleighStokesModel,
  type RayleighStokesInput,
  type RayleighStokesProblem,
} from './rayleigh-stokes.js';
export {
  riemannLiouvilleDiffusion,
  riemannLiouvilleDiffusionModel,
  type RiemannLiouvilleDiffusionInput,
  type RiemannLiouvilleDiffusionProblem,
} from './riemann-liouville-diffusion.js';
export {
  rieszDiffusion,
  rieszDiffusionModel,
  type RieszDiffusionInput,
  type RieszDiffusionProblem,
} from './riesz-diffusion.js';
export { sobolev, sobolevModel, type SobolevInput, type SobolevProblem } from './sobolev.js';
export {
  timeFractionalDiffusion,
  timeFractionalDiffusionModel,
  type TimeFractionalDiffusionInput,
  type TimeFractionalDiffusionProblem,
} from './time-fractional-diffusion.js';
export {
  twoSidedDiffusion,
  twoSidedDiffusionModel,
  type TwoSidedDiffusionInput,
  type TwoSidedDiffusionProblem,
} from './two-sided-diffusion.js';
export type { GeneralOdeInput, OdeInput, OdeProblem, OdeTerm } from './ode/input.js';
export { ode, odeModel } from './ode/ode.js';
export type { OdeTextInput } from './ode/text-keys.js';
export type { PdeInput } from './pde/keys.js';
export { pdeModel, type PdeProblem } from './pde/pde.js';
export type { TransferFunctionInput } from './transfer-function/keys.js';
export { transferFunctionModel, type TransferFunctionProblem } from './transfer-function/transfer-function.js';
