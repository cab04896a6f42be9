import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { smallInstalls } from '../small-installs.js';
import { entryPoints, publishedProjects, run, tarballOf, type Project } from '../workspace.js';
import { checkSmallBundle, checkSolves, TYPED_OPTIONS } from './library.js';
import { folderWith, install, RELAXATION, runAsUser } from './scratch.js';

const libraries = publishedProjects().filter(({ exports }) => exports);
const tarballs = Object.fromEntries(libraries.map((project) => [project.name, `file:${tarballOf(project)}`]));

/** A project whose one dependency is the package. Its scripts print the names that each entry point exports. */
function consumerOf(project: Project): string {
  const specifiers = entryPoints(project).map(({ specifier }) => JSON.stringify(specifier));
  const script = (load: string): string =>
    specifiers.map((specifier) => `console.log(Object.keys(${load}(${specifier})).sort().join());`).join('\n');
  const typed = specifiers.map((specifier, i) => `export * as entry${i} from ${specifier};`).join('\n');
  const source = project.name === 'fracsolve' ? typed + TYPED_OPTIONS : typed;
  return folderWith(`alone/${project.folder}`, {
    'package.json': { private: true, dependencies: { [project.name]: tarballs[project.name] } },
    'names.mjs': script('await import'),
    'names.cjs': script('require'),
    'types.mts': source,
    'types.cts': source,
  });
}

describe('each package works with only the dependencies that it declares', () => {
  const consumers = new Map(libraries.map((project) => [project.name, consumerOf(project)]));
  const consumer = (name: string): string => consumers.get(name) as string;
  const compilerOptions = { strict: true, noEmit: true, target: 'ES2022', module: 'Node16', types: [] };
  // Without hoisting, a package cannot reach what another has brought.
  const workspace = folderWith('alone', {
    'package.json': { private: true },
    'pnpm-workspace.yaml': { packages: ['packages/*'], hoist: false, overrides: tarballs },
    'tsconfig.json': { compilerOptions, include: ['packages/*/types.*'] },
    'tsconfig.umbrella.json': { compilerOptions, include: ['packages/fracsolve/types.*'] },
  });
  before(() => void run('pnpm', ['install', '--no-frozen-lockfile', '--prefer-offline'], workspace));

  for (const { name } of libraries) {
    test(`${name} from ESM and CommonJS`, () => {
      const [esm, commonJs] = ['names.mjs', 'names.cjs'].map((file) => runAsUser('node', [file], consumer(name)));
      assert.match(esm, /^(\w.*\n)+$/);
      assert.equal(commonJs, esm);
    });
  }

  test('all of them from TypeScript, in both module formats', () => void run('tsc', [], workspace));

  test('fracsolve alone brings the option types of its schemes', () => {
    run('tsc', ['-p', 'tsconfig.umbrella.json', '--skipLibCheck'], workspace);
  });

  test('fracsolve solves in both module formats', () => checkSolves(consumer('fracsolve')));

  test('@fracsolve/sweep finds its worker in both module formats', () => {
    for (const [format, load] of Object.entries({ module: 'await import', commonjs: 'require' })) {
      const spec = JSON.stringify({ vary: { alpha: [0.5, 1] }, out: format, jobs: 2 });
      const program = `const { sweep, summaryToCsv } = ${load}('@fracsolve/sweep');
        sweep(${JSON.stringify(RELAXATION)}, ${spec}).then((summary) => console.log(summaryToCsv(summary)));`;
      const file = format === 'module' ? 'sweep.mjs' : 'sweep.cjs';
      const folder = folderWith('alone/packages/sweep', { [file]: program });
      assert.match(runAsUser('node', [file], folder), /0\.42758.*0\.36787/s);
    }
  });

  for (const name of ['@fracsolve/special-functions', 'fracsolve'])
    test(`a bundle of mittagLeffler from ${name} is under 15 kB`, () => checkSmallBundle(name, consumer(name)));
});

describe('the small installs of the manual', () => {
  smallInstalls().forEach(({ purpose, wanted, beside }, i) => {
    test(purpose, () => {
      const folder = folderWith(`small-${i}`, { 'package.json': { private: true } });
      install(folder, ...[...wanted, ...beside].map(tarballOf));
      for (const { name, exports } of wanted) {
        if (exports) runAsUser('node', ['-e', `require('${name}')`], folder);
        else runAsUser('npx', ['--no', '--', 'fracsolve', '--version'], folder);
      }
    });
  });
});
