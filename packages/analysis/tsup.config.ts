import { libraryBuild } from '../../tooling/config/tsup.js';

export default libraryBuild();
