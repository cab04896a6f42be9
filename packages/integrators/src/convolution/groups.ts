import {
  hasStructure,
  sparseOperator,
  type Derivative,
  type LinearOperator,
  type SparseOperator,
  type System,
  type TimeTerm,
  type WeightedOrder,
} from '@fracsolve/core';

/** Equations that hold the same derivatives, and so share their weights. */
export interface EquationGroup {
  /** Missing where the group is the whole system. */
  readonly rows?: Int32Array;
  /** Their masses are 0 outside the rows. */
  readonly terms: readonly TimeTerm[];
}

function asSparse(mass: LinearOperator): SparseOperator | undefined {
  if (hasStructure(mass, 'sparse')) return mass;
  if (!hasStructure(mass, 'identity')) return undefined;
  const indices = Int32Array.from({ length: mass.size }, (_, i) => i);
  return sparseOperator(mass.size, indices, indices, new Float64Array(mass.size).fill(1));
}

function restricted({ size, rows, columns, values }: SparseOperator, kept: ReadonlySet<number>): SparseOperator {
  const isKept = (_: number, entry: number): boolean => kept.has(rows[entry]);
  return sparseOperator(size, rows.filter(isKept), columns.filter(isKept), values.filter(isKept));
}

/** Groups the equations by their derivatives. A discretised field is one group, and keeps its operators. */
export function groupsOf({ terms, size }: System): EquationGroup[] {
  if (terms.length === 1) return [{ terms }];
  const masses = terms.flatMap(({ mass, offset }) => (offset ? [] : (asSparse(mass) ?? [])));
  if (masses.length < terms.length) return [{ terms }];
  const termsOfRow = Array.from({ length: size }, () => new Set<number>());
  masses.forEach(({ rows }, term) => rows.forEach((row) => termsOfRow[row].add(term)));
  const groups = new Map<string, number[]>();
  termsOfRow.forEach((held, row) => {
    const key = [...held].join();
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  });
  if (groups.size === 1) return [{ terms }];
  return [...groups.values()].map((rows) => ({
    rows: Int32Array.from(rows),
    terms: [...termsOfRow[rows[0]]].map((term) => ({
      derivative: terms[term].derivative,
      mass: restricted(masses[term], new Set(rows)),
    })),
  }));
}

/** The terms of a derivative that {@link needsPowers} has let pass. */
export function powersOf({ powers = [] }: Derivative): readonly WeightedOrder[] {
  return powers.filter(({ weight }) => weight !== 0);
}

/** The reason to decline, for a scheme that is built on powers of s. */
export function needsPowers({ terms }: System): string | undefined {
  const other = terms.find(({ derivative }) => !derivative.powers);
  return other && `it needs power-law memory, and the ${other.derivative.type} derivative has another kernel`;
}

/** The reason to decline, for a scheme that integrates the kernel. */
export function needsKernel({ terms }: System): string | undefined {
  const other = terms.find(({ derivative: { kernel, powers } }) => !kernel && !powers);
  return other && `it needs the kernel in time, which the ${other.derivative.type} derivative does not give`;
}

export function highestOrderOf(terms: readonly TimeTerm[]): number {
  return terms.reduce((highest, { derivative }) => Math.max(highest, derivative.order), 0);
}
