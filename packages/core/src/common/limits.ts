import type { KeyPath } from '../contracts/schema.js';
import { InputError } from './errors.js';
import { formatCount } from './text.js';

/** Input past one of these is refused before any memory is taken. docs/limits.md lists them. */
export const LIMITS = {
  /** Unknowns of a system of ordinary equations whose Jacobian is dense. A sparse one may have 200,000. */
  unknowns: 2000,
  /** The order of a time derivative. */
  order: 16,
  /** Terms in a sum of orders, and points of a rule over orders. */
  orderTerms: 10_000,
  /** Points of a space grid, over all axes and fields. */
  gridPoints: 2 ** 22,
  steps: 2 ** 24,
  /** The degree of a basis, and of a space-time scheme along one axis. */
  spectralDegree: 128,
  /** Points of `chebyshev` along one axis, and of one cell of `ldg`. */
  spectralPoints: 1024,
  /** Points of `fractional-collocation`. */
  collocationPoints: 512,
  /** Entries of the matrix of `ldg` along one axis. */
  axisEntries: 2 ** 24,
  /** Numbers in one result: times × points × unknowns. */
  outputValues: 20_000_000,
  /** Bytes that one solve may plan to take: its schemes and its record together. */
  bytes: 4 * 2 ** 30,
  /** Bytes of a problem file, also with its aliases written out. */
  fileBytes: 2 ** 20,
  /** Keys, values and punctuation marks of a problem file. */
  fileTokens: 100_000,
  /** Levels of lists and maps in a problem file. */
  fileDepth: 32,
  /** Uses of YAML aliases in a problem file. */
  aliases: 1000,
  /** Characters of one expression. */
  expressionLength: 50_000,
  /** Levels of brackets, and factors of one product, in an expression. */
  expressionDepth: 100,
  /** Bytes of a table of data. */
  tableBytes: 2 ** 28,
  /** Columns of a table of data. */
  tableColumns: 10_000,
  /** Parameters that one fit varies. */
  fitParameters: 50,
  /** Cases of one sweep. */
  sweepCases: 100_000,
  /** Threads of one sweep. */
  sweepJobs: 1024,
} as const;

/** Refuses `amount` when it is past `limit`. `what` is a plural such as "grid points", and `remedy` a sentence. */
export function checkLimit(amount: number, limit: number, what: string, remedy: string, path?: KeyPath): void {
  if (amount <= limit) return;
  throw new InputError(`${formatCount(amount)} ${what} are past the limit of ${formatCount(limit)}. ${remedy}`, {
    path,
  });
}
