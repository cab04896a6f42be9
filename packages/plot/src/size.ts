import { InputError, type KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import type { FigureSize } from './chart.js';

/** The pixel of CSS and SVG is 1/96 of an inch. */
export const PIXELS_PER = { px: 1, mm: 96 / 25.4, cm: 96 / 2.54, in: 96, pt: 96 / 72 } as const;

/** From a thumbnail to a poster. */
const SIDE_MM = { least: 25, most: 800 };
const RANGES = { fontSize: [4, 48], dpi: [72, 2400] } as const;
/** Enough for a full page width at 1200 dpi. A square of this side takes 400 MB to draw. */
const MOST_DOTS = 10_000;

export interface Length {
  readonly pixels: number;
  /** True for a length on paper, such as 85 mm. */
  readonly printed: boolean;
}

export function readLength(given: number | string, path: KeyPath): Length {
  const [, number, unit = 'px'] = /^(\d+\.?\d*|\.\d+) ?(px|mm|cm|in|pt)?$/.exec(String(given).trim()) ?? [];
  if (number === undefined) {
    const remedy = 'Give a number with mm, cm, in, pt or px, as in 85mm.';
    throw new InputError(`"${excerpt(String(given))}" is not a length. ${remedy}`, { path });
  }
  const pixels = Number(number) * PIXELS_PER[unit as keyof typeof PIXELS_PER];
  const [least, most] = [SIDE_MM.least * PIXELS_PER.mm, SIDE_MM.most * PIXELS_PER.mm];
  if (pixels < least || pixels > most) {
    const allowed = `${SIDE_MM.least} to ${SIDE_MM.most} mm, or ${Math.ceil(least)} to ${Math.floor(most)} px`;
    const remedy = unit === 'px' && pixels < least ? `Name the unit, as in 85mm.` : 'Give a length between them.';
    throw new InputError(`${number} ${unit} is outside the limits of ${allowed}. ${remedy}`, { path });
  }
  return { pixels, printed: unit !== 'px' };
}

/** Refuses a size that cannot be drawn. `path` leads to its keys. */
export function checkSize(size: FigureSize, path: KeyPath): void {
  for (const key of ['fontSize', 'dpi'] as const) {
    const [least, most] = RANGES[key];
    const value = size[key] ?? least;
    if (value >= least && value <= most) continue;
    throw new InputError(`${value} is outside the limits. Give a number from ${least} to ${most}.`, {
      path: [...path, key],
    });
  }
  for (const key of ['width', 'height'] as const) {
    if (size[key] === undefined) continue;
    const inches = readLength(size[key], [...path, key]).pixels / PIXELS_PER.in;
    const dots = Math.round(inches * (size.dpi ?? 0));
    if (dots <= MOST_DOTS) continue;
    const remedy = `Give at most ${Math.floor(MOST_DOTS / inches)} dpi, or a smaller ${key}.`;
    throw new InputError(`the ${key} would be ${dots} pixels, past the limit of ${MOST_DOTS}. ${remedy}`, {
      path: [...path, 'dpi'],
    });
  }
}
