// Boundary conditions, as a file states them and as the Laplace transform sees them.
import { rounded, type Random } from '../random.js';
import { over, plus, real, times } from '../reference/complex.js';
import type { Transform } from './known-field.js';
import type { Units } from './units.js';

/** A function of time. */
export interface Signal {
  readonly text: string | number;
  readonly transform: Transform;
}

/** valueWeight · u + gradientWeight · ∂u/∂x = data. */
export interface Side {
  readonly key: string | number | object;
  readonly valueWeight: number;
  readonly gradientWeight: number;
  readonly data: Transform;
}

export const step = (height: number): Signal => ({ text: height, transform: (s) => over(real(height), s) });

export const ramp = (height: number, rate: number): Signal => ({
  text: `${height}*(1 - exp(-${rate}*t))`,
  transform: (s) => over(real(height * rate), times(s, plus(s, real(rate)))),
});

export const sine = (height: number, frequency: number): Signal => ({
  text: `${height}*sin(${frequency}*t)`,
  transform: (s) => over(real(height * frequency), plus(times(s, s), real(frequency ** 2))),
});

/** A step, or a ramp that may be slow or nearly a step. */
export function switchedOn(random: Random, { amplitude, duration }: Units, height = amplitude): Signal {
  return random.pick([step(height), ramp(height, rounded(random.decades(2, 1000) / duration))]);
}

export const held = ({ text, transform }: Signal): Side => ({
  key: text,
  valueWeight: 1,
  gradientWeight: 0,
  data: transform,
});

export const gradient = ({ text, transform }: Signal): Side => ({
  key: { gradient: text },
  valueWeight: 0,
  gradientWeight: 1,
  data: transform,
});

/** Exchange with surroundings at `signal`, across a film. Its `thickness` is negative on the left side. */
export const robin = (thickness: number, { text, transform }: Signal): Side => ({
  key: { robin: [1, thickness], value: text },
  valueWeight: 1,
  gradientWeight: thickness,
  data: transform,
});

export const ZERO: Side = held(step(0));

export const INSULATED: Side = gradient(step(0));

export const quietSide = (random: Random): Side => random.pick([ZERO, INSULATED]);
