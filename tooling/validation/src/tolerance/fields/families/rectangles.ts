// Problems on rectangles, most of them built from references on the two axes.
import { rounded, type Random } from '../../random.js';
import { caputo, diffusionFor, rateOf, type Kernel } from '../kernels.js';
import { closedForm, type Families, type FieldKeys, type KnownField, type Reference } from '../known-field.js';
import { slab, uniform } from '../piecewise.js';
import { bumpReference } from '../reference/bump.js';
import { galerkinReference } from '../reference/jacobi-galerkin.js';
import { innerFaces, layersReference, type Layers } from '../reference/layers.js';
import { outer, product, raisedSide, withMemory } from '../reference/product.js';
import { held, INSULATED, quietSide, step, switchedOn, ZERO } from '../sides.js';
import { intervalOf, placeAt, sliceOf, type Units } from '../units.js';
import { frontFrequency } from './advection.js';
import { BUMP_BOUNDARY, bumpText, drawBump } from './bumps.js';
import { manufacturedFront } from './fronts.js';
import { drawGrowth } from './growth.js';
import { EARLIEST_GALERKIN, smoothData } from './jump-diffusion.js';
import { jacobiProfile } from './jump-manufactured.js';
import { anyOneSided, anyRiesz, type JumpOperator } from './jump-operators.js';
import { materials, type Medium } from './layered.js';

/** The earliest output time as a share of the span. On a rectangle a user asks for less than on an interval. */
const EARLIEST = 0.01;

/** The highest order of a derivative with memory that the references of product.ts resolve. */
const HIGHEST_ORDER = 0.8;

const PLAIN = caputo(1);

/** The units of the two axes. */
type Axes = readonly [x: Units, y: Units];

const kernelOf = (random: Random): Kernel => caputo(random.order(0.3, HIGHEST_ORDER));

const axesOf = (random: Random, units: Units): Axes => [
  units,
  { ...units, origin: 0, length: units.length * random.pick([1, 1, 0.5, 0.25]) },
];

const frame = ([x, y]: Axes): Pick<FieldKeys, 'domain' | 'time'> => ({
  domain: { x: intervalOf(x), y: intervalOf(y) },
  time: [0, x.duration],
});

const line = (units: Units, medium: Medium): Layers => ({
  ...medium,
  interval: intervalOf(units),
  symbol: PLAIN.symbol,
});

function productUnder(kernel: Kernel, { duration }: Units, alongX: Reference, alongY: Reference): Reference {
  return kernel.key === 1 ? product(alongX, alongY) : withMemory(kernel.symbol, duration, product(alongX, alongY));
}

/** The problem whose start is the product of those of two lines. */
function crossedLines(kernel: Kernel, axes: Axes, [x, y]: readonly Layers[], keys: object = {}): KnownField {
  const [alongX, alongY] = [x.diffusion.text('x'), y.diffusion.text('y')];
  return {
    keys: {
      model: 'time-fractional-diffusion',
      derivative: kernel.key,
      diffusion: alongX === alongY ? alongX : { x: alongX, y: alongY },
      ...frame(axes),
      initial: `${x.initial?.text('x') ?? 0}*${y.initial?.text('y') ?? 0}`,
      boundary: { left: x.left.key, right: x.right.key, bottom: y.left.key, top: y.right.key },
      ...keys,
    },
    exact: productUnder(kernel, axes[0], layersReference(x), layersReference(y)),
    landmarks: { x: innerFaces(x), y: innerFaces(y) },
    earliest: EARLIEST,
  };
}

/** One model with an order for each axis. Its four sides are singular. */
function jumpsOnAxes(
  random: Random,
  axes: Axes,
  kernel: Kernel,
): { operators: JumpOperator[]; factors: number[]; known: Omit<KnownField, 'exact'> } {
  const drawOperator = random.pick([anyRiesz, anyOneSided]);
  const operators = axes.map(() => drawOperator(random));
  const factors = axes.map((units, k) => diffusionFor(random.decades(0.1, 0.5), kernel, units, operators[k].order));
  const [x, y] = operators;
  const keys = {
    model: x.model,
    derivative: kernel.key === 1 ? undefined : kernel.key,
    order: { x: x.order, y: y.order },
    diffusion: { x: factors[0], y: factors[1] },
    ...frame(axes),
  };
  const singular = [
    ...intervalOf(axes[0]).map((end) => ({ x: end })),
    ...intervalOf(axes[1]).map((end) => ({ y: end })),
  ];
  return { operators, factors, known: { keys, singular, earliest: EARLIEST_GALERKIN } };
}

export const RECTANGLES: Families = {
  'rectangle, mismatched data'(random, units) {
    const [kernel, axes] = [kernelOf(random), axesOf(random, units)];
    const diffusion = uniform(diffusionFor(random.decades(0.03, 0.4), kernel, axes[1]));
    const lines = axes.map((axis) =>
      line(axis, { diffusion, initial: uniform(1), left: ZERO, right: quietSide(random) }),
    );
    return crossedLines(kernel, axes, lines, { initial: 1 });
  },

  'rectangle, sides that disagree'(random, units) {
    const [kernel, axes] = [caputo(random.between(0.3, HIGHEST_ORDER)), axesOf(random, units)];
    const diffusion = uniform(diffusionFor(random.decades(0.1, 1), kernel, axes[1]));
    const x = line(axes[0], { diffusion, left: held(step(1)), right: quietSide(random) });
    const y = line(axes[1], { diffusion, initial: uniform(1), left: ZERO, right: quietSide(random) });
    const corners = y.right === ZERO ? y.interval : [y.interval[0]];
    return {
      ...crossedLines(kernel, axes, [x, y], { initial: 0 }),
      exact: raisedSide(kernel.symbol, units.duration, x, y),
      singular: corners.map((corner) => ({ x: x.interval[0], y: corner })),
    };
  },

  'rectangle, narrow bumps'(random, units) {
    const [kernel, width] = [kernelOf(random), random.decades(0.005, 0.04)];
    const ends = random.pick(['zero', 'insulated', 'periodic'] as const);
    const x = { ...drawBump(random, units, kernel, width, ends), symbol: PLAIN.symbol };
    const y = { ...x, centre: placeAt(units, random.between(0.3, 0.7)) };
    const side = BUMP_BOUNDARY[ends];
    return {
      keys: {
        model: 'time-fractional-diffusion',
        derivative: kernel.key,
        diffusion: x.diffusion,
        ...frame([units, units]),
        initial: `${bumpText(x, 'x')}*${bumpText(y, 'y')}`,
        boundary: { left: side, right: side, bottom: side, top: side },
      },
      exact: productUnder(kernel, units, bumpReference(x), bumpReference(y)),
      landmarks: { x: [x.centre], y: [y.centre] },
      earliest: EARLIEST,
    };
  },

  'rectangle, point masses'(random, units) {
    const [kernel, axes] = [kernelOf(random), axesOf(random, units)];
    const diffusion = uniform(diffusionFor(random.decades(0.05, 0.4), kernel, units));
    const point = axes.map((axis) => placeAt(axis, random.between(0.2, 0.8)));
    const mass = random.pick([1, random.decades(0.01, 100)]);
    const lines = axes.map((axis, k) =>
      line(axis, {
        diffusion,
        pointMass: { point: point[k], mass: k ? 1 : mass },
        left: ZERO,
        right: quietSide(random),
      }),
    );
    const initial = mass === 1 ? { point } : { point, mass };
    return { ...crossedLines(kernel, axes, lines, { initial }), singular: [{ x: point[0], y: point[1] }] };
  },

  /** The left side is one cosine along y. The field keeps that shape, and diffusion along y acts on it as a decay. */
  'rectangle, layered media'(random, units) {
    const [kernel, axes] = [kernelOf(random), axesOf(random, units)];
    const bulk = diffusionFor(random.decades(0.3, 2), kernel, units);
    const liner = slab(sliceOf(units, random.between(0.1, 0.4), random.decades(1e-3, 1e-2)), rounded(bulk / 300), bulk);
    const diffusion = random.pick([liner, materials(random, units, bulk, 1000)]);
    const wave = Math.PI / axes[1].length;
    const decay = { ...diffusion, at: (x: number) => wave ** 2 * diffusion.at(x) };
    const left = held(switchedOn(random, units));
    const alongX = layersReference({
      interval: intervalOf(units),
      symbol: kernel.symbol,
      diffusion,
      decay,
      left,
      right: ZERO,
    });
    return {
      keys: {
        model: 'time-fractional-diffusion',
        derivative: kernel.key,
        diffusion: diffusion.text('x'),
        ...frame(axes),
        initial: 0,
        boundary: {
          left: `${left.key}*cos(pi*y/${axes[1].length})`,
          right: 0,
          bottom: INSULATED.key,
          top: INSULATED.key,
        },
      },
      exact: (t, { x, y = [] }, resolution) =>
        outer(
          alongX(t, { x }, resolution),
          Float64Array.from(y, (at) => Math.cos(wave * at)),
        ),
      landmarks: { x: diffusion.faces },
      earliest: EARLIEST,
    };
  },

  /** A square patch drifts towards a corner, and into the layers on two sides. */
  'rectangle, advection'(random, units) {
    const [kernel, peclet] = [kernelOf(random), random.decades(30, 300)];
    const [x, y] = [random.between(0.4, 0.9), random.between(0.1, 0.6)].map((share) =>
      rounded(share * units.length * rateOf(kernel, units)),
    );
    const diffusion = uniform(rounded((x * units.length) / peclet));
    const lines = [x, y].map((velocity) =>
      line(units, {
        diffusion,
        velocity,
        initial: slab(sliceOf(units, random.between(0.1, 0.3), random.between(0.1, 0.3)), 1),
        left: ZERO,
        right: quietSide(random),
        frequency: (t) => frontFrequency(velocity, diffusion.at(0), t),
      }),
    );
    return crossedLines(kernel, [units, units], lines, { velocity: { x, y } });
  },

  'rectangle, nonlinear fronts': (random, units) => ({
    ...manufacturedFront(random, units, {
      width: random.decades(0.04, 0.15),
      nonlinear: true,
      varying: false,
      tilt: random.between(0.2, 1),
    }),
    earliest: EARLIEST,
  }),

  'rectangle, jumps'(random, units) {
    const axes = axesOf(random, units);
    const { operators, factors, known } = jumpsOnAxes(random, axes, PLAIN);
    const data = axes.map((axis, k) => smoothData(random, axis, 1, 'xy'[k]));
    const [x, y] = axes.map((axis, k) =>
      galerkinReference({
        interval: intervalOf(axis),
        symbol: PLAIN.symbol,
        jumps: operators[k].jumps,
        diffusion: () => factors[k],
        role: 'initial',
        shape: data[k].shape,
      }),
    );
    return { ...known, keys: { ...known.keys, initial: `${data[0].key}*${data[1].key}` }, exact: product(x, y) };
  },

  'rectangle, manufactured jumps'(random, units) {
    const [order, axes] = [random.order(0.3), axesOf(random, units)];
    const { operators, factors, known } = jumpsOnAxes(random, axes, caputo(order));
    const [x, y] = axes.map((axis, k) => jacobiProfile(operators[k].jumps, random.between(0, 1), axis, 'xy'[k]));
    const growth = drawGrowth(random, units, order);
    const initial = `${x.text}*${y.text}`;
    const image = `${factors[0]}*${x.image}*${y.text} + ${factors[1]}*${x.text}*${y.image}`;
    return {
      ...known,
      keys: { ...known.keys, initial, source: `${growth.derivative}*${initial} - ${growth.text}*(${image})` },
      exact: closedForm((t, atX, atY) => growth.at(t) * x.at(atX) * y.at(atY)),
    };
  },
};
