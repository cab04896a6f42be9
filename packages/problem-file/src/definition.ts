import { InputError, LIMITS, type KeyPath, type SolveInput } from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';
import type * as models from '@fracsolve/models';
import type { PlotBlock } from './plot-block.js';
import type { SourceDocument } from './text/document.js';

/** A value as a file may write it: with an expression wherever a number or a function stands. */
export type Written<T> = unknown extends T
  ? T
  : T extends string
    ? T
    : T extends number | ((...args: never[]) => unknown)
      ? T | string
      : { readonly [Key in keyof T]: Written<T[Key]> };

/** The keys of each model in a file, under its name. A plugin adds its model here by module augmentation. */
export interface ModelKeys {
  ode: models.OdeTextInput;
  pde: models.PdeInput;
  'transfer-function': models.TransferFunctionInput;
  'time-fractional-diffusion': models.TimeFractionalDiffusionInput;
  'rayleigh-stokes': models.RayleighStokesInput;
  sobolev: models.SobolevInput;
  'keller-segel': models.KellerSegelInput;
  'riesz-diffusion': models.RieszDiffusionInput;
  'two-sided-diffusion': models.TwoSidedDiffusionInput;
  'riemann-liouville-diffusion': models.RiemannLiouvilleDiffusionInput;
}

/** The keys of a problem file, as an object. */
export type ProblemDefinition = {
  [Name in keyof ModelKeys]: Written<ModelKeys[Name]> & {
    readonly $schema?: string;
    readonly model: Name;
    readonly parameters?: Readonly<Record<string, number | string>>;
    readonly solver?: Written<Omit<SolveInput, 'signal' | 'onProgress'>>;
    readonly plot?: Written<PlotBlock>;
  };
}[keyof ModelKeys];

/** A deep copy, without the keys that are undefined. Functions are kept as they are. */
function copyOf(value: unknown, path: KeyPath, enclosing: readonly unknown[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (enclosing.includes(value)) throw new InputError('this value contains itself. Give plain data.', { path });
  if (path.length > LIMITS.fileDepth) {
    throw new InputError(`the keys nest deeper than the limit of ${LIMITS.fileDepth}. Give plain data.`, { path });
  }
  const copy = (each: unknown, key: string | number): unknown => copyOf(each, [...path, key], [...enclosing, value]);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>, copy);
  // These hold their entries where no key shows them, so they would be read as empty.
  if (Symbol.iterator in value)
    throw new InputError('a Map or a Set cannot be read. Give an object or a list.', { path });
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries(entries.map(([key, each]) => [key, copy(each, key)]));
}

/** An object in the place of a file. It has no lines, so an error keeps the path of its key. */
export function definitionDocument(definition: ProblemDefinition): SourceDocument {
  if (!isRecord(definition) || ArrayBuffer.isView(definition)) {
    throw new InputError(
      "a definition must be an object, as in { model: 'ode', … }. For the text of a file, call readProblem.",
    );
  }
  return { data: copyOf(definition, [], []), locate: () => ({ depth: 0 }) };
}
