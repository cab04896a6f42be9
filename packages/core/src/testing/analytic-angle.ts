import type { Complex, Derivative } from '@fracsolve/core';
import { demand } from './report.js';

/** The symbol is examined around the moduli exp(k · SPACING), from about 1e-6 to 1e6. */
const SPACING = 2;
const WINDOWS = 7;
/** The width in log s of the Gaussian that picks out the moduli around one of those. */
const WIDTH = 1.5;
/** The integrals reach this far in log s, where the Gaussian has overcome powers of s up to ±12. */
const REACH = 40;
/** A narrower sector would need too fine a rule. */
const NARROWEST = 0.1;
/** The ray that is tested lies at this share of the stated angle. */
const SHARE = 0.97;
/** The trapezoidal rule then has the error exp(−this), which leaves room for a pole of high order on the sector's edge. */
const DECAY = 45;
const TOLERANCE = 1e-7;

interface Integral extends Complex {
  readonly size: number;
}

/**
 * For each `middle`: ∫ symbol(s) · exp(−(log s − middle)²/(2 WIDTH²)) d log s along a ray, and the same integral of the
 * modulus. The trapezoidal rule takes the longest step that suits a symbol with no singularity within `margin` of the ray.
 */
function rayIntegral(derivative: Derivative, angle: number, margin: number): (middle: number) => Integral {
  const step = (2 * Math.PI * Math.min(margin, Math.PI / 2)) / DECAY;
  const farthest = WINDOWS * SPACING + REACH;
  const logs = Array.from({ length: Math.ceil((2 * farthest) / step) }, (_, k) => k * step - farthest);
  const values = logs.map((log) => derivative.symbol(Math.exp(log), angle));
  return (middle) => {
    const sum = { re: 0, im: 0, size: 0 };
    values.forEach(({ re, im }, k) => {
      const x = logs[k] - middle;
      if (Math.abs(x) > REACH) return;
      const factor = step * Math.exp((angle ** 2 - x ** 2) / (2 * WIDTH ** 2));
      const turn = (-x * angle) / WIDTH ** 2;
      sum.re += factor * (re * Math.cos(turn) - im * Math.sin(turn));
      sum.im += factor * (re * Math.sin(turn) + im * Math.cos(turn));
      sum.size += factor * Math.hypot(re, im);
    });
    return sum;
  };
}

/**
 * By Cauchy's theorem, an integral along a ray is the same as along the positive axis unless a singularity lies between
 * them. The symbol is not defined past the negative axis, but a singularity just beyond it still spoils the rule there.
 */
export function checkAnalyticAngle(derivative: Derivative): string | undefined {
  const { analyticAngle } = derivative;
  if (analyticAngle < NARROWEST) return 'It claims no sector that a scheme could use.';
  const angle = Math.min(Math.PI, SHARE * analyticAngle);
  const alongAxis = rayIntegral(derivative, 0, analyticAngle);
  const alongRay = rayIntegral(derivative, angle, analyticAngle - angle);
  for (let k = -WINDOWS; k <= WINDOWS; k++) {
    const [onAxis, onRay] = [alongAxis(k * SPACING), alongRay(k * SPACING)];
    // A branch cut along the positive axis lies between no two rays, but makes the integrals complex.
    const gap = Math.hypot(onRay.re - onAxis.re, onRay.im);
    const fault = `analyticAngle is ${analyticAngle}, but the symbol has a pole, a branch point or a jump at a smaller angle.`;
    const remedy = 'Give the angle of the singularity nearest to the positive axis, or 0 if that is not known.';
    demand(gap <= TOLERANCE * (onAxis.size + onRay.size), `${fault} ${remedy}`);
  }
  return undefined;
}
