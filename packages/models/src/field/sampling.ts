import {
  createPoint,
  dependsOn,
  evenPoints,
  type Domain,
  type Point,
  type ScalarFunction,
  type Variable,
} from '@fracsolve/core';
import { formatNumber, innerPoints } from '@fracsolve/core/internal';

/** The values to try for each variable. */
export type SampleGrid = Partial<Record<Variable, readonly number[]>>;

export interface Sample {
  readonly point: Point;
  readonly value: number;
}

/** Points inside the domain. */
export function innerGrid({ x, y }: Domain): SampleGrid {
  return y ? { x: innerPoints(x, 24), y: innerPoints(y, 24) } : { x: innerPoints(x, 200) };
}

/** Points of the domain with its boundary. */
export function closedGrid({ x, y }: Domain): SampleGrid {
  return y ? { x: evenPoints(x, 17), y: evenPoints(y, 17) } : { x: evenPoints(x, 65) };
}

/** The function on the grid. A variable that it does not depend on takes its first value alone. */
export function sample(f: ScalarFunction, grid: SampleGrid): Sample[] {
  let points = [createPoint()];
  for (const [variable, values] of Object.entries(grid) as [Variable, readonly number[]][]) {
    const tried = dependsOn(f, variable) ? values : values.slice(0, 1);
    points = points.flatMap((point) =>
      tried.map((value) => {
        const moved = createPoint(point);
        moved[variable] = value;
        return moved;
      }),
    );
  }
  return points.map((point) => ({ point, value: f(point) }));
}

/** The largest magnitude among the finite samples. */
export function magnitude(samples: readonly Sample[]): number {
  return samples.reduce((most, { value }) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
}

/** A sample for a message, as in "-1 at x = 0.5". */
export function describeSample(f: ScalarFunction, grid: SampleGrid, { point, value }: Sample): string {
  const place = (Object.keys(grid) as Variable[])
    .filter((variable) => dependsOn(f, variable))
    .map((variable) => `${variable} = ${formatNumber(point[variable])}`);
  return formatNumber(value) + (place.length ? ` at ${place.join(', ')}` : '');
}
