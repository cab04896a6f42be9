import { InputError, type Field, type FieldSet, type Grid, type SolveContext } from '@fracsolve/core';
import { axesOf, equationOf } from '@fracsolve/core/internal';
import { gridOf, gridSize } from '../common/nodes.js';
import { remembered } from '../common/remembered.js';
import { elementAxis } from '../elements/axis.js';
import { Line, type LineMesh } from '../elements/line.js';
import { assemble, type AssembledField } from '../local/assemble.js';
import { endsFromInitial, type BoundaryData } from '../local/boundary-data.js';
import { CellNodes, fieldMaps, type FieldMaps } from './cell-nodes.js';
import { alongAxes, withoutPadding, type GridMap } from './grid-map.js';
import { kindOfEnds, lineModes, Modes, type LineModes } from './modes.js';

/** How a field's value, or its slope along an axis, is read at the nodes of the cells. */
export interface Reading {
  readonly ofPadded: GridMap;
  readonly ofUnknowns: GridMap;
}

/** One field on the common mesh: its operators as the assembler makes them, and its place in the state. */
export class MeshField {
  readonly size: number;
  private known?: { readonly maps: readonly FieldMaps[]; readonly mean: GridMap };
  private readonly readings: Reading[] = [];
  private startingEnds?: BoundaryData['ends'];

  constructor(
    private readonly whole: FieldMesh,
    readonly field: Field,
    readonly lines: readonly Line[],
    readonly own: AssembledField,
    readonly start: number,
  ) {
    this.size = own.system.size;
  }

  partOf(state: Float64Array): Float64Array {
    return state.subarray(this.start, this.start + this.size);
  }

  /** With `fromInitial`, the sides hold at the very start what the initial data make of their conditions. */
  padded(t: number, values: Float64Array, fromInitial = false): Float64Array {
    const { mesh, boundary } = this.own;
    if (!fromInitial) return boundary.padded(t, values);
    this.startingEnds ??= endsFromInitial(equationOf(this.whole.set, this.field), mesh, boundary);
    return boundary.padded(t, values, this.startingEnds);
  }

  /** From the nodes of the cells to the unknowns. */
  get mean(): GridMap {
    return this.built().mean;
  }

  /** Of the value, or of the slope along the axis of this index. */
  reading(axis = -1): Reading {
    if (this.readings[axis + 1]) return this.readings[axis + 1];
    const maps = this.built().maps.map(({ value, slope }, k) => (k === axis ? slope : value));
    const action = axis < 0 ? undefined : ({ kind: 'divergence', axis: axis ? 'y' : 'x' } as const);
    const reading = { ofPadded: alongAxes(maps), ofUnknowns: alongAxes(maps.map(withoutPadding), action) };
    return (this.readings[axis + 1] = reading);
  }

  private built(): NonNullable<MeshField['known']> {
    if (this.known) return this.known;
    const { set, nodes } = this.whole;
    const maps = axesOf(set.domain).map((axis, k) => {
      const isFree = [0, 1].map((end) => this.field.openSides?.[axis]?.[end] === 'free');
      return fieldMaps(this.lines[k], nodes[k], isFree);
    });
    return (this.known = { maps, mean: alongAxes(maps.map(({ mean }) => mean)) });
  }
}

/** All fields of a set on one mesh. They lie one after the other in the state. */
export class FieldMesh {
  readonly fields: readonly MeshField[];
  readonly size: number;
  readonly nodes: readonly CellNodes[];
  /** The places of the nodes of the cells, and how many they are. */
  readonly grid: Grid;
  readonly count: number;
  private readonly lineModes = new Map<string, LineModes>();
  private readonly modes = new Map<string, Modes>();

  /** `isChecked` is true where the caller makes sure that the equations are well-posed. */
  constructor(
    readonly set: FieldSet,
    meshes: readonly LineMesh[],
    { jumpsInCells, isChecked }: { readonly jumpsInCells: boolean; readonly isChecked: boolean },
    context: SolveContext,
  ) {
    const { domain } = set;
    let size = 0;
    this.fields = set.fields.map((field) => {
      const lines = axesOf(domain).map((axis, k) => new Line(meshes[k], field.boundary[axis] ?? 'periodic'));
      if (lines.some((line) => line.size === 0)) {
        const reason = 'one cell of degree 1 has no unknown between its two given ends.';
        throw new InputError(`${reason} Use more cells or a higher degree.`, { path: ['solver', 'space'] });
      }
      const axes = lines.map((line) => elementAxis(line, { domain, context }, jumpsInCells));
      const own = assemble(equationOf(set, field), (_interval, _ends, k) => axes[k], 'cells', context, isChecked);
      return new MeshField(this, field, lines, own, (size += own.system.size) - own.system.size);
    });
    this.size = size;
    this.nodes = this.fields[0].lines.map((line) => new CellNodes(line));
    this.grid = gridOf(this.nodes.map(({ places }) => places));
    this.count = gridSize(this.grid);
  }

  /** Fields with the same kinds of condition get the very same object. */
  modesOf({ lines }: MeshField): Modes {
    const keys = lines.map((line, axis) => `${axis} ${kindOfEnds(line)}`);
    const ofLine = (key: string, axis: number): LineModes =>
      remembered(this.lineModes, key, () => lineModes(lines[axis]));
    return remembered(this.modes, keys.join(), () => new Modes(keys.map(ofLine)));
  }
}
