// The equations of a problem in TeX, so that the user sees how the file was read.
import { builtInPlugins, type ProblemFile, type Solver } from 'fracsolve';
import type { Equations } from '../protocol.js';
import { fieldModel } from './field-models.js';
import { TooLong } from './formula.js';
import { Printer } from './printer.js';
import { axesIn, namesIn, type Line } from './source.js';
import { Symbols } from './symbols.js';
import { transferFunction } from './transfer-function.js';
import { writtenEquations } from './written-equations.js';

/** A larger system is not read line by line, and would push the plot out of sight. */
const MOST_LINES = 12;
const TOO_LONG = '\\text{This equation is too long to show.}';

function unlessTooLong<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLong) return otherwise;
    throw error;
  }
}

/** The lines of a problem, and the printer that will hold their legend. */
function draft(solver: Solver, file: ProblemFile): { printer: Printer; lines: () => Line[] } {
  const { definition, parameters, problem, options } = file;
  const defined = [parameters, definition.inputs, definition.derivatives, definition.blocks].flatMap(namesIn);
  if (definition.model === 'ode' || definition.model === 'pde') {
    // The parts h.re and q.x belong to the unknowns h and q.
    const unknowns = solver.names(problem, options).map((name) => name.split('.')[0]);
    const printer = new Printer(new Symbols([...defined, ...unknowns]));
    return { printer, lines: () => writtenEquations(printer, file) };
  }
  const isTransfer = definition.model === 'transfer-function';
  const printer = new Printer(new Symbols(defined, isTransfer ? [] : ['u', ...axesIn(file)]));
  return { printer, lines: () => (isTransfer ? transferFunction : fieldModel)(printer, file) };
}

/**
 * A plugin's model shows nothing, even under a built-in name.
 *
 * @throws InputError where the solver declines the problem.
 */
export function typesetProblem(solver: Solver, file: ProblemFile): Equations | undefined {
  if (!builtInPlugins.includes(solver.plugin('model', String(file.definition.model)))) return undefined;
  const { printer, lines: linesOf } = draft(solver, file);
  const all = unlessTooLong(linesOf, [() => TOO_LONG]);
  const lines = all.slice(0, MOST_LINES).map((line) => unlessTooLong(line, TOO_LONG));
  return { lines, leftOut: all.length - lines.length, legend: [...printer.legend].slice(0, MOST_LINES) };
}
