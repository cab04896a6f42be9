import { splitComplex } from './complex.js';
import { distributeDelays } from './delays.js';
import { cancelDependentRows } from './dependent-rows.js';
import type { Draft } from './draft.js';
import { lowerIntegrals } from './integrals.js';
import { lowerOperands } from './operands.js';
import { substituteQuantities } from './quantities.js';
import { toRows, type Row } from './rows.js';

/** Brings equations to the form Σ coefficient · D y = f(t, y, past). Each pass relies on those before it. */
export function lower(draft: Draft, isComplex: boolean): Row[] {
  if (isComplex) {
    // A quantity such as abs(h) is seen to be real only once it stands in the place of its name.
    substituteQuantities(draft);
    splitComplex(draft);
  }
  lowerIntegrals(draft);
  substituteQuantities(draft);
  distributeDelays(draft);
  lowerOperands(draft);
  // A delayed derivative of an expression has now become an expression.
  distributeDelays(draft);
  return cancelDependentRows(toRows(draft));
}
