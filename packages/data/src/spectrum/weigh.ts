// How much each residual of a spectrum counts. Its values span decades, and their noise is mostly a share of each.
import { suggest } from '@fracsolve/core/internal';
import type { Measured, Weighting } from '../fit/observations.js';
import { Columns } from '../table/match-columns.js';
import { cellError, placeIn, quoted, tableError, type Table, type TableColumn } from '../table/table.js';
import type { Part } from './headings.js';
import type { Gauge } from './parts.js';

export interface SpectrumWeighting extends Weighting {
  /** What a residual is relative to: the `modulus` of its datum, which is the default, its own `part`, or `none`. */
  readonly relativeTo?: 'modulus' | 'part' | 'none';
}

/** Its column holds the part itself, whatever the sign in the table. Its entries rise in frequency. */
export interface MeasuredPart extends Measured {
  readonly name: Part;
  readonly unit?: string;
  readonly gauge: Gauge;
  /** For each row, what a residual is divided by to be relative to the modulus. */
  readonly spans: Float64Array;
}

const SIGMA_WORDS = ['sigma', 'sd', 'std', 'err', 'error'];

/** A column such as re_sigma, or else the one that the first word names alone, which serves both parts. */
function beside(table: Table, part: string, words: readonly string[]): TableColumn | undefined {
  const columns = new Columns(table);
  return [...words.map((word) => `${part}_${word}`), words[0]].map((name) => columns.takeLike(name)).find(Boolean);
}

/** The factor on the residual of each row. A standard deviation takes the place of the modulus. */
export function weigh(
  table: Table,
  part: Pick<MeasuredPart, 'name' | 'column' | 'unit' | 'gauge' | 'spans'>,
  rows: readonly number[],
  reading: SpectrumWeighting,
): MeasuredPart {
  const { name, column, spans, gauge } = part;
  const { sigma = {}, weights = {}, relativeTo = 'modulus' } = reading;
  const [deviations, shares] = [beside(table, name, SIGMA_WORDS), beside(table, name, ['weight'])];
  const hasSigma = Boolean(deviations) || name in sigma;
  function sizeAt(i: number): number {
    if (hasSigma) return (deviations?.values[i] ?? 1) * (sigma[name] ?? 1);
    if (relativeTo === 'modulus') return spans[i];
    const datum = Math.abs(column.values[i]);
    return relativeTo === 'none' ? 1 : name === 'tanDelta' ? datum : gauge.span(datum, datum);
  }
  function factorAt(i: number): number {
    const [size, share] = [sizeAt(i), shares?.values[i] ?? 1];
    const refuse = (own: TableColumn, reason: string): never => {
      throw cellError(placeIn(table, own, i), reason);
    };
    if (!(share >= 0)) refuse(shares as TableColumn, `${name} needs a weight of at least 0 here. Give one.`);
    if (!(size > 0) && deviations) refuse(deviations, `${name} needs a standard deviation above 0 here. Give one.`);
    if (!(size > 0)) refuse(column, 'no residual can be relative to 0. Use --relative-to modulus.');
    return Math.sqrt(share * (weights[name] ?? 1)) / size;
  }
  const entries = rows.filter((i) => factorAt(i) > 0);
  const calibrated = Boolean(deviations) !== name in sigma && !shares && !(name in weights);
  return { ...part, entries, factors: Float64Array.from(entries, factorAt), calibrated, signalShare: 1 };
}

export function checkWeighting(table: Table, names: readonly string[], { weights, sigma = {} }: Weighting): void {
  const { file } = table;
  const unknown = Object.keys({ ...weights, ...sigma }).find((name) => !names.includes(name));
  if (unknown) throw tableError(file, `there are no data for ${quoted(unknown)} to weigh. ${suggest(unknown, names)}`);
  const [lacking, other] = names.filter((name) => !(name in sigma) && !beside(table, name, SIGMA_WORDS));
  if (lacking && !other && names.length > 1)
    throw tableError(
      file,
      `${lacking} has no standard deviation, so it cannot be weighed against the other part. Give both.`,
    );
}
