// The names that an expression may use. They come from the text as it stands, which need not be a sound problem yet.
import type { Completion } from '@codemirror/autocomplete';
import { builtIns, COMPLEX_PARTS, CONNECTIONS, MEASURES, SPACE_ARGUMENTS } from '@fracsolve/expressions/internal';
import { entryOf, keysOf, type YamlValue } from '../text/yaml-tree.js';
import { CURSOR, type Place } from './place.js';

/** Under these keys an expression is a constant. */
const CONSTANT_KEYS = ['parameters', 'time', 'domain', 'breaks', 'inputs', 'solver', 'output', 'plot', 'orders'];

/** A name after D[…], before a prime or a suffix such as _xx, in dy/dt, or alone on the left. */
const UNKNOWN =
  /\]\s*(\p{L}[\p{L}\w]*)|(\p{L}[\p{L}\w]*?)(?:'|_[xyt]+\b)|\bd(\p{L}[\p{L}\w]*)\/dt\b|^(\p{L}[\p{L}\w]*)\s*=(?!=)/gu;

const valueOf = (root: YamlValue, key: string): YamlValue | undefined => entryOf(root, key)?.value;

export const parametersIn = (root: YamlValue): string[] => keysOf(valueOf(root, 'parameters'));

export function unknownsIn(root: YamlValue): string[] {
  const equations = valueOf(root, 'equations');
  const texts = [equations, ...(equations?.entries.map(({ value }) => value) ?? [])].map((each) => each?.text ?? '');
  const found = texts.flatMap((text) => Array.from(text.matchAll(UNKNOWN), (match) => match.slice(1).join('')));
  const valued = valueOf(root, 'model')?.text === 'ode' ? keysOf(valueOf(root, 'initial')) : [];
  const taken = new Set([...parametersIn(root), ...keysOf(valueOf(root, 'inputs'))]);
  return [...new Set([...found, ...valued])].filter((name) => !taken.has(name) && !name.includes("'"));
}

/** The user's own names come before the many built-in ones. */
function named(names: readonly string[], detail: string, boost = 2): Completion[] {
  return names.filter((name) => !name.includes(CURSOR)).map((label) => ({ label, detail, type: 'variable', boost }));
}

function callable(label: string, args: readonly string[]): Completion {
  return { label, detail: `(${args.join(', ')})`, type: 'function' };
}

function functionsOfFields(key: string): Completion[] {
  const operators = Object.entries(SPACE_ARGUMENTS).filter(([, args]) => args.length > 0);
  const measures = key === 'series' || key === 'events' ? MEASURES : [];
  return [
    ...operators.map(([name, args]) => callable(name, args)),
    callable('dot', ['a', 'b']),
    ...measures.map((name) => callable(name, name === 'at' ? ['u', 'x'] : ['u'])),
  ];
}

/** What the model adds to the parameters and the built-in functions, under a key. */
function namesOfModel(root: YamlValue, key: string): Completion[] {
  const model = valueOf(root, 'model')?.text;
  const own = (source: string, detail: string): Completion[] => named(keysOf(valueOf(root, source)), detail);
  if (model === 'transfer-function' && (key === 'transfer' || key === 'blocks')) {
    const connections = [...CONNECTIONS.keys()].map((name) => callable(name, ['a', 'b']));
    return [...named(['s'], 'Laplace variable', 1), ...own('blocks', 'block'), ...connections];
  }
  const time = key === 'initial' ? [] : named(['t'], 'time', 1);
  const variables = [...time, ...own('domain', 'axis'), ...own('inputs', 'input')];
  if (model !== 'ode' && model !== 'pde') return [...variables, ...named(key === 'source' ? ['u'] : [], 'field')];
  const isComplex = valueOf(root, 'complex')?.text === 'true';
  const complex = isComplex
    ? [...named(['i'], 'imaginary unit', 1), ...COMPLEX_PARTS.map((name) => callable(name, ['z']))]
    : [];
  if (['initial', 'history', 'exact', 'derivatives'].includes(key)) return [...variables, ...complex];
  return [
    ...named(unknownsIn(root), model === 'pde' ? 'field' : 'unknown'),
    ...own('derivatives', 'derivative'),
    ...(key === 'equations' ? [] : own('series', 'series')),
    ...variables,
    ...complex,
    ...(model === 'pde' ? functionsOfFields(key) : []),
  ];
}

export function namesAt({ path, values: [root] }: Place): Completion[] {
  const key = String(path[0]);
  return [
    ...named(parametersIn(root), 'parameter'),
    ...(CONSTANT_KEYS.includes(key) ? [] : namesOfModel(root, key)),
    ...named(['pi', 'e'], 'constant', 0),
    ...Array.from(builtIns(), ([name, { parameters }]) => callable(name, parameters)),
  ];
}
