import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linkWorkspace } from '../src/folder.js';
import { kindOf } from '../src/kinds.js';
import { readPage } from '../src/pages.js';
import { followTutorial, TUTORIAL } from '../src/tutorial.js';
import { emptyFolder } from './scratch.js';

test('the tutorial works word for word in an empty folder, and ends with a figure', () => {
  const folder = emptyFolder();
  followTutorial(folder, linkWorkspace);
  expect(readFileSync(join(folder, 'gel-fit.svg'), 'utf8')).toMatch(/<svg.*Relaxation of a gel.*<path/s);
  expect(readFileSync(join(folder, 'gel-fit.pdf'), 'latin1')).toMatch(/^%PDF/);
});

test('every block of the tutorial is a step that its reader takes', () => {
  const { blocks } = readPage(TUTORIAL);
  expect(new Set(blocks.map((block) => kindOf(block, blocks)))).toEqual(new Set(['commands', 'file', 'output']));
});
