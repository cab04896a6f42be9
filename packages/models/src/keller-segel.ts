import { constantFunction, schema, type DerivativeSpec } from '@fracsolve/core';
import { IDENTITY } from './field/coefficients.js';
import { fieldModel, type FieldInput, type FieldProblem } from './field/field-model.js';
import { TIME_FAMILIES, timeDerivative, type DerivativeInput } from './field/shared-keys.js';

/** The orders of the left Riemann–Liouville derivatives in space. */
export interface KellerSegelOrders {
  /** In (0, 1]. */
  readonly flux: number;
  /** In (0, 1]. */
  readonly gradient: number;
  /** In (1, 2]. */
  readonly diffusion: number;
  /** In (1, 2]. */
  readonly attractant: number;
}

export interface KellerSegelInput extends FieldInput {
  readonly derivative: DerivativeInput;
  readonly orders: KellerSegelOrders;
  /** Not negative. */
  readonly diffusion: number;
  /** Negative for a repellent. */
  readonly chemotaxis: number;
  /** Positive. The default is 1. */
  readonly attractantDiffusion?: number;
}

interface OwnKeys {
  readonly derivative: DerivativeSpec;
  readonly orders: KellerSegelOrders;
  readonly diffusion: number;
  readonly chemotaxis: number;
  readonly attractantDiffusion: number;
}

export interface KellerSegelProblem extends FieldProblem, OwnKeys {}

export const kellerSegelModel = /* @__PURE__ */ fieldModel<OwnKeys>({
  name: 'keller-segel',
  summary: 'Chemotaxis on an interval, fractional in time and in space',
  equation:
    'D u = -chemotaxis D^flux(u D^gradient C) + diffusion D^diffusion u + source, attractantDiffusion D^attractant C = -u',
  accepts: { time: TIME_FAMILIES, space: ['fractional-spectral'] },
  intervalOnly: true,
  zeroBoundary: true,
  keys() {
    const first = schema.number({ above: 0, max: 1 });
    const second = schema.number({ above: 1, max: 2 });
    const orders = schema.object({ flux: first, gradient: first, diffusion: second, attractant: second });
    return {
      derivative: timeDerivative(),
      orders: schema.required(orders, 'The orders of the derivatives in space.'),
      diffusion: schema.required(schema.number({ min: 0 }), 'The diffusivity of the cells.'),
      chemotaxis: schema.required(schema.number(), 'The sensitivity to the attractant; negative for a repellent.'),
      attractantDiffusion: schema.withDefault(schema.number({ above: 0 }), 1, 'The diffusivity of the attractant.'),
    };
  },
  state: ({ derivative, orders: { diffusion: order, ...orders }, diffusion, chemotaxis, attractantDiffusion }) => ({
    terms: [{ derivative, operators: IDENTITY }],
    operators: [
      { kind: 'one-sided', axis: 'x', order, coefficient: constantFunction(diffusion) },
      { kind: 'chemotaxis', coefficient: chemotaxis, attractantDiffusion, orders },
    ],
  }),
  defaults: () => ({ time: { scheme: 'adaptive' }, space: { scheme: 'fractional-collocation' }, autoGrid: true }),
});

/**
 * The Keller–Segel system of Zayernouri and Matzavinos (2016), for cells u and an attractant C:
 * D u = −chemotaxis · D^flux(u · D^gradient C) + diffusion · D^diffusion u + source, and
 * attractantDiffusion · D^attractant C = −u.
 */
export function kellerSegel(input: KellerSegelInput): KellerSegelProblem {
  return kellerSegelModel.schema.parse(input);
}
