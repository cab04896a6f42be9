import type { Figure, LineChart, Series } from '../chart.js';
import { chosenNames, type ResultData } from '../results/data.js';

/** What `equilibria` returns, as far as a chart or a table reads it. */
export interface EquilibriaData {
  readonly equilibria: readonly {
    readonly state: Readonly<Record<string, number>>;
    readonly stable: boolean;
    readonly undecided?: boolean;
    readonly onLine?: boolean;
    readonly unstableRoots?: number;
    readonly criticalOrder?: number;
  }[];
  /** A solution to draw beside them. */
  readonly path: ResultData;
}

export interface AnalysisFigureOptions {
  readonly title?: string;
  readonly note?: string;
  /** Only the main charts, as for a terminal. */
  readonly compact?: boolean;
}

type Equilibrium = EquilibriaData['equilibria'][number];

/** An equilibrium's stability in a word or a few. */
export function verdictOf({ stable, undecided, onLine, unstableRoots }: EquilibriaData['equilibria'][number]): string {
  if (onLine) return unstableRoots ? 'unstable, on a line' : 'on a line';
  return stable ? 'stable' : undecided ? 'undecided' : 'unstable';
}

/** Each kind keeps its place in the palette, and with it its marker, whichever others there are. */
const KINDS = [
  { name: 'stable', color: 2, includes: ({ stable }: Equilibrium) => stable },
  { name: 'unstable', color: 3, includes: ({ stable, undecided }: Equilibrium) => !stable && !undecided },
  { name: 'undecided', color: 1, includes: ({ undecided }: Equilibrium) => undecided },
];

/**
 * The equilibria beside the solution: as points in the plane of two unknowns, by default the first two, or as levels of
 * a lone one against time.
 */
export function equilibriaFigure(
  { equilibria, path }: EquilibriaData,
  { title, note, names }: AnalysisFigureOptions & { readonly names?: readonly string[] } = {},
): Figure {
  const [first, second] = chosenNames(path, names);
  const course = (name: string): ArrayLike<number> => path.values[name] as ArrayLike<number>;
  const span = [path.t[0], path.t[path.t.length - 1], NaN];
  const series = KINDS.flatMap(({ name, color, includes }): Series[] => {
    const states = equilibria.filter(includes).map(({ state }) => state);
    if (states.length === 0) return [];
    if (second === undefined)
      return [
        { name, color, x: states.flatMap(() => span), y: states.flatMap((state) => span.map(() => state[first])) },
      ];
    return [
      {
        name,
        color,
        x: states.map((state) => state[first]),
        y: states.map((state) => state[second]),
        style: 'markers',
      },
    ];
  });
  const [x, y] = second === undefined ? ['t', first] : [first, second];
  const solution: Series = { name: 'solution', x: second === undefined ? path.t : course(x), y: course(y), color: 0 };
  const chart: LineChart = { kind: 'lines', x: { label: x }, y: { label: y }, series: [solution, ...series] };
  return { title, note, charts: [chart] };
}
