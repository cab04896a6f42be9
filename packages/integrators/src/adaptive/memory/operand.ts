import { hasStructure, type Interval, type SparseOperator, type TimeTerm } from '@fracsolve/core';
import { offsetAt, roundingOfOffset } from '../../common/offsets.js';
import { STAGES, stageViews } from '../collocation/stages.js';

/** The quantities w = mass · u + offset(t) under a derivative, and the equations in which they stand. */
export interface Operand {
  readonly count: number;
  /** The equation of each quantity, where they are not simply all in order. */
  readonly rows?: Int32Array;
  /** Called when the times of the step change. */
  setTimes?(stageTimes: Float64Array): void;
  /** Called when the step stands. */
  accept?(): void;
  /** The offsets on which the last step ended, or those before the start. */
  readonly lastOffsets?: Float64Array;
  /** The rounding error of each offset. */
  readonly rounding?: Float64Array;
  /** The increments of w at the stages, from those of u. The result is valid until the next call. */
  increments(ofState: Float64Array): Float64Array;
}

/** Holds only the rows that have entries, so that many orders in one system cost no more memory than one. */
function sparseOperand({ size, rows: entryRows, columns, values }: SparseOperator): Operand {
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

function generalOperand({ mass, offset, offsetBefore }: TimeTerm, time: Interval): Operand {
  const count = mass.size;
  const out = new Float64Array(STAGES * count);
  const outStages = stageViews(out);
  function ofMass(ofState: Float64Array): Float64Array {
    outStages.forEach((stage, j) => mass.apply(ofState.subarray(j * count, (j + 1) * count), stage));
    return out;
  }
  if (!offset) return { count, increments: ofMass };
  const offsets = stageViews(new Float64Array(STAGES * count));
  // A step goes on from the value on which the last one ended. Else neither would count a jump between the two.
  const atStart = offsetBefore?.[0].slice() ?? offsetAt(offset, count, time[0]);
  return {
    count,
    lastOffsets: atStart,
    rounding: roundingOfOffset(offset, count, time),
    setTimes: (stageTimes) => offsets.forEach((stage, j) => offset(stageTimes[j], stage)),
    accept: () => atStart.set(offsets[STAGES - 1]),
    increments(ofState) {
      ofMass(ofState);
      for (let j = 0; j < STAGES; j++) for (let i = 0; i < count; i++) outStages[j][i] += offsets[j][i] - atStart[i];
      return out;
    },
  };
}

export function operandOf(term: TimeTerm, time: Interval): Operand {
  const { mass, offset } = term;
  if (!offset && hasStructure(mass, 'identity')) return { count: mass.size, increments: (ofState) => ofState };
  return !offset && hasStructure(mass, 'sparse') ? sparseOperand(mass) : generalOperand(term, time);
}
