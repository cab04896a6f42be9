import { schema, type DerivativeSpec, type Order, type ScalarFunction } from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import {
  along,
  checkNotNegative,
  IDENTITY,
  pathAlong,
  perAxis,
  type FunctionInput,
  type PerAxis,
} from './field/coefficients.js';
import { fieldModel, type FieldInput, type FieldProblem } from './field/field-model.js';
import { optionalTimeDerivative, TIME_FAMILIES, type DerivativeInput, type OrderInput } from './field/shared-keys.js';

/** One coefficient for both derivatives, or one for each. */
type Sided<F> = F | { readonly left: F; readonly right: F };

export interface TwoSidedDiffusionInput extends FieldInput {
  /** The orders of the fluxes, in (0, 1]. */
  readonly order: PerAxis<OrderInput>;
  /** Functions of x, y and alpha that are not negative. The default is 1 on both sides. */
  readonly diffusion?: PerAxis<Sided<FunctionInput>>;
  /** The time derivative. The default is u_t. */
  readonly derivative?: DerivativeInput;
}

interface OwnKeys {
  readonly order: PerAxis<Order>;
  readonly diffusion: PerAxis<Sided<ScalarFunction>>;
  readonly derivative: DerivativeSpec;
}

export interface TwoSidedDiffusionProblem extends FieldProblem, OwnKeys {}

export const twoSidedDiffusionModel = /* @__PURE__ */ fieldModel<OwnKeys>({
  name: 'two-sided-diffusion',
  summary: 'Superdiffusion in conservation form, with a left and a right flux',
  equation: 'u_t = integral of weight (d/dx (left D+^alpha u - right D-^alpha u) + the same in y) over alpha + source',
  accepts: { time: TIME_FAMILIES, space: ['elements', 'grunwald'] },
  zeroBoundary: true,
  keys(axes) {
    const coefficient = schema.expression([...axes, 'alpha']);
    const sided = schema.union(coefficient, schema.object({ left: coefficient, right: coefficient }));
    return {
      order: schema.required(perAxis(schema.order({ max: 1 }), axes), 'The orders of the fluxes, in (0, 1].'),
      diffusion: schema.withDefault(
        perAxis(sided, axes),
        1,
        'The coefficients { left, right }, which are not negative and may depend on the order alpha.',
      ),
      derivative: optionalTimeDerivative(),
    };
  },
  check(problem) {
    const { domain, order, diffusion } = problem;
    for (const axis of axesOf(domain)) {
      const given = along(diffusion, axis);
      const path = pathAlong('diffusion', diffusion, axis);
      if (typeof given === 'function') checkNotNegative(given, problem, path, along(order, axis));
      else
        for (const [side, f] of Object.entries(given))
          checkNotNegative(f, problem, [...path, side], along(order, axis));
    }
  },
  state: ({ domain, order, diffusion, derivative }) => ({
    terms: [{ derivative, operators: IDENTITY }],
    operators: axesOf(domain).map((axis) => {
      const given = along(diffusion, axis);
      const sides = typeof given === 'function' ? { left: given, right: given } : given;
      return { kind: 'two-sided', axis, order: along(order, axis), ...sides };
    }),
  }),
  defaults: ({ domain }) => ({
    time: { scheme: 'adaptive' },
    space: { scheme: 'weighted-shifted-grunwald', cells: domain.y ? 40 : 200 },
    autoGrid: true,
  }),
});

/** The problem u_t = ∫ weight · (∂/∂x (left · D₊^α u − right · D₋^α u) + the same in y) dα + source. */
export function twoSidedDiffusion(input: TwoSidedDiffusionInput): TwoSidedDiffusionProblem {
  return twoSidedDiffusionModel.schema.parse(input);
}
