// A Gaussian bump in a uniform medium, as a Fourier series.
import type { Complex, Interval } from 'fracsolve';
import { exp, over, plus, real, scaled, times } from '../../reference/complex.js';
import type { Reference, Transform } from '../known-field.js';
import { invertAll } from './bromwich.js';

/** The start is height · exp(−((x − centre)/width)²), which must be negligible at the ends. */
export interface Bump {
  readonly interval: Interval;
  readonly symbol: Transform;
  readonly diffusion: number;
  /** Only with periodic ends. */
  readonly velocity?: number;
  readonly ends: 'zero' | 'insulated' | 'periodic';
  readonly height: number;
  readonly centre: number;
  readonly width: number;
}

/** The last wave number times the width. The bump's spectrum there is e^(−this²/4). */
const BANDWIDTH = { coarse: 10.5, fine: 12 } as const;

/** A wall acts as a mirror image of the bump, with this sign, on a ring of twice the length. */
const IMAGE = { zero: -1, insulated: 1, periodic: 0 } as const;

export function bumpReference({
  interval,
  symbol,
  diffusion,
  velocity = 0,
  ends,
  height,
  centre,
  width,
}: Bump): Reference {
  const [a, b] = interval;
  const period = (ends === 'periodic' ? 1 : 2) * (b - a);
  const lowest = (2 * Math.PI) / period;
  return (t, { x: xs }, resolution) => {
    const waves = Array.from({ length: Math.ceil(BANDWIDTH[resolution] / (width * lowest)) }, (_, n) => n * lowest);
    // The transforms of the factors of cos(k · (x − centre)), or of the sine, for a start of 1 in the cosine.
    const response = (part: 'cos' | 'sin') => (s: Complex) => {
      const storage = symbol(s);
      const start = over(storage, s);
      return waves.map((k) => {
        const loss = plus(storage, real(diffusion * k * k));
        const numerator = part === 'cos' ? times(start, loss) : scaled(start, velocity * k);
        return over(numerator, plus(times(loss, loss), real((velocity * k) ** 2)));
      });
    };
    const travelled = Math.abs(velocity) / symbol(real(1 / t)).re;
    const radians = (travelled * BANDWIDTH[resolution]) / width;
    const cosines = invertAll(response('cos'), t, resolution, radians);
    const sines = velocity ? invertAll(response('sin'), t, resolution, radians) : new Float64Array(waves.length);
    const series = waves.map((k, n) => {
      const size = ((n ? 2 : 1) * height * width * Math.sqrt(Math.PI) * Math.exp(-((k * width) ** 2) / 4)) / period;
      return { re: size * cosines[n], im: -size * sines[n] };
    });
    const onRing = (distance: number): number => {
      const turn = exp({ re: 0, im: lowest * distance });
      return series.reduceRight((sum, term) => plus(times(sum, turn), term), real(0)).re;
    };
    return Float64Array.from(xs, (x) => onRing(x - centre) + IMAGE[ends] * onRing(x - a + (centre - a)));
  };
}
