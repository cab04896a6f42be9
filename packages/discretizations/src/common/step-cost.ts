// What a step costs, in units of one unknown of a local problem on an interval. The factors are measured.

/** With a full matrix, whose factors are renewed in about every second step. */
export function denseCost(size: number): number {
  return size + size ** 2 / 30 + size ** 3 / 2000;
}
