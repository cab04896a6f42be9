import type { Output, OutputInput } from '../contracts/problem.js';
import type { FieldLayout } from '../contracts/system.js';
import { checkLimit, LIMITS } from '../common/limits.js';
import { output, resolveOutput } from '../schema/output.js';
import { isList, isRecord, mismatch } from '../schema/schema.js';

/** The points that a program asks a solution for. A count is spread as in a problem, and a list may be in any order. */
export function askedPoints(asked: OutputInput, spans: Parameters<typeof resolveOutput>[1]): Output {
  if (!isRecord(asked)) throw mismatch('{ times, x, y }', asked, ['output']);
  function points(key: keyof Output): readonly number[] | undefined {
    const given = asked[key];
    if (isList(given)) return Array.from(given as ArrayLike<number>);
    return resolveOutput(output().parse({ [key]: given }, ['output']), spans)?.[key];
  }
  return { times: points('times'), x: points('x'), y: points('y') };
}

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
