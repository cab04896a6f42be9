import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { asciiOnly, lateBuiltIns, lazyBundles } from './build/fast-start.js';
import { copyFonts } from './build/copy-fonts.js';
import { licenceNotices } from './build/licence-notices.js';

const shared: Options = {
  format: 'cjs',
  target: 'node20',
  // Its paths lead to the source of our packages, so that none need be built first.
  tsconfig: '../../tsconfig.json',
  removeNodeProtocol: false,
  minify: true,
  env: { NODE_ENV: 'production' },
};

// V8 would run an old code cache in the place of a new bundle of the same length.
rmSync('dist/main.cache', { force: true });

// tsup bundles the devDependencies, and leaves the dependencies to be installed.
export default defineConfig([
  {
    ...shared,
    entry: ['src/main.ts'],
    plugins: [asciiOnly],
    esbuildPlugins: [lazyBundles, lateBuiltIns, licenceNotices('dist/main.licences.txt')],
    esbuildOptions(options) {
      // The bundle runs as a script with a code cache, where there is `require` but no `import()`.
      options.supported = { 'dynamic-import': false };
      options.logOverride = { 'ignored-bare-import': 'silent' };
    },
    async onSuccess() {
      spawnSync(process.execPath, ['build/save-code-cache.cjs'], { stdio: 'ignore' });
    },
  },
  // The shims give import.meta.url, by which a sweep finds its worker, and a figure its fonts.
  {
    ...shared,
    entry: ['src/lazy/*.ts', '!src/lazy/print.ts'],
    shims: true,
    esbuildPlugins: [licenceNotices('dist/lazy.licences.txt')],
  },
  {
    ...shared,
    entry: ['src/lazy/print.ts'],
    shims: true,
    esbuildPlugins: [licenceNotices('dist/print.licences.txt')],
    esbuildOptions(options) {
      // For Node, fontkit's Unicode tables are a file beside their package. For a browser they are code, which can be bundled.
      options.conditions = ['browser'];
    },
    onSuccess: async () => copyFonts('dist/fonts'),
  },
]);
