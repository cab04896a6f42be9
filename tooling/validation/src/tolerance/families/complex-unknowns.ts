// Complex unknowns, whose real and imaginary parts are compared apart.
import { mittagLeffler } from 'fracsolve';
import type { Families } from '../known-problem.js';
import { collocate } from '../reference/collocation.js';
import { scaled, sum, times } from '../reference/complex.js';

const PARTS = ['h.re', 'h.im'];

export const COMPLEX_UNKNOWNS: Families = {
  /** One level of a fractional Schrödinger equation, with a slight loss. */
  'complex rotation'(random) {
    const [order, energy, loss] = [random.order(0.4), random.decades(0.1, 100), random.decades(1e-3, 0.1)];
    const start = { re: random.between(0.2, 1), im: random.between(-1, 1) };
    return {
      input: {
        complex: true,
        equations: [`i*D[${order}] h = ${energy}*(1 - ${loss}*i)*h`],
        initial: { h: [`${start.re} + ${start.im}*i`] },
      },
      time: [0, random.between(5, 100) / energy ** (1 / order)],
      names: PARTS,
      exact(t) {
        const { re, im } = times(start, mittagLeffler(scaled({ re: loss, im: 1 }, -energy * t ** order), order));
        return [re, im];
      },
    };
  },

  /** The Riccati equation for the characteristic function at the frequency u. */
  'rough Heston'(random) {
    const [order, u, end] = [random.between(0.52, 0.9), random.decades(0.5, 30), random.between(0.2, 2)];
    const [rho, nu, kappa] = [random.between(-0.9, -0.3), random.between(0.1, 0.5), random.between(0.1, 2)];
    function rhs([re, im]: readonly number[]): number[] {
      const h = { re, im };
      const linear = times({ re: -kappa, im: u * rho * nu }, h);
      const slope = sum(scaled({ re: u, im: 1 }, -u / 2), linear, scaled(times(h, h), nu ** 2 / 2));
      return [slope.re, slope.im];
    }
    const step = Math.min(end / 20, (0.3 / (u * nu + kappa)) ** (1 / order));
    return {
      input: {
        complex: true,
        parameters: { u, rho, nu, kappa },
        equations: [`D[${order}] h = -u*(u + i)/2 + (i*u*rho*nu - kappa)*h + (nu*h)^2/2`],
        initial: { h: 0 },
      },
      time: [0, end],
      names: PARTS,
      exact: collocate({ order, rhs, initial: [0, 0], end, step }),
    };
  },
};
