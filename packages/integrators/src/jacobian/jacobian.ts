import { hasStructure, LIMITS, type LinearOperator, type SolveContext, type System } from '@fracsolve/core';
import { allFinite } from '@fracsolve/core/internal';
import { isLargeSystem } from '../common/fields.js';
import { denseDifferences } from './dense-differences.js';
import type { Jacobian } from './shifts.js';
import { sparseDifferences } from './sparse-differences.js';

export type { Jacobian };

function isFinitePart(part: LinearOperator): boolean {
  if (hasStructure(part, 'sum')) return part.terms.every(({ operator }) => isFinitePart(operator));
  if (hasStructure(part, 'last-row')) return isFinitePart(part.block);
  const listed = hasStructure(part, 'dense') || hasStructure(part, 'diagonal') || hasStructure(part, 'sparse');
  return !listed || allFinite(part.values);
}

/**
 * The system's own Jacobian, or else differences. Differences also serve where the given one is infinite, as that of
 * sqrt(y) is at 0.
 */
export function jacobianOf(system: System, context: SolveContext): Jacobian {
  const linearOnly = system.linear ? [system.linear] : [];
  if (system.affine) return () => linearOnly;
  const isSparse = system.size > LIMITS.unknowns || isLargeSystem(system);
  const differencesOf = isSparse ? sparseDifferences : denseDifferences;
  // A large system that is dense is refused here, before any other work.
  let differences = isSparse && !system.jacobian ? sparseDifferences(system, context) : undefined;
  return (t, state) => {
    context.stats.jacobians++;
    const parts = system.jacobian?.(t, state);
    if (parts?.every(isFinitePart)) return parts;
    return (differences ??= differencesOf(system, context))(t, state);
  };
}
