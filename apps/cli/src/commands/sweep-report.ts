// What `sweep` shows of its summary: the table, the figures, and the cases that went wrong.
import { join } from 'node:path';
import { plainText, spreadIndices, type Figure, type FigureStyle } from '@fracsolve/plot';
import type { CaseSummary, SweepSummary } from '@fracsolve/sweep';
import { measureColumns, type Column } from '@fracsolve/sweep/internal';
import { SolveError } from 'fracsolve';
import { formatNumber, listWords } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { tell, warn } from '../common/errors.js';
import { deliver, jsonPieces, type Report } from '../common/outputs.js';
import { columnTexts, formatTable } from '../common/table.js';
import type { SweepFlags } from './sweep-flags.js';

const MOST_ROWS = 60;
const MOST_VALUES = 4;
const MOST_MESSAGES = 5;
const TERMINAL_CURVES = 6;
/** Each diagram needs its height, and a terminal has room for two. */
const TERMINAL_DIAGRAMS = 2;

/** The numbers of a column, with a blank for a case that has none. Counts stay whole. */
function cellsOf([, valueOf]: Column, cases: readonly CaseSummary[]): string[] {
  const values = cases.map(valueOf);
  const numbers = values.map((value) => value ?? 0);
  const texts = numbers.every(Number.isSafeInteger) ? numbers.map(String) : columnTexts(numbers, 6);
  return texts.map((text, k) => (values[k] === undefined ? '' : text));
}

function summaryTable(summary: SweepSummary, show?: readonly string[]): string {
  const { vary, cases } = summary;
  const shown = spreadIndices(cases.length, MOST_ROWS).map((index) => cases[index]);
  const all = Object.keys(cases.find(({ values }) => values)?.values ?? {});
  const measures = measureColumns(summary);
  // Peaks and exponents take the place of the last values, unless those are asked for.
  const names = show
    ? all.filter((name) => show.includes(name.split(' ').at(-1) as string))
    : all.slice(0, measures.length ? 0 : MOST_VALUES);
  const columns = [...names.map((name): Column => [name, ({ values }) => values?.[name]]), ...measures];
  const cells = columns.map((column) => cellsOf(column, shown));
  const rows = shown.map(({ parameters, status, t }, k) => [
    ...Object.values(parameters).map(String),
    status,
    t === undefined ? '' : formatNumber(t),
    ...cells.map((column) => column[k]),
  ]);
  const table = formatTable([...Object.keys(vary), 'status', 't', ...columns.map(([heading]) => heading)], rows);
  const leftOut = [
    shown.length < cases.length && 'case',
    !show && !measures.length && names.length < all.length && 'value',
  ].filter(Boolean);
  return leftOut.length ? `${table}This is a selection. summary.csv has every ${leftOut.join(' and ')}.\n` : table;
}

/** The first few of the messages that some cases have. */
function messages(cases: readonly CaseSummary[], messageOf: (each: CaseSummary) => string | undefined): string[] {
  const lines = cases.filter(messageOf).map((each) => {
    const values = Object.entries(each.parameters).map((entry) => entry.join(' = '));
    return `${values.join(', ')}: ${plainText(messageOf(each) as string, 400)}`;
  });
  const more = lines.length - MOST_MESSAGES;
  return more > 1 ? [...lines.slice(0, MOST_MESSAGES), `and so for ${more} more cases.`] : lines;
}

/** A sweep with failed or missing cases has done what it could, and still ends as a failure. */
function checkComplete({ cases }: SweepSummary): void {
  const count = (status: CaseSummary['status']): number => cases.filter((each) => each.status === status).length;
  const lines = [];
  if (count('missing'))
    lines.push(`${count('missing')} of ${cases.length} cases are missing. Run the sweep again for those.`);
  if (count('failed')) {
    lines.push(`${count('failed')} of ${cases.length} cases failed, and are recorded. --retry tries them again.`);
    lines.push(...messages(cases, ({ failure }) => failure?.message).map((line) => `  ${line}`));
  }
  if (lines.length) throw new SolveError('no-convergence', lines.join('\n'));
}

/** Draws and prints a sweep. `own` is what its problem file gives the figures. */
export async function reportSweep(
  host: Host,
  summary: SweepSummary,
  own: { readonly title: string; readonly style?: FigureStyle },
  flags: SweepFlags,
): Promise<void> {
  const { diagramFigure, summaryToCsv, sweepFigure } = await import('../lazy/sweep.js');
  const { out, show: names, shard, plot = [], quiet } = flags;
  const { title, style } = own;
  warn(
    host,
    messages(summary.cases, ({ warnings }) => warnings?.join(' ')),
  );
  const overlay = (compact: boolean): Figure | undefined =>
    sweepFigure(out, summary, compact ? { names, most: TERMINAL_CURVES } : { names, title });
  const diagram = (compact: boolean): Figure | undefined =>
    diagramFigure(summary, compact ? { most: TERMINAL_DIAGRAMS } : { title });
  const isDiagram = Boolean(summary.peaks ?? summary.lyapunov);
  const report: Report = {
    style,
    csv: () => [summaryToCsv(summary)],
    json: () => jsonPieces(summary),
    figure: shard ? () => undefined : isDiagram ? diagram : overlay,
    table: () => summaryTable(summary, names),
  };
  if (!shard) {
    const tables = ['summary.csv', 'summary.json', ...(summary.peaks ? ['peaks.csv'] : [])];
    if (!quiet)
      tell(
        host,
        `Wrote ${listWords(
          tables.map((name) => join(out, name)),
          'and',
        )}.`,
      );
    const silent = { ...report, table: () => '' };
    // The flags style the diagram, whose quantities the overlay need not have.
    if (isDiagram) await deliver(host, { ...silent, figure: overlay }, { plot: [join(out, 'overlay.svg')], quiet });
    const file = join(out, isDiagram ? 'diagram.svg' : 'overlay.svg');
    await deliver(host, silent, { ...flags, out: [], format: undefined, plot: [file, ...plot] });
  }
  // As in the other commands, the terminal has no chart where --plot has drawn it.
  await deliver(host, plot.length ? { ...report, figure: () => undefined } : report, { ...flags, out: [], plot: [] });
  checkComplete(summary);
}
