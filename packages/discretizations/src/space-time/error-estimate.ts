import type { Derivative, SpaceOperator } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { powerDerivative } from '@fracsolve/fractional-operators';
import { evaluateOnGrid } from '../common/nodes.js';
import { testGrid } from './coefficients.js';
import { isSlow } from './decay.js';
import { lengthOf, timesOf, type TimeAxis } from './design.js';
import { kernelOf, wholeWeight } from './kernel.js';
import { distance, totalTail, type Assessment, type Series } from './series.js';
import type { Task } from './solve-series.js';
import { applyOperator, sampleOperator, tablesAtTests } from './space-operator.js';
import { along, alongEach, inverse } from './tensor.js';
import { kernelColumn } from './time-bases.js';

/** The error of a time axis at the end of its span for v′ = kernel, whose solution is the integral of the kernel. */
function missedIntegral(time: TimeAxis, derivative: Derivative): number {
  const length = lengthOf(time.span);
  const ofOne = along(time.tests.weights, kernelColumn(derivative, time.tests.offsets));
  const firstDerivative = powerDerivative('caputo', 1, [{ order: 1, weight: 1 }]);
  const solution = along(inverse(time.differentiate(firstDerivative).matrix), ofOne);
  const [end] = along(time.values(Float64Array.of(length)), solution).values;
  return Math.abs(kernelOf(derivative)(length, 1) - wholeWeight(derivative) - end);
}

/** The largest factor of the kernel that is left in the equation at the start, after the source has balanced what it can. */
function startForce(task: Task, series: Series, derivative: Derivative, operators: readonly SpaceOperator[]): number {
  const { time, space, initial: initialSpace = space } = series.design;
  const times = timesOf(time.span, Float64Array.of(1e-100 * lengthOf(time.span)));
  const height = kernelOf(derivative)(times[0] - time.span[0], 0);
  if (!height) return 0;
  const tables = initialSpace.map((axis, i) => tablesAtTests(axis, space[i]));
  const force = applyOperator(
    sampleOperator(operators, space, times, task.context.rtol),
    tables,
    series.initial,
  ).values;
  const u = alongEach(
    tables.map(([values]) => values),
    series.initial,
    1,
  ).values;
  const source = evaluateOnGrid(task.equation.source, testGrid(space), times[0], undefined, u);
  return largestMagnitude(force.map((value, i) => value - (source[i] / height || 0)));
}

/**
 * A Riemann–Liouville derivative of the initial value acts through its kernel, and near order 1 most of that lies before the
 * first node. No coefficient shows what is missed there.
 */
function unseenStart(task: Task, finer: Series): number {
  if (largestMagnitude(finer.initial.values) === 0) return 0;
  return task.derivatives.reduce((sum, derivative, k) => {
    if (derivative.subtractsInitial) return sum;
    const force = startForce(task, finer, derivative, task.equation.terms[k].operators);
    return sum + force * missedIntegral(finer.design.time, derivative);
  }, 0);
}

/**
 * The largest absolute error of a solution. Its own coefficients cannot tell a finished series from one whose nodes miss
 * the data, so this is its distance to a finer solution, plus the tail that the coefficients of that one imply.
 */
export function errorEstimate(task: Task, series: Series, finer: Series, ofFiner: Assessment): number {
  const gap = distance(series, finer);
  // Under slow decay the two solutions share much of their error.
  const shared = ofFiner.tails.some((tail) => isSlow(tail) && tail.size > gap / 10);
  return (shared ? 2 : 1) * gap + totalTail(ofFiner) + Math.min(ofFiner.scale, unseenStart(task, finer));
}
