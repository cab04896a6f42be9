// A quotient of high order as several in series. The roots of a long polynomial move far when its coefficients are
// rounded, so a chain of resonances or of equal lags is solved factor by factor.
import type { TransferFraction } from '@fracsolve/core';
import type { Product } from './fraction.js';
import { exceeds, highest, sumTimes, type Sum } from './sums.js';

/** Up to this order, multiplying out costs too few digits to matter, and one stage has the fewest unknowns. */
const LONGEST_WHOLE = 8;

const term = (coefficient: number, order = 0, delay = 0): Sum => [{ coefficient, order, delay }];
const spare = ({ numerator, denominator }: TransferFraction): number => highest(denominator) - highest(numerator);
const lastCoefficient = (sum: Sum): number => sum[sum.length - 1].coefficient;

/** The stages, from the input to the output. `whole` is the product multiplied out, and has no more zeros than poles. */
export function stagesOf({ lead, factors }: Product, whole: TransferFraction): TransferFraction[] {
  if (whole.numerator.length === 0 || highest(whole.denominator) <= LONGEST_WHOLE) return [whole];
  const side = (sign: number): Sum[] => [
    ...factors.flatMap(({ sum, power }) => new Array<Sum>(Math.max(0, sign * power)).fill(sum)),
    ...(sign * lead.order > 0 ? [term(1, sign * lead.order)] : []),
  ];
  const stages = side(-1).map((denominator) => ({ numerator: term(1), denominator }));
  // Each factor above the line joins the stage with the most poles to spare. Where those are too few, stages merge.
  for (const zeros of side(1).sort((a, b) => highest(b) - highest(a))) {
    const [stage] = stages.sort((a, b) => spare(b) - spare(a));
    stage.numerator = sumTimes(stage.numerator, zeros);
    while (stages.length > 1 && exceeds(highest(stage.numerator), highest(stage.denominator))) {
      const [next] = stages.splice(1, 1);
      stage.numerator = sumTimes(stage.numerator, next.numerator);
      stage.denominator = sumTimes(stage.denominator, next.denominator);
    }
  }
  // The first stage takes the gain, and the others about 1, so that all signals are of the size of the output.
  const gains = stages.map(({ numerator, denominator }) => lastCoefficient(denominator) / lastCoefficient(numerator));
  const first = gains.slice(1).reduce((rest, gain) => rest / gain, lead.coefficient);
  return stages.map(({ numerator, denominator }, k) => ({
    numerator: sumTimes(numerator, k ? term(gains[k]) : term(first, 0, lead.delay)),
    denominator,
  }));
}
