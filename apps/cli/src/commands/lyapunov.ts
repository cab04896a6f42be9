import { csvLine } from '@fracsolve/plot';
import { formatNumber } from '@fracsolve/core/internal';
import type { Command } from 'commander';
import type { Lyapunov } from 'fracsolve';
import type { Host } from '../host.js';
import { runAnalysis, type AnalysisFlags } from '../common/analysis.js';
import { addOutputOptions, jsonPieces } from '../common/outputs.js';
import { addProblemOptions } from '../common/problem.js';
import { durationText } from '../common/table.js';

/** The exponent to the second digit of its uncertainty. */
function estimate({ exponent, uncertainty }: Lyapunov): string {
  const digits = 2 + Math.floor(Math.log10(Math.abs(exponent))) - Math.floor(Math.log10(uncertainty));
  const value = Number(exponent.toPrecision(Math.max(1, Math.min(7, digits || 1))));
  return `${formatNumber(value)} ± ${formatNumber(Number(uncertainty.toPrecision(2)))}`;
}

function meaning({ grows }: Lyapunov): string {
  return grows
    ? 'Small departures grow exponentially. Where the solution stays bounded and keeps moving, that is chaos.'
    : 'This run shows no exponential growth of small departures, and so no chaos.';
}

function* csv({ t, growth }: Lyapunov): Iterable<string> {
  yield csvLine(['t', 'growth']);
  for (const k of t.keys()) yield csvLine([t[k], growth[k]]);
}

export function addLyapunovCommand(program: Command, host: Host): void {
  const command = program.command('lyapunov').description('give the largest Lyapunov exponent, with the memory kept');
  addOutputOptions(addProblemOptions(command)).action((path: string, flags: AnalysisFlags) =>
    runAnalysis(host, path, flags, ({ lyapunov, lyapunovFigure }, file, options) => {
      const result = lyapunov(file, options);
      const finding = `Largest Lyapunov exponent: ${estimate(result)}`;
      const [from, to] = result.measured.map(formatNumber);
      return {
        report: {
          csv: () => csv(result),
          json: () => jsonPieces(result),
          figure: (compact) => lyapunovFigure(result, compact ? {} : { title: file.title, note: finding }),
          table: () => '',
          findings: [`${finding}, from t = ${from} to ${to}`, meaning(result)],
        },
        warnings: result.warnings,
        summary: `${result.stats.steps} steps, ${durationText(result.stats.seconds)}`,
      };
    }),
  );
}
