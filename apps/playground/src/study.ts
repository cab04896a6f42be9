// Which of a problem's results is shown. The page and the worker decide by the same rule.
import type { Study } from './protocol.js';

export const STUDIES: readonly Study[] = ['solution', 'equilibria', 'response'];

/** What is wanted where the problem offers it, and else the first that it offers. */
export function offered<Name extends string>(names: readonly Name[], wanted?: Name): Name {
  return wanted !== undefined && names.includes(wanted) ? wanted : names[0];
}
