import { gamma, pde, transferFunction } from 'fracsolve';

// Every field is u = t² · 64 x³ (1 − x)³. A shape is a sum of powers of x, as [factor, power].
const SHAPE = [
  [64, 3],
  [-192, 4],
  [192, 5],
  [-64, 6],
];
const derivative = (sum, order) => sum.map(([c, p]) => [(c * gamma(p + 1)) / gamma(p + 1 - order), p - order]);
const at = (sum, x) => sum.reduce((total, [c, p]) => total + c * x ** p, 0);
const text = (sum) => sum.map(([c, p]) => `${c}*x^${p}`).join(' + ');
const [second, left] = [derivative(SHAPE, 2), derivative(SHAPE, 1.6)];
const bothSides = (x) => at(left, x) + at(left, 1 - x);
const drift = derivative(
  SHAPE.flatMap(([a, p]) => derivative(SHAPE, -1).map(([b, q]) => [a * b, p + q])),
  0.6,
);

/** Weak enough for the explicit schemes, and strong enough that a solve without it would miss by far. */
const K = 0.01;

/** For each model: its keys, and the source that makes u the solution. `rate` is the derivative of t² of the order. */
export function knownProblems(order) {
  const factor = 2 / gamma(3 - order);
  const rate = (t) => factor * t ** (2 - order);
  const exact = ({ x, t }) => t * t * at(SHAPE, x);
  const field = (keys, source) => ({ ...keys, domain: { x: [0, 1] }, time: [0, 1], initial: 0, source, exact });
  const diffusing = (keys, transport) =>
    field(
      { derivative: order, diffusion: K, ...keys },
      ({ x, t }) => rate(t) * at(SHAPE, x) - K * t * t * transport(x, t),
    );
  return {
    ode: {
      order,
      initial: [0],
      time: [0, 1],
      rhs: (t, [y], out) => void (out[0] = rate(t) + t * t - y),
      exact: (t, out) => void (out[0] = t * t),
    },
    pde: pde({
      equations: `D[${order}] u = ${K}*u_xx + ${factor}*t^${2 - order}*(${text(SHAPE)}) - ${K}*t^2*(${text(second)})`,
      domain: { x: [0, 1] },
      time: [0, 1],
      initial: 0,
      exact,
    }),
    'transfer-function': transferFunction({
      transfer: `1/(1 + s^${order})`,
      input: `${factor}*t^${2 - order} + t^2`,
      time: [0, 1],
      exact: 't^2',
    }),
    'time-fractional-diffusion': diffusing({}, (x) => at(second, x)),
    'rayleigh-stokes': field(
      { order, viscosity: K, memory: K / 4 },
      ({ x, t }) => 2 * t * at(SHAPE, x) - K * (t * t + rate(t) / 4) * at(second, x),
    ),
    sobolev: field(
      { order, lambda: K, sigma: K },
      ({ x, t }) => rate(t) * at(SHAPE, x) - K * (2 * t + t * t) * at(second, x),
    ),
    'keller-segel': diffusing(
      { orders: { flux: 0.6, gradient: 0.6, diffusion: 1.6, attractant: 1.6 }, chemotaxis: 20 * K },
      (x, t) => at(left, x) + 20 * t * t * at(drift, x),
    ),
    'riesz-diffusion': diffusing({ order: 1.6 }, (x) => -bothSides(x) / (2 * Math.cos(0.8 * Math.PI))),
    'two-sided-diffusion': diffusing({ order: 0.6 }, bothSides),
    'riemann-liouville-diffusion': diffusing({ order: 1.6 }, (x) => at(left, x)),
  };
}
