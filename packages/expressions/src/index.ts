export { compileExpression, type CompileOptions } from './compile-expression.js';
