import { encode } from 'fast-png';
import { rampColor } from '../colors.js';
import { element, type Attributes } from './elements.js';

const LEVELS = 255;

/** A PNG that fills a box, from shares between 0 and 1, row by row. A share that is not finite is white. */
export function rampImage(shares: Float64Array, width: number, box: Attributes): string {
  const height = shares.length / width;
  const palette = [...Array.from({ length: LEVELS }, (_, k) => [...rampColor(k / (LEVELS - 1))]), [255, 255, 255]];
  const data = new Uint8Array(shares.length);
  shares.forEach((share, pixel) => {
    data[pixel] = Number.isFinite(share) ? Math.round(Math.max(0, Math.min(1, share)) * (LEVELS - 1)) : LEVELS;
  });
  const bytes = encode({ width, height, data, channels: 1, depth: 8, palette });
  const href = `data:image/png;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
  return element('image', { ...box, preserveAspectRatio: 'none', href });
}
