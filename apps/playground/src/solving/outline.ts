import { InputError, type ProblemFile, type SchemeKind, type Solver } from 'fracsolve';
import type { Outline } from '../protocol.js';
import { sliderRange } from '../ranges.js';
import { typesetProblem } from '../typeset/problem.js';
import { offerOf, unlessRefused } from './offer.js';

const MOST_SLIDERS = 40;
const KINDS: readonly SchemeKind[] = ['time', 'space', 'spaceTime'];

/** The equations of a problem, its sliders, the schemes that its model accepts, and the analyses that it offers. */
export function outlineOf(solver: Solver, file: ProblemFile): Outline {
  function accepts(name: string, value: number): boolean {
    try {
      file.withParameters({ [name]: value });
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
  const all = Object.entries(file.parameters);
  const parameters = all.slice(0, MOST_SLIDERS).map(([name, value]) => {
    return { name, value, range: sliderRange(value, (other) => accepts(name, other)) };
  });
  const model = solver.plugin('model', file.problem.model);
  const schemes = KINDS.flatMap((kind) =>
    solver
      .plugins(kind)
      .filter(({ family }) => model.accepts[kind]?.includes(family))
      .map(({ name, summary, options }) => ({ kind, name, summary, optionNames: Object.keys(options.keys ?? {}) })),
  );
  const equations = unlessRefused(() => typesetProblem(solver, file));
  return { equations, parameters, leftOut: all.length - parameters.length, schemes, offer: offerOf(solver, file) };
}
