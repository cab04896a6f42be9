import type { Formula } from '@fracsolve/core';
import { largestMagnitude, lastWhere, spend } from '@fracsolve/core/internal';
import { OVERSHOOT } from '../common/overshoot.js';

/** What a formula is taken to cost for each quantity that it reads, in multiplications. */
const READ_WORK = 12;
/** A difference quotient moves a quantity by this share of its largest value: the root of the rounding. */
const SHIFT = 2 ** -26;

/** A formula at many nodes. `inputs` hold the values of what it reads, and `nodes` lists the nodes, if not all count. */
export class Pointwise {
  private readonly values: Float64Array;
  private readonly slopes: ((values: Float64Array) => number)[] = [];

  constructor(
    readonly formula: Formula,
    private readonly count: number,
    private readonly nodes?: Int32Array,
  ) {
    this.values = new Float64Array(formula.reads.length);
  }

  evaluate(inputs: readonly Float64Array[]): Float64Array {
    const { formula } = this;
    const out = new Float64Array(this.count);
    if (formula.tabulate && !this.nodes) formula.tabulate(inputs, out);
    else this.tabulate(inputs, (values) => formula.evaluate(values), out);
    let reaches: number[] | undefined;
    for (let q = 0; q < out.length; q++) {
      if (!Number.isNaN(out[q])) continue;
      reaches ??= inputs.map((input) => OVERSHOOT * largestMagnitude(input));
      out[q] = this.onEdge(this.load(inputs, q), reaches);
      if (Number.isNaN(out[q])) break;
    }
    return out;
  }

  /** The partial derivative by one input. Where it is not finite, Newton's method is better served by 0. */
  slope(index: number, inputs: readonly Float64Array[]): Float64Array {
    const { formula } = this;
    const exact = formula.slope && (this.slopes[index] ??= formula.slope(index));
    const shift = exact ? 0 : SHIFT * (largestMagnitude(inputs[index]) || 1);
    function quotient(values: Float64Array): number {
      const [value, at] = [formula.evaluate(values), values[index]];
      values[index] += shift;
      return (formula.evaluate(values) - value) / (values[index] - at);
    }
    return this.tabulate(inputs, exact ?? quotient).map((slope) => (Number.isFinite(slope) ? slope : 0));
  }

  /** The quantities at one node, until the next call. */
  load(inputs: readonly Float64Array[], node: number): Float64Array {
    const { values } = this;
    for (let k = 0; k < inputs.length; k++) values[k] = inputs[k][node];
    return values;
  }

  private tabulate(
    inputs: readonly Float64Array[],
    f: (values: Float64Array) => number,
    out = new Float64Array(this.count),
  ): Float64Array {
    const { nodes } = this;
    const { length } = nodes ?? out;
    spend(READ_WORK * inputs.length * length);
    for (let k = 0; k < length; k++) {
      const node = nodes ? nodes[k] : k;
      out[node] = f(this.load(inputs, node));
    }
    return out;
  }

  /** A field may overshoot the domain of a formula such as u^1.5 a little. The value on the edge then stands in. */
  private onEdge(values: Float64Array, reaches: readonly number[]): number {
    const { formula } = this;
    const fields = formula.reads.flatMap((quantity, k) => (quantity.kind === 'field' && !quantity.axis ? k : []));
    const isNearZero = (k: number): boolean => fields.includes(k) && values[k] < 0 && -values[k] <= reaches[k];
    const atZero = formula.evaluate(values.map((value, k) => (isNearZero(k) ? 0 : value)));
    if (!Number.isNaN(atZero)) return atZero;
    for (const k of fields) {
      const at = (value: number): number => formula.evaluate(values.with(k, value));
      const inside = [values[k] + reaches[k], values[k] - reaches[k]].find((value) => Number.isFinite(at(value)));
      if (inside === undefined) continue;
      const sign = Math.sign(values[k] - inside);
      return at(sign * lastWhere((value) => Number.isFinite(at(sign * value)), sign * inside, sign * values[k])[0]);
    }
    return NaN;
  }
}
