import { gamma } from 'fracsolve';
import type { Random } from '../../random.js';
import type { Units } from '../units.js';

/** The factor in time of a manufactured solution. It is 1 at the start. */
export interface Growth {
  readonly text: string;
  /** Its Caputo derivative, as an expression. */
  readonly derivative: string;
  at(t: number): number;
}

export const STEADY: Growth = { text: '1', derivative: '0', at: () => 1 };

/** 1 + (t/duration)^power. It is singular at the start, as a solution usually is, or smooth. */
export function drawGrowth(random: Random, { duration }: Units, order: number): Growth {
  const power = random.pick([order, 2 * order, 2]);
  const factor = gamma(power + 1) / gamma(power + 1 - order) / duration ** power;
  return {
    text: `(1 + (t/${duration})^${power})`,
    derivative: power === order ? String(factor) : `${factor}*t^${power - order}`,
    at: (t) => 1 + (t / duration) ** power,
  };
}
