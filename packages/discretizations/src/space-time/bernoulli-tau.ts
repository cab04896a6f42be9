import { schema, type Derivative, type Interval } from '@fracsolve/core';
import { gaussLegendre, type Rule } from '@fracsolve/quadrature';
import { spansOf } from '../common/spans.js';
import { gradedRule, legendreMoments, legendreZeros } from './conditions.js';
import { lengthOf, timesOf, type SpaceAxis, type TestedDerivative, type TimeAxis } from './design.js';
import { solveSpectral } from './engine.js';
import { kernelOf, wholeWeight } from './kernel.js';
import { spectralKeys, spectralScheme, type SpectralOptions } from './scheme.js';
import { polynomials } from './space-bases.js';
import { addTo, along, inverse, matrixOf, type Tensor } from './tensor.js';
import { kernelColumn, powersOfTime } from './time-bases.js';

declare module '@fracsolve/core' {
  interface SpaceTimeSchemes {
    'bernoulli-tau': SpectralOptions;
  }
}

/** Gauss nodes beyond the degree, so that the projection of the source adds nothing to the error. */
const SPARE_NODES = 12;

function spaceAxis(span: Interval, degree: number): SpaceAxis {
  const length = lengthOf(span);
  const rule = gaussLegendre(degree + SPARE_NODES, [0, length]);
  const [tests, fit] = [degree - 1, degree + 1].map((count) => legendreMoments(count, length, rule));
  return { ...polynomials(span, degree), tests, fit };
}

/** The operational matrix of integration, on coefficients: ∫ L_k = length · (L_(k+1) − L_(k−1)) / (4k + 2), cut off. */
function integration(size: number, length: number): Tensor {
  return matrixOf(size, size, (i, k) => {
    const sign = i === k + 1 || i + k === 0 ? 1 : i === k - 1 ? -1 : 0;
    return (sign * length) / (4 * k + 2);
  });
}

/** The part of the kernel's integral that a rule misses, which lies before its first node. */
function missedMass(derivative: Derivative, { nodes, weights }: Rule, length: number): number {
  const kernel = kernelOf(derivative);
  return nodes.reduce((rest, t, i) => rest - weights[i] * kernel(t, 0), kernel(length, 1));
}

/**
 * A Riemann–Liouville derivative of the initial value is as singular as its kernel, and so is a source that balances it.
 * The first weight takes up the missed mass, so that the rule is accurate for both.
 */
function timeRule(span: Interval, degree: number, derivatives: readonly Derivative[]): Rule {
  const length = lengthOf(span);
  const { nodes, weights } = gradedRule(degree, length);
  const rule = { nodes: timesOf(span, nodes).map((t) => t - span[0]), weights };
  const singular = derivatives.find(({ subtractsInitial }) => !subtractsInitial);
  const height = singular && kernelOf(singular)(rule.nodes[0], 0);
  if (singular && height) weights[0] += (missedMass(singular, rule, length) - wholeWeight(singular)) / height;
  return rule;
}

function timeAxis(span: Interval, degree: number, derivatives: readonly Derivative[]): TimeAxis {
  const [size, length] = [degree + 1, lengthOf(span)];
  const basis = powersOfTime(span, size, 0);
  const rule = timeRule(span, degree, derivatives);
  const tests = legendreMoments(size, length, rule);

  function differentiate(derivative: Derivative): TestedDerivative {
    // The equation is tested after one integration P, which turns u_t into u − u(0). So here u_t is P⁻¹ (u − u(0)).
    if (derivative.powers?.every(({ order }) => order === 1)) {
      return { matrix: inverse(integration(size, length / wholeWeight(derivative))) };
    }
    const ofOne = along(tests.weights, kernelColumn(derivative, rule.nodes));
    const missed = missedMass(derivative, rule, length);
    const ofJump = ofOne.values.map((value, i) => value + (missed * (-1) ** i * (2 * i + 1)) / length);
    const matrix = along(tests.weights, basis.memory(derivative, rule.nodes));
    addTo(
      matrix,
      matrixOf(size, size, (i, k) => ofJump[i] * (-1) ** k),
    );
    return { matrix, ofOne: derivative.subtractsInitial ? undefined : ofOne };
  }
  return { ...basis, tests, fit: { offsets: legendreZeros(size, length) }, differentiate };
}

/**
 * The tau method in orthonormal Bernoulli polynomials (Pourbabaee and Saadatmandi). The residual of the equation,
 * integrated once in time, is orthogonal to the polynomials up to the degree in t, and up to two less in space. The
 * boundary conditions hold at the Legendre zeros in t, and the initial value holds weakly.
 */
export const bernoulliTau = /* @__PURE__ */ spectralScheme<SpectralOptions>({
  name: 'bernoulli-tau',
  summary: 'The tau method with polynomials in space and time, for smooth solutions',
  options: /* @__PURE__ */ schema.object(/* @__PURE__ */ spectralKeys(2, 1)),
  solve: (task, options) =>
    solveSpectral(task, options, ([inTime, ...inSpace], span) => ({
      time: timeAxis(span, inTime, task.derivatives),
      space: spansOf(task.equation.domain).map((each, i) => spaceAxis(each, inSpace[i])),
    })),
});
