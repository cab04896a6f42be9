import type { Model } from '@fracsolve/core';
import type { GeneralOdeInput, OdeInput, OdeProblem } from './input.js';
import { odeSchema } from './schema.js';
import { superposableSystem } from './superposition.js';
import { odeTextForm } from './text-form.js';

export const odeModel: Model<OdeProblem> = {
  kind: 'model',
  contract: 1,
  name: 'ode',
  summary: 'A system of fractional ordinary differential equations, of any positive orders.',
  equation: 'D[order] y = f(t, y)',
  accepts: { time: ['adaptive', 'fixed-step'] },
  schema: /* @__PURE__ */ Object.assign({ text: odeTextForm }, odeSchema),
  formulate: (problem, context) => ({
    system: superposableSystem(problem, context),
    events: problem.events,
    exact: problem.exact,
    readout: problem.readout,
  }),
  conditionsOf: (problem) => problem.conditions,
  defaults: ({ rhs }) => ({ time: { scheme: 'adaptive' }, ...(rhs.separateInputs && { autoTime: true }) }),
};

/** A system D y = rhs(t, y), with Caputo derivatives unless another type is named. */
export function ode(input: GeneralOdeInput): OdeProblem;
// eslint-disable-next-line @typescript-eslint/unified-signatures -- Programs may take the type of the argument from here.
export function ode(input: OdeInput): OdeProblem;
export function ode(input: GeneralOdeInput): OdeProblem {
  return odeSchema.parse(input);
}
