import { highestOrder, type Complex, type Derivative, type VaryingOrder, type WeightedOrder } from '@fracsolve/core';
import { powerDerivative } from '@fracsolve/fractional-operators';

/** A derivative of order up to 1 that acts on the `level`-th ordinary derivative of the unknown. */
export interface DerivativePiece {
  readonly level: number;
  readonly derivative: Derivative;
}

function fromPowers(type: string, powers: readonly WeightedOrder[], subtractsInitial: boolean): Derivative {
  return powerDerivative(type, highestOrder(powers), powers, subtractsInitial);
}

/** The derivative whose symbol is that of `derivative` over s^level. */
function lowered(derivative: Derivative, level: number): Derivative {
  const { type, order, subtractsInitial, analyticAngle } = derivative;
  function symbol(modulus: number, angle: number): Complex {
    const { re, im } = derivative.symbol(modulus, angle);
    const [cos, sin] = [Math.cos(level * angle) / modulus ** level, Math.sin(level * angle) / modulus ** level];
    return { re: re * cos + im * sin, im: im * cos - re * sin };
  }
  return { type, order: order - level, subtractsInitial, analyticAngle, symbol };
}

function levelOf(order: number): number {
  return Math.max(0, Math.ceil(order) - 1);
}

/** A varying order stays between two whole numbers, so it is one piece. */
function loweredVarying(derivative: Derivative, { orderAt, at }: VaryingOrder): DerivativePiece {
  const level = levelOf(derivative.order);
  const varying: VaryingOrder = {
    orderAt: (t) => orderAt(t) - level,
    at: (order) => splitDerivative(at(order + level))[0].derivative,
  };
  return { level, derivative: { ...lowered(derivative, level), varying } };
}

/**
 * Writes a derivative as a sum of pieces of order up to 1, by D^α u = D^(α − m) u^(m).
 * A whole order is the ordinary derivative whatever the type, so it never feels the initial value.
 */
export function splitDerivative(derivative: Derivative): DerivativePiece[] {
  const { type, order, powers, subtractsInitial, varying } = derivative;
  if (varying && order > 1) return [loweredVarying(derivative, varying)];
  if (order < 1 || (order === 1 && (subtractsInitial || !powers))) return [{ level: 0, derivative }];
  if (!powers) return [{ level: levelOf(order), derivative: lowered(derivative, levelOf(order)) }];
  const pieces: DerivativePiece[] = [];
  for (let level = 0; level <= levelOf(order); level++) {
    const own = powers
      .filter((power) => power.weight !== 0 && levelOf(power.order) === level)
      .map(({ order: whole, weight }) => ({ order: whole - level, weight }));
    const blind = own.filter((power) => subtractsInitial || power.order === 1);
    const others = own.filter((power) => !subtractsInitial && power.order !== 1);
    if (blind.length) pieces.push({ level, derivative: fromPowers(type, blind, true) });
    if (others.length) pieces.push({ level, derivative: fromPowers(type, others, false) });
  }
  return pieces;
}
