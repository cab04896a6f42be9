import type { KeyPath, TextForm, TextReader, Translation } from '@fracsolve/core';
import type { OdeInput } from './input.js';
import { odeKeysSchema, type OdeKeys } from './text-keys.js';

function translate(keys: OdeKeys, reader: TextReader): Translation {
  const { names, terms, rhs, events, extras, pathsOf } = reader.equations([keys.equations].flat(), ['equations'], keys);
  const { time, output } = keys;
  const input: Partial<OdeInput> = { names, terms, rhs, events, time, output, ...extras };
  function toTextPath(path: KeyPath): KeyPath {
    const [key, index] = path;
    if (pathsOf && typeof index === 'number') {
      if (key === 'initial') return pathsOf(index).initial;
      if (key === 'terms' || key === 'rhs') return pathsOf(key === 'terms' ? terms[index].equation : index).equation;
    }
    return key === 'terms' || key === 'rhs' || key === 'order' ? ['equations'] : path;
  }
  return { input, toTextPath };
}

/** A file writes an `ode` as equations, where the library takes functions. */
export const odeTextForm: TextForm<OdeKeys> = { keys: /* @__PURE__ */ odeKeysSchema(), translate };
