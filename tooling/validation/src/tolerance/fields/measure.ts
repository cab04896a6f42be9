import type { Places } from './known-field.js';

/** The true field at some times and places. */
export interface Sample {
  readonly places: Places;
  /** Whether each place counts. */
  readonly counted: readonly boolean[];
  readonly rows: readonly { readonly t: number; readonly values: Float64Array }[];
}

export interface Difference {
  readonly size: number;
  readonly where: string;
}

export const pointsOf = ({ x: xs, y: ys }: Places): [x: number, y?: number][] =>
  xs.flatMap((x): [number, number?][] => (ys ? ys.map((y) => [x, y]) : [[x]]));

/** The largest difference between another field and the samples. One that is not a number counts as infinite. */
export function largestDifference(
  samples: readonly Sample[],
  field: (t: number, places: Places) => Float64Array,
  name = 'u',
): Difference {
  let worst: Difference = { size: 0, where: 'no difference' };
  for (const { places, counted, rows } of samples) {
    const points = pointsOf(places);
    for (const { t, values } of rows) {
      const got = field(t, places);
      values.forEach((value, k) => {
        const size = Number.isNaN(got[k] - value) ? Infinity : Math.abs(got[k] - value);
        if (counted[k] && size > worst.size)
          worst = { size, where: `${name}(${points[k].join(', ')}; t = ${t}) = ${got[k]} for ${value}` };
      });
    }
  }
  return worst;
}

export const largestValue = (samples: readonly Sample[]): number =>
  largestDifference(samples, (_t, places) => new Float64Array(pointsOf(places).length)).size;
