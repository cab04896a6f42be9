// Fractional in space, with plain data. The solution leaves each end like a whole series of fractional powers.
import { gaussLegendre } from 'fracsolve';
import { rounded, type Random } from '../../random.js';
import { caputo, diffusionFor, rateOf, usualKernel, type Kernel } from '../kernels.js';
import type { Families, Family, KnownField } from '../known-field.js';
import { slab } from '../piecewise.js';
import { galerkinReference, type Shape } from '../reference/jacobi-galerkin.js';
import { wholeLineReference, type WeightedOrder } from '../reference/whole-line.js';
import { intervalOf, offset, placeAt, siUnits, sliceOf, type Units } from '../units.js';
import {
  anyOneSided,
  anyRiesz,
  anyTwoSided,
  rieszOperator,
  singularAt,
  twoSidedOperator,
  oneSidedOperator,
  type JumpOperator,
} from './jump-operators.js';

/** Before this share of the span, the layers are too thin for the Galerkin reference. */
export const EARLIEST_GALERKIN = 0.02;

/** Gauss points that integrate k^order over the orders, for wave numbers k over many decades. */
const ORDER_POINTS = 32;

export interface Data {
  readonly key: string | object;
  readonly shape: Shape;
}

/** A constant, which does not match the ends, an arch, which does, or a bump. */
export function smoothData(random: Random, units: Units, height: number, variable = 'x'): Data {
  const { origin, length } = units;
  const [centre, width] = [placeAt(units, random.between(0.25, 0.75)), rounded(length * random.decades(0.03, 0.15))];
  return random.pick<Data>([
    { key: String(height), shape: () => height },
    {
      key: `${height}*sin(pi*${offset(origin, variable)}/${length})`,
      shape: (x) => height * Math.sin((Math.PI * (x - origin)) / length),
    },
    {
      key: `${height}*exp(-(${offset(centre, variable)}/${width})^2)`,
      shape: (x) => height * Math.exp(-(((x - centre) / width) ** 2)),
    },
  ]);
}

function galerkinField(
  random: Random,
  units: Units,
  operator: JumpOperator,
  kernel: Kernel,
  role: 'initial' | 'source',
  data: Data,
): KnownField {
  const { model, order, jumps, mayVary } = operator;
  const { origin, length, duration } = units;
  const interval = intervalOf(units);
  const base = diffusionFor(random.decades(0.08, 0.6), kernel, units, jumps.order);
  const rise = mayVary ? random.pick([0, 0, random.between(-0.8, 3)]) : 0;
  const diffusion = (x: number): number => base * (1 + (rise * (x - origin)) / length);
  const { key, shape } = data;
  return {
    keys: {
      model,
      derivative: kernel.key === 1 ? undefined : kernel.key,
      order,
      diffusion: operator.diffusion(rise ? `${base}*(1 + ${rise}*${offset(origin)}/${length})` : String(base)),
      domain: { x: interval },
      initial: 0,
      [role]: key,
      time: [0, duration],
    },
    exact: galerkinReference({ interval, symbol: kernel.symbol, jumps, diffusion, role, shape }),
    ...singularAt(interval, 'box' in shape ? shape.box : []),
    earliest: EARLIEST_GALERKIN,
  };
}

function withSmoothData(drawOperator: (random: Random) => JumpOperator): Family {
  return (random, textbook) => {
    const units = random.pick([textbook, textbook, textbook, siUnits(random)]);
    const kernel = random.pick([caputo(1), usualKernel(random)]);
    const role = random.pick(['initial', 'initial', 'source'] as const);
    const height = role === 'initial' ? units.amplitude : rounded(units.amplitude * rateOf(kernel, units));
    return galerkinField(random, units, drawOperator(random), kernel, role, smoothData(random, units, height));
  };
}

/** A sum or a distribution of orders, as the key `order` and as the terms that it stands for. */
export function drawOrders(
  random: Random,
  low: number,
  high: number,
  points: number,
): { key: object; terms: WeightedOrder[] } {
  const listed = [
    { order: low, weight: random.decades(0.1, 3) },
    { order: high, weight: 1 },
  ];
  const { nodes, weights } = gaussLegendre(points, [low, high]);
  const spread = (weight: string, at: (order: number) => number): { key: object; terms: WeightedOrder[] } => ({
    key: { weight, over: [low, high] },
    terms: Array.from(nodes, (order, k) => ({ order, weight: weights[k] * at(order) })),
  });
  return random.pick([{ key: listed, terms: listed }, spread('1', () => 1), spread('alpha^2', (order) => order ** 2)]);
}

export const JUMP_DIFFUSION: Families = {
  riesz: withSmoothData(anyRiesz),
  'one-sided': withSmoothData(anyOneSided),
  'two-sided': withSmoothData(anyTwoSided),

  /** Under u_t alone. With memory the field keeps a cusp, which the reference cannot resolve. */
  'jumps from a point or a box'(random, units) {
    const flux = random.between(0.1, 0.95);
    const operator = random.pick([
      rieszOperator(random.between(0.9, 2)),
      oneSidedOperator(rounded(1 + flux)),
      twoSidedOperator(random, flux),
    ]);
    const start = random.between(0.2, 0.7);
    const [point, mass] = [placeAt(units, start), random.decades(0.01, 100)];
    const box = sliceOf(units, start, random.decades(0.003, 0.2));
    const data = random.pick<Data>([
      { key: { point }, shape: { point, mass: 1 } },
      { key: { point, mass }, shape: { point, mass } },
      { key: slab(box, 1).text('x'), shape: { box, height: 1 } },
    ]);
    return galerkinField(random, units, operator, caputo(1), 'initial', data);
  },

  /** The field spreads over a length of about 1, and its heavy tails need a domain of thousands. */
  'riesz orders in a wide domain'(random, { duration }) {
    const reach = random.pick([2000, 1e4, 1e5]);
    const interval = [-reach, reach] as const;
    const { key, terms } = drawOrders(
      random,
      random.between(0.8, 1.5),
      random.pick([2, random.between(1.6, 2)]),
      ORDER_POINTS,
    );
    const point = random.between(-50, 50);
    return {
      keys: { model: 'riesz-diffusion', order: key, domain: { x: interval }, initial: { point }, time: [0, duration] },
      exact: wholeLineReference(interval, terms, { point, mass: 1 }),
      ...singularAt(interval),
      landmarks: { x: [point] },
    };
  },
};
