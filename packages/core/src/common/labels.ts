// The words in which the command line and the playground describe a solve.
import type { Solution } from '../contracts/solution.js';

interface Labelled {
  readonly scheme: { readonly name: string };
  readonly options: Readonly<Record<string, unknown>>;
  readonly resolution?: number;
}

/** What is read of a `Plan`. */
interface LabelledPlan extends Partial<Record<'space' | 'time' | 'spaceTime', Labelled>> {
  readonly rtol: number;
  readonly choosesGrid?: boolean;
  readonly options: { readonly extrapolate?: boolean };
}

/** A scheme with its numeric options, as in "imex (order 2, steps 1000)". */
function schemeLabel({ scheme, options }: Labelled): string {
  const numbers = Object.entries(options).filter(([, value]) => typeof value === 'number');
  return scheme.name + (numbers.length ? ` (${numbers.map((entry) => entry.join(' ')).join(', ')})` : '');
}

/** The schemes of a solve, joined by `separator`, with the tolerance where that sets the steps. */
export function planLabel(plan: LabelledPlan, separator: string): string {
  const { time, spaceTime, rtol, options, choosesGrid } = plan;
  // The counts of a grid that is chosen are only those of the first try.
  const space = plan.space && choosesGrid ? { ...plan.space, options: {} } : plan.space;
  const schemes = [space, time, spaceTime].flatMap((planned) => (planned ? [schemeLabel(planned)] : []));
  const tolerance = time && time.resolution === undefined ? `, rtol ${rtol.toExponential()}` : '';
  return `${schemes.join(separator)}${tolerance}${options.extrapolate ? ', extrapolated' : ''}`;
}

/** Whether a result was checked. It passes no verdict, since a miss is among the warnings. */
export function checkLabel({ verification, nodes, grid }: Solution): string {
  if (!verification?.checked) return `not checked${verification ? `: ${verification.reason}` : ''}`;
  // Two grids can miss the same thin layer, so say what the check of a field rests on.
  return nodes && !grid && verification.solves > 1 ? 'checked against one finer grid' : 'checked';
}
