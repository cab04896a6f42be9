import { SolveError } from '@fracsolve/core';
import { dot, formatNumber, listWords } from '@fracsolve/core/internal';
import { describeValues, type Minimum, type Trial } from './least-squares.js';
import type { CheckedTrial } from './objective.js';
import type { Measured } from './observations.js';

export interface Estimates {
  readonly standardErrors: Float64Array;
  readonly correlations: readonly (readonly number[])[];
}

/** Two parameters cannot be told apart above the first correlation, or above the second where they are also vague. */
const CORRELATED = [0.999, 0.95] as const;
/** Residuals below this share of the data, less their baseline, are as likely the error of the grid as a fault of the model. */
const CLOSE_FIT = 1e-3;
/** The ratio between the scatter of two unknowns from which their weights matter. */
const UNEQUAL = 3;
/** Two solves agree while they differ by less than this many times their tolerance, as errors add up over the steps. */
const SOLVES_AGREE = 100;
const MISFIT =
  'The model may not describe the data, or this may be a local minimum: try other starts, as with --starts 20.';

/**
 * s², the sum of squares for each degree of freedom. For exact data it is the error of the solves, since the search
 * comes no nearer than that.
 */
export function varianceAt({ best, blur }: Minimum<Trial>): number {
  return Math.max(best.sumOfSquares / (best.residuals.length - best.values.length), blur ** 2);
}

/** From the covariance s² (JᵀJ)⁻¹. */
export function estimate(minimum: Minimum<Trial>): Estimates {
  const { best, linear } = minimum;
  const size = best.values.length;
  const variance = varianceAt(minimum);
  const { matrix, variances } = linear.covariance();
  const spread = variances.map((_, j) => Math.sqrt(matrix[j * size + j]));
  const correlation = (j: number, k: number): number =>
    j === k ? 1 : Math.max(-1, Math.min(1, matrix[j * size + k] / (spread[j] * spread[k])));
  return {
    standardErrors: variances.map((each) => (each === Infinity ? each : Math.sqrt(variance * each))),
    correlations: Array.from(spread, (_, j) => Array.from(spread, (_, k) => correlation(j, k))),
  };
}

/** Whether the checked solution bears out the solves of the search, as far as it matters to the parameters. */
export function checkWarnings({ best, blur }: Minimum<Trial>, checked: CheckedTrial): string[] {
  const gaps = checked.residuals.map((residual, i) => residual - best.residuals[i]);
  const variance = best.sumOfSquares / (best.residuals.length - best.values.length);
  const allowed = Math.max(Math.sqrt(variance), SOLVES_AGREE * Math.max(blur, checked.blur));
  if (Math.sqrt(dot(gaps, gaps)) <= allowed) return [];
  const fault =
    'the solves of the search differ from a checked solve by enough to move the parameters beyond their standard errors.';
  return [`${fault} Fit again with a smaller solver.rtol or solver.time.maxStep.`];
}

export function edgeWarnings(names: readonly string[], { stops }: Minimum<Trial>): string[] {
  return stops.flatMap((stop, j) => {
    if (!stop) return [];
    const edge = `${formatNumber(stop.at)}, ${stop.reason ? `the ${stop.side} end of its legal range` : `its ${stop.side} bound`}`;
    const beyond = stop.reason ? ` Beyond it: ${stop.reason}` : '';
    return [`${names[j]} stopped at ${edge}, so the standard errors are only a guide.${beyond}`];
  });
}

export function parameterWarnings(names: readonly string[], values: Float64Array, estimates: Estimates): string[] {
  const { standardErrors, correlations } = estimates;
  const isVague = (j: number): boolean => standardErrors[j] > Math.abs(values[j]) / 2;
  const lost = names.filter((_, j) => standardErrors[j] === Infinity);
  const remedy = 'Hold one of them fixed, or add data that separate them.';
  const warnings = lost.length
    ? [`the data cannot tell ${listWords(lost, 'and')} apart: other values fit just as well. ${remedy}`]
    : [];
  names.forEach((name, j) => {
    for (let k = j + 1; k < names.length; k++) {
      if (lost.includes(name) && lost.includes(names[k])) continue;
      if (Math.abs(correlations[j][k]) <= CORRELATED[Number(isVague(j) && isVague(k))]) continue;
      const correlation = correlations[j][k].toFixed(4);
      warnings.push(
        `the data cannot tell ${name} and ${names[k]} apart: their correlation is ${correlation}. ${remedy}`,
      );
    }
  });
  return warnings;
}

/** Whether neighbouring residuals are more alike than chance allows, by the statistic of Durbin and Watson (1950). */
function followsPattern(residuals: Float64Array): boolean {
  const changes = residuals.subarray(1).map((residual, i) => residual - residuals[i]);
  const correlation = 1 - dot(changes, changes) / (2 * dot(residuals, residuals));
  return correlation > Math.max(0.3, Math.min(0.75, 3.3 / Math.sqrt(residuals.length)));
}

/**
 * Judges the residuals, and returns what the user should know of them.
 *
 * @throws SolveError for a minimum that is no fit: a parameter does nothing there, or a constant would do better.
 */
export function judge(names: readonly string[], minimum: Minimum<Trial>, measured: readonly Measured[]): string[] {
  const { best, linear, blur } = minimum;
  const where = describeValues(names, best.values);
  const idle = names.filter((_, j) => linear.norms[j] === 0);
  if (idle.length) {
    const reason = `near ${where}, the fitted values do not depend on ${listWords(idle)}.`;
    throw new SolveError('singular', `the fit failed: ${reason} Leave that out, or start from other values.`);
  }
  let next = 0;
  const parts = measured
    .filter(({ entries }) => entries.length > 0)
    .map(({ name, column, entries, factors, signalShare }) => {
      const residuals = best.residuals.subarray(next, (next += entries.length));
      const data = factors.map((factor, k) => factor * column.values[entries[k]]);
      const mean = dot(data, factors) / dot(factors, factors);
      const deviations = data.map((value, k) => value - mean * factors[k]);
      const squares = dot(residuals, residuals);
      const visible = squares > Math.max(blur ** 2, (CLOSE_FIT * signalShare) ** 2 * dot(data, data));
      const scatter = Math.sqrt(squares / entries.length);
      const patterned = visible && entries.length >= 8 && followsPattern(residuals);
      return { name, count: entries.length, visible, patterned, scatter, aboutMean: dot(deviations, deviations) };
    });
  const patterned = parts.filter((part) => part.patterned).map(({ name }) => name);
  const aboutMean = parts.reduce((sum, part) => sum + part.aboutMean, 0);
  // Flat data with noise are no better described than by their mean, and that is no fault.
  if (parts.some(({ visible }) => visible) && best.sumOfSquares > (patterned.length ? 1 : 4) * aboutMean) {
    const reason = `the best that it found, ${where}, is further from the data than a constant is.`;
    const remedy = 'Start from other values, vary other parameters, or check the model and the units.';
    throw new SolveError(
      'no-convergence',
      [`the fit failed: ${reason} ${remedy}`, ...edgeWarnings(names, minimum)].join('\n'),
    );
  }
  const ranked = parts.filter(({ count }) => count >= 8).sort((a, b) => a.scatter - b.scatter);
  const [least, most] = [ranked[0], ranked.at(-1)];
  const warnings: string[] = [];
  if (most?.visible && most.scatter > UNEQUAL * least.scatter) {
    const ratio = Number((most.scatter / least.scatter).toPrecision(2));
    const fault = `the residuals of ${most.name} are ${ratio} times those of ${least.name}, which skews the standard errors.`;
    warnings.push(`${fault} Give each its standard deviation, as with --sigma.`);
  }
  const freedom = best.residuals.length - names.length;
  const excess = best.sumOfSquares / freedom;
  // χ² for each degree of freedom has the mean 1 and the variance 2/freedom.
  if (measured.every(({ calibrated }) => calibrated) && excess > 2 + 4 * Math.sqrt(2 / freedom)) {
    const ratio = Number(Math.sqrt(excess).toPrecision(2));
    warnings.push(`the residuals are ${ratio} times the standard deviations given. ${MISFIT}`);
  }
  if (patterned.length) {
    const fault = `the residuals of ${listWords(patterned, 'and')} follow a pattern, so the standard errors are too small.`;
    warnings.push(`${fault} ${MISFIT}`);
  }
  return warnings;
}
