// From what one solve showed of each cell, to the cells of the next.
import type { Interval } from '@fracsolve/core';
import { evenParts, LAYER_RATIO, layered, type Piece } from './split.js';
import type { Shape } from './tail.js';

export interface Finding extends Piece, Shape {
  /** The cell's largest tail, in units of the error allowed. */
  readonly excess: number;
}

/** What is the same for all cells of an axis. */
export interface AxisRules {
  readonly interval: Interval;
  /** The degree of the first mesh. */
  readonly usualDegree: number;
  /** Ends and breaks, where thin layers form, and those of them that are known to be singular. */
  readonly anchors: ReadonlySet<number>;
  readonly singular: ReadonlySet<number>;
}

/** Below `least` a series shows no tail. Past `aboveUsual`, two cells cost less than one of a higher degree. */
const DEGREE = { least: 3, aboveUsual: 4 };
/** A refined cell aims at this share of the error allowed, so that it need not be refined again. */
const AIM = 0.3;
/** A series that falls more slowly than this, or leans further than this to one end, is not cured by a higher degree. */
const ROUGH = { fall: 0.55, lean: 0.5 };
/** The series of a fractional power falls by this factor in each layer: (1 − √ratio)/(1 + √ratio). */
const LAYER_FALL = (1 - Math.sqrt(LAYER_RATIO)) / (1 + Math.sqrt(LAYER_RATIO));
/** The most layers that one refinement adds at a singular place, and at any other, where it may overshoot a smooth layer. */
const MOST_LAYERS = { singular: 8, other: 2 };
/** A cell with this excess or more shows no shape at all, and is cut in four. */
const SHAPELESS = 1e4;
/** In a check, a cell with a smaller excess than this gains one degree and not two, and no layer. */
const IDLE = 0.01;

/** The end of a cell at which layers would help, if there is one. */
function roughEnd(finding: Finding, { anchors, singular }: AxisRules): 'lower' | 'upper' | undefined {
  const end = finding.lean < 0 ? 'lower' : 'upper';
  if (singular.has(finding[end]) && Math.abs(finding.lean) > ROUGH.lean / 2) return end;
  const isRough = finding.fall > ROUGH.fall && Math.abs(finding.lean) > ROUGH.lean;
  return isRough && anchors.has(finding[end]) ? end : undefined;
}

/** Cells that should meet the tolerance where this one did not. */
export function refined(finding: Finding, rules: AxisRules): Piece[] {
  const { lower, upper, degree, fall, excess } = finding;
  const { interval, usualDegree, singular } = rules;
  const piece = { lower, upper, degree };
  if (excess <= 1) return [piece];
  const most = usualDegree + DEGREE.aboveUsual;
  const gain = Math.log(AIM / excess);
  const end = roughEnd(finding, rules);
  if (end && singular.has(finding[end])) {
    // The error falls like the width of the last cell. The layers further out need ever higher degrees.
    const count = Math.min(MOST_LAYERS.singular, Math.ceil(gain / Math.log(LAYER_RATIO)));
    const missing = Math.max(0, gain / Math.log(LAYER_RATIO) - count);
    const perLayer = Math.log(LAYER_RATIO) / Math.log(LAYER_FALL);
    return layered(piece, end, count, interval, (inside) =>
      Math.min(most, Math.round(DEGREE.least + perLayer * (inside + missing))),
    );
  }
  if (end) return layered(piece, end, excess > SHAPELESS ? MOST_LAYERS.other : 1, interval);
  const needed = degree + Math.max(1, Math.ceil(gain / Math.log(Math.min(fall, ROUGH.fall))));
  if (needed <= most && (fall <= ROUGH.fall || degree < usualDegree)) return [{ ...piece, degree: needed }];
  return evenParts(
    { ...piece, degree: Math.max(degree, usualDegree) },
    excess > SHAPELESS && fall > ROUGH.fall ? 4 : 2,
    interval,
  );
}

/** Cells whose error is a small share of this one's, whatever its cause. */
export function enriched(piece: Piece & Partial<Finding>, { interval, usualDegree, singular }: AxisRules): Piece[] {
  const { lower, upper, degree, excess = 1 } = piece;
  const isIdle = excess < IDLE;
  const higher = { lower, upper, degree: degree + (isIdle ? 1 : 2) };
  const end = (['lower', 'upper'] as const).find((each) => singular.has(piece[each]));
  if (end && !isIdle) return layered(higher, end, 1, interval, (inside) => (inside ? higher.degree : degree));
  return degree > usualDegree + DEGREE.aboveUsual + 1
    ? evenParts({ lower, upper, degree: degree - 2 }, 2, interval)
    : [higher];
}
