import { InputError, LIMITS, schema, type Axis, type FieldEquation, type Interval, type Schema } from '@fracsolve/core';
import { distinctPlaces } from '@fracsolve/core/internal';
import { countsSchema, type AxisCounts } from '../common/cells.js';
import type { LineMesh } from './line.js';
import { meshOfPieces, piecesOf } from './split.js';
import { FEWEST_WAVE_NODES } from './wave-cell.js';

/** With none of these, the tolerance chooses the mesh. */
export interface ElementsOptions {
  /** Fixes an even mesh of about so many cells along each axis, with faces on the breaks. */
  readonly cells?: AxisCounts;
  /** Fixes the degree of that mesh. */
  readonly degree?: number;
  /** Fixes the whole mesh, as `solution.grid` gives it. */
  readonly mesh?: { readonly x: LineMesh; readonly y?: LineMesh };
}

/** Beyond this the nodes of one cell cost far more than a second cell would. */
const MOST_DEGREE = 64;

function rises(places: readonly number[]): boolean {
  return places.every((place, k) => k === 0 || place > places[k - 1]);
}

export function elementsOptions(): Schema<ElementsOptions> {
  const degree = schema.integer({ min: 1, max: MOST_DEGREE });
  const line = schema.map(
    schema.object({
      faces: schema.list(schema.number()),
      degrees: schema.list(schema.integer({ min: 1, max: LIMITS.spectralPoints })),
      waves: schema.optional(schema.boolean()),
      anchors: schema.optional(schema.list(schema.number(), { min: 2 })),
    }),
    (mesh, path) => {
      const { faces, degrees, waves } = mesh;
      if (!waves) schema.list(degree).parse(degrees, [...path, 'degrees']);
      else if (degrees.length > 1 || degrees[0] % 2 === 0 || degrees[0] < FEWEST_WAVE_NODES)
        throw new InputError(`waves need one cell, whose degree is odd and at least ${FEWEST_WAVE_NODES}.`, { path });
      if (faces.length === degrees.length + 1 && rises(faces)) return mesh;
      throw new InputError('a mesh needs faces that rise, and one degree for each cell between two of them.', { path });
    },
  );
  const keys = schema.object({
    cells: schema.optional(countsSchema(1), 'Fixes an even mesh of about so many cells along each axis.'),
    degree: schema.optional(degree, 'Fixes the degree of an even mesh.'),
    mesh: schema.optional(
      schema.object({ x: line, y: schema.optional(line) }),
      'Fixes the faces and the degrees along each axis.',
    ),
  });
  return schema.map(keys, (options, path) => {
    if (!options.mesh || (options.cells === undefined && options.degree === undefined)) return options;
    throw new InputError('mesh gives the cells and their degrees. Remove it, or remove cells and degree.', { path });
  });
}

/** The faces, stretched evenly between each two anchors so that these come to lie on the `targets`. */
function moved(faces: readonly number[], anchors: readonly number[], targets: readonly number[]): number[] {
  return faces.map((face) => {
    const k = Math.max(
      1,
      anchors.findIndex((anchor) => anchor >= face),
    );
    // The distance to the nearer anchor keeps its digits in the thinnest layers.
    const near = face - anchors[k - 1] < anchors[k] - face ? k - 1 : k;
    const stretch = (targets[k] - targets[k - 1]) / (anchors[k] - anchors[k - 1]);
    return stretch === 1 && targets[near] === anchors[near] ? face : targets[near] + stretch * (face - anchors[near]);
  });
}

/** The mesh with its cells cut at these places, for jumps that it was not made for. */
function withFaces(mesh: LineMesh, places: readonly number[]): LineMesh {
  return meshOfPieces(
    piecesOf(mesh).flatMap(({ lower, upper, degree }) => {
      const cuts = [lower, ...distinctPlaces(places, [lower, upper]), upper];
      return cuts.slice(1).map((cut, k) => ({ lower: cuts[k], upper: cut, degree }));
    }),
  );
}

/** The given mesh along an axis, which must cover the domain. */
export function givenMesh(
  mesh: NonNullable<ElementsOptions['mesh']>,
  { domain, boundary }: FieldEquation,
  axis: Axis,
  breaks: readonly number[],
): LineMesh {
  const [lower, upper] = domain[axis] as Interval;
  const { faces: given = [], degrees = [], anchors, waves } = mesh[axis] ?? {};
  const path = ['solver', 'space', 'mesh'];
  if (waves && (boundary[axis] !== 'periodic' || breaks.length))
    throw new InputError(`waves need a periodic axis whose data have no break. Remove the mesh along ${axis}.`, {
      path,
    });
  const targets = [lower, ...breaks, upper];
  const ends = (places: readonly number[]): number[] => [places[0], places[places.length - 1]];
  const faces = !anchors
    ? given
    : anchors.length === targets.length
      ? moved(given, anchors, targets)
      : moved(given, ends(anchors), ends(targets));
  if (faces[0] === lower && faces.at(-1) === upper && rises(faces) && !mesh.y === !domain.y)
    return anchors && anchors.length !== targets.length && !waves
      ? withFaces({ faces, degrees }, breaks)
      : { faces, degrees, ...(waves && { waves }) };
  const reason = `the mesh must have the axes of the domain, with faces along ${axis} that rise from ${lower} to ${upper}.`;
  throw new InputError(`${reason} Change it, or remove it to let the tolerance choose one.`, { path });
}
