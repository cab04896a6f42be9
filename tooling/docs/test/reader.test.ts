// A page that is wrong, or that would escape the tests, must fail them.
import { expect, test } from 'vitest';
import { showsOutput } from '../src/output.js';
import { blocksIn } from '../src/pages.js';
import { Reader } from '../src/reader.js';
import { importProgram } from './program.js';
import { emptyFolder } from './scratch.js';

const fence = (language: string, code: string) => `\n\n\`\`\`${language}\n${code}\n\`\`\`\n\n`;
const follow = (text: string) =>
  new Reader({ path: 'page.md', text, blocks: blocksIn(text) }, emptyFolder()).followAll();
const PRINTS_TWO = `Save this as \`two.mjs\`:${fence('js', 'console.log(1 + 1);')}${fence('sh', 'node two.mjs')}`;

test.each([
  [fence('julia', 'solve(problem)'), /language "julia"/],
  [fence('', 'fracsolve list'), /language ""/],
  ['    fracsolve list', /language ""/],
  [`- In a list:${fence('julia', 'x').replaceAll('\n', '\n  ')}`, /language "julia"/],
  [fence('yaml', 'solver: { rtol: 1e-8 }'), /part of a problem/],
  [fence('text', 'npx fracsolve list'), /looks like an example/],
  [fence('text', 'error: no such file'), /looks like an example/],
  [fence('output', '2'), /no command comes before/],
  [`Save this as \`unused.csv\`:${fence('csv', 't,y')}`, /nothing uses unused.csv/],
  [fence('sh', 'make all'), /No test runs this command/],
  [fence('sh', 'fracsolve list | head'), /differs between shells/],
  [fence('sh', 'npm run nothing'), /no such script/],
  [fence('sh', 'fracsolve solve missing.yaml'), /missing.yaml/],
  [PRINTS_TWO + fence('output', '3'), /The page shows/],
])('%j is refused', (text, fault) => expect(() => follow(text)).toThrow(fault));

test.each([
  PRINTS_TWO + fence('output', '2'),
  fence('sh', 'fracsolve solve missing.yaml') + fence('output', 'error: …'),
  `<!-- not run: it is another tool's code -->${fence('julia', 'solve(problem)')}`,
])('%j is accepted', (text) => expect(() => follow(text)).not.toThrow());

test.each([
  ['a = 1.5\nb in 3 ms\nc', true],
  ['…\nb in … ms\n…', true],
  ['a = 1.5\n…\nb in 3 ms\nc', true],
  ['a = 1.5', false],
  ['a = 1.\n…', false],
  ['a…c', false],
  ['…\nc\nb in 3 ms', false],
])('that %j shows the output is %s', (shown, expected) => {
  expect(showsOutput(shown, 'a = 1.5\r\nb in 3 ms \nc\n')).toBe(expected);
});

test.each(['0.35', '1', '−0.333', '3.35e-1', '1/3 = 0.335…', 'true'])(
  'a program that shows 1/3 as %s fails',
  async (shown) => {
    await expect(importProgram(`console.log(1 / 3); // ${shown}`, 'js')).rejects.toThrow(/shows/);
  },
);
