// The values of formulas at the nodes of the cells, and their tangents. What several formulas read is found once.
import { dependsOn, type Formula, type Past, type Quantity, type SpaceAction } from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import { describeNode, evaluateOnGrid, nodeAt } from '../common/nodes.js';
import { remembered } from '../common/remembered.js';
import { gridFunction } from '../common/source.js';
import { actionMap, spectralLift } from './actions.js';
import type { FieldMesh, MeshField } from './field-mesh.js';
import { alongAxes, type GridMap } from './grid-map.js';
import { Pointwise } from './pointwise.js';
import type { Branch, Tangent } from './tangent.js';

/** One time and state. It keeps what has been computed for it. */
export class Moment {
  readonly values = new Map<Node, Float64Array>();
  readonly tangents = new Map<Node, Tangent>();
  readonly padded = new Map<string, Float64Array>();

  /** `fromInitial` is as in `MeshField.padded`. */
  constructor(
    readonly t: number,
    readonly state: Float64Array,
    readonly fromInitial = false,
  ) {}
}

/** A quantity or a formula on the mesh. */
interface Node {
  values(moment: Moment): Float64Array;
  tangent(moment: Moment): Tangent;
  /** True when the tangent is the same at every moment. */
  readonly isLinear: boolean;
  /** Says where and why it is not finite. */
  explain?(moment: Moment): string | undefined;
}

const valuesOf = (node: Node, moment: Moment): Float64Array =>
  remembered(moment.values, node, () => node.values(moment));
const tangentOf = (node: Node, moment: Moment): Tangent =>
  remembered(moment.tangents, node, () => node.tangent(moment));
const added = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, q) => value + b[q]);

type FieldQuantity = Extract<Quantity, { kind: 'field' }>;

export class Formulas {
  /** How the delays read the past, and what share of a change they feel. A time scheme puts in its own. */
  past: Past;
  share: (t: number, readTime: number) => number = () => 0;
  private readonly nodes = new Map<Formula | Quantity, Node>();
  private readonly maps = new Map<string, GridMap>();

  constructor(
    private readonly mesh: FieldMesh,
    initial: Float64Array,
  ) {
    this.past = (_t, unknown) => initial[unknown];
  }

  /** The result belongs to the moment, and must not be changed. */
  values(formula: Formula | Quantity, moment: Moment): Float64Array {
    return valuesOf(this.nodeOf(formula), moment);
  }

  tangent(formula: Formula, moment: Moment): Tangent {
    return tangentOf(this.nodeOf(formula), moment);
  }

  isLinear(formula: Formula): boolean {
    return this.nodeOf(formula).isLinear;
  }

  explain(formula: Formula, moment: Moment): string | undefined {
    return this.nodeOf(formula).explain?.(moment);
  }

  private nodeOf(source: Formula | Quantity): Node {
    return remembered(this.nodes, source, () => {
      if (!('kind' in source)) return this.formulaNode(source);
      if (source.kind === 'known') return this.knownNode(source);
      return source.kind === 'field' ? this.fieldNode(source) : this.actionNode(source.action, source.operand);
    });
  }

  private knownNode({ f }: Extract<Quantity, { kind: 'known' }>): Node {
    const { grid, count } = this.mesh;
    const evaluate = gridFunction(f, grid);
    let fixed: Float64Array | undefined;
    function values({ t }: Moment): Float64Array {
      const out = fixed ?? new Float64Array(count);
      if (!fixed) evaluate(t, out);
      if (!dependsOn(f, 't')) fixed = out;
      return out;
    }
    return { values, tangent: () => [], isLinear: true };
  }

  /** `side` lists the nodes of one side, beyond which the formula is 0. */
  private formulaNode(formula: Formula, side?: Int32Array): Node {
    const { grid, count } = this.mesh;
    const inputs = formula.reads.map((quantity) => this.nodeOf(quantity));
    const pointwise = new Pointwise(formula, count, side);
    const read = (moment: Moment): Float64Array[] => inputs.map((input) => valuesOf(input, moment));
    const node: Node = {
      values: (moment) => pointwise.evaluate(read(moment)),
      tangent: (moment) =>
        inputs.flatMap((input, k): Branch[] => {
          const of = tangentOf(input, moment);
          return of.length ? [{ slopes: pointwise.slope(k, read(moment)), of, isOnSide: side !== undefined }] : [];
        }),
      isLinear: formula.linear === true && inputs.every(({ isLinear }) => isLinear),
      explain(moment) {
        const bad = valuesOf(node, moment).findIndex((value) => !Number.isFinite(value));
        if (bad < 0) return undefined;
        const inner = inputs.map((input) => input.explain?.(moment)).find(Boolean);
        const ofKnown = formula.reads.map(
          (each) => each.kind === 'known' && each.f.explain?.(nodeAt(grid, bad, moment.t)),
        );
        const cause = ofKnown.find(Boolean) || formula.explain?.(pointwise.load(read(moment), bad));
        return inner ?? `${cause ?? 'a term is not finite'} at ${describeNode(grid, bad)}`;
      },
    };
    return node;
  }

  private actionNode(action: SpaceAction, operand: Formula): Node {
    const { mesh } = this;
    const input = this.nodeOf(operand);
    const map = remembered(this.maps, JSON.stringify(action), () => actionMap(mesh, action));
    const field = action.kind === 'spectral' ? mesh.fields[action.field] : undefined;
    const lift = field && action.kind === 'spectral' && spectralLift(mesh, field, action.power);
    return {
      values(moment) {
        const values = map.apply(valuesOf(input, moment));
        return lift
          ? added(values, lift(field.padded(moment.t, new Float64Array(field.size), moment.fromInitial)))
          : values;
      },
      tangent(moment) {
        const of = tangentOf(input, moment);
        return of.length ? [{ map, of }] : [];
      },
      isLinear: input.isLinear,
      explain: (moment) => input.explain?.(moment),
    };
  }

  /** A slope takes its value on a side from the formula there. */
  private fieldNode(quantity: FieldQuantity): Node {
    const { axis, readTime } = quantity;
    const own = readTime ? this.delayedNode(quantity, readTime) : this.presentNode(quantity);
    const formulas = (axis && !readTime && this.mesh.set.fields[quantity.field].openSides?.[axis]) || [];
    const sides = formulas.flatMap((side, end) =>
      typeof side === 'object' ? this.formulaNode(side, this.nodesOfSide(axis === 'x' ? 0 : 1, end)) : [],
    );
    if (sides.length === 0) return own;
    const parts = [own, ...sides];
    return {
      values: (moment) => parts.map((part) => valuesOf(part, moment)).reduce(added),
      tangent: (moment) => parts.flatMap((part) => tangentOf(part, moment)),
      isLinear: sides.every(({ isLinear }) => isLinear),
      explain: (moment) => sides.map((side) => side.explain?.(moment)).find(Boolean),
    };
  }

  private presentNode({ field: index, axis }: FieldQuantity): Node {
    const field = this.mesh.fields[index];
    const { ofPadded, ofUnknowns } = field.reading(axis && axesOf(this.mesh.set.domain).indexOf(axis));
    const tangent = [{ map: ofUnknowns, of: index }];
    const padded = ({ t, state, fromInitial, padded: known }: Moment): Float64Array =>
      remembered(known, field.field.name, () => field.padded(t, field.partOf(state), fromInitial));
    return { values: (moment) => ofPadded.apply(padded(moment)), tangent: () => tangent, isLinear: true };
  }

  private delayedNode({ field: index, axis }: FieldQuantity, readTime: (t: number) => number): Node {
    const { set, fields, count } = this.mesh;
    const field = fields[index];
    const along = axis && axesOf(set.domain).indexOf(axis);
    const { ofPadded, ofUnknowns } = field.reading(along);
    const isGiven = (then: number): boolean => then < set.time[0] && field.field.history !== undefined;
    return {
      values: ({ t }) => {
        const then = readTime(t);
        if (isGiven(then)) return this.history(field, then, along);
        const values = new Float64Array(field.size).map((_, i) => this.past(then, field.start + i));
        return ofPadded.apply(field.padded(Math.max(then, set.time[0]), values));
      },
      tangent: ({ t }) => {
        const share = isGiven(readTime(t)) ? 0 : this.share(t, readTime(t));
        return share ? [{ slopes: new Float64Array(count).fill(share), of: [{ map: ofUnknowns, of: index }] }] : [];
      },
      isLinear: false,
    };
  }

  private history({ field }: MeshField, t: number, axis?: number): Float64Array {
    const { grid, nodes } = this.mesh;
    const values = evaluateOnGrid(field.history as NonNullable<typeof field.history>, grid, t);
    if (axis === undefined) return values;
    const slope = (): GridMap =>
      alongAxes(nodes.map((line, k) => (k === axis ? line.reading(line.slopeRows()) : line.all.length)));
    return remembered(this.maps, `slope ${axis}`, slope).apply(values);
  }

  private nodesOfSide(axis: number, end: number): Int32Array {
    const [nx, ny = 1] = this.mesh.nodes.map(({ all }) => all.length);
    return axis
      ? Int32Array.from({ length: nx }, (_, i) => i * ny + end * (ny - 1))
      : Int32Array.from({ length: ny }, (_, j) => end * (nx - 1) * ny + j);
  }
}
