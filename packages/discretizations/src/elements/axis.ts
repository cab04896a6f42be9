import { dot } from '@fracsolve/core/internal';
import { gaussLegendre } from '@fracsolve/quadrature';
import { applyAlong, identityMap, lineMap, type LineMap } from '../common/line-map.js';
import { spectralRoughness } from '../common/spectrum.js';
import type { AxisScheme, Projection } from '../local/axis-scheme.js';
import { fractionalForms, type FractionalSetting } from './fractional-forms.js';
import type { CellRow, Line } from './line.js';
import { advectionForms, diffusionForms, nodeRow, placesOf } from './local-forms.js';

/** Data that is read once is integrated with this many times as many points as a cell has nodes. */
const OVERSAMPLING = 2;

/** A cell this much narrower than its interval is a layer at a singular place, where the field is rough on any mesh. */
const LAYER_SHARE = 1e-3;

function projectionOn(line: Line, tests: readonly (CellRow & { readonly position: number })[]): Projection {
  return {
    points: placesOf(tests),
    project: line.testing(tests),
    evaluate: () =>
      lineMap(tests.length, line.size, (r, add) => {
        const { cell, row } = tests[r];
        for (let j = 0; j < row.length; j++) if (row[j]) add(line.unknownAt(cell.first + j) ?? 0, row[j]);
      }),
  };
}

/** The nodes of each cell that are unknowns. A face stands once for each side, but for that of waves, across which all is smooth. */
function bothSides(line: Line): Projection {
  if (line.cells[0].reference.holdsWaves) {
    const same = identityMap(line.size);
    return { points: line.nodes.subarray(line.skipped, line.skipped + line.size), project: same, evaluate: () => same };
  }
  const tests = line.cells.flatMap((cell) => {
    const { nodes, weights } = cell.reference;
    return Array.from(nodes, (position, j) => ({
      cell,
      row: nodeRow(cell, j),
      scale: cell.width * weights[j],
      position,
    })).filter((_, j) => line.unknownAt(cell.first + j) !== undefined);
  });
  return projectionOn(line, tests);
}

/** A Gauss rule on each cell, with at least so many points in all. */
function gaussPoints(line: Line, least: number): Projection {
  const tests = line.cells.flatMap((cell) => {
    const { degree, valuesAt } = cell.reference;
    const count = OVERSAMPLING * (degree + 1);
    const { nodes, weights } = gaussLegendre(count, [0, 1]);
    const pieces = Math.max(1, Math.floor(least / (line.cells.length * count)));
    return Array.from({ length: pieces * count }, (_, q) => {
      const position = (Math.floor(q / count) + nodes[q % count]) / pieces;
      return { cell, row: valuesAt(position), scale: (cell.width * weights[q % count]) / pieces, position };
    });
  });
  return projectionOn(line, tests);
}

function interpolation(line: Line, points: ArrayLike<number>): LineMap {
  return lineMap(points.length, line.nodes.length, (r, add) => {
    const { first, lower, width, reference } = line.cellAt(points[r]);
    const node = line.nodes.indexOf(points[r], first);
    if (node >= 0) add(node, 1);
    else reference.valuesAt((points[r] - lower) / width).forEach((weight, j) => add(first + j, weight));
  });
}

/**
 * Spectral elements along one axis: Galerkin's method with the Gauss–Lobatto rule, whose mass matrix is diagonal.
 * Data that `jumpsInCells` is integrated on many more points.
 */
export function elementAxis(line: Line, setting: FractionalSetting, jumpsInCells: boolean): AxisScheme {
  const { nodes, size, skipped, cells } = line;
  const sides = bothSides(line);
  let dense: Projection | undefined;
  return {
    unknowns: nodes.subarray(skipped, skipped + size),
    nodes,
    sides,
    weights: line.weights,
    extension: lineMap(nodes.length, size + 2, (node, add) => line.addNode(node, 1, add)),
    interpolation: (points) => interpolation(line, points),
    diffusion: () => diffusionForms(line),
    advection: () => advectionForms(line),
    fractional: (operator) => fractionalForms(line, operator, setting),
    projection: (least) => (least ? (dense ??= gaussPoints(line, jumpsInCells ? least : 0)) : sides),
    unitMass(place) {
      const cell = line.cellAt(place);
      const row = cell.reference.valuesAt((place - cell.lower) / cell.width);
      return applyAlong(line.testing([{ cell, row, scale: 1 }]), Float64Array.of(1), 1, 1);
    },
    roughness: (values) =>
      cells.reduce((most, { first, width, reference: { degree, modes } }) => {
        const own = values.subarray(first, first + degree + 1);
        // Below degree 3 the last two coefficients are the field itself, and no tail.
        const isLayer = width < LAYER_SHARE * (line.interval[1] - line.interval[0]);
        return degree < 3 || isLayer
          ? most
          : Math.max(most, spectralRoughness(Float64Array.from(modes, (row) => dot(row, own))));
      }, 0),
  };
}
