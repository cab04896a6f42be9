import type { Figure } from '../chart.js';
import type { SpectrumFitData, TimeFitData } from './data.js';
import { spectrumFitFigure } from './spectrum-charts.js';
import { timeFitFigure } from './time-charts.js';

/** The figure of either kind of fit. There is none where only single numbers were measured. */
export function fitFigure(result: TimeFitData | SpectrumFitData, compact: boolean): Figure | undefined {
  return 'omega' in result ? spectrumFitFigure(result, compact) : timeFitFigure(result, compact);
}
