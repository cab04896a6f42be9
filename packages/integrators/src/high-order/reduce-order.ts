import {
  InputError,
  type KeyPath,
  type LinearOperator,
  type SolveContext,
  type System,
  type TimeTerm,
} from '@fracsolve/core';
import { isNumericalFailure } from '@fracsolve/core/internal';
import { powerDerivative } from '@fracsolve/fractional-operators';
import { factorize } from '@fracsolve/linalg';
import type { Offset } from '../common/offsets.js';
import { LongState } from './long-state.js';
import { splitDerivative } from './split-derivative.js';
import { startRate } from './start-rates.js';

/**
 * D[M u + g] is D[M (u + s)] with the shift s = M⁻¹ g. Where the order is above 1, the further unknowns are the
 * derivatives of u + s, so that g need never be differentiated but at the start. An offset that has its rates needs no shift.
 */
function shiftOf({ terms }: System): Offset | undefined {
  const high = terms.filter(({ derivative }) => derivative.order > 1);
  const { mass, offset } = high.find((term) => term.offset && !term.offsetRates) ?? {};
  if (!mass || !offset) return undefined;
  function refuse(reason: string, cause?: unknown): never {
    const remedy = 'Subtract the boundary values from the unknown, or use the scheme trapezoidal or bdf2.';
    throw new InputError(`A term of order above 1 has an offset, and ${reason}. ${remedy}`, { cause });
  }
  if (high.some((term) => term.mass !== mass || term.offset !== offset)) refuse('another such term has not the same');
  try {
    const factors = factorize([{ operator: mass, re: 1 }]);
    return (t, out) => {
      offset(t, out);
      factors.solve(out);
    };
  } catch (error) {
    if (isNumericalFailure(error)) refuse('its mass is singular', error);
    throw error;
  }
}

/** The same system with no order above 1: y′, y″, … become further unknowns, after the original ones. */
export function reduceOrder(system: System, context?: SolveContext): System {
  const pieces = system.terms.flatMap((term) =>
    splitDerivative(term.derivative).map((piece) => ({ ...term, ...piece })),
  );
  if (pieces.every(({ level }) => level === 0)) return { ...system, terms: pieces };

  const long = new LongState(system);
  const { size, places, rows, links, blocks } = long;
  const [original, values] = [0, 0].map(() => new Float64Array(system.size));
  function originalOf(state: Float64Array): Float64Array {
    for (let i = 0; i < original.length; i++) original[i] = state[i];
    return original;
  }
  /** The right side of each link is `linkFactor` times the next derivative. */
  function lift(f: System['rhs'], linkFactor: number): System['rhs'] {
    return (t, state, out) => {
      f(t, originalOf(state), values);
      for (let i = 0; i < values.length; i++) out[rows[i]] = values[i];
      for (const { row, column } of links) out[row] = linkFactor * state[column];
    };
  }
  function liftJacobian(jacobian: System['jacobian']): System['jacobian'] {
    return jacobian && ((t, state): LinearOperator[] => [long.rightSide(jacobian(t, originalOf(state)))]);
  }
  function inRows(offset: Offset, rowOf: (i: number) => number): Offset {
    return (t, out) => {
      offset(t, values);
      out.fill(0);
      for (let i = 0; i < values.length; i++) out[rowOf(i)] = values[i];
    };
  }

  const shift = shiftOf(system);
  const terms: TimeTerm[] = pieces.map(({ derivative, mass, offset, offsetRates, offsetBefore, level }) => {
    const own = level === 0 ? offset : offsetRates?.[level - 1];
    const before = offsetBefore && new Float64Array(size);
    if (before) offsetBefore[level].forEach((value, i) => (before[rows[i]] = value));
    return {
      derivative,
      mass: long.mass(mass, level),
      offset: own && inRows(own, (i) => rows[i]),
      offsetBefore: before && [before],
    };
  });
  terms.push({
    derivative: powerDerivative('caputo', 1, [{ order: 1, weight: 1 }]),
    mass: long.linkMass,
    offset: shift && inRows(shift, (i) => i),
  });

  const initial = new Float64Array(size);
  places.forEach((own, i) => own.forEach((place, level) => (initial[place] = system.initial[level]?.[i] ?? 0)));
  for (let level = 1; shift && level < places[0].length; level++) {
    startRate(shift, system.size, system.time, level, context).forEach(
      (rate, i) => (initial[places[i][level]] += rate),
    );
  }

  const sparsity = system.sparsity?.length === system.size ? new Array<ArrayLike<number>>(size) : undefined;
  if (sparsity) {
    system.sparsity?.forEach((uses, i) => (sparsity[rows[i]] = uses));
    for (const { row, column } of links) sparsity[row] = [column];
  }

  const { before, explain, names, linear, pathOf } = system;
  return {
    ...system,
    size,
    terms,
    blocks,
    sparsity,
    initial: [initial],
    names: names && blocks.flatMap(({ name, range }) => new Array<string>(range[1] - range[0]).fill(name)),
    rhs: lift(system.rhs, 1),
    before: before && { rhs: lift(before.rhs, 1), jacobian: liftJacobian(before.jacobian) },
    source: lift(system.source, 0),
    rounding: system.rounding && lift(system.rounding, 0),
    linear: long.rightSide(linear ? [linear] : []),
    boundarySource: undefined,
    pathOf: pathOf && ((row): KeyPath => pathOf(places.findIndex((own) => own.includes(row)))),
    jacobian: liftJacobian(system.jacobian),
    explain: explain && ((t, state): string | undefined => explain(t, originalOf(state))),
  };
}
