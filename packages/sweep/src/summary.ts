import { csvLine, type CsvCell } from '@fracsolve/plot';
import type { Result } from 'fracsolve';
import { measureColumns, type Column } from './columns.js';
import type { CaseFailure, SweepFolder } from './folder.js';
import type { Case } from './grid.js';
import { storedMeasures, storedPeaks, type Exponent, type Measured, type Measures } from './measures.js';
import type { Peaks } from './peaks.js';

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
  /** For each name under the option `peaks`. */
  readonly peaks?: Readonly<Record<string, Peaks>>;
  /** With the option `lyapunov`. */
  readonly lyapunov?: Exponent;
  readonly warnings?: readonly string[];
  readonly failure?: CaseFailure;
}

/** The state of a sweep. It holds no timings, so it is the same however the work was split or broken off. */
export interface SweepSummary {
  readonly format: 1;
  readonly vary: Readonly<Record<string, readonly number[]>>;
  /** Where peaks were asked for: their names, and the share of the span that counts as late. */
  readonly peaks?: { readonly names: readonly string[]; readonly late: number };
  /** True where the exponent was asked for. */
  readonly lyapunov?: true;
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

function summarizePeaks(stored: Measured, { names, late }: NonNullable<Measures['peaks']>): CaseSummary['peaks'] {
  const entries = names.flatMap((name) => {
    const peaks = storedPeaks(stored, name, late);
    return peaks && !peaks.failure ? [[name, { values: peaks.values, last: peaks.last }]] : [];
  });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

/** A case that lacks a measure is missing. One whose measure failed has failed, and still shows the others. */
export function summarizeCase(folder: SweepFolder, each: Case, measures: Measures): CaseSummary {
  const record = folder.readCase(each.file);
  if (!record) return { ...each, status: 'missing' };
  if (record.failure) return { ...each, status: 'failed', failure: record.failure };
  const stored = storedMeasures(record, measures);
  if (stored.includes(undefined)) return { ...each, status: 'missing' };
  const failure = stored.find((measure) => measure?.failure)?.failure;
  const { t, error, errorEstimate } = record;
  const found = Object.entries(record.found ?? {}).map(([name, value]) => [`found ${name}`, value]);
  const rate = measures.lyapunov && !record.lyapunov?.failure ? record.lyapunov : undefined;
  const warnings = [...new Set([...(record.warnings ?? []), ...(rate?.warnings ?? [])])];
  return {
    ...each,
    status: failure ? 'failed' : 'solved',
    t: t.at(-1),
    values: { ...Object.fromEntries(found), ...lastValues(record) },
    error,
    errorEstimate,
    ...(measures.peaks && { peaks: summarizePeaks(record, measures.peaks) }),
    ...(rate && { lyapunov: { exponent: rate.exponent, uncertainty: rate.uncertainty, grows: rate.grows } }),
    warnings: warnings.length ? warnings : undefined,
    ...(failure && { failure }),
  };
}

/** A summary as CSV, with a row for each case. */
export function summaryToCsv(summary: SweepSummary): string {
  const { vary, cases } = summary;
  const names = Object.keys(cases.find(({ values }) => values)?.values ?? {});
  const columns: Column[] = names.map((name) => [name, ({ values }) => values?.[name]]);
  if (cases.some(({ error }) => error !== undefined)) columns.push(['error', ({ error }) => error]);
  columns.push(...measureColumns(summary));
  const header = [...Object.keys(vary), 'status', 't', ...columns.map(([heading]) => heading), 'file', 'message'];
  const rows = cases.map((each) => [
    ...Object.values(each.parameters),
    each.status,
    each.t,
    ...columns.map(([, valueOf]) => valueOf(each)),
    each.file,
    each.failure?.message ?? each.warnings?.join(' '),
  ]);
  return [header, ...rows].map(csvLine).join('');
}

/** The points of the bifurcation diagram as CSV, with a row for each. Its `kind` is `peak`, or `last` for a last value. */
export function peaksToCsv({ vary, cases }: SweepSummary): string {
  const rows = cases.flatMap(({ parameters, peaks = {} }) =>
    Object.entries(peaks).flatMap(([name, { values, last }]) =>
      values.map((value): CsvCell[] => [
        ...Object.values(parameters),
        name,
        last ? 'last' : 'peak',
        value ?? undefined,
      ]),
    ),
  );
  return [[...Object.keys(vary), 'unknown', 'kind', 'value'], ...rows].map(csvLine).join('');
}
