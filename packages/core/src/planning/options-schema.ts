import type { SolverOptions } from '../contracts/options.js';
import type { SchemeKind } from '../contracts/plugins.js';
import type { KeyPath, Reader, Schema } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { isRecord, mismatch } from '../schema/schema.js';
import { object, optional, union } from '../schema/structures.js';
import { boolean, choice, integer, number } from '../schema/values.js';
import { listWords } from '../common/text.js';
import { checkPlugin, KIND_LABELS, type PluginOfKind, type Registry } from './registry.js';

export type AnyScheme = PluginOfKind<SchemeKind>;

/** Double precision has no room for a tighter tolerance. */
export const TIGHTEST_RTOL = 1e-14;

/** The scheme that a `scheme` key stands for: a registered name, or the plugin itself. */
export function findScheme(registry: Registry, kind: SchemeKind, scheme: unknown): AnyScheme {
  const path = ['solver', kind, 'scheme'];
  if (typeof scheme === 'string') return registry.get(kind, scheme, path);
  if (!isRecord(scheme)) throw mismatch(`the name of a ${KIND_LABELS[kind]}`, scheme, path);
  checkPlugin(scheme);
  if (scheme.kind !== kind) throw new InputError(`${scheme.name} is not a ${KIND_LABELS[kind]}.`, { path });
  return scheme as AnyScheme;
}

/** For each option of any scheme of a kind: its schema in each scheme that has it. */
function optionsByKey(registry: Registry, kind: SchemeKind): Map<string, Schema<unknown>[]> {
  const byKey = new Map<string, Schema<unknown>[]>();
  for (const { options } of registry.list(kind)) {
    for (const [key, each] of Object.entries(options.keys ?? {})) byKey.set(key, [...(byKey.get(key) ?? []), each]);
  }
  return byKey;
}

/** The value that the first of some schemas makes of a text. Where none takes it, the first one's error. */
function readByAny(schemas: readonly Schema<unknown>[], value: unknown, path: KeyPath, reader: Reader): unknown {
  const errors: unknown[] = [];
  for (const each of schemas) {
    try {
      return each.parse(value, path, reader);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length) throw errors[0];
  return value;
}

/**
 * Options that name no scheme. Only the plan knows which scheme they go to, and it checks them. But it has no reader, so
 * their text, as in `maxStep: 1/10`, is evaluated here.
 */
function readUnnamed(registry: Registry, kind: SchemeKind, given: object, path: KeyPath, reader: Reader): object {
  const byKey = optionsByKey(registry, kind);
  const entries = Object.entries(given).filter(([, value]) => value !== null);
  return Object.fromEntries(
    entries.map(([key, value]) => [key, readByAny(byKey.get(key) ?? [], value, [...path, key], reader)]),
  );
}

/**
 * A scheme with its options. Only the options that were given come back, so that a model's defaults can fill in.
 * Without a reader there is no text to evaluate, and the options are left for the plan to check.
 */
function schemeChoice(registry: Registry, kind: SchemeKind): Schema<unknown> {
  const expected = 'a scheme, as its name or as { scheme, … }';
  // No model has a space-time scheme by default.
  const hasDefault = kind !== 'spaceTime';
  return {
    expected,
    matches: (value) => typeof value === 'string' || isRecord(value),
    parse(value, path = [], reader) {
      if (typeof value === 'string') return { scheme: registry.get(kind, value, path).name };
      if (!isRecord(value)) throw mismatch(expected, value, path);
      const { scheme, ...given } = value;
      if (scheme === undefined) {
        if (hasDefault) return reader ? readUnnamed(registry, kind, given, path, reader) : given;
        const names = registry.list(kind).map(({ name }) => name);
        throw new InputError(`scheme is missing. Add one of ${listWords(names)}.`, { path });
      }
      const { options } = findScheme(registry, kind, scheme);
      if (!reader) return value;
      const parsed = Object.entries(options.parse(given, path, reader) as object);
      return { scheme, ...Object.fromEntries(options.keys ? parsed.filter(([key]) => key in given) : parsed) };
    },
    json() {
      const schemes = registry.list(kind);
      const forms = schemes.map(({ name, summary, options }) => {
        const { properties, required = [], ...rest } = options.json();
        const keys = { scheme: { const: name }, ...(properties as object) };
        return { ...rest, description: summary, properties: keys, required: ['scheme', ...(required as string[])] };
      });
      const anyOption = [...optionsByKey(registry, kind)].map(([key, [{ description }]]) => [key, { description }]);
      const unnamed = {
        type: 'object',
        description: 'Options of the default scheme.',
        properties: Object.fromEntries(anyOption),
        additionalProperties: false,
      };
      const anyOf = [{ enum: schemes.map(({ name }) => name) }, ...forms, ...(hasDefault ? [unnamed] : [])];
      return schemes.length ? { anyOf } : { not: {} };
    },
  };
}

/** The schema of the `solver` block, for the schemes in a registry. */
export function solverOptionsSchema(registry: Registry): Schema<SolverOptions> {
  return object({
    rtol: optional(number({ min: TIGHTEST_RTOL, max: 0.1 }), 'The relative tolerance. The default is 1e-6.'),
    atol: optional(
      number({ min: 0 }),
      'The absolute tolerance. Without it, each unknown is measured against its own size.',
    ),
    time: optional(schemeChoice(registry, 'time'), 'The time scheme.'),
    space: optional(schemeChoice(registry, 'space'), 'The space scheme.'),
    spaceTime: optional(schemeChoice(registry, 'spaceTime'), 'A scheme for space and time at once.'),
    extrapolate: optional(boolean(), 'Solve again with half the step and half the cell, and extrapolate.'),
    verify: optional(
      union(boolean(), choice(['auto'])),
      'Check the result against a finer solve. With auto, a large solve is not checked.',
    ),
    keep: optional(
      choice(['auto', 'steps', 'output']),
      'Keep the solution at all times, or at the output times alone.',
    ),
    maxSteps: optional(integer({ min: 1, max: LIMITS.steps }), 'Fail after this many steps.'),
    maxSeconds: optional(number({ above: 0 }), 'Fail after this much computing time.'),
    effort: optional(number({ above: 0 }), 'Multiplies the work that the choice of a grid may take. The default is 1.'),
  }) as Schema<SolverOptions>;
}
