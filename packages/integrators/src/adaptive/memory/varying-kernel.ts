// A derivative of varying order is, at each stage, the derivative of constant order that has the order of that time. The
// modes themselves do not depend on the order. Only their weights do, and the step's own matrix.
import { InputError, SolveError, type Derivative, type VaryingOrder } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { STAGES } from '../collocation/stages.js';
import { writeEigenvalues, type DifferentiationMatrix } from './differentiation-matrix.js';
import { isPowerLaw } from './find-contour.js';
import { modeError } from './mode-error.js';
import { ModeLadder } from './mode-ladder.js';
import { ModeWeights } from './mode-weights.js';
import { PowerFamily } from './power-family.js';
import { symbolOfStages } from './symbol-matrix.js';

/** One type of derivative, at any order from 0 to 1. */
export interface KernelFamily {
  /** The weights of the memory's slots for a step of this length. They are valid until the next call. */
  weights(order: number, length: number): Float64Array;
  /** Writes one row of the differentiation matrix. */
  writeRow(order: number, length: number, row: number, matrix: Float64Array): void;
  /** Writes the eigenvalues of the whole matrix of one order. */
  writeEigenvalues(order: number, length: number, out: number[]): void;
}

/** At a whole order a type may be the ordinary derivative, which has no modes. They are laid out for an order this far below. */
const BELOW_WHOLE = 1e-3;
/** An order this far above 1 is 1 but for the rounding of its expression. */
const ON_WHOLE = 1e-12;
/** The modes are tested at the orders of so many even times, and may miss their accuracy by this factor, as in `testedModes`. */
const TESTED = { times: 5, slack: 100, best: 1e-12 };

/** The derivative whose modes serve all orders: that of the highest, whose singularities lie nearest. */
export function layoutOf(derivative: Derivative): Derivative {
  return derivative.varying?.at(Math.min(derivative.order, 1 - BELOW_WHOLE)) ?? derivative;
}

/** The order has been checked over the span, but a program's function can hide a brief excursion from that. */
function orderWithin({ orderAt }: VaryingOrder, t: number): number {
  const order = orderAt(t);
  if (order > 0 && order <= 1 + ON_WHOLE) return Math.min(1, order);
  throw new InputError(`the order crosses a whole number near t = ${formatNumber(t)}. Keep it between two.`, {
    path: ['order'],
  });
}

/** Any type, from its symbol. That is about a hundred times the work of a power of s. */
function generalFamily({ at }: VaryingOrder, { contour, accuracy }: ModeLadder, span: number): KernelFamily {
  return {
    weights(order, length) {
      const weights = new ModeWeights(new ModeLadder(at(order), contour, accuracy), span);
      weights.select(length);
      return weights.values;
    },
    writeRow(order, length, row, matrix) {
      matrix.set(symbolOfStages(at(order), length).subarray(row * STAGES, (row + 1) * STAGES), row * STAGES);
    },
    writeEigenvalues: (order, length, out) => writeEigenvalues(at(order), length, out),
  };
}

/** The weights and the differentiation matrix of a derivative whose order differs from stage to stage. */
export class VaryingKernel {
  /** Its eigenvalues are those at the middle order, which is near enough for Newton's method. */
  readonly differentiation = {
    matrix: new Float64Array(STAGES * STAGES),
    eigenvalues: new Array<number>(STAGES).fill(0.5),
    scale: 1,
  } satisfies DifferentiationMatrix;
  private readonly orders = new Float64Array(STAGES);
  private readonly family: KernelFamily;
  private length = NaN;

  /** `slots` are the memory's own weights, which say which modes a step has. */
  constructor(
    private readonly varying: VaryingOrder,
    ladder: ModeLadder,
    slots: ModeWeights,
    [start, end]: readonly [number, number],
    accuracy: number,
  ) {
    const { derivative, contour } = ladder;
    const [power, ...others] = derivative.powers ?? [];
    const isPower =
      isPowerLaw(derivative) && others.length === 0 && power.weight === 1 && power.order === derivative.order;
    this.family = isPower ? new PowerFamily(ladder.step, slots) : generalFamily(varying, ladder, end - start);
    for (let k = 0; !isPower && k < TESTED.times; k++) {
      const order = Math.min(1 - BELOW_WHOLE, varying.orderAt(start + ((end - start) * k) / (TESTED.times - 1)));
      const { avoidable } = modeError(new ModeLadder(varying.at(order), contour, ladder.accuracy), end - start);
      if (avoidable <= Math.max(TESTED.best, TESTED.slack * accuracy)) continue;
      const fault = `No one set of modes fits the ${derivative.type} derivative at all of its orders.`;
      throw new SolveError('no-convergence', `${fault} Let the order vary less, or loosen rtol.`);
    }
  }

  prepare(length: number, stageTimes: Float64Array): void {
    const { orders, family, differentiation } = this;
    this.length = length;
    for (let j = 0; j < STAGES; j++) {
      orders[j] = orderWithin(this.varying, stageTimes[j]);
      family.writeRow(orders[j], length, j, differentiation.matrix);
    }
    family.writeEigenvalues((orders[STAGES / 2 - 1] + orders[STAGES / 2]) / 2, length, differentiation.eigenvalues);
  }

  readonly weightsAt = (stage: number): Float64Array => this.family.weights(this.orders[stage], this.length);
}
