// Features that are far thinner than the domain, in the data or in the solution.
import { rounded, type Random } from '../../random.js';
import { diffusionFor, rateOf, usualKernel, type Kernel } from '../kernels.js';
import type { KnownField } from '../known-field.js';
import { slab, uniform } from '../piecewise.js';
import { held, quietSide, switchedOn, ZERO } from '../sides.js';
import { placeAt, sliceOf, type Units } from '../units.js';
import { diffusionField, materials, plainMedium } from './layered.js';

/** Each takes a usual time derivative unless it is given another. */
export type KernelFamily = (random: Random, units: Units, kernel?: Kernel) => KnownField;

export const THIN_FEATURES: Readonly<Record<string, KernelFamily>> = {
  'membranes and liners'(random, units, kernel = usualKernel(random)) {
    const [width, bulk] = [random.decades(1e-5, 1e-2), diffusionFor(random.decades(0.3, 3), kernel, units)];
    // However thin it is, the membrane resists about as much as all the rest.
    const inside = rounded(bulk * width * random.decades(0.03, 10));
    return diffusionField(kernel, units, {
      diffusion: slab(sliceOf(units, random.between(0.1, 0.8), width), inside, bulk),
      left: held(switchedOn(random, units)),
      right: quietSide(random),
    });
  },

  'layered materials': (random, units, kernel = usualKernel(random)) =>
    diffusionField(kernel, units, {
      diffusion: materials(random, units, diffusionFor(random.decades(0.3, 3), kernel, units), 1e5),
      initial: random.pick([undefined, uniform(units.amplitude / 4)]),
      left: held(switchedOn(random, units)),
      right: quietSide(random),
    }),

  'thin sources': (random, units, kernel = usualKernel(random)) =>
    diffusionField(kernel, units, {
      diffusion: plainMedium(random.decades(0.003, 0.5), kernel, units),
      source: slab(
        sliceOf(units, random.between(0.05, 0.9), random.decades(1e-4, 1e-2)),
        rounded(units.amplitude * rateOf(kernel, units)),
      ),
      left: quietSide(random),
      right: quietSide(random),
    }),

  'narrow boxes': (random, units, kernel = usualKernel(random)) =>
    diffusionField(kernel, units, {
      diffusion: plainMedium(random.decades(0.001, 0.2), kernel, units),
      initial: slab(sliceOf(units, random.between(0.05, 0.9), random.decades(1e-4, 2e-2)), units.amplitude),
      left: quietSide(random),
      right: quietSide(random),
    }),

  'point masses'(random, units, kernel = usualKernel(random)) {
    const largest = diffusionFor(random.decades(0.001, 0.5), kernel, units);
    const share = random.pick([random.between(0.1, 0.9), random.between(0.1, 0.9), random.decades(1e-3, 0.05)]);
    const mass = random.pick([1, rounded(units.amplitude * units.length * random.decades(0.01, 100))]);
    return diffusionField(kernel, units, {
      diffusion: random.pick([uniform(largest), materials(random, units, largest, 100)]),
      pointMass: { point: placeAt(units, share), mass },
      left: quietSide(random),
      right: quietSide(random),
    });
  },

  'reaction layers'(random, units, kernel = usualKernel(random)) {
    const rate = rounded(rateOf(kernel, units) * random.decades(1, 1e4));
    const diffusion = uniform(rounded(rate * (units.length * random.decades(1e-5, 1e-2)) ** 2));
    const supply = random.pick([
      { source: uniform(rounded(rate * units.amplitude)), left: ZERO },
      { left: held(switchedOn(random, units)) },
    ]);
    return diffusionField(kernel, units, { diffusion, decay: uniform(rate), ...supply, right: quietSide(random) });
  },

  'mismatched data': (random, units, kernel = usualKernel(random)) =>
    diffusionField(kernel, units, {
      diffusion: plainMedium(random.decades(0.003, 1), kernel, units),
      initial: uniform(units.amplitude),
      left: ZERO,
      right: random.pick([quietSide(random), held(switchedOn(random, units, 2 * units.amplitude))]),
    }),
};
