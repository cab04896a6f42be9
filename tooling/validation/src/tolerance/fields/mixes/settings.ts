// Domains, each with the profiles, the sides and the nonlocal operators that have a closed form on it.
import { rounded, type Random } from '../../random.js';
import type { FieldKeys, KnownField } from '../known-field.js';
import { intervalOf, placeAt, type Units } from '../units.js';
import type { Field } from './field.js';
import { arch, bell, front, wave, type Nonlocal, type Profile } from './profiles.js';

export interface Setting extends Pick<KnownField, 'singular'> {
  readonly keys: Pick<FieldKeys, 'domain'> & { readonly symmetry?: string };
  readonly nonlocal: readonly Nonlocal[];
  profile(): Profile;
  boundary(field: Field): unknown;
}

export type DrawSetting = (random: Random, units: Units) => Setting;

/** The axis of each side, and the direction along it that leads out of the domain. */
const SIDES = { left: ['x', -1], right: ['x', 1], bottom: ['y', -1], top: ['y', 1] } as const;

type SideName = keyof typeof SIDES;

/** A value, a gradient, a film or radiation, with the data that the field implies. The last two carry the field out. */
function drawSides(random: Random, { length }: Units, field: Field, names: readonly SideName[]): object {
  const side = (name: SideName): unknown => {
    const [axis, outwards] = SIDES[name];
    const [value, gradient] = [field.local(), field.local(axis)];
    const film = rounded(outwards * length * random.decades(0.05, 2));
    const emission = rounded(1 / (film * field.size ** 2));
    return random.pick([
      value,
      { gradient },
      { robin: [1, film], value: `${value} + ${film}*${gradient}` },
      { gradient: `${gradient} + ${emission}*(${value}^3 - ${field.name}^3)` },
    ]);
  };
  return Object.fromEntries(names.map((name) => [name, side(name)]));
}

const anyPhase = (random: Random): number => random.between(0, 2 * Math.PI);

export const interval: DrawSetting = (random, units) => ({
  keys: { domain: { x: intervalOf(units) } },
  nonlocal: [],
  profile: () =>
    random.pick([
      wave(units, random.decades(1, 10), 0, anyPhase(random)),
      front(units, random.between(0.1, 0.9), random.decades(0.05, 0.5)),
    ]),
  boundary: (field) => drawSides(random, units, field, ['left', 'right']),
});

export const ring: DrawSetting = (random, units) => ({
  keys: { domain: { x: intervalOf(units) } },
  nonlocal: ['riesz', 'leftDerivative', 'rightDerivative', 'spectralLaplacian'],
  profile: () => wave(units, 2 * Math.PI * random.pick([0, 1, 1, 2, 3]), 0, random.between(-1, 1)),
  boundary: () => 'periodic',
});

/** Each end is held at 0 or insulated, and the profiles are the eigenfunctions of those conditions. */
export const eigenfunctions: DrawSetting = (random, units) => {
  const [left, right] = [0, 1].map(() => random.pick([0, { gradient: 0 }]));
  const shortfall = (left === 0) === (right === 0) ? 0 : 0.5;
  return {
    keys: { domain: { x: intervalOf(units) } },
    nonlocal: ['spectralLaplacian'],
    profile: () => wave(units, Math.PI * (random.pick([1, 2, 3]) - shortfall), 0, left === 0 ? -Math.PI / 2 : 0),
    boundary: () => ({ left, right }),
  };
};

/** The fields are 0 outside the interval. */
export const walls: DrawSetting = (random, units) => ({
  keys: { domain: { x: intervalOf(units) } },
  nonlocal: ['riesz', 'leftDerivative', 'rightDerivative'],
  singular: intervalOf(units).map((x) => ({ x })),
  profile: () => arch(units, random.pick([2, 3, 4]), random.pick([2, 3, 4])),
  boundary: () => 0,
});

/** A cylinder or a sphere, solid or hollow. */
export const radial: DrawSetting = (random, units) => {
  const [symmetry, dimensions] = random.pick([
    ['cylindrical', 2],
    ['spherical', 3],
  ] as const);
  const inner = placeAt({ ...units, origin: 0 }, random.pick([0, 0, random.between(0.05, 0.5)]));
  return {
    keys: { domain: { x: [inner, units.length] }, symmetry },
    nonlocal: [],
    profile: () => bell(units, random.decades(0.5, 10), dimensions),
    boundary: (field) => drawSides(random, units, field, inner ? ['left', 'right'] : ['right']),
  };
};

export const square: DrawSetting = (random, units) => ({
  keys: { domain: { x: intervalOf(units), y: intervalOf(units) } },
  nonlocal: [],
  profile: () => wave(units, random.between(0.5, 3), random.between(-3, 3), anyPhase(random)),
  boundary: (field) => drawSides(random, units, field, ['left', 'right', 'bottom', 'top']),
});

export const torus: DrawSetting = (random, units) => ({
  ...ring(random, units),
  keys: square(random, units).keys,
  profile: () => wave(units, 2 * Math.PI, 2 * Math.PI * random.pick([-1, 0, 1]), anyPhase(random)),
});
