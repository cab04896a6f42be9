// A fitted spectrum as its field draws it: Nyquist for an impedance, storage and loss for a material, and else Bode.
import { evenPoints, type Complex } from '@fracsolve/core';
import type { ChartAxis, Figure, LineChart, Series } from '../chart.js';
import { spreadIndices } from '../results/data.js';
import type { SpectrumFitData } from './data.js';

const CURVE_POINTS = 400;
const MOST_MARKERS = 2000;

/** Values at frequencies in the table's unit, which rise. */
interface Course {
  readonly frequency: readonly number[];
  readonly values: readonly Complex[];
}

interface SpectrumCharts {
  /** What the terminal shows too. */
  readonly main: readonly LineChart[];
  readonly others: readonly LineChart[];
  readonly residuals: LineChart;
}

const FREQUENCY: ChartAxis = { label: 'frequency', scale: 'log' };

const overFrequency = (y: ChartAxis, series: Series[]): LineChart => ({ kind: 'lines', x: FREQUENCY, y, series });

/** The data as markers, and the fit as a line. */
function pair(courses: readonly Course[], read: (course: Course) => Pick<Series, 'x' | 'y'>): Series[] {
  return [
    { name: 'data', ...read(courses[0]), style: 'markers' },
    { name: 'fit', ...read(courses[1]) },
  ];
}

function nyquist(courses: readonly Course[], symbol: string): LineChart {
  const series = pair(courses, ({ values }) => ({ x: values.map(({ re }) => re), y: values.map(({ im }) => -im) }));
  const [x, y] = [
    { label: `Re ${symbol}`, quantity: 're' },
    { label: `−Im ${symbol}`, quantity: 'im' },
  ];
  return { kind: 'lines', x, y, series, equalScales: true };
}

/** The angles of the fit, without jumps of a whole turn, and those of the data on the turn of the fit. */
function phases([data, fit]: readonly Course[], first: number | undefined): number[][] {
  const near = ({ re, im }: Complex, other: number): number => {
    const angle = Math.atan2(im, re);
    return angle + 2 * Math.PI * Math.round((other - angle) / (2 * Math.PI));
  };
  let last = first ?? 0;
  const curve = fit.values.map((value) => (last = near(value, last)));
  const beside = (frequency: number): number =>
    curve.at(fit.frequency.findIndex((each) => each >= frequency)) as number;
  return [data.values.map((value, i) => near(value, beside(data.frequency[i]))), curve];
}

function bode(courses: readonly Course[], { symbol, units = {}, data }: SpectrumFitData, lowest: number): LineChart[] {
  const inDecibels = /^db/i.test(units.modulus ?? '');
  const size = ({ re, im }: Complex): number => (inDecibels ? 20 * Math.log10(Math.hypot(re, im)) : Math.hypot(re, im));
  const perRadian = units.phase === 'rad' ? 1 : 180 / Math.PI;
  const angles = phases(courses, data.phase && data.phase[lowest] / perRadian);
  const modulus = { label: symbol ? `|${symbol}|` : 'modulus', quantity: 'modulus' };
  return [
    overFrequency(
      { ...modulus, scale: inDecibels ? 'linear' : 'log' },
      pair(courses, ({ frequency, values }) => ({ x: frequency, y: values.map(size) })),
    ),
    overFrequency(
      { label: 'phase' },
      pair(courses, (course) => ({
        x: course.frequency,
        y: angles[courses.indexOf(course)].map((angle) => perRadian * angle),
      })),
    ),
  ];
}

/** The storage and the loss part on one log axis. `sign` makes the loss positive. */
function storageAndLoss(courses: readonly Course[], names: readonly string[], sign: number): LineChart {
  const reads = [({ re }: Complex): number => re, ({ im }: Complex): number => sign * im];
  const series = reads.flatMap((read, color) =>
    pair(courses, ({ frequency, values }) => ({ x: frequency, y: values.map(read) })).map((each, k) => ({
      ...each,
      name: k ? `fit of ${names[color]}` : names[color],
      color,
    })),
  );
  return overFrequency({ label: names.join(', '), quantity: 're', scale: 'log' }, series);
}

function spectrumCharts(result: SpectrumFitData): SpectrumCharts {
  const { frequency, omega, measured, symbol = '', units = {}, columns, relativeResiduals } = result;
  const usable = [...omega.keys()]
    .filter((i) => Object.values(relativeResiduals).every((residuals) => Number.isFinite(residuals[i])))
    .sort((i, j) => omega[i] - omega[j]);
  const rows = spreadIndices(usable.length, MOST_MARKERS).map((index) => usable[index]);
  const inRows = <T>(values: readonly T[]): T[] => rows.map((i) => values[i]);
  const x = inRows(frequency);
  const residuals = overFrequency(
    { label: 'residual' },
    Object.entries(relativeResiduals).map(([name, values]) => ({
      name,
      x,
      y: inRows(values).map((share) => 100 * share),
      style: 'markers',
    })),
  );
  if (!measured) {
    const [[part, values]] = Object.entries(result.data);
    const scale =
      part !== 'phase' && !/^db/i.test(units[part] ?? '') && inRows(values).every((each) => each > 0)
        ? 'log'
        : 'linear';
    const series: Series[] = [
      { name: 'data', x, y: inRows(values), style: 'markers' },
      { name: 'fit', x, y: inRows(result.fitted[part]) },
    ];
    return { main: [overFrequency({ label: part, scale }, series)], others: [], residuals };
  }
  const spread = evenPoints([0, 1], CURVE_POINTS).map((share) => x[0] * (x[x.length - 1] / x[0]) ** share);
  const data = { frequency: x, values: inRows(measured) };
  const courses = [
    data,
    { frequency: spread, values: spread.map((each) => result.at((each * omega[rows[0]]) / x[0])) },
  ];
  const polar = bode(courses, result, rows[0]);
  const unit = units.re ?? units.im ?? units.modulus ?? '';
  if (symbol === 'Z' || /ohm|[ΩΩ]/i.test(unit)) return { main: [nyquist(courses, 'Z')], others: polar, residuals };
  const isMaterial =
    /Pa\b/.test(unit) || 'tanDelta' in columns || (symbol !== 'Y' && /['′’]|storage/i.test(columns.re ?? ''));
  if (!isMaterial) return { main: polar, others: [], residuals };
  const sign = Math.sign(data.values.reduce((sum, { im }) => sum + Math.sign(im), 0)) || 1;
  return {
    main: [storageAndLoss(courses, symbol ? [`${symbol}′`, `${symbol}″`] : ['storage', 'loss'], sign)],
    others: [],
    residuals,
  };
}

export function spectrumFitFigure(result: SpectrumFitData, compact: boolean): Figure {
  const { main, others, residuals } = spectrumCharts(result);
  return compact ? { charts: [...main, residuals] } : { charts: [...main, ...others, residuals], columns: 2 };
}
