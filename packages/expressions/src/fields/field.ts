// One field of a set, from its sorted equation, its sides and its data.
import {
  constantFunction,
  constantValue,
  createPoint,
  dependsOn,
  InputError,
  type Domain,
  type Field,
  type FieldOptions,
  type Interval,
  type Point,
  type PointMass,
  type ScalarFunction,
  type SpaceOperator,
} from '@fracsolve/core';
import { axesOf, innerPoints, wholeName } from '@fracsolve/core/internal';
import { toScalarFunction } from '../compile/scalar-function.js';
import type { Equation } from '../lowering/draft.js';
import { missingInitial } from '../lowering/start.js';
import { holds } from '../tree/operators.js';
import { isConstant, sum, type Constant, type Tree } from '../tree/tree.js';
import { knownPart, partIndex, type FieldData } from './data.js';
import { degenerateParts } from './degenerate.js';
import type { BoundedField, FormulaCompiler } from './formula.js';
import { Jumps } from './jumps.js';
import { splitOperators, toSource, type OwnField } from './operators.js';
import { divided, leadingTerm } from './owners.js';
import type { Row } from './rows.js';
import { isField, sumOf, type Term } from './terms.js';

/** At this share of the radius, only a pole still makes a function change. */
const NEAR_CENTRE = 1e-9;

export type Start = Pick<Field, 'initial' | 'rate' | 'history'> & { readonly isGiven: boolean };

/** `order` is the highest under which the field stands. Without an initial value, a history gives it. */
export function startOf(equation: Equation, data: FieldData, order: number, radialPower = 0): Start {
  const { unknown, auxiliary } = equation;
  const part = partIndex(unknown);
  /** Under a symmetry the mass is a shell, and is what `integral` gives. */
  function ofMass({ point, mass = 1 }: PointMass): PointMass | ScalarFunction {
    if (radialPower && point[0] === 0) {
      const reason =
        'a point mass cannot lie on the centre of a symmetry. Start from a narrow pulse, such as exp(-(x/0.01)^2).';
      throw new InputError(reason, { path: data.initialPath });
    }
    return part ? constantFunction(0) : { point, mass: mass / point[0] ** radialPower };
  }
  const history = data.history && knownPart(data.history, part);
  const given = data.initial?.map((each) => ('point' in each ? ofMass(each) : knownPart(each, part)));
  const [initial, rate] = auxiliary ? [] : (given ?? [history, order > 1 ? history?.derivative?.('t') : undefined]);
  if (!auxiliary && order > 0 && !initial) throw missingInitial(equation);
  const [name, needed] = [wholeName(unknown.name), order > 1 ? 2 : 1];
  if (!auxiliary && (order > 1 ? !rate || (given?.length ?? 0) > needed : rate)) {
    const form =
      order > 1
        ? `two initial values. Write: ${name}: [${name}, ${name}_t]`
        : 'one initial value, and no rate. Remove the rate.';
    throw new InputError(`${name} has the order ${order} in time, so it takes ${form}`, {
      path: data.initialPath ?? ['initial'],
    });
  }
  // An integral starts from rest.
  const zero = constantFunction(0);
  return {
    initial: initial ?? zero,
    rate: order > 1 ? ((rate as ScalarFunction) ?? zero) : undefined,
    history,
    isGiven: initial !== undefined,
  };
}

/** The sign of a function somewhere inside the domain. */
function signOf(f: ScalarFunction, { domain, time = [0, 0] }: FieldOptions): number {
  const [x, y, t] = [domain.x, domain.y ?? [0, 0], time].map((interval) => innerPoints(interval as Interval, 1)[0]);
  return f(createPoint({ x, y, t })) < 0 ? -1 : 1;
}

/**
 * As an advection, u_x/x pins the slope at a centre like a very stiff spring, which a wave would set ringing. So a wave leaves
 * it to the formula, which takes its limit there. Such a velocity doubles where x is halved.
 */
function ringsAtCentre(row: Row, field: OwnField, { domain, time = [0, 0] }: FieldOptions): boolean {
  if (domain.x[0] !== 0 || (leadingTerm(row, field.unknown)?.order ?? 0) <= 1) return false;
  const [y, t] = [domain.y ?? [0, 0], time].map((interval) => innerPoints(interval as Interval, 1)[0]);
  const [near, far] = [1, 2].map((k) => createPoint({ x: k * NEAR_CENTRE * domain.x[1], y, t }));
  return splitOperators(row.right, { ...field, takesAdvection: true }).operators.some(
    (each) => each.kind === 'advection' && each.velocity(near) / each.velocity(far) > Math.SQRT2,
  );
}

/** Scales an equation so that its own derivative has the factor 1 or, failing that, so that its diffusion is positive. */
function normalized(row: Row, field: OwnField, options: FieldOptions): { row: Row; takesAdvection: boolean } {
  const factor = leadingTerm(row, field.unknown)?.factor;
  const { operators } = splitOperators(row.right, field);
  const spreading = operators.flatMap((each) =>
    each.kind === 'diffusion' || each.kind === 'riesz' ? each.coefficient : [],
  );
  const guide = factor && !isConstant(factor, 0) ? toScalarFunction(factor) : spreading[0];
  const scale = (factor?.kind === 'constant' && factor.value) || (guide ? signOf(guide, options) : 1);
  return { row: divided(row, scale), takesAdvection: guide !== undefined && !ringsAtCentre(row, field, options) };
}

function timeTerm(
  operand: Tree,
  field: OwnField,
  compiler: FormulaCompiler,
): Omit<Field['terms'][number], 'derivative'> {
  const { operators, local, rest } = splitOperators(operand, field);
  const isPlain = ({ factor, atom }: Term): boolean =>
    factor.kind === 'constant' && atom !== undefined && isField(atom);
  const { value: coefficient } = sum(local.filter(isPlain).map(({ factor }) => factor)) as Constant;
  const identity: SpaceOperator[] = coefficient ? [{ kind: 'identity', coefficient }] : [];
  // The assembler takes a plain diffusion under a derivative. Upwinding has no place there.
  if (operators.some(({ kind }) => kind !== 'diffusion')) return { operators: [], rest: compiler.compile(operand) };
  const others = [...local.filter((term) => !isPlain(term)), ...rest];
  return { operators: [...identity, ...operators], rest: others.length ? compiler.compile(sumOf(others)) : undefined };
}

/** The equation of a field, as operators and formulas. It `spreadsAlone` where only its own diffusivity damps short waves. */
export function equationPart(
  given: Row,
  bounded: BoundedField,
  compiler: FormulaCompiler,
  options: FieldOptions,
  spreadsAlone: boolean,
): Pick<Field, 'terms' | 'operators' | 'source' | 'rest' | 'diffusivities'> {
  const jumps = new Jumps(options, (axis) => bounded.boundary[axis] === 'periodic');
  const field = { ...bounded, jumps, takesAdvection: false };
  const { row, takesAdvection } = normalized(given, field, options);
  const { operators, local, rest } = splitOperators(row.right, { ...field, takesAdvection });
  const degenerate = spreadsAlone ? degenerateParts(row, field.unknown, axesOf(options.domain)) : [];
  const terms = [...row.terms].map(([derivative, operand]) => ({
    derivative,
    ...timeTerm(operand, field, compiler),
  }));
  return {
    terms: terms.filter((term) => term.operators.length > 0 || term.rest),
    operators,
    source: toSource(local, field.unknown),
    rest: rest.length ? compiler.compile(sum([sumOf(rest), ...degenerate.map(({ guard }) => guard)])) : undefined,
    diffusivities: degenerate.map(({ diffusivity }) => compiler.compile(diffusivity)),
  };
}

/** The right side of `w = …` is the start of a w that has none of its own. */
export function definitionOf({ unknown, left, right }: Equation): Tree | undefined {
  return left === unknown && !right.slots.has(unknown.slot) && !holds(right, 'derivative') ? right : undefined;
}

/** A function of the place alone. */
export function atTime(f: ScalarFunction, t: number): ScalarFunction {
  return dependsOn(f, 't') ? (point) => f({ ...point, t }) : f;
}

/** Where a steady problem has no guess, it starts from a straight line between the values on the sides of x. */
export function steadyGuess({ x: ends }: Field['boundary'], { x: [lower, upper] }: Domain): ScalarFunction {
  const given = (ends === 'periodic' ? [] : [ends.lower, ends.upper]).map((side, end) => ({
    ...side,
    x: end ? upper : lower,
  }));
  const sides = given.filter(({ gradientWeight }) => !gradientWeight);
  if (sides.every(({ data }) => constantValue(data) === 0)) return constantFunction(0);
  function guess(point: Readonly<Point>): number {
    const [first, last = first] = sides.map(({ data, valueWeight, x }) => data({ ...point, x }) / valueWeight);
    return first + ((last - first) * (point.x - lower)) / (upper - lower);
  }
  return Object.assign(guess, { variables: ['x', 'y'] as const, seams: () => [] });
}
