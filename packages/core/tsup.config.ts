import { libraryBuild } from '../../tooling/config/tsup.js';

// Plugins augment some interfaces, which must therefore be declared in the main entry itself and not in a shared chunk.
// So the checks import the core by name, as a plugin does, and the internal helpers use none of those interfaces.
export default libraryBuild(
  {
    entry: { index: 'src/index.ts', internal: 'src/internal.ts', testing: 'src/testing/index.ts' },
    external: ['@fracsolve/core'],
  },
  { paths: { '@fracsolve/core': ['./src/index.ts'] } },
);
