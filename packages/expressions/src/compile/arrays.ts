// A tree evaluated at many points, one operation at a time. A loop for each operation does the work of a call for each
// operation and point.
import { spend } from '@fracsolve/core/internal';
import { isMultiplied, toClosure, type Evaluator } from './closures.js';
import { OPERATIONS } from '../tree/operations.js';
import type { Application, Tree } from '../tree/tree.js';

/** The points are taken in blocks of this many, so that the intermediate values stay in the first cache. */
const BLOCK = 128;
/**
 * What one operation counts at one point, in multiplications. A whole tree counts no more than a closure does, so that a long
 * formula does not get a coarser grid from the budget.
 */
const WORK = { operation: 3, most: 40 };

/** Fills `out`. A slot with a column takes its values from there, and any other has one value in `slots`. */
export type ArrayEvaluator = (slots: Float64Array, columns: Columns, out: Float64Array) => void;
export type Columns = readonly (Float64Array | undefined)[];

type Loop = (count: number, out: Float64Array, a: Float64Array, b: Float64Array) => void;

const ARITHMETIC: Partial<Record<string, Loop>> = {
  '+'(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  '-'(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  '*'(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  '/'(count, out, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  negate(count, out, a) {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
};

/** The loop of one operation. It rounds as the closure of that operation does. */
function loopOf({ operation, args, operator }: Application, [, , c, d]: readonly Float64Array[]): Loop {
  const exponent = operation === '^' && args[1].kind === 'constant' ? args[1].value : NaN;
  if (isMultiplied(exponent)) {
    return (count, out, a) => {
      for (let i = 0; i < count; i++) out[i] = a[i] * a[i];
      for (let k = 2; k < exponent; k++) for (let i = 0; i < count; i++) out[i] *= a[i];
    };
  }
  const own = operator?.kind === 'input' ? (at: number): number => operator.signal.at(at) : undefined;
  const f: (...values: number[]) => number = own ?? (exponent === 0.5 ? Math.sqrt : OPERATIONS[operation]);
  return (
    ARITHMETIC[operation] ??
    ((count, out, a, b) => {
      if (!b) for (let i = 0; i < count; i++) out[i] = f(a[i]);
      else if (!c) for (let i = 0; i < count; i++) out[i] = f(a[i], b[i]);
      else for (let i = 0; i < count; i++) out[i] = d ? f(a[i], b[i], c[i], d[i]) : f(a[i], b[i], c[i]);
    })
  );
}

/**
 * `varies` tells the slots that have columns. A part of the tree that reads none of them is evaluated once. Where a value
 * is not finite, `evaluate` has the last word: it is the tree at one point, and may know a limit there.
 */
export function toArrayEvaluator(tree: Tree, varies: (slot: number) => boolean, evaluate: Evaluator): ArrayEvaluator {
  const uniform: { readonly block: Float64Array; readonly value: Evaluator }[] = [];
  const read = new Map<number, Float64Array>();
  const steps: { readonly loop: Loop; readonly block: Float64Array; readonly args: Float64Array[] }[] = [];
  const blocks = new Map<Tree, Float64Array>();

  function blockOf(node: Tree): Float64Array {
    const known = node.kind === 'slot' ? read.get(node.slot) : blocks.get(node);
    if (known) return known;
    const block = new Float64Array(BLOCK);
    blocks.set(node, block);
    if (node.kind === 'constant') block.fill(node.value);
    else if (![...node.slots].some(varies)) uniform.push({ block, value: toClosure(node) });
    else if (node.kind === 'slot') read.set(node.slot, block);
    else {
      const args = node.args.map(blockOf);
      steps.push({ loop: loopOf(node, args), block, args });
    }
    return block;
  }

  const result = blockOf(tree);
  const inputs = [...read].map(([slot, block]) => ({ slot, block }));
  return (slots, columns, out) => {
    for (const { block, value } of uniform) block.fill(value(slots));
    for (let start = 0; start < out.length; start += BLOCK) {
      const count = Math.min(BLOCK, out.length - start);
      spend(Math.min(WORK.most, WORK.operation * (steps.length + 1)) * count);
      for (const { slot, block } of inputs) {
        const column = columns[slot] as Float64Array;
        for (let i = 0; i < count; i++) block[i] = column[start + i];
      }
      for (const { loop, block, args } of steps) loop(count, block, args[0], args[1]);
      for (let i = 0; i < count; i++) {
        if (Number.isFinite((out[start + i] = result[i]))) continue;
        for (const { slot, block } of inputs) slots[slot] = block[i];
        out[start + i] = evaluate(slots);
      }
    }
  };
}
