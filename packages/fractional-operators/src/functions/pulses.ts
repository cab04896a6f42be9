/** Values of a function, in the order of their times. */
interface Samples {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

interface Pulse {
  readonly height: number;
  readonly width: number;
}

/** What the values taken of a function show of its pulses. A dip counts as a pulse, and so does the gap between two. */
export interface Pulses {
  readonly count: number;
  /** The least width at half height. It is infinite where there is no pulse. */
  readonly narrowest: number;
  /** The longest stretch of time with no value, in which a narrower pulse could hide. */
  readonly widestGap: number;
  /** True when every value was 0. */
  readonly blank: boolean;
}

/** A rise or fall counts once it is this many times the noise. */
const ABOVE_NOISE = 100;
/** Enough to bring any two doubles of like size together. */
const MOST_HALVINGS = 52;
/** A change over this share of the time since the start is a jump. */
const SUDDEN = 1e-9;

/** Keeps the values that are taken of a function over a span, to find the pulses among them. */
export class PulseWatch {
  private readonly times: number[] = [];
  private readonly values: number[] = [];

  /** `roughness` is the noise that f may have, relative to its size. */
  constructor(
    private readonly f: (t: number) => number,
    private readonly start: number,
    private readonly end: number,
    private readonly roughness: number,
  ) {}

  /** f itself, watched. */
  readonly watched = (t: number): number => {
    const value = this.f(t);
    if (t >= this.start && t <= this.end && Number.isFinite(value)) {
      this.times.push(t);
      this.values.push(value);
    }
    return value;
  };

  pulses(): Pulses {
    const order = this.times.map((_, i) => i).sort((a, b) => this.times[a] - this.times[b]);
    const samples = { times: order.map((i) => this.times[i]), values: order.map((i) => this.values[i]) };
    const { times, values } = samples;
    let [area, widestGap] = [0, 0];
    for (let i = 1; i < times.length; i++) {
      const gap = times[i] - times[i - 1];
      area += gap * Math.min(Math.abs(values[i]), Math.abs(values[i - 1]));
      widestGap = Math.max(widestGap, gap);
    }
    const turns = this.turningPoints(values);
    const found = [this.openingPulse(samples)];
    for (let k = 1; k < turns.length - 1; k++) found.push(this.pulseAt(samples, turns[k - 1], turns[k], turns[k + 1]));
    // Rounding near a zero of f makes spikes too, but they have no area.
    const widths = found.flatMap(({ height, width }) => (height * width > this.roughness * area ? [width] : []));
    return {
      count: widths.length,
      narrowest: widths.reduce((a, b) => Math.min(a, b), Infinity),
      widestGap,
      blank: values.every((value) => value === 0),
    };
  }

  private differ(a: number, b: number): boolean {
    return Math.abs(a - b) > ABOVE_NOISE * this.roughness * Math.max(Math.abs(a), Math.abs(b));
  }

  /** The indices of the first value, of the highs and lows in turn, and of the last extreme. */
  private turningPoints(values: readonly number[]): number[] {
    const turns = [0];
    let direction = 0;
    for (let i = 1; i < values.length; i++) {
      const extreme = values[turns[turns.length - 1]];
      const sign = Math.sign(values[i] - extreme);
      if (sign !== 0 && sign === direction) turns[turns.length - 1] = i;
      else if (this.differ(values[i], extreme)) {
        turns.push(i);
        direction = sign;
      }
    }
    return turns;
  }

  /** The pulse at a turning point, between its two neighbours. */
  private pulseAt({ times, values }: Samples, before: number, peak: number, after: number): Pulse {
    const height = Math.min(Math.abs(values[peak] - values[before]), Math.abs(values[peak] - values[after]));
    const sign = Math.sign(values[peak] - values[before]);
    const isInside = (value: number): boolean => sign * (values[peak] - value) < height / 2;
    const ends = [-1, 1].map((side) => {
      let last = peak;
      while (isInside(values[last + side])) last += side;
      return { inside: times[last], outside: times[last + side] };
    });
    const [left, right] = ends;
    // A pulse that few values have met is measured with more, until its width is known to a factor of 2.
    for (let k = 0; k < MOST_HALVINGS && right.outside - left.outside > 2 * (right.inside - left.inside); k++) {
      for (const end of ends) {
        const middle = (end.inside + end.outside) / 2;
        end[isInside(this.f(middle)) ? 'inside' : 'outside'] = middle;
      }
    }
    return { height, width: right.inside - left.inside };
  }

  /** A pulse that is under way at the start has no rise. Only a jump at its end tells it from a fast decay. */
  private openingPulse({ times, values }: Samples): Pulse {
    for (let i = 1; i < times.length; i++) {
      const [height, width] = [Math.abs(values[i] - values[i - 1]), times[i] - this.start];
      const isJump = times[i] - times[i - 1] < SUDDEN * width && this.differ(values[i], values[i - 1]);
      if (isJump && height > Math.abs(values[i] - values[0]) / 2) return { height, width };
    }
    return { height: 0, width: 0 };
  }
}
