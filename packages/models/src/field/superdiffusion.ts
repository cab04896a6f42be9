import {
  schema,
  type Axis,
  type DerivativeSpec,
  type Model,
  type Order,
  type ScalarFunction,
  type Schema,
} from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import { along, checkCoefficient, IDENTITY, perAxis, type PerAxis } from './coefficients.js';
import { fieldModel, type FieldModelDefinition, type FieldProblem } from './field-model.js';
import { optionalTimeDerivative } from './shared-keys.js';

export interface OwnKeys {
  readonly order: PerAxis<Order>;
  readonly diffusion: PerAxis<ScalarFunction>;
  readonly derivative: DerivativeSpec;
}

interface SuperdiffusionDefinition extends Pick<
  FieldModelDefinition<OwnKeys>,
  'name' | 'summary' | 'equation' | 'accepts' | 'defaults'
> {
  /** The derivative in space. */
  readonly operator: 'riesz' | 'one-sided';
  /** The schema of the `order` key, on a domain with these axes. */
  order(axes: readonly Axis[]): Schema<PerAxis<Order>>;
}

/** The model u_t = ∫ weight · (diffusion.x · D^α in x + the same in y) u dα + source, with u = 0 on the boundary. */
export function superdiffusionModel({
  operator,
  order: orderSchema,
  ...definition
}: SuperdiffusionDefinition): Model<FieldProblem & OwnKeys> {
  return fieldModel<OwnKeys>({
    ...definition,
    zeroBoundary: true,
    keys: (axes) => ({
      order: orderSchema(axes),
      diffusion: schema.withDefault(
        perAxis(schema.expression([...axes, 'alpha']), axes),
        1,
        'The diffusivity, which is not negative and may depend on the order alpha.',
      ),
      derivative: optionalTimeDerivative(),
    }),
    check: (problem) => checkCoefficient('diffusion', problem.diffusion, problem, problem.order),
    state: ({ domain, order, diffusion, derivative }) => ({
      terms: [{ derivative, operators: IDENTITY }],
      operators: axesOf(domain).map((axis) => ({
        kind: operator,
        axis,
        order: along(order, axis),
        coefficient: along(diffusion, axis),
      })),
    }),
  });
}
