// `@fracsolve/core/internal`: helpers that fracsolve's own packages share. They may change in any release.
export { briefTimes } from './common/brief-times.js';
export { firstExit, firstUnseen, lastWhere, sameSign } from './common/crossings.js';
export { checkLabel, planLabel } from './common/labels.js';
export { legendreValues } from './common/legendre.js';
export { largestDifference, largestValue, roundingShare } from './solution/difference.js';
export { checkTableSize, isWorkbook } from './common/table-files.js';
export { excerpt, exponentText, formatCount, formatNumber, listWords, suggest } from './common/text.js';
export { allFinite, dot, largestMagnitude, scaleInPlace } from './common/vectors.js';
export { isRecord } from './schema/schema.js';
export { isNumericalFailure } from './common/numerical-failure.js';
export { axesOf, dataOf, type Datum } from './common/equation-data.js';
export {
  equationOf,
  formulasOf,
  isSteady,
  MOST_FIELDS,
  quantitiesOf,
  reportedNames,
  wholeName,
} from './common/field-set.js';
export * from './common/landmarks.js';
export { isAtCheckpoint, spend } from './common/work-meter.js';
export {
  countBelow,
  countListed,
  countNear,
  countUpTo,
  mergeTimes,
  switchAtTimes,
  switchThrough,
} from './common/listed-times.js';
export { isWorthListing, MOST_SPARSE_UNKNOWNS, mostSparseEntries } from './common/sparsity.js';
export { needsOf } from './common/needs.js';
export { checkDelay, checkVaryingOrder, firstBelow } from './common/time-functions.js';
