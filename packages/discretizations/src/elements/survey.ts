import type { FieldEquation, Interval } from '@fracsolve/core';
import {
  axesOf,
  dataOf,
  distinctPlaces,
  findLandmarks,
  type Datum,
  type Landmarks,
  type Places,
} from '@fracsolve/core/internal';

/** What the data of an equation show of themselves before any solve. */
export interface Survey {
  readonly data: readonly (Datum & Landmarks)[];
  /** The places that need a face: the breaks of all data, those that the user lists, and a point mass. */
  readonly breaks: Places;
}

export function surveyOf(equation: FieldEquation): Survey {
  const { domain, time, initial } = equation;
  const data = dataOf(equation).map((datum) => ({ ...datum, ...findLandmarks(datum, time) }));
  const breaks: Places = { x: [], y: [] };
  axesOf(domain).forEach((axis, k) => {
    const found = [...data.flatMap((datum) => datum.breaks[axis]), ...(equation.breaks?.[axis] ?? [])];
    breaks[axis] = distinctPlaces(
      typeof initial === 'function' ? found : [...found, initial.point[k]],
      domain[axis] as Interval,
    );
  });
  return { data, breaks };
}
