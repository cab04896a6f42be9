export { diagramFigure, gatherSweep, summaryToCsv, sweep, sweepFigure, writeSlurmScripts } from '@fracsolve/sweep';
