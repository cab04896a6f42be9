import type { Output } from '../contracts/problem.js';
import type { FieldLayout } from '../contracts/system.js';
import { checkLimit, LIMITS } from '../common/limits.js';

/** Refuses a result that would be too large, for a field or for a number of unknowns. */
export function checkResultSize(
  { times = [], x, y }: Output,
  content: Pick<FieldLayout, 'names' | 'nodes'> | number,
): void {
  const perTime =
    typeof content === 'number'
      ? content
      : content.names.length * (x ?? content.nodes.x).length * ((y ?? content.nodes.y)?.length ?? 1);
  const remedy = 'Name fewer times or places under output.';
  checkLimit(times.length * perTime, LIMITS.outputValues, 'values in the result', remedy, ['output']);
}

/** Splits the values of a field on a rectangle into one row for each x. */
export function nestField(values: Float64Array, ny?: number): number[] | number[][] {
  if (ny === undefined) return Array.from(values);
  return Array.from({ length: values.length / ny }, (_, i) => Array.from(values.subarray(i * ny, (i + 1) * ny)));
}
