import {
  blocksOf,
  createPoint,
  denseOperator,
  identityOperator,
  type FieldEquation,
  type SolveContext,
  type StateFunction,
  type System,
} from '@fracsolve/core';
import { orderTerms } from '@fracsolve/quadrature';
import { initialOnNodes } from '../common/nodes.js';
import { hasSteadySupply, sourceOnNodes } from '../common/source.js';
import { legendreMass } from '../common/spectrum.js';
import type { CollocationBasis } from './basis.js';
import { chemotaxisTerm } from './chemotaxis.js';

/** The one-sided derivatives and the identities of the right-hand side, as one matrix. */
function linearPart(
  { operators }: FieldEquation,
  basis: CollocationBasis,
  exponent: number,
  context: SolveContext,
): Float64Array {
  const size = basis.unknowns.length;
  const sum = new Float64Array(size * size);
  for (const operator of operators) {
    if (operator.kind === 'identity') for (let i = 0; i < size; i++) sum[i * size + i] += operator.coefficient;
    if (operator.kind !== 'one-sided') continue;
    for (const { order, weight } of orderTerms(operator.order, { tolerance: context.rtol })) {
      context.checkpoint();
      const factors = basis.unknowns.map((x) => weight * operator.coefficient(createPoint({ x, alpha: order })));
      basis.matrix(order, exponent).forEach((entry, k) => (sum[k] += factors[Math.floor(k / size)] * entry));
    }
  }
  return sum;
}

export function collocationSystem(
  equation: FieldEquation,
  basis: CollocationBasis,
  exponent: number,
  context: SolveContext,
): System {
  const size = basis.unknowns.length;
  const grid = { x: basis.unknowns };
  const linear = denseOperator(size, linearPart(equation, basis, exponent, context));
  const reaction = sourceOnNodes(equation.source, grid);
  const operator = equation.operators.find((each) => each.kind === 'chemotaxis');
  const chemotaxis = operator?.coefficient ? chemotaxisTerm(basis, exponent, operator) : undefined;
  const jacobian = denseOperator(size, new Float64Array(size * size));
  const work = new Float64Array(size);
  const unitMass = (place: number): Float64Array => legendreMass(basis.unknowns, equation.domain.x, place);

  const source: StateFunction = (t, state, out) => {
    reaction.evaluate(t, state, out);
    chemotaxis?.add(state, out);
  };

  const terms = equation.terms.map((term) => ({
    derivative: context.derivative(term.derivative),
    mass: identityOperator(size),
  }));
  return {
    size,
    time: equation.time,
    initial: [initialOnNodes(equation, grid, unitMass)],
    terms,
    blocks: blocksOf({ size, terms }),
    linear,
    source,
    affine: reaction.affine && !chemotaxis,
    steadySupply: hasSteadySupply(equation),
    rhs(t, state, out) {
      source(t, state, out);
      linear.apply(state, work);
      for (let i = 0; i < size; i++) out[i] += work[i];
    },
    jacobian(t, state) {
      const { values } = jacobian;
      if (chemotaxis) chemotaxis.jacobian(state, values);
      else values.fill(0);
      for (let k = 0; k < values.length; k++) values[k] += linear.values[k];
      reaction.slope(t, state, work);
      for (let i = 0; i < size; i++) values[i * size + i] += work[i];
      return [jacobian];
    },
    switches: reaction.switches,
    roughStart: typeof equation.initial !== 'function',
    explain: reaction.explain,
  };
}
