export { compileExpression, type CompileOptions } from '@fracsolve/expressions';
export { problemJsonSchema } from './json-schema.js';
export type { ModelKeys, ProblemDefinition, Written } from './definition.js';
export type { PlotBlock } from './plot-block.js';
export {
  readDefinition,
  readProblem,
  type ParameterValues,
  type ProblemFile,
  type ReadOptions,
} from './read-problem.js';
export { decodeText } from './text/decode.js';
export { modelKeys } from './file-keys.js';
