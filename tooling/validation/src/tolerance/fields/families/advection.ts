// High Péclet numbers: the flow carries the field much further than it diffuses.
import { rounded, type Random } from '../../random.js';
import { caputo, rateOf, type Kernel } from '../kernels.js';
import type { Families } from '../known-field.js';
import { slab, uniform } from '../piecewise.js';
import { held, INSULATED, quietSide, switchedOn, ZERO } from '../sides.js';
import { placeAt, sliceOf, type Units } from '../units.js';
import { diffusionField, type Medium } from './layered.js';

/** The spectrum of a Gaussian front is negligible past this many radians over its standard deviation. */
const FRONT_BANDWIDTH = 7;

/** The highest frequency that matters in a front that has travelled and diffused for a time t, under u_t. */
export const frontFrequency = (speed: number, diffusion: number, t: number): number =>
  (FRONT_BANDWIDTH * Math.abs(speed)) / Math.sqrt(2 * diffusion * t);

/** Memory smears a front, so the orders near 1 are the hard ones. */
const kernelOf = (random: Random): Kernel =>
  caputo(random.pick([1, random.between(0.9, 0.99), random.between(0.5, 0.9)]));

/** A flow that crosses the domain so many times within the span. */
function flow(
  crossings: number,
  peclet: number,
  kernel: Kernel,
  units: Units,
): Pick<Medium, 'velocity' | 'diffusion' | 'frequency'> {
  const velocity = rounded(crossings * units.length * rateOf(kernel, units));
  const speed = Math.abs(crossings) / units.duration;
  return {
    velocity,
    diffusion: uniform(rounded((Math.abs(velocity) * units.length) / peclet)),
    frequency: (t) => frontFrequency(speed, speed / peclet, t),
  };
}

export const ADVECTION: Families = {
  'inflow fronts'(random, units) {
    const kernel = kernelOf(random);
    const medium = flow(random.between(0.4, 1.3), random.decades(100, 1e4), kernel, units);
    return diffusionField(kernel, units, {
      ...medium,
      left: held(switchedOn(random, units)),
      right: quietSide(random),
    });
  },

  'outflow layers'(random, units) {
    const kernel = kernelOf(random);
    const medium = flow(random.pick([1, -1]) * random.between(0.5, 2), random.decades(300, 1e5), kernel, units);
    const source = uniform(rounded(units.amplitude * rateOf(kernel, units)));
    return diffusionField(kernel, units, { ...medium, source, left: ZERO, right: ZERO });
  },

  'advected pulses'(random, units) {
    const kernel = kernelOf(random);
    const medium = flow(random.between(0.3, 0.9), random.decades(100, 5000), kernel, units);
    const start = random.between(0.05, 0.3);
    const pulse = random.pick([
      { initial: slab(sliceOf(units, start, random.decades(0.005, 0.1)), units.amplitude) },
      { pointMass: { point: placeAt(units, start), mass: 1 } },
    ]);
    return diffusionField(kernel, units, { ...medium, ...pulse, left: ZERO, right: INSULATED });
  },
};
