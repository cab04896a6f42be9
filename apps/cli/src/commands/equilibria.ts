import { equilibriaCsvLines, verdictOf } from '@fracsolve/plot';
import { formatNumber } from '@fracsolve/core/internal';
import type { Command } from 'commander';
import type { Equilibria, Interval } from 'fracsolve';
import type { Host } from '../host.js';
import { runAnalysis, type AnalysisFlags } from '../common/analysis.js';
import { collectList, collectNamed, parseBounds } from '../common/options.js';
import { addOutputOptions, jsonPieces } from '../common/outputs.js';
import { addProblemOptions, checkShown } from '../common/problem.js';
import { durationText, formatTable } from '../common/table.js';

interface EquilibriaFlags extends AnalysisFlags {
  readonly within?: Readonly<Record<string, Interval>>;
  readonly show?: readonly string[];
}

/** The unknowns that the table and the line on the search have room for. */
const MOST_NAMES = 6;
const BOX_DIGITS = 3;

function table({ equilibria }: Equilibria, names: readonly string[]): string {
  if (equilibria.length === 0) return '';
  const hasOrders = equilibria.some(({ criticalOrder }) => criticalOrder !== undefined);
  const rows = equilibria.map((each) => [
    ...names.map((name) => formatNumber(each.state[name])),
    verdictOf(each),
    ...(hasOrders ? [each.criticalOrder === undefined ? '' : formatNumber(each.criticalOrder)] : []),
  ]);
  return formatTable([...names, 'stability', ...(hasOrders ? ['critical order'] : [])], rows);
}

function describeSearch({ equilibria: { length }, within }: Equilibria): string {
  const end = (value: number): string => formatNumber(Number(value.toPrecision(BOX_DIGITS)));
  const ranges = Object.entries(within).map(([name, [low, high]]) => `${name} from ${end(low)} to ${end(high)}`);
  const box = `${ranges.slice(0, MOST_NAMES).join(', ')}${ranges.length > MOST_NAMES ? ', …' : ''}`;
  const count = length === 1 ? '1 equilibrium' : `${length || 'no'} equilibri${length ? 'a' : 'um'}`;
  return `Found ${count} in a search of ${box}. There may be others: --within sets the box.`;
}

export function addEquilibriaCommand(program: Command, host: Host): void {
  const command = program
    .command('equilibria')
    .description('find the equilibria of a system, and whether each is stable');
  addOutputOptions(addProblemOptions(command))
    .option(
      '--within <name=lower:upper>',
      "look for an unknown between these, as in x=-5:5 or x=0: (default: around the solution's path)",
      collectNamed('x=-5:5', parseBounds),
    )
    .option('--show <names>', 'the unknowns for the table, and the first two for the chart', collectList)
    .action((path: string, flags: EquilibriaFlags) =>
      runAnalysis(host, path, flags, ({ equilibria, equilibriaFigure }, file, options) => {
        const { within, show } = flags;
        const found = equilibria(file, { ...options, within });
        const names = Object.keys(found.path.values);
        if (show) checkShown(show, names);
        return {
          report: {
            csv: () => equilibriaCsvLines(found),
            json: () => jsonPieces({ ...found, path: undefined }),
            figure: (compact) =>
              equilibriaFigure(found, { names: show, title: compact ? undefined : `Equilibria of ${file.title}` }),
            table: () => table(found, show ?? names.slice(0, MOST_NAMES)),
            findings: [describeSearch(found)],
          },
          warnings: found.warnings,
          summary: `${found.stats.starts} starts, ${durationText(found.stats.seconds)}`,
        };
      }),
    );
}
