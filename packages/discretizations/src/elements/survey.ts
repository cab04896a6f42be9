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
import { remembered } from '../common/remembered.js';

/** What the data of an equation show of themselves before any solve. */
export interface Survey {
  readonly data: readonly (Datum & Landmarks)[];
  /** The places that need a face: the breaks of all data, those that the user lists, and a point mass. */
  readonly breaks: Places;
}

function survey(equation: FieldEquation): Survey {
  const { domain, time, fieldSet } = equation;
  const masses = (fieldSet?.fields ?? [equation]).flatMap(({ initial }) =>
    typeof initial === 'function' ? [] : initial,
  );
  const data = dataOf(equation).map((datum) => ({ ...datum, ...findLandmarks(datum, time) }));
  const breaks: Places = { x: [], y: [] };
  axesOf(domain).forEach((axis, k) => {
    const found = [...data.flatMap((datum) => datum.breaks[axis]), ...(equation.breaks?.[axis] ?? [])];
    breaks[axis] = distinctPlaces([...found, ...masses.map(({ point }) => point[k])], domain[axis] as Interval);
  });
  return { data, breaks };
}

const surveys = /* @__PURE__ */ new WeakMap<FieldEquation, Survey>();

/** Made once for each equation, since planning the memory and discretizing both ask for it. */
export function surveyOf(equation: FieldEquation): Survey {
  return remembered(surveys, equation, () => survey(equation));
}
