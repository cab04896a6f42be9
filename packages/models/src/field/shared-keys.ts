import { schema, type DerivativeSpec, type Model, type OrderDistribution, type Schema } from '@fracsolve/core';

/** A built-in derivative type, or a plugin's. Any string will do: `& {}` only keeps an editor from dropping the names. */
export type DerivativeName =
  'caputo' | 'riemann-liouville' | 'prabhakar' | 'tempered' | 'caputo-fabrizio' | 'atangana-baleanu' | (string & {});

/** A time derivative `{ type, order, … }`, or an order alone. The type is Caputo where none is named. */
export type DerivativeInput =
  OrderInput | { readonly type?: DerivativeName; readonly order: OrderInput; readonly [parameter: string]: unknown };

/** One order, a list of them, or a distribution. A weight that is left out is 1. */
export type OrderInput =
  | number
  | readonly { readonly order: number; readonly weight?: number }[]
  | (Omit<OrderDistribution, 'weight'> & { readonly weight?: number | OrderDistribution['weight'] });

export const FIRST_DERIVATIVE: DerivativeSpec = { type: 'caputo', order: 1 };

/** The `derivative` key of a model that is fractional in time. */
export function timeDerivative(): Schema<DerivativeSpec> {
  return schema.required(schema.derivative({ max: 1 }), 'The time derivative, of orders up to 1.');
}

/** The `derivative` key of a model that is fractional in space, and may be so in time. */
export function optionalTimeDerivative(): Schema<DerivativeSpec> {
  return schema.withDefault(timeDerivative(), 1, 'The time derivative, of orders up to 1. The default is u_t.');
}

export const TIME_FAMILIES: readonly string[] = ['adaptive', 'fixed-step'];

/** What a model takes whose space operators are ordinary derivatives. */
export const LOCAL_FAMILIES: Model['accepts'] = {
  time: TIME_FAMILIES,
  space: ['elements', 'local'],
  spaceTime: ['spectral'],
};

/** The defaults of such a model. The space scheme is the one for fixed steps. */
export function localDefaults(): ReturnType<Model['defaults']> {
  return { time: { scheme: 'adaptive' }, space: { scheme: 'chebyshev' }, autoGrid: true };
}
