import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { builtInPlugins } from 'fracsolve';
import { expect, it } from 'vitest';
import { complete } from '../src/completion/complete.js';

/** What is offered at the | of a text. */
function resultAt(marked: string, explicit = true) {
  const state = EditorState.create({ doc: marked.replace('|', '') });
  return complete(new CompletionContext(state, marked.indexOf('|'), explicit));
}
const labelsAt = (marked: string) => resultAt(marked)?.options.map(({ label }) => label) ?? [];
const pluginNames = (kind: string) => builtInPlugins.filter((plugin) => plugin.kind === kind).map(({ name }) => name);

const ODE =
  "model: ode\nparameters: { rate: 1 }\ninputs: { drive: { file: a.csv } }\nequations:\n  - D[0.5] prey = 1\n  - fox' = 1\n";

it.each([
  ['mo|', ['model', 'parameters'], ['equations']],
  ['model: ode\neq|\ntime: [0, 1]', ['equations', 'events', 'solver'], ['time', 'model', 'domain']],
  ['|\nmodel: sobolev', ['lambda', 'domain'], ['equations']],
  ['model: ode\nsolver:\n  rtol: 1e-3\n  |', ['atol', 'time'], ['rtol', 'model']],
  ['model: ode\nsolver: { time: { scheme: pece, | } }', ['steps'], ['maxStep', 'scheme']],
  ['model: ode\nsolver: { time: { sch|', ['scheme'], ['rtol']],
  ['model: ode\nevents:\n  - wh|', ['when', 'stop'], ['model']],
  ['model: ode\nevents:\n  - when: y\n    st|', ['stop'], ['when']],
  ['model: ode\nevents:\n  - { when: y, direction: | }', ['rising'], ['sin']],
  ['model: ode\ncomplex: t|', ['true', 'false'], ['tan']],
  ['model: ode\nderivatives:\n  slow: { type: tempered, | }', ['order', 'rate'], ['rho']],
  ['model: pde\nboundary: { left: { gr| } }', ['gradient'], ['left']],
  ['{ "model": "ode", "solver": { | } }', ['rtol'], ['model']],
  [`${ODE}initial: { prey: 1, | }`, ['fox'], ['prey', 'rate']],
  [`${ODE}  - z = 2*|`, ['rate', 'drive', 'prey', 'fox', 'z', 't', 'pi', 'mittagLeffler'], ['laplacian', 'conj', 'x']],
  [`${ODE}exact: { prey: max(1, r|) }`, ['rate', 't'], ['prey', 'fox']],
  [`${ODE}time: [0, 2*r|]`, ['rate'], ['prey', 't']],
  [
    'model: pde\ndomain: { x: [0, 1] }\nequations: heat_t = l|',
    ['heat', 'x', 'laplacian'],
    ['y', 'mean', 'fractionalLaplacian'],
  ],
  ['model: pde\nparameters: { amp: 1 }\nboundary: { left: a| }', ['amp', 't', 'sin', 'periodic'], []],
  ['model: pde\nseries:\n  total: m|', ['mean'], []],
  ['model: transfer-function\nblocks: { plant: 1/s }\ntransfer: f|', ['plant', 's', 'feedback'], ['t']],
  ['model: sobolev\nsource: >-\n  1 +\n  s|', ['u', 'sin'], ['sigma']],
])('completes %j', (marked, offered, withheld) => {
  const labels = labelsAt(marked);
  expect(labels).toEqual(expect.arrayContaining(offered));
  expect(labels.filter((label) => withheld.includes(label))).toEqual([]);
});

it.each([
  ['model: |', 'model'],
  ['model: ode\nsolver: { time: | }', 'time'],
  ['model: pde\nsolver:\n  space:\n    scheme: c|', 'space'],
  ['model: riesz-diffusion\nderivative: { type: |, order: 1 }', 'derivative'],
])('offers every plugin of its kind at %j', (marked, kind) =>
  expect(labelsAt(marked).sort()).toEqual(pluginNames(kind).sort()),
);

it('takes a hyphen as part of a choice, and as a minus in an expression', () => {
  expect(resultAt('model: riesz-d|')!.from).toBe('model: '.length);
  expect(resultAt(`${ODE}  - z = prey-r|`)!.from).toBe(`${ODE}  - z = prey-`.length);
});

it('adds a colon only to a key that has none', () => {
  const applied = (marked: string) => resultAt(marked)!.options.find(({ label }) => label === 'time')!.apply;
  expect([applied('model: ode\nti|'), applied('model: ode\nti|: [0, 1]')]).toEqual(['time: ', 'time']);
});

it.each([
  `${ODE}  - z = 1 # ra|`,
  `${ODE}# ra|`,
  `${ODE}  - z = 1e|`,
  `${ODE}  - z = prey|`,
  `${ODE}  - z = |`,
  `${ODE}plot: { title: ra| }`,
  `${ODE}  - z = -prey*I|`,
  "model: ode\nequations:\n  - q' = p|",
  'model: pde\nboundary: |',
  'model: pde\nboundary:\n  left: 2*pi|',
])('does not pop up at %j', (marked) => expect(resultAt(marked, false)).toBeNull());

it.each([
  [`${ODE}  - z = r|`, ['rate']],
  [`${ODE}  - z = sq|`, ['sqrt']],
  ['model: pde\nboundary: pe|', ['periodic']],
])('pops up at %j', (marked, labels) =>
  expect(resultAt(marked, false)?.options.map(({ label }) => label)).toEqual(labels),
);
