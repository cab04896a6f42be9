// Coefficients and data that are constant between faces.
import type { Interval } from 'fracsolve';

export interface Piecewise {
  readonly faces: readonly number[];
  at(x: number): number;
  /** As an expression in the variable. */
  text(variable: string): string;
}

export const uniform = (value: number): Piecewise => ({ faces: [], at: () => value, text: () => String(value) });

export const slab = ([from, to]: Interval, inside: number, outside = 0): Piecewise => ({
  faces: [from, to],
  at: (x) => (from < x && x < to ? inside : outside),
  text: (x) => (outside ? `if(${from} < ${x} < ${to}, ${inside}, ${outside})` : `${inside}*(${from} < ${x} < ${to})`),
});

/** There is one more value than faces, which rise. */
export const strata = (faces: readonly number[], values: readonly number[]): Piecewise => ({
  faces,
  at: (x) => values[faces.filter((face) => face <= x).length],
  text: (x) => faces.reduceRight((rest, face, k) => `if(${x} < ${face}, ${values[k]}, ${rest})`, `${values.at(-1)}`),
});
