import { hasStructure, sparseOperator, type LinearOperator, type System, type TimeTerm } from '@fracsolve/core';
import { powerDerivative } from '@fracsolve/fractional-operators';
import { toDense } from '@fracsolve/linalg';
import { splitDerivative } from './split-derivative.js';

interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

function entriesOf(operator: LinearOperator): Entry[] {
  const { size } = operator;
  if (hasStructure(operator, 'identity'))
    return Array.from({ length: size }, (_, i) => ({ row: i, column: i, value: 1 }));
  if (hasStructure(operator, 'sparse')) {
    return Array.from(operator.values, (value, k) => ({ row: operator.rows[k], column: operator.columns[k], value }));
  }
  const entries: Entry[] = [];
  toDense(operator).forEach(
    (value, k) => value !== 0 && entries.push({ row: Math.floor(k / size), column: k % size, value }),
  );
  return entries;
}

function fromEntries(size: number, entries: readonly Entry[]): LinearOperator {
  const rows = Int32Array.from(entries, ({ row }) => row);
  const columns = Int32Array.from(entries, ({ column }) => column);
  return sparseOperator(
    size,
    rows,
    columns,
    Float64Array.from(entries, ({ value }) => value),
  );
}

/** For each unknown, the places of y, y′, y″, … in the longer state. The original unknowns keep theirs. */
function placeDerivatives({ size, terms }: System): number[][] {
  const places = Array.from({ length: size }, (_, i) => [i]);
  let next = size;
  for (const { derivative, mass } of terms) {
    for (const { column } of entriesOf(mass))
      while (places[column].length < derivative.order) places[column].push(next++);
  }
  return places;
}

/**
 * The same system with no order above 1: y′, y″, … become further unknowns, after the original ones.
 * An equation moves to the row of its unknown's highest derivative, so that diagonal masses stay diagonal.
 */
export function reduceOrder(system: System): System {
  const pieces = system.terms.flatMap((term) =>
    splitDerivative(term.derivative).map((piece) => ({ ...term, ...piece })),
  );
  if (pieces.every(({ level }) => level === 0)) return { ...system, terms: pieces };

  const places = placeDerivatives(system);
  const size = places.flat().length;
  const rowOf = places.map((own) => own[own.length - 1]);
  /** The right sides of (y^(k))′ = y^(k+1). */
  const chain = places.flatMap((own) => own.slice(1).map((column, k) => ({ row: own[k], column, value: 1 })));
  const moved = (operator: LinearOperator, level = 0): Entry[] =>
    entriesOf(operator).map(({ row, column, value }) => ({ row: rowOf[row], column: places[column][level], value }));
  const withChain = (parts: readonly LinearOperator[]): LinearOperator =>
    fromEntries(size, [...chain, ...parts.flatMap((part) => moved(part))]);

  const terms: TimeTerm[] = pieces.map(({ derivative, mass, level }) => ({
    derivative,
    mass: fromEntries(size, moved(mass, level)),
  }));
  terms.push({
    derivative: powerDerivative('caputo', 1, [{ order: 1, weight: 1 }]),
    mass: fromEntries(
      size,
      chain.map((entry) => ({ ...entry, column: entry.row })),
    ),
  });

  const initial = new Float64Array(size);
  places.forEach((own, i) => own.forEach((place, level) => (initial[place] = system.initial[level]?.[i] ?? 0)));

  const [original, values] = [0, 0].map(() => new Float64Array(system.size));
  function originalOf(state: Float64Array): Float64Array {
    for (let i = 0; i < original.length; i++) original[i] = state[i];
    return original;
  }
  function lift(f: System['rhs'], chainFactor: number): System['rhs'] {
    return (t, state, out) => {
      f(t, originalOf(state), values);
      for (let i = 0; i < values.length; i++) out[rowOf[i]] = values[i];
      for (const { row, column } of chain) out[row] = chainFactor * state[column];
    };
  }

  const { jacobian, explain, names, linear } = system;
  const longNames = new Array<string>(size);
  names?.forEach((name, i) => places[i].forEach((place, level) => (longNames[place] = name + "'".repeat(level))));
  return {
    ...system,
    size,
    terms,
    initial: [initial],
    names: names && longNames,
    rhs: lift(system.rhs, 1),
    source: lift(system.source, 0),
    rounding: system.rounding && lift(system.rounding, 0),
    linear: withChain(linear ? [linear] : []),
    jacobian: jacobian && ((t, state): LinearOperator[] => [withChain(jacobian(t, originalOf(state)))]),
    explain: explain && ((t, state): string | undefined => explain(t, originalOf(state))),
  };
}
