import type { LinearOperator, ScaledOperator, SolveContext, System } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import type { ConvolutionRule } from '@fracsolve/fractional-operators';
import type { TimeGrid } from '../common/fixed-steps.js';
import { type StepEquation } from '../common/implicit-step.js';
import type { EquationGroup } from './groups.js';

/** A vector that a scheme samples at each step. */
export type Signal =
  | { readonly kind: 'term'; readonly mass: LinearOperator; readonly offset?: (t: number, out: Float64Array) => void }
  | { readonly kind: 'constant'; readonly values: Float64Array }
  | { readonly kind: 'linear'; readonly operator: LinearOperator }
  | { readonly kind: 'source' | 'rhs' };

/** A rule applied to a signal. A scheme is the equation Σ factor · rule(signal) = 0 over its channels, at each step. */
export interface Channel {
  readonly signal: Signal;
  readonly rule: ConvolutionRule;
  readonly factor: number;
  /** The equations that the channel enters. */
  readonly rows: Int32Array;
}

/** A scheme's equation for one group: Σ terms + Σ known = rhs, or = linear + source where it splits the right side. */
export interface Formula {
  /** One rule for each term of the group. */
  readonly terms: readonly ConvolutionRule[];
  /** Fixed vectors, each with its weight at every step. */
  readonly known?: readonly { readonly values: Float64Array; readonly weights: Float64Array }[];
  readonly right: ConvolutionRule | { readonly linear: ConvolutionRule; readonly source: ConvolutionRule };
}

export type FormulaOf = (group: EquationGroup, grid: TimeGrid) => Formula;

/** The rule that takes the newest sample. */
export function newestSample(): ConvolutionRule {
  return { onIncrements: false, weights: Float64Array.of(1), starting: [] };
}

export function newestWeight({ weights }: ConvolutionRule): number {
  return weights.length > 0 ? weights[0] : 0;
}

export function isRightSide({ kind }: Signal): boolean {
  return kind === 'linear' || kind === 'source' || kind === 'rhs';
}

export const RHS: Signal = { kind: 'rhs' };
const SOURCE: Signal = { kind: 'source' };

/** The channels of all groups. Each group is scaled so that what it takes implicitly of the right side has weight 1. */
export function channelsOf(
  system: System,
  groups: readonly EquationGroup[],
  grid: TimeGrid,
  formulaOf: FormulaOf,
): Channel[] {
  const linear: Signal | undefined = system.linear && { kind: 'linear', operator: system.linear };
  return groups.flatMap((group) => {
    const { terms, known = [], right } = formulaOf(group, grid);
    const parts = group.terms.map(({ mass, offset }, k): [Signal, ConvolutionRule] => [
      { kind: 'term', mass, offset },
      terms[k],
    ]);
    for (const { values, weights } of known) {
      const rule = { onIncrements: false, weights: new Float64Array(0), starting: [weights] };
      parts.push([{ kind: 'constant', values }, rule]);
    }
    if ('weights' in right) parts.push([RHS, right]);
    else parts.push([SOURCE, right.source]);
    if ('linear' in right && linear) parts.push([linear, right.linear]);
    const scale = 1 / (newestWeight('weights' in right ? right : right.linear) || 1);
    const rows = group.rows ?? Int32Array.from({ length: system.size }, (_, i) => i);
    return parts.map(([signal, rule]) => ({ signal, rule, rows, factor: isRightSide(signal) ? -scale : scale }));
  });
}

/** The part of a step's equation that holds the new state. */
export function stepEquation(channels: readonly Channel[]): StepEquation {
  const mass: ScaledOperator[] = [];
  const implicit = new Set<Signal['kind']>();
  for (const { signal, rule, factor } of channels) {
    const weight = factor * newestWeight(rule);
    if (weight === 0) continue;
    if (signal.kind === 'term') mass.push({ operator: signal.mass, re: weight });
    else implicit.add(signal.kind);
  }
  const weightOf = (kind: Signal['kind']): number => Number(implicit.has('rhs') || implicit.has(kind));
  return { mass, linearWeight: weightOf('linear'), sourceWeight: weightOf('source') };
}

/** Evaluates the signals of one system. */
export class Sampler {
  private readonly work: Float64Array;

  constructor(
    readonly system: System,
    readonly context: SolveContext,
  ) {
    this.work = new Float64Array(system.size);
  }

  value(signal: Signal, t: number, state: Float64Array, out: Float64Array): void {
    if (signal.kind === 'constant') out.set(signal.values);
    else if (signal.kind === 'linear') signal.operator.apply(state, out);
    else if (signal.kind === 'term') {
      signal.mass.apply(state, out);
      if (!signal.offset) return;
      signal.offset(t, this.work);
      for (let i = 0; i < out.length; i++) out[i] += this.work[i];
    } else {
      this.system[signal.kind](t, state, out);
      this.context.stats.evaluations++;
    }
  }

  /** The derivative of a signal along `direction`. `value` is the signal at `state`. */
  slope(
    signal: Signal,
    t: number,
    state: Float64Array,
    value: Float64Array,
    direction: Float64Array,
    out: Float64Array,
  ): void {
    const { system, work } = this;
    if (signal.kind === 'term') return signal.mass.apply(direction, out);
    if (signal.kind === 'linear') return signal.operator.apply(direction, out);
    const length = largestMagnitude(direction);
    if (signal.kind === 'constant' || system.affine || length === 0) {
      if (signal.kind === 'rhs' && system.linear) system.linear.apply(direction, out);
      else out.fill(0);
      return;
    }
    // On a fine grid, the rounding of L u would swamp a difference of the whole right-hand side.
    if (signal.kind === 'rhs' && system.linear) {
      const part = new Float64Array(out.length);
      this.value(SOURCE, t, state, part);
      this.slope(SOURCE, t, state, part, direction, out);
      system.linear.apply(direction, part);
      for (let i = 0; i < out.length; i++) out[i] += part[i];
      return;
    }
    // A state on the edge of the function's domain has a difference on one side only.
    for (const sign of [1, -1]) {
      const distance = (sign * 1e-8 * (largestMagnitude(state) || 1)) / length;
      for (let i = 0; i < out.length; i++) work[i] = state[i] + distance * direction[i];
      this.value(signal, t, work, out);
      for (let i = 0; i < out.length; i++) out[i] = (out[i] - value[i]) / distance;
      if (Number.isFinite(largestMagnitude(out))) return;
    }
  }
}
