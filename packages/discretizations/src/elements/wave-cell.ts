// A periodic axis may be one cell that holds sines and cosines in the place of a polynomial. Its nodes are even, and a
// smooth field needs about half as many of them.
import { dot } from '@fracsolve/core/internal';
import type { ReferenceCell } from './cell.js';

/** Fewer show no tail whose fall could be measured. */
export const FEWEST_WAVE_NODES = 17;

/** `degree` counts the nodes of one period. It is odd, so that every wave has both its sine and its cosine. */
export function waveCell(degree: number): ReferenceCell {
  const nodes = Float64Array.from({ length: degree + 1 }, (_, j) => j / degree);
  /** The two end nodes are one, and each takes half of its share. */
  const shared = (of: (node: number) => number): Float64Array =>
    nodes.map((node, j) => of(node) * (j % degree ? 1 : 0.5));
  /** The wave that is 1 at one node and 0 at the others, at this distance from that node. */
  function cardinal(distance: number): number {
    const angle = Math.PI * (distance - Math.round(distance));
    return Math.abs(angle) < Number.EPSILON ? 1 : Math.sin(degree * angle) / (degree * Math.sin(angle));
  }
  /** The slopes at `shift` nodes above each of the first `count`. The distances are whole, so that no digit is lost. */
  function slopesAt(shift: number, count: number): Float64Array[] {
    const table = nodes.map((_, steps) => {
      const angle = (Math.PI * (steps + shift)) / degree;
      if ((steps + shift) % degree === 0) return 0;
      const sign = steps % 2 ? -Math.PI : Math.PI;
      return shift ? (-sign * Math.cos(angle)) / (degree * Math.sin(angle) ** 2) : sign / Math.sin(angle);
    });
    return Array.from({ length: count }, (_, i) =>
      shared((node) => table[(i - Math.round(node * degree) + degree) % degree]),
    );
  }
  const flux = {
    nodes: nodes.slice(0, degree).map((node) => node + 0.5 / degree),
    weights: new Float64Array(degree).fill(1 / degree),
  };
  // The mean, and then the cosine and the sine of each wave.
  const modes = Array.from({ length: degree }, (_, k) =>
    shared(
      (node) => ((k ? 2 : 1) / degree) * Math[k && k % 2 === 0 ? 'sin' : 'cos'](2 * Math.PI * Math.ceil(k / 2) * node),
    ),
  );
  return {
    degree,
    holdsWaves: true,
    nodes,
    weights: shared(() => 1 / degree),
    flux,
    modes,
    // No wave is damped to keep a layer from ringing, since a cell of waves gives way to polynomials where one forms.
    slopeModes: modes.map((row) => row.map(() => 0)),
    slopes: slopesAt(0, degree + 1),
    fluxSlopes: slopesAt(0.5, degree),
    valuesAt: (position) => shared((node) => cardinal(position - node)),
  };
}

/** The amplitude of each wave in the values of such a cell, up to the shortest. `count` says how many. */
export function amplitudesOf({ modes }: ReferenceCell, values: Float64Array, count = modes.length >> 1): number[] {
  return Array.from({ length: count }, (_, k) => modes.length - 2 * (count - k)).map((at) =>
    Math.hypot(dot(modes[at], values), dot(modes[at + 1], values)),
  );
}
