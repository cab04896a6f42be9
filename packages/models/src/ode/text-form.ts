import {
  createPoint,
  InputError,
  type EquationSystem,
  type KeyPath,
  type Reader,
  type TextForm,
  type TextReader,
  type Translation,
} from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import type { OdeInput } from './input.js';
import { odeKeysSchema, type OdeKeys } from './text-keys.js';

interface Entry<T> {
  readonly name: string;
  readonly value: T;
  readonly path: KeyPath;
}

/** The entries of a key that holds a value for each unknown. A lone unknown's value needs no name. */
function entriesOf<T>(key: string, given: T | ReadonlyMap<string, T>, names: readonly string[]): Entry<T>[] {
  if (given instanceof Map) return [...given].map(([name, value]) => ({ name, value, path: [key, name] }));
  if (names.length === 1) return [{ name: names[0], value: given as T, path: [key] }];
  const form = excerpt(names.map((name) => `${name}: …`).join(', '));
  throw new InputError(`${key} must name the unknowns. Write: ${key}: { ${form} }`, { path: [key] });
}

/** The initial values of each unknown. `{ y: 1, y': 0 }` is another way to write `{ y: [1, 0] }`. */
function readInitial(given: OdeKeys['initial'], system: EquationSystem): Entry<number[]>[] {
  const found = new Map<string, Entry<number[]>>();
  const entries = entriesOf('initial', given, system.names).map((entry) => ({
    ...entry,
    ...system.splitPrimes(entry.name),
  }));
  for (const { name: written, primes, value, path } of entries.sort((a, b) => a.primes - b.primes)) {
    const name = system.names[system.indexOf(written, path)];
    const earlier = found.get(name) ?? { name, value: [], path };
    if (earlier.value.length !== primes) {
      const fault = earlier.value.length > primes ? 'is given twice' : 'lacks those of the lower derivatives';
      throw new InputError(`this initial value ${fault}. Give each once, as in ${name}: [1, 0].`, {
        path,
        atKey: true,
      });
    }
    found.set(name, { ...earlier, value: earlier.value.concat(value) });
  }
  return system.names.map((name) => {
    const entry = found.get(name);
    if (entry) return entry;
    throw new InputError(`${name} has no initial value. Add one, as in ${name}: 0`, { path: ['initial'] });
  });
}

function readExact(given: NonNullable<OdeKeys['exact']>, system: EquationSystem, reader: Reader): OdeInput['exact'] {
  const parts = entriesOf('exact', given, system.names).map(({ name, value, path }) => ({
    index: system.indexOf(name, path),
    f: reader.compile(value, ['t'], path),
  }));
  const point = createPoint();
  return (t, out) => {
    point.t = t;
    out.fill(NaN);
    for (const { index, f } of parts) out[index] = f(point);
  };
}

function translate(keys: OdeKeys, reader: TextReader): Translation {
  const system = reader.equations([keys.equations].flat(), ['equations'], keys);
  const { names, terms, rhs, events } = system;
  const initial = readInitial(keys.initial, system);
  const input: OdeInput = {
    names,
    terms,
    rhs,
    events,
    initial: initial.map(({ value }) => value),
    time: keys.time,
    exact: keys.exact === undefined ? undefined : readExact(keys.exact, system, reader),
    output: keys.output,
  };
  function toTextPath(path: KeyPath): KeyPath {
    const [key, index] = path;
    if (key === 'initial' && typeof index === 'number') return initial[index]?.path ?? [key];
    if (key === 'terms' && typeof index === 'number') return ['equations', terms[index].equation];
    return key === 'terms' || key === 'rhs' || key === 'order' ? ['equations'] : path;
  }
  return { input, toTextPath };
}

/** A file writes an `ode` as equations, where the library takes functions. */
export const odeTextForm: TextForm<OdeKeys> = { keys: /* @__PURE__ */ odeKeysSchema(), translate };
