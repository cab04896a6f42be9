// What the reports of a fit in time and of one to a spectrum have alike.
import { exponentText, formatNumber } from '@fracsolve/core/internal';
import { csvLine, finiteCell } from '../results/csv.js';
import type { FitData, SpectrumFitData, TimeFitData } from './data.js';

/** A value to the second digit of its standard error. */
export function estimateTexts({ value, standardError }: FitData['parameters'][string]): [value: string, error: string] {
  if (standardError === Infinity) return [formatNumber(value), 'undetermined'];
  const digits = 2 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(standardError));
  const error =
    standardError >= 1e-4 && standardError < 100 ? standardError.toPrecision(2) : exponentText(standardError, 2);
  return [value.toPrecision(Math.max(3, Math.min(15, digits || 0))), error];
}

export function estimates({ parameters }: FitData): string[] {
  return Object.entries(parameters).map(([name, each]) => {
    const [value, error] = estimateTexts(each);
    return `${name} = ${value} ${each.standardError === Infinity ? `(${error})` : `± ${error}`}`;
  });
}

/** The scatter of the residuals, and how several starts fared. */
export function describeQuality({ sumOfSquares, degreesOfFreedom, starts }: FitData): string[] {
  const scatter = exponentText(Math.sqrt(sumOfSquares / degreesOfFreedom));
  const failed = starts?.failed ? `, and ${starts.failed} reached none` : '';
  return [
    `Scatter of the residuals: ${scatter}, with ${degreesOfFreedom} degrees of freedom`,
    ...(starts ? [`${starts.reached} of ${starts.count} starts reached this minimum${failed}`] : []),
  ];
}

/** The units of the quantities in the figure of a fit. */
export function fitUnits(result: TimeFitData | SpectrumFitData): Readonly<Record<string, string | undefined>> {
  const { units = {} } = result;
  if (!('omega' in result)) return units;
  // Both parts of a complex number have one unit, which a table may state for one of them.
  const unit = units.re ?? units.im ?? (/^db/i.test(units.modulus ?? '') ? undefined : units.modulus);
  return { re: unit, im: unit, modulus: unit, phase: 'deg', residual: '%', ...units };
}

/** The data, the fit and the residuals, after the frequency or the time and the place. A missing value is an empty cell. */
export function* fitCsvLines(result: TimeFitData | SpectrumFitData): Iterable<string> {
  const { data, fitted, residuals, units } = result;
  const axes =
    'omega' in result
      ? { [`frequency (${units?.frequency})`]: result.frequency }
      : { t: result.t, x: result.x, y: result.y };
  const named = Object.keys(data).flatMap((name) => [
    [name, data[name]],
    [`${name}_fit`, fitted[name]],
    [`${name}_residual`, residuals[name]],
  ]);
  const columns = [...Object.entries(axes), ...named].filter(([, values]) => values) as [string, number[]][];
  yield csvLine(columns.map(([name]) => name));
  for (const i of columns[0][1].keys()) yield csvLine(columns.map(([, values]) => finiteCell(values[i])));
}
