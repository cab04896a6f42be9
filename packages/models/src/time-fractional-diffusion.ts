import {
  constantValue,
  highestOrder,
  InputError,
  schema,
  type DerivativeSpec,
  type ScalarFunction,
} from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import {
  along,
  checkCoefficient,
  checkFinite,
  diffusionOperators,
  IDENTITY,
  pathAlong,
  perAxis,
  type FunctionInput,
  type PerAxis,
} from './field/coefficients.js';
import { fieldModel, type FieldInput, type FieldProblem } from './field/field-model.js';
import { LOCAL_FAMILIES, localDefaults, type DerivativeInput } from './field/shared-keys.js';

export interface TimeFractionalDiffusionInput extends FieldInput {
  /** Of orders up to 2. */
  readonly derivative: DerivativeInput;
  /** u_t at the start, a function of x and y. An order above 1 needs it. */
  readonly initialRate?: FunctionInput;
  /** A function of x, y and t that is not negative. The default is 1. */
  readonly diffusion?: PerAxis<FunctionInput>;
  /** A function of x, y and t. The default is 0. */
  readonly velocity?: PerAxis<FunctionInput>;
}

interface OwnKeys {
  readonly derivative: DerivativeSpec;
  readonly diffusion: PerAxis<ScalarFunction>;
  readonly velocity: PerAxis<ScalarFunction>;
}

export interface TimeFractionalDiffusionProblem extends FieldProblem, OwnKeys {}

export const timeFractionalDiffusionModel = /* @__PURE__ */ fieldModel<OwnKeys>({
  name: 'time-fractional-diffusion',
  summary: 'Subdiffusion and diffusion-waves with advection and reaction, under any memory kernel',
  equation: 'D u = div(diffusion grad u) - velocity . grad u + source',
  accepts: LOCAL_FAMILIES,
  takesRate: true,
  keys: (axes) => ({
    derivative: schema.required(schema.derivative({ max: 2 }), 'The time derivative, of orders up to 2.'),
    diffusion: schema.withDefault(
      perAxis(schema.expression([...axes, 't']), axes),
      1,
      'The diffusivity, which is not negative.',
    ),
    velocity: schema.withDefault(perAxis(schema.expression([...axes, 't']), axes), 0, 'The velocity of the flow.'),
  }),
  check(problem) {
    const { domain, derivative, diffusion, velocity, initialRate } = problem;
    const order = highestOrder(derivative.order);
    if (order > 1 === !initialRate) {
      const takes = initialRate
        ? 'one initial value, and no rate. Remove the rate.'
        : 'two initial values. Write: initial: [u, u_t]';
      throw new InputError(`the derivative has the order ${order}, so it takes ${takes}`, { path: ['initial'] });
    }
    const isStill = (key: typeof velocity): boolean =>
      axesOf(domain).every((axis) => constantValue(along(key, axis)) === 0);
    if (order > 1 && isStill(diffusion) && !isStill(velocity))
      throw new InputError('above order 1, a flow with no diffusion is ill-posed. Add a diffusion.', {
        path: ['diffusion'],
      });
    checkCoefficient('diffusion', diffusion, problem);
    for (const axis of axesOf(domain))
      checkFinite(along(velocity, axis), problem, pathAlong('velocity', velocity, axis));
  },
  state: ({ domain, derivative, diffusion, velocity }) => ({
    terms: [{ derivative, operators: IDENTITY }],
    operators: [
      ...diffusionOperators(domain, (axis) => along(diffusion, axis)),
      ...axesOf(domain)
        .map((axis) => ({ kind: 'advection' as const, axis, velocity: along(velocity, axis) }))
        .filter((operator) => constantValue(operator.velocity) !== 0),
    ],
  }),
  defaults: localDefaults,
});

/** The problem D u = div(diffusion · grad u) − velocity · grad u + source. */
export function timeFractionalDiffusion(input: TimeFractionalDiffusionInput): TimeFractionalDiffusionProblem {
  return timeFractionalDiffusionModel.schema.parse(input);
}
