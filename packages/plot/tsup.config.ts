import { libraryBuild } from '../../tooling/config/tsup.js';

export default libraryBuild({ entry: { index: 'src/index.ts', internal: 'src/internal.ts', svg: 'src/svg/index.ts' } });
