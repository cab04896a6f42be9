export { derive, type Derived, type DeriveOptions } from './derive.js';
export { fit, type FitModel, type FitOptions, type FitResult, type FittedParameter } from './fit/fit.js';
export { readSamples } from './input/read-samples.js';
export type { ReadTableOptions, TableOptions } from './table/options.js';
export { readTable } from './table/read-table.js';
export type { Table, TableColumn, TableInput } from './table/table.js';
export { readSheets, readWorkbook, type Sheets, type WorkbookOptions } from './table/workbook.js';
