import type { DerivativeSpec, Interval } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { constantLag } from '../lowering/delays.js';
import { findName } from '../names/names.js';
import type { Scope, Source } from '../names/resolve.js';
import { walk, type AtSyntax, type CallSyntax, type OperatorSyntax, type Syntax } from '../syntax/syntax.js';
import { operate } from '../tree/operators.js';
import type { Slot, Tree } from '../tree/tree.js';
import { Delays, placeOf } from './delays.js';
import { Orders } from './orders.js';
import { scopeOf, withComplex, type Vocabulary } from './scopes.js';

function holdsTime(syntax: Syntax): boolean {
  let found = false;
  walk(syntax, (node) => (found ||= node.type === 'name' && node.name === 't'));
  return found;
}

/** The unknown or the input that a call such as `y(t - 1)` names, if it does. */
export function calledValue(
  call: CallSyntax,
  source: Source,
  scope: Scope,
  { unknowns, inputs }: Vocabulary,
): Tree | undefined {
  const name = findName(scope.names, call.name) ?? '';
  const isValue = call.args.length === 1 && (unknowns.has(name) || inputs.has(name));
  return isValue ? scope.get(name, (reason) => source.fail(reason, call)) : undefined;
}

/** The scope of an equation: all names, with derivatives, integrals and delays. `meaningOf` overrides some that are no unknowns. */
export function equationScope(
  vocabulary: Vocabulary,
  named: ReadonlyMap<string, DerivativeSpec>,
  time?: Interval,
  meaningOf?: (name: string) => Tree | undefined,
): Scope {
  const span = (refuse: (reason: string) => never): Interval =>
    time ?? refuse('this model takes no delay and no varying order. Use the model ode.');
  const [orders, delays] = [new Orders(vocabulary, named, span), new Delays(vocabulary, span)];

  function convolve(syntax: OperatorSyntax, source: Source, operand: Tree): Tree {
    const { type: kind, form, args } = syntax;
    const order = source.textOf(args[1]);
    const label = form === 'primes' ? order : `${kind === 'integral' ? 'I' : 'D'}[${order}]`;
    return operate({ kind, label, spec: orders.specOf(syntax, source), place: placeOf(source, syntax) }, operand);
  }

  /** `y'(t - 1)` is the rate at an earlier time, and `D[0.5] y(t - 1)` the derivative of the delayed unknown. */
  function atTime(syntax: AtSyntax, source: Source, within: Scope): Tree {
    const [operator, argument] = syntax.args;
    const text = excerpt(source.textOf(operator));
    if (operator.form === 'brackets' || !holdsTime(argument))
      source.fail(`a sign is missing here. For a product, write: ${text}*(…)`, {
        start: operator.end,
        end: syntax.end,
      });
    const [value, when] = [source.resolve(operator.args[0], within), delays.timeOf(argument, source)];
    const isShift = constantLag(when) !== undefined;
    if (operator.form === 'primes' && value.kind === 'slot')
      return delays.delay(convolve(operator, source, value), when, source, syntax);
    if (isShift || operator.type === 'integral')
      return convolve(operator, source, delays.delay(value, when, source, syntax));
    const remedy = `Put the delayed value in brackets, as in D[0.5](y(t/2)), or name the derivative, as in w = ${text}, and delay w.`;
    return source.fail(`with a varying delay this has two meanings. ${remedy}`, syntax);
  }

  const { names, get } = scopeOf(vocabulary, (name) => vocabulary.unknowns.get(name) as Slot);
  const scope: Scope = {
    names,
    get: (name, fail) => meaningOf?.(name) ?? get(name, fail),
    special(syntax, source, within) {
      if (syntax.type === 'at') return atTime(syntax, source, within);
      if (syntax.type !== 'call') return convolve(syntax, source, source.resolve(syntax.args[0], within));
      const value = calledValue(syntax, source, within, vocabulary);
      return value && holdsTime(syntax)
        ? delays.delay(value, delays.timeOf(syntax.args[0], source), source, syntax)
        : undefined;
    },
  };
  return withComplex(scope, vocabulary.isComplex);
}
