import { schema, type TimeScheme, type WeightedOrder } from '@fracsolve/core';
import { adamsRule, integralsOfPower, lagrangeRule, stepIntegralsOfPower } from '@fracsolve/fractional-operators';
import { gamma, reciprocalGamma } from '@fracsolve/special-functions';
import { needsKernel, needsPowers, powersOf, type EquationGroup } from '../convolution/groups.js';
import type { Formula, FormulaOf } from '../convolution/channels.js';
import { derivativeRules, warnOfSteepStart } from '../convolution/derivative-rules.js';
import { MOST_PICARD_UNKNOWNS, picardBytes, picardIteration } from '../convolution/picard.js';
import { exactForPowers } from '../convolution/starting-weights.js';
import { checkEnoughSteps, startConvolution } from '../convolution/stepper.js';
import { fixedStepMembers, stepsOption, type TimeGrid } from '../common/fixed-steps.js';
import { reduceOrder } from '../high-order/reduce-order.js';
import { adamsFormula, adamsOrder, fewestAdamsSteps, solePower } from '../convolution/adams-formula.js';
import {
  correctionExponents,
  correctionsSchema,
  type CorrectionExponents,
  type Corrections,
} from '../convolution/imex-corrections.js';
import { convolutionFootprint } from '../convolution/footprint.js';
import { reducedSize } from '../common/footprint.js';

export interface ImexOptions {
  readonly steps: number;
  readonly order: number;
  readonly corrections: Corrections;
  readonly iteration: 'none' | 'picard';
  readonly tolerance: number;
}

declare module '@fracsolve/core' {
  interface TimeSchemes {
    imex: Partial<ImexOptions>;
  }
}

/** What the left side of the papers gives for (t/h)^exponent: the step integral of its Caputo derivative. */
function exactHistory({ order, weight }: WeightedOrder, exponent: number, { step, steps }: TimeGrid): Float64Array {
  const factor = weight * step ** -order * gamma(exponent + 1) * reciprocalGamma(exponent + 1 - order);
  return stepIntegralsOfPower(order, exponent - order, steps).map((value) => factor * value);
}

/**
 * Extrapolating the newest source value in the Adams–Moulton formula gives the Adams–Bashforth one. So the corrections of
 * the source's integral and of its extrapolation are together those that make that formula exact.
 */
function imexFormula(group: EquationGroup, grid: TimeGrid, order: number, exponents: CorrectionExponents): Formula {
  const { step, steps } = grid;
  const power = solePower(group);
  const integral = (exponent: number): Float64Array => stepIntegralsOfPower(power?.order ?? 0, exponent, steps);
  const terms = power
    ? adamsFormula(group, grid, { order }, 'split').terms.map((rule) =>
        exactForPowers(rule, exponents.solution, steps, (exponent) => exactHistory(power, exponent, grid)),
      )
    : derivativeRules(group, grid, (derivative) => {
        const asIntegrals = powersOf(derivative).map((each) => ({ ...each, order: -each.order }));
        const exact = (exponent: number): Float64Array => integralsOfPower(asIntegrals, exponent, step, steps);
        return exactForPowers(lagrangeRule(derivative, { ...grid, degree: order }), exponents.solution, steps, exact);
      });
  const [moulton, bashforth] = (['moulton', 'bashforth'] as const).map((kind) =>
    adamsRule(power?.order ?? 0, order, kind),
  );
  const linear = power ? exactForPowers(moulton, exponents.solution, steps, integral) : moulton;
  return { terms, right: { linear, source: exactForPowers(bashforth, exponents.source, steps, integral) } };
}

function isCorrected(corrections: Corrections): boolean {
  return corrections === 'auto' || Object.values(corrections).flat().length > 0;
}

/** About as many exponents as `auto` finds. */
const AUTO_CORRECTIONS = 3;

function expectedCorrections(corrections: Corrections): number {
  if (corrections === 'auto') return AUTO_CORRECTIONS;
  const lists: readonly (readonly number[] | undefined)[] = Array.isArray(corrections)
    ? [corrections]
    : Object.values(corrections);
  return Math.max(0, ...lists.map((list) => list?.length ?? 0));
}

/**
 * IMEX(0) and IMEX(1) of Zhou, Suzuki, Zhang and Zayernouri (2020), for D^α u = L u + N(t, u): the fractional
 * Adams–Moulton method with N extrapolated, and with Lubich's corrections for the powers of t in u and in N.
 */
export const imex: TimeScheme<ImexOptions> = {
  ...fixedStepMembers,
  contract: 1,
  name: 'imex',
  summary:
    'Implicit in the linear part and explicit in the rest, of order 1 or 2, with corrections for a singular start',
  options: schema.object({
    steps: stepsOption(),
    order: schema.withDefault(schema.integer({ min: 1, max: 2 }), 2, 'The order of convergence.'),
    corrections: schema.withDefault(
      correctionsSchema(),
      [],
      'The powers of t to be exact for: a list, { solution, source } with a list each, or auto.',
    ),
    iteration: schema.withDefault(
      schema.choice(['none', 'picard']),
      'none',
      'none goes step by step; picard solves all steps at once, by iterating on their Toeplitz system.',
    ),
    tolerance: schema.withDefault(
      schema.number({ min: 1e-15, below: 1 }),
      1e-10,
      'The relative change at which the Picard iteration ends.',
    ),
  }),
  decline(system, { corrections, iteration }) {
    if (iteration === 'picard' && system.size > MOST_PICARD_UNKNOWNS) {
      return `iteration: picard takes up to ${MOST_PICARD_UNKNOWNS} unknowns and this has ${system.size}, so it needs iteration: none`;
    }
    const uncorrectable = isCorrected(corrections) && needsPowers(system);
    return needsKernel(system) ?? (uncorrectable ? `with corrections, ${uncorrectable}` : undefined);
  },
  order: adamsOrder,
  footprint(system, { steps, corrections, iteration }) {
    const count = expectedCorrections(corrections);
    const footprint = convolutionFootprint(system, {
      steps,
      startingWeights: count + 1,
      fitsPowers: count > 0,
      coupledSteps: count,
    });
    // A system that is too large for the iteration is declined, with a better message.
    if (iteration !== 'picard' || system.unknowns > MOST_PICARD_UNKNOWNS) return footprint;
    return {
      bytes: footprint.bytes + picardBytes(steps, reducedSize(system)),
      remedy: 'Take fewer steps, or use iteration: none.',
    };
  },
  start(given, options, context) {
    const { steps, order, corrections, iteration, tolerance } = options;
    const system = reduceOrder(given, context);
    warnOfSteepStart(system, 'imex', context);
    const exponents = correctionExponents(corrections, system, options, context);
    const count = Math.max(exponents.solution.length, exponents.source.length);
    checkEnoughSteps(steps, count, `a scheme with ${count} corrections`);
    checkEnoughSteps(steps, fewestAdamsSteps(system, options), `order ${order}`);
    const formula: FormulaOf = (group, grid) => imexFormula(group, grid, order, exponents);
    const solveAll = iteration === 'picard' ? picardIteration(tolerance) : undefined;
    const recipe = { name: 'imex', steps, formula, solveAll, degree: order };
    return startConvolution(system, recipe, context, given.size);
  },
};
