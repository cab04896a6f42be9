import type { Forcing, SolveContext, Superposition, System } from '@fracsolve/core';
import type { OdeProblem } from './input.js';
import { odeSystem } from './system.js';

/** The members that make a system the one it is. */
const DEFINING = ['time', 'initial', 'terms', 'rhs', 'before'] as const;

function drivenBy(problem: OdeProblem, { rhs, offsetFor }: Forcing): OdeProblem {
  const terms = problem.terms
    .map((term) => ({ ...term, offset: term.offset && offsetFor(term.offset) }))
    .filter(({ coefficient, offset }) => coefficient !== 0 || offset);
  return { ...problem, rhs, terms };
}

function superpose(problem: OdeProblem, whole: System, context: SolveContext): Superposition | string {
  const separated = problem.rhs.separateInputs?.(problem.time) ?? 'it needs a measured input';
  if (typeof separated === 'string') return separated;
  const [start, end] = problem.time;
  const atRest: OdeProblem = {
    ...problem,
    time: [0, end - start],
    initial: problem.initial.map((values) => values.map(() => 0)),
    jumps: undefined,
  };
  return {
    free: { ...odeSystem(drivenBy(problem, separated.free), context), before: whole.before },
    inputs: separated.inputs.map(({ signal, response }) => ({
      signal,
      response: odeSystem(drivenBy(atRest, response), context),
    })),
  };
}

/** The system of a problem. Where measured inputs drive it, it also offers to take itself apart. */
export function superposableSystem(problem: OdeProblem, context: SolveContext): System {
  const system = odeSystem(problem, context);
  if (!problem.rhs.separateInputs) return system;
  let parts: Superposition | string | undefined;
  function superposition(this: System): Superposition | string {
    // A plugin may have copied the system, with a change that its parts would not have.
    if (DEFINING.some((key) => this[key] !== system[key])) return 'it needs the system as its model stated it';
    return (parts ??= superpose(problem, system, context));
  }
  return { ...system, superposition };
}
