// The places where the solution may be singular, so that no polynomial follows it all the way in.
import {
  createPoint,
  dependsOn,
  highestOrder,
  type Axis,
  type BoundaryCondition,
  type FieldEquation,
  type Interval,
  type Point,
  type ScalarFunction,
  type SolveContext,
  type SpaceOperator,
} from '@fracsolve/core';
import { axesOf, briefTimes, finestWidth, innerPoints, largestMagnitude } from '@fracsolve/core/internal';
import { zoneAround, type Zone } from '../common/singular-zones.js';
import { isFractional } from '../local/axis-operator.js';
import type { Survey } from './survey.js';

/** Ordinary derivatives pass on an error in a small patch in proportion to its area. */
const LOCAL_DAMPING = 2;
/** A zone inside the domain is sized by this many times the local length, where that is less than the domain. */
const LOCAL_LENGTHS = 10;
/** However short that length, the zone has room for some layers. */
const LEAST_WIDTHS = 1e8;
/** Two sides that differ by this share of their size at a corner disagree. */
const DISAGREEMENT = 1e-9;
/** A value that changes by this share of its size within the rounding of the time has jumped. */
const JUMP_SHARE = 1e-7;
const TIMES_TRIED = 5;

/** An operator that spreads the field along an axis. */
interface Spreader {
  readonly order: number;
  readonly coefficients: readonly ScalarFunction[];
}

function spreadersOf(operators: readonly SpaceOperator[], axis: Axis): Spreader[] {
  return operators.flatMap((operator) => {
    if (!(operator.kind === 'diffusion' || isFractional(operator)) || operator.axis !== axis) return [];
    if (operator.kind === 'diffusion') return { order: 2, coefficients: [operator.coefficient] };
    const order = highestOrder(operator.order);
    return operator.kind === 'two-sided'
      ? { order: order + 1, coefficients: [operator.left, operator.right] }
      : { order, coefficients: [operator.coefficient] };
  });
}

/** How far the field spreads from a place by the first output time. It is 0 where nothing smooths it. */
function spreadAt(
  { terms, operators, time }: FieldEquation,
  axis: Axis,
  place: Partial<Point>,
  context: SolveContext,
): number {
  const t = context.outputTimes.find((each) => each > time[0]) ?? time[1];
  let inertia = 0;
  const driving = [{ operators, factor: 1 }];
  for (const term of terms) {
    const { re: factor } = context.derivative(term.derivative).symbol(1 / (t - time[0]), 0);
    for (const operator of term.operators) if (operator.kind === 'identity') inertia += factor * operator.coefficient;
    driving.push({ operators: term.operators, factor });
  }
  const lengths = driving.flatMap(({ operators: own, factor }) =>
    spreadersOf(own, axis).flatMap(({ order, coefficients }) =>
      coefficients.map(
        (f) => Math.abs((factor * f(createPoint({ ...place, t, alpha: order }))) / inertia) ** (1 / order) || 0,
      ),
    ),
  );
  return Math.max(0, ...lengths);
}

/** True for an equation such as Sobolev's, whose highest time derivative is of Δu: a jump in its data stays a jump. */
function keepsJumps({ terms }: FieldEquation, context: SolveContext): boolean {
  const orders = terms.map(({ derivative }) => context.derivative(derivative).order);
  return terms.some(
    ({ operators }, k) => orders[k] === Math.max(...orders) && operators.some(({ kind }) => kind !== 'identity'),
  );
}

function sidesDisagree(sides: readonly BoundaryCondition[], corner: Partial<Point>, time: Interval): boolean {
  if (sides.some(({ gradientWeight }) => gradientWeight !== 0)) return false;
  const times = [...innerPoints(time, TIMES_TRIED), ...sides.flatMap(({ data }) => briefTimes(data, time))];
  return times.some((t) => {
    const [a, b] = sides.map(({ data, valueWeight }) => data(createPoint({ ...corner, t })) / valueWeight);
    return Math.abs(a - b) > DISAGREEMENT * (Math.abs(a) + Math.abs(b));
  });
}

/** True for a value on a side that jumps at an output time, where it leaves a layer of no width. */
function jumpsAtOutput(
  { boundary, domain, time }: FieldEquation,
  axis: Axis,
  cut: number,
  context: SolveContext,
): boolean {
  const ends = boundary[axis] ?? 'periodic';
  const end = (domain[axis] as Interval).indexOf(cut);
  if (ends === 'periodic' || end < 0) return false;
  const { data, gradientWeight } = end ? ends.upper : ends.lower;
  if (gradientWeight !== 0 || !dependsOn(data, 't')) return false;
  const other = axis === 'x' ? 'y' : 'x';
  return innerPoints(domain[other] ?? [0, 0], TIMES_TRIED).some((place) => {
    const at = (t: number): number => data(createPoint({ [axis]: cut, [other]: place, t }));
    const times = context.outputTimes.filter((t) => t > time[0]);
    const size = largestMagnitude(Float64Array.of(time[0], ...times).map(at));
    return times.some((t) => Math.abs(at(t) - at(t - finestWidth(t, time))) > JUMP_SHARE * size);
  });
}

export function singularZones(equation: FieldEquation, { data, breaks }: Survey, context: SolveContext): Zone[] {
  const { domain, boundary, operators, initial, time } = equation;
  const axes = axesOf(domain);
  // Without memory, whatever smooths the field leaves no trace of a break in its initial data.
  const hasMemory = equation.terms.some(({ derivative }) => derivative.order !== 1 || derivative.type !== 'caputo');
  const middle = Object.fromEntries(axes.map((axis) => [axis, innerPoints(domain[axis] as Interval, 1)[0]]));

  /** The length by which a zone at a place is sized along an axis: the domain's at an end, and else the field's own. */
  function lengthAt(axis: Axis, place: Partial<Point>): number {
    const interval = domain[axis] as Interval;
    const centre = place[axis];
    if (centre === undefined || interval.includes(centre)) return Infinity;
    const gaps = [...interval, ...breaks[axis]].map((cut) => Math.abs(cut - centre) || Infinity);
    const local = Math.min(spreadAt(equation, axis, { ...middle, ...place }, context) || Infinity, ...gaps);
    return Math.max(LOCAL_LENGTHS * local, LEAST_WIDTHS * finestWidth(centre, interval));
  }

  function around(place: Partial<Point>, damping: number): Zone[] {
    const isGiven = axes.some((axis) => domain[axis]?.includes(place[axis] as number));
    const [centre, lengths] = [axes.map((axis) => place[axis]), axes.map((axis) => lengthAt(axis, place))];
    return zoneAround(equation, context, { centre, damping, isGiven, lengths });
  }

  /** Across an end or a break: a fractional operator leaves a fractional power there, and no diffusion leaves a jump. */
  function lines(axis: Axis): Zone[] {
    const interval = domain[axis] as Interval;
    const [fractional] = spreadersOf(operators.filter(isFractional), axis);
    const staysRough = keepsJumps(equation, context);
    const lasting = [
      ...data.flatMap((datum) => (datum.role === 'initial data' ? [] : datum.breaks[axis])),
      ...(equation.breaks?.[axis] ?? []),
    ];
    return [...interval, ...breaks[axis]].flatMap((cut) => {
      // The field goes like distance^(order/2), and what a cell misses of it acts like a mass of that cell's width.
      const isForgotten = !hasMemory && !interval.includes(cut) && !lasting.includes(cut);
      if (fractional) return isForgotten ? [] : around({ [axis]: cut }, 1 - fractional.order / 2);
      const beside = [-1, 1].map((side) =>
        Math.max(interval[0], Math.min(interval[1], cut + side * finestWidth(cut, interval))),
      );
      const isSmoothed = beside.every((place) => spreadAt(equation, axis, { ...middle, [axis]: place }, context) > 0);
      const isRough = interval.includes(cut) ? jumpsAtOutput(equation, axis, cut, context) : staysRough;
      return isSmoothed && !isRough ? [] : around({ [axis]: cut }, LOCAL_DAMPING);
    });
  }

  /** On a rectangle: a point mass, a corner whose sides disagree, a jump along a side, and a corner of a material. */
  function points(): Partial<Point>[] {
    const found = typeof initial === 'function' || !hasMemory ? [] : [{ x: initial.point[0], y: initial.point[1] }];
    const { x: across, y: along = 'periodic' } = boundary;
    for (const [i, x] of across === 'periodic' ? [] : domain.x.entries()) {
      for (const [j, y] of along === 'periodic' ? [] : (domain.y as Interval).entries()) {
        const sides = [across, along].map(
          (ends, k) => (ends as Exclude<typeof ends, 'periodic'>)[(k ? j : i) ? 'upper' : 'lower'],
        );
        if (sidesDisagree(sides, { x, y }, time)) found.push({ x, y });
      }
    }
    for (const datum of data.filter(({ role }) => role === 'boundary data' || role === 'diffusion')) {
      const [xs, ys] = axes.map((axis) => {
        const [lower, upper] = datum.domain[axis] as Interval;
        return lower === upper
          ? [lower]
          : datum.f.seams
            ? datum.breaks[axis]
            : dependsOn(datum.f, axis)
              ? (equation.breaks?.[axis] ?? [])
              : [];
      });
      found.push(...xs.flatMap((x) => ys.map((y) => ({ x, y }))));
    }
    return found;
  }

  return [...axes.flatMap(lines), ...(domain.y ? points().flatMap((place) => around(place, LOCAL_DAMPING)) : [])];
}
