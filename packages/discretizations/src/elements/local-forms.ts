// Diffusion and advection on a line of elements.
import { lineMap } from '../common/line-map.js';
import type { FluxForm } from '../local/axis-scheme.js';
import { placeIn, type Cell, type CellRow, type Line } from './line.js';

/** The row that picks the value at one node of a cell. */
export function nodeRow({ reference }: Cell, node: number): Float64Array {
  return reference.nodes.map((_, j) => (j === node ? 1 : 0));
}

/** The Gauss points of all cells, with the rows that test a flux there: ∫ v ∂(flux) = −∫ flux ∂v. */
export function fluxTests({ cells }: Line): (CellRow & { readonly position: number })[] {
  return cells.flatMap((cell) => {
    const { flux, fluxSlopes } = cell.reference;
    return fluxSlopes.map((row, q) => ({ cell, row, scale: -flux.weights[q], position: flux.nodes[q] }));
  });
}

export function placesOf(rows: readonly { readonly cell: Cell; readonly position: number }[]): Float64Array {
  return Float64Array.from(rows, ({ cell, position }) => placeIn(cell, position));
}

/** At an end whose value is free, the condition a·u + b·∂u = data gives the slope in the flux through it. */
function endFluxes(line: Line): FluxForm[] {
  const { boundary, cells, nodes, size } = line;
  if (boundary === 'periodic') return [];
  const ends = [boundary.lower, boundary.upper].flatMap((condition, position) => {
    const cell = cells[position * (cells.length - 1)];
    const row = nodeRow(cell, position * cell.reference.degree);
    return condition.gradientWeight ? [{ ...condition, cell, row, position, scale: position ? 1 : -1 }] : [];
  });
  const inner = lineMap(ends.length, size + 2, (r, add) => {
    const { position, valueWeight, gradientWeight } = ends[r];
    add(position * (size + 1), 1 / gradientWeight);
    line.addNode(position * (nodes.length - 1), -valueWeight / gradientWeight, add);
  });
  return ends.length ? [{ points: placesOf(ends), inner, outer: line.testing(ends) }] : [];
}

export function diffusionForms(line: Line): FluxForm[] {
  const tests = fluxTests(line);
  const slopes = tests.map((test) => ({ ...test, scale: 1 / test.cell.width }));
  return [{ points: placesOf(tests), inner: line.reading(slopes), outer: line.testing(tests) }, ...endFluxes(line)];
}

/**
 * A viscosity of |velocity| · width / (4·degree − 2) on the highest Legendre mode of the slope alone. At degree 1 it is
 * upwinding. At any degree it is the amount with which a layer that a cell cannot resolve sends no wiggles upstream, so
 * that the cell at fault is the one that looks rough. A resolved cell has no such mode, and does not feel it.
 */
export function upwindForms(line: Line): FluxForm[] {
  const tops = line.cells.map((cell) => ({
    cell,
    row: cell.reference.slopeModes[cell.reference.degree - 1],
    scale: 1,
    position: 0.5,
  }));
  const [points, inner] = [placesOf(tops), line.reading(tops)];
  return ([1, -1] as const).map((sign) => {
    const tests = tops.map((top) => ({ ...top, scale: -sign / (2 * (2 * top.cell.reference.degree - 1) ** 2) }));
    return { points, inner, outer: line.testing(tests), sign };
  });
}

export function advectionForms(line: Line): FluxForm[] {
  const atNodes = line.cells.flatMap((cell) =>
    cell.reference.slopes.map((row, j) => ({ cell, row, scale: 1 / cell.width, position: cell.reference.nodes[j], j })),
  );
  const tests = atNodes.map(({ cell, j }) => ({
    cell,
    row: nodeRow(cell, j),
    scale: -cell.width * cell.reference.weights[j],
  }));
  return [
    { points: placesOf(atNodes), inner: line.reading(atNodes), outer: line.testing(tests) },
    ...upwindForms(line),
  ];
}
