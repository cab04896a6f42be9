// The real numbers that an instrument reads off a complex value, each in the unit of its column.
import type { Complex } from '@fracsolve/core';
import type { Part } from './headings.js';

export interface Gauge {
  /** The part of a value. A phase is taken on the turn that is nearest to the datum. */
  read(value: Complex, datum: number): number;
  /** The datum as a plain number: an angle in radians, or a modulus that is not in dB. */
  plain(datum: number): number;
  /** About how much the part changes when the value changes by its own modulus. */
  span(datum: number, modulus: number): number;
}

const DB_PER_NEPER = 20 / Math.LN10;

const same = (datum: number): number => datum;
const linear = (read: Gauge['read']): Gauge => ({ read, plain: same, span: (_, modulus) => modulus });

export const modulusOf = ({ re, im }: Complex): number => Math.hypot(re, im);

function angleGauge(perRadian: number): Gauge {
  const turn = 2 * Math.PI * perRadian;
  function read({ re, im }: Complex, datum: number): number {
    const angle = perRadian * Math.atan2(im, re);
    return angle + turn * (Math.round((datum - angle) / turn) || 0);
  }
  return { read, plain: (datum) => datum / perRadian, span: () => perRadian };
}

/** The unit of a phase is `deg` or `rad`. */
export function gaugeOf(part: Part, unit?: string): Gauge {
  if (part === 're') return linear(({ re }) => re);
  if (part === 'im') return linear(({ im }) => im);
  if (part === 'phase') return angleGauge(unit === 'rad' ? 1 : 180 / Math.PI);
  if (part === 'tanDelta') return { read: ({ re, im }) => im / re, plain: Math.atan, span: (datum) => 1 + datum ** 2 };
  if (!/^db/i.test(unit ?? '')) return linear(modulusOf);
  return {
    read: (value) => DB_PER_NEPER * Math.log(modulusOf(value)),
    plain: (datum) => Math.exp(datum / DB_PER_NEPER),
    span: () => DB_PER_NEPER,
  };
}

/** The complex value that two parts fix, from their plain numbers. The second is the imaginary part or an angle. */
export function joinParts([first, second]: readonly Part[], a: number, b: number): Complex {
  if (second === 'im') return { re: a, im: b };
  if (first === 'modulus') return { re: a * Math.cos(b), im: a * Math.sin(b) };
  return first === 're' ? { re: a, im: a * Math.tan(b) } : { re: a / Math.tan(b), im: a };
}
