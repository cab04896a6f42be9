export { derive, fit, readSamples, readSheets, readTable, readWorkbook } from '@fracsolve/data';
