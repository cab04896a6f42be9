import { constantFunction, schema, type Order } from '@fracsolve/core';
import { diffusionOperators, IDENTITY } from './field/coefficients.js';
import { fieldModel, type FieldInput, type FieldProblem } from './field/field-model.js';
import { FIRST_DERIVATIVE, LOCAL_FAMILIES, localDefaults, type OrderInput } from './field/shared-keys.js';

export interface SobolevInput extends FieldInput {
  /** The order of the Caputo derivative, up to 1. */
  readonly order: OrderInput;
  /** Not negative. The default is 1. */
  readonly lambda?: number;
  /** Not negative. The default is 1. */
  readonly sigma?: number;
}

interface OwnKeys {
  readonly order: Order;
  readonly lambda: number;
  readonly sigma: number;
}

export interface SobolevProblem extends FieldProblem, OwnKeys {}

export const sobolevModel = /* @__PURE__ */ fieldModel<OwnKeys>({
  name: 'sobolev',
  summary: 'The pseudo-parabolic Sobolev equation',
  equation: 'D u - lambda laplacian(u_t) - sigma laplacian(u) = source, with D of Caputo type',
  accepts: LOCAL_FAMILIES,
  keys: () => ({
    order: schema.required(schema.order({ max: 1 }), 'The order of the Caputo derivative.'),
    lambda: schema.withDefault(schema.number({ min: 0 }), 1, 'The factor of the Laplacian of u_t.'),
    sigma: schema.withDefault(schema.number({ min: 0 }), 1, 'The factor of the Laplacian of u.'),
  }),
  state({ domain, order, lambda, sigma }) {
    const fractional = { derivative: { type: 'caputo', order }, operators: IDENTITY };
    const mixed = {
      derivative: FIRST_DERIVATIVE,
      operators: diffusionOperators(domain, () => constantFunction(-lambda)),
    };
    return {
      terms: lambda > 0 ? [fractional, mixed] : [fractional],
      operators: diffusionOperators(domain, () => constantFunction(sigma)),
    };
  },
  defaults: localDefaults,
});

/** The problem D u − lambda · Δu_t − sigma · Δu = source, where D is a Caputo derivative. */
export function sobolev(input: SobolevInput): SobolevProblem {
  return sobolevModel.schema.parse(input);
}
