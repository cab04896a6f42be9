/** @import { ScaledOperator, SolveContext, Stepper, System } from '@fracsolve/core' */
/** @import { NonlinearSystem } from '@fracsolve/linalg' */
import { checkLimit, LIMITS } from '@fracsolve/core';
import { factorize, newton } from '@fracsolve/linalg';
import { l1Memory } from './memory.js';

/**
 * The equation of one step, Σ lead · mass · u + known = rhs(t, u), for Newton's method. `factorize` keeps the structure
 * that the space scheme gave its operators. Without a Jacobian, `newton` takes differences.
 *
 * @param {System} system
 * @param {number} t
 * @param {ScaledOperator[]} leads
 * @param {Float64Array} known
 * @param {SolveContext} context
 * @returns {NonlinearSystem}
 */
function stepEquation(system, t, leads, known, { stats }) {
  const product = new Float64Array(system.size);
  const slopes = system.affine ? () => (system.linear ? [system.linear] : []) : system.jacobian;
  return {
    residual(state, out) {
      system.rhs(t, state, out);
      stats.evaluations++;
      for (let i = 0; i < out.length; i++) out[i] = known[i] - out[i];
      for (const { operator, re } of leads) {
        operator.apply(state, product);
        for (let i = 0; i < out.length; i++) out[i] += re * product[i];
      }
    },
    jacobian:
      slopes &&
      ((state) => {
        stats.factorizations++;
        return factorize([...leads, ...slopes(t, state).map((operator) => ({ operator, re: -1 }))]);
      }),
  };
}

/**
 * Takes the steps. The driver does the rest: output, progress, events, cancellation and the check for NaN.
 *
 * @param {System} system
 * @param {Float64Array} times
 * @param {SolveContext} context
 * @returns {Stepper}
 */
export function l1Stepper(system, times, context) {
  const bytes = 8 * times.length * system.size * system.terms.length;
  checkLimit(bytes, LIMITS.bytes, 'bytes of history', 'Take fewer steps, or a coarser grid.');
  const state = system.initial[0].slice();
  const memories = system.terms.map((term) => l1Memory(term, times, state));
  const known = new Float64Array(system.size);
  let n = 0;
  return {
    state,
    plannedSteps: times.length - 1,
    get t() {
      return times[n];
    },
    step() {
      known.fill(0);
      const leads = memories.map(({ mass, split }) => ({ operator: mass, re: split(n + 1, known) }));
      const { solution, iterations } = newton(stepEquation(system, times[n + 1], leads, known, context), state, {
        rtol: 1e-10,
      });
      context.stats.iterations += iterations;
      state.set(solution);
      n++;
      for (const { record } of memories) record(n, state);
    },
  };
}
