import { csvLine } from '@fracsolve/plot';
import type { Result } from 'fracsolve';
import type { CaseFailure, SweepFolder } from './folder.js';
import type { Case } from './grid.js';

export interface CaseSummary extends Case {
  readonly status: 'solved' | 'failed' | 'missing';
  /** The last time of the result. */
  readonly t?: number;
  /**
   * At that time: each unknown of a system, or the least and the greatest value of a field, as `min u` and `max u`. A
   * parameter k that a condition has fixed comes first, as `found k`, and then each series of a field.
   */
  readonly values?: Readonly<Record<string, number>>;
  /** The largest error, where the problem gives `exact`. */
  readonly error?: number;
  /** The estimate of that error, where `solver.verify` is on or the scheme makes its own. */
  readonly errorEstimate?: number;
  readonly warnings?: readonly string[];
  readonly failure?: CaseFailure;
}

/** The state of a sweep. It holds no timings, so it is the same however the work was split or broken off. */
export interface SweepSummary {
  readonly format: 1;
  readonly vary: Readonly<Record<string, readonly number[]>>;
  readonly cases: readonly CaseSummary[];
}

function lastValues({ t, x, values, series = {} }: Result): Record<string, number> {
  const entries = Object.entries(values).flatMap(([name, history]): [string, number][] => {
    const last = [history[history.length - 1]].flat(2);
    if (!x) return [[name, last[0]]];
    return [
      [`min ${name}`, last.reduce((a, b) => Math.min(a, b))],
      [`max ${name}`, last.reduce((a, b) => Math.max(a, b))],
    ];
  });
  // JSON has null for a number that is not finite, as a quotient of two measures may be.
  const lastSeries = Object.entries(series).map(([name, course]) => [name, course[t.length - 1] ?? NaN]);
  return Object.fromEntries([...lastSeries, ...entries]);
}

export function summarizeCase(folder: SweepFolder, each: Case): CaseSummary {
  const record = folder.readCase(each.file);
  if (!record) return { ...each, status: 'missing' };
  if (record.failure) return { ...each, status: 'failed', failure: record.failure };
  const { t, error, errorEstimate, warnings } = record;
  const found = Object.entries(record.found ?? {}).map(([name, value]) => [`found ${name}`, value]);
  const values = { ...Object.fromEntries(found), ...lastValues(record) };
  return { ...each, status: 'solved', t: t.at(-1), values, error, errorEstimate, warnings };
}

/** A summary as CSV, with a row for each case. */
export function summaryToCsv({ vary, cases }: SweepSummary): string {
  const names = Object.keys(cases.find(({ values }) => values)?.values ?? {});
  const exact = cases.some(({ error }) => error !== undefined);
  const header = [...Object.keys(vary), 'status', 't', ...names, ...(exact ? ['error'] : []), 'file', 'message'];
  const rows = cases.map(({ parameters, status, t, values, error, file, failure, warnings }) => [
    ...Object.values(parameters),
    status,
    t,
    ...names.map((name) => values?.[name]),
    ...(exact ? [error] : []),
    file,
    failure?.message ?? warnings?.join(' '),
  ]);
  return [header, ...rows].map(csvLine).join('');
}
