import { InputError, type Interval, type SolveContext } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { differences } from '../common/differences.js';
import { offsetAt, roundingOfOffset, type Offset } from '../common/offsets.js';

/** The step of the differences is halved this many times, which takes it to the last digits of the span. */
const HALVINGS = 48;
/** Each of Aitken's passes removes one power of the step, whole or not. More passes only magnify rounding. */
const PASSES = 5;
/** A rate that is less sure than this share of its size may not exist at all. */
const MOST_DOUBT = 1e-3;
/** The doubt is a generous bound, so it is worth a warning only this far above the tolerance. */
const DOUBT_MARGIN = 10;
/** An estimate whose changes are lost in rounding may still be this many times its doubt off, as that of t^1.01 is. */
const HIDDEN_DRIFT = 1000;

interface Estimate {
  readonly value: number;
  readonly doubt: number;
}

/** Aitken's extrapolation of each three estimates in a row, where they converge. */
function extrapolated(estimates: readonly Estimate[]): Estimate[] {
  return estimates.slice(2).map((last, k) => {
    const change = last.value - estimates[k + 1].value;
    const ratio = change / (estimates[k + 1].value - estimates[k].value);
    if (!(Math.abs(ratio) < 1)) return last;
    return { value: last.value + (change * ratio) / (1 - ratio), doubt: last.doubt / (1 - ratio) ** 2 };
  });
}

/**
 * The limit of estimates with shorter and shorter steps, whose `doubt` is their rounding. A longer step has less, but
 * may reach past a corner. So its estimate counts only if it agrees with the best of the shorter ones.
 */
function limitOf(estimates: readonly Estimate[]): Estimate {
  const passes = [estimates];
  while (passes.length <= PASSES) passes.push(extrapolated(passes[passes.length - 1]));
  let best: Estimate = { value: 0, doubt: Infinity };
  for (let back = 1; back < estimates.length; back++) {
    for (const pass of passes.filter(({ length }) => length >= back + 2)) {
      const [first, second, { value, doubt: rounding }] = pass.slice(pass.length - back - 2);
      const [change, before] = [Math.abs(value - second.value), Math.abs(second.value - first.value)];
      // Changes that fall slowly have much still to come.
      const doubt = rounding + before + (change > rounding ? change / Math.max(0, 1 - change / before) : change);
      if (doubt < best.doubt && Math.abs(value - best.value) <= HIDDEN_DRIFT * best.doubt + doubt)
        best = { value, doubt };
    }
  }
  return best;
}

/**
 * The derivative of this `degree` of a term's offset at the start. A derivative of an order above the degree needs it,
 * as it needs that of u. The offset is known only as a function, and may start like t^1.5.
 * With a `context`, a rate that rounding leaves less sure than the tolerance gets a warning.
 */
export function startRate(
  offset: Offset,
  size: number,
  [start, end]: Interval,
  degree: number,
  context?: SolveContext,
): Float64Array {
  const valuesAt = (t: number): Float64Array => offsetAt(offset, size, Math.min(t, end));
  if (degree === 0) return valuesAt(start);
  // Powers of two add to the start with no rounding, as long as they move it at all.
  const longest = 2 ** Math.floor(Math.log2((end - start) / degree));
  const steps = Array.from({ length: HALVINGS }, (_, k) => longest / 2 ** k).filter((step) => start + step / 2 > start);
  const samples = steps.map((step) => Array.from({ length: degree + 1 }, (_, j) => valuesAt(start + j * step)));
  const rounding = roundingOfOffset(offset, size, [start, end]);
  const what = `a derivative of order ${degree} of the boundary values at t = ${formatNumber(start)}`;
  return new Float64Array(size).map((_, i) => {
    const rows = samples.map((row) => row.map((values) => values[i]));
    const [least, most] = [Math.min(...rows.flat()), Math.max(...rows.flat())];
    if (least === most) return 0;
    const noise = Math.max(rounding[i], Number.EPSILON * Math.max(-least, most));
    const { value, doubt } = limitOf(
      rows.map((row, k) => ({
        value: differences(Float64Array.from(row), degree)[0] / steps[k] ** degree,
        doubt: noise * (2 / steps[k]) ** degree,
      })),
    );
    const share = doubt / (Math.abs(value) + (most - least) / longest ** degree);
    if (!(share <= MOST_DOUBT))
      throw new InputError(
        `A time derivative of higher order needs ${what}, and none can be found. Make them start more smoothly.`,
      );
    if (context && share > DOUBT_MARGIN * context.rtol) {
      context.warn(
        `The tolerance may be missed, as rounding blurs ${what}. Subtract their constant part, or loosen rtol.`,
      );
    }
    return value;
  });
}
