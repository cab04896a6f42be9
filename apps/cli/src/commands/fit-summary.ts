// What the reports of a fit in time and of one to a spectrum have alike.
import { formatNumber } from '@fracsolve/core/internal';
import { csvLine } from '@fracsolve/plot';
import type { FitSummary } from 'fracsolve';
import { finiteCell } from '../common/data.js';
import { exponentText, formatTable } from '../common/table.js';

/** A value to the second digit of its standard error. */
function estimateTexts({ value, standardError }: FitSummary['parameters'][string]): [value: string, error: string] {
  if (standardError === Infinity) return [formatNumber(value), 'undetermined'];
  const digits = 2 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(standardError));
  const error =
    standardError >= 1e-4 && standardError < 100 ? standardError.toPrecision(2) : exponentText(standardError, 2);
  return [value.toPrecision(Math.max(3, Math.min(15, digits || 0))), error];
}

export function estimates({ parameters }: FitSummary): string[] {
  return Object.entries(parameters).map(([name, each]) => {
    const [value, error] = estimateTexts(each);
    return `${name} = ${value} ${each.standardError === Infinity ? `(${error})` : `± ${error}`}`;
  });
}

export function correlationTable({ correlations }: FitSummary): string {
  const rows = Object.entries(correlations).map(([name, row]) => [
    name,
    ...Object.values(row).map((each) => each.toFixed(3)),
  ]);
  return rows.length > 1 ? formatTable(['correlation', ...Object.keys(correlations)], rows) : '';
}

/** The scatter of the residuals, and how several starts fared. */
export function describeQuality({ sumOfSquares, degreesOfFreedom, starts }: FitSummary): string[] {
  const scatter = exponentText(Math.sqrt(sumOfSquares / degreesOfFreedom));
  const failed = starts?.failed ? `, and ${starts.failed} reached none` : '';
  return [
    `Scatter of the residuals: ${scatter}, with ${degreesOfFreedom} degrees of freedom`,
    ...(starts ? [`${starts.reached} of ${starts.count} starts reached this minimum${failed}`] : []),
  ];
}

/** The data, the fit and the residuals, after those of the `axes` that there are. */
export function* fitCsv(
  { data, fitted, residuals }: FitSummary,
  axes: Readonly<Record<string, readonly number[] | undefined>>,
): Iterable<string> {
  const named = Object.keys(data).flatMap((name) => [
    [name, data[name]],
    [`${name}_fit`, fitted[name]],
    [`${name}_residual`, residuals[name]],
  ]);
  const columns = [...Object.entries(axes), ...named].filter(([, values]) => values) as [string, number[]][];
  yield csvLine(columns.map(([name]) => name));
  for (const i of columns[0][1].keys()) yield csvLine(columns.map(([, values]) => finiteCell(values[i])));
}
