import type { PiecewisePolynomial } from '@fracsolve/core';
import { BoxSeries } from './box-series.js';
import { Boxes, type Box } from './boxes.js';
import { Changes } from './changes.js';
import type { Curve } from './curve.js';
import { FarField } from './far-field.js';

/** Each term of a series gains this factor on a power of the lag, between boxes that lie one width apart. */
const GAIN_PER_TERM = 3 + Math.sqrt(8);
/** A box is halved while more knots than this are near it. Fewer cost less one by one than through further series. */
const MOST_NEAR = 32;
/** The index of a box that is halved more often would not be exact. */
const DEEPEST = 52;

/** A box that holds the time which was read last. */
interface Target {
  /** The box itself, and then those before it that are too near for a series, the latest first. */
  readonly near: Box[];
  /** What all earlier boxes add: a series for each unknown. */
  readonly far: Float64Array;
  isLeaf: boolean;
}

/**
 * ∫ response(t − τ) d signal(τ) at any t, for samples at any times. It is a fast multipole method that needs only values of
 * the response (Fong and Darve 2009). The last few knots add their responses one by one, so the singular start of each is
 * exact. Earlier ones act in boxes, which are the wider the further back they lie. Times that are read in order share
 * those boxes, and then each costs the same however long the signal.
 */
export class Convolution {
  /** True once a value was summed over far more knots than planned, which is slow and may lose digits. */
  isStrained = false;

  private readonly changes: Changes;
  private readonly series: BoxSeries;
  private readonly boxes: Boxes;
  private readonly farField: FarField;
  /** The responses to a step, a ramp, a parabola, … */
  private readonly responses: Curve[];
  private readonly peaks: Curve;
  /** The targets from the whole span down. Those after `depth` are left from earlier times. */
  private readonly path: Target[] = [];
  private depth = 0;

  /** `accuracy` is a share of what `addBound` gives. Time counts from the start of the signal, and runs up to `span`. */
  constructor(
    signal: PiecewisePolynomial,
    span: number,
    response: Curve,
    private readonly accuracy: number,
  ) {
    this.changes = new Changes(signal, span);
    this.series = new BoxSeries(2 * Math.round(-Math.log(accuracy) / Math.log(GAIN_PER_TERM) / 2));
    this.boxes = new Boxes(this.changes, this.series);
    this.peaks = response.peaks();
    this.responses = [response];
    for (let m = 0; m < this.changes.degree; m++) this.responses.push(this.responses[m].integral());
    const { root } = this.boxes;
    const setting = { rootWidth: root.width, span, spacing: span / signal.times.length, accuracy };
    this.farField = new FarField(response, this.peaks, this.series, setting);
    this.targetAt(0).near.push(root);
    this.path[0].isLeaf = this.isLeaf(this.path[0]);
  }

  /** Adds the convolution at t to `out`. */
  addTo(t: number, out: Float64Array): void {
    const { changes, responses } = this;
    const { times, jumps, degree } = changes;
    const { near, far } = this.leafAt(t);
    const { index, width } = near[0];
    const { index: earliest, first } = near[near.length - 1];
    this.series.addValues((2 * (t - index * width)) / width - 1, far, out);
    const passed = changes.countUpTo(t);
    for (let m = 0; m <= degree; m++) {
      const response = responses[m];
      // The piece that reaches into the near boxes starts there, as far as they are concerned.
      if (m > 0 && first > 0)
        response.addTo(t - earliest * width, changes.rate(m, first - 1, earliest * width - times[first - 1]), out);
      response.addShifted(t, times, jumps[m], first, passed, out);
    }
  }

  /** Adds the size that the convolution would have by t if nothing in it cancelled. Its errors are a share of this. */
  addBound(t: number, out: Float64Array): void {
    const { changes } = this;
    if (t >= changes.onset) this.peaks.addTo(t - changes.onset, changes.swingUpTo(t), out);
  }

  private targetAt(depth: number): Target {
    const length = this.peaks.size * this.series.terms;
    return (this.path[depth] ??= { near: [], far: new Float64Array(length), isLeaf: false });
  }

  /** Climbs from the last leaf to a box that holds t, and goes down again. */
  private leafAt(t: number): Target {
    const { path } = this;
    while (Math.floor(t / path[this.depth].near[0].width) !== path[this.depth].near[0].index) this.depth--;
    while (!path[this.depth].isLeaf) this.descend(t);
    return path[this.depth];
  }

  /** Moves to the half that holds t. The boxes that are no longer near at that width join its series. */
  private descend(t: number): void {
    const { boxes, series } = this;
    const parent = this.path[this.depth];
    const level = this.farField.level(this.depth + 1);
    if (!level) {
      parent.isLeaf = this.isStrained = true;
      return;
    }
    const target = this.targetAt(this.depth + 1);
    const { near, far } = target;
    const { index, width } = parent.near[0];
    const half = t >= (index + 0.5) * width ? 1 : 0;
    series.restrict(half, parent.far, far);
    const count = 2 * parent.near.length - 1 + half;
    near.length = Math.min(count, level.reach + 1);
    for (let distance = 0; distance < count; distance++) {
      const back = distance + 1 - half;
      const box = boxes.halvesOf(parent.near[back >> 1])[1 - (back & 1)];
      if (distance <= level.reach) near[distance] = box;
      else addProduct(level.matrices[distance - level.reach - 1], boxes.momentsOf(box), far);
    }
    target.isLeaf = ++this.depth === DEEPEST || this.isLeaf(target);
  }

  /**
   * Whether the near knots can be summed one by one. They must be few, and their responses must not outgrow the sum so far
   * that rounding shows, as those to the two ends of a very steep ramp soon do.
   */
  private isLeaf({ near }: Target): boolean {
    const { jumps, degree, swings } = this.changes;
    const { last, width } = near[0];
    const { first } = near[near.length - 1];
    if (last - first > MOST_NEAR) return false;
    let terms = 0;
    for (let m = degree; m > 0; m--) {
      for (let j = first; j < last; j++) terms += Math.abs(jumps[m][j]);
      terms *= (near.length * width) / m;
    }
    return Number.EPSILON * terms <= this.accuracy * swings[last - 1];
  }
}

function addProduct(matrix: Float64Array, vector: readonly number[], out: Float64Array): void {
  const { length } = vector;
  // The count of terms is even, and two rows at a time share each entry of the vector.
  for (let row = 0, at = 0; row < out.length; row += 2, at += 2 * length) {
    let upper = 0;
    let lower = 0;
    for (let k = 0; k < length; k++) {
      upper += matrix[at + k] * vector[k];
      lower += matrix[at + length + k] * vector[k];
    }
    out[row] += upper;
    out[row + 1] += lower;
  }
}
