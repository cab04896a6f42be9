import { splitComplex } from './complex.js';
import { cancelDependentRows } from './dependent-rows.js';
import type { Draft } from './draft.js';
import { lowerIntegrals } from './integrals.js';
import { lowerOperands } from './operands.js';
import { substituteQuantities } from './quantities.js';
import { toRows, type Row } from './rows.js';

/** Brings equations to the form Σ coefficient · D y = f(t, y, past). Each pass relies on those before it. */
export function lower(draft: Draft, isComplex: boolean): Row[] {
  lowerIntegrals(draft);
  substituteQuantities(draft);
  if (isComplex) splitComplex(draft);
  lowerOperands(draft);
  return cancelDependentRows(toRows(draft));
}
