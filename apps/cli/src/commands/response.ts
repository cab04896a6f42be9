import { responseCsvLines, spreadIndices } from '@fracsolve/plot';
import { formatNumber } from '@fracsolve/core/internal';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { evenPoints, type FrequencyResponse } from 'fracsolve';
import type { Host } from '../host.js';
import { runAnalysis, type AnalysisFlags } from '../common/analysis.js';
import { parseNumber } from '../common/options.js';
import { addOutputOptions, jsonPieces } from '../common/outputs.js';
import { addProblemOptions } from '../common/problem.js';
import { formatTable } from '../common/table.js';

interface ResponseFlags extends AnalysisFlags {
  readonly from?: string;
  readonly to?: string;
  readonly omega?: readonly number[];
  readonly hertz?: readonly number[];
}

const POINTS_PER_DECADE = 40;
const MOST_POINTS = 100_000;
/** The rows of a table that is a selection, and the most of one that is whole. */
const ROWS = { selected: 11, whole: 25 };
const COLUMNS = ['re', 'im', 'magnitude', 'phase'] as const;
const OPEN_LOOP =
  'The margins are those of this response as an open loop. For a closed loop, take the response of the part inside feedback(…).';

/** A number, or `low:high` or `low:high:count` for frequencies that are even on a log axis. */
function parseFrequencies(text: string): number[] {
  const [low, high, given, ...rest] = text.split(':').map(parseNumber);
  if (high === undefined) return [low];
  const ends = [Math.log10(low), Math.log10(high)] as const;
  const count = given ?? 1 + Math.ceil(POINTS_PER_DECADE * (ends[1] - ends[0]));
  if (rest.length || !(low > 0 && high > low && Number.isInteger(count) && count > 1 && count <= MOST_POINTS))
    throw new InvalidArgumentError(
      `Write low:high or low:high:count, as in 0.01:100, with 0 < low < high and 2 to ${MOST_POINTS} points.`,
    );
  return evenPoints(ends, count).map((power) => Number((10 ** power).toPrecision(15)));
}

const collectFrequencies = (text: string, previous: readonly number[] = []): number[] => [
  ...previous,
  ...text.split(',').flatMap(parseFrequencies),
];

const rounded = (value: number, digits: number): string =>
  Number.isFinite(value) ? formatNumber(Number(value.toPrecision(digits))) : '';

function table(result: FrequencyResponse, hertz?: readonly number[]): string {
  const { length } = result.omega;
  const rows = spreadIndices(length, length > ROWS.whole ? ROWS.selected : length);
  const cells = rows.map((k) =>
    [hertz ?? result.omega, ...COLUMNS.map((name) => result[name])].map((column) => rounded(column[k], 6)),
  );
  const header = [hertz ? 'f (Hz)' : 'ω (rad/s)', 're', 'im', 'magnitude', 'phase (°)'];
  return (
    formatTable(header, cells) +
    (rows.length < length ? 'This is a selection. --out and --format give every value.\n' : '')
  );
}

function describeMargins({ margins = {} }: FrequencyResponse): string[] {
  const { phase, crossover = NaN, gain, phaseCrossover = NaN } = margins;
  const at = (omega: number): string => `at ${rounded(omega, 5)} rad/s`;
  return [
    ...(phase === undefined ? [] : [`Phase margin: ${rounded(phase, 4)}° ${at(crossover)}`]),
    ...(gain === undefined
      ? []
      : [`Gain margin: ${rounded(gain, 4)}, or ${rounded(20 * Math.log10(gain), 4)} dB, ${at(phaseCrossover)}`]),
  ];
}

function describeSetting({ from, to, equilibrium }: FrequencyResponse): string | undefined {
  const state = Object.entries(equilibrium ?? {}).map(([name, value]) => `${name} = ${rounded(value, 6)}`);
  return from && `From ${from} to ${to}${state.length ? `, at the equilibrium ${state.join(', ')}` : ''}`;
}

export function addResponseCommand(program: Command, host: Host): void {
  const command = program
    .command('response')
    .description('give the frequency response and its margins, with Bode and Nyquist plots');
  addOutputOptions(addProblemOptions(command))
    .option('--from <name>', 'for an ode: the parameter or input that carries the wave')
    .option('--to <name>', 'for an ode: the unknown that is watched')
    .option(
      '--omega <list>',
      'in rad/s, as in 0.1,1,10 or 0.01:100 (default: where the response bends)',
      collectFrequencies,
    )
    .addOption(new Option('--hertz <list>', 'the same in Hz').argParser(collectFrequencies).conflicts('omega'))
    .action((path: string, flags: ResponseFlags) =>
      runAnalysis(host, path, flags, ({ response, responseFigure }, file, options) => {
        const { from, to, omega, hertz } = flags;
        const result = response(file, { ...options, from, to, omega, hertz });
        const [setting, margins] = [describeSetting(result), describeMargins(result)];
        const texts = { title: `Response of ${file.title}`, note: [setting ?? [], ...margins].flat().join('. ') };
        return {
          report: {
            csv: () => responseCsvLines(result, hertz),
            json: () => jsonPieces(result),
            figure: (compact) =>
              responseFigure(result, { hertz: hertz !== undefined, compact, ...(compact ? {} : texts) }),
            table: () => table(result, hertz),
            findings: [setting ?? [], margins, margins.length ? OPEN_LOOP : []].flat(),
          },
          warnings: result.warnings,
        };
      }),
    );
}
