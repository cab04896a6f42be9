import {
  hasStructure,
  sparseOperator,
  type Factorization,
  type LinearOperator,
  type SparseOperator,
} from '@fracsolve/core';
import { factorize } from '../factorize.js';
import type { Sum } from '../family/projected-solver.js';
import type { FamilyOptions } from '../family/sum-family.js';
import { krylovFailure } from '../iterative/krylov.js';
import { forEachEntry, isSparse } from '../structured/entries.js';
import { flattenSum } from '../structured/sum.js';
import { graphOf, type Graph } from './graph.js';
import { minimumDegree, type Elimination } from './minimum-degree.js';
import { rowPattern, unfilledPattern } from './row-pattern.js';
import { SharedIteration } from './shared-iteration.js';
import { SharedLu, type SharedTerm } from './shared-lu.js';

/** Fewer unknowns do not repay the analysis of their pattern. */
const FEWEST_UNKNOWNS = 48;
/** The largest complete LU: some 700 MB for five matrices, and as much work as some hundred products. */
const LARGEST_LU = { entries: 2 ** 23, workPerUnknown: 30_000 };
/** Measured: a product of the iteration takes as long as so many multiplications of an LU, for each entry and unknown. */
const PRODUCT_WORK = { perEntry: 2, perUnknown: 30 };
/** Between two factorizations there are about so many solves, and an iteration takes at least so many products. */
const USUAL = { solves: 3, products: 8 };
/** The relative error of an iteration. Newton's next correction removes that of an inexact one. */
const TOLERANCE = { inexact: 1e-3, exact: 1e-9 };
/** Where no LU fits, an iteration that takes more products than this fails. A shorter step is the cure. */
const MOST_PRODUCTS = 400;
/** The iteration is tried again once the shift is this many times the one at which it was too slow. */
const EASIER = 4;

const identities = /* @__PURE__ */ new WeakMap<LinearOperator, SparseOperator>();

/** An operator as a list of entries. */
function listed(operator: LinearOperator): SparseOperator {
  if (hasStructure(operator, 'sparse')) return operator;
  const known = identities.get(operator);
  if (known) return known;
  const [rows, columns, values]: number[][] = [[], [], []];
  forEachEntry(operator, (i, j, value) => (rows.push(i), columns.push(j), values.push(value)));
  const list = sparseOperator(operator.size, new Int32Array(rows), new Int32Array(columns), new Float64Array(values));
  if (operator.structure === 'identity') identities.set(operator, list);
  return list;
}

/** Nothing, unless the sums list their entries and know no better way. A sum of bands alone has one. */
function sharedTerms(sums: readonly Sum[]): SharedTerm[] | undefined {
  const operators = flattenSum(sums[0]).map(({ operator }) => operator);
  const isPlain = (operator: LinearOperator): boolean =>
    isSparse(operator) && !operator.approximation && !operator.factorSum;
  if (!operators.every(isPlain) || !operators.some(({ structure }) => structure === 'sparse')) return undefined;
  const flat = sums.map(flattenSum);
  const isAlike = (sum: Sum): boolean =>
    sum.length === operators.length && sum.every(({ operator }, k) => operator === operators[k]);
  if (!flat.every(isAlike)) return undefined;
  return operators.map((operator, k) => ({
    operator: listed(operator),
    factors: flat.flatMap((sum) => [sum[k].re, sum[k].im]),
  }));
}

/** What is known of a pattern. The solvers are made when they are first needed. */
interface Analysis {
  /** All entries that have been seen, as ones. */
  readonly seen: readonly SparseOperator[];
  readonly graph: Graph;
  /** Missing where a complete LU is too large. */
  readonly elimination?: Elimination;
  /** The products of the iteration that take as long as a complete LU with its solves. */
  readonly luProducts: number;
  lu?: SharedLu;
  iteration?: SharedIteration;
}

function analyse(size: number, terms: readonly SharedTerm[], before: readonly SparseOperator[] = []): Analysis {
  const seen = terms.map(({ operator: { rows, columns } }) =>
    sparseOperator(size, rows, columns, new Float64Array(rows.length).fill(1)),
  );
  const graph = graphOf(size, [...before, ...seen]);
  const elimination = minimumDegree(graph, { entries: LARGEST_LU.entries, work: LARGEST_LU.workPerUnknown * size });
  const product = graph.reduce(
    (sum, { length }) => sum + PRODUCT_WORK.perEntry * length,
    PRODUCT_WORK.perUnknown * size,
  );
  const luProducts = elimination ? (elimination.work + USUAL.solves * elimination.entries) / product : Infinity;
  return { seen, graph, elimination, luProducts };
}

/**
 * Solves a family of sparse sums, which share their pattern. A chain, a ring, a tree or a strip has a cheap LU. On a grid or
 * a network, short steps take a few iterations, and a complete LU takes over where that would be quicker.
 */
export class SparseFamily {
  /** Whether no solve so far has needed an iteration. */
  isDirect = true;
  private analysis?: Analysis;
  private sums: readonly Sum[] = [];
  private terms: readonly SharedTerm[] = [];
  /** The way in which the present sums are solved. The factors of each, with exchanges of rows, are the last resort. */
  private solver: SharedLu | SharedIteration | Factorization[] = [];
  /** The size of the first factor of the sums, which falls as the step grows, and the size at which iteration was too slow. */
  private shift = NaN;
  private slowShift = 0;

  constructor(private readonly options: FamilyOptions) {}

  /** Returns false where the sums are not of this kind. Their entries must stay as they are until the last solve. */
  factor(sums: readonly Sum[]): boolean {
    const { size } = this.options;
    const terms = size >= FEWEST_UNKNOWNS && sharedTerms(sums);
    if (!terms) return false;
    const { luProducts } = (this.analysis ??= analyse(size, terms));
    if (this.solver instanceof SharedIteration && this.solver.products > luProducts) this.slowShift = this.shift;
    [this.sums, this.terms, this.shift] = [sums, terms, Math.hypot(sums[0][0].re, sums[0][0].im)];
    this.prepare(this.analysis, luProducts <= USUAL.products || this.shift < EASIER * this.slowShift);
    return true;
  }

  /** Overwrites the right-hand sides, which lie part by part, with the solutions. */
  solve(parts: Float64Array, weights?: Float64Array): void {
    const { solver, analysis } = this;
    const { size, inexact } = this.options;
    if (solver instanceof SharedLu) {
      const [x] = solver.vectors;
      solver.load(parts, x);
      solver.solve(x);
      solver.store(x, parts);
    } else if (solver instanceof SharedIteration) {
      this.isDirect = false;
      const most = Math.min(MOST_PRODUCTS, analysis?.luProducts ?? Infinity);
      if (solver.solve(parts, weights, TOLERANCE[inexact ? 'inexact' : 'exact'], most)) return;
      if (!analysis?.elimination) throw krylovFailure('Bi-CGSTAB', most, 1);
      this.slowShift = this.shift;
      this.prepare(analysis, true);
      this.solve(parts, weights);
    } else {
      const partOf = (k: number): Float64Array => parts.subarray(k * size, (k + 1) * size);
      solver.forEach((factors, k) => factors.solve(partOf(2 * k), partOf(2 * k + 1)));
    }
  }

  private prepare(analysis: Analysis, isComplete: boolean): void {
    const { sums, terms } = this;
    const { size, combination } = this.options;
    const { graph, elimination, seen } = analysis;
    const solver =
      isComplete && elimination
        ? (analysis.lu ??= new SharedLu(rowPattern(elimination), sums.length, 1, false))
        : (analysis.iteration ??= new SharedIteration(unfilledPattern(graph), sums.length, combination));
    if (solver instanceof SharedIteration) solver.products = 0;
    const lu = solver instanceof SharedIteration ? solver.lu : solver;
    if (!lu.assemble(terms)) return this.prepare((this.analysis = analyse(size, terms, seen)), isComplete);
    this.solver = lu.factor() ? solver : sums.map((sum) => factorize(sum));
  }
}
