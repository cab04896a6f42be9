import {
  constantFunction,
  constantValue,
  createPoint,
  SolveError,
  type BoundaryCondition,
  type FieldEquation,
  type Interval,
  type Point,
  type ScalarFunction,
  type Switch,
} from '@fracsolve/core';
import { formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { evaluateOnGrid, nodeAt } from '../common/nodes.js';
import { gridAlong, padLines, sideFunction, type Mesh } from './mesh.js';

/** The data of the boundary conditions on a mesh. */
export interface BoundaryData {
  readonly switches: readonly Switch[];
  /** For each axis: the data at the lower and at the upper end of its lines. Nothing, where it is always 0. */
  readonly ends: readonly (((t: number) => readonly Float64Array[]) | undefined)[];
  /** The largest magnitude that u is given on a side. */
  readonly largestValue: (t: number) => number;
  /** The unknowns with the data round them: every line of the result is a padded line. */
  padded(t: number, state: Float64Array, ends?: BoundaryData['ends']): Float64Array;
}

interface Side extends BoundaryCondition {
  readonly place: number;
  /** The signed length of the domain from this side. */
  readonly depth: number;
}

const SIDE_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
];

function sidesOf({ domain, boundary }: FieldEquation, axis: number): Side[] {
  const ends = axis ? boundary.y : boundary.x;
  if (!ends || ends === 'periodic') return [];
  const [lower, upper] = (axis ? domain.y : domain.x) as Interval;
  return [
    { ...ends.lower, place: lower, depth: upper - lower },
    { ...ends.upper, place: upper, depth: lower - upper },
  ];
}

/** The condition of one side, applied to a function at a point of that side. A gradient is a one-sided difference. */
function conditionOn(side: Side, axis: number, f: ScalarFunction, point: Partial<Point>): number {
  const at = (shift: number): number => f(createPoint({ ...point, [axis ? 'y' : 'x']: side.place + shift }));
  if (side.gradientWeight === 0) return side.valueWeight * at(0);
  const step = 1e-5 * side.depth;
  return side.valueWeight * at(0) + (side.gradientWeight * (4 * at(step) - 3 * at(0) - at(2 * step))) / (2 * step);
}

/** Both conditions applied to u at a corner. Each side's data gives it, and one that needs no difference is preferred. */
function cornerDatum(x: Side, y: Side, t: number): number {
  const [fromX, fromY] = [conditionOn(x, 0, y.data, { y: y.place, t }), conditionOn(y, 1, x.data, { x: x.place, t })];
  if (!Number.isFinite(fromX + fromY)) return [fromX, fromY].find(Number.isFinite) ?? 0;
  if (!x.gradientWeight === !y.gradientWeight) return (fromX + fromY) / 2;
  return x.gradientWeight ? fromY : fromX;
}

function endsOf(mesh: Mesh, axis: number, sides: readonly Side[]): BoundaryData['ends'][number] {
  if (sides.every(({ data }) => constantValue(data) === 0)) return undefined;
  const functions = sides.map(({ place, data }) => sideFunction(mesh, axis, place, data));
  const values = sides.map(() => new Float64Array(mesh.size / mesh.axes[axis].unknowns.length));
  let known = NaN;

  function notFinite(end: number, line: number, t: number): SolveError {
    const cause = sides[end].data.explain?.(nodeAt(gridAlong(mesh, axis, [sides[end].place]), line, t));
    const found = `The boundary value on the ${SIDE_NAMES[axis][end]} side is ${values[end][line]} at t = ${formatNumber(t)}`;
    return new SolveError(
      'not-finite',
      `${found}${cause ? `: ${cause}` : ''}. Make it finite over the whole time span.`,
      { t },
    );
  }

  return (t) => {
    if (t === known) return values;
    known = NaN;
    for (let end = 0; end < 2; end++) {
      functions[end](t, values[end]);
      for (let line = 0; line < values[end].length; line++) {
        if (!Number.isFinite(values[end][line])) throw notFinite(end, line, t);
      }
    }
    known = t;
    return values;
  };
}

export function boundaryData(equation: FieldEquation, mesh: Mesh): BoundaryData {
  const sides = mesh.axes.map((_, axis) => sidesOf(equation, axis));
  const ends = sides.map((pair, axis) => endsOf(mesh, axis, pair));
  const [rows, columns] = mesh.axes.map(({ unknowns }) => unknowns.length + 2);
  return {
    switches: sides.flat().flatMap(({ data }) => data.switches ?? []),
    ends,
    largestValue: (t) =>
      Math.max(
        0,
        ...ends.flatMap((given, axis) =>
          (given?.(t) ?? []).map((values, end) => {
            const { gradientWeight, valueWeight } = sides[axis][end];
            return gradientWeight ? 0 : largestMagnitude(values) / Math.abs(valueWeight);
          }),
        ),
      ),
    padded(t, state, data = ends) {
      if (mesh.axes.length === 1) return padLines(mesh, 0, state, data[0]?.(t), new Float64Array(rows));
      const all = new Float64Array(rows * columns);
      padLines(mesh, 1, state, data[1]?.(t), all.subarray(columns));
      sides[0].forEach((x, end) => {
        const start = end * (rows - 1) * columns;
        if (data[0]) all.set(data[0](t)[end], start + 1);
        sides[1].forEach((y, top) => (all[start + top * (columns - 1)] = cornerDatum(x, y, t)));
      });
      return all;
    },
  };
}

/** Initial data that meet a condition to this share, of their size or of its data, agree with it. */
const AGREEMENT = 1e-7;

/** The data of the boundary, but at the very start what the initial data make of each condition, where that differs. */
export function endsFromInitial(equation: FieldEquation, mesh: Mesh, { ends }: BoundaryData): BoundaryData['ends'] {
  const [start] = equation.time;
  const initial = typeof equation.initial === 'function' ? equation.initial : constantFunction(0);
  const size = largestMagnitude(evaluateOnGrid(initial, mesh.grid, start).filter(Number.isFinite));
  return ends.map((given, axis) => {
    const sides = sidesOf(equation, axis);
    const zeros = sides.map(() => new Float64Array(mesh.size / mesh.axes[axis].unknowns.length));
    let jumps = false;
    const atStart = sides.map((side, end) => {
      const values = zeros[end].slice();
      sideFunction(mesh, axis, side.place, (point) => conditionOn(side, axis, initial, point))(start, values);
      const data = (given?.(start) ?? zeros)[end];
      const scale =
        size * (Math.abs(side.valueWeight) + Math.abs(side.gradientWeight / side.depth)) + largestMagnitude(data);
      const differs =
        values.every(Number.isFinite) && values.some((value, i) => Math.abs(value - data[i]) > AGREEMENT * scale);
      jumps ||= differs;
      return differs ? values : data.slice();
    });
    return jumps ? (t) => (t === start ? atStart : (given?.(t) ?? zeros)) : given;
  });
}
