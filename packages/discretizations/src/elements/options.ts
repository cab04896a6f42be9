import { InputError, schema, type Axis, type Domain, type Interval, type Schema } from '@fracsolve/core';
import { countsSchema, type AxisCounts } from '../common/cells.js';
import type { LineMesh } from './line.js';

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

export function elementsOptions(): Schema<ElementsOptions> {
  const degree = schema.integer({ min: 1, max: MOST_DEGREE });
  const line = schema.map(
    schema.object({ faces: schema.list(schema.number()), degrees: schema.list(degree) }),
    (mesh, path) => {
      const { faces, degrees } = mesh;
      if (faces.length === degrees.length + 1 && faces.every((face, k) => k === 0 || face > faces[k - 1])) return mesh;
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

/** The mesh along an axis, which must cover the domain. */
export function givenMesh(mesh: NonNullable<ElementsOptions['mesh']>, domain: Domain, axis: Axis): LineMesh {
  const [lower, upper] = domain[axis] as Interval;
  const line = mesh[axis];
  if (line?.faces[0] === lower && line.faces.at(-1) === upper && !mesh.y === !domain.y) return line;
  const reason = `the mesh must have the axes of the domain, with faces along ${axis} from ${lower} to ${upper}.`;
  throw new InputError(`${reason} Change it, or remove it to let the tolerance choose one.`, {
    path: ['solver', 'space', 'mesh'],
  });
}
