/** The difference that is allowed between two solves: absolute + relative · size. */
export interface Allowance {
  readonly relative: number;
  readonly absolute: number;
  /**
   * Lets an unknown count against the largest size that it has yet to reach. Equal steps cannot follow a rise from 0 in
   * relative terms, however many they are.
   */
  readonly looksAhead?: boolean;
  /** True when no finer solve will follow. A value that still cannot be told from 0 is then taken to be 0. */
  readonly isFinal: boolean;
}

/** Where two solves differ by more than is allowed. */
export interface Miss {
  /** They agree up to this time. */
  readonly holdsUntil: number;
  /** The unknown, field or event that differs most. */
  readonly name: string;
  /** That difference, as a share of its size or of an event's time. There is none for an event that one solve lacks. */
  readonly share?: number;
  readonly isEvent?: boolean;
}

export interface Comparison {
  /** The largest absolute difference. */
  readonly largest: number;
  readonly miss?: Miss;
}

/** Two misses as one: the time of the earlier, and the subject of the larger. */
export function joinMisses(first: Miss | undefined, second: Miss | undefined): Miss | undefined {
  if (!first || !second) return first ?? second;
  const larger = (second.share ?? 0) > (first.share ?? 0) ? second : first;
  return { ...larger, holdsUntil: Math.min(first.holdsUntil, second.holdsUntil) };
}
