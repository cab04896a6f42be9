import { createDefaultSolver, readProblem } from 'fracsolve';
import { expect, it } from 'vitest';
import { parameterSpan } from '../src/text/parameter-text.js';
import { outlineOf } from '../src/solving/outline.js';

it.each([
  'parameters:\n  b: 1\n  a: «0.5» # a: 1\ninitial: { a: 2 }',
  'initial: { a: 2 }\nparameters: { aa: 3, a: «1e-3» }',
  'parameters: {a: «-2», b: 1}',
  'parameters:\n\ta: «2*pi + b»\n\tb: 1',
  'parameters:\n  a: «"max(1, 2)"»',
  'parameters:\n  a: &shared «4»\n  b: *shared',
  'parameters:\n  b: &shared 4\n  a: «*shared»',
  'parameters:\n  a: «>-\n    1 + 2»\n  b: 1',
  '---\n# 🙂\nparameters:\n  # first\n  a: «1»',
  '{ "model": "ode", "parameters": { "a":«0.25», "b": 2 } }',
])('finds the marked value in %j', (marked) => {
  const span = { from: marked.indexOf('«'), to: marked.indexOf('»') - 1 };
  expect(parameterSpan(marked.replace(/[«»]/g, ''), 'a')).toEqual(span);
});

it('finds nothing outside the parameters', () => {
  expect(parameterSpan('parameters: { b: 1 }\ninitial: { a: 2 }', 'a')).toBeUndefined();
});

it('fits each range to what the problem accepts', () => {
  const text = `model: ode
parameters: { p: 0.8, q: 1.5, huge: 3e7, below: -3, none: 0, count: 20, fine: 0.893 }
equations: [ "D[p] x = below*x + none", "D[q] y = -y/huge" ]
initial: { x: 1, y: [1, 0] }
time: [0, 1]
solver: { time: { scheme: pece, steps: count } }`;
  const solver = createDefaultSolver();
  const { parameters } = outlineOf(solver, readProblem(text, { solver }));
  expect(Object.fromEntries(parameters.map(({ name, range }) => [name, range]))).toEqual({
    p: { min: 0.01, max: 1, step: 0.01, log: false },
    q: { min: 1.01, max: 2, step: 0.01, log: false },
    huge: { min: 5, max: 9, step: 0.05, log: true },
    below: { min: -10, max: 0, step: 0.1, log: false },
    none: { min: -1, max: 1, step: 0.01, log: false },
    fine: { min: 0, max: 2, step: 0.001, log: false },
    count: { min: 1, max: 50, step: 1, log: false },
  });
});
