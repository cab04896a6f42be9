import { axisStyle, csvLine, type FigureStyle, type GridValues, type RegionChart } from '@fracsolve/plot';
import { Argument, Option, type Command } from 'commander';
import {
  checkLimit,
  evenPoints,
  stabilityRegion,
  type Complex,
  type StabilityOptions,
  type StabilityRegion,
} from 'fracsolve';
import { formatNumber } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { chosenStyle } from '../common/figure-style.js';
import { collectNumbers, parseNumber } from '../common/options.js';
import {
  addOutputOptions,
  checkOutputs,
  deliver,
  jsonPieces,
  type OutputFlags,
  type Report,
} from '../common/outputs.js';
import { formatTable } from '../common/table.js';

interface StabilityFlags extends OutputFlags, Pick<StabilityOptions, 'history' | 'ratio'> {
  readonly alpha?: readonly number[];
  readonly order?: readonly number[];
}

interface Case {
  readonly alpha: number;
  readonly order: number;
  readonly region: StabilityRegion;
}

const MOST_REGIONS = 10;
/** The picture leaves out the parts of a boundary that lie farther from 0 than this. */
const REACH = 25;
const BOUNDARY_POINTS = 600;
const DEFAULT_RATIO = 0.5;

/** Points along each axis of a window around the boundaries, or between the limits that a style gives. */
function windowAround(cases: readonly Case[], count: number, style: FigureStyle): Omit<GridValues, 'values'> {
  const points = cases.flatMap(({ region }) => region.boundary).filter(({ re, im }) => Math.hypot(re, im) <= REACH);
  const [left, right] = [Math.min(0, ...points.map(({ re }) => re)), Math.max(0, ...points.map(({ re }) => re))];
  const top = Math.max(0, ...points.map(({ im }) => im));
  const margin = 0.12 * Math.max(right - left, 2 * top) || 1;
  const half = Math.max((right - left) / 2 + margin, top);
  const middle = (left + right) / 2;
  const [re, im] = [axisStyle(style, 're'), axisStyle(style, 'im')];
  const { min = Math.min(middle, re.max ?? middle) - half, max = Math.max(middle, min) + half } = re;
  // The regions are computed for one half and mirrored, so the window is symmetric even where the limits are not.
  const height = Math.max(Math.abs(im.min ?? top + margin), Math.abs(im.max ?? top + margin));
  return { x: evenPoints([min, max], count), y: evenPoints([-height, height], count) };
}

function distanceToCurve(curve: readonly Complex[], re: number, im: number): number {
  let least = Infinity;
  for (let k = 1; k < curve.length; k++) {
    const from = curve[k - 1];
    const across = curve[k].re - from.re;
    const up = curve[k].im - from.im;
    const along = ((re - from.re) * across + (im - from.im) * up) / (across * across + up * up) || 0;
    const share = Math.max(0, Math.min(1, along));
    least = Math.min(least, (from.re + share * across - re) ** 2 + (from.im + share * up - im) ** 2);
  }
  return Math.sqrt(least);
}

/** The distance to the boundary, negative in the region, whose zero contour is smooth even on a coarse grid. */
function signedDistances({ boundary, contains }: StabilityRegion, { x, y }: Omit<GridValues, 'values'>): GridValues {
  const values = new Float64Array(x.length * y.length);
  const upperHalf = boundary.slice(0, boundary.length / 2);
  for (let i = 0; i < x.length; i++) {
    let stable: boolean | undefined;
    // The region is symmetric about the real axis, and only a point near the boundary can differ from the one above it.
    for (let j = y.length - 1; 2 * j >= y.length - 1; j--) {
      const distance = Math.min(distanceToCurve(upperHalf, x[i], y[j]), distanceToCurve(upperHalf, x[i], -y[j]));
      if (stable === undefined || distance < 2 * (y[1] - y[0])) stable = contains({ re: x[i], im: y[j] });
      values[i * y.length + j] = values[(i + 1) * y.length - 1 - j] = stable ? -distance : distance;
    }
  }
  return { x, y, values };
}

function regionChart(cases: readonly Case[], count: number, style: FigureStyle): RegionChart {
  const window = windowAround(cases, count, style);
  const regions = cases.map(({ alpha, order, region }) => ({
    name: `α = ${alpha}, order ${order}`,
    grid: signedDistances(region, window),
    level: 0,
  }));
  return {
    kind: 'regions',
    x: { label: 'Re λh^α', quantity: 're' },
    y: { label: 'Im λh^α', quantity: 'im' },
    regions,
    equalScales: true,
  };
}

function stabilityReport(scheme: StabilityOptions['scheme'], flags: StabilityFlags): Report {
  const { alpha: alphas = [0.2, 0.5, 0.8], order: orders = [2], history } = flags;
  const ratio = flags.ratio ?? (scheme.startsWith('imex') ? DEFAULT_RATIO : undefined);
  checkLimit(alphas.length * orders.length, MOST_REGIONS, 'regions', 'Give fewer values of --alpha or --order.');
  const cases = orders.flatMap((order) =>
    alphas.map((alpha): Case => ({
      alpha,
      order,
      region: stabilityRegion({ scheme, alpha, order, history, ratio, points: BOUNDARY_POINTS }),
    })),
  );
  const equation = ratio === undefined ? 'D^α u = λu' : `D^α u = λu + ρu, where ρ = ${ratio} λ is explicit`;
  const note = `Shaded: a step h is stable for ${equation}`;
  return {
    *csv() {
      yield csvLine(['alpha', 'order', 're', 'im']);
      for (const { alpha, order, region } of cases)
        yield* region.boundary.map(({ re, im }) => csvLine([alpha, order, re, im]));
    },
    json() {
      const regions = cases.map(({ region: { bounded, realLimit, boundary }, ...rest }) => ({
        ...rest,
        bounded,
        realLimit,
        boundary,
      }));
      return jsonPieces({ format: 1, scheme, history, ratio, regions });
    },
    figure: (compact) => ({
      title: `Stability of ${scheme}`,
      note,
      charts: [regionChart(cases, compact ? 61 : 201, chosenStyle(flags))],
    }),
    table() {
      const rows = cases.map(({ alpha, order, region: { bounded, realLimit } }) => [
        String(alpha),
        String(order),
        bounded ? 'bounded' : 'unbounded',
        realLimit === -Infinity
          ? 'all λ < 0'
          : realLimit < 0
            ? `${formatNumber(realLimit)} < λh^α < 0`
            : 'nowhere near 0',
      ]);
      return formatTable(['alpha', 'order', 'region', 'stable for real λ'], rows);
    },
  };
}

export function addStabilityCommand(program: Command, host: Host): void {
  const schemes = ['imex', 'adams-bashforth', 'adams-moulton', 'imex-adams'];
  const command = program
    .command('stability')
    .description('show the stability regions of an IMEX or Adams scheme')
    .addArgument(new Argument('[scheme]', 'the scheme').choices(schemes).default('imex'))
    .option('--alpha <list>', 'orders of the derivative, in (0, 1] (default: 0.2,0.5,0.8)', collectNumbers)
    .option('--order <list>', 'orders of the scheme (default: 2)', collectNumbers)
    .addOption(new Option('--history <kind>', 'the history of an Adams scheme').choices(['linear', 'quadratic']))
    .option('--ratio <number>', `the explicit over the implicit coefficient (default: ${DEFAULT_RATIO})`, parseNumber);
  addOutputOptions(command).action(async (scheme: StabilityOptions['scheme'], flags: StabilityFlags) => {
    checkOutputs(flags);
    await deliver(host, stabilityReport(scheme, flags), flags);
  });
}
