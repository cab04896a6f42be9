// Systems that no built-in model makes, as a plugin would hand them to a scheme.
import { identityOperator } from '@fracsolve/core';
import { powerDerivative } from '@fracsolve/fractional-operators';

export const caputo = (order) => powerDerivative('caputo', order, [{ order, weight: 1 }]);

/** One field on the span [0, 1]. `rhs` is made from `linear` and `source`, and `order` stands for a plain term. */
export function fieldSystem({ order, initial, linear, source = (_t, _u, out) => out.fill(0), ...more }) {
  const size = initial[0].length;
  const product = new Float64Array(size);
  function rhs(t, u, out) {
    source(t, u, out);
    linear?.apply(u, product);
    for (let i = 0; i < size; i++) out[i] += product[i];
  }
  const terms = more.terms ?? [{ derivative: caputo(order), mass: identityOperator(size) }];
  const values = initial.map((each) => Float64Array.from(each));
  return { size, time: [0, 1], initial: values, terms, linear, source, rhs, affine: false, ...more };
}

/** Steps to the end of the span. */
export function stepThrough(scheme, options, system, rtol = 1e-8) {
  const stats = { steps: 0, rejectedSteps: 0, evaluations: 0, jacobians: 0, factorizations: 0, iterations: 0 };
  const warnings = new Set();
  const [, end] = system.time;
  const tolerances = { rtol, atol: rtol / 1000, atolIsDefault: true };
  const context = { ...tolerances, outputTimes: [end], stats, warn: (text) => warnings.add(text), checkpoint() {} };
  const stepper = scheme.start(system, scheme.options.parse(options), context);
  for (; stepper.t < end; stats.steps++) stepper.step();
  return { state: stepper.state, stats, warnings: [...warnings] };
}

export const largestError = (state, exact) =>
  state.reduce((most, value, i) => Math.max(most, Math.abs(value - exact(i))), 0);
