import { markdownTable } from '../../config/markdown.js';
import { linkTo, type SummedSection } from './section.js';
import { bounds, type Paper, type Row, type Table } from './table.js';

/** A value of ours reproduces a printed one that is within this share of it. Papers print two to five digits. */
const REPRODUCED = 0.05;

export const PAPER_COLUMNS = [
  'paper',
  'subject',
  'tables recomputed',
  'values as expected',
  `within ${100 * REPRODUCED}% of the printed`,
];

function digits(value: number): string {
  const rounded = Number(value.toPrecision(5));
  return value !== 0 && Math.abs(value) < 0.1 ? rounded.toExponential() : String(rounded);
}

function describeExpected({ expected }: Row): string {
  if ('value' in expected) return `${digits(expected.value)} ± ${Number((100 * expected.within).toPrecision(2))}%`;
  const { min, max } = expected;
  if (min !== undefined && max !== undefined) return `${digits(min)} to ${digits(max)}`;
  return min === undefined ? `≤ ${digits(max ?? Infinity)}` : `≥ ${digits(min)}`;
}

/** The tables that have the same note, where there are several. That note then stands once, before them all. */
function sharedNotes(tables: readonly Table[]): Map<string | undefined, string> {
  const notes = new Map<string | undefined, string>();
  for (const { difference } of tables) {
    const names = tables.filter((table) => table.difference === difference).map(({ title }) => title.split(':')[0]);
    if (difference && names.length > 1) notes.set(difference, `**${names.join(', ')}.** ${difference}`);
  }
  return notes;
}

function compute(row: Row): Row & { value: number; isMet: boolean } {
  const value = row.compute();
  const [min, max] = bounds(row);
  return { ...row, value, isMet: value >= min && value <= max };
}

/** Recomputes a paper's tables. Its summary has the `PAPER_COLUMNS`. */
export function paperSection(paper: Paper): SummedSection {
  const { citation, title, subject, printedTables, leftOut = [] } = paper;
  const tables = paper.tables.map((table) => ({ ...table, rows: table.rows.map(compute) }));
  const notes = sharedNotes(tables);
  const parts = tables.flatMap(({ title, difference, rows }) => [
    `### ${title}`,
    ...(difference && !notes.has(difference) ? [difference] : []),
    markdownTable(
      ['case', 'printed', 'ours', 'expected'],
      rows.map((row) => [
        row.label,
        row.printed === undefined ? '' : digits(row.printed),
        digits(row.value) + (row.isMet ? '' : ' (missed)'),
        describeExpected(row),
      ]),
    ),
  ]);
  const misses = tables.flatMap(({ title, rows }) =>
    rows.filter(({ isMet }) => !isMet).map(({ label, value }) => `${citation}, ${title}, ${label}: ${value}`),
  );

  const rows = tables.flatMap((table) => table.rows);
  const distances = rows.flatMap(({ value, printed }) => (printed === undefined ? [] : Math.abs(value / printed - 1)));
  const summary = [
    linkTo(citation),
    subject,
    `${printedTables - leftOut.flatMap((omission) => omission.tables).length} of ${printedTables}`,
    `${rows.length - misses.length} of ${rows.length}`,
    `${distances.filter((distance) => distance <= REPRODUCED).length} of ${distances.length}`,
  ];
  return {
    text: [`## ${citation}`, `_${title}_`, ...notes.values(), ...parts].join('\n\n'),
    misses,
    summary: [summary],
  };
}
