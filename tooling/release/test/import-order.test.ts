import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importFaults, layerFaults, readLayers, readRows } from '../src/import-order.js';
import { projects, root } from '../src/workspace.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const rows = readRows(read('docs/architecture.md'));
const layers = readLayers(read('docs/architecture.md'));
const all = projects();
const sourcesIn = (folder) =>
  readdirSync(join(root, folder, 'src'), { recursive: true })
    .filter((name) => /\.[cm]?[jt]s$/.test(name))
    .map((name) => `${folder}/src/${name.replaceAll('\\', '/')}`)
    .map((path) => ({ path, text: read(path) }));

test.each(all)('$name keeps the import order', (project) => {
  const sources = sourcesIn(project.folder);
  expect(sources.length).toBeGreaterThan(0);
  expect(importFaults(rows, all, project, sources)).toEqual([]);
});

test.each([
  ['core', { '@fracsolve/linalg': '*' }, '', /linalg is below @fracsolve\/core/],
  ['models', { '@fracsolve/linalg': '*' }, '', /imports core alone/],
  ['linalg', { '@fracsolve/cli': '*' }, '', /not in the table/],
  ['core', {}, "import type { Rule } from '@fracsolve/quadrature';", /not among the dependencies/],
  ['core', {}, "await import('yaml');", /not among the dependencies/],
  ['linalg', {}, "export * from '../../core/src/text.js';", /leaves the package/],
  ['linalg', {}, "import '@fracsolve/core/dist/index.js';", /not a public export/],
  ['linalg', {}, "import 'node:fs';", /browser/],
])('a breach in %s is found: %j %s', (name, added, text, fault) => {
  const project = all.find(({ folder }) => folder === `packages/${name}`);
  const changed = { ...project, dependencies: { ...project.dependencies, ...added } };
  const sources = [{ path: `${project.folder}/src/new.ts`, text }];
  expect(importFaults(rows, all, changed, sources)).toEqual([expect.stringMatching(fault)]);
});

test('no layer of the core imports a higher one', () => {
  expect(layerFaults(layers, 'packages/core', sourcesIn('packages/core'))).toEqual([]);
});

test.each([
  ['common/functions.ts', "import { drive } from '../driver/drive.js';", /driver is above common/],
  ['contracts/system.ts', "import type { Solver } from '../solver.js';", /solver is above contracts/],
  ['driver/verify/course.ts', "export * from '../../index.js';", /index is above driver/],
  ['misc/new.ts', '', /misc is not among the layers/],
])('a breach of the layers in %s is found', (name, text, fault) => {
  const sources = [{ path: `packages/core/src/${name}`, text }];
  expect(layerFaults(layers, 'packages/core', sources)).toEqual([expect.stringMatching(fault)]);
});

test('a package must have a row', () => {
  expect(importFaults(rows, all, { name: 'new', folder: 'packages/new' }, [])).toEqual([
    expect.stringMatching(/missing/),
  ]);
});
