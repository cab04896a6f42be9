// Which column of a table holds the time, which the places, and which each thing that a solution reports.
import type { Axis, Domain, Interval } from '@fracsolve/core';
import { axesOf, isSteady, listWords } from '@fracsolve/core/internal';
import { namesTime } from '../table/headings.js';
import { matchColumns, type Columns } from '../table/match-columns.js';
import { MOST_NAMES, quoted, tableError, type TableColumn } from '../table/table.js';

export interface Target {
  /** The unknowns of a system, or the fields. */
  readonly names: readonly string[];
  readonly seriesNames: readonly string[];
  readonly time: Interval;
  readonly domain?: Domain;
  /** The columns that the problem reads as inputs. They often share a table with the data. */
  readonly inputColumns: readonly string[];
}

export interface Assignment {
  /** A steady problem needs none. */
  readonly time?: TableColumn;
  /** There are none unless a field is measured. */
  readonly places: readonly { readonly axis: Axis; readonly column: TableColumn }[];
  readonly measured: readonly { readonly name: string; readonly column: TableColumn }[];
}

/** With no header, the number of columns has to tell whether they are the fields, the series or both. */
function byPosition(
  columns: Columns,
  { names, seriesNames, time }: Target,
  axes: readonly Axis[],
): (TableColumn | undefined)[] {
  const { table } = columns;
  const lead = isSteady(time) ? [] : ['t'];
  const fields = [...axes, ...names];
  const forms = seriesNames.length ? [fields, seriesNames, [...fields, ...seriesNames]] : [fields];
  const fitting = forms.filter((form) => lead.length + form.length === table.columns.length);
  if (fitting.length !== 1) {
    const spelt = (fitting.length ? fitting : forms).map((form) => [...lead, ...form].join(', ')).join('; or ');
    const reason = `there is no header, and the ${table.columns.length} columns ${fitting.length ? 'could' : 'cannot'} be ${spelt}.`;
    throw tableError(table.file, `${reason} Add a header, or name them with --columns.`);
  }
  const next = (): TableColumn | undefined => columns.take(() => true);
  return [
    lead.length ? (columns.take(({ name }) => name === table.time) ?? next()) : undefined,
    ...[...fields, ...seriesNames].map((name) => (fitting[0].includes(name) ? next() : undefined)),
  ];
}

/** The time, and a column for each axis, unknown and series. With no time to hold, the first column is x by default. */
function match(columns: Columns, target: Target, axes: readonly Axis[]): (TableColumn | undefined)[] {
  if (!columns.table.named) return byPosition(columns, target, axes);
  const wanted = [...axes, ...target.names, ...target.seriesNames];
  if (!isSteady(target.time)) return matchColumns(columns, wanted);
  const [time, x, ...rest] = matchColumns(columns, wanted, () => columns.take(({ name }) => namesTime(name)));
  return [time, x ?? columns.takeFirst(), ...rest];
}

export function assignColumns(columns: Columns, target: Target): Assignment {
  const { names, seriesNames, domain } = target;
  const { table } = columns;
  const steady = isSteady(target.time);
  const axes = domain ? axesOf(domain) : [];
  const [time, ...matched] = match(columns, target, axes);
  function refuse(fault: string, remedy: string): never {
    const found = table.columns.slice(0, MOST_NAMES).map(({ name }) => quoted(name));
    throw tableError(table.file, `${fault} The columns are ${listWords(found, 'and')}. ${remedy}`);
  }
  if (!time && !steady) refuse('no column holds the time.', 'Name it with --time, or add one named t.');
  if (steady && time?.values.some((t) => t !== target.time[0]))
    refuse(
      `the problem is steady, but column ${time.position} holds times.`,
      'Give the problem a time, or leave that column out with _ in --columns.',
    );

  const reported = [...names, ...seriesNames];
  const measured = reported.flatMap((name, i) => {
    const column = matched[axes.length + i];
    return column ? [{ name, column }] : [];
  });
  if (measured.length === 0)
    refuse(
      'no column is named for an unknown.',
      `Name one ${listWords(reported.slice(0, MOST_NAMES))}, in the file or with --columns.`,
    );

  const field = measured.find(({ name }) => names.includes(name));
  const places = axes.flatMap((axis, i) => {
    const column = matched[i];
    if (!field) {
      if (column) columns.free.add(column);
      return [];
    }
    if (column) return [{ axis, column }];
    const form = [...(steady ? [] : ['t']), ...axes, field.name].join(',');
    const orSeries = seriesNames.length
      ? `, or name the column for a series: ${listWords(seriesNames.slice(0, MOST_NAMES))}`
      : '';
    return refuse(`the data of a field need a column ${axis}.`, `Give a row ${form} for each value${orSeries}.`);
  });
  return { time, places, measured };
}
