// What the equations of fields add to the language: the place, derivatives such as u_xx, and the operators in space.
import { schema, type Axis, type DerivativeSpec, type FieldOptions } from '@fracsolve/core';
import { axesOf, excerpt } from '@fracsolve/core/internal';
import { placeOf } from '../equations/delays.js';
import type { Vocabulary } from '../equations/scopes.js';
import { Names } from '../names/names.js';
import type { Scope, Source } from '../names/resolve.js';
import { walk, type CallSyntax } from '../syntax/syntax.js';
import { operate, type Place, type SpaceOperation } from '../tree/operators.js';
import { multiply, type Constant, type Tree } from '../tree/tree.js';
import { PLACE } from './terms.js';

const FRACTIONAL = { riesz: 'riesz', leftDerivative: 'left', rightDerivative: 'right' } as const;

/** The arguments of each function, for messages. One in square brackets may be left out. */
export const SPACE_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(['dx', 'dy', 'grad', 'laplacian'].map((name) => [name, ['u']])),
  ...Object.fromEntries(Object.keys(FRACTIONAL).map((name) => [name, ['u', 'order', '[axis]']])),
  div: ['flux'],
  spectralLaplacian: ['u', 'power'],
  fractionalLaplacian: [],
};

export const MEASURES = ['mean', 'integral', 'at'] as const;

export const isSpaceCall = (name: string): boolean => Object.hasOwn(SPACE_ARGUMENTS, name);

/** `u_xt` as the name u and the variables that it is differentiated by. */
export function splitSuffix(name: string): { base: string; suffix: string } | undefined {
  const [, base, suffix] = /^(.+)_([xyt]+)$/.exec(name) ?? [];
  return base === undefined ? undefined : { base, suffix };
}

/** Every derivative of some names that can be written with a suffix. */
class SuffixNames extends Names {
  constructor(private readonly bases: Names) {
    super([]);
  }

  override has(name: string): boolean {
    return this.bases.find(splitSuffix(name)?.base ?? '') !== undefined;
  }
}

export function inSpace(operation: SpaceOperation, operand: Tree, place: Place): Tree {
  const [kind, ...settings] = Object.values(operation);
  const label = kind === 'partial' ? `d${settings[0]}` : `${kind}${settings.length ? `[${settings.join(', ')}]` : ''}`;
  return operate({ kind: 'space', label, operation, place }, operand);
}

/** Adds all this to the scope of ordinary equations. The user's own names hide it. */
export function withSpace(
  scope: Scope,
  { constants, unknowns, inputs }: Vocabulary,
  { domain, radialPower }: FieldOptions,
): Scope {
  const axes = axesOf(domain);
  const bases = new Names([...unknowns.keys(), ...inputs.keys()]);
  const suffixed = new SuffixNames(bases);
  const isOwn = (name: string): boolean => scope.names.some((names) => names.has(name));
  const noAxis = 'the domain has no y axis. Remove the terms in y, or add y to domain.';
  const wholeOrders: DerivativeSpec[] = [];

  function partial(axis: Axis, operand: Tree, place: Place): Tree {
    return axes.includes(axis) ? inSpace({ kind: 'partial', axis }, operand, place) : place.refuse(noAxis);
  }

  function differentiated(value: Tree, suffix: string, place: Place): Tree {
    const order = suffix.split('t').length - 1;
    const spec = (wholeOrders[order] ??= { type: 'caputo', order });
    const inTime = order ? operate({ kind: 'derivative', label: `D[${order}]`, spec, place }, value) : value;
    return [...suffix.replaceAll('t', '')].reduce((inner, axis) => partial(axis as Axis, inner, place), inTime);
  }

  function nonlocal({ name, args }: CallSyntax, source: Source, place: Place): SpaceOperation {
    if (radialPower) place.refuse(`${name} has no form under a symmetry. Remove one of the two.`);
    const order = (source.resolve(args[1], constants) as Constant).value;
    const isPower = name === 'spectralLaplacian';
    if (!(order > (isPower ? -2 : 0) && order <= 2)) {
      const { expected } = schema.number({ above: isPower ? -2 : 0, max: 2 });
      source.fail(`the ${isPower ? 'power' : 'order'} must be ${expected}, but it is ${order}.`, args[1]);
    }
    if (isPower) return { kind: 'spectral', power: order };
    const axis = args[2] ? source.textOf(args[2]).trim() : 'x';
    if (axis !== 'x' && axis !== 'y')
      return source.fail(`the axis must be x or y. Write: ${name}(u, ${order}, y)`, args[2]);
    if (!axes.includes(axis)) source.fail(noAxis, args[2]);
    return { kind: FRACTIONAL[name as keyof typeof FRACTIONAL], axis, order };
  }

  function spaceCall(call: CallSyntax, source: Source, within: Scope): Tree {
    const { name, args } = call;
    const place = placeOf(source, call);
    if (name === 'fractionalLaplacian')
      place.refuse(
        'fractionalLaplacian has two meanings on a bounded domain. Write -riesz(u, 2*s) for jumps that may leave it, or spectralLaplacian(u, s) for a power of the Laplacian with its boundary conditions.',
      );
    const wanted = SPACE_ARGUMENTS[name];
    if (args.length > wanted.length || args.length < wanted.filter((each) => !each.startsWith('[')).length)
      place.refuse(
        `${name} has ${args.length} argument${args.length === 1 ? '' : 's'} here. Write: ${name}(${wanted.join(', ')})`,
      );
    const operand = source.resolve(args[0], within);
    if (name === 'dx' || name === 'dy') return partial(name === 'dx' ? 'x' : 'y', operand, place);
    if (name === 'grad' || name === 'div') return inSpace({ kind: name }, operand, place);
    if (name === 'laplacian') return inSpace({ kind: 'div' }, inSpace({ kind: 'grad' }, operand, place), place);
    return inSpace(nonlocal(call, source, place), operand, place);
  }

  return {
    ...scope,
    names: [...scope.names, new Names(axes), suffixed],
    get(name, fail) {
      const axis = axes.find((each) => each === name);
      if (axis && isOwn(name)) fail(`${name} is both an axis and a parameter or an input. Rename that.`);
      if (axis) return PLACE[axis];
      const parts = !isOwn(name) && splitSuffix(name);
      if (!parts) return scope.get(name, fail);
      return differentiated(scope.get(bases.find(parts.base) as string, fail), parts.suffix, {
        path: [],
        refuse: fail,
      });
    },
    explainAbsence: (name) => (name === 'y' ? noAxis : scope.explainAbsence?.(name)),
    special(syntax, source, within) {
      if (syntax.type === 'derivative' || syntax.type === 'integral')
        walk(syntax.args[1], (node) => {
          if (node.type === 'name' && axes.some((axis) => axis === node.name) && !isOwn(node.name))
            source.fail(`an order may vary in t, but not along ${node.name}. Give one for the whole domain.`, node);
        });
      if (syntax.type === 'call' && syntax.args.length > 1 && unknowns.has(syntax.name))
        source.fail(
          `a field is read at its own place. Write ${syntax.name} alone, or ${syntax.name}(t - 1) for a delay.`,
          syntax,
        );
      if (syntax.type !== 'call' || isOwn(syntax.name)) return scope.special?.(syntax, source, within);
      const { name, args } = syntax;
      if (isSpaceCall(name)) return spaceCall(syntax, source, within);
      if (name === 'dot' && args.length === 2)
        return multiply(source.resolve(args[0], within), source.resolve(args[1], within));
      if (MEASURES.some((each) => each === name))
        source.fail(
          `${name}(…) gives one number for the whole field, so it can stand only under series or in an event.`,
          syntax,
        );
      const parts = suffixed.has(name) ? splitSuffix(name) : undefined;
      if (!parts) return scope.special?.(syntax, source, within);
      const delayed = scope.special?.({ ...syntax, name: parts.base }, source, within);
      return delayed
        ? differentiated(delayed, parts.suffix, placeOf(source, syntax))
        : source.fail(
            `${excerpt(name)} is a value here, not a function. For a product, put * before the bracket.`,
            syntax,
          );
    },
  };
}
