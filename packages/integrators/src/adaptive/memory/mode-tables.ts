import type { Complex } from '@fracsolve/core';
import { polar } from '../../common/complex.js';
import { RUNG } from '../collocation/step-sizes.js';
import { invert, radau } from '../collocation/radau.js';
import { Resolvent } from '../collocation/resolvent.js';
import { mixStages, STAGES, stageMatrix } from '../collocation/stages.js';

/**
 * A mode obeys m′ = −rate · m + w′, and the Radau step gives it the stage values (I + zA)⁻¹ (m + increments of w),
 * with z = rate · step. A row of a table holds `decay`, the response of the stages to m, and then `gain`, the response
 * of the end to the increments. For a complex rate, the imaginary parts follow in a second row.
 */
export const ROW = 2 * STAGES;

/** Below this z, a mode does not decay within a step to double precision. */
const LOG_SMALLEST = Math.log(1e-17);
/** No mode is faster: the fast tail of `ModeWeights` starts below this z at any accuracy. */
const LOG_LARGEST = Math.log(1e6);

/** The responses of modes whose rates lie on one ray of the complex plane, computed when first asked for. */
export class ModeTable {
  /** 1 for real rates, and 2 for complex ones. */
  readonly parts: number;
  /** The step in log(z) from one index to the next. */
  readonly spacing: number;
  readonly rows: Float64Array;
  /** The lowest index. Its mode does not decay within a step, so its row serves all slower ones, down to the rate 0. */
  readonly lowest: number;

  private readonly filled: Uint8Array;
  private readonly resolvents = new Map<number, Float64Array>();
  private readonly resolvent = new Resolvent();
  private readonly first = Float64Array.from({ length: STAGES }, (_, k) => Number(k === 0));
  private readonly fromModal: Float64Array;
  private readonly scratch = new Float64Array(STAGES);

  /** `angle` is the argument of the rates, and `division` the number of indices to a rung of the ladder. */
  constructor(
    readonly angle: number,
    readonly division: number,
  ) {
    this.parts = angle === 0 ? 1 : 2;
    this.spacing = RUNG / division;
    this.lowest = Math.floor(LOG_SMALLEST / this.spacing);
    this.filled = new Uint8Array(Math.ceil(LOG_LARGEST / this.spacing) - this.lowest);
    this.rows = new Float64Array(this.filled.length * this.parts * ROW);
    const { toModal } = radau();
    this.fromModal = stageMatrix((j, k) => toModal[k * STAGES + j]);
  }

  /** Where in `rows` the response for |z| = exp(index · spacing) starts. */
  rowAt(index: number): number {
    const slot = Math.max(0, index - this.lowest);
    const at = slot * this.parts * ROW;
    if (this.filled[slot] === 0) {
      this.writeRow(polar(Math.exp((slot + this.lowest) * this.spacing), this.angle), this.rows, at);
      this.filled[slot] = 1;
    }
    return at;
  }

  /** Writes the response for any z. */
  writeRow(z: Complex, out: Float64Array, at: number): void {
    const { resolvent } = this;
    const { toNodal } = radau();
    resolvent.factor(z.re, z.im);
    resolvent.solve(this.first, 0);
    this.writeParts(toNodal, out, at);
    resolvent.solve(toNodal, (STAGES - 1) * STAGES, -1);
    this.writeParts(this.fromModal, out, at + STAGES);
  }

  /** (I + zX)⁻¹ for |z| = exp(index · spacing): its real part, then its imaginary part. */
  resolventAt(index: number): Float64Array {
    let inverse = this.resolvents.get(index);
    if (!inverse) {
      const z = Math.exp(index * this.spacing);
      this.resolvent.factor(z * Math.cos(this.angle), z * Math.sin(this.angle));
      this.resolvents.set(index, (inverse = invert(this.resolvent)));
    }
    return inverse;
  }

  private writeParts(transform: Float64Array, out: Float64Array, at: number): void {
    for (let part = 0; part < this.parts; part++) {
      mixStages(transform, part ? this.resolvent.im : this.resolvent.re, this.scratch, 1);
      out.set(this.scratch, at + part * ROW);
    }
  }
}

/** A problem seldom has kernels on more rays than this. */
const MOST_TABLES = 4;
const tables: ModeTable[] = [];

/** The table of a ray. The last few are kept, as they depend on neither the order nor the problem. */
export function modeTable(angle: number, division: number): ModeTable {
  const found = tables.find((table) => table.angle === angle && table.division === division);
  if (found) return found;
  tables.unshift(new ModeTable(angle, division));
  tables.length = Math.min(tables.length, MOST_TABLES);
  return tables[0];
}
