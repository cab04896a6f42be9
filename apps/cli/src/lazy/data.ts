export {
  derive,
  fit,
  fitSpectrum,
  isSpectrum,
  readSamples,
  readSheets,
  readTable,
  readWorkbook,
} from '@fracsolve/data';
