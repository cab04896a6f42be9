import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import ts from 'typescript';
import { readPage } from '../../../docs/src/pages.js';
import { publishedProjects, run, tarballOf } from '../workspace.js';
import { folderWith, install, runAsUser } from './scratch.js';

/** The programs of a page, each as a file. */
function programsOf(page: string, name: string): Record<string, string> {
  const blocks = readPage(page).blocks.filter(({ language }) => language === 'ts');
  assert.ok(blocks.length, `${page} has no program.`);
  return Object.fromEntries(blocks.map(({ code }, i) => [`${name}-${i + 1}.ts`, code]));
}

const TYPES = `
import * as fracsolve from 'fracsolve';
const problem = fracsolve.timeFractionalDiffusion({
  derivative: { type: 'of-a-plugin', order: 0.5 }, domain: { x: [0, 1] }, initial: 0, time: [0, 1],
});
const solution = fracsolve.solve(problem, { time: { maxStep: 0.1 }, space: { degree: 4 } });
export const arrays: Float64Array[] = [solution.t, solution.values('u', { x: 0.5 }), solution.at(1), ...solution.at([1])];
solution.toResult({ times: { count: 5 }, x: [0.5] });
fracsolve.fit(fracsolve.readProblem(''), { t: [1], y: [1] }, { vary: ['k'] });
// @ts-expect-error
fracsolve.solve(problem, { time: { maxStep: 'short' } });

// What programs may have done with the types of the first release.
declare const type: string;
export const derivative: fracsolve.DerivativeInput = { type, order: 0.5 };
fracsolve.defineProblem({ model: 'time-fractional-diffusion', derivative: { type, order: 0.5 }, domain: { x: [0, 1] }, initial: 0, time: [0, 1] });
export const state: ReturnType<fracsolve.Solution['at']> = new Float64Array(1);
export const times = (output: Parameters<fracsolve.Solution['toResult']>[0]): number | undefined => output?.times?.length;
export const scheme = ({ time = 'pece' }: NonNullable<Parameters<typeof fracsolve.solve>[1]>): string | fracsolve.TimeScheme =>
  typeof time === 'string' ? time : time.scheme;
`;

/** Calls with the cursor between the empty quotes. */
const UNFINISHED = [
  "ode({ order: { type: '', order: 0.5 } })",
  "ode({ order: [1, { type: '' }] })",
  "ode({ terms: [{ equation: 0, derivative: { type: '', order: 0.5 } }] })",
  "rieszDiffusion({ derivative: { type: '', order: 0.5 } })",
  "pde({ derivatives: { T: { type: '', order: 0.5 } } })",
  "defineProblem({ model: 'time-fractional-diffusion', derivative: { type: '', order: 0.5 } })",
];

/** What an editor offers at the empty quotes of each call. */
function suggestions(folder: string, calls: readonly string[]): string[][] {
  const file = join(folder, 'unfinished.ts');
  const text = ["import * as f from 'fracsolve';", ...calls.map((call) => `f.${call};`)].join('\n');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(path === file ? text : readFileSync(path, 'utf8')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return [...text.matchAll(/''/g)].map(
    ({ index }) => service.getCompletionsAtPosition(file, index + 1, {})?.entries.map(({ name }) => name) ?? [],
  );
}

describe('a new TypeScript project', () => {
  const folder = folderWith('typescript', {
    'package.json': { private: true, type: 'module' },
    ...programsOf('README.md', 'readme'),
    ...programsOf('docs/library.md', 'library'),
    'types.ts': TYPES,
  });
  before(() => install(folder, ...publishedProjects().map(tarballOf)));

  test('compiles the programs of the README and of the manual with the settings of tsc --init', () => {
    run('tsc', ['--init'], folder);
    run('tsc', [], folder);
    assert.match(runAsUser('node', ['readme-1.js'], folder), /^0\.42758357/);
  });

  test('is offered every built-in derivative type', () => {
    const program =
      "require('fracsolve').createDefaultSolver().plugins('derivative').map(({ name }) => name).sort().join()";
    const names = runAsUser('node', ['--input-type=commonjs', '-p', program], folder).trim();
    suggestions(folder, UNFINISHED).forEach((offered, i) => assert.equal(offered.sort().join(), names, UNFINISHED[i]));
  });
});
