import { allFinite } from '@fracsolve/core/internal';
import type { NewtonIterate } from './iterate.js';

/** The probes, in multiples of the correction. The later ones are for an equation in which noise hid the first. */
const PROBES = [8, 32, 128];
/** An unknown that is only the rounding of others has a residual like what the probe changes, within this factor. */
const NOISE_MARGIN = 4;
/** A correction is probed as if it were at least this share of the state, so that the probe is not lost in rounding. */
const LEAST_PROBED = 1e-15;

/**
 * Decides whether the equations hold at an iterate. A small correction does not show that: a Jacobian that is far too
 * steep, as that of a stiff contact is once the contact has been left, makes every correction small.
 */
export class NewtonEvidence {
  private readonly probe: Float64Array;
  private readonly change: Float64Array;
  private readonly unused: Float64Array;

  constructor(private readonly iterate: NewtonIterate) {
    [this.probe, this.change, this.unused] = [0, 1, 2].map(() => new Float64Array(iterate.residual.length));
  }

  /**
   * Whether each residual is within its slack, or else is no more than a negligible move of the state changes it by.
   * That move is a few times the correction. It is tried out, so the answer does not rest on the Jacobian.
   * A correction is negligible up to this `share` of its unknown.
   */
  equationsHold(share: number): boolean {
    const { iterate, probe, change } = this;
    const { x, slack, correction, scale, residual } = iterate;
    iterate.scales.pool?.(slack);
    if (this.withinSlack()) return true;
    const isNegligible = (i: number): boolean => Math.abs(correction[i]) <= share * scale[i];
    let relative = 0;
    for (let i = 0; i < x.length; i++) {
      if (isNegligible(i)) relative = Math.max(relative, Math.abs(correction[i]) / scale[i] || 0);
    }
    probe.set(x);
    if (relative === 0) return false;
    for (const multiple of PROBES) {
      const reach = multiple * Math.max(relative, LEAST_PROBED);
      const isFiniteAt = (side: number): boolean => {
        for (let i = 0; i < x.length; i++)
          if (isNegligible(i)) probe[i] = x[i] + side * reach * (correction[i] / relative);
        iterate.equations.residual(probe, change, this.unused);
        return allFinite(change);
      };
      // Where the probe leaves the domain of the equations, the other side serves.
      if (!isFiniteAt(1) && !isFiniteAt(-1)) break;
      for (let i = 0; i < x.length; i++) change[i] = Math.abs(change[i] - residual[i]);
      iterate.scales.pool?.(change);
      for (let i = 0; i < x.length; i++) {
        slack[i] = Math.max(slack[i], isNegligible(i) ? change[i] : NOISE_MARGIN * change[i]);
      }
      if (this.withinSlack()) return true;
    }
    return false;
  }

  withinSlack(): boolean {
    const { residual, slack } = this.iterate;
    for (let i = 0; i < residual.length; i++) if (Math.abs(residual[i]) > slack[i]) return false;
    return true;
  }

  /** Goes this many times as far as the last probe, unless the equations have no value there. */
  moveToProbe(times: number): void {
    const { iterate, probe } = this;
    iterate.x.forEach((value, i) => (probe[i] += (times - 1) * (probe[i] - value)));
    if (iterate.evaluate(probe)) iterate.x.set(probe);
    else iterate.evaluate();
  }
}
