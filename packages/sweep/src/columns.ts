import type { CaseSummary, SweepSummary } from './summary.js';

/** A heading, and the number under it for each case. */
export type Column = readonly [heading: string, valueOf: (each: CaseSummary) => number | undefined];

/** The measures as columns of a table. A case that shows its last value has 0 peaks, and that value at both ends. */
export function measureColumns({ peaks: asked, lyapunov: hasExponent }: SweepSummary): Column[] {
  const ofPeaks = (name: string): Column[] => [
    [`peaks of ${name}`, ({ peaks }) => (peaks?.[name]?.last ? 0 : peaks?.[name]?.values.length)],
    [`lowest ${name}`, ({ peaks }) => peaks?.[name]?.values.reduce((a, b) => Math.min(a, b))],
    [`highest ${name}`, ({ peaks }) => peaks?.[name]?.values.reduce((a, b) => Math.max(a, b))],
  ];
  const ofExponent: Column[] = [
    ['exponent', ({ lyapunov }) => lyapunov?.exponent],
    ['uncertainty', ({ lyapunov }) => lyapunov?.uncertainty],
  ];
  return [...(asked?.names ?? []).flatMap(ofPeaks), ...(hasExponent ? ofExponent : [])];
}
