import { LIMITS, schema, type DerivativeSpec, type Interval } from '@fracsolve/core';
import { checkVaryingOrder } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { toTimeFunction } from '../compile/time-function.js';
import { findName, Names } from '../names/names.js';
import type { Scope, Source } from '../names/resolve.js';
import type { OperatorSyntax } from '../syntax/syntax.js';
import { timeScope, type Vocabulary } from './scopes.js';

/** Gives the text between the brackets of `D[…]` and `I[…]` its meaning. Equal orders give the very same object. */
export class Orders {
  private readonly scope: Scope;
  private readonly known = new Map<string, DerivativeSpec>();

  constructor(
    vocabulary: Vocabulary,
    private readonly named: ReadonlyMap<string, DerivativeSpec>,
    private readonly span: (refuse: (reason: string) => never) => Interval,
  ) {
    const known = timeScope(
      vocabulary,
      (name) => `an order may vary in time, but cannot depend on the unknown ${name}. Write it in t.`,
    );
    this.scope = {
      names: [new Names([...named.keys()]), ...known.names],
      get: (name, fail) =>
        named.has(name)
          ? fail(`${name} is a derivative, not a number. Write D[${name}] alone.`)
          : known.get(name, fail),
    };
  }

  specOf({ type, args: [, order] }: OperatorSyntax, source: Source): DerivativeSpec {
    const refuse = (reason: string): never => source.fail(reason, order);
    const name = order.type === 'name' ? findName(this.scope.names, order.name) : undefined;
    const named = name === undefined ? undefined : this.named.get(name);
    if (named && type === 'integral')
      refuse(`I[…] takes an order, and ${name} is a derivative. Write the equation D[${name}] J = … instead.`);
    if (named) return this.remember(`${name}:`, () => named, refuse);
    const tree = source.resolve(order, this.scope);
    if (tree.kind !== 'constant')
      return this.remember(
        formatTree(tree),
        () => ({ type: 'caputo', order: NaN, orderAt: toTimeFunction(tree) }),
        refuse,
      );
    if (!(tree.value > 0 && tree.value <= LIMITS.order)) {
      const integral = tree.value < 0 && type === 'derivative' ? ` For an integral, write I[${-tree.value}].` : '';
      refuse(
        `the order must be ${schema.number({ above: 0, max: LIMITS.order }).expected}, but it is ${tree.value}.${integral}`,
      );
    }
    return this.remember(String(tree.value), () => ({ type: 'caputo', order: tree.value }), refuse);
  }

  private remember(key: string, create: () => DerivativeSpec, refuse: (reason: string) => never): DerivativeSpec {
    const known = this.known.get(key);
    if (known) return known;
    const given = create();
    const spec = given.orderAt
      ? { ...given, order: checkVaryingOrder(given.orderAt, this.span(refuse), refuse) }
      : given;
    this.known.set(key, spec);
    return spec;
  }
}
