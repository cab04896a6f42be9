// Fields that are driven through their sides, in each of the models with memory in time.
import { rounded, type Random } from '../../random.js';
import { plus, power, real, scaled } from '../../reference/complex.js';
import { caputo, diffusionFor, usualKernel } from '../kernels.js';
import type { Families } from '../known-field.js';
import { slab, uniform } from '../piecewise.js';
import { gradient, held, quietSide, robin, sine, step, switchedOn, type Signal } from '../sides.js';
import { intervalOf, sliceOf, type Units } from '../units.js';
import { diffusionField, layeredField, plainMedium } from './layered.js';

/** A signal that is switched on or oscillates, and a bound on its frequency. */
function drive(random: Random, units: Units, height = units.amplitude): { signal: Signal; frequency: () => number } {
  const frequency = rounded(random.decades(3, 40) / units.duration);
  const signal = random.pick([
    switchedOn(random, units, height),
    switchedOn(random, units, height),
    sine(height, frequency),
  ]);
  return { signal, frequency: () => frequency };
}

export const DRIVEN_SIDES: Families = {
  'gradient sides'(random, units) {
    const [kernel, reach] = [usualKernel(random), random.decades(0.003, 2)];
    const { signal, frequency } = drive(random, units, rounded(-units.amplitude / (reach * units.length)));
    const diffusion = plainMedium(reach, kernel, units);
    return diffusionField(kernel, units, { diffusion, left: gradient(signal), right: quietSide(random), frequency });
  },

  'Robin sides'(random, units) {
    const kernel = usualKernel(random);
    const { signal, frequency } = drive(random, units);
    const film = (): number => rounded(units.length * random.decades(1e-5, 10));
    return diffusionField(kernel, units, {
      diffusion: plainMedium(random.decades(0.01, 1), kernel, units),
      initial: random.pick([undefined, uniform(units.amplitude / 2)]),
      left: robin(-film(), signal),
      right: robin(film(), step(0)),
      frequency,
    });
  },

  'rayleigh-stokes'(random, units) {
    const order = random.pick([random.between(0.02, 0.1), random.between(0.1, 0.9), random.between(0.9, 0.99)]);
    const plain = caputo(1);
    const diffusion = diffusionFor(random.decades(0.005, 0.5), plain, units);
    const viscosity = random.pick([diffusion, diffusion, 0]);
    const memory = rounded(diffusion * units.duration ** order * random.decades(0.03, 10));
    const { signal, frequency } = drive(random, units);
    return layeredField({ model: 'rayleigh-stokes', order, viscosity, memory }, units, {
      interval: intervalOf(units),
      symbol: plain.symbol,
      diffusion: uniform(1),
      stiffening: (s) => plus(real(viscosity), power(s, order, memory)),
      initial: random.pick([
        undefined,
        undefined,
        slab(sliceOf(units, random.between(0.2, 0.6), 0.2), units.amplitude),
      ]),
      left: held(signal),
      right: quietSide(random),
      frequency,
    });
  },

  /** The plain transform of a step is the limit of those of ever faster ramps. */
  sobolev(random, units) {
    const order = random.order(0.1);
    const kernel = caputo(order);
    const sigma = diffusionFor(random.decades(0.01, 1), kernel, units);
    const lambda = rounded(sigma * units.duration * random.decades(1e-4, 10));
    const { signal, frequency } = drive(random, units);
    const source = slab(sliceOf(units, random.between(0.3, 0.8), random.decades(0.003, 0.1)), 10 * units.amplitude);
    return layeredField({ model: 'sobolev', order, lambda, sigma }, units, {
      interval: intervalOf(units),
      symbol: kernel.symbol,
      diffusion: uniform(1),
      stiffening: (s) => plus(real(sigma), scaled(s, lambda)),
      source: random.pick([undefined, undefined, source]),
      left: held(signal),
      right: quietSide(random),
      frequency,
    });
  },
};
