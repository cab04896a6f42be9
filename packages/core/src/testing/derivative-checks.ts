import type { Complex, Derivative, DerivativeType } from '@fracsolve/core';
import { checkAnalyticAngle } from './analytic-angle.js';
import { demand, runCheck, type ConformanceCheck } from './report.js';

const MODULI = [0.1, 1, 30];

function distance(a: Complex, b: Complex): number {
  return Math.hypot(a.re - b.re, a.im - b.im) / Math.hypot(b.re, b.im);
}

/** Points of the s plane, as [modulus, angle], well inside the sector where the symbol is said to be analytic. */
function samplePoints({ analyticAngle }: Derivative): [number, number][] {
  const widest = Math.min(analyticAngle, Math.PI);
  return widest > 0
    ? MODULI.flatMap((modulus) => [0.2, 0.8].map((share): [number, number] => [modulus, share * widest]))
    : [];
}

function checkMembers(derivative: Derivative, name: string): undefined {
  const { type, order, subtractsInitial, analyticAngle } = derivative;
  demand(type === name, `type must be ${name}, the name of the plugin.`);
  demand(order > 0 && order < Infinity, 'order must be a positive number.');
  demand(typeof subtractsInitial === 'boolean', 'subtractsInitial must be true or false.');
  demand(analyticAngle >= 0, 'analyticAngle must be 0 or more.');
  const { re, im } = derivative.symbol(1e3, 0);
  demand(re > 0 && Math.abs(im) <= 1e-12 * re, 'The symbol must be real and positive for a large real s.');
}

/** The Cauchy–Riemann equations in log s: ∂/∂angle = i · ∂/∂log(modulus). */
function checkAnalytic(derivative: Derivative): undefined {
  const h = 1e-5;
  for (const [modulus, angle] of samplePoints(derivative)) {
    const at = (radial: number, turn: number): Complex => derivative.symbol(modulus * Math.exp(radial), angle + turn);
    const [outer, inner, ahead, behind] = [at(h, 0), at(-h, 0), at(0, h), at(0, -h)];
    const gap = Math.hypot(ahead.re - behind.re + outer.im - inner.im, ahead.im - behind.im - outer.re + inner.re);
    const fault = `The symbol is not analytic at modulus ${modulus} and angle ${angle.toFixed(2)}.`;
    demand(gap <= 1e-4 * h * Math.hypot(outer.re, outer.im), fault);
  }
}

function checkPowers(derivative: Derivative): string | undefined {
  const { powers } = derivative;
  if (!powers) return 'It gives none.';
  for (const [modulus, angle] of samplePoints(derivative)) {
    const sum = (part: (phase: number) => number): number =>
      powers.reduce((total, { order, weight }) => total + weight * modulus ** order * part(order * angle), 0);
    const gap = distance({ re: sum(Math.cos), im: sum(Math.sin) }, derivative.symbol(modulus, angle));
    demand(gap <= 1e-9, 'The powers do not sum to the symbol.');
  }
  return undefined;
}

/** The Laplace transform of the kernel's n-th integral is symbol(s)/s^(1 + n). The rule is trapezoidal in log t. */
function checkKernel(derivative: Derivative): string | undefined {
  if (!derivative.kernel) return 'It gives none.';
  const step = 0.2;
  // A kernel that grows has a transform only for a large s.
  for (const s of derivative.analyticAngle > 0 ? [2, 50] : [50]) {
    for (const integrals of [1, 2, 3]) {
      let transform = 0;
      for (let t = 60 / s; t > 1e-14; t *= Math.exp(-step)) {
        transform += step * t * Math.exp(-s * t) * derivative.kernel(t, integrals);
      }
      const ratio = (transform * s ** (1 + integrals)) / derivative.symbol(s, 0).re;
      const fault = `The transform of kernel(t, ${integrals}) at s = ${s} is ${ratio} times what the symbol implies.`;
      demand(Math.abs(ratio - 1) <= 1e-7, fault);
    }
  }
  return undefined;
}

/** Schemes use different views of one derivative, so its symbol, its powers and its kernel must agree. */
export function checkDerivativeType(type: DerivativeType, given: object): ConformanceCheck[] {
  const create = (): Derivative => type.create(type.options.parse(given), 1e-12);
  return [
    runCheck('members', () => checkMembers(create(), type.name)),
    runCheck('symbol', () => checkAnalytic(create())),
    runCheck('analyticAngle', () => checkAnalyticAngle(create())),
    runCheck('powers', () => checkPowers(create())),
    runCheck('kernel', () => checkKernel(create())),
  ];
}
