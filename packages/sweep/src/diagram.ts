// The bifurcation diagram of a sweep, and its Lyapunov exponents, against a parameter.
import { spreadIndices, type ChartAxis, type Figure, type LineChart, type Series } from '@fracsolve/plot';
import { branchesAlong, mainParameter, type Branch } from './branches.js';
import type { CaseSummary, SweepSummary } from './summary.js';

export interface DiagramOptions {
  readonly title?: string;
  /** Where several parameters vary: the most combinations of the others to draw, spread over the grid. The default is 4. */
  readonly most?: number;
}

/** Each combination has a chart of peaks to itself, and more than these would not fit a page. */
const MOST_BRANCHES = 4;
/** Places in the palette. */
const COLORS = { peaks: 0, last: 1, zero: 9 };
/** Up to this many cases, a diagram has markers. Beyond, they would merge, and it has dots. */
const MOST_MARKED = 30;
/** The share of the axis that keeps the first and the last case off the frame. */
const MARGIN = 0.01;

const isMeasured = ({ peaks, lyapunov }: CaseSummary): boolean => Boolean(peaks ?? lyapunov);

function peaksChart({ name: title, cases }: Branch, name: string, along: string, x: ChartAxis): LineChart {
  const label = `peaks of ${name}`;
  function points(last: boolean): Series {
    const pairs = cases.flatMap(({ parameters, peaks }) =>
      peaks?.[name] && Boolean(peaks[name].last) === last
        ? peaks[name].values.map((value) => [parameters[along], value ?? NaN])
        : [],
    );
    return {
      name: last ? 'last value, where no peaks persist' : label,
      x: pairs.map(([value]) => value),
      y: pairs.map(([, peak]) => peak),
      style: 'markers',
      dots: cases.length > MOST_MARKED,
      color: COLORS[last ? 'last' : 'peaks'],
    };
  }
  const series = [points(false), points(true)].filter((each) => each.x.length);
  return { kind: 'lines', title: title || undefined, x, y: { label, quantity: name }, series };
}

function exponentChart(branches: readonly Branch[], along: string, x: ChartAxis, ends: readonly number[]): LineChart {
  const curves = branches.map(({ name, cases }, color): Series => ({
    name: name || 'largest exponent ± uncertainty',
    x: cases.map(({ parameters }) => parameters[along]),
    y: cases.map(({ lyapunov }) => lyapunov?.exponent ?? NaN),
    uncertainty: cases.map(({ lyapunov }) => lyapunov?.uncertainty ?? NaN),
    style: cases.length > MOST_MARKED ? 'line' : 'line-markers',
    color,
  }));
  const zero: Series = { name: '', x: ends, y: [0, 0], style: 'dashed', color: COLORS.zero };
  return { kind: 'lines', x, y: { label: 'exponent' }, series: [zero, ...curves] };
}

/**
 * The late peaks and the Lyapunov exponents of a sweep, against the parameter that has the most values. A case that has
 * failed or is missing leaves a gap. With no peaks and no exponent there is no figure.
 */
export function diagramFigure(summary: SweepSummary, options: DiagramOptions = {}): Figure | undefined {
  const { cases, vary, peaks } = summary;
  const measured = cases.filter(isMeasured).length;
  if (measured === 0) return undefined;
  const along = mainParameter(summary);
  const all = branchesAlong(along, cases).filter((branch) => branch.cases.some(isMeasured));
  const branches = spreadIndices(all.length, options.most ?? MOST_BRANCHES).map((index) => all[index]);
  const ends = [Math.min, Math.max].map((pick) => vary[along].reduce((a, b) => pick(a, b)));
  // One range lines the charts up, and keeps a gap at either end in view.
  const margin = MARGIN * (ends[1] - ends[0]);
  const x: ChartAxis = { label: along, range: [ends[0] - margin, ends[1] + margin] };
  const charts = [
    ...(peaks?.names ?? []).flatMap((name) => branches.map((branch) => peaksChart(branch, name, along, x))),
    ...(summary.lyapunov ? [exponentChart(branches, along, x, ends)] : []),
  ];
  const others = Object.keys(vary).filter((key) => key !== along);
  const notes = [
    peaks && `Peaks in the last ${Number((100 * peaks.late).toPrecision(3))}% of the span.`,
    measured < cases.length && `${measured} of ${cases.length} cases.`,
    branches.length < all.length && `${branches.length} of ${all.length} values of ${others.join(' and ')}.`,
  ];
  return { title: options.title, note: notes.filter(Boolean).join(' ') || undefined, charts };
}
