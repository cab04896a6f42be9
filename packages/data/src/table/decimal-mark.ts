import type { InputError } from '@fracsolve/core';
import type { ColumnReader } from './columns.js';
import type { DecimalMark } from './numbers.js';
import { cellError, quoted, type Sighting } from './table.js';

const WORDS = { '.': 'point', ',': 'comma' } as const;

function earliest(sightings: readonly (Sighting | undefined)[]): Sighting | undefined {
  return sightings.reduce((first, each) => (each && (!first || each.row < first.row) ? each : first), undefined);
}

function ambiguous(sighting: Sighting, mark: DecimalMark): InputError {
  const reason = `${quoted(sighting.cell)} is ambiguous: the ${WORDS[mark]} may mark decimals or thousands.`;
  return cellError(
    sighting,
    `${reason} Name the decimal mark, with --decimal point or --decimal comma.`,
    `${reason} For decimals, add a 0 to this cell. For thousands, save the table without grouping.`,
  );
}

/**
 * Holds a table to one decimal mark, and settles the cells like 1,234. Their mark is the decimal one where other cells
 * show that. It groups thousands only where other cells are grouped beyond doubt, or the caller names the other mark.
 */
export function settleDecimalMark(columns: readonly ColumnReader[], delimiter: string, given?: DecimalMark): void {
  const certain = (mark: DecimalMark): Sighting | undefined => earliest(columns.map((each) => each.certain[mark]));
  const doubtful = (mark: DecimalMark): Sighting | undefined => earliest(columns.map((each) => each.doubtful[mark]));
  const witness = earliest([certain('.'), certain(',')]);
  const mark = given ?? (witness && witness === certain(',') ? ',' : '.');
  const other = mark === '.' ? ',' : '.';

  const stray = certain(other);
  if (stray) {
    const rule = given || !witness ? 'the one named' : `that of ${quoted(witness.cell)} in row ${witness.row}`;
    const reason = (whose: string): string =>
      `${quoted(stray.cell)} is ambiguous: it needs a decimal ${WORDS[other]}, but ${whose} is a ${WORDS[mark]}. Use one decimal mark throughout.`;
    throw cellError(stray, reason(rule), reason(given || !witness ? rule : `that of row ${witness.row}`));
  }
  const thousands = doubtful(other);
  if (thousands && !given && !columns.some(({ grouped }) => grouped)) throw ambiguous(thousands, other);
  if (!given && !witness && delimiter !== ',') {
    // Semicolons are the sign of a country that groups thousands with points.
    const suspects = columns.filter(({ hundreds }) => hundreds || delimiter === ';');
    const suspect = earliest(suspects.map((each) => each.doubtful['.']));
    if (suspect) throw ambiguous(suspect, '.');
  }
  for (const column of columns) {
    const { values } = column.list;
    for (const index of column.doubtful[other]?.indices.values ?? []) values[index] = Math.round(1000 * values[index]);
  }
}
