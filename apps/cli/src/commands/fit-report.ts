import { formatNumber } from '@fracsolve/core/internal';
import * as fits from '@fracsolve/plot/internal';
import type { FitResult, FitSummary, SpectrumFitResult } from 'fracsolve';
import { describeFound } from '../common/describe.js';
import { jsonPieces, type Report } from '../common/outputs.js';
import { formatTable } from '../common/table.js';

/** Which columns were fitted, and as what. */
export function describeColumns({ frequency, columns, units = {} }: SpectrumFitResult): string {
  const parts = Object.entries(columns).map(
    ([part, name]) => `${part}${units[part] ? ` in ${units[part]}` : ''} from "${name}"`,
  );
  return `${frequency.length} rows: ${parts.join(', ')}`;
}

function correlationTable({ correlations }: FitSummary): string {
  const rows = Object.entries(correlations).map(([name, row]) => [
    name,
    ...Object.values(row).map((each) => each.toFixed(3)),
  ]);
  return rows.length > 1 ? formatTable(['correlation', ...Object.keys(correlations)], rows) : '';
}

/** What a fit in time finds beside its parameters. */
function foundInTime(result: FitResult): string[] {
  const fitted = fits.singleNumbers(result).map((name) => `Fitted ${name} = ${formatNumber(result.fitted[name][0])}`);
  return [...describeFound(result.solution), ...fitted];
}

export function fitReport(result: FitResult | SpectrumFitResult, title: string): Report {
  const isSpectrum = 'omega' in result;
  const estimates = fits.estimates(result);
  return {
    units: fits.fitUnits(result),
    csv: () => fits.fitCsvLines(result),
    json: () => jsonPieces({ ...result, solution: undefined, measured: undefined, at: undefined }),
    figure(compact) {
      const figure = fits.fitFigure(result, compact);
      return figure && !compact ? { title, note: estimates.join(',  '), ...figure } : figure;
    },
    table: () => correlationTable(result),
    findings: [...estimates, ...(isSpectrum ? [] : foundInTime(result)), ...fits.describeQuality(result)],
  };
}
