// How the coefficients of flux forms on a rectangle vary from one line to the next.
import type { AxisOperator } from './axis-operator.js';
import { shapeAlong, type Mesh } from './mesh.js';

/** Coefficients that differ by this share are the same but for rounding. */
const ROUNDING = 1e-13;

/** The coefficients of an operator, line by line. */
export function linesOf(mesh: Mesh, { axis, form, coefficients }: AxisOperator): Float64Array[] {
  const { outer, inner } = shapeAlong(mesh, axis);
  const count = form.points.length;
  return Array.from({ length: outer * inner }, (_, line) =>
    new Float64Array(count).map((_, k) => coefficients[axis ? line * count + k : k * inner + line]),
  );
}

/** The coefficients on one line, as their mean over all lines, and whether every line has the same. */
export function meanLine(mesh: Mesh, operator: AxisOperator): { line: AxisOperator; uniform: boolean } {
  const lines = linesOf(mesh, operator);
  const [first] = lines;
  const changes = new Float64Array(first.length);
  let uniform = true;
  for (const line of lines) {
    for (let k = 0; k < line.length; k++) {
      changes[k] += line[k] - first[k];
      uniform &&= line[k] === first[k];
    }
  }
  return { line: { ...operator, coefficients: changes.map((change, k) => first[k] + change / lines.length) }, uniform };
}

/** The factor by which each line has the mean coefficients, where all these operators of one axis share such factors. */
export function lineScales(mesh: Mesh, operators: readonly AxisOperator[]): Float64Array | undefined {
  let scales: Float64Array | undefined;
  for (const operator of operators) {
    const mean = meanLine(mesh, operator).line.coefficients;
    const lines = linesOf(mesh, operator);
    const probe = mean.findIndex((value) => value !== 0);
    const shared = (scales ??= Float64Array.from(lines, (line) => line[probe] / mean[probe]));
    const fits = (line: Float64Array, j: number): boolean =>
      line.every((value, k) => Math.abs(value - shared[j] * mean[k]) <= ROUNDING * Math.abs(value));
    if (!lines.every(fits)) return undefined;
  }
  return scales;
}
