// The ways to make one cell finer.
import type { Interval } from '@fracsolve/core';
import { finestWidth } from '@fracsolve/core/internal';
import type { LineMesh } from './line.js';

export interface Piece {
  readonly lower: number;
  readonly upper: number;
  readonly degree: number;
  /** As in a `LineMesh`. */
  readonly waves?: boolean;
}

/** Each layer is this share of the one before, near the best ratio for a fractional power (Gui and Babuška, 1986). */
export const LAYER_RATIO = 0.2;

export function piecesOf({ faces, degrees }: LineMesh): Piece[] {
  return degrees.map((degree, k) => ({ lower: faces[k], upper: faces[k + 1], degree }));
}

export function meshOfPieces(pieces: readonly Piece[]): LineMesh {
  const [{ lower, waves }] = pieces;
  return {
    faces: [lower, ...pieces.map(({ upper }) => upper)],
    degrees: pieces.map(({ degree }) => degree),
    ...(waves && { waves }),
  };
}

/** The number of nodes, less one. */
export function sizeOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { degree }) => sum + degree, 0);
}

function finestIn({ lower, upper }: Piece, interval: Interval): number {
  return finestWidth(Math.max(-lower, upper), interval);
}

/** Equal parts, as many as the spacing of doubles allows. */
export function evenParts(piece: Piece, count: number, interval: Interval): Piece[] {
  const { lower, upper, degree } = piece;
  const parts = Math.max(1, Math.min(count, Math.floor((upper - lower) / finestIn(piece, interval))));
  const face = (k: number): number => (k === parts ? upper : lower + ((upper - lower) * k) / parts);
  return Array.from({ length: parts }, (_, k) => ({ lower: face(k), upper: face(k + 1), degree }));
}

/** Cuts so many ever thinner layers off one end. `degreeOf` is given the number of layers that lie further in. */
export function layered(
  piece: Piece,
  end: 'lower' | 'upper',
  count: number,
  interval: Interval,
  degreeOf = (_inside: number): number => piece.degree,
): Piece[] {
  const place = piece[end];
  const faces = [piece[end === 'lower' ? 'upper' : 'lower']];
  for (let width = LAYER_RATIO * (faces[0] - place); faces.length <= count; width *= LAYER_RATIO) {
    if (Math.abs(width) < finestWidth(place, interval)) break;
    faces.push(place + width);
  }
  const outwards = [place, ...faces.reverse()];
  const layers = faces.map((face, k) => ({
    lower: Math.min(outwards[k], face),
    upper: Math.max(outwards[k], face),
    degree: degreeOf(k),
  }));
  return end === 'lower' ? layers : layers.reverse();
}
