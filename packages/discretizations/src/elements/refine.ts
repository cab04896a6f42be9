// From what one solve showed of each cell, to the cells of the next.
import type { Interval } from '@fracsolve/core';
import { evenParts, LAYER_RATIO, layered, type Piece } from './split.js';
import type { Shape } from './tail.js';

export interface Finding extends Piece, Shape {
  /** The cell's largest tail, in units of the error allowed. */
  readonly excess: number;
}

/** A singular zone, as one axis sees it. */
export interface Singularity {
  readonly place: number;
  readonly radius: number;
  /** The field goes like this power of the distance. */
  readonly power: number;
  /** The share of an error that is felt outside the zone, from this depth in it. */
  shareAt(depth: number): number;
}

/** What is the same for all cells of an axis. */
export interface AxisRules {
  readonly interval: Interval;
  /** The degree of the first mesh, and the degrees that a check adds. */
  readonly usualDegree: number;
  readonly checkDegrees: number;
  /** The ends and the breaks in rising order, where thin layers form. */
  readonly anchors: readonly number[];
  readonly singularities: readonly Singularity[];
}

type End = 'lower' | 'upper';

/** Below `least` a series shows no tail. Past `aboveUsual`, two cells cost less than one of a higher degree. */
const DEGREE = { least: 3, aboveUsual: 4 };
/** A refined cell aims at this share of the error allowed, so that it need not be refined again. */
const AIM = 0.4;
/** A series that falls more slowly than this is not cured by a higher degree. One that leans this far calls for layers. */
const ROUGH = { fall: 0.55, lean: 0.25 };
/** The series of a fractional power falls by this factor with each degree, in every layer but the last. */
const LAYER_FALL = (1 - Math.sqrt(LAYER_RATIO)) / (1 + Math.sqrt(LAYER_RATIO));
/** At an anchor that is not singular, a layer gains about this factor. More than `most` at once may overshoot. */
const LAYERS = { gain: 30, most: 3, mostSingular: 12 };
/** A cell with this excess or more may show no shape at all, and is then cut in three. */
const SHAPELESS = 1e4;
/** In a check, a cell with a smaller excess than this gains one degree, and no layer. */
const IDLE = 0.01;
/** In a cell that leans less than this the field is even or odd, so that every other degree adds nothing. */
const SYMMETRIC_LEAN = 0.05;
/** A cell touches a place that is within this share of its width, since a sliver may lie between them. */
const TOUCHING = 0.01;

/**
 * A cell of waves gains at `least` so many nodes, and grows by at most the factor `growth`, up to `most` nodes. A check
 * lowers its tail by `checkGain`, and adds at most the share `check`.
 */
export const WAVES = { least: 4, growth: 3, most: 401, checkGain: 5, check: 0.25 };

function touches(piece: Piece, end: End, place: number): boolean {
  return Math.abs(piece[end] - place) <= TOUCHING * (piece.upper - piece.lower);
}

function singularityAt(piece: Piece, end: End, { singularities }: AxisRules): Singularity | undefined {
  return singularities.filter(({ place }) => touches(piece, end, place)).sort((a, b) => a.radius - b.radius)[0];
}

/** Layers until the innermost meets the aim, each with the degree that its own share of the error calls for. */
function towardsSingularity(
  finding: Finding,
  end: End,
  { radius, power, shareAt }: Singularity,
  rules: AxisRules,
): Piece[] {
  const depth = (finding.upper - finding.lower) / radius;
  /** The excess that the innermost cell would have, after so many layers. */
  const excessAfter = (count: number): number =>
    (finding.excess * LAYER_RATIO ** (power * count) * shareAt(depth * LAYER_RATIO ** count)) / shareAt(depth);
  let count = 1;
  while (count < LAYERS.mostSingular && excessAfter(count) > AIM) count++;
  return layered(finding, end, count, rules.interval, (inside) => {
    const needed = Math.ceil(Math.log(AIM / excessAfter(count - inside)) / Math.log(LAYER_FALL) + 0.5);
    return Math.max(DEGREE.least, Math.min(rules.usualDegree + DEGREE.aboveUsual, needed));
  });
}

const degreesToGain = (factor: number, { fall }: Finding): number => Math.log(factor) / Math.abs(Math.log(fall));

/** A cell of waves with an odd number of nodes, this many or a little more. */
export function withWaves({ lower, upper }: Pick<Piece, 'lower' | 'upper'>, nodes: number): Piece {
  return { lower, upper, degree: 2 * Math.ceil((nodes - 1) / 2) + 1, waves: true };
}

/** A ring that would need too many waves has a narrow feature, which cells of polynomials can close in on. */
function moreWaves(finding: Finding, { interval, usualDegree }: AxisRules): Piece[] {
  const { degree, excess } = finding;
  const needed = Math.min(WAVES.growth * degree, degree + Math.max(WAVES.least, degreesToGain(excess, finding)));
  if (needed <= WAVES.most) return [withWaves(finding, needed)];
  return evenParts({ ...finding, degree: usualDegree }, Math.ceil(degree / usualDegree), interval);
}

/** Cells that should meet the tolerance where this one did not. */
export function refined(finding: Finding, rules: AxisRules): Piece[] {
  const { interval, usualDegree, anchors } = rules;
  const { degree, fall, lean, excess } = finding;
  if (excess <= 1) return [finding];
  if (finding.waves) return moreWaves(finding, rules);
  const end = lean < 0 ? 'lower' : 'upper';
  const leans = Math.abs(lean) > ROUGH.lean;
  const singularity = leans && singularityAt(finding, end, rules);
  if (singularity) return towardsSingularity(finding, end, singularity, rules);

  const needed = degree + (Math.ceil(Math.log(AIM / excess) / Math.log(Math.min(fall, ROUGH.fall))) || 1);
  const isSmooth = fall <= ROUGH.fall || degree < usualDegree;
  if (isSmooth && needed <= usualDegree + DEGREE.aboveUsual) return [{ ...finding, degree: needed }];
  const usual = { ...finding, degree: Math.max(degree, usualDegree) };
  if (leans && anchors.some((place) => touches(finding, end, place)))
    return layered(usual, end, Math.min(LAYERS.most, Math.ceil(Math.log(excess) / Math.log(LAYERS.gain))), interval);
  return evenParts(usual, excess > SHAPELESS && !isSmooth ? 3 : 2, interval);
}

/** Cells whose error is a small share of this one's, whatever its cause. */
export function enriched(finding: Finding, rules: AxisRules): Piece[] {
  const { interval, usualDegree, checkDegrees } = rules;
  const { degree, lean, excess } = finding;
  if (finding.waves)
    return [
      withWaves(
        finding,
        degree + Math.min(WAVES.check * degree, Math.max(WAVES.least, degreesToGain(WAVES.checkGain, finding))),
      ),
    ];
  const isIdle = excess < IDLE;
  const higher = { ...finding, degree: degree + (isIdle ? 1 : Math.abs(lean) < SYMMETRIC_LEAN ? 2 : checkDegrees) };
  const end = (['lower', 'upper'] as const).find((each) => singularityAt(finding, each, rules));
  if (end && !isIdle) return layered(finding, end, 1, interval, (inside) => (inside ? higher.degree : degree));
  return degree > usualDegree + 2 * DEGREE.aboveUsual
    ? evenParts({ ...finding, degree: usualDegree + DEGREE.aboveUsual }, 2, interval)
    : [higher];
}
