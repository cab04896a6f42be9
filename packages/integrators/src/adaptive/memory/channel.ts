import { hasStructure, type SparseOperator, type TimeTerm } from '@fracsolve/core';
import { STAGES } from '../collocation/stages.js';

/** The quantities w = mass · u + offset(t) under a derivative, and the equations in which they stand. */
export interface Channel {
  readonly count: number;
  /** The equation of each quantity, where they are not simply all in order. */
  readonly rows?: Int32Array;
  /** Called when the times of the step change. */
  setTimes?(start: number, stageTimes: Float64Array): void;
  /** The increments of w at the stages, from those of u. The result is valid until the next call. */
  increments(ofState: Float64Array): Float64Array;
}

/** Splits an array of stage values into one view for each stage. */
export function stageViews(values: Float64Array): Float64Array[] {
  const count = values.length / STAGES;
  return Array.from({ length: STAGES }, (_, j) => values.subarray(j * count, (j + 1) * count));
}

/** Holds only the rows that have entries, so that many orders in one system cost no more history than one. */
function sparseChannel({ size, rows: entryRows, columns, values }: SparseOperator): Channel {
  const slotOf = new Map([...new Set(entryRows)].map((row, slot) => [row, slot]));
  const slots = entryRows.map((row) => slotOf.get(row) as number);
  const count = slotOf.size;
  const out = new Float64Array(STAGES * count);
  function increments(ofState: Float64Array): Float64Array {
    for (let k = 0; k < out.length; k++) out[k] = 0;
    for (let k = 0; k < values.length; k++) {
      for (let j = 0; j < STAGES; j++) out[j * count + slots[k]] += values[k] * ofState[j * size + columns[k]];
    }
    return out;
  }
  return { count, rows: Int32Array.from(slotOf.keys()), increments };
}

function generalChannel({ mass, offset }: TimeTerm): Channel {
  const count = mass.size;
  const out = new Float64Array(STAGES * count);
  const moved = new Float64Array(offset ? STAGES * count : 0);
  const atStart = new Float64Array(offset ? count : 0);
  const [outStages, movedStages] = [stageViews(out), stageViews(moved)];
  return {
    count,
    setTimes(start, stageTimes) {
      if (!offset) return;
      offset(start, atStart);
      movedStages.forEach((stage, j) => {
        offset(stageTimes[j], stage);
        for (let i = 0; i < count; i++) stage[i] -= atStart[i];
      });
    },
    increments(ofState) {
      outStages.forEach((stage, j) => mass.apply(ofState.subarray(j * count, (j + 1) * count), stage));
      for (let k = 0; k < moved.length; k++) out[k] += moved[k];
      return out;
    },
  };
}

export function channelOf(term: TimeTerm): Channel {
  const { mass, offset } = term;
  if (!offset && hasStructure(mass, 'identity')) return { count: mass.size, increments: (ofState) => ofState };
  return !offset && hasStructure(mass, 'sparse') ? sparseChannel(mass) : generalChannel(term);
}

/** The quantities themselves at a time and a state. */
export function quantitiesAt(
  { mass, offset }: TimeTerm,
  { rows }: Channel,
  t: number,
  state: Float64Array,
): Float64Array {
  const [values, added] = [0, 0].map(() => new Float64Array(mass.size));
  mass.apply(state, values);
  offset?.(t, added);
  return rows ? Float64Array.from(rows, (row) => values[row]) : values.map((value, i) => value + added[i]);
}
