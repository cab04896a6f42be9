// With its coefficients averaged, an operator acts on each mode by itself, as a small matrix across the fields. A sum of
// such operators is solved mode by mode, which preconditions the true sum.
import {
  hasStructure,
  SolveError,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
  type SpaceAction,
} from '@fracsolve/core';
import { dot, spend } from '@fracsolve/core/internal';
import { outerProduct } from '../common/nodes.js';
import { remembered } from '../common/remembered.js';
import type { FieldMesh } from './field-mesh.js';
import type { Modes } from './modes.js';
import { invert, symbolOf, type RowTerm } from './symbols.js';

interface ModeOperator extends LinearOperator {
  readonly structure: 'field-modes';
  /** Under row · fields + column: the factor of each mode. */
  readonly factors: ReadonlyMap<number, Float64Array>;
}

declare module '@fracsolve/core' {
  interface OperatorStructures {
    'field-modes': ModeOperator;
  }
}

/** The fields that have the same modes. What couples two such groups is left out. */
interface Group {
  readonly modes: Modes;
  readonly members: readonly number[];
}

/** Adds each mode times its factor to `out`, or with the sign −1 subtracts it. */
function addProducts(out: Float64Array, factors: Float64Array, modes: Float64Array, sign = 1): void {
  spend(out.length);
  for (let k = 0; k < out.length; k++) out[k] += sign * factors[k] * modes[k];
}

export class ModeOperators {
  private readonly groups: Group[];
  private readonly tables = new Map<string, Float64Array>();
  /** The share of the domain that each node of the cells stands for. */
  private readonly shares: Float64Array;

  constructor(private readonly mesh: FieldMesh) {
    const all = mesh.fields.map((field) => mesh.modesOf(field));
    this.groups = [...new Set(all)].map((modes) => ({
      modes,
      members: [...all.keys()].filter((k) => all[k] === modes),
    }));
    const weights = outerProduct(mesh.nodes.map((line) => line.weights));
    const volume = weights.reduce((sum, weight) => sum + weight);
    this.shares = weights.map((weight) => weight / volume);
  }

  of(terms: readonly RowTerm[]): ModeOperator {
    const { fields, size } = this.mesh;
    const factors = new Map<number, Float64Array>();
    for (const { row, field, actions, coefficients } of terms) {
      const group = this.groups.findIndex(({ members }) => members.includes(row) && members.includes(field));
      if (group < 0) continue;
      const [table, mean] = [this.tableOf(group, actions), dot(this.shares, coefficients)];
      const sum = remembered(factors, row * fields.length + field, () => new Float64Array(table.length));
      if (Number.isFinite(mean)) for (let k = 0; k < sum.length; k++) sum[k] += mean * table[k];
    }
    return {
      structure: 'field-modes',
      size,
      factors,
      apply: (vector, out) => {
        const modes = this.toModes(vector);
        const products = modes.map(({ length }) => new Float64Array(length));
        for (const [at, own] of factors)
          addProducts(products[Math.floor(at / fields.length)], own, modes[at % fields.length]);
        this.fromModes(products, out);
      },
      factorSum: (sum) => this.factor(sum),
    };
  }

  /** A mode is a standing wave, so it feels the mean of the symbols of the waves that it is made of. */
  private tableOf(group: number, actions: readonly SpaceAction[]): Float64Array {
    function real(kx: number, ky: number): number {
      const { size, turns } = symbolOf(actions, kx, ky);
      return size * Math.cos((turns * Math.PI) / 2);
    }
    return remembered(this.tables, `${group} ${JSON.stringify(actions)}`, () =>
      this.groups[group].modes.table((x, y) => {
        const [kx, ky] = [x, y].map((square) => Math.sqrt(Math.abs(square)));
        return (real(kx, ky) + real(kx, -ky)) / 2;
      }),
    );
  }

  private toModes(vector: Float64Array): Float64Array[] {
    return this.mesh.fields.map((field) => this.mesh.modesOf(field).to.apply(field.partOf(vector)));
  }

  private fromModes(modes: readonly Float64Array[], out: Float64Array): void {
    this.mesh.fields.forEach((field, k) => out.set(this.mesh.modesOf(field).from.apply(modes[k]), field.start));
  }

  /** The entries of the inverse across one group: for each pair of its members, the real and the imaginary parts. */
  private inverseOf({ members }: Group, sum: readonly ScaledOperator[]): Float64Array[][] {
    const { fields } = this.mesh;
    const [count, { size }] = [members.length, fields[members[0]]];
    const entries = members.flatMap((row) =>
      members.map((column) => {
        const parts = [0, 0].map(() => new Float64Array(size));
        for (const { operator, re, im = 0 } of sum) {
          const factors = hasStructure(operator, 'field-modes')
            ? operator.factors.get(row * fields.length + column)
            : row === column && new Float64Array(size).fill(1);
          for (let k = 0; factors && k < size; k++) {
            parts[0][k] += re * factors[k];
            parts[1][k] += im * factors[k];
          }
        }
        return parts;
      }),
    );
    const [re, im] = [0, 0].map(() => new Float64Array(count * count));
    spend(4 * count ** 3 * size);
    for (let k = 0; k < size; k++) {
      for (let at = 0; at < re.length; at++) {
        re[at] = entries[at][0][k];
        im[at] = entries[at][1][k];
      }
      if (!Number.isFinite(invert(count, re, im)[0]))
        throw new SolveError('singular', 'The equations are singular in one mode. Check that they fix every field.');
      for (let at = 0; at < re.length; at++) {
        entries[at][0][k] = re[at];
        entries[at][1][k] = im[at];
      }
    }
    return entries;
  }

  private factor(sum: readonly ScaledOperator[]): Factorization | undefined {
    if (sum.some(({ operator: { structure } }) => structure !== 'field-modes' && structure !== 'identity'))
      return undefined;
    const inverses = this.groups.map((group) => this.inverseOf(group, sum));
    return {
      solve: (re, im) => {
        const [real, imaginary] = [this.toModes(re), im && this.toModes(im)];
        const [outRe, outIm] = [0, 0].map(() => real.map(({ length }) => new Float64Array(length)));
        this.groups.forEach(({ members }, g) =>
          inverses[g].forEach(([p, q], at) => {
            const [row, column] = [members[Math.floor(at / members.length)], members[at % members.length]];
            addProducts(outRe[row], p, real[column]);
            if (!imaginary) return;
            addProducts(outRe[row], q, imaginary[column], -1);
            addProducts(outIm[row], p, imaginary[column]);
            addProducts(outIm[row], q, real[column]);
          }),
        );
        this.fromModes(outRe, re);
        if (im) this.fromModes(outIm, im);
      },
    };
  }
}
