// The mesh of the first solve: faces on the breaks, and cells that resolve the data. The solution decides the rest.
import { createPoint, dependsOn, type Axis, type FieldEquation, type Interval, type Point } from '@fracsolve/core';
import { briefTimes, distinctPlaces, dot, innerPoints, largestMagnitude, thinned } from '@fracsolve/core/internal';
import { referenceCell } from './cell.js';
import { nonlocalCount } from './footprint.js';
import { placeIn, type LineMesh } from './line.js';
import { WAVES, withWaves } from './refine.js';
import { withSlivers } from './slivers.js';
import { spikesOf } from './spikes.js';
import { evenParts, layered, meshOfPieces, sizeOf, type Piece } from './split.js';
import type { Survey } from './survey.js';
import { shapeOf, tailOf } from './tail.js';
import { FEWEST_WAVE_NODES } from './wave-cell.js';

/**
 * On an interval and on a rectangle: the fewest cells, the most nodes that data may claim, the places at which a closure
 * is probed, and those at which it is scanned for spikes.
 */
const FIRST = [
  { cells: 4, nodes: 2000, probes: 509, scan: 32_749 },
  { cells: 2, nodes: 90, probes: 61, scan: 4093 },
];
/** Data that depend on more than this axis are followed at a few times and values of u, on a few lines and on landmarks. */
const TRIED = { times: 3, u: [0, 0.73], lines: 3, landmarks: 12 };
/** The tail of a series is this many times the error that it makes in an integral, or more. */
const TAIL_MARGIN = 30;
/** A diffusivity matters however thin its feature, so it is also resolved to this share of its peak at every place. */
const DIFFUSION_SHARE = 0.01;
/** No face can follow a jump that moves or is slanted, so the first mesh only makes sure to see it, to this share. */
const SLANTED_SHARE = 1e-3;
/** A series that leans this far to one end of its cell is singular there. */
const SINGULAR_LEAN = 0.6;

/** A function goes like 1/x if x times it agrees to this share at these two shares of the interval. */
const POLE = { distances: [1e-9, 1e-12], agreement: 1e-3 };

/** Even nodes take a short wave for a long one, which so many places between them give away. */
const WAVE_PROBES = 7;

/** One of the data along one line, with the places that its samples might miss. */
interface Curve {
  at(place: number): number;
  readonly probes: readonly number[];
  /** Curves of one function at one value of u have the same group. */
  readonly group: string;
  readonly isDiffusion: boolean;
  readonly hasSlantedJump: boolean;
  /** True for a closure, which does not show its jumps. */
  readonly isOpaque: boolean;
}

/** The factor 1/x of a radial equation multiplies a flux that is 0 at the centre, and calls for no cells there. */
function withoutCentre(at: Curve['at'], [lower, upper]: Interval): Curve['at'] {
  const [near, nearer] = POLE.distances.map((share) => share * (upper - lower)).map((x) => x * at(x));
  const hasPole = lower === 0 && Math.abs(nearer - near) < POLE.agreement * Math.abs(near);
  return hasPole ? (place) => place * at(place) : at;
}

function curvesAlong(
  axis: Axis,
  { time }: FieldEquation,
  { data, breaks }: Survey,
  counts: (typeof FIRST)[number],
): Curve[] {
  const other = axis === 'x' ? 'y' : 'x';
  return data.flatMap(({ f, domain, role, sights, hasSlantedJump }, index) => {
    const interval = domain[axis] as Interval;
    if (!dependsOn(f, axis) || interval[0] === interval[1]) return [];
    const across = domain[other] ?? [0, 0];
    const cuts = [across[0], ...breaks[other], across[1]];
    const landmarks = [...sights[other], ...cuts.slice(1).map((cut, k) => (cut + cuts[k]) / 2)];
    const variesAcross = across[1] > across[0] && dependsOn(f, other);
    const lines = variesAcross
      ? [...innerPoints(across, TRIED.lines), ...thinned(landmarks, TRIED.landmarks)]
      : [across[0]];
    const moves = role !== 'initial data' && dependsOn(f, 't');
    const times = moves ? [...innerPoints(time, TRIED.times), ...briefTimes(f, time)] : [time[0]];
    const values = role === 'source' && dependsOn(f, 'u') ? TRIED.u : [0];
    const points = lines.flatMap((line) =>
      times.flatMap((t) => values.map((u) => createPoint({ [other]: line, t, u, alpha: 1 }))),
    );
    const isOpaque = !f.seams;
    return points.map((point: Point) => {
      function valueAt(place: number): number {
        point[axis] = place;
        const value = f(point);
        return Number.isFinite(value) ? value : 0;
      }
      const at = role === 'velocity' || role === 'source' ? withoutCentre(valueAt, interval) : valueAt;
      const probes = isOpaque
        ? [...innerPoints(interval, counts.probes), ...spikesOf(at, interval, counts.scan)]
        : sights[axis];
      return { at, probes, isOpaque, hasSlantedJump, isDiffusion: role === 'diffusion', group: `${index} ${point.u}` };
    });
  });
}

/** The place of a jump between two samples. Halving keeps the height of a jump, and loses that of a slope. */
function jumpBetween({ at }: Curve, from: number, to: number): number | undefined {
  let [low, high, below, above] = [from, to, at(from), at(to)];
  const height = Math.abs(above - below);
  for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    const value = at(middle);
    if (Math.abs(value - below) > Math.abs(above - value)) [high, above] = [middle, value];
    else [low, below] = [middle, value];
    if (!(Math.abs(above - below) > height / 4)) return undefined;
  }
  return high;
}

/** What a cell makes of a curve. */
interface Fit {
  readonly curve: Curve;
  readonly places: Float64Array;
  readonly values: Float64Array;
  readonly peak: number;
  /** The mean magnitude, without the two ends, where the curve may be unbounded. */
  readonly mean: number;
  readonly error: number;
}

function fitOf(curve: Curve, piece: Piece, cell = referenceCell(piece.degree)): Fit {
  const { lower, upper } = piece;
  const places = cell.nodes.map((position) => placeIn(piece, position));
  const values = places.map(curve.at);
  let error = tailOf(cell, values);
  for (const probe of curve.probes)
    if (probe > lower && probe < upper)
      error = Math.max(
        error,
        Math.abs(curve.at(probe) - dot(cell.valuesAt((probe - lower) / (upper - lower)), values)),
      );
  const mean = dot(cell.weights.subarray(1, -1), values.subarray(1, -1).map(Math.abs));
  return { curve, places, values, peak: largestMagnitude(values), mean, error };
}

/** Splits a cell at a jump of a closure, towards a singular end, or else in half. */
function splitFor({ curve, places, values }: Fit, piece: Piece, interval: Interval, anchors: Set<number>): Piece[] {
  const rises = values.subarray(1).map((value, j) => Math.abs(value - values[j]));
  const steepest = rises.indexOf(largestMagnitude(rises));
  const found = curve.isOpaque ? jumpBetween(curve, places[steepest], places[steepest + 1]) : undefined;
  const [jump] = found === undefined ? [] : distinctPlaces([found], [piece.lower, piece.upper]);
  if (jump !== undefined) {
    anchors.add(jump);
    return [
      { ...piece, upper: jump },
      { ...piece, lower: jump },
    ];
  }
  const { lean } = shapeOf(referenceCell(piece.degree), values);
  const end = lean < 0 ? 'lower' : 'upper';
  return Math.abs(lean) > SINGULAR_LEAN && anchors.has(piece[end])
    ? layered(piece, end, 1, interval)
    : evenParts(piece, 2, interval);
}

/** Cells of one degree with faces on the breaks, none wider than the interval over `count`. */
export function evenPieces(interval: Interval, breaks: readonly number[], count: number, degree: number): Piece[] {
  const cuts = [interval[0], ...breaks, interval[1]];
  return cuts.slice(1).flatMap((upper, k) => {
    const parts = Math.ceil((count * (upper - cuts[k])) / (interval[1] - interval[0]) - Math.sqrt(Number.EPSILON));
    return evenParts({ lower: cuts[k], upper, degree }, parts, interval);
  });
}

/**
 * Waves make the matrix of an axis full, which costs little on a rectangle or where it is full anyway. A higher order
 * through an algebraic field needs them, since on polynomials a dispersive wave makes noise that nothing damps. They are taken where
 * not too many of them resolve the data, which must then join up smoothly across the ends.
 */
function firstWaves(
  equation: FieldEquation,
  survey: Survey,
  axis: Axis,
  curves: readonly Curve[],
  rtol: number,
): Piece | undefined {
  const { domain, boundary, fieldSet } = equation;
  const fields = fieldSet?.fields ?? [equation];
  const isSmooth = survey.breaks[axis].length === 0 && fields.every(({ initial }) => typeof initial === 'function');
  if (
    boundary[axis] !== 'periodic' ||
    !isSmooth ||
    !(domain.y || fieldSet?.fields.some((field) => nonlocalCount(field) || !field.terms.length))
  )
    return undefined;
  const [lower, upper] = domain[axis] as Interval;
  for (let nodes = FEWEST_WAVE_NODES; nodes <= WAVES.most / 2; nodes *= Math.SQRT2) {
    const piece = withWaves({ lower, upper }, nodes);
    const cell = referenceCell(piece.degree, true);
    const probes = innerPoints([lower, upper], WAVE_PROBES);
    const fits = curves.map((curve) => fitOf({ ...curve, probes: [...curve.probes, ...probes] }, piece, cell));
    const peakOf = (group: string): number =>
      Math.max(...fits.map(({ curve, peak }) => (curve.group === group ? peak : 0)));
    if (fits.every(({ curve, error }) => error <= TAIL_MARGIN * rtol * peakOf(curve.group))) return piece;
  }
  return undefined;
}

/** Data need only be right in the mean, since the solution smooths them. So a cell's error counts times its width. */
export function firstMesh(equation: FieldEquation, survey: Survey, axis: Axis, degree: number, rtol: number): LineMesh {
  const interval = equation.domain[axis] as Interval;
  const counts = FIRST[equation.domain.y ? 1 : 0];
  const { cells, nodes } = counts;
  const curves = curvesAlong(axis, equation, survey, counts);
  const waves = firstWaves(equation, survey, axis, curves, rtol);
  if (waves) return meshOfPieces([waves]);
  const anchors = new Set([...interval, ...survey.breaks[axis]]);
  const fitted = (piece: Piece): Piece & { fits: Fit[] } => ({
    ...piece,
    fits: curves.map((curve) => fitOf(curve, piece)),
  });
  let pieces = evenPieces(interval, survey.breaks[axis], cells, degree).map(fitted);
  for (let hasGrown = true; hasGrown && sizeOf(pieces) < nodes;) {
    // The lines and times of one function share its scale.
    const scales = new Map<Curve['group'], { mass: number; peak: number }>();
    curves.forEach(({ group }, c) => {
      const { mass = 0, peak = 0 } = scales.get(group) ?? {};
      const own = pieces.reduce((sum, { lower, upper, fits }) => sum + (upper - lower) * fits[c].mean, 0);
      scales.set(group, { mass: Math.max(mass, own), peak: Math.max(peak, ...pieces.map(({ fits }) => fits[c].peak)) });
    });
    const count = pieces.length;
    pieces = pieces.flatMap((piece) => {
      const missed = piece.fits.find(({ curve, error }) => {
        const { mass = 0, peak = 0 } = scales.get(curve.group) ?? {};
        const share = Math.max(rtol, curve.hasSlantedJump ? SLANTED_SHARE : 0);
        if (error * (piece.upper - piece.lower) > TAIL_MARGIN * share * mass) return true;
        return curve.isDiffusion && !curve.hasSlantedJump && error > DIFFUSION_SHARE * peak;
      });
      return missed ? splitFor(missed, piece, interval, anchors).map(fitted) : [piece];
    });
    hasGrown = pieces.length > count;
  }
  return meshOfPieces(withSlivers(pieces, equation, survey, axis, [...anchors].slice(2), rtol));
}
