// Runs every example of every page, and every problem file in examples/.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createDefaultSolver, readProblem, readSamples } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { filesUnder } from '../../../apps/manual/src/contents.js';
import { root } from '../../../apps/manual/src/places.js';
import { prepareFolder } from '../src/folder.js';
import { interpreterOf } from '../src/interpreters.js';
import { kindOf } from '../src/kinds.js';
import { allPages } from '../src/pages.js';
import { Reader } from '../src/reader.js';
import { TUTORIAL } from '../src/tutorial.js';
import { inOneLine, provokedMessages } from './messages.js';
import { importProgram } from './program.js';
import { emptyFolder } from './scratch.js';

function solveText(text, file) {
  const solver = createDefaultSolver();
  const tables = file && ((request) => readSamples(readFileSync(join(root, dirname(file), request.file)), request));
  const { problem, options } = readProblem(text, { solver, file, tables });
  const solution = solver.solve(problem, options);
  expect(solution.complete).toBe(true);
  return solution;
}

// The API reference holds signatures alone. The tutorial has a test of its own, and the gallery repeats examples/.
const pages = allPages().filter(
  ({ path, blocks }) => blocks.length > 0 && !/^docs\/(api\/|gallery)/.test(path) && path !== TUTORIAL,
);

describe.each(pages)('$path', (page) => {
  let reader: Reader | undefined;
  function follow(block) {
    if (!reader) {
      const folder = emptyFolder();
      prepareFolder(page, folder);
      reader = new Reader(page, folder);
    }
    reader.follow(block);
  }

  test('every block is of a kind that is run', () => page.blocks.forEach((block) => kindOf(block, page.blocks)));

  // An output is compared in the test of the block before it, and pages.test.ts typesets the formulas.
  for (const block of page.blocks.filter(({ language }) => !['output', 'math', 'text'].includes(language))) {
    const { language, code, line, excuse } = block;
    test(`the ${language} at line ${line}`, async ({ skip }) => {
      const kind = kindOf(block, page.blocks);
      if (kind === 'excused') skip(excuse);
      else if (kind === 'script' && !interpreterOf(language)) skip(`Nothing here runs ${language}.`);
      else if (kind === 'problem') solveText(code);
      else if (kind === 'program') await importProgram(code, language);
      else if (kind === 'message') expect(provokedMessages()).toContain(inOneLine(code));
      else follow(block);
    });
  }
});

describe('examples', () => {
  // A folder with a package.json is a plugin, which the install checks run.
  const isOwn = (path) => !existsSync(join(root, path.split('/', 2).join('/'), 'package.json'));

  test.each(filesUnder('examples').filter((path) => path.endsWith('.yaml') && isOwn(path)))('%s solves', (path) => {
    solveText(readFileSync(join(root, path), 'utf8'), path);
  });
});
