import { InputError, schema, type Schema, type SolveContext, type System } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { conditionOfExponents, ILL_CONDITIONED, singularExponents, wellConditioned } from './starting-weights.js';

/** The powers of t that the scheme is made exact for: in the solution, and in the explicit part of the right side. */
export interface CorrectionExponents {
  readonly solution: readonly number[];
  readonly source: readonly number[];
}

export type Corrections = 'auto' | readonly number[] | Partial<CorrectionExponents>;

const MOST_EXPONENTS = 10;
const MOST_AUTOMATIC = 5;
/** Past this condition number, starting weights have no correct digit to speak of. */
const HOPELESS = 1e14;

function exponentsSchema(): Schema<readonly number[]> {
  const list = schema.list(schema.number({ above: 0, max: 10 }), { min: 0, max: MOST_EXPONENTS });
  return schema.map(list, (exponents, path) => {
    const repeat = exponents.findIndex((exponent, i) =>
      exponents.slice(0, i).some((each) => Math.abs(each - exponent) < 1e-12),
    );
    if (repeat >= 0) {
      throw new InputError(`the exponent ${exponents[repeat]} is given twice. Remove one.`, {
        path: [...path, repeat],
      });
    }
    if (conditionOfExponents(exponents) < HOPELESS) return exponents;
    const fault = 'the exponents are too ill-conditioned for double precision to tell their powers apart.';
    throw new InputError(`${fault} Give fewer, or ones further apart, or use corrections: auto.`, { path });
  });
}

export function correctionsSchema(): Schema<Corrections> {
  const separate = schema.object({
    solution: schema.optional(exponentsSchema(), 'The powers of t in the solution.'),
    source: schema.optional(exponentsSchema(), 'The powers of t in the explicit part of the right-hand side.'),
  });
  return schema.union(exponentsSchema(), separate, schema.choice(['auto']));
}

/**
 * The power of t, if it is below 1, with which the right-hand side leaves its first value while the state is held.
 * A correction that misses such a power does more harm than none. It is read off two very short times, and is rounded to
 * a nearby multiple of an order, or to 1 − α, which a solution that starts as a straight line needs.
 */
function forcedExponents(system: System): number[] {
  const [start, end] = system.time;
  const near = Math.max(1e-10 * (end - start), 1e-12 * Math.abs(start));
  const [base, first, second] = [0, near, 4 * near].map((elapsed) => {
    const values = new Float64Array(system.size);
    system.rhs(start + elapsed, system.initial[0], values);
    return values;
  });
  const [small, large] = [first, second].map((values) => largestMagnitude(values.map((value, i) => value - base[i])));
  const measured = Math.log(large / small) / Math.log(4);
  if (!(small > 1e-12 * largestMagnitude(base) && measured > 0.02 && measured < 0.98)) return [];
  const likely = system.terms.flatMap(({ derivative: { order } }) => [order * Math.round(measured / order), 1 - order]);
  return [likely.find((exponent) => Math.abs(exponent - measured) < 0.03) ?? measured];
}

/** `auto` takes the leading powers below t^order that the orders and the right-hand side give rise to. */
export function correctionExponents(
  corrections: Corrections,
  system: System,
  { order, steps }: { order: number; steps: number },
  context: SolveContext,
): CorrectionExponents {
  if (corrections === 'auto') {
    const leading = singularExponents(system, order, Math.min(MOST_AUTOMATIC, steps), forcedExponents(system));
    const exponents = leading.every(Number.isInteger) ? [] : wellConditioned(leading, [], ILL_CONDITIONED / 100);
    return { solution: exponents, source: exponents };
  }
  const { solution = [], source = [] } =
    'length' in corrections ? { solution: corrections, source: corrections } : corrections;
  for (const exponents of [solution, source]) {
    const condition = conditionOfExponents(exponents);
    if (condition <= ILL_CONDITIONED) continue;
    const fault = `The correction exponents ${exponents.map((each) => Number(each.toPrecision(7))).join(', ')} are ill-conditioned`;
    const effect = `their weights lose about ${Math.round(Math.log10(condition))} digits`;
    context.warn(`${fault}: ${effect}. Give fewer, or ones further apart, or use corrections: auto.`);
  }
  return { solution, source };
}
