import type { Equilibrium } from 'fracsolve';

/** The word for an equilibrium's stability. */
export function verdictOf({ stable, undecided, onLine, unstableRoots }: Equilibrium): string {
  if (onLine) return unstableRoots ? 'unstable, on a line' : 'on a line';
  return stable ? 'stable' : undecided ? 'undecided' : 'unstable';
}
