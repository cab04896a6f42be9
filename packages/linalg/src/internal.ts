// `@fracsolve/linalg/internal`: what fracsolve's own schemes build on. It may change in any release.
export { ROUNDING, type NewtonEquations } from './newton/iterate.js';
export { NewtonIteration } from './newton/iteration.js';
export { BracketSearch } from './newton/search.js';
export { SumFamily } from './family/sum-family.js';
export { lastRowOperator } from './structured/last-row.js';
export { forEachEntry } from './structured/entries.js';
export { shiftableOperator } from './dense/shifted.js';
export { withLayers, type Layers } from './kronecker/layered.js';
export { lineBasis } from './kronecker/line-basis.js';
export { factorInScales } from './iterative/scaled-columns.js';
export { flattenSum } from './structured/sum.js';
export { addScaled, addToRows, isFiniteVector, largestWeighted, scaleRows } from './kernels/vectors.js';
export { checkLength } from './checks.js';
