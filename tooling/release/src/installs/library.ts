// What must hold for the library, however it was installed.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { folderWith, runAsUser } from './scratch.js';

const MOST_BUNDLE_BYTES = 15_000;

/** Scheme options are typed by augmentation, which a declaration bundler may lose without a word. */
export const TYPED_OPTIONS = `
import { ode, solve } from 'fracsolve';
const problem = ode({ order: 0.5, rhs: (t, [y], out) => out.fill(-y), initial: [1], time: [0, 1] });
solve(problem, { time: { scheme: 'imex', order: 2 }, space: { scheme: 'ldg', cells: 4 } });
solve(problem, { time: 'adaptive', spaceTime: { scheme: 'bernoulli-tau', degree: 4 } });
// @ts-expect-error
solve(problem, { time: 'adaptiv' });
// @ts-expect-error
solve(problem, { time: { scheme: 'pece', steps: 'many' } });
// @ts-expect-error
solve(problem, { space: { scheme: 'chebyshev', pionts: 4 } });
`;

const SOLVE = `console.log(fracsolve.solve(fracsolve.ode({
  order: 0.5, rhs: (t, [y], out) => out.fill(-y), initial: [1], time: [0, 1],
})).at(1)[0].toFixed(5));`;

export function checkSolves(folder: string): void {
  const heads = {
    module: "import * as fracsolve from 'fracsolve';",
    commonjs: "const fracsolve = require('fracsolve');",
  };
  for (const [format, head] of Object.entries(heads))
    assert.equal(runAsUser('node', [`--input-type=${format}`, '-e', head + SOLVE], folder), '0.42758\n');
}

/** Bundles one function of a package that is installed in `resolveDir`. */
export function checkSmallBundle(name: string, resolveDir: string): void {
  const contents = `import { mittagLeffler } from '${name}'; console.log(mittagLeffler(-1, 0.5).toFixed(5));`;
  const stdin = { contents, resolveDir };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  const bytes = gzipSync(text).length;
  assert.ok(bytes < MOST_BUNDLE_BYTES, `It has ${bytes} bytes, minified and gzipped.`);
  const folder = folderWith('bundle', { 'bundle.mjs': text });
  assert.equal(runAsUser('node', [join(folder, 'bundle.mjs')], folder), '0.42758\n');
}
