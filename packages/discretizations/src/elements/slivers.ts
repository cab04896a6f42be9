import { dependsOn, type Axis, type FieldEquation, type Interval } from '@fracsolve/core';
import { finestWidth } from '@fracsolve/core/internal';
import type { Piece } from './split.js';
import type { Survey } from './survey.js';

/** A sliver has the least degree that shows a tail, and is cut only from a cell that is this many times as wide. */
const SLIVER = { degree: 3, room: 4 };

/**
 * A coefficient that stands before a fractional derivative has no right value at a node on its own jump. A sliver on each
 * side of these `places`, `rtol` of its cell wide, leaves that node too little weight to matter.
 */
export function withSlivers(
  pieces: readonly Piece[],
  { operators, domain }: FieldEquation,
  { data }: Survey,
  axis: Axis,
  places: readonly number[],
  rtol: number,
): readonly Piece[] {
  const factors = operators.flatMap((each) =>
    (each.kind === 'riesz' || each.kind === 'one-sided') && each.axis === axis ? each.coefficient : [],
  );
  const jumps = new Set(
    data.flatMap(({ f, breaks }) =>
      factors.includes(f) ? (f.seams || !dependsOn(f, axis) ? breaks[axis] : places) : [],
    ),
  );
  return pieces.flatMap(({ lower, upper, degree }) => {
    const sliver = Math.max(rtol * (upper - lower), finestWidth(Math.max(-lower, upper), domain[axis] as Interval));
    if (SLIVER.room * sliver > upper - lower) return { lower, upper, degree };
    const [from, to] = [jumps.has(lower) ? lower + sliver : lower, jumps.has(upper) ? upper - sliver : upper];
    const parts = [
      { lower, upper: from, degree: SLIVER.degree },
      { lower: from, upper: to, degree },
      { lower: to, upper, degree: SLIVER.degree },
    ];
    return parts.filter((part) => part.upper > part.lower);
  });
}
