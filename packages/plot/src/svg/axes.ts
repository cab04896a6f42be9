// The ticks and labels around a plotting area, whose upper left corner is (0, 0).
import type { Scale, Tick } from '../scale.js';
import { element, GRID_INK, INK, strokes, type Point } from './elements.js';
import {
  block,
  blockHeight,
  HALF_DIGIT,
  LABEL_SIZE,
  lettering,
  LINE_HEIGHT,
  lineOf,
  lineWidth,
  TICK_SIZE,
  upright,
  wrap,
  type Line,
} from './lettering.js';

export const FRAME = { stroke: INK, 'stroke-width': 0.8 };

const TICK_LENGTH = 4;
const MINOR_LENGTH = 2.2;
/** From the frame to the numbers, and from the numbers to the label. */
const GAP = 7;
const LABEL_GAP = 4;
/** How far a label may reach beyond the two ends of its axis together. */
const OVERHANG = 16;
/** The usual distance between ticks. */
const SPACING = { across: 64, up: 36 };
/** Fewer ticks than this leave the reader guessing at the scale. */
const FEWEST_TICKS = 4;
/** Ticks are sought among up to this many intervals. */
const MOST_INTERVALS = 12;

export interface Axis {
  readonly scale: Scale;
  readonly length: number;
  readonly ticks: readonly Tick[];
  readonly label: readonly Line[];
  /** The room that the numbers take away from the frame, and the room that they take with the label. */
  readonly numbers: number;
  readonly depth: number;
}

const textWidth = ({ text }: Tick): number => lineWidth(lineOf(text), TICK_SIZE);

/** Enough ticks to read the scale by, as far as their numbers stay apart. `extent` is a number's size along the axis. */
function chooseTicks(scale: Scale, length: number, spacing: number, extent: (tick: Tick) => number): readonly Tick[] {
  const areApart = (ticks: readonly Tick[]): boolean =>
    ticks
      .slice(1)
      .every((tick, k) => (tick.position - ticks[k].position) * length >= (extent(tick) + extent(ticks[k])) / 2);
  let count = length / spacing;
  let ticks = scale.ticksFor(count);
  while (ticks.length < FEWEST_TICKS && ++count <= MOST_INTERVALS && areApart(scale.ticksFor(count)))
    ticks = scale.ticksFor(count);
  while (!areApart(ticks) && --count > 2) ticks = scale.ticksFor(count);
  while (!areApart(ticks)) ticks = ticks.filter((_, k) => k % 2 === 0);
  return ticks;
}

function axisOf(scale: Scale, length: number, ticks: readonly Tick[], numbers: number, text?: string): Axis {
  const label = wrap(text, LABEL_SIZE, length + OVERHANG);
  const depth = numbers + (label.length ? LABEL_GAP + blockHeight(label, LABEL_SIZE) : 0);
  return { scale, length, ticks, label, numbers, depth };
}

export function horizontalAxis(scale: Scale, length: number, label?: string): Axis {
  const ticks = chooseTicks(scale, length, SPACING.across, (tick) => textWidth(tick) + TICK_SIZE);
  return axisOf(scale, length, ticks, GAP + TICK_SIZE, label);
}

export function verticalAxis(scale: Scale, length: number, label?: string): Axis {
  const ticks = chooseTicks(scale, length, SPACING.up, () => TICK_SIZE * LINE_HEIGHT);
  return axisOf(scale, length, ticks, GAP + Math.max(0, ...ticks.map(textWidth)), label);
}

/** How far the last number of a horizontal axis reaches beyond its end. */
export function overshoot({ ticks, length }: Axis): number {
  return Math.max(0, ...ticks.map((tick) => textWidth(tick) / 2 - (1 - tick.position) * length));
}

/** `place` gives the point at a position along the axis and a distance away from the frame. */
function tickMarks({ ticks, scale }: Axis, place: (position: number, away: number) => Point): string {
  const marks = [
    ...ticks.map(({ position }) => [place(position, 0), place(position, TICK_LENGTH)]),
    ...scale.minorTicks.map((position) => [place(position, 0), place(position, MINOR_LENGTH)]),
  ];
  return strokes(marks, FRAME);
}

export function drawHorizontal(axis: Axis, top: number): string {
  const { ticks, length, label, numbers } = axis;
  const centred = { 'text-anchor': 'middle' };
  return [
    tickMarks(axis, (position, away) => [position * length, top + away]),
    ...ticks.map(({ text, position }) =>
      lettering(lineOf(text), [position * length, top + numbers - 1], TICK_SIZE, centred),
    ),
    block(label, [length / 2, top + numbers + LABEL_GAP], LABEL_SIZE, centred),
  ].join('');
}

/** An axis to the left of `edge`, for a `side` of −1, or to its right. */
export function drawVertical(axis: Axis, edge: number, side: -1 | 1): string {
  const { ticks, length, label, numbers, depth } = axis;
  const place = (position: number, away: number): Point => [edge + side * away, (1 - position) * length];
  const anchor = { 'text-anchor': side < 0 ? 'end' : undefined };
  return [
    tickMarks(axis, place),
    ...ticks.map(({ text, position }) => {
      const [x, y] = place(position, GAP);
      return lettering(lineOf(text), [x, y + HALF_DIGIT * TICK_SIZE], TICK_SIZE, anchor);
    }),
    upright(label, place(0.5, side < 0 ? depth : numbers + LABEL_GAP)),
  ].join('');
}

export function drawGrid(x: Axis, y: Axis): string {
  const [width, height] = [x.length, y.length];
  const lines = [
    ...x.ticks.map(({ position }) => [0, height].map((down): Point => [position * width, down])),
    ...y.ticks.map(({ position }) => [0, width].map((across): Point => [across, (1 - position) * height])),
  ];
  return strokes(lines, { stroke: GRID_INK, 'stroke-width': 0.8 });
}

export function drawFrame(left: number, width: number, height: number): string {
  return element('rect', { x: left, width, height, fill: 'none', ...FRAME });
}
