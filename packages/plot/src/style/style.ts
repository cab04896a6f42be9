import { InputError, type KeyPath } from '@fracsolve/core';
import { excerpt, listWords, suggest } from '@fracsolve/core/internal';
import type { FigureSize } from '../chart.js';
import { checkSize } from '../size.js';

/** How one quantity is shown, on whichever axis or colour bar it stands. */
export interface AxisStyle {
  /** Takes the place of the name. `^` raises what follows, as in `h^α`, and `_{…}` lowers it. */
  readonly label?: string;
  /** Follows the label, in brackets. It converts nothing. */
  readonly unit?: string;
  readonly log?: boolean;
  readonly min?: number;
  readonly max?: number;
}

/** The `plot` block of a problem file. */
export interface FigureStyle extends FigureSize {
  /** An empty title also removes the note, and the headings that the charts can do without. */
  readonly title?: string;
  readonly note?: string;
  /** By the name of a quantity, such as `t` or an unknown. A key may name several, as `S, I, R` does. */
  readonly axes?: Readonly<Record<string, AxisStyle>>;
}

/** Errors have the path of a style in a problem file, so that `ProblemFile.locate` finds their line. */
export const STYLE_PATH: KeyPath = ['plot'];

const namesIn = (key: string): string[] => key.split(',').map((name) => name.trim());

/** The keys that speak of a quantity. Its own comes last, and so overrides those that it shares. */
function keysOf({ axes = {} }: FigureStyle, name: string): string[] {
  const shared = Object.keys(axes).filter((key) => key !== name && namesIn(key).includes(name));
  return Object.hasOwn(axes, name) ? [...shared, name] : shared;
}

/** All that a style says of one quantity. */
export function axisStyle(style: FigureStyle, name: string): AxisStyle {
  const entries = keysOf(style, name).flatMap((key) => Object.entries(style.axes?.[key] ?? {}));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** An error at the place where a style gives this setting of a quantity. */
export function axisError(style: FigureStyle, name: string, setting: keyof AxisStyle, reason: string): InputError {
  const key = keysOf(style, name).findLast((each) => style.axes?.[each][setting] !== undefined) ?? name;
  return new InputError(reason, { path: [...STYLE_PATH, 'axes', key, setting] });
}

function checkAxis(style: FigureStyle, name: string): void {
  const { log, min, max } = axisStyle(style, name);
  for (const end of ['min', 'max'] as const) {
    const value = { min, max }[end] ?? 1;
    if (!Number.isFinite(value))
      throw axisError(style, name, end, `a limit of ${name} is ${value}. Give a finite number, or leave it out.`);
    if (log && value <= 0)
      throw axisError(style, name, end, `the log axis of ${name} cannot reach ${value}. Give a limit above 0.`);
  }
  if (min !== undefined && max !== undefined && min >= max) {
    const remedy = min > max ? 'Swap them.' : 'Move them apart.';
    throw axisError(style, name, 'min', `the limits of ${name} must rise, but go from ${min} to ${max}. ${remedy}`);
  }
}

/**
 * Refuses a style that no figure could follow, and one that speaks of a quantity that is not among `names`.
 *
 * @throws InputError with the path of the faulty key under `plot`, and a remedy.
 */
export function checkStyle(style: FigureStyle, names?: readonly string[]): void {
  checkSize(style, STYLE_PATH);
  for (const key of Object.keys(style.axes ?? {})) {
    for (const name of names?.includes(key) ? [key] : namesIn(key)) {
      if (names && !names.includes(name)) {
        // Every single letter is close to every other, so a guess would mislead.
        const remedy = name.length > 1 ? suggest(name, names) : `Use ${listWords(names)}.`;
        throw new InputError(`no axis shows "${excerpt(name)}". ${excerpt(remedy, 200)}`, {
          path: [...STYLE_PATH, 'axes', key],
          atKey: true,
        });
      }
      checkAxis(style, name);
    }
  }
}
