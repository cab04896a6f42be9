export { derivative, order } from './orders.js';
export { output } from './output.js';
export { interval, list, map, object, optional, required, union, withDefault } from './structures.js';
export { expressionText, record } from './text.js';
export { boolean, callback, choice, expression, integer, number, string } from './values.js';
