// A system of order m in time becomes one of first order in m parts: u, u′, u″, … Its matrices are then made of m × m
// blocks. All rows of blocks but the last only say that one part is the derivative of another, so they can be
// eliminated. What is left has the size of u, and keeps the structure of the operators in the last row.
import {
  diagonalOperator,
  hasStructure,
  identityOperator,
  sparseOperator,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
} from '@fracsolve/core';
import { reciprocal, times, type ComplexPair } from '../complex.js';
import { factorize } from '../factorize.js';
import { forEachEntry, isSparse } from './entries.js';
import { flattenSum } from './sum.js';

/** A matrix of `parts` × `parts` blocks, all 0 but `block`, which stands in the last row and in this column. */
export interface LastRowOperator extends LinearOperator {
  readonly structure: 'last-row';
  readonly block: LinearOperator;
  readonly column: number;
}

declare module '@fracsolve/core' {
  interface OperatorStructures {
    'last-row': LastRowOperator;
  }
}

type Term = Required<ScaledOperator>;

export function lastRowOperator(block: LinearOperator, column: number, parts: number): LastRowOperator {
  const { size } = block;
  return {
    structure: 'last-row',
    size: parts * size,
    block,
    column,
    approximation: block.approximation && lastRowOperator(block.approximation, column, parts),
    pointwise: block.pointwise && lastRowOperator(block.pointwise, column, parts),
    apply(vector, out) {
      block.apply(vector.subarray(column * size, (column + 1) * size), out.fill(0).subarray((parts - 1) * size));
    },
    factorSum: (terms) => factorByElimination(flattenSum(terms), size, parts),
  };
}

/** The blocks of a sparse operator that hold entries, each in its plainest structure. */
function splitIntoBlocks(operator: LinearOperator, size: number): { row: number; column: number; block: Term }[] {
  const parts = operator.size / size;
  const lists = new Map<number, { rows: number[]; columns: number[]; values: number[] }>();
  forEachEntry(operator, (i, j, value) => {
    const place = Math.floor(i / size) * parts + Math.floor(j / size);
    const list = lists.get(place) ?? { rows: [], columns: [], values: [] };
    lists.set(place, list);
    list.rows.push(i % size);
    list.columns.push(j % size);
    list.values.push(value);
  });
  function plainest(rows: number[], columns: number[], values: number[]): Omit<Term, 'im'> {
    if (rows.some((row, k) => row !== columns[k])) {
      return {
        operator: sparseOperator(size, Int32Array.from(rows), Int32Array.from(columns), Float64Array.from(values)),
        re: 1,
      };
    }
    const diagonal = new Float64Array(size);
    rows.forEach((row, k) => (diagonal[row] += values[k]));
    const isLevel = diagonal.every((value) => value === diagonal[0]);
    return isLevel
      ? { operator: identityOperator(size), re: diagonal[0] }
      : { operator: diagonalOperator(diagonal), re: 1 };
  }
  return Array.from(lists, ([place, { rows, columns, values }]) => ({
    row: Math.floor(place / parts),
    column: place % parts,
    block: { ...plainest(rows, columns, values), im: 0 },
  }));
}

/** A sum whose row k of blocks, above the last, is own[k] · x_k + next[k] · x_(k+1). `last[k]` acts on x_k. */
interface Chain {
  readonly own: ComplexPair[];
  readonly next: ComplexPair[];
  readonly last: Term[][];
}

function readChain(terms: readonly Term[], size: number, parts: number): Chain | undefined {
  const [own, next] = [0, 0].map(() => Array.from({ length: parts - 1 }, (): [number, number] => [0, 0]));
  const last = Array.from({ length: parts }, (): Term[] => []);
  for (const { operator, re, im } of terms) {
    if (hasStructure(operator, 'last-row') && operator.block.size === size) {
      last[operator.column].push({ operator: operator.block, re, im });
      continue;
    }
    if (!isSparse(operator)) return undefined;
    for (const { row, column, block } of splitIntoBlocks(operator, size)) {
      const term = { operator: block.operator, re: re * block.re, im: im * block.re };
      const factor = [own, next][column - row]?.[row];
      if (row === parts - 1) last[column].push(term);
      else if (!factor || block.operator.structure !== 'identity') return undefined;
      else [factor[0], factor[1]] = [factor[0] + term.re, factor[1] + term.im];
    }
  }
  return own.every(([re, im]) => re !== 0 || im !== 0) ? { own, next, last } : undefined;
}

/** A complex vector, as its real and its imaginary part. */
type Pair = readonly Float64Array[];

/** Writes keep · out + factor · vector into `out`. The two may be the same. */
function combine(keep: number, out: Pair, [re, im]: ComplexPair, vector: Pair): void {
  for (let i = 0; i < out[0].length; i++) {
    const [x, y] = [vector[0][i], vector[1][i]];
    out[0][i] = keep * out[0][i] + re * x - im * y;
    out[1][i] = keep * out[1][i] + re * y + im * x;
  }
}

/**
 * Writes each part as known_k + weight_k · x_last, and solves for the highest derivative x_last. The weights are powers
 * of the step, so a short step loses no digits, as it would if the parts were written as differences of u.
 */
function factorByElimination(terms: readonly Term[], size: number, parts: number): Factorization | undefined {
  const chain = readChain(terms, size, parts);
  if (!chain) return undefined;
  const top = parts - 1;
  const inverses = chain.own.map(([re, im]) => reciprocal(re, im));
  const ratios = chain.next.map(([re, im], k) => times([-re, -im], inverses[k]));
  const weights = ratios.reduceRight<ComplexPair[]>((found, ratio) => [times(ratio, found[0]), ...found], [[1, 0]]);
  const reduced = chain.last.flatMap((sum, k) =>
    sum.map((term) => {
      const [re, im] = times([term.re, term.im], weights[k]);
      return { operator: term.operator, re, im };
    }),
  );
  const factors = factorize(reduced);
  const product = [new Float64Array(size), new Float64Array(size)];
  const noImaginary = new Float64Array(parts * size);
  return {
    get iterations() {
      return factors.iterations;
    },
    solve(re, im) {
      const x = (k: number): Pair => [re, im ?? noImaginary].map((part) => part.subarray(k * size, (k + 1) * size));
      for (let k = top - 1; k >= 0; k--) {
        combine(0, x(k), inverses[k], x(k));
        if (k + 1 < top) combine(1, x(k), ratios[k], x(k + 1));
        for (const term of chain.last[k]) {
          term.operator.apply(x(k)[0], product[0]);
          if (im) term.operator.apply(x(k)[1], product[1]);
          else product[1].fill(0);
          combine(1, x(top), [-term.re, -term.im], product);
        }
      }
      factors.solve(x(top)[0], im && x(top)[1]);
      for (let k = 0; k < top; k++) combine(1, x(k), weights[k], x(top));
    },
  };
}
