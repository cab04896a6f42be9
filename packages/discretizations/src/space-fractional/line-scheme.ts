import {
  blocksOf,
  checkLimit,
  constantValue,
  diagonalOperator,
  identityOperator,
  LIMITS,
  schema,
  type Axis,
  type AxisBoundary,
  type FieldEquation,
  type LinearOperator,
  type SolveContext,
  type SpaceOperator,
  type SpaceScheme,
  type System,
} from '@fracsolve/core';
import { listWords } from '@fracsolve/core/internal';
import { sumOperator } from '@fracsolve/linalg';
import { countsOn, countsSchema, largestCount, refineCounts, type AxisCounts } from '../common/cells.js';
import { sourceOnNodes } from '../common/source.js';
import { interiorGrid, interiorInitial, uniformAxes, uniformLayout, type UniformAxis } from '../common/uniform-grid.js';
import { type Direction } from './coefficients.js';
import { gridOperator, LINE_SOLVERS, shapeOf, type LineShape, type LineSolver } from './grid-operator.js';
import type { LineTerm } from './line-terms.js';
import { operatorSeemsToVary, reactsUnevenly } from '../common/variation.js';
import { lineFootprint } from './footprint.js';

export interface FractionalDifferenceOptions {
  readonly cells: AxisCounts;
  readonly lineSolver: LineSolver;
}

type AxisOperator = Extract<SpaceOperator, { axis: Axis }>;

/** What sets one scheme of fractional differences apart. */
export interface LineSchemeDefinition<Operator extends AxisOperator> extends Pick<
  SpaceScheme,
  'name' | 'summary' | 'family'
> {
  readonly order: number;
  readonly kinds: readonly Operator['kind'][];
  /** Adds the differences of one operator to the terms of its direction. */
  add(terms: LineTerm[], operator: Operator, direction: Direction, context: SolveContext): void;
}

function isZero(boundary: AxisBoundary): boolean {
  if (boundary === 'periodic') return false;
  return [boundary.lower, boundary.upper].every((end) => end.gradientWeight === 0 && constantValue(end.data) === 0);
}

function decline({ terms, operators, boundary }: FieldEquation, kinds: readonly string[]): string | undefined {
  const other = operators.find(({ kind }) => !kinds.includes(kind));
  if (other) return `it takes ${listWords(kinds, 'and')} derivatives, but not the ${other.kind} operator`;
  if (terms.some((term) => term.operators.some(({ kind }) => kind !== 'identity'))) {
    return 'it takes no space operator under a time derivative';
  }
  return isZero(boundary.x) && isZero(boundary.y ?? boundary.x) ? undefined : 'it needs u = 0 on the boundary';
}

/** What is known of the lines of each direction before any coefficient is sampled on the grid. */
function expectedShapes(equation: FieldEquation, cells: AxisCounts): LineShape[] {
  const lengths = countsOn(equation.domain, cells).map((count) => count - 1);
  return lengths.map((length, k) => {
    const [along, across] = k ? (['y', 'x'] as const) : (['x', 'y'] as const);
    const variesWith = (axis: Axis): boolean =>
      equation.operators.some(
        (each) => 'axis' in each && each.axis === along && operatorSeemsToVary(each, axis, equation),
      );
    const lines = lengths.length > 1 && variesWith(across) ? lengths[1 - k] : 1;
    return { length, rows: lines * length, constant: lines === 1 && !variesWith(along) };
  });
}

function systemOf(
  equation: FieldEquation,
  axes: readonly UniformAxis[],
  linear: LinearOperator,
  context: SolveContext,
): System {
  const { size } = linear;
  const source = sourceOnNodes(equation.source, interiorGrid(axes));
  const identity = identityOperator(size);
  const product = new Float64Array(size);
  const terms = equation.terms.map(({ derivative, operators }) => {
    const re = operators.reduce((sum, each) => sum + (each.kind === 'identity' ? each.coefficient : 0), 0);
    return {
      derivative: context.derivative(derivative),
      mass: re === 1 ? identity : sumOperator([{ operator: identity, re }]),
    };
  });
  return {
    size,
    time: equation.time,
    initial: [interiorInitial(equation, axes)],
    terms,
    blocks: blocksOf({ size, terms }),
    linear,
    source: source.evaluate,
    affine: source.affine,
    rhs(t, state, out) {
      source.evaluate(t, state, out);
      linear.apply(state, product);
      for (let i = 0; i < size; i++) out[i] += product[i];
    },
    jacobian(t, state) {
      if (source.affine) return [linear];
      const slopes = new Float64Array(size);
      source.slope(t, state, slopes);
      // A multiple of the identity keeps the structure of L, and so its direct solver.
      const uniform = slopes.every((slope) => slope === slopes[0]);
      return [linear, uniform ? sumOperator([{ operator: identity, re: slopes[0] }]) : diagonalOperator(slopes)];
    },
    switches: source.switches,
    roughStart: typeof equation.initial !== 'function',
    explain: source.explain,
  };
}

/** A space scheme that takes fractional differences along the lines of a uniform grid, with u = 0 on and past its boundary. */
export function lineScheme<Operator extends AxisOperator>(
  definition: LineSchemeDefinition<Operator>,
): SpaceScheme<FractionalDifferenceOptions> {
  const { name, summary, family, order, kinds } = definition;
  return {
    contract: 1,
    kind: 'space',
    name,
    summary,
    family,
    options: schema.object({
      cells: schema.withDefault(countsSchema(2), 128, 'Cells along each axis.'),
      lineSolver: schema.withDefault(
        schema.choice(LINE_SOLVERS),
        'auto',
        'How the matrix of a grid line is solved. All give the same result, and auto chooses by the length of the line.',
      ),
    }),
    supports: ['weighted-point-mass'],
    decline: (equation) => decline(equation, kinds),
    order: () => order,
    resolution: ({ cells }) => largestCount(cells),
    refine: (options) => ({ ...options, cells: refineCounts(options.cells) }),
    footprint: (equation, { cells, lineSolver }) =>
      lineFootprint(expectedShapes(equation, cells), lineSolver, reactsUnevenly(equation)),
    discretize(equation, { cells, lineSolver }, context) {
      const axes = uniformAxes(equation.domain, cells);
      const directions = axes.map((along, k): Direction => ({ axis: k ? 'y' : 'x', along, across: axes[1 - k] }));
      const operatorsAlong = ({ axis }: Direction): Operator[] =>
        (equation.operators as readonly Operator[]).filter((operator) => operator.axis === axis);
      const terms = directions.map((direction) => {
        const sum: LineTerm[] = [];
        for (const operator of operatorsAlong(direction)) definition.add(sum, operator, direction, context);
        const zeros = new Float64Array(direction.along.cells - 1);
        return sum.length > 0 ? sum : [{ coefficient: Float64Array.of(1), column: zeros, row: zeros }];
      });
      // A bare closure may vary where the footprint did not look.
      const { bytes } = lineFootprint(terms.map(shapeOf), lineSolver, false);
      checkLimit(bytes, LIMITS.bytes, 'bytes for the matrices of the grid', 'Use fewer cells.', ['solver', 'space']);
      const system = systemOf(equation, axes, gridOperator(terms, lineSolver), context);
      return { system, layout: uniformLayout(axes, context) };
    },
  };
}
