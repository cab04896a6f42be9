// Helpers that a release exported by accident. They keep working, and the reference leaves them out.
import * as brief from './common/brief-times.js';
import * as crossings from './common/crossings.js';
import * as text from './common/text.js';
import * as vectors from './common/vectors.js';

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const briefTimes = brief.briefTimes;

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const lastWhere = crossings.lastWhere;

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const formatNumber = text.formatNumber;

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const listWords = text.listWords;

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const suggest = text.suggest;

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const allFinite = vectors.allFinite;

/** @deprecated An internal helper of fracsolve. Keep a copy in your own code. */
export const largestMagnitude = vectors.largestMagnitude;
