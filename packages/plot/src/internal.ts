// `@fracsolve/plot/internal`: what the command line and the playground share. It may change in any release.
export { fitFigure } from './fit/figure.js';
export { describeQuality, estimates, estimateTexts, fitCsvLines, fitUnits } from './fit/summary.js';
export { singleNumbers } from './fit/time-charts.js';
export { finiteCell } from './results/csv.js';
export { mergeAxes, withUnits } from './style/merge.js';
export { plottingAreas, type PlottingArea } from './svg/areas.js';
export { readOut, type Reading } from './svg/read-out.js';
