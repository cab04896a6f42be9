import { OPERATIONS } from '../tree/operations.js';
import { ZERO_SLOT, type Application, type Tree } from '../tree/tree.js';

/** A compiled tree. It reads the variables from their slots. */
export type Evaluator = (slots: Float64Array) => number;

/** scale · slots[slot] + shift. An operator reads such an operand in place, with no call. */
type Leaf = readonly [scale: number, slot: number, shift: number];

type Operand = Leaf | Evaluator;

/** The tree as a leaf, if that rounds just as the tree does. */
function leafOf(tree: Tree, depth = 3): Leaf | undefined {
  if (tree.kind === 'constant') return [0, ZERO_SLOT, tree.value];
  if (tree.kind === 'slot') return [1, tree.slot, 0];
  const { operation, args } = tree;
  const at = args.findIndex((arg) => arg.kind !== 'constant');
  const other = args[1 - at];
  const inner = depth > 0 && tree.slots.size === 1 ? leafOf(args[at], depth - 1) : undefined;
  if (!inner) return undefined;
  const [scale, slot, shift] = inner;
  if (operation === 'negate') return [-scale, slot, 0 - shift];
  if (other?.kind !== 'constant' || shift !== 0) return undefined;
  if (operation === '*' && Math.abs(scale) === 1) return [scale * other.value, slot, 0];
  if (operation === '+') return [scale, slot, other.value];
  if (operation === '-') return at ? [-scale, slot, other.value] : [scale, slot, -other.value];
  return undefined;
}

function evaluatorOf(operand: Operand): Evaluator {
  if (typeof operand === 'function') return operand;
  const [a, i, b] = operand;
  return (v) => a * v[i] + b;
}

// Each case below is a closure of its own, so that the engine compiles the operator into it.

function ofTwoLeaves(operator: string, [a, i, b]: Leaf, [c, j, d]: Leaf): Evaluator {
  if (operator === '+') return (v) => a * v[i] + b + (c * v[j] + d);
  if (operator === '-') return (v) => a * v[i] + b - (c * v[j] + d);
  if (operator === '*') return (v) => (a * v[i] + b) * (c * v[j] + d);
  return (v) => (a * v[i] + b) / (c * v[j] + d);
}

function ofLeafAndCall(operator: string, [a, i, b]: Leaf, g: Evaluator): Evaluator {
  if (operator === '+') return (v) => a * v[i] + b + g(v);
  if (operator === '-') return (v) => a * v[i] + b - g(v);
  if (operator === '*') return (v) => (a * v[i] + b) * g(v);
  return (v) => (a * v[i] + b) / g(v);
}

function ofCallAndLeaf(operator: string, f: Evaluator, [c, j, d]: Leaf): Evaluator {
  if (operator === '+') return (v) => f(v) + (c * v[j] + d);
  if (operator === '-') return (v) => f(v) - (c * v[j] + d);
  if (operator === '*') return (v) => f(v) * (c * v[j] + d);
  return (v) => f(v) / (c * v[j] + d);
}

function ofTwoCalls(operator: string, f: Evaluator, g: Evaluator): Evaluator {
  if (operator === '+') return (v) => f(v) + g(v);
  if (operator === '-') return (v) => f(v) - g(v);
  if (operator === '*') return (v) => f(v) * g(v);
  return (v) => f(v) / g(v);
}

function arithmetic(operator: string, left: Operand, right: Operand): Evaluator {
  if (typeof left === 'function') {
    return typeof right === 'function' ? ofTwoCalls(operator, left, right) : ofCallAndLeaf(operator, left, right);
  }
  return typeof right === 'function' ? ofLeafAndCall(operator, left, right) : ofTwoLeaves(operator, left, right);
}

const MOST_MULTIPLIED = 8;

/** Whether a power is taken by repeated multiplication. */
export function isMultiplied(exponent: number): boolean {
  return Number.isInteger(exponent) && exponent >= 2 && exponent <= MOST_MULTIPLIED;
}

function constantPower(base: Operand, exponent: number): Evaluator {
  if (exponent === 2 && typeof base !== 'function') return ofTwoLeaves('*', base, base);
  const f = evaluatorOf(base);
  if (exponent === 0.5) return (v) => Math.sqrt(f(v));
  if (!isMultiplied(exponent)) return (v) => f(v) ** exponent;
  return (v) => {
    const factor = f(v);
    let product = factor;
    for (let k = 1; k < exponent; k++) product *= factor;
    return product;
  };
}

function call({ operation, args, held, operator }: Application, operands: readonly Operand[]): Evaluator {
  if ('+-*/'.includes(operation)) return arithmetic(operation, operands[0], operands[1]);
  if (operation === '^' && args[1].kind === 'constant') return constantPower(operands[0], args[1].value);
  const [f, g, h, k] = operands.map(evaluatorOf);
  if (held) return (v) => (Number.isNaN(held()) ? f(v) : held());
  if (operator?.kind === 'input') return (v) => operator.signal.at(f(v));
  const evaluate = OPERATIONS[operation];
  switch (operation) {
    case 'negate':
      return (v) => -f(v);
    case 'sin':
      return (v) => Math.sin(f(v));
    case 'cos':
      return (v) => Math.cos(f(v));
    case 'exp':
      return (v) => Math.exp(f(v));
    case 'sqrt':
      return (v) => Math.sqrt(f(v));
    case 'if':
      return (v) => {
        const condition = f(v);
        return condition ? g(v) : condition === 0 ? h(v) : NaN;
      };
  }
  if (!g) return (v) => evaluate(f(v));
  if (!h) return (v) => evaluate(f(v), g(v));
  return k ? (v) => evaluate(f(v), g(v), h(v), k(v)) : (v) => evaluate(f(v), g(v), h(v));
}

/** Compiles a tree to nested closures. `special` may supply the closure for any node. */
export function toClosure(tree: Tree, special?: (node: Application) => Evaluator | undefined): Evaluator {
  function operandOf(node: Tree): Operand {
    const leaf = leafOf(node);
    if (leaf || node.kind !== 'apply') return leaf as Leaf;
    return special?.(node) ?? call(node, node.args.map(operandOf));
  }
  return evaluatorOf(operandOf(tree));
}
