import { schema, type Order, type ScalarFunction } from '@fracsolve/core';
import {
  along,
  checkCoefficient,
  diffusionOperators,
  IDENTITY,
  negated,
  perAxis,
  type FunctionInput,
  type PerAxis,
} from './field/coefficients.js';
import { fieldModel, type FieldInput, type FieldProblem } from './field/field-model.js';
import { FIRST_DERIVATIVE, LOCAL_FAMILIES, localDefaults, type OrderInput } from './field/shared-keys.js';

export interface RayleighStokesInput extends FieldInput {
  /** The order of the Riemann–Liouville derivative, up to 1. */
  readonly order: OrderInput;
  /** Not negative. The default is 1, and 0 gives anomalous subdiffusion. */
  readonly viscosity?: PerAxis<FunctionInput>;
  /** Not negative. The default is 1. */
  readonly memory?: PerAxis<FunctionInput>;
}

interface OwnKeys {
  readonly order: Order;
  readonly viscosity: PerAxis<ScalarFunction>;
  readonly memory: PerAxis<ScalarFunction>;
}

export interface RayleighStokesProblem extends FieldProblem, OwnKeys {}

export const rayleighStokesModel = /* @__PURE__ */ fieldModel<OwnKeys>({
  name: 'rayleigh-stokes',
  summary: 'Flow of a generalised second-grade fluid',
  equation: 'u_t = viscosity laplacian(u) + memory D laplacian(u) + source, with D of Riemann-Liouville type',
  accepts: LOCAL_FAMILIES,
  keys: (axes) => ({
    order: schema.required(schema.order({ max: 1 }), 'The order of the Riemann-Liouville derivative.'),
    viscosity: schema.withDefault(perAxis(schema.expression(axes), axes), 1, 'The factor of the plain Laplacian.'),
    memory: schema.withDefault(perAxis(schema.expression(axes), axes), 1, 'The factor of the Laplacian under D.'),
  }),
  check(problem) {
    checkCoefficient('viscosity', problem.viscosity, problem);
    checkCoefficient('memory', problem.memory, problem);
  },
  state: ({ domain, order, viscosity, memory }) => ({
    terms: [
      { derivative: FIRST_DERIVATIVE, operators: IDENTITY },
      {
        derivative: { type: 'riemann-liouville', order },
        operators: diffusionOperators(domain, (axis) => negated(along(memory, axis))),
      },
    ],
    operators: diffusionOperators(domain, (axis) => along(viscosity, axis)),
  }),
  defaults: localDefaults,
});

/** The problem u_t = viscosity · Δu + memory · D Δu + source, where D is a Riemann–Liouville derivative. */
export function rayleighStokes(input: RayleighStokesInput): RayleighStokesProblem {
  return rayleighStokesModel.schema.parse(input);
}
