import {
  createPoint,
  dependsOn,
  InputError,
  type Axis,
  type Order,
  type Point,
  type ScalarFunction,
  type SolveContext,
  type WeightedOrder,
} from '@fracsolve/core';
import { formatNumber, largestMagnitude, spend } from '@fracsolve/core/internal';
import { orderTerms } from '@fracsolve/quadrature';
import type { UniformAxis } from '../common/uniform-grid.js';
import { EVALUATION_WORK } from '../common/nodes.js';

/** The axis along which an operator acts, and on a rectangle the other one. */
export interface Direction {
  readonly axis: Axis;
  readonly along: UniformAxis;
  readonly across?: UniformAxis;
}

function otherAxis(axis: Axis): Axis {
  return axis === 'x' ? 'y' : 'x';
}

/** Whether the lines of the grid may see different values of f. */
export function variesAcross(f: ScalarFunction, { axis, across }: Direction): boolean {
  return across !== undefined && dependsOn(f, otherAxis(axis));
}

/** f at the given places along each line, one line after the other. One line stands for all where f allows it. */
function sampleLines(
  f: ScalarFunction,
  direction: Direction,
  alpha: number,
  places: Float64Array,
  lines: number,
): Float64Array {
  const { axis, across } = direction;
  const values = new Float64Array(lines * places.length);
  const point = createPoint({ alpha });
  for (let line = 0, at = 0; line < lines; line++) {
    point[otherAxis(axis)] = across?.nodes[line + 1] ?? 0;
    for (let i = 0; i < places.length; i++) {
      if (axis === 'x') point.x = places[i];
      else point.y = places[i];
      values[at++] = f(point);
      spend(EVALUATION_WORK);
    }
  }
  return values;
}

/** The places along a line where a coefficient is taken: the interior nodes, or the middles of the cells. */
type Places = 'nodes' | 'faces';

/** A coefficient at one order, as a `LineTerm` lists it. A coefficient that is negative or not finite is refused. */
export function coefficientOn(
  f: ScalarFunction,
  direction: Direction,
  alpha: number,
  where: Places = 'nodes',
): Float64Array {
  const { axis, along, across } = direction;
  const lines = across && variesAcross(f, direction) ? across.cells - 1 : 1;
  const all =
    where === 'nodes' ? along.nodes.subarray(1, -1) : along.nodes.subarray(1).map((end) => end - along.step / 2);
  const places = lines > 1 || dependsOn(f, axis) ? all : all.subarray(0, 1);
  const values = sampleLines(f, direction, alpha, places, lines);
  const floor = -1e-12 * largestMagnitude(values);
  const isBad = (value: number): boolean => !Number.isFinite(value) || value < floor;
  const bad = values.findIndex(isBad);
  if (bad < 0) return values;
  const place = [`${axis} = ${formatNumber(places[bad % places.length])}`];
  if (across) place.push(`${otherAxis(axis)} = ${formatNumber(across.nodes[1 + Math.floor(bad / places.length)])}`);
  const found = `${formatNumber(values[bad])} at ${place.sort().join(', ')}, alpha = ${formatNumber(alpha)}`;
  throw new InputError(`diffusion must be finite and not negative, but it is ${found}. Change it.`, {
    path: ['diffusion'],
  });
}

/** ∂f along the axis at the interior nodes of `lines` lines: the closed form, or else differences of fourth order. */
export function slopeOn(f: ScalarFunction, direction: Direction, alpha: number, lines: number): Float64Array {
  const nodes = direction.along.nodes.subarray(1, -1);
  const closedForm = f.derivative?.(direction.axis);
  if (closedForm) return sampleLines(closedForm, direction, alpha, nodes, lines);
  const reach = direction.along.step / 8;
  const [farLeft, left, right, farRight] = [-2, -1, 1, 2].map((shift) => {
    const places = nodes.map((node) => node + shift * reach);
    return sampleLines(f, direction, alpha, places, lines);
  });
  return left.map((_, i) => (8 * (right[i] - left[i]) - (farRight[i] - farLeft[i])) / (12 * reach));
}

/** A few interior nodes, spread over the domain. */
function probePoints({ axis, along, across }: Direction): Point[] {
  const node = ({ nodes, cells }: UniformAxis, share: number): number => nodes[1 + Math.floor(share * (cells - 1))];
  const shares = [0.02, 0.27, 0.5, 0.76, 0.98];
  return shares.flatMap((share) =>
    (across ? shares : [0]).map((other) =>
      createPoint({ [axis]: node(along, share), [otherAxis(axis)]: across ? node(across, other) : 0 }),
    ),
  );
}

/** Each widening lets the rule follow a coefficient that changes faster with the order. */
const WIDENINGS = [0, 10, 40, 160];

/**
 * The orders and weights with which to sum coefficient · D^α. Where the problem fixes no rule, one is grown until it
 * integrates the coefficient at single nodes too. The first try is the Gauss rule of the weight times the mean coefficient,
 * which absorbs any jump or singularity that all places share. The second is that of the weight alone.
 * `spacing` is the least distance between two nodes.
 */
export function ordersFor(
  order: Order,
  f: ScalarFunction,
  direction: Direction,
  context: SolveContext,
  spacing = direction.along.step,
): WeightedOrder[] {
  const { step, cells } = direction.along;
  // The wave numbers on the grid lie between these.
  const logs = [Math.log(1 / (step * cells)), Math.log(Math.PI / spacing)];
  const logRange = Math.max(...logs.map(Math.abs));
  const tolerance = Math.max(context.rtol / 100, 1e-13);
  const fixed = typeof order === 'number' || !('over' in order) || order.points !== undefined;
  if (fixed || !dependsOn(f, 'alpha')) return orderTerms(order, { tolerance, logRange });

  const points = probePoints(direction);
  // A value that is not finite is refused later, with its place.
  const valuesAt = (alpha: number): number[] =>
    points.map((point) => f(Object.assign(point, { alpha }))).map((value) => (Number.isFinite(value) ? value : 0));
  // The floor keeps the orders at which the coefficient is 0 at these nodes, but not at all others.
  const mean = (alpha: number): number =>
    Math.max(valuesAt(alpha).reduce((sum, value) => sum + value) / points.length, 1e-100);

  function integrals(terms: readonly WeightedOrder[]): number[][] {
    const values = terms.map((term) => valuesAt(term.order));
    return logs.map((log) =>
      points.map((_, i) =>
        terms.reduce((sum, term, k) => sum + term.weight * values[k][i] * Math.exp(log * term.order), 0),
      ),
    );
  }

  function agree(first: readonly WeightedOrder[], second: readonly WeightedOrder[]): boolean {
    const [a, b] = [integrals(first), integrals(second)];
    return a.every((list, k) => list.every((sum, i) => Math.abs(sum - b[k][i]) <= 10 * tolerance * Math.max(...list)));
  }

  let terms: WeightedOrder[] = [];
  for (const density of [mean, (): number => 1]) {
    const weight: ScalarFunction = (point) => order.weight(point) * density(point.alpha);
    for (const widening of WIDENINGS) {
      const previous = terms;
      terms = orderTerms({ ...order, weight }, { tolerance, logRange: logRange + widening }).map((term) => ({
        order: term.order,
        weight: term.weight / density(term.order),
      }));
      if (widening > 0 && agree(previous, terms)) return previous;
    }
  }
  context.warn(
    'The integral over the orders may miss the tolerance, because diffusion is not smooth in alpha. Move that part into the weight, or give the rule its points.',
  );
  return terms;
}
