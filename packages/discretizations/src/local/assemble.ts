import {
  blocksOf,
  dependsOn,
  type AxisBoundary,
  type Discretization,
  type FieldEquation,
  type Interval,
  type LinearOperator,
  type SolveContext,
  type SpaceOperator,
  type StateFunction,
  type System,
  type TimeTerm,
} from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { hasSteadySupply } from '../common/source.js';
import {
  boundaryLift,
  coefficientOf,
  isFractional,
  isLocal,
  matrixFree,
  movingOperator,
  type AxisOperator,
  type MovingOperator,
} from './axis-operator.js';
import type { AxisScheme, FluxForm } from './axis-scheme.js';
import { boundaryData, endsFromInitial, type BoundaryData } from './boundary-data.js';
import { meshLayout } from './layout.js';
import { initialOnMesh, sourceOnMesh } from './mesh-data.js';
import { meshOf, type Mesh } from './mesh.js';
import { operatorBuilder, type OperatorBuilder } from './structure.js';

/** Why a local scheme cannot take an equation. */
export function declineNonlocal({ terms, operators }: FieldEquation): string | undefined {
  const underDerivatives = terms.flatMap((term) => term.operators);
  const other = [...operators, ...underDerivatives].find((each) => each.kind !== 'identity' && !isLocal(each));
  if (other) return `it takes diffusion and advection, but not the ${other.kind} operator`;
  const moving = underDerivatives.filter(isLocal).some((operator) => dependsOn(coefficientOf(operator), 't'));
  return moving ? 'it needs the coefficients under a time derivative to be constant in time' : undefined;
}

/** What the parts of one assembly share. */
interface Assembly {
  readonly equation: FieldEquation;
  readonly mesh: Mesh;
  readonly boundary: BoundaryData;
  readonly build: OperatorBuilder;
  /** The flux forms of the operators in a sum, without its identities. */
  formsOf(operators: readonly SpaceOperator[], dissipative: boolean): MovingOperator[];
}

function identityWeight(operators: readonly SpaceOperator[]): number {
  return operators.reduce((sum, operator) => sum + (operator.kind === 'identity' ? operator.coefficient : 0), 0);
}

function timeTerm(assembly: Assembly, term: FieldEquation['terms'][number], context: SolveContext): TimeTerm {
  const { equation, mesh, boundary, build } = assembly;
  const operators = assembly.formsOf(term.operators, false).map((form) => form.at(equation.time[0], true));
  const derivative = context.derivative(term.derivative);
  // A side that is switched on at the start is the limit of ever faster ramps from the initial value, so the derivative
  // must see that jump. One of Riemann–Liouville type sees the whole value as a jump anyway.
  const ends =
    operators.length && derivative.subtractsInitial ? endsFromInitial(equation, mesh, boundary) : boundary.ends;
  const addLift = boundaryLift(mesh, operators, ends);
  return {
    derivative,
    mass: build(operators, identityWeight(term.operators)),
    offset: addLift && ((t, out) => addLift(t, out.fill(0))),
  };
}

/** A moving operator where it is strongest. A scheme that treats the remainder explicitly is then at its most stable. */
function strongest(operator: MovingOperator, [start, end]: Interval): AxisOperator {
  const times = operator.moves
    ? Array.from({ length: 9 }, (_, k) => start + ((end - start) * (k + Math.SQRT1_2)) / 9)
    : [];
  const strengths = times.map((t) => largestMagnitude(operator.at(t).coefficients));
  return operator.at(times[strengths.indexOf(Math.max(...strengths))] ?? start, true);
}

/** L holds the operators, frozen where they move, and any part of the source that is linear in u. N holds the rest. */
function rightHandSide(assembly: Assembly): Omit<System, 'size' | 'time' | 'initial' | 'terms'> {
  const { equation, mesh, boundary, build } = assembly;
  const { size } = mesh;
  const reaction = sourceOnMesh(equation.source, mesh, boundary.largestValue);
  const { fixedSlope } = reaction;
  const forms = assembly.formsOf(equation.operators, true);
  const frozen = forms.map((form) => strongest(form, equation.time));
  const moving = forms.flatMap((form, k) => (form.moves ? [{ form, frozen: frozen[k] }] : []));
  const weight = identityWeight(equation.operators);
  const diagonal = fixedSlope?.map((slope) => slope + weight) ?? weight;
  const linear = build(frozen, diagonal);
  const addLift = boundaryLift(mesh, frozen, boundary.ends);
  const lifts: ReturnType<typeof boundaryLift>[] = [];
  const addProduct = matrixFree(mesh);
  const linearReaction = reaction.affine || fixedSlope !== undefined;
  const zero = fixedSlope && new Float64Array(size);
  const product = new Float64Array(size);
  const slopes = new Float64Array(linearReaction ? 0 : size);

  const source: StateFunction = (t, state, out) => {
    reaction.evaluate(t, zero ?? state, out);
    addLift?.(t, out);
    for (const { form, frozen } of moving) {
      const change = form.at(t);
      let changed = false;
      for (let k = 0; k < frozen.coefficients.length; k++) {
        if ((change.coefficients[k] -= frozen.coefficients[k]) !== 0) changed = true;
      }
      if (changed) addProduct(change, state, boundary.ends[change.axis]?.(t), out);
    }
  };

  function operatorAt(t: number): LinearOperator {
    const now = forms.map((form, k) => (form.moves ? form.at(t, true) : frozen[k]));
    const same = now.every(
      (each, k) => each === frozen[k] || each.coefficients.every((c, i) => c === frozen[k].coefficients[i]),
    );
    return same ? linear : build(now, diagonal);
  }

  const coefficients = equation.operators.filter(isLocal).map(coefficientOf);
  return {
    linear,
    source,
    boundarySource(direction, t, out) {
      lifts[direction] ??=
        boundaryLift(
          mesh,
          frozen.filter(({ axis }) => axis === direction),
          boundary.ends,
        ) ?? (() => {});
      lifts[direction](t, out.fill(0));
    },
    affine: linearReaction && moving.length === 0,
    rhs(t, state, out) {
      source(t, state, out);
      linear.apply(state, product);
      for (let i = 0; i < size; i++) out[i] += product[i];
    },
    jacobian(t, state) {
      if (linearReaction) return [operatorAt(t)];
      reaction.slope(t, state, slopes);
      return slopes.some((slope) => slope !== 0) ? [operatorAt(t), build([], slopes)] : [operatorAt(t)];
    },
    switches: [...reaction.switches, ...boundary.switches, ...coefficients.flatMap((f) => f.switches ?? [])],
    explain: reaction.explain,
  };
}

/** One field on its mesh. */
export interface AssembledField extends Discretization {
  readonly mesh: Mesh;
  readonly boundary: BoundaryData;
}

/**
 * Turns an equation with the operators that its axes offer into a system, from one scheme for each axis.
 * `key` is the option that makes the grid finer. In one of several fields a negative diffusion may be no fault.
 */
export function assemble(
  equation: FieldEquation,
  axisScheme: (interval: Interval, boundary: AxisBoundary, axis: number) => AxisScheme,
  key: string,
  context: SolveContext,
  mayBeNegative = false,
): AssembledField {
  const { domain, time, rate } = equation;
  const axes = [axisScheme(domain.x, equation.boundary.x, 0)];
  if (domain.y && equation.boundary.y) axes.push(axisScheme(domain.y, equation.boundary.y, 1));
  const mesh = meshOf(axes);
  const boundary = boundaryData(equation, mesh);
  // Terms share their flux forms, and so their matrices, which lets a sum of terms be factored in one basis.
  const known: Record<string, readonly FluxForm[]> = {};
  const formsOf: Assembly['formsOf'] = (operators, dissipative) =>
    operators.flatMap((operator) => {
      if (!isLocal(operator) && !isFractional(operator)) return [];
      context.checkpoint();
      const scheme = axes[operator.axis === 'x' ? 0 : 1];
      const forms = isLocal(operator)
        ? (known[`${operator.kind} ${operator.axis}`] ??= scheme[operator.kind]())
        : (scheme.fractional?.(operator) ?? []);
      return forms.map((form) => movingOperator(mesh, operator, form, dissipative && !mayBeNegative));
    });
  const assembly = { equation, mesh, boundary, build: operatorBuilder(mesh), formsOf };
  const terms = equation.terms.map((term) => timeTerm(assembly, term, context));
  const system: System = {
    size: mesh.size,
    time,
    initial: [equation.initial, ...(rate ? [rate] : [])].map((initial) =>
      initialOnMesh({ ...equation, initial }, mesh),
    ),
    terms,
    blocks: blocksOf({ size: mesh.size, terms }),
    roughStart: typeof equation.initial !== 'function',
    steadySupply: hasSteadySupply(equation),
    ...rightHandSide(assembly),
  };
  return { system, layout: meshLayout(equation, mesh, boundary, key, context), mesh, boundary };
}
