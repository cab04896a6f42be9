import { createPoint, InputError, suggest, type DerivativeSpec, type KeyPath } from '@fracsolve/core';
import type { OdeInput } from '@fracsolve/models';
import { toPlainSigns } from '../expression/characters.js';
import { formatTree } from '../expression/describe.js';
import { checkName, type Names } from '../expression/names.js';
import { resolve, type Scope } from '../expression/resolve.js';
import { toRightHandSide, toStateFunction } from '../expression/right-hand-side.js';
import { excerpt, ExpressionError } from '../expression/syntax.js';
import { guardOf, subtract, type Tree } from '../expression/tree.js';
import type { Expressions } from '../expressions.js';
import { readEquations } from './equations.js';
import type { EventKeys, OdeKeys } from './ode-keys.js';

/** The input of the `ode` model, and the way back from its paths to those of the file. */
export interface OdeTranslation {
  readonly input: OdeInput;
  toFilePath(path: KeyPath): KeyPath;
}

interface Entry<T> {
  readonly name: string;
  readonly value: T;
  readonly path: KeyPath;
}

/** The entries of a key that holds a value for each unknown. A lone unknown's value needs no name. */
function entriesOf<T>(key: string, given: T | ReadonlyMap<string, T>, unknowns: Names): Entry<T>[] {
  if (given instanceof Map) return [...given].map(([name, value]) => ({ name, value, path: [key, name] }));
  if (unknowns.all.length === 1) return [{ name: unknowns.all[0], value: given as T, path: [key] }];
  const form = excerpt(unknowns.all.map((name) => `${name}: …`).join(', '));
  throw new InputError(`${key} must name the unknowns. Write: ${key}: { ${form} }`, { path: [key] });
}

function unknownOf(name: string, unknowns: Names, path: KeyPath): string {
  const found = unknowns.find(name);
  if (found !== undefined) return found;
  const reason = `"${excerpt(name)}" is not an unknown: no equation has a derivative of it.`;
  throw new InputError(`${reason} ${excerpt(suggest(name, unknowns.all), 200)}`, { path, atKey: true });
}

/** The initial values of each unknown. `{ y: 1, y': 0 }` is another way to write `{ y: [1, 0] }`. */
function readInitial(given: OdeKeys['initial'], unknowns: Names): Entry<number[]>[] {
  const found = new Map<string, Entry<number[]>>();
  const entries = entriesOf('initial', given, unknowns).map((entry) => {
    const [name, ...primes] = toPlainSigns(entry.name).text.split("'");
    return primes.join('') ? { ...entry, level: 0 } : { ...entry, name, level: primes.length };
  });
  for (const { name: written, level, value, path } of entries.sort((a, b) => a.level - b.level)) {
    const name = unknownOf(written, unknowns, path);
    const earlier = found.get(name) ?? { name, value: [], path };
    if (earlier.value.length !== level) {
      const fault = earlier.value.length > level ? 'is given twice' : 'lacks those of the lower derivatives';
      throw new InputError(`this initial value ${fault}. Give each once, as in ${name}: [1, 0].`, {
        path,
        atKey: true,
      });
    }
    found.set(name, { ...earlier, value: earlier.value.concat(value) });
  }
  return unknowns.all.map((name) => {
    const entry = found.get(name);
    if (entry) return entry;
    throw new InputError(`${name} has no initial value. Add one, as in ${name}: 0`, { path: ['initial'] });
  });
}

function readExact(given: NonNullable<OdeKeys['exact']>, unknowns: Names, expressions: Expressions): OdeInput['exact'] {
  const parts = entriesOf('exact', given, unknowns).map(({ name, value, path }) => ({
    index: unknowns.all.indexOf(unknownOf(name, unknowns, path)),
    f: expressions.compile(value, ['t'], path),
  }));
  const point = createPoint();
  return (t, out) => {
    point.t = t;
    out.fill(NaN);
    for (const { index, f } of parts) out[index] = f(point);
  };
}

/** Whether a tree is a comparison or a product of them, which jumps between 0 and a constant. */
function isCondition(tree: Tree): boolean {
  const value = guardOf(tree)?.value;
  return value !== undefined && (value.kind === 'constant' || isCondition(value));
}

type EventInput = NonNullable<OdeInput['events']>[number];

/** `when` is an expression that crosses zero, an equation, or a comparison, which counts when it becomes true. */
function readEvent(
  event: EventKeys,
  path: KeyPath,
  scope: Scope,
  size: number,
  expressions: Expressions,
): { input: EventInput; crossing: Tree } {
  const parsed = expressions.parse(event.when, path, /(?<![<>=!])=(?!=)/.test(event.when));
  const [first] = parsed.sides;
  const comparison =
    parsed.sides.length === 1 && first.type === 'operator' && /^[<>=]/.test(first.name) ? first : undefined;
  const [left, right] = (comparison?.args ?? parsed.sides).map((side) => resolve(parsed, side, scope, path));
  // With a direction given, it is that of the left side, however the comparison is turned.
  const becomesTrue = { '>': 'rising', '<': 'falling' }[comparison?.name[0] ?? ''] as EventInput['direction'];
  const crossing = right ? subtract(left, right) : left;
  if (crossing.kind === 'constant' || isCondition(crossing)) {
    throw new ExpressionError(
      'this never crosses zero. Write an expression that changes sign, or one comparison such as y > 1.',
      path,
      0,
    );
  }
  const input = {
    ...event,
    name: event.name ?? excerpt(event.when),
    direction: event.direction ?? becomesTrue,
    when: toStateFunction(crossing, size),
  };
  return { input, crossing };
}

function checkDerivativeNames(derivatives: ReadonlyMap<string, DerivativeSpec>, parameters: Scope): void {
  for (const name of derivatives.keys()) {
    const path = ['derivatives', name];
    checkName(name, path);
    if (!parameters.names.some((names) => names.has(name))) continue;
    throw new InputError(`${name} is both a derivative and a parameter. Rename one of them.`, { path, atKey: true });
  }
}

/** Turns the keys of an `ode` file into the input of the model. */
export function translateOde(keys: OdeKeys, expressions: Expressions): OdeTranslation {
  checkDerivativeNames(keys.derivatives, expressions.constants);
  const { unknowns, terms, rightSides, scope } = readEquations([keys.equations].flat(), keys.derivatives, expressions);
  const initial = readInitial(keys.initial, unknowns);
  const events = keys.events.map((event, i) =>
    readEvent(event, ['events', i, 'when'], scope, initial.length, expressions),
  );
  const input: OdeInput = {
    names: unknowns.all,
    terms,
    rhs: toRightHandSide(
      rightSides,
      rightSides.map(formatTree),
      events.map(({ crossing }) => crossing),
    ),
    initial: initial.map(({ value }) => value),
    time: keys.time,
    events: events.map(({ input }) => input),
    exact: keys.exact === undefined ? undefined : readExact(keys.exact, unknowns, expressions),
    output: keys.output,
  };
  function toFilePath(path: KeyPath): KeyPath {
    const [key, index] = path;
    if (key === 'initial' && typeof index === 'number') return initial[index]?.path ?? [key];
    if (key === 'terms' && typeof index === 'number') return ['equations', terms[index].equation];
    return key === 'terms' || key === 'rhs' || key === 'order' ? ['equations'] : path;
  }
  return { input, toFilePath };
}
