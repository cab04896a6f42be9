import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@fracsolve\/([a-z-]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
      { find: '@fracsolve/core/testing', replacement: `${packages}/core/src/testing/index.ts` },
      { find: '@fracsolve/plot/svg', replacement: `${packages}/plot/src/svg/index.ts` },
      { find: /^@fracsolve\/([a-z-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^fracsolve$/, replacement: `${packages}/fracsolve/src/index.ts` },
    ],
  },
  test: {
    include: ['{packages,apps,tooling}/*/test/**/*.test.ts'],
    // By default Vitest keeps one core free, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
