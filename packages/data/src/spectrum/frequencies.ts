// The axis of a spectrum, and its unit. Hertz taken for rad/s would leave every time constant wrong by 2π, with a perfect fit.
import { listWords } from '@fracsolve/core/internal';
import { cellError, MOST_NAMES, placeIn, quoted, tableError, type Table, type TableColumn } from '../table/table.js';
import { readFrequencyHeading, type FrequencyHeading } from './headings.js';

const TURN = 2 * Math.PI;

/** The rad/s in each unit. */
export const FREQUENCY_UNITS = {
  'rad/s': 1,
  µHz: 1e-6 * TURN,
  mHz: 1e-3 * TURN,
  Hz: TURN,
  kHz: 1e3 * TURN,
  MHz: 1e6 * TURN,
  GHz: 1e9 * TURN,
} as const;

type Unit = keyof typeof FREQUENCY_UNITS;

export interface Frequencies {
  readonly column: TableColumn;
  readonly unit: Unit;
  /** In rad/s. A row with no frequency above 0 has NaN. */
  readonly omega: Float64Array;
  readonly warnings: readonly string[];
}

const REMEDY = 'Name its unit, with --frequency-unit Hz or --frequency-unit rad/s.';

/** The unit that a heading states beyond doubt. "mhz" in one case of letters may be either of two. */
function statedUnit({ isAngular, unit = '' }: FrequencyHeading): Unit | undefined {
  if (/^rad(?!.*min)/i.test(unit) || (isAngular && /^(?:1\/s|s\^?[-⁻][1¹]|)$/.test(unit))) return 'rad/s';
  const spelt = unit.replace(/^[uμ]/, 'µ').replace(/hertz$/i, 'Hz');
  const isLike = (known: string): boolean =>
    /^m/i.test(known) ? known === spelt : known.toLowerCase() === spelt.toLowerCase();
  return isAngular ? undefined : (Object.keys(FREQUENCY_UNITS).find(isLike) as Unit | undefined);
}

function noFrequency({ file, named, columns }: Table): never {
  const names = listWords(
    columns.slice(0, MOST_NAMES).map(({ name }) => quoted(name)),
    'and',
  );
  const fault = named
    ? `no column holds a frequency: there are ${names}.`
    : 'the table has no header to say which column holds the frequency.';
  const remedy =
    'For a spectrum, name the columns, as with --columns f/Hz,re,im. For data in time, give the problem a time span, and no option of a spectrum.';
  throw tableError(file, `${fault} ${remedy}`);
}

/** Of several columns of frequencies, the first whose unit is stated. */
export function readFrequencies(table: Table, given?: Unit): Frequencies {
  const all = table.columns.flatMap((column) => {
    const heading = readFrequencyHeading(column);
    return heading ? [{ column, heading, stated: statedUnit(heading) }] : [];
  });
  // A setting, such as a sampling rate, is the same in every row.
  const swept = all.filter(({ column: { values } }) => values.some((value) => value !== values[0]));
  const { column, heading, stated } = swept.find((each) => each.stated) ?? swept[0] ?? all[0] ?? noFrequency(table);
  const name = quoted(column.name);
  const warnings: string[] = [];
  if (!given && !stated && heading.unit && !/^(?:1\/s|s\^?[-⁻][1¹])$/.test(heading.unit))
    throw tableError(table.file, `the unit of ${name}, ${quoted(heading.unit)}, leaves its meaning open. ${REMEDY}`);
  if (!given && !stated)
    warnings.push(`${name} does not say whether it is in Hz or in rad/s, and is taken as Hz. ${REMEDY}`);
  if (given && stated && given !== stated)
    warnings.push(`${name} is headed as ${stated}, and is taken as ${given}, as was asked.`);
  const unit = given ?? stated ?? 'Hz';
  const omega = column.values.map((value, i) => {
    if (value < 0)
      throw cellError(
        placeIn(table, column, i),
        `a frequency cannot be ${value}. Give frequencies, not their logarithms.`,
      );
    return value > 0 ? value * FREQUENCY_UNITS[unit] : NaN;
  });
  return { column, unit, omega, warnings };
}
