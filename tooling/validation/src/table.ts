/** One number of a paper's table, recomputed. */
export interface Row {
  readonly label: string;
  /** What the paper prints, where it prints this case. */
  readonly printed?: number;
  /** Our value is within a relative distance of an independent value, or inside bounds. */
  readonly expected:
    { readonly value: number; readonly within: number } | { readonly min?: number; readonly max?: number };
  /** Takes more than a second or so: `npm run validate` computes it, and the tests do not. */
  readonly slow?: boolean;
  compute(): number;
}

export interface Table {
  /** As in "Table 1: largest error of Example 1". */
  readonly title: string;
  /** Why our values differ from the printed ones, where they do. */
  readonly difference?: string;
  readonly rows: readonly Row[];
}

/** Tables of a paper that we do not recompute. */
export interface Omission {
  readonly tables: readonly number[];
  readonly reason: string;
}

/** For each paper, one file in papers/ exports one of these as `paper`. */
export interface Paper {
  /** The authors and the year. */
  readonly citation: string;
  readonly title: string;
  /** What we take from it, in a few words. */
  readonly subject: string;
  /** How many tables the paper prints. Each is in `tables`, with a title that starts with its number, or in `leftOut`. */
  readonly printedTables: number;
  readonly tables: readonly Table[];
  readonly leftOut?: readonly Omission[];
}

/** The numbers of the paper's tables that are neither recomputed nor left out with a reason. */
export function unaccountedTables({ printedTables, tables, leftOut = [] }: Paper): number[] {
  const recomputed = tables.map(({ title }) => Number(/^Table (\d+):/.exec(title)?.[1]));
  const accounted = new Set([...recomputed, ...leftOut.flatMap((omission) => omission.tables)]);
  return Array.from({ length: printedTables }, (_, k) => k + 1).filter((number) => !accounted.has(number));
}

/** The interval in which a row's value must lie. */
export function bounds({ expected }: Row): [number, number] {
  if (!('value' in expected)) return [expected.min ?? -Infinity, expected.max ?? Infinity];
  const margin = Math.abs(expected.value) * expected.within;
  return [expected.value - margin, expected.value + margin];
}
