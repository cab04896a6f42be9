import { basename } from 'node:path';
import { axisStyle, csvLine, resultFigure, spreadIndices, type FigureStyle } from '@fracsolve/plot';
import { finiteCell } from '@fracsolve/plot/internal';
import { Option, type Command } from 'commander';
import type { Derived, DeriveOptions } from 'fracsolve';
import { formatNumber } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { addTableOptions, describeTable, loadTable, type TableFlags } from '../common/data.js';
import { tell, warn } from '../common/errors.js';
import { chosenStyle } from '../common/figure-style.js';
import { parseNumber } from '../common/options.js';
import { addOutputOptions, checkOutputs, deliver, jsonPieces, type OutputFlags } from '../common/outputs.js';
import { columnTexts, durationText, formatTable } from '../common/table.js';

/** The flags that are options of the operator, under the same names. */
const OPERATOR_KEYS = ['type', 'order', 'degree', 'rate', 'rho', 'gamma', 'omega', 'normalization'] as const;
const TYPES = [
  'caputo',
  'riemann-liouville',
  'grunwald-letnikov',
  'tempered',
  'prabhakar',
  'caputo-fabrizio',
  'atangana-baleanu',
  'integral',
];

interface DeriveFlags extends TableFlags, OutputFlags, Record<(typeof OPERATOR_KEYS)[number], unknown> {
  readonly integral?: boolean;
}

const ROWS = 11;
const MOST_COLUMNS = 6;

function* csv({ t, values }: Derived, timeLabel: string): Iterable<string> {
  const columns = Object.values(values);
  yield csvLine([timeLabel, ...Object.keys(values)]);
  for (let i = 0; i < t.length; i++) yield csvLine([t[i], ...columns.map((column) => finiteCell(column[i]))]);
}

function selection({ t, values }: Derived, timeLabel: string): string {
  const rows = spreadIndices(t.length, t.length > 2 * ROWS ? ROWS : t.length);
  const names = Object.keys(values).slice(0, MOST_COLUMNS);
  const columns = names.map((name) => {
    const picked = rows.map((i) => values[name][i]);
    return columnTexts(picked, 7).map((text, k) => (Number.isNaN(picked[k]) ? '' : text));
  });
  const cells = rows.map((i, k) => [String(Number(t[i].toPrecision(13))), ...columns.map((column) => column[k])]);
  const whole = rows.length === t.length && names.length === Object.keys(values).length;
  return (
    formatTable([timeLabel, ...names], cells) +
    (whole ? '' : 'This is a selection. --out and --format give every value.\n')
  );
}

/** Labels such as "D^0.5 y", each with its unit. A name such as "Ewe/V" loses the unit that it had. */
function styleOf({ values, timeColumn, units = {} }: Derived, operator: string): FigureStyle {
  const axes = [timeColumn as string, ...Object.keys(values)].map((name) => {
    const unit = Object.hasOwn(units, name) ? units[name] : undefined;
    const [quantity, ...after] = name.split('/');
    const label = unit?.startsWith(after.join('/')) ? quantity : name;
    return [name, { label: name === timeColumn ? label : `${operator} ${label}`, unit }];
  });
  return { axes: Object.fromEntries(axes) };
}

async function deriveTable(host: Host, path: string, flags: DeriveFlags): Promise<void> {
  checkOutputs(flags, [path]);
  const table = await loadTable(path, flags);
  const { derive } = await import('../lazy/data.js');
  const given = OPERATOR_KEYS.flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]]]));
  const result = derive(table, Object.fromEntries(given) as DeriveOptions);
  warn(host, result.warnings ?? []);
  const timeLabel = result.timeColumn as string;
  const operator = flags.type === 'integral' ? 'integral' : `${flags.type} derivative`;
  const note = `${operator} of order ${formatNumber(flags.order as number)}`;
  const logTime = axisStyle(chosenStyle(flags), timeLabel).log;
  const report = {
    style: styleOf(result, `${flags.type === 'integral' ? 'I' : 'D'}^${flags.order as number}`),
    csv: () => csv(result, timeLabel),
    json: () => jsonPieces(result),
    figure: (compact: boolean) =>
      resultFigure(result, { timeLabel, logTime, ...(compact ? { compact } : { note, title: basename(path) }) }),
    table: () => selection(result, timeLabel),
  };
  await deliver(host, report, flags);
  if (!flags.quiet)
    tell(host, `${describeTable(table)}\n${note} against ${timeLabel}, ${durationText(result.stats.seconds)}`);
}

export function addDeriveCommand(program: Command, host: Host): void {
  const command = program
    .command('derive')
    .description('take the fractional derivative or integral of each column of a table')
    .requiredOption('--order <number>', 'the order, above 0', parseNumber)
    .addOption(new Option('--type <type>', 'the kind of derivative, or the integral').choices(TYPES).default('caputo'))
    .addOption(new Option('--integral', 'short for --type integral').conflicts('type'))
    .option(
      '--degree <number>',
      'of the polynomials between samples, 1 to 5; 1 suits noisy data (default: 3)',
      parseNumber,
    )
    .option('--rate <number>', 'for the tempered type', parseNumber);
  for (const name of ['rho', 'gamma', 'omega'])
    command.option(`--${name} <number>`, 'for the prabhakar type', parseNumber);
  command.option(
    '--normalization <number>',
    'for the caputo-fabrizio and atangana-baleanu types (default: 1)',
    parseNumber,
  );
  addOutputOptions(addTableOptions(command)).action((path: string, flags: DeriveFlags) =>
    deriveTable(host, path, flags.integral ? { ...flags, type: 'integral' } : flags),
  );
}
