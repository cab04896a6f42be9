import type { Plan, PlannedScheme, Solution, Statistics } from 'fracsolve';
import { durationText, exponentText } from './table.js';

/** A scheme with its numeric options, as in "imex (order 2, steps 1000)". */
function describeScheme({ scheme, options }: PlannedScheme): string {
  const numbers = Object.entries(options).filter(([, value]) => typeof value === 'number');
  return scheme.name + (numbers.length ? ` (${numbers.map((entry) => entry.join(' ')).join(', ')})` : '');
}

/** The model and the schemes of a solve, with the tolerance where that sets the steps. */
export function describePlan({ model, space, time, spaceTime, rtol, options }: Plan): string {
  const schemes = [space, time, spaceTime].flatMap((planned) => (planned ? [describeScheme(planned)] : []));
  const tolerance = time && time.resolution === undefined ? `, rtol ${rtol.toExponential()}` : '';
  return `${model.name} by ${schemes.join(' and ')}${tolerance}${options.extrapolate ? ', extrapolated' : ''}`;
}

/** Whether a result was checked. It passes no verdict, since a miss is among the warnings. */
export function describeCheck({ verification, errorEstimate = NaN, warnings, nodes }: Solution): string {
  if (!verification?.checked) return `not checked${verification ? `: ${verification.reason}` : ''}`;
  const caution = warnings.length ? ` (see the warning${warnings.length > 1 ? 's' : ''})` : '';
  // Two grids can miss the same thin layer, so say what the check of a field rests on.
  const means = nodes && verification.solves > 1 ? ' against one finer grid' : '';
  return `checked${means}: estimated error ${exponentText(errorEstimate, 2)}${caution}`;
}

export function describeWork(stats: Statistics): string {
  const counts = {
    step: stats.steps,
    'rejected step': stats.rejectedSteps,
    evaluation: stats.evaluations,
    Jacobian: stats.jacobians,
    factorisation: stats.factorizations,
  };
  const parts = Object.entries(counts).flatMap(([name, count]) =>
    count ? [`${count} ${name}${count > 1 ? 's' : ''}`] : [],
  );
  return [...parts, durationText(stats.seconds)].join(', ');
}
