// The equations of a step whose length tends to 0. An unknown with a derivative cannot move in such a step, so what is left
// is the jump: that of an algebraic unknown, of one under a bounded kernel, or of one that an impulse drives.
import {
  blocksOf,
  LIMITS,
  sparseOperator,
  type Factorization,
  type LinearOperator,
  type SolveContext,
  type System,
} from '@fracsolve/core';
import { isNumericalFailure } from '@fracsolve/core/internal';
import { factorize } from '@fracsolve/linalg';
import { factorInScales } from '@fracsolve/linalg/internal';
import { forEachNonzero } from '../../common/entries.js';
import { jacobianOf, type Jacobian } from '../../jacobian/jacobian.js';
import { scatter } from '../newton/rounding.js';
import { dampedNewton } from './damped-newton.js';

/**
 * The limit is taken from two steps, of 1/`rate` times the span. A derivative multiplies a change by its symbol at that rate.
 * At an order near 0 the symbol is still modest there, so all unbounded ones are raised by the same `boost`.
 */
const STEPS = [
  { rate: 1e40, boost: 1e30 },
  { rate: 1e80, boost: 1e60 },
] as const;
type Step = (typeof STEPS)[number];
/** A change that differs by this factor between the two steps vanishes in the limit, or has none. */
const DRIFT = 2;
/** Each column is scaled so that its largest derivative has this size: above any Jacobian's entry, which the pivots need. */
const LEADING = 1e12;

/** So many products with vectors of mixed signs add up to about the magnitudes in a row. */
const PROBES = 4;

/** Two jumps that cancel to this share are equal but for the error of Newton's method. */
const CANCELLED = 1e-13;

/** The two sides of one moment. */
export interface Moment {
  readonly t: number;
  readonly before: Float64Array;
  /** The left side of each equation just before. It is 0 at the start. */
  readonly level?: Float64Array;
  /** For each term, how far its quantities jump beside the unknowns. */
  readonly known?: readonly (Float64Array | undefined)[];
  /** How far each unknown may be off. A residual that this explains calls for no jump. */
  readonly doubt: Float64Array;
  /** True to let no bounded kernel jump. */
  readonly isRigid?: boolean;
}

export interface Limit {
  readonly change: Float64Array;
  /** The unknowns that are infinite just after the moment. Their `change` is 0. */
  readonly unbounded: readonly number[];
}

export class Instant {
  /** 1 for each algebraic unknown. */
  readonly algebraic: Uint8Array;
  readonly jacobian: Jacobian;

  /** No order of `system` is above 1. */
  constructor(
    readonly system: System,
    context: SolveContext,
  ) {
    this.jacobian = jacobianOf(system, context);
    this.algebraic = new Uint8Array(system.size);
    for (const { range, algebraic } of blocksOf(system)) this.algebraic.fill(Number(algebraic), ...range);
  }

  /** The jump of each unknown, or nothing where Newton's method finds none. */
  limit(moment: Moment): Limit | undefined {
    const level = this.levelOf(moment);
    const [coarse, fine] = STEPS.map((step) => this.solve({ ...moment, level }, step));
    if (!coarse || !fine) return undefined;
    const unbounded: number[] = [];
    const change = fine.map((value, i) => {
      if (
        Math.abs(value) > DRIFT * Math.abs(coarse[i]) &&
        Math.abs(value) > LEADING * Math.abs(moment.before[i]) + 1 / LEADING
      )
        unbounded.push(i);
      return Math.abs(value) <= DRIFT * Math.abs(coarse[i]) && Math.abs(coarse[i]) <= DRIFT * Math.abs(value)
        ? value
        : 0;
    });
    return { change, unbounded };
  }

  /**
   * The unknowns that would be infinite if these equations were disturbed ever so little. Nothing, where the equations do
   * not determine the unknowns at all.
   */
  sensitiveTo(moment: Moment, disturbance: Float64Array): number[] | undefined {
    const [coarse, fine] = STEPS.map((step) =>
      this.linearize(moment.t, moment.before, this.gains(moment, step))?.(disturbance),
    );
    if (!coarse || !fine) return undefined;
    return [...fine.keys()].filter((i) => !(Math.abs(fine[i]) <= DRIFT * Math.abs(coarse[i]) + LEADING));
  }

  /** The left sides, with the residuals that are mere noise added in. A derivative would magnify those without bound. */
  private levelOf({ t, before, level, doubt }: Moment): Float64Array {
    const { size, rhs } = this.system;
    const [values, noise] = [new Float64Array(size), new Float64Array(size)];
    rhs(t, before, values);
    for (const part of this.jacobian(t, before)) addMagnitudes(part, doubt, noise);
    return values.map((value, i) => (Math.abs(value - (level?.[i] ?? 0)) <= noise[i] ? value : (level?.[i] ?? 0)));
  }

  private gains({ t, isRigid }: Moment, { rate, boost }: Step): number[] {
    const [start, end] = this.system.time;
    const s = rate / (end - start);
    return this.system.terms.map(({ derivative }) => {
      const { varying, boundedKernel } = derivative;
      const now = varying?.at(Math.min(1, varying.orderAt(t))) ?? derivative;
      const symbol = now.symbol(s, 0).re;
      return (Number.isFinite(symbol) ? symbol : s ** now.order) * (boundedKernel && !isRigid ? 1 : boost);
    });
  }

  private solve(moment: Moment, step: Step): Float64Array | undefined {
    const { t, before, level, known } = moment;
    const { size, terms, rhs } = this.system;
    const gains = this.gains(moment, step);
    const moved = new Float64Array(size);
    const after = (change: Float64Array): Float64Array => change.map((value, i) => before[i] + value);
    function residual(change: Float64Array): Float64Array {
      const values = new Float64Array(size);
      rhs(t, after(change), values);
      level?.forEach((value, i) => (values[i] -= value));
      terms.forEach(({ mass }, k) => {
        mass.apply(change, moved);
        for (let i = 0; i < size; i++) values[i] -= gains[k] * withoutRounding(moved[i], known?.[k]?.[i] ?? 0);
      });
      return values;
    }
    return dampedNewton(before, residual, (change) => this.linearize(t, after(change), gains));
  }

  /** Solves with the matrix Σ gain · mass − Jacobian, unless that is singular. */
  private linearize(
    t: number,
    state: Float64Array,
    gains: readonly number[],
  ): ((residual: Float64Array) => Float64Array) | undefined {
    const parts = this.jacobian(t, state);
    const isMatrixFree = parts.some(({ pointwise }) => pointwise);
    let factors: Factorization | undefined;
    try {
      if (isMatrixFree) factors = this.byIteration(parts, gains);
      if (!isMatrixFree || state.length <= LIMITS.unknowns) factors ??= this.byEntries(parts, gains);
    } catch (error) {
      if (!isNumericalFailure(error)) throw error;
    }
    return (
      factors &&
      ((residual) => {
        const solution = residual.slice();
        factors.solve(solution);
        return solution;
      })
    );
  }

  /** For coupled fields that keep no matrix. A field under a derivative moves by about 1/gain. */
  private byIteration(parts: readonly LinearOperator[], gains: readonly number[]): Factorization | undefined {
    const { size, terms } = this.system;
    const [scales, product] = [new Float64Array(size).fill(1), new Float64Array(size)];
    for (const { range } of blocksOf(this.system)) {
      const probe = scatter(size).fill(0, 0, range[0]).fill(0, range[1]);
      const felt = gains.filter((_, k) => {
        terms[k].mass.apply(probe, product);
        return product.some(Boolean);
      });
      scales.fill(1 / Math.max(1, ...felt), ...range);
    }
    const masses = terms.map(({ mass }, k) => ({ operator: mass, re: gains[k] }));
    return factorInScales([...masses, ...parts.map((operator) => ({ operator, re: -1 }))], scales);
  }

  private byEntries(parts: readonly LinearOperator[], gains: readonly number[]): Factorization {
    const { size, terms } = this.system;
    const [rows, columns, values]: number[][] = [[], [], []];
    function add(operator: LinearOperator, factor: number): void {
      forEachNonzero(operator, (row, column, value) => {
        rows.push(row);
        columns.push(column);
        values.push(factor * value);
      });
    }
    terms.forEach(({ mass }, k) => add(mass, gains[k]));
    const scales = new Float64Array(size).fill(1);
    columns.forEach((j, k) => (scales[j] = Math.min(scales[j], LEADING / Math.abs(values[k]))));
    for (const part of parts) add(part, -1);
    const scaled = Float64Array.from(values, (value, k) => value * scales[columns[k]]);
    const operator = sparseOperator(size, Int32Array.from(rows), Int32Array.from(columns), scaled);
    const factors = factorize([{ operator, re: 1 }]);
    return {
      solve(solution) {
        factors.solve(solution);
        for (let j = 0; j < size; j++) solution[j] *= scales[j];
      },
    };
  }
}

/** Adds Σ |entry| · size to each row's sum. For an operator that keeps no matrix, a few products stand in. */
function addMagnitudes(operator: LinearOperator, sizes: Float64Array, sums: Float64Array): void {
  if (!operator.pointwise)
    return forEachNonzero(operator, (row, column, value) => (sums[row] += Math.abs(value) * sizes[column]));
  const { size } = operator;
  const [signs, product] = [scatter(PROBES * size), new Float64Array(size)];
  for (let at = 0; at < signs.length; at += size) {
    operator.apply(
      sizes.map((value, i) => value * signs[at + i]),
      product,
    );
    product.forEach((value, row) => (sums[row] += Math.abs(value)));
  }
}

/** The sum of two jumps. Where they cancel, the derivative would magnify their rounding without bound. */
export function withoutRounding(first: number, second: number): number {
  return Math.abs(first + second) > CANCELLED * Math.abs(second) ? first + second : 0;
}
