import type { SolveContext, Stepper, System } from '@fracsolve/core';
import { timeGrid, type TimeGrid } from '../common/fixed-steps.js';
import { PoleGuard } from '../common/pole-guard.js';
import { reduceOrder } from '../high-order/reduce-order.js';

/** Overwrites `state`, at the start of the step with this index, with the state at its end. */
export type Advance = (index: number, state: Float64Array) => void;

/**
 * The stepper of a scheme that needs no history. `prepare` gets the system in first order, and the driver interpolates
 * between steps with polynomials of the given degree.
 */
export function oneStepStepper(
  given: System,
  steps: number,
  degree: number,
  context: SolveContext,
  prepare: (system: System, grid: TimeGrid) => Advance,
): Stepper {
  const system = reduceOrder(given, context);
  const grid = timeGrid(system.time, steps);
  const advance = prepare(system, grid);
  const state = system.initial[0].slice();
  const poles = new PoleGuard(system, context);
  let index = 0;
  return {
    get t() {
      return grid.at(index);
    },
    state: state.subarray(0, given.size),
    degree,
    plannedSteps: steps,
    step() {
      advance(index, state);
      poles.observe(grid.at(index + 1), state);
      index++;
    },
  };
}
