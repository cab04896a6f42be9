import type { Interval } from '../contracts/functions.js';
import type { Output, OutputInput, PointsInput } from '../contracts/problem.js';
import type { Schema } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { list, object, optional, union, withDefault } from './structures.js';
import { choice, integer, number } from './values.js';

/** The points along one axis, or the times. A result file holds each of them beside its values. */
const MOST_POINTS = LIMITS.outputValues / 4;

/** `count` evenly spaced points, with both ends exact. */
export function evenPoints([start, end]: Interval, count: number): number[] {
  const points = new Array<number>(count);
  for (let i = 0; i < count; i++) points[i] = i === count - 1 ? end : start + ((end - start) * i) / (count - 1);
  return points;
}

/** The `output` key. A model passes the result on to {@link resolveOutput}. */
export function output(): Schema<OutputInput> {
  const spread = object({
    count: integer({ min: 2, max: MOST_POINTS }),
    from: optional(number()),
    to: optional(number()),
    spacing: withDefault(choice(['linear', 'log']), 'linear'),
  });
  const points = union(list(number(), { max: MOST_POINTS }), spread);
  return object({
    times: optional(points, 'The times of the result.'),
    x: optional(points, 'The places of the result along x.'),
    y: optional(points, 'The places of the result along y.'),
  });
}

function spreadPoints(given: PointsInput, span: Interval, key: string): readonly number[] {
  if (!('count' in given)) return given;
  const { count, from = span[0], to = span[1], spacing } = given;
  if (spacing !== 'log') return evenPoints([from, to], count);
  if (!(from > 0 && to > 0)) {
    throw new InputError('log spacing needs positive ends. Add from, as in from: 1e-3.', { path: ['output', key] });
  }
  return evenPoints([0, 1], count).map((share) => (share === 1 ? to : from * (to / from) ** share));
}

function resolvePoints(given: PointsInput, span: Interval | undefined, key: string): readonly number[] {
  const path = ['output', key];
  if (!span) throw new InputError(`this problem has no ${key} axis. Remove output.${key}.`, { path, atKey: true });
  const [start, end] = span;
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
  const points = spreadPoints(given, span, key).map((point, i, all) => {
    if (point < start - rounding || point > end + rounding) {
      const reason = `output.${key} has ${point}, which is outside [${start}, ${end}]. Remove it or widen the ${key === 'times' ? 'span' : 'domain'}.`;
      throw new InputError(reason, { path: [...path, i] });
    }
    if (i > 0 && point <= all[i - 1]) {
      throw new InputError(`output.${key} must rise, but ${point} follows ${all[i - 1]}.`, { path: [...path, i] });
    }
    return Math.min(end, Math.max(start, point));
  });
  return Object.freeze(points);
}

/** Turns a parsed `output` into lists, and checks them against the time span and the domain. */
export function resolveOutput(
  given: OutputInput | undefined,
  spans: { readonly time: Interval; readonly x?: Interval; readonly y?: Interval },
): Output | undefined {
  if (!given) return undefined;
  return Object.freeze({
    times: given.times && resolvePoints(given.times, spans.time, 'times'),
    x: given.x && resolvePoints(given.x, spans.x, 'x'),
    y: given.y && resolvePoints(given.y, spans.y, 'y'),
  });
}
