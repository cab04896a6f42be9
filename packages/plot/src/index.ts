export { equilibriaCsvLines, responseCsvLines } from './analysis/csv.js';
export { equilibriaFigure, verdictOf, type AnalysisFigureOptions, type EquilibriaData } from './analysis/equilibria.js';
export { lyapunovFigure, type LyapunovData } from './analysis/lyapunov.js';
export { responseFigure, type ResponseData, type ResponseFigureOptions } from './analysis/response.js';
export type {
  Chart,
  ChartAxis,
  Figure,
  FigureSize,
  GridValues,
  HeatMap,
  LineChart,
  Region,
  RegionChart,
  Series,
} from './chart.js';
export { csvLine, csvLines, resultToCsv, type CsvCell } from './results/csv.js';
export { spreadIndices, type ResultData } from './results/data.js';
export { snapshotChart } from './results/fields.js';
export { resultFigure, type FigureOptions } from './results/figure.js';
export { sampleSolution } from './results/sample.js';
export { phasePlane, trajectoryCharts, type ResultChartOptions } from './results/trajectories.js';
export { styleFigure } from './style/apply.js';
export { problemQuantities } from './style/problem.js';
export { figureQuantities } from './style/quantities.js';
export { axisStyle, checkStyle, type AxisStyle, type FigureStyle } from './style/style.js';
export { renderTerminal, type TerminalOptions } from './terminal/render.js';
export { plainText } from './text.js';
