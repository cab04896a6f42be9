import type { SliderRange } from './protocol.js';

type Accepts = (value: number) => boolean;

const tidy = (value: number): number => Number(value.toPrecision(12));
const isMultiple = (value: number, step: number): boolean => Number.isInteger(tidy(value / step));

/** The least of 1, 2, 5, 10, 20, … that is not below the value. */
function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return tidy(decade * ([1, 2, 5].find((factor) => tidy(factor * decade) >= value) ?? 10));
}

/** The parameter's value at a place on its slider. */
export function valueAt({ log }: SliderRange, place: number): number {
  return log ? Number((10 ** place).toPrecision(2)) : tidy(place);
}

export function placeOf({ log }: SliderRange, value: number): number {
  return log ? Math.log10(value) : value;
}

function usualRange(value: number, accepts: Accepts): SliderRange {
  if (value === 0) return { min: -1, max: 1, step: 0.01, log: false };
  if (value >= 1000 || (value > 0 && value < 0.01)) {
    const decade = Math.round(Math.log10(value));
    return { min: decade - 2, max: decade + 2, step: 0.05, log: true };
  }
  const size = Math.abs(value);
  const reach = roundUp(Math.max(2 * size, size >= 0.1 ? 1 : 0));
  const fine = tidy(10 ** Math.floor(Math.log10(reach) - 2));
  const isCount = Number.isInteger(value) && fine < 1 && !accepts(value - fine) && !accepts(value + fine);
  // A value that is written to a further digit, as 0.893 is, shows that this digit matters.
  const finer = tidy(fine / 10);
  const step = isCount ? 1 : !isMultiple(value, fine) && isMultiple(value, finer) ? finer : fine;
  return { min: value < 0 ? -reach : 0, max: value < 0 ? 0 : reach, step, log: false };
}

/**
 * A range around the value, cut back by bisection to what the problem accepts. So the slider of an order stops where
 * the model does, or where more initial values would be needed, whatever the parameter is called.
 */
export function sliderRange(value: number, accepts: Accepts): SliderRange {
  const range = usualRange(value, accepts);
  const { step } = range;
  const works = (stop: number): boolean => accepts(valueAt(range, stop * step));
  function furthest(end: number): number {
    let [good, bad] = [Math.round(placeOf(range, value) / step), Math.round(end / step)];
    if (works(bad)) return end;
    while (Math.abs(bad - good) > 1) {
      const middle = Math.round((good + bad) / 2);
      if (works(middle)) good = middle;
      else bad = middle;
    }
    return tidy(good * step);
  }
  return { ...range, min: furthest(range.min), max: furthest(range.max) };
}
