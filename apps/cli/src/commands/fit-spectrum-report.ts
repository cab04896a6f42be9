import type { SpectrumFitResult } from 'fracsolve';
import { jsonPieces, type Report } from '../common/outputs.js';
import { spectrumCharts } from './fit-spectrum-charts.js';
import { correlationTable, describeQuality, estimates, fitCsv } from './fit-summary.js';

/** Which columns were fitted, and as what. */
export function describeColumns({ frequency, columns, units = {} }: SpectrumFitResult): string {
  const parts = Object.entries(columns).map(
    ([part, name]) => `${part}${units[part] ? ` in ${units[part]}` : ''} from "${name}"`,
  );
  return `${frequency.length} rows: ${parts.join(', ')}`;
}

export function spectrumReport(result: SpectrumFitResult, title: string): Report {
  const { frequency, units = {} } = result;
  // Both parts of a complex number have one unit, which a table may state for one of them.
  const unit = units.re ?? units.im ?? (/^db/i.test(units.modulus ?? '') ? undefined : units.modulus);
  return {
    units: { re: unit, im: unit, modulus: unit, phase: 'deg', residual: '%', ...units },
    csv: () => fitCsv(result, { [`frequency (${units.frequency})`]: frequency }),
    json: () => jsonPieces({ ...result, measured: undefined, at: undefined }),
    figure(compact) {
      const { main, others, residuals } = spectrumCharts(result);
      if (compact) return { charts: [...main, residuals] };
      return { title, note: estimates(result).join(',  '), charts: [...main, ...others, residuals], columns: 2 };
    },
    table: () => correlationTable(result),
    findings: [...estimates(result), ...describeQuality(result)],
  };
}
