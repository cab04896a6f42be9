// `@fracsolve/sweep/internal`: the helpers for Node that the command line shares. They may change in any release.
export { FILE_FAULTS, realTarget, withFile, writeAtomically, writeInChunks } from './files.js';
export { usePluginModule } from './plugins.js';
export { tablesFromJson } from './tables.js';
