import { readProblem } from 'fracsolve';
import { expect, it } from 'vitest';
import { inputChange } from '../src/text/input-text.js';

const REST = `equations: ["y' = u"]\ninitial: 0\ntime: [0, 1]`;
const KEYS = { file: 'run 1: a,b.csv', column: 'true', sheet: 2 };
const OTHER = { v: { file: 'v.csv' } };

it.each([
  [`model: ode\n${REST}`, {}, {}],
  [`  model: ode\n  ${REST.replaceAll('\n', '\n  ')}`, {}, {}],
  [`model: ode\ninputs:\n${REST}`, {}, {}],
  [`model: ode\ninputs: {}\n${REST}`, {}, {}],
  [`model: ode\ninputs: { v: { file: v.csv } }\n${REST}`, {}, OTHER],
  [`model: ode\ninputs:\n\tv:\n\t\tfile: v.csv\n${REST}`, {}, OTHER],
  [
    `model: ode\ninputs:\n  u: # amperes\n    times: [0, 1]\n    between: hold\n    values: [0, 1]\n  v: { file: v.csv }\n${REST}`,
    { between: 'hold' },
    OTHER,
  ],
  [`{ "model": "ode", "equations": "y' = u", "initial": 0, "time": [0, 1] }`, {}, {}],
])('writes an input into %j', (text, kept, others) => {
  const { from, to, insert } = inputChange(text, 'u', KEYS)!;
  const tables = () => ({ times: [0, 1], values: [0, 1] });
  const { definition } = readProblem(text.slice(0, from) + insert + text.slice(to), { tables });
  expect(definition.inputs).toEqual({ u: { ...KEYS, ...kept }, ...others });
});

it('has no place for an input in an empty text', () => expect(inputChange('', 'u', KEYS)).toBeUndefined());
