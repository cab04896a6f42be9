// The equations of a field set on its mesh: each field's own operators and source, and what the formulas add.
import {
  dependsOn,
  identityOperator,
  type Derivative,
  type Field,
  type Formula,
  type LinearOperator,
  type Quantity,
  type SolveContext,
  type SpaceOperator,
  type TimeTerm,
} from '@fracsolve/core';
import { quantitiesOf } from '@fracsolve/core/internal';
import { addScaled } from '@fracsolve/linalg/internal';
import { sourceOnNodes, type NodalSource } from '../common/source.js';
import { BlockOperators } from './block-operator.js';
import type { FieldMesh, MeshField } from './field-mesh.js';
import { Formulas, Moment } from './formulas.js';
import { operatorTerms, type RowTerm } from './symbols.js';
import { waveTermsOf, type WaveTerm } from './tangent.js';

/** The terms of all equations under one time derivative. */
export interface TermGroup {
  readonly derivative: Derivative;
  /** For each field, the indices of its terms. */
  readonly members: readonly (readonly number[])[];
}

export class Equations {
  readonly formulas: Formulas;
  /** The fields at the start, and their rates if any has one. */
  readonly initial: readonly Float64Array[];
  readonly groups: readonly TermGroup[];
  /** True when the Jacobian is the same at every moment. */
  readonly isAffine: boolean;
  private readonly blocks: BlockOperators;
  private readonly sources: NodalSource[] = [];

  constructor(
    readonly mesh: FieldMesh,
    context: SolveContext,
  ) {
    const { fields, set, size } = mesh;
    const levels = Math.max(...fields.map(({ own }) => own.system.initial.length));
    const initial = (this.initial = Array.from({ length: levels }, () => new Float64Array(size)));
    for (const { own, start } of fields) own.system.initial.forEach((values, k) => initial[k].set(values, start));
    this.formulas = new Formulas(mesh, initial[0]);
    this.blocks = new BlockOperators(mesh);
    this.follow(set.time[0], initial[0], ({ start }) => start);
    const specs = new Set(set.fields.flatMap(({ terms }) => terms.map(({ derivative }) => derivative)));
    this.groups = [...specs].map((spec) => ({
      derivative: context.derivative(spec),
      members: set.fields.map(({ terms }) => [...terms.keys()].filter((k) => terms[k].derivative === spec)),
    }));
    this.isAffine = fields.every(
      ({ own, field: { rest } }) => own.system.affine && (!rest || this.formulas.isLinear(rest)),
    );
  }

  /** A formula on the unknowns of a field. */
  onField(field: MeshField, formula: Formula, moment: Moment): Float64Array {
    return field.mean.apply(this.formulas.values(formula, moment));
  }

  /** Gives each field in turn the value of its formula, where it has one and that is finite. */
  follow(t: number, state: Float64Array, formulaOf: (field: Field) => Formula | undefined): void {
    for (const field of this.mesh.fields) {
      const formula = formulaOf(field.field);
      const values = formula && this.onField(field, formula, new Moment(t, state));
      if (values?.every(Number.isFinite)) state.set(values, field.start);
    }
  }

  readonly rhs = (t: number, state: Float64Array, out: Float64Array): void => {
    const moment = new Moment(t, state);
    for (const field of this.mesh.fields) {
      const sum = field.partOf(out);
      field.own.system.rhs(t, field.partOf(state), sum);
      if (field.field.rest) addScaled(sum, 1, this.onField(field, field.field.rest, moment));
    }
  };

  jacobian(t: number, state: Float64Array): LinearOperator {
    const moment = new Moment(t, state.slice());
    const rows = this.mesh.fields.map((field) => ({
      own: field.own.system.jacobian?.(t, field.partOf(state)) ?? [],
      tangent: field.field.rest ? this.formulas.tangent(field.field.rest, moment) : [],
    }));
    return this.blocks.of(rows, () => this.rightTerms(moment));
  }

  /** The constant part of each field's own operators. */
  ownLinear(): LinearOperator {
    const { fields, set } = this.mesh;
    const rows = fields.map(({ own: { system } }) => ({ own: system.linear ? [system.linear] : [], tangent: [] }));
    const moment = new Moment(set.time[0], this.initial[0]);
    return this.blocks.of(rows, () =>
      fields.flatMap(({ field }, k) => this.waveTerms(k, field.operators, undefined, moment)),
    );
  }

  timeTerm(group: TermGroup): TimeTerm {
    const { mesh, formulas } = this;
    const { derivative, members } = group;
    const zero = new Float64Array(mesh.size);
    const start = new Moment(mesh.set.time[0], zero);
    const parts = mesh.fields.map((field, k) => ({
      field,
      own: members[k]
        .filter((index) => field.field.terms[index].operators.length)
        .map((index) => field.own.system.terms[index]),
      rests: members[k].flatMap((index) => field.field.terms[index].rest ?? []),
    }));
    const rows = parts.map(({ own, rests }) => ({
      own: own.map(({ mass }) => mass),
      tangent: rests.flatMap((rest) => formulas.tangent(rest, start)),
    }));
    const isIdentity = rows.every(
      ({ own, tangent }) => !tangent.length && own.length === 1 && own[0].structure === 'identity',
    );
    const mass = isIdentity ? identityOperator(mesh.size) : this.blocks.of(rows, () => this.leftTerms(group, start));
    const offset = (t: number, out: Float64Array): void => {
      const moment = new Moment(t, zero, derivative.subtractsInitial);
      for (const { field, own, rests } of parts) {
        const [sum, values] = [field.partOf(out).fill(0), new Float64Array(field.size)];
        for (const term of own) {
          term.offset?.(t, values);
          if (term.offset) addScaled(sum, 1, values);
        }
        for (const rest of rests) addScaled(sum, 1, this.onField(field, rest, moment));
      }
    };
    const hasOffset = parts.some(
      ({ own, rests }) => own.some((term) => term.offset) || rests.some((rest) => this.hasOffset(rest)),
    );
    return { derivative, mass, offset: hasOffset ? offset : undefined };
  }

  /** Whether a linear formula may be other than 0 where the unknowns are 0. */
  private hasOffset(formula: Formula): boolean {
    const { fields, size, set } = this.mesh;
    const hasData = (quantity: Quantity): boolean =>
      quantity.kind === 'known'
        ? dependsOn(quantity.f, 't')
        : quantity.kind === 'field' && fields[quantity.field].own.boundary.ends.some(Boolean);
    const moment = new Moment(set.time[0], new Float64Array(size), true);
    return quantitiesOf(formula).some(hasData) || this.formulas.values(formula, moment).some(Boolean);
  }

  /** What stands under one time derivative, as it acts on a short wave. */
  leftTerms({ members }: TermGroup, moment: Moment): RowTerm[] {
    return this.mesh.set.fields.flatMap(({ terms }, row) =>
      members[row].flatMap((index) => this.waveTerms(row, terms[index].operators, terms[index].rest, moment)),
    );
  }

  /** The same for the right-hand sides. */
  rightTerms(moment: Moment): RowTerm[] {
    return this.mesh.set.fields.flatMap(({ operators, rest, source }, row) => {
      const terms = this.waveTerms(row, operators, rest, moment);
      if (!dependsOn(source, 'u')) return terms;
      const { grid, count, fields } = this.mesh;
      const field = fields[row];
      const values = field.reading().ofPadded.apply(field.padded(moment.t, field.partOf(moment.state)));
      const coefficients = new Float64Array(count);
      (this.sources[row] ??= sourceOnNodes(source, grid)).slope(moment.t, values, coefficients);
      return [...terms, { row, field: row, actions: [], coefficients }];
    });
  }

  /** The fields that evolve by first derivatives in space, and by no others. */
  carriedFields(): string[] {
    const { fields, time } = this.mesh.set;
    const terms = this.rightTerms(new Moment(time[0], this.initial[0])).filter(({ actions }) => actions.length > 0);
    const isFirstOrder = ({ actions }: RowTerm): boolean => actions.length === 1 && actions[0].kind === 'divergence';
    return fields.flatMap(({ name, terms: inTime }, k) => {
      const own = terms.filter(({ row }) => row === k);
      return inTime.length > 0 && own.length > 0 && own.every(isFirstOrder) ? name : [];
    });
  }

  private waveTerms(
    row: number,
    operators: readonly SpaceOperator[],
    rest: Formula | undefined,
    moment: Moment,
  ): RowTerm[] {
    const ofRest: WaveTerm[] = rest ? waveTermsOf(this.mesh, this.formulas.tangent(rest, moment)) : [];
    return [...operatorTerms(this.mesh, row, operators, moment.t), ...ofRest].map((term) => ({ ...term, row }));
  }
}
