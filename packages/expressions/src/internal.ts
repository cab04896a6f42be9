// `@fracsolve/expressions/internal`: what `problem-file` builds on. It may change in any release.
export { Expressions } from './expressions.js';
export { Names } from './names/names.js';
export { evaluateParameters } from './names/parameters.js';
export { DECIMAL_COMMA_REMEDY, joinsDigits } from './syntax/characters.js';
export { parseText, type ParsedText } from './syntax/parse.js';
export { ExpressionError, walk } from './syntax/syntax.js';
