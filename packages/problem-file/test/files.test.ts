import { createPoint, createSolver, schema } from '@fracsolve/core';
import { fieldModel } from '@fracsolve/models';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../src/index.js';
import { odeFile, read, refusal, rhsAt } from './support.js';

const CLEAN = `# Decay
model: ode
parameters:
  alpha: 0.5
  k: -2e-1
equations:
  - "D[alpha] y = k*y^2 - pi"
initial: { y: -1.5 }
time: [0, 2]
`;

const meaning = (file) => [file.problem.terms, file.problem.initial, file.problem.time, rhsAt(file, 0, 3)];
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('files as people save them', () => {
  test('a comma in round brackets does not end a value inside { } or [ ]', () => {
    const text = CLEAN.replace('-1.5', 'max(-3, min(-1.5,0), -2)');
    expect(read(text).problem.initial).toEqual(read(CLEAN).problem.initial);
    const { definition } = read(
      "model: ode\nequations: [x' = max(x, 1), y' = hypot(x, y)]\ninitial: { x: 0, y: 0 }\ntime: [0, 1]",
    );
    expect(definition.equations).toEqual(["x' = max(x, 1)", "y' = hypot(x, y)"]);
  });

  test.each(
    Object.entries({
      'a byte-order mark': Buffer.from(`\ufeff${CLEAN}`),
      'a mark left in the text': `\ufeff${CLEAN}`,
      'UTF-16': utf16(`\ufeff${CLEAN}`),
      'UTF-16, big end first': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16 with no mark': utf16(CLEAN),
      'UTF-16 with no mark, big end first': utf16(CLEAN).swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('*y^2 -', '\xd7y\xb2 \x96').replace('Decay', 'd\xe9clin'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      tabs: CLEAN.replaceAll('  ', '\t').replaceAll(': ', ':\t'),
      'a tab among spaces': CLEAN.replace('  k', '\tk'),
      'a Markdown fence': `\`\`\`yaml\n${CLEAN}\`\`\`\n`,
      'no-break spaces': CLEAN.replaceAll(' ', '\u00a0'),
      'smart quotes': CLEAN.replace('"', '“').replace('"', '”'),
      'single smart quotes': CLEAN.replace('"', '‘').replace('"', '’'),
      'the minus sign': CLEAN.replaceAll('-', '−'),
      Greek: CLEAN.replaceAll('alpha', 'α').replace('pi', 'π'),
      'Greek in one place': CLEAN.replace('[alpha]', '[α]'),
      'document marks': `%YAML 1.1\n---\n${CLEAN}...\n`,
      'a closing ---': `${CLEAN}---\n`,
      aliases: CLEAN.replace('0.5', '&half 0.5\n  same: *half').replace('[alpha]', '[same]'),
      JSON: '{"$schema":"s","model":"ode","equations":["D[0.5] y = -0.2*y^2 - pi"],"initial":{"y":-1.5},"time":[0,2]}',
    }),
  )('%s', (_, input) => expect(meaning(read(input))).toEqual(meaning(read(CLEAN))));

  test('bytes that are not text in a known encoding are refused', () => {
    expect(refusal(() => decodeText(Uint8Array.of(0x61, 0x0a, 0xcc, 0xe8, 0xf0)))).toContain('line 2');
    expect(refusal(() => decodeText(Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0, 0, 0, 1)))).toContain('not text');
    expect(refusal(() => read(utf16(CLEAN).subarray(0, -1)))).toMatch(/^f\.yaml:1:1: .*UTF-8/);
  });

  test.each([
    ['{ y: -1.5 }', '{ y: -1,5 }', '8:17'],
    ['{ y: -1.5 }', '{ y: [1,5, 0] }', '8:17'],
    ['[0, 2]', '[0, 2,5]', '9:12'],
    ['[0, 2]', '[0,5; 2]', '9:'],
    ['0.5', '0,5', '4:11'],
    ['k*y', '1,5*y', '7:20'],
  ])('a decimal comma for %s, as %s', (from, to, place) => {
    const message = refusal(() => read(CLEAN.replace(from, to)));
    expect(message).toContain(`f.yaml:${place}`);
    expect(message).toMatch(/decimal/);
  });

  test('a list with no spaces at all is a list', () => {
    expect(read(`${CLEAN}output: { times: [0,1,\n    2] }`).problem.output.times).toEqual([0, 1, 2]);
  });

  test.each([
    ['', '1:1: the file is empty'],
    ['- 1', '1:1: the file holds no keys'],
    ['time: [0, 1]', '1:1: the file must name its model'],
    ['Model: ode', '1:1: unknown key "Model". Did you mean model?'],
    ['model: odes', '1:8: there is no model named "odes". Did you mean ode?'],
    [`${CLEAN}time: [0, 3]`, '10:1: the key "time" is given twice'],
    [`${CLEAN}---\n${CLEAN}`, '10:1: a file holds one problem'],
    [CLEAN.replace('  k', ' k'), '5:1: this is not valid YAML'],
    [CLEAN.replace('[0, 2]', '[0, 2'), '10:1: this is not valid YAML'],
    [CLEAN.replace('y: -1.5', 'y:1'), '8:12: "y:1" has no value'],
    [CLEAN.replace('-1.5', 'max(1, k: 2'), '8:15: inside { } or [ ], a comma ends the value'],
    [CLEAN.replace('0.5', '!!js/function f'), '4:10: this is not valid YAML'],
    [CLEAN.replace('0.5', '&a [*a]'), '4:14: *a is an alias of nothing'],
    [CLEAN.replace('0.5', '.nan'), '4:10: alpha must be a finite number'],
  ])('fault %#', (text, message) => expect(refusal(() => read(text))).toContain(`f.yaml:${message}`));
});

test.each([
  ['plain', "y' = 1 +  oops"],
  ['plain, over two lines', "y' = 1 +\n      2*oops"],
  ['in single quotes', "'y'' = 1 + oops'"],
  ['with escapes', '"y\' =\\t\\u0031 + \\\n     oops"'],
  ['folded', ">- # a note\n    y' = 1 +\n\n    2 - oops"],
  ['literal', "|\n    y' =\n      oops"],
  ['after signs that are rewritten', 'y′ = y²·2⁻¹ + oops'],
])('the place of a fault in a scalar that is %s', (_, scalar) => {
  for (const text of [odeFile(scalar), odeFile(scalar).replaceAll('\n', '\r\n').replace(/^ {2}/gm, '\t')]) {
    const lines = text.slice(0, text.indexOf('oops')).split('\n');
    expect(refusal(() => read(text))).toContain(`f.yaml:${lines.length}:${lines.at(-1).length + 1}: unknown name`);
  }
});

test.each(
  Object.entries({
    size: '#'.repeat(2 ** 20 + 1),
    nesting: `a: ${'['.repeat(100_000)}`,
    'nesting by dashes': '- '.repeat(100_000),
    tokens: `a: [${'1,'.repeat(200_000)}]`,
    aliases: `a: &a 1\nb: [${'*a, '.repeat(2000)}]`,
    'aliases of aliases': [
      'a0: &a0 [1]',
      ...Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`),
    ].join('\n'),
    equations: odeFile(Array.from({ length: 200_001 }, (_, i) => `y${i}' = 1`)),
  }),
)('a file past the limit on %s is refused', (_, text) => expect(refusal(() => read(text))).toContain('limit'));

test('a long chain of parameters is no trouble', () => {
  const chain = Array.from({ length: 5000 }, (_, i) => `  p${i}: p${i + 1} + 1`).join('\n');
  expect(read(odeFile("y' = p0", undefined, `parameters:\n${chain}\n  p5000: 0`)).parameters.p0).toBe(5000);
});

describe('field models', () => {
  const field = (more) => `model: riesz-diffusion\ndomain: { x: [0, 1] }\ninitial: x\ntime: [0, 1]\n${more}`;

  test.each([
    ['order: 1.5\nsource: x*y', '6:11: y has no meaning on an interval'],
    ['order: 1.5\ndiffusion: u', '6:12: u cannot be used here'],
    ['order: 1.5\ndiffusion: x - 0.5', '6:12: diffusion must not be negative'],
    ['order: 1.5\nparameters: { x: 1 }', '3:10: x is both a parameter and a variable'],
    ['order: { weight: alpha - 1, over: [0, 2] }', '5:18: the weight must be finite and not negative'],
  ])('%s', (more, message) => expect(refusal(() => read(field(more)))).toContain(`f.yaml:${message}`));

  test('a parameter named alpha hides the order everywhere but in a weight', () => {
    const { problem } = read(
      field('parameters: { alpha: 0.5 }\norder: { weight: α, over: [alpha, 2] }\ndiffusion: alpha'),
    );
    const point = createPoint({ alpha: 1.25 });
    expect([problem.order.weight(point), problem.order.over[0], problem.diffusion(point)]).toEqual([1.25, 0.5, 0.5]);
  });

  test("a third party's model is read through its schema", () => {
    const cable = fieldModel({
      name: 'cable',
      summary: '',
      equation: '',
      accepts: {},
      keys: (axes) => ({ leak: schema.expression(axes) }),
      state: () => ({ terms: [], operators: [] }),
      defaults: () => ({ time: { scheme: 'adaptive' } }),
    });
    const text = field('parameters: { g: 3 }\nleak: g*x').replace('riesz-diffusion', 'cable');
    expect(read(text, { solver: createSolver().use(cable) }).problem.leak(createPoint({ x: 2 }))).toBe(6);
  });
});
