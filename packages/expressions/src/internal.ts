// `@fracsolve/expressions/internal`: what `problem-file` and the playground build on. It may change in any release.
export { COMPLEX_PARTS } from './equations/scopes.js';
export { splitPrimes } from './equations/values.js';
export { Expressions } from './expressions.js';
export { MEASURES, SPACE_ARGUMENTS, splitSuffix } from './fields/scope.js';
export { builtIns } from './names/functions.js';
export { Names } from './names/names.js';
export { evaluateParameters } from './names/parameters.js';
export { DECIMAL_COMMA_REMEDY, isName, joinsDigits, spelledOut } from './syntax/characters.js';
export { hasUnknownDt, withPrimes } from './syntax/leibniz.js';
export { parseText, type ParsedText } from './syntax/parse.js';
export { ExpressionError, walk, type CallSyntax, type OperatorSyntax, type Syntax } from './syntax/syntax.js';
export { CONNECTIONS } from './transfer/blocks.js';
