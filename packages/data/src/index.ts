export { derive, type Derived, type DeriveOptions } from './derive.js';
export { fit, type FitModel, type FitOptions, type FitResult, type FittedParameter } from './fit/fit.js';
export { readSamples } from './input/read-samples.js';
export { readTable, type TableOptions } from './table/read-table.js';
export type { Table, TableColumn, TableInput } from './table/table.js';
