// What can be shown of a problem beside its solution.
import { InputError, type ProblemFile, type Solver } from 'fracsolve';
import { isRecord, isSteady } from '@fracsolve/core/internal';
import type { Offer, Study } from '../protocol.js';

/** As many as have sliders. The search for a default may try each. */
const MOST_SOURCES = 40;

/** The result of some work, unless the problem refuses it. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The first is the one that the problem opens in. */
export function studiesOf(solver: Solver, { problem }: ProblemFile): Study[] {
  if (problem.model === 'ode') return ['solution', 'equilibria', 'response'];
  if (!solver.plugin('model', problem.model).transferOf) return ['solution'];
  return isSteady(problem.time) ? ['response'] : ['solution', 'response'];
}

export function offerOf(solver: Solver, file: ProblemFile): Offer {
  const { problem, options, definition, parameters } = file;
  const studies = studiesOf(solver, file);
  if (problem.model !== 'ode') return { studies, from: [], to: [] };
  const inputs = Object.keys(isRecord(definition.inputs) ? definition.inputs : {});
  const from = [...inputs, ...Object.keys(parameters)].slice(0, MOST_SOURCES);
  return { studies, from, to: unlessRefused(() => solver.names(problem, options)) ?? [] };
}
