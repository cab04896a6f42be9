import type { Complex } from '@fracsolve/core';
import { listWords } from '@fracsolve/core/internal';
import { cellError, placeIn, quoted, tableError, type Table } from '../table/table.js';
import { directionOf, INDEX_IS_TIME } from '../table/time-column.js';
import { findSpectrum, type PartColumn, type SpectrumColumns } from './find-columns.js';
import { readFrequencies, type Frequencies } from './frequencies.js';
import { gaugeOf, joinParts, modulusOf } from './parts.js';
import { checkWeighting, weigh, type MeasuredPart, type SpectrumWeighting } from './weigh.js';

/** How a table is read as a spectrum. */
export interface SpectrumReading extends SpectrumWeighting {
  /** The unit of the frequencies, where their heading leaves it open. */
  readonly frequencyUnit?: 'rad/s' | 'µHz' | 'mHz' | 'Hz' | 'kHz' | 'MHz' | 'GHz';
  /** The unit of a phase, where its heading leaves it open. */
  readonly phaseUnit?: 'deg' | 'rad';
}

export interface Spectrum {
  readonly frequencies: Frequencies;
  readonly symbol: string;
  readonly measured: readonly MeasuredPart[];
  /** The rows that have a frequency and every part, rising in frequency. */
  readonly rows: readonly number[];
  /** The complex datum of each row, unless the table has one part alone. */
  readonly values?: readonly Complex[];
  readonly warnings: readonly string[];
}

const PART_NAMES = "Z' and Z'', Re and Im, Modulus and Phase (deg), or G' and G''";

function noParts({ file }: Table): never {
  const remedy = `Head them as ${PART_NAMES}, or name all columns, as with --columns f/Hz,re,-im.`;
  throw tableError(file, `no column beside the frequency holds a part of a spectrum. ${remedy}`);
}

/** Small angles are as likely degrees as radians, so only a heading or the user can tell. */
function phaseUnitOf(table: Table, { unit = '', column }: PartColumn, given?: string): string {
  if (given) return given;
  if (/^rad/i.test(unit)) return 'rad';
  if (/^(?:deg|[°º]|grad$)/i.test(unit) || column.values.some((value) => Math.abs(value) > 2 * Math.PI)) return 'deg';
  const remedy = 'Name its unit, with --phase-unit deg or --phase-unit rad.';
  throw tableError(table.file, `${quoted(column.name)} may be in degrees or in radians. ${remedy}`);
}

function checkParts(table: Table, parts: readonly PartColumn[]): void {
  const [first, second] = parts;
  if (second?.part === 'im' && first.unit && second.unit && first.unit !== second.unit) {
    const [a, b] = parts.map(({ column, unit }) => `${quoted(column.name)} is in ${unit}`);
    throw tableError(table.file, `${a}, and ${b}. Give both in one unit.`);
  }
  const isPlainModulus = first.part === 'modulus' && !/^db/i.test(first.unit ?? '');
  const negative = isPlainModulus ? first.column.values.findIndex((value) => value < 0) : -1;
  if (negative >= 0)
    throw cellError(
      placeIn(table, first.column, negative),
      'a modulus cannot be negative. For decibels, head it as in "Modulus (dB)".',
    );
}

function notesOn(
  table: Table,
  { parts, rivals }: SpectrumColumns,
  { omega }: Frequencies,
  rows: readonly number[],
): string[] {
  const names = (columns: readonly PartColumn[]): string =>
    listWords(
      columns.map(({ column }) => quoted(column.name)),
      'and',
    );
  const kept = new Set(rows);
  const lost = [...omega.keys()].filter((i) => !kept.has(i)).map((i) => table.rows[i]);
  const count = lost.length > 1 ? `${lost.length} rows, from row ${lost[0]} on, have` : `row ${lost[0]} has`;
  const notes = [
    rivals.length > 0 && `the fit is to ${names(parts)}, and not to ${names(rivals)}. --columns chooses others.`,
    parts.length < 2 && `the table has no second part beside ${names(parts)}, so that is fitted alone.`,
    lost.length > 0 && `${count} no frequency above 0, an empty cell or the value 0, and cannot be fitted.`,
    directionOf(omega) === 0 && 'the frequencies both rise and fall. All rows are fitted as one spectrum.',
    /^[µμumkMG](?:[oO]hm|[ΩΩ])/.test(parts[0].unit ?? '') &&
      `the model is fitted in ${parts[0].unit}, as the table is, so a capacitance is not in farads.`,
  ];
  return notes.filter((note) => typeof note === 'string');
}

/** Matches a table to the parts of a complex value. `turn` is −1 to take the imaginary part with the other sign. */
export function readSpectrum(table: Table, reading: SpectrumReading, turn = 1): Spectrum {
  const frequencies = readFrequencies(table, reading.frequencyUnit);
  const found = findSpectrum(table) ?? noParts(table);
  const names = found.parts.map(({ part }) => part);
  checkParts(table, found.parts);
  checkWeighting(table, names, reading);
  const parts = found.parts.map((own) => {
    const unit = own.part === 'phase' ? phaseUnitOf(table, own, reading.phaseUnit) : own.unit;
    const sign = own.sign * (own.part === 're' || own.part === 'modulus' ? 1 : turn);
    const column = { ...own.column, values: own.column.values.map((value) => sign * value) };
    return { name: own.part, unit, column, gauge: gaugeOf(own.part, unit) };
  });
  const { omega } = frequencies;
  const [a, b] = parts.map(({ column, gauge }) => column.values.map(gauge.plain));
  const values = b && Array.from(a, (first, i) => joinParts(names, first, b[i]));
  const moduli = a.map((first, i) => (values ? modulusOf(values[i]) : Math.abs(first)));
  const rows = [...omega.keys()]
    .filter((i) => Number.isFinite(omega[i] + moduli[i]) && moduli[i] > 0)
    .sort((i, j) => omega[i] - omega[j]);
  const measured = parts.map((part) => {
    const spans = moduli.map((modulus, i) => part.gauge.span(part.column.values[i], modulus));
    return weigh(table, { ...part, spans }, rows, reading);
  });
  const ofTable = table.warnings.filter((warning) => !warning.endsWith(INDEX_IS_TIME));
  const warnings = [...ofTable, ...frequencies.warnings, ...notesOn(table, found, frequencies, rows)];
  return { frequencies, symbol: found.symbol, measured, rows, values, warnings };
}
