export { diagramFigure, type DiagramOptions } from './diagram.js';
export type { CaseFailure } from './folder.js';
export type { Exponent } from './measures.js';
export { sweepFigure, type OverlayOptions } from './overlay.js';
export type { Peaks } from './peaks.js';
export { writeSlurmScripts, type SlurmOptions, type SlurmScripts } from './slurm.js';
export { peaksToCsv, summaryToCsv, type CaseSummary, type SweepSummary } from './summary.js';
export { gatherSweep, sweep, type SweepOptions, type SweepProgress, type SweepSpec } from './sweep.js';
