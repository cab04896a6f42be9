import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { problemJsonSchema } from '../src/index.js';
import { odeFile, solver } from './support.js';

const jsonSchema = problemJsonSchema(solver);
const validate = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(jsonSchema);
const folder = new URL('../../../examples/', import.meta.url);

// The example plugin's problems name a scheme that is not built in.
const isBuiltIn = (name) => name.endsWith('.yaml') && !name.startsWith('l1-plugin');

test.each(readdirSync(folder, { recursive: true }).filter(isBuiltIn))('%s fits the schema', (name) => {
  validate(parse(readFileSync(new URL(name, folder), 'utf8')));
  expect(validate.errors).toBeNull();
});

const pdeFile = (keys) => `model: pde\nequations: [u_t = u_xx]\ndomain: { x: [0, 1] }\n${keys}`;

test.each([
  'boundary: { left: 1, right: { gradient: -5*u } }',
  'boundary: { u: periodic, v: periodic }\ninitial: { u: [1, 0], v: { point: 0.5 } }\ntime: [0, 1]',
  'series: { outlet: "at(u, 1)" }\nevents: [{ when: outlet = 1, stop: true }]\nsymmetry: spherical',
])('a pde fits with %j', (keys) => expect(validate(parse(pdeFile(keys)))).toBe(true));

test.each([
  pdeFile('symmetry: conical'),
  pdeFile('series: [mean(u)]'),
  'model: odes',
  'model: ode',
  odeFile("y' = 1", undefined, 'solver: { rtoll: 1e-3 }'),
  odeFile("y' = 1", undefined, 'solver: { time: { scheme: adaptive, steps: 5 } }'),
  odeFile("y' = 1", undefined, 'domain: { x: [0, 1] }'),
  'model: sobolev\norder: 1.5\ndomain: { x: [0, 1] }\ninitial: 0\ntime: [0, 1]',
])('bad file %# does not fit', (text) => expect(validate(parse(text))).toBe(false));

// After a change to a model or a scheme, update the file with: npx vitest run json-schema --update
test('the schema that the package ships is current', async () => {
  await expect(`${JSON.stringify(jsonSchema, null, 2)}\n`).toMatchFileSnapshot('../problem.schema.json');
});
