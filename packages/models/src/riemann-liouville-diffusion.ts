import { schema } from '@fracsolve/core';
import { perAxis, type FunctionInput, type PerAxis } from './field/coefficients.js';
import type { FieldInput, FieldProblem } from './field/field-model.js';
import { TIME_FAMILIES, type DerivativeInput, type OrderInput } from './field/shared-keys.js';
import { superdiffusionModel, type OwnKeys } from './field/superdiffusion.js';

export interface RiemannLiouvilleDiffusionInput extends FieldInput {
  /** The orders in space, in (1, 2]. */
  readonly order: PerAxis<OrderInput>;
  /** A function of x, y and alpha that is not negative. The default is 1. */
  readonly diffusion?: PerAxis<FunctionInput>;
  /** The time derivative. The default is u_t. */
  readonly derivative?: DerivativeInput;
}

export interface RiemannLiouvilleDiffusionProblem extends FieldProblem, OwnKeys {}

export const riemannLiouvilleDiffusionModel = /* @__PURE__ */ superdiffusionModel({
  name: 'riemann-liouville-diffusion',
  summary: 'One-sided superdiffusion, of one order, several or a distribution',
  equation: 'u_t = integral of weight (diffusion.x D+^alpha in x + the same in y) u over alpha + source',
  accepts: { time: TIME_FAMILIES, space: ['elements', 'grunwald'] },
  operator: 'one-sided',
  order: (axes) =>
    schema.required(perAxis(schema.order({ above: 1, max: 2 }), axes), 'The orders in space, in (1, 2].'),
  defaults: ({ domain }) => ({
    time: { scheme: 'adaptive' },
    space: { scheme: 'weighted-shifted-grunwald', cells: domain.y ? 40 : 200 },
    autoGrid: true,
  }),
});

/** The problem u_t = ∫ weight · (diffusion.x · D₊^α in x + the same in y) u dα + source. */
export function riemannLiouvilleDiffusion(input: RiemannLiouvilleDiffusionInput): RiemannLiouvilleDiffusionProblem {
  return riemannLiouvilleDiffusionModel.schema.parse(input);
}
