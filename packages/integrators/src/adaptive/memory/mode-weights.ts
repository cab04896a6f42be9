import type { Complex } from '@fracsolve/core';
import { risingModes, type Mode } from './contour.js';
import type { ModeLadder } from './mode-ladder.js';

/** The modes at each end of the ladder that stand in for all beyond it. */
const TAIL_NODES = 5;

/** The rates of neighbouring tail nodes differ by at least exp of this, about 2, so that the interpolation is well conditioned. */
const NODE_SPACING = 0.6;

/**
 * The slow tail starts at rate · span = factor · accuracy^(1/power). Its modes are interpolated in the rate from the corner
 * and the tail nodes, which leaves an error like (rate · span)^power. The factor is fitted, and `modeError` tests it.
 */
const SLOW_TAIL = { factor: 0.6, power: TAIL_NODES + 1 };

/**
 * The fast tail starts at rate · step = factor · accuracy^(−1/power). A fast mode adds rate⁻² times a function that is
 * interpolated in 1/rate, which leaves an error like rate^−(2 + TAIL_NODES). The weights grow like rate^α and take some of
 * that back: ½ at the middle order. The factor is fitted, near the rate at which a Radau step begins to damp a mode fully.
 */
const FAST_TAIL = { factor: 60, power: 2 + TAIL_NODES - 1 / 2 };

/** The fast tail is interpolated as if no step were longer than this over the distance from 0 to the contour's corner. */
const LONGEST_AT_CORNER = 4;

/**
 * What a mode adds to symbol(s) − symbol(2s)/2, a combination in which a term in s cancels. That is the mean of
 * weight/((1 + z)(2 + z)), with z = rate/s, over the mode and its complex conjugate.
 */
export function withoutSlope(weight: Complex, rate: Complex, s: Complex): Complex {
  // This is |s| without its square, which could overflow, and without Math.hypot, which is slow.
  const size = s.re * Math.sqrt(1 + (s.im / s.re) ** 2);
  const cos = s.re / size;
  const sin = s.im / size;
  const sum = { re: 0, im: 0 };
  for (let sign = -1; sign <= 1; sign += 2) {
    const x = (rate.re * cos + sign * rate.im * sin) / size;
    const y = (sign * rate.im * cos - rate.re * sin) / size;
    const re = (1 + x) * (2 + x) - y * y;
    const im = (3 + 2 * x) * y;
    const half = 0.5 / (re * re + im * im);
    sum.re += half * (weight.re * re + sign * weight.im * im);
    sum.im += half * (sign * weight.im * re - weight.re * im);
  }
  return sum;
}

/** Row i holds the coefficients of the polynomial that is 1 at ratio^i, and 0 at the other powers of the ratio. */
function lagrangeCoefficients(ratio: number): number[][] {
  const nodes = Array.from({ length: TAIL_NODES }, (_, i) => ratio ** i);
  return nodes.map((own) => {
    const coefficients = nodes.map((_, power): number => (power === 0 ? 1 : 0));
    for (const other of nodes) {
      if (other === own) continue;
      for (let power = TAIL_NODES - 1; power >= 0; power--) {
        coefficients[power] = ((power ? coefficients[power - 1] : 0) - other * coefficients[power]) / (own - other);
      }
    }
    return coefficients;
  });
}

/**
 * The weights of the finitely many modes that a step needs. Slot 0 is the mode at the corner of the contour, which
 * has the rate 0 unless that is shifted. The modes of the contour's rising part follow, and then those of the ladder.
 *
 * A mode that hardly decays over the whole span is smooth in its rate. One that dies early in the step contributes
 * rate⁻² times a smooth function of 1/rate. So both tails are interpolated from a few modes at the ends of the ladder,
 * and only change the weights of those.
 */
export class ModeWeights {
  /** A slot of the ladder holds the mode `offset + slot`. */
  readonly offset: number;
  /** The real part of each slot's weight, followed by the imaginary part where rates are complex. */
  values = new Float64Array(0);
  /** The slots in use. */
  count = 0;

  /** The slowest mode of the ladder that has a slot, and that slot. */
  private readonly bottom: number;
  private readonly bottomSlot: number;
  private readonly rising: readonly Mode[];
  /** The weights before the fast tail is added to the last nodes. */
  private plain = new Float64Array(0);
  private readonly parts: number;
  /** The modes from one tail node to the next. */
  readonly gap: number;
  /** Row i has the coefficients of the polynomial that is 1 at tail node i, and 0 at the others. */
  readonly lagrange: number[][];
  /** The modes over which a tail falls below the accuracy. */
  private readonly reach: number;
  /** The largest rate · step that needs a mode of its own. */
  private readonly fastest: number;
  private readonly longest: number;
  private readonly shares: number[][] = [];
  /** For each slot as the last, and each part: the moments of the tail above it. */
  private fastMoments = new Float64Array(0);

  constructor(
    private readonly ladder: ModeLadder,
    private readonly span: number,
  ) {
    const { derivative, contour, accuracy, step } = ladder;
    this.parts = ladder.parts;
    this.gap = Math.ceil(NODE_SPACING / step);
    this.lagrange = lagrangeCoefficients(Math.exp(this.gap * step));
    this.reach = Math.ceil(-Math.log(accuracy) / step);
    this.bottom = ladder.modeAbove((SLOW_TAIL.factor * accuracy ** (1 / SLOW_TAIL.power)) / span) - 1;
    this.fastest = FAST_TAIL.factor * accuracy ** (-1 / FAST_TAIL.power);
    this.longest = LONGEST_AT_CORNER / (contour.shift + contour.height);
    this.rising = risingModes(derivative, contour, span, accuracy);
    this.bottomSlot = 1 + this.rising.length;
    this.offset = this.bottom - this.bottomSlot;
  }

  /** The rate of the mode in a slot. */
  rate(slot: number): Complex {
    const { ladder } = this;
    if (slot >= this.bottomSlot) return ladder.rateAt(Math.exp((this.offset + slot) * ladder.step));
    return slot === 0 ? ladder.rateAt(0) : this.rising[slot - 1].rate;
  }

  /** Sets `count` and `values` for a step of this length. */
  select(length: number): void {
    const count = this.ladder.modeAbove(this.fastest / Math.min(length, this.longest)) - this.offset + 1;
    if (count === this.count) return;
    const { parts, gap, lagrange } = this;
    if (count * parts > this.plain.length) this.extend(count + this.reach);
    const { values, plain, fastMoments } = this;
    for (let at = Math.max(0, this.count - TAIL_NODES * gap) * parts; at < this.count * parts; at++)
      values[at] = plain[at];
    this.count = count;
    for (let part = 0; part < parts; part++) {
      const moments = ((count - 1) * parts + part) * TAIL_NODES;
      for (let i = 0; i < TAIL_NODES; i++) {
        let sum = 0;
        for (let power = 0; power < TAIL_NODES; power++) sum += lagrange[i][power] * fastMoments[moments + power];
        values[(count - 1 - i * gap) * parts + part] += sum * Math.exp(-2 * i * gap * this.ladder.step);
      }
    }
  }

  /** How much of each tail node, from the last down, makes up the mode that is `distance` above the last. */
  sharesAbove(distance: number): readonly number[] {
    const { step } = this.ladder;
    const x = Math.exp(-distance * step);
    return (this.shares[distance] ??= this.lagrange.map(
      (coefficients, i) =>
        x * Math.exp(-i * this.gap * step) * coefficients.reduceRight((sum, entry) => sum * x + entry),
    ));
  }

  /** Computes the weights and the tails for this many slots. */
  private extend(slots: number): void {
    const { parts, ladder, offset } = this;
    const known = this.plain;
    this.plain = new Float64Array(slots * parts);
    this.plain.set(known);
    this.fastMoments = new Float64Array(slots * parts * TAIL_NODES);
    for (let part = 0; part < parts; part++) {
      for (let slot = Math.max(this.bottomSlot, known.length / parts); slot < slots; slot++)
        this.plain[slot * parts + part] = ladder.weight(offset + slot, part);
      this.sumFastTails(part, slots);
    }
    if (known.length === 0) this.setSlowWeights();
    this.values = this.plain.slice();
  }

  private setSlowWeights(): void {
    this.rising.forEach(({ weight }, k) => this.plain.set([weight.re, weight.im], 2 * (k + 1)));
    for (let part = 0; part < this.parts; part++) this.foldSlowTail(part);
    if (this.ladder.isShifted) return;
    this.plain.fill(0, 0, this.parts);
    this.plain[0] = this.weightAtRateZero();
  }

  /** The moments Σ weight_k (rate_top / rate_k)^(2 + power) over k above each top, by recurrence from far above. */
  private sumFastTails(part: number, slots: number): void {
    const { ladder, offset, parts } = this;
    for (let power = 0; power < TAIL_NODES; power++) {
      const ratio = Math.exp(-(2 + power) * ladder.step);
      for (let slot = slots + this.reach, moment = 0; slot >= this.bottomSlot; slot--) {
        moment = ratio * (moment + ladder.weight(offset + slot + 1, part));
        if (slot < slots) this.fastMoments[(slot * parts + part) * TAIL_NODES + power] = moment;
      }
    }
  }

  /** Adds the modes below `bottom` to the corner and the first nodes, by interpolating (mode − corner mode)/distance. */
  private foldSlowTail(part: number): void {
    const { ladder, bottom, bottomSlot, gap, parts, plain } = this;
    for (let mode = bottom - this.reach; mode < bottom; mode++) plain[part] += ladder.weight(mode, part);
    for (let power = 0; power < TAIL_NODES; power++) {
      const ratio = Math.exp(-(1 + power) * ladder.step);
      let moment = 0;
      for (let mode = bottom - this.reach; mode < bottom; mode++) moment = ratio * (moment + ladder.weight(mode, part));
      for (let i = 0; i < TAIL_NODES; i++) {
        const share = this.lagrange[i][power] * moment * Math.exp(-i * gap * ladder.step);
        plain[(bottomSlot + i * gap) * parts + part] += share;
        plain[part] -= share;
      }
    }
  }

  /**
   * What the symbol still lacks near s = 1/span. On a ray from 0 this replaces the sum of the slow weights, which
   * converges slowly at a small order, and not at all at order 0.
   */
  private weightAtRateZero(): number {
    const { ladder, offset, parts, plain, span } = this;
    const s = { re: 1 / span, im: 0 };
    let lack = ladder.derivative.symbol(s.re, 0).re - ladder.derivative.symbol(2 * s.re, 0).re / 2;
    for (let slot = 1, top = ladder.modeAbove(s.re) + this.reach - offset; slot < top; slot++) {
      const folded = slot * parts < plain.length;
      const re = folded ? plain[slot * parts] : ladder.weight(offset + slot, 0);
      const im = folded && parts === 2 ? plain[2 * slot + 1] : ladder.weight(offset + slot, 1);
      lack -= withoutSlope({ re, im }, this.rate(slot), s).re;
    }
    return 2 * lack;
  }
}
