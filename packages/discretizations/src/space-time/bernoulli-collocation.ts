import { schema, type Interval } from '@fracsolve/core';
import { spansOf } from '../common/spans.js';
import { chebyshevZeros, gradedRule, legendreMoments } from './conditions.js';
import { lengthOf, type TimeAxis } from './design.js';
import { solveSpectral } from './engine.js';
import { spectralKeys, spectralScheme, type SpectralOptions } from './scheme.js';
import { chebyshevCollocated } from './space-bases.js';
import { along } from './tensor.js';
import { collocatedInTime, powersOfTime, type TimeBasis } from './time-bases.js';

export interface BernoulliCollocationOptions extends SpectralOptions {
  /** `projected` replaces the time derivative by its projection onto the basis, as the paper does. The default is `exact`. */
  readonly derivative?: 'exact' | 'projected';
}

declare module '@fracsolve/core' {
  interface SpaceTimeSchemes {
    'bernoulli-collocation': BernoulliCollocationOptions;
  }
}

/** The basis with each derivative replaced by its projection onto the polynomials up to the degree. */
function withProjectedMemory(basis: TimeBasis, degree: number): TimeBasis {
  const length = lengthOf(basis.span);
  const moments = legendreMoments(degree + 1, length, gradedRule(degree, length));
  const legendre = powersOfTime(basis.span, degree + 1, 0);
  return {
    ...basis,
    memory: (derivative, offsets) =>
      along(legendre.values(offsets), along(moments.weights, basis.memory(derivative, moments.offsets))),
  };
}

/** The initial value takes the place of the first Chebyshev zero. */
function timeAxis(span: Interval, degree: number, projected: boolean): TimeAxis {
  const basis = powersOfTime(span, degree, 1);
  const offsets = chebyshevZeros(degree + 1, lengthOf(span)).subarray(1);
  return collocatedInTime(projected ? withProjectedMemory(basis, degree) : basis, offsets);
}

/**
 * Collocation in orthonormal Bernoulli polynomials (Heydari, Rashid and Jarad 2023). The equation holds at the Chebyshev
 * zeros of each axis, where the boundary conditions replace the outermost ones and the initial value the earliest.
 */
export const bernoulliCollocation = /* @__PURE__ */ spectralScheme<BernoulliCollocationOptions>({
  name: 'bernoulli-collocation',
  summary: 'Collocation with polynomials in space and time, for smooth solutions',
  options: /* @__PURE__ */ schema.object({
    .../* @__PURE__ */ spectralKeys(2, 1),
    derivative: /* @__PURE__ */ schema.withDefault(
      /* @__PURE__ */ schema.choice(['exact', 'projected']),
      'exact',
      'The time derivative at the nodes: exact, or projected onto the basis first, which is less accurate.',
    ),
  }),
  solve: (task, options) =>
    solveSpectral(task, options, ([inTime, ...inSpace], span, checking) => ({
      time: timeAxis(span, inTime, options.derivative === 'projected' && !checking),
      space: spansOf(task.equation.domain).map((each, i) => chebyshevCollocated(each, inSpace[i])),
    })),
});
