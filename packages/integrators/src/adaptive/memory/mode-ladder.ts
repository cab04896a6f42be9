import type { Complex, Derivative } from '@fracsolve/core';
import { over, times } from '../../common/complex.js';
import { symbolAt, type Contour } from './contour.js';
import { NEARLY_WHOLE, RUNG } from '../collocation/step-sizes.js';
import { modeTable, type ModeTable } from './mode-tables.js';

/** A symbol that is analytic to this angle leaves the negative axis a margin of 0.4π, against the 0.5π of a power law. */
const WIDE_SECTOR = 1.4 * Math.PI;
/** Neighbouring rates are at most a factor of 2 apart, however loose the accuracy, as the tails are interpolated on them. */
const WIDEST_STEP = Math.LN2;

/**
 * The ray along which the symbol is read, and the half-width of the sector around it in which the integrand is analytic
 * and bounded. The negative axis gives real modes at half the cost, so it serves unless a singularity lies close.
 */
function chooseRay({ sector }: Contour): { angle: number; margin: number } {
  if (sector >= WIDE_SECTOR) return { angle: Math.PI, margin: Math.min(Math.PI / 2, sector - Math.PI) };
  const margin = (sector - Math.PI / 2) / 2;
  return { angle: Math.PI / 2 + margin, margin };
}

/**
 * The modes on the ray of a contour: the trapezoidal rule in the logarithm of the distance from its corner. Mode k lies
 * at the distance exp(k · step), for every whole number k. On a ray from 0 the weight is step · symbol(−rate)/(iπ),
 * which for one order α is step · sin(πα)/π · rate^α.
 */
export class ModeLadder {
  /** 1 for real rates, and 2 for complex ones. */
  readonly parts: number;
  /** The indices of the table from one mode to the next. */
  readonly stride: number;
  readonly step: number;
  /** Whether the ray starts off 0. The rates then stand on no geometric ladder, and the table does not list them. */
  readonly isShifted: boolean;

  private readonly ray: number;
  private readonly division: number;
  private ownTable?: ModeTable;
  /** Pairs of real and imaginary parts, for the modes from 0 up and for those below. */
  private readonly known: [number[], number[]] = [[], []];

  /** The rule's error, exp(−2π · margin / step) times the size of the symbol around the ray, is at most `accuracy`. */
  constructor(
    readonly derivative: Derivative,
    readonly contour: Contour,
    readonly accuracy: number,
  ) {
    const { angle, margin } = chooseRay(contour);
    const widest = Math.min(WIDEST_STEP, (2 * Math.PI * margin) / -Math.log(accuracy));
    this.ray = angle;
    this.parts = angle === Math.PI ? 1 : 2;
    this.isShifted = contour.shift > 0;
    this.division = Math.ceil(RUNG / widest);
    const spacing = RUNG / this.division;
    this.stride = Math.floor(widest / spacing + NEARLY_WHOLE);
    this.step = this.stride * spacing;
  }

  /** The responses of the modes to a step. A ladder that is only tested never needs them. */
  get table(): ModeTable {
    return (this.ownTable ??= modeTable(this.ray - Math.PI, this.division));
  }

  /** The first mode that is at least this far along the ray. */
  modeAbove(distance: number): number {
    return Math.ceil(Math.log(distance) / this.step);
  }

  /** The rate of the mode that is this far along the ray. */
  rateAt(distance: number): Complex {
    const { shift, height } = this.contour;
    const angle = this.ray - Math.PI;
    return { re: distance * Math.cos(angle) - shift, im: distance * Math.sin(angle) - height };
  }

  /** The real part (0) or the imaginary part (1) of a weight. */
  weight(mode: number, part: number): number {
    const known = this.known[mode < 0 ? 1 : 0];
    const at = 2 * (mode < 0 ? -mode - 1 : mode);
    while (known.length <= at) {
      const { re, im } = this.weightAt(Math.exp((mode < 0 ? -known.length / 2 - 1 : known.length / 2) * this.step));
      known.push(re, im);
    }
    return known[at + part];
  }

  /** The weight that a mode this far along the ray has, on the ladder or off it. */
  weightAt(distance: number): Complex {
    const { re, im } = this.isShifted ? this.shiftedIntegrand(distance) : this.derivative.symbol(distance, this.ray);
    return { re: (this.step / Math.PI) * im, im: this.parts === 1 ? 0 : (-this.step / Math.PI) * re };
  }

  /** symbol(s)/s · ds/d log(distance). On a ray from 0 that is the symbol itself. */
  private shiftedIntegrand(distance: number): Complex {
    const along = { re: distance * Math.cos(this.ray), im: distance * Math.sin(this.ray) };
    const s = { re: this.contour.shift + along.re, im: this.contour.height + along.im };
    // Both are scaled, so that the square of a very fast rate cannot overflow.
    const size = Math.hypot(s.re, s.im);
    const share = over({ re: along.re / size, im: along.im / size }, { re: s.re / size, im: s.im / size });
    return times(symbolAt(this.derivative, s), share);
  }
}
