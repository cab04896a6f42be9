import { chebyshevPoints } from '@fracsolve/bases';
import type { FieldEquation, FieldLayout, Grid, ScalarFunction, SpaceTimeResult } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { evaluateOnGrid, gridOf } from '../common/nodes.js';
import { tailOf, type Tail } from './decay.js';
import { lengthOf, placesOf, type BasisAxis, type Design } from './design.js';
import { addTo, alongEach, matrixOf, sliceMagnitudes, type Tensor } from './tensor.js';

/** A discrete solution: u = initial(x, y) + change(t, x, y), each as coefficients with time as the first index. */
export interface Series {
  readonly design: Design;
  readonly initial: Tensor;
  readonly change: Tensor;
}

/** Offsets in time and then along each axis of space. */
type Probes = readonly Float64Array[];

function axesOf({ time, space }: Design): BasisAxis[] {
  return [time, ...space];
}

function initialValues({ design, initial }: Series, [times, ...places]: Probes): Tensor {
  const tables = (design.initial ?? design.space).map((axis, i) => axis.values(places[i]));
  return alongEach([matrixOf(times.length, 1, () => 1), ...tables], initial);
}

function valuesOf(series: Series, probes: Probes): Tensor {
  const tables = axesOf(series.design).map((axis, i) => axis.values(probes[i]));
  return addTo(alongEach(tables, series.change), initialValues(series, probes));
}

/** Enough offsets to find the peaks of any function in the basis, with both ends. */
function probesOf({ span, size, exponent }: BasisAxis): Float64Array {
  return chebyshevPoints(Math.ceil(1.5 * size) + 2, [0, 1]).map((s) => lengthOf(span) * s ** (1 / exponent));
}

/** The largest difference between a solution and a finer one. */
export function distance(coarse: Series, fine: Series): number {
  const probes = axesOf(fine.design).map(probesOf);
  return largestMagnitude(addTo(valuesOf(coarse, probes), valuesOf(fine, probes), -1).values);
}

/** The tail along each index from `first` on, from the largest value that each term takes anywhere. */
function tailsOf(coefficients: Tensor, axes: readonly BasisAxis[], first: number, scale: number): Tail[] {
  const tables = axes.map((axis) => axis.values(probesOf(axis)));
  return tables.map((table, i) => {
    const heights = sliceMagnitudes(table, 1);
    const others = tables.map((each) => (each === table ? undefined : each));
    const amplitudes = sliceMagnitudes(alongEach(others, coefficients, first), first + i);
    return tailOf(
      amplitudes.map((amplitude, k) => amplitude * heights[k]),
      scale,
    );
  });
}

/** The miss of the initial value on a grid fine enough to show a peak that falls between the nodes. */
function initialMiss(series: Series, { initial, time }: FieldEquation): number {
  const { space } = series.design;
  const count = space.length === 1 ? 1024 : 96;
  const offsets = space.map(({ span }) =>
    Float64Array.from({ length: count }, (_, i) => ((i + 0.5) / count) * lengthOf(span)),
  );
  const given = evaluateOnGrid(
    initial as ScalarFunction,
    gridOf(space.map((axis, i) => placesOf(axis, offsets[i]))),
    time[0],
  );
  const { values } = initialValues(series, [Float64Array.of(0), ...offsets]);
  return given.reduce((miss, value, i) => Math.max(miss, Math.abs(value - values[i]) || 0), 0);
}

export interface Assessment {
  /** The largest magnitude of the solution. */
  readonly scale: number;
  /** For time, and then for each axis of space. */
  readonly tails: readonly Tail[];
}

export function totalTail({ tails }: Assessment): number {
  return tails.reduce((sum, { size }) => sum + size, 0);
}

/** Reads the truncation error along each axis off the coefficients, and off the miss of the initial value. */
export function assess(series: Series, equation: FieldEquation): Assessment {
  const { design, initial, change } = series;
  const axes = axesOf(design);
  const probes = axes.map(probesOf);
  const scale = largestMagnitude(valuesOf(series, probes).values);
  const [inTime, ...inSpace] = tailsOf(change, axes, 0, scale);
  const ofInitial = tailsOf(initial, design.initial ?? design.space, 1, scale);
  const startTables = axes.map((axis, i) => axis.values(i ? probes[i] : Float64Array.of(0)));
  const startMiss = largestMagnitude(alongEach(startTables, change).values);
  const unexplained = initialMiss(series, equation) - ofInitial.reduce((sum, { size }) => sum + size, 0);
  const spaceTails = inSpace.map((tail, i) => {
    const { size, power } = tail.size > ofInitial[i].size ? tail : ofInitial[i];
    return { size: size + Math.max(0, unexplained) / inSpace.length, power };
  });
  return { scale, tails: [{ ...inTime, size: Math.max(inTime.size, startMiss) }, ...spaceTails] };
}

/** The state of the result is u on the Chebyshev points of each axis. Other grids are read off the series itself. */
export function resultOf(series: Series, errorEstimate: number): SpaceTimeResult {
  const { time, space } = series.design;
  const nodes = gridOf(space.map(({ size, span }) => chebyshevPoints(size, span)));
  function sample(t: number, { x, y = [] }: Grid): Float64Array {
    const offsets = [[t], x, y].slice(0, 1 + space.length).map((places, i) => {
      const [start] = (i ? space[i - 1] : time).span;
      return Float64Array.from(places, (place) => Math.max(0, place - start));
    });
    return valuesOf(series, offsets).values;
  }
  const layout: FieldLayout = { names: ['u'], nodes, sample: (_name, t, _state, grid) => sample(t, grid) };
  return { layout, errorEstimate, stateAt: (t) => sample(t, nodes) };
}
