import { formatTree } from '../compile/describe.js';
import { divisorsOf } from '../singularities/gaps.js';
import {
  add,
  choose,
  constant,
  dependsOnlyOn,
  divide,
  guardOf,
  isConstant,
  multiply,
  power,
  TIME_SLOT,
  type Tree,
} from '../tree/tree.js';

export interface Product {
  readonly space: Tree;
  readonly time: Tree;
}

/** Σ space · time + rest. */
export interface Separation {
  readonly products: readonly Product[];
  readonly rest: Tree;
}

const MOST_PRODUCTS = 64;

/** Multiplying out may grow a part by this factor. Past it, the sum would be long and would lose digits. */
const MOST_GROWTH = 16;

/** Adds up the products that share their `same` part. */
function merge(products: readonly Product[], same: keyof Product, other: keyof Product): Product[] {
  const merged = new Map<string, Product>();
  for (const product of products) {
    const key = formatTree(product[same]);
    const earlier = merged.get(key);
    merged.set(key, earlier ? { ...product, [other]: add(earlier[other], product[other]) } : product);
  }
  return [...merged.values()];
}

/** Splits a tree into products of a part in space and a part in time, as far as sums and products allow. */
export function separate(tree: Tree, isSpace: (slot: number) => boolean): Separation {
  const one = constant(1);
  const zero = constant(0);

  function scaled({ products, rest }: Separation, scale: (part: Tree) => Tree): Separation {
    return { products: products.map(({ space, time }) => ({ space, time: scale(time) })), rest: scale(rest) };
  }

  function product(a: Tree, b: Tree, join: typeof multiply): Separation | undefined {
    if (b.kind === 'constant') return scaled(split(a), (part) => join(part, b));
    if (a.kind === 'constant' && join === multiply) return scaled(split(b), (part) => multiply(a, part));
    const [left, right] = [split(a), split(b)];
    if (!isConstant(left.rest, 0) || !isConstant(right.rest, 0)) return undefined;
    if (left.products.length * right.products.length > MOST_PRODUCTS) return undefined;
    // The terms of a sum may cancel the zero of a divisor only together, as in (x·t − x²·t² + x² − x)/log(t).
    if (left.products.length > 1 && (join === divide || divisorsOf(b).length > 0)) return undefined;
    if (right.products.length > 1 && (join === divide || divisorsOf(a).length > 0)) return undefined;
    const products = left.products.flatMap((p) =>
      right.products.map((q) => ({ space: join(p.space, q.space), time: join(p.time, q.time) })),
    );
    return { products, rest: zero };
  }

  function guarded(condition: Tree, value: Tree): Separation | undefined {
    const part = dependsOnlyOn(condition, TIME_SLOT)
      ? 'time'
      : [...condition.slots].every(isSpace)
        ? 'space'
        : undefined;
    if (!part) return undefined;
    const { products, rest } = split(value);
    return {
      products: products.map((each) => ({ ...each, [part]: choose(condition, each[part], zero) })),
      rest: choose(condition, rest, zero),
    };
  }

  function splitMixed(node: Tree): Separation | undefined {
    if (node.kind !== 'apply') return undefined;
    const [a, b] = node.args;
    switch (node.operation) {
      case '+':
      case '-': {
        const left = split(a);
        const right = node.operation === '+' ? split(b) : scaled(split(b), (part) => multiply(constant(-1), part));
        const products = merge(merge([...left.products, ...right.products], 'space', 'time'), 'time', 'space');
        return { products, rest: add(left.rest, right.rest) };
      }
      case 'negate':
        return product(constant(-1), a, multiply);
      case '*':
        return product(a, b, multiply);
      case '/':
        return product(a, b, divide);
      case '^': {
        // Any other power of a product would need the signs of its factors.
        if (b.kind !== 'constant' || !Number.isInteger(b.value)) return undefined;
        const { products, rest } = split(a);
        if (products.length !== 1 || !isConstant(rest, 0)) return undefined;
        return { products: [{ space: power(products[0].space, b), time: power(products[0].time, b) }], rest };
      }
      case 'if': {
        const guard = guardOf(node);
        return guard && guarded(guard.condition, guard.value);
      }
      default:
        return undefined;
    }
  }

  function split(node: Tree): Separation {
    if (isConstant(node, 0)) return { products: [], rest: zero };
    if (node.kind === 'constant' || dependsOnlyOn(node, TIME_SLOT))
      return { products: [{ space: one, time: node }], rest: zero };
    if ([...node.slots].every(isSpace)) return { products: [{ space: node, time: one }], rest: zero };
    const parts = splitMixed(node);
    const size = parts?.products.reduce((total, { space, time }) => total + space.size + time.size, 0) ?? 0;
    return parts && size <= MOST_GROWTH * node.size ? parts : { products: [], rest: node };
  }

  return split(tree);
}
