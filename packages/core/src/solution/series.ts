// The numbers that follow the fields in time: means, integrals and values at a place, on the grid of any scheme.
import type { Measure, Series } from '../contracts/fields.js';
import type { Formulation } from '../contracts/plugins.js';
import type { FieldLayout, Grid } from '../contracts/system.js';
import { dot, largestMagnitude } from '../common/vectors.js';

/** Gauss's rule of four points on [0, 1]. Between two nodes of a scheme it is far more accurate than the field. */
const GAUSS = [-1, 1].flatMap((side) =>
  [-1, 1].map((sign) => ({
    position: (1 + side * Math.sqrt(3 / 7 + ((sign * 2) / 7) * Math.sqrt(6 / 5))) / 2,
    weight: (18 - sign * Math.sqrt(30)) / 72,
  })),
);

/** The places are frozen, so that a scheme may keep what it works out for them. */
function ruleAlong(nodes: ArrayLike<number>, power = 0): { places: readonly number[]; weights: number[] } {
  const [places, weights]: number[][] = [[], []];
  for (let i = 1; i < nodes.length; i++) {
    const width = nodes[i] - nodes[i - 1];
    for (const { position, weight } of GAUSS) {
      const place = nodes[i - 1] + width * position;
      places.push(place);
      weights.push(width * weight * place ** power);
    }
  }
  return { places: Object.freeze(places), weights };
}

export function seriesOf(formulation: Formulation): readonly Series[] {
  return ('equation' in formulation && formulation.equation.fieldSet?.series) || [];
}

/** Reads the series of a field set from the states of one scheme. */
export class SeriesReader {
  readonly all: readonly Series[];
  private readonly radialPower?: number;
  private rule?: { readonly grid: Grid; readonly weights: Float64Array; readonly volume: number };

  constructor(
    formulation: Formulation,
    private readonly layout: FieldLayout,
  ) {
    this.all = seriesOf(formulation);
    this.radialPower = 'equation' in formulation ? formulation.equation.fieldSet?.radialPower : undefined;
  }

  /** The series that a solution reports. */
  get shown(): readonly Series[] {
    return this.all.filter(({ auxiliary }) => !auxiliary);
  }

  read(t: number, state: Float64Array, series = this.all): Float64Array {
    return Float64Array.from(series, (each) => each.evaluate(t, this.measured(each, t, state)));
  }

  /** How far a series would move if each field that it measures moved by this share of its size. */
  spreadOf(series: Series, share: number, t: number, state: Float64Array): number {
    const values = this.measured(series, t, state);
    const moves = series.reads.map(({ kind, name }, k) => {
      const size = largestMagnitude(this.layout.sample(name, t, state, this.layout.nodes));
      const nudge = share * size * (kind === 'integral' ? this.quadrature.volume : 1);
      return Math.abs(series.evaluate(t, values.with(k, values[k] + nudge)) - series.evaluate(t, values));
    });
    return moves.filter(Number.isFinite).reduce((sum, move) => sum + move, 0);
  }

  private measured({ reads }: Series, t: number, state: Float64Array): Float64Array {
    return Float64Array.from(reads, (measure) => this.take(measure, t, state));
  }

  private take(measure: Measure, t: number, state: Float64Array): number {
    if (measure.kind === 'at') {
      const [x, y] = measure.point.map((place) => [place]);
      return this.layout.sample(measure.name, t, state, { x, y })[0];
    }
    const { grid, weights, volume } = this.quadrature;
    return dot(weights, this.layout.sample(measure.name, t, state, grid)) / (measure.kind === 'mean' ? volume : 1);
  }

  private get quadrature(): NonNullable<SeriesReader['rule']> {
    if (this.rule) return this.rule;
    const { nodes } = this.layout;
    const [x, y] = [ruleAlong(nodes.x, this.radialPower), nodes.y && ruleAlong(nodes.y)];
    const weights = Float64Array.from(x.weights.flatMap((first) => y?.weights.map((other) => first * other) ?? first));
    const volume = weights.reduce((sum, weight) => sum + weight);
    return (this.rule = { grid: { x: x.places, y: y?.places }, weights, volume });
  }
}
