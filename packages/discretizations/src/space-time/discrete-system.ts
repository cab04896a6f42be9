import {
  SolveError,
  type Derivative,
  type DerivativeSpec,
  type FieldEquation,
  type ScalarFunction,
  type SolveContext,
} from '@fracsolve/core';
import { formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { gmres, type NonlinearSystem } from '@fracsolve/linalg';
import { finiteOnGrid, gridOf } from '../common/nodes.js';
import { sourceOnNodes } from '../common/source.js';
import { boundaryImposer } from './boundary.js';
import { testGrid } from './coefficients.js';
import { fitMatrix, placesOf, timesOf, type Design } from './design.js';
import type { LinearSolve, LinearSolver } from './kronecker-solver.js';
import { negatedMass, productsOf, testInSpace } from './products.js';
import { separablePart } from './separable.js';
import { tablesAtTests } from './space-operator.js';
import { addTo, along, alongEach, matrixOf, zeros, type Tensor } from './tensor.js';

/** The tested equation for the coefficients of v = u − u(start): Σ (T_k ⊗ S_k) v + known terms − source(u) = 0. */
export interface DiscreteSystem extends NonlinearSystem {
  readonly shape: readonly number[];
  /** The coefficients of u(start). */
  readonly initial: Tensor;
  /** True when the source is known to be linear in u. */
  readonly linear: boolean;
  /** Makes a first guess meet the boundary conditions, which Newton steps then keep. Throws where the source is not finite. */
  admit(guess: Tensor): void;
}

const KRYLOV = { tolerance: 1e-6, restart: 100, maxIterations: 400 };
/** Each halving of a Newton step costs a linear solve. After a few, a shorter span is the cheaper way on. */
const MOST_TRIALS = 5;

/** A spectral solution may be far more accurate than rtol, so a rule over orders that the user left open must be too. */
export function resolveDerivative(spec: DerivativeSpec, context: SolveContext): Derivative {
  const { order } = spec;
  return context.derivative(spec, typeof order === 'object' && 'over' in order && order.rule ? undefined : 0);
}

function expandInitial({ initial, time }: FieldEquation, { space, initial: axes = space }: Design): Tensor {
  const places = axes.map((axis) => placesOf(axis, axis.fit.offsets));
  const values = finiteOnGrid(initial as ScalarFunction, gridOf(places), time[0], 'initial');
  return alongEach(axes.map(fitMatrix), { shape: [1, ...places.map(({ length }) => length)], values }, 1);
}

function rowOf({ shape, values }: Tensor, row: number): Float64Array {
  const length = values.length / shape[0];
  return values.subarray(row * length, (row + 1) * length);
}

export function discreteSystem(
  equation: FieldEquation,
  design: Design,
  derivatives: readonly Derivative[],
  solver: LinearSolver,
  context: SolveContext,
): DiscreteSystem {
  const { time, space } = design;
  const shape = [time.size, ...space.map(({ size }) => size)];
  const testedShape = [time.size, ...space.map(({ size }) => size - 2)];
  const times = timesOf(time.span, time.tests.offsets);
  const ones = matrixOf(times.length, 1, () => 1);
  const timeValues = time.values(time.tests.offsets);
  const tables = space.map((axis) => tablesAtTests(axis, axis));
  const initialTables = design.initial?.map((axis, i) => tablesAtTests(axis, space[i])) ?? tables;
  const initial = expandInitial(equation, design);
  const startValues = alongEach([ones, ...initialTables.map(([values]) => values)], initial);
  const sample = (change: Tensor): Tensor => alongEach([timeValues, ...tables.map(([values]) => values)], change);
  const test = (values: Tensor): Tensor => testInSpace(design, along(time.tests.weights, values));

  const products = productsOf(equation, design, derivatives, tables, context.rtol);
  const sum = (terms: readonly (Tensor | undefined)[]): Tensor =>
    terms.reduce<Tensor>((total, term) => (term ? addTo(total, term) : total), zeros(testedShape));
  const known = sum(products.map((product) => product.ofInitial(initial, initialTables)));
  const applyProducts = (change: Tensor): Tensor => sum(products.map((product) => product.ofChange(change)));

  const source = sourceOnNodes(equation.source, testGrid(space));
  /** The source or its slope on the grid of the tests. */
  function evaluate(part: 'evaluate' | 'slope', change: Tensor): Tensor {
    const u = source.affine ? startValues : addTo(sample(change), startValues);
    const values = zeros(u.shape);
    times.forEach((t, row) => source[part](t, rowOf(u, row), rowOf(values, row)));
    context.stats[part === 'slope' ? 'jacobians' : 'evaluations']++;
    return values;
  }
  let fixedSource: Tensor | undefined;

  const separable = separablePart(equation, space, products, solver, context);
  const impose = boundaryImposer(equation, design, initial, separable.lifts);
  let unshifted: LinearSolve | undefined;

  /** Solves with the Jacobian: directly where it is separable, and else by GMRES with the separable part on its left. */
  function linearize(change: Tensor): LinearSolve {
    const slopes = source.affine ? undefined : evaluate('slope', change);
    const lines =
      slopes && largestMagnitude(slopes.values) > 0 ? Array.from(times, (_, row) => rowOf(slopes, row)) : [];
    const means = lines.map((line) => line.reduce((sum, slope) => sum + slope, 0) / line.length);
    const precondition = lines.length
      ? separable.factor(negatedMass(time, timeValues, means))
      : (unshifted ??= separable.factor());
    if (separable.exact && lines.every((line) => line.every((slope) => slope === line[0]))) return precondition;

    function apply(values: Float64Array, out: Float64Array): void {
      context.checkpoint();
      context.stats.iterations++;
      const image = applyProducts({ shape, values });
      if (slopes && lines.length) {
        const reaction = sample({ shape, values });
        for (let i = 0; i < slopes.values.length; i++) reaction.values[i] *= slopes.values[i];
        addTo(image, test(reaction), -1);
      }
      out.set(precondition(image).values);
    }
    const matrix = { size: change.values.length, apply };
    return (side) => ({ shape, values: gmres(matrix, precondition(side).values, KRYLOV).solution });
  }

  return {
    shape,
    initial,
    linear: source.affine || source.fixedSlope !== undefined,
    admit(guess) {
      impose(guess);
      const values = evaluate('evaluate', guess);
      if (source.affine) fixedSource = test(values);
      const row = times.findIndex((_, i) => !Number.isFinite(largestMagnitude(rowOf(values, i))));
      if (row < 0) return;
      const cause = source.explain(times[row], rowOf(addTo(sample(guess), startValues), row));
      const message = `The source is not finite at t = ${formatNumber(times[row])}: ${cause}.`;
      throw new SolveError('not-finite', `${message} Make it finite over the whole domain and span.`, {
        t: times[row],
      });
    },
    // The boundary conditions hold already, so the residual is shorter than the coefficients, and ends in zeros.
    residual(values, out) {
      context.checkpoint();
      const change = { shape, values };
      const tested = fixedSource ?? test(evaluate('evaluate', change));
      out.fill(0).set(addTo(addTo(applyProducts(change), known), tested, -1).values);
    },
    jacobian(values) {
      const solve = linearize({ shape, values });
      let uses = 0;
      return {
        solve(side) {
          if (++uses > MOST_TRIALS) throw new SolveError('no-convergence', 'A Newton step was halved to no avail.');
          side.set(solve({ shape: testedShape, values: side.subarray(0, known.values.length) }).values);
        },
      };
    },
  };
}
