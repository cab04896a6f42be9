// `@fracsolve/sweep/internal`: the helpers for Node that the command line shares. They may change in any release.
export { THREAD_LIMITS, threadsThatFit } from './address-space.js';
export { atomicWriteSteps, isStream } from './atomic-write.js';
export { measureColumns, type Column } from './columns.js';
export { FILE_FAULTS, realTarget, withFile, writeAll, writeInChunks } from './files.js';
export { usePluginModule } from './plugins.js';
export { tablesFromJson } from './tables.js';
