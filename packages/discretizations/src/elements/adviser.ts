import type { FieldLayout, GridAdviser } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { depthIn, isInside, shareAt, type Zone } from '../common/singular-zones.js';
import type { Cell, Line, LineMesh } from './line.js';
import { enriched, refined, type AxisRules, type Finding } from './refine.js';
import { meshOfPieces, sizeOf } from './split.js';
import { shapeOf, tailOf } from './tail.js';

/**
 * The error of a cell is at most about this share of its tail, which is the last coefficient that it does hold. A rectangle
 * pays more for a needless node than for another check, and takes the typical share.
 */
const ERROR_PER_TAIL = { interval: 0.3, rectangle: 0.13 };
/** In a corner the field is seldom smooth. Its series falls slowly, and the error is this many times more. */
const CORNER = 20;
/** Where no cell has a larger excess than this, the mesh may well be good enough, and the next one checks it. */
const NEARLY = 3;
/** A jump leaves a tail of more than this share of the field in its cell, however small that is. */
const JUMP_TAIL = 0.01;

/** The worst that each cell along one axis has shown so far, on any line of nodes. */
class Watcher {
  private readonly line: Line;
  private readonly tails: Float64Array;
  /** The values in which each tail was seen. */
  private readonly worst: Float64Array[];
  /** For each cell and line: how much of an error there is felt outside the singular zones. */
  private readonly shares: Float64Array[];

  constructor(
    private readonly axis: number,
    lines: readonly Line[],
    rules: readonly AxisRules[],
    zones: readonly Zone[],
  ) {
    const line = (this.line = lines[axis]);
    const across = lines[1 - axis];
    const touchesAnchor = ({ lower, upper }: Cell, k: number): boolean =>
      rules[k].anchors.includes(lower) || rules[k].anchors.includes(upper);
    this.tails = new Float64Array(line.cells.length);
    this.worst = line.cells.map(({ reference }) => new Float64Array(reference.degree + 1));
    this.shares = line.cells.map((cell) =>
      Float64Array.from(across?.nodes ?? [0], (other) => {
        const { lower, upper } = cell;
        const isCorner = across && touchesAnchor(cell, axis) && touchesAnchor(across.cellAt(other), 1 - axis);
        const depthOf = (zone: Zone): number =>
          Math.max(...[lower, upper].map((face) => depthIn(zone, axis ? [other, face] : [face, other])));
        return (
          (isCorner ? CORNER : 1) * zones.reduce((least, zone) => Math.min(least, shareAt(depthOf(zone), zone)), 1)
        );
      }),
    );
  }

  observe(field: Float64Array, weight: number): void {
    const { line, tails, worst } = this;
    const count = line.nodes.length;
    const lines = field.length / count;
    const [alongStride, acrossStride] = this.axis ? [1, count] : [lines, 1];
    line.cells.forEach(({ first, reference }, c) => {
      const values = new Float64Array(reference.degree + 1);
      for (let other = 0; other < lines; other++) {
        for (let j = 0; j < values.length; j++) values[j] = field[(first + j) * alongStride + other * acrossStride];
        const tail = weight * this.shares[c][other] * tailOf(reference, values);
        if (!(tail > tails[c])) continue;
        tails[c] = tail;
        worst[c].set(values);
      }
    });
  }

  get largestTail(): number {
    return largestMagnitude(this.tails);
  }

  findings(allowed: number): Finding[] {
    return this.line.cells.map(({ lower, upper, reference }, c) => {
      const excess = this.tails[c] && this.tails[c] / allowed;
      return {
        lower,
        upper,
        degree: reference.degree,
        waves: reference.holdsWaves,
        excess,
        ...shapeOf(reference, this.worst[c]),
      };
    });
  }
}

export interface AdviserParts {
  readonly lines: readonly Line[];
  readonly rules: readonly AxisRules[];
  readonly zones: readonly Zone[];
  readonly layout: FieldLayout;
  /** How many of the layout's names, from the first on, are fields whose cells are watched. */
  readonly watched: number;
  /** The fields that are carried along and that nothing smooths. They can form shocks. */
  readonly carried: readonly string[];
  /** What a step costs with so many nodes along each axis. */
  costOf(sizes: readonly number[]): number;
}

/** Refines the cells whose Legendre series have not died away. When none is left, it makes every cell finer, as a check. */
export function elementAdviser({ lines, rules, zones, layout, watched, carried, costOf }: AdviserParts): GridAdviser {
  const names = layout.names.slice(0, watched);
  const watchers = names.map(() => lines.map((_, axis) => new Watcher(axis, lines, rules, zones)));
  const peaks = names.map(() => 0);
  return {
    cost: costOf(lines.map(({ size }) => size)),
    observe(t, state, weight) {
      names.forEach((name, k) => {
        const field = layout.sample(name, t, state, layout.nodes);
        peaks[k] = Math.max(peaks[k], largestMagnitude(field));
        for (const watcher of watchers[k]) watcher.observe(field, weight);
      });
    },
    advise(allowed) {
      const perTail = ERROR_PER_TAIL[lines[1] ? 'rectangle' : 'interval'];
      // Each cell answers to the field that it serves worst.
      const findings = lines.map((_, axis) =>
        watchers
          .map((ofField, k) => ofField[axis].findings(allowed[k] / perTail))
          .reduce((worst, cells) => cells.map((cell, c) => (cell.excess > worst[c].excess ? cell : worst[c]))),
      );
      const cures = findings.map((cells, axis) => cells.map((cell) => refined(cell, rules[axis])));
      // A cell that is as thin as doubles allow has no cure, and the check must tell whether that matters.
      const isCheck = findings.every((cells, axis) =>
        cells.every((cell, c) => cell.excess <= NEARLY || sizeOf(cures[axis][c]) <= cell.degree),
      );
      const pieces = isCheck
        ? findings.map((cells, axis) => cells.flatMap((cell) => enriched(cell, rules[axis])))
        : cures.map((cells) => cells.flat());
      const [x, y]: LineMesh[] = pieces.map((cells, axis) => ({
        ...meshOfPieces(cells),
        anchors: rules[axis].anchors,
      }));
      return { options: { mesh: y ? { x, y } : { x } }, cost: costOf(pieces.map(sizeOf)), isCheck };
    },
    jump() {
      const jumps = (name: string, k: number): boolean =>
        carried.includes(name) && watchers[k].some(({ largestTail }) => largestTail > JUMP_TAIL * peaks[k]);
      const name = names.find(jumps);
      const effect = 'It rings on any grid, so the result may be far off everywhere, or blow up.';
      const remedy = 'Add a little diffusion, smooth the data, or end the span before it forms.';
      return name && `${name} has a shock or a travelling jump. ${effect} ${remedy}`;
    },
    isExempt: (x, y) => zones.some((zone) => isInside(zone, x, y)),
  };
}
