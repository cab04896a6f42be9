import { defineConfig } from 'tsup';
import { libraryBuild } from '../../tooling/config/tsup.js';

// The shims give the CommonJS build its import.meta.url, by which the worker is found.
const node = { platform: 'node', target: 'node20', shims: true, removeNodeProtocol: false } as const;

export default defineConfig(
  libraryBuild({
    ...node,
    entry: { index: 'src/index.ts', internal: 'src/internal.ts', 'sweep-worker': 'src/worker.ts' },
    splitting: false,
  }),
);
