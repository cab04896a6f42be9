// States a problem of uniform layers as a file, with its reference.
import { rounded, type Random } from '../../random.js';
import { diffusionFor, type Kernel } from '../kernels.js';
import type { KnownField } from '../known-field.js';
import { strata, uniform, type Piecewise } from '../piecewise.js';
import { innerFaces, layersReference, type Layers } from '../reference/layers.js';
import { intervalOf, placeAt, type Units } from '../units.js';

export type Medium = Omit<Layers, 'interval' | 'symbol'>;

/** A medium through which the field spreads over about this share of the domain. */
export const plainMedium = (reach: number, kernel: Kernel, units: Units): Piecewise =>
  uniform(diffusionFor(reach, kernel, units));

/** Two to five materials, whose coefficients are up to `contrast` times below the largest. */
export function materials(random: Random, units: Units, largest: number, contrast: number): Piecewise {
  const shares = Array.from({ length: random.pick([1, 2, 3, 4]) }, () => random.between(0.03, 0.97));
  const faces = shares.sort((a, b) => a - b).map((share) => placeAt(units, share));
  return strata(faces, [largest, ...faces.map(() => rounded(largest / random.decades(1, contrast)))]);
}

/** `model` holds the name of a model and its own keys. */
export function layeredField(
  model: { readonly model: string; readonly [key: string]: unknown },
  units: Units,
  layers: Layers,
): KnownField {
  const { interval, initial, pointMass, source, decay, left, right } = layers;
  const terms = [source?.text('x'), decay && `-${decay.text('x')}*u`].filter(Boolean);
  return {
    keys: {
      ...model,
      source: terms.join(' ') || undefined,
      domain: { x: interval },
      initial: pointMass?.mass === 1 ? { point: pointMass.point } : (pointMass ?? initial?.text('x') ?? 0),
      boundary: { left: left.key, right: right.key },
      time: [0, units.duration],
    },
    exact: layersReference(layers),
    landmarks: { x: innerFaces(layers) },
  };
}

export function diffusionField(kernel: Kernel, units: Units, medium: Medium): KnownField {
  const { diffusion, velocity } = medium;
  const model = {
    model: 'time-fractional-diffusion',
    derivative: kernel.key,
    diffusion: diffusion.text('x'),
    velocity,
  };
  return layeredField(model, units, { ...medium, interval: intervalOf(units), symbol: kernel.symbol });
}
