// `@fracsolve/plot/internal`: what the command line and the playground share. It may change in any release.
export { spectrumFitFigure } from './fit/spectrum-charts.js';
export { describeQuality, estimates, estimateTexts, fitCsvLines, fitUnits } from './fit/summary.js';
export { singleNumbers, timeFitFigure } from './fit/time-charts.js';
export { plottingAreas, type PlottingArea } from './svg/areas.js';
export { readOut, type Reading } from './svg/read-out.js';
