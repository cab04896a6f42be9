import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'vitest';
import { resultOrRefusal, soup, WORDS } from '../../expressions/test/support.js';
import { read } from './support.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 9, numRuns: 500 });

const folder = new URL('../../../examples/', import.meta.url);
const examples = readdirSync(folder)
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => readFileSync(new URL(name, folder), 'utf8').replace(/ *#.*/g, ''));
const YAML_WORDS = [
  '\n',
  '\n  ',
  '\t',
  ': ',
  '- ',
  '? ',
  '{',
  '}',
  '[',
  ']',
  ',',
  '"',
  '&a ',
  '*a',
  '!t ',
  '|',
  '>-',
  '---',
  '%',
  '~',
  '__proto__',
  '{}',
  '[]',
  '-1',
];

test('a damaged file is read or refused', () => {
  const edit = fc.tuple(fc.nat(9973), fc.nat(6), fc.oneof(fc.constantFrom(...YAML_WORDS, ...WORDS, ''), soup));
  check(fc.constantFrom(...examples), fc.array(edit, { minLength: 1, maxLength: 3 }), (example, edits) => {
    const damage = (text, [at, cut, piece]) =>
      text.slice(0, at % text.length) + piece + text.slice((at % text.length) + cut);
    resultOrRefusal(() => read(edits.reduce(damage, example)));
  });
});

test('any value for any key is read or refused', () => {
  const keys =
    'model parameters parameters.alpha equations equations.0 initial initial.y time time.0 events events.0.when exact derivatives derivatives.p derivative derivative.order order domain domain.x domain.y boundary boundary.left diffusion source output output.times solver solver.time solver.space.scheme';
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), soup);
  check(fc.constantFrom(...examples), fc.constantFrom(...keys.split(' ')), value, (example, key, given) =>
    resultOrRefusal(() => read(example, { set: [`${key}=${JSON.stringify(given)}`] }), false),
  );
});

test('any bytes are read or refused', () => {
  check(fc.uint8Array({ maxLength: 60 }), (bytes) => resultOrRefusal(() => read(bytes)));
});
