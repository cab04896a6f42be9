import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createDefaultSolver, readProblem, readSamples } from 'fracsolve';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { filesUnder, pages, root } from './pages.js';

// Programs go inside the repository, where the packages' names resolve.
const programs = mkdtempSync(join(root, 'tooling/docs/.programs-'));
const scratch = mkdtempSync(join(tmpdir(), 'fracsolve-docs-'));
afterAll(() => [programs, scratch].forEach((folder) => rmSync(folder, { recursive: true })));

function solveText(text, file) {
  const solver = createDefaultSolver();
  const tables = file && ((request) => readSamples(readFileSync(join(root, dirname(file), request.file)), request));
  const { problem, options } = readProblem(text, { solver, file, tables });
  const solution = solver.solve(problem, options);
  expect(solution.complete).toBe(true);
  return solution;
}

/** Runs a program. A line `console.log(…); // 0.1234` must print that number, to the digits shown. */
async function runProgram(code, name) {
  const checked = code.replace(
    /^\s*console\.log\((.*)\); \/\/ (-?\d+\.(\d+))…?$/gm,
    'globalThis.printed.push([$1, $2, "$3".length]);',
  );
  const printed = [];
  vi.stubGlobal('printed', printed);
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  writeFileSync(join(programs, name), checked);
  await import(join(programs, name)).finally(() => log.mockRestore());
  for (const [got, shown, digits] of printed) expect(Math.abs(got - shown)).toBeLessThan(1.01 * 10 ** -digits);
}

function runCommand(line, cwd) {
  const command = line.replace(/^(npm start --|npx fracsolve|fracsolve) /, '"$NODE" "$FRACSOLVE" ');
  const env = { ...process.env, NODE: process.execPath, FRACSOLVE: join(root, 'apps/cli/bin/fracsolve.js') };
  const { status, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8' });
  expect(status, `${line}\n${stderr}`).toBe(0);
}

describe.each(pages)('$path', ({ path, text, blocks }) => {
  const name = path.replaceAll('/', '-');

  test('links lead somewhere', () => {
    const targets = [
      ...text.replace(/^```[\s\S]*?^```|`[^`\n]*`/gm, '').matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g),
    ];
    expect(targets.map((match) => match[1]).filter((target) => !existsSync(join(root, dirname(path), target)))).toEqual(
      [],
    );
  });

  for (const { language, code, line } of blocks) {
    if (language === 'ts') test(`the program at line ${line} runs`, () => runProgram(code, `${name}-${line}.ts`));
    if (language === 'yaml' && /^model:/m.test(code)) test(`the problem at line ${line} solves`, () => solveText(code));
    const lines = language === 'sh' ? code.replace(/\\\n/g, '').split('\n') : [];
    const commands = lines.filter((each) => /^(npm start --|npx fracsolve|fracsolve) /.test(each));
    if (commands.length === 0) continue;
    test(`the commands at line ${line} run`, () => {
      const cwd = join(scratch, name);
      if (!existsSync(cwd)) cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
      for (const command of commands) runCommand(command, cwd);
    });
  }
});

describe('examples', () => {
  // A folder with a package.json is a plugin, which the install checks run.
  const own = (pattern) =>
    filesUnder('examples', pattern).filter(
      (path) => !existsSync(join(root, path.split('/', 2).join('/'), 'package.json')),
    );

  test.each(own(/\.yaml$/))('%s solves', (path) => {
    solveText(readFileSync(join(root, path), 'utf8'), path);
  });
});
