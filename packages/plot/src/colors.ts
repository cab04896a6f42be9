import type { LineChart } from './chart.js';

export type Color = readonly [red: number, green: number, blue: number];

/** Middle tones, which show on a light and on a dark ground. Neighbours differ in lightness, for a grey print. */
const DISTINCT = [0x2268c0, 0xf08c1e, 0x1f9e6e, 0xbd2d57, 0x8a5fd3, 0x1aa7bd, 0xb8930c, 0x96603f, 0xd877c6, 0x76808c];

/** Evenly spaced stops of the viridis map (Smith and van der Walt, 2015), whose lightness rises evenly. */
const RAMP = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

const channels = (code: number): Color => [code >> 16, (code >> 8) & 255, code & 255];

export function distinctColor(index: number): Color {
  return channels(DISTINCT[index % DISTINCT.length]);
}

/** The colour for a share from 0 to 1. */
export function rampColor(share: number): Color {
  const place = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
  const stop = Math.min(RAMP.length - 2, Math.floor(place));
  const [from, to] = [channels(RAMP[stop]), channels(RAMP[stop + 1])];
  const mix = (k: number): number => Math.round(from[k] + (place - stop) * (to[k] - from[k]));
  return [mix(0), mix(1), mix(2)];
}

export function seriesColor({ series, palette }: LineChart, index: number): Color {
  const place = series[index].color ?? index;
  if (palette !== 'ordered') return distinctColor(place);
  // The ends of the ramp would vanish on a black or a white ground.
  return rampColor(0.24 + (0.58 * place) / Math.max(1, ...series.map((each, k) => each.color ?? k)));
}

export function cssColor([red, green, blue]: Color): string {
  return `#${((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1)}`;
}
