// Gaussian bumps: narrow ones between walls, and ones that circle a periodic domain.
import { rounded, type Random } from '../../random.js';
import { diffusionFor, rateOf, usualKernel, type Kernel } from '../kernels.js';
import type { KnownField } from '../known-field.js';
import { bumpReference, type Bump } from '../reference/bump.js';
import { intervalOf, offset, placeAt, type Units } from '../units.js';
import type { KernelFamily } from './thin-features.js';

export const BUMP_BOUNDARY = { zero: 0, insulated: { gradient: 0 }, periodic: 'periodic' } as const;

export const bumpText = ({ height, centre, width }: Bump, variable: string): string =>
  `${height === 1 ? '' : `${height}*`}exp(-(${offset(centre, variable)}/${width})^2)`;

/** A bump whose width is this share of the domain, up to 0.05. It is then negligible at the ends. */
export function drawBump(random: Random, units: Units, kernel: Kernel, width: number, ends: Bump['ends']): Bump {
  return {
    interval: intervalOf(units),
    symbol: kernel.symbol,
    diffusion: diffusionFor(width * random.decades(0.3, 10), kernel, units),
    ends,
    height: units.amplitude,
    centre: placeAt(units, random.between(0.3, 0.7)),
    width: rounded(width * units.length),
  };
}

function bumpField(bump: Bump, kernel: Kernel, { duration }: Units): KnownField {
  const { interval, diffusion, velocity, ends, centre, width } = bump;
  return {
    keys: {
      model: 'time-fractional-diffusion',
      derivative: kernel.key,
      diffusion,
      velocity,
      domain: { x: interval },
      initial: bumpText(bump, 'x'),
      boundary: { left: BUMP_BOUNDARY[ends], right: BUMP_BOUNDARY[ends] },
      time: [0, duration],
    },
    exact: bumpReference(bump),
    landmarks: { x: [centre] },
    movingWidth: velocity ? width / 2 : undefined,
  };
}

export const BUMPS: Readonly<Record<string, KernelFamily>> = {
  'narrow bumps'(random, units, kernel = usualKernel(random)) {
    const ends = random.pick(['zero', 'insulated'] as const);
    return bumpField(drawBump(random, units, kernel, random.decades(5e-4, 1e-2), ends), kernel, units);
  },

  'periodic sides'(random, units, kernel = usualKernel(random)) {
    const bump = drawBump(random, units, kernel, random.decades(0.01, 0.05), 'periodic');
    const laps = random.pick([0, 1, 1, -1]) * random.between(0.3, 2);
    return bumpField({ ...bump, velocity: rounded(laps * units.length * rateOf(kernel, units)) }, kernel, units);
  },
};
