import { schema } from '@fracsolve/core';
import { perAxis, type FunctionInput, type PerAxis } from './field/coefficients.js';
import type { FieldInput, FieldProblem } from './field/field-model.js';
import { TIME_FAMILIES, type DerivativeInput, type OrderInput } from './field/shared-keys.js';
import { superdiffusionModel, type OwnKeys } from './field/superdiffusion.js';

export interface RieszDiffusionInput extends FieldInput {
  /** The orders in space, in (0, 2]. */
  readonly order: PerAxis<OrderInput>;
  /** A function of x, y and alpha that is not negative. The default is 1. */
  readonly diffusion?: PerAxis<FunctionInput>;
  /** The time derivative. The default is u_t. */
  readonly derivative?: DerivativeInput;
}

export interface RieszDiffusionProblem extends FieldProblem, OwnKeys {}

export const rieszDiffusionModel = /* @__PURE__ */ superdiffusionModel({
  name: 'riesz-diffusion',
  summary: 'Symmetric superdiffusion, of one order, several or a distribution',
  equation: 'u_t = integral of weight (diffusion.x d^alpha/d|x|^alpha + the same in y) u over alpha + source',
  accepts: { time: TIME_FAMILIES, space: ['elements', 'riesz'] },
  operator: 'riesz',
  order: (axes) => schema.required(perAxis(schema.order({ max: 2 }), axes), 'The orders in space, in (0, 2].'),
  defaults: ({ domain }) => ({
    time: { scheme: 'adaptive' },
    space: { scheme: 'fractional-centered', cells: domain.y ? 64 : 256 },
    autoGrid: true,
  }),
});

/** The problem u_t = ∫ weight · (diffusion.x · ∂^α/∂|x|^α + the same in y) u dα + source. */
export function rieszDiffusion(input: RieszDiffusionInput): RieszDiffusionProblem {
  return rieszDiffusionModel.schema.parse(input);
}
