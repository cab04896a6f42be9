// Holds docs/derivatives.md to the product. Each formula of the page is written out here once more, with plain quadrature
// and differences, and must give both the value that the page prints and the one that a solve gives.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  createDefaultSolver,
  gamma,
  kellerSegel,
  readProblem,
  riemannLiouvilleDiffusion,
  rieszDiffusion,
  sampledDerivative,
  solve,
  twoSidedDiffusion,
} from 'fracsolve';

const page = readFileSync(new URL('../../../docs/derivatives.md', import.meta.url), 'utf8');
const [timeFile, resetFile, spaceFile] = [...page.matchAll(/^```yaml\n(.*?)^```/gms)].map((match) => match[1]);
/** The tables of values, by the first code in each row. */
const printed = new Map(
  [...page.matchAll(/^\| `(.+?)`.*\| (-?\d\.\d{6}) +\|$/gm)].map(([, written, value]) => [written, Number(value)]),
);
const { PI, sin, cos, exp } = Math;

function solveFile(text) {
  const { problem, options } = readProblem(text);
  return solve(problem, options);
}

function expectPrinted(written, value) {
  expect(printed.get(written), `${written} is ${value.toFixed(6)}`).toBeCloseTo(value, 6);
}

/** ∫ f from 0 to `length` by the tanh-sinh rule, which takes powers at both ends. f also gets the distance to the far end. */
function integrate(f, length) {
  const step = 1 / 16;
  let sum = 0;
  for (let k = -88; k <= 88; k++) {
    const stretched = PI * Math.sinh(k * step);
    const [near, far] = [1 / (1 + exp(-stretched)), 1 / (1 + exp(stretched))];
    sum += f(length * near, length * far) * near * far * PI * Math.cosh(k * step);
  }
  return sum * step * length;
}

/** The first or the second derivative, by five-point differences. */
function differentiate(f, x, times) {
  const h = 1e-3;
  const weights = times === 1 ? [1, -8, 0, 8, -1] : [-1, 16, -30, 16, -1];
  return weights.reduce((sum, weight, k) => sum + weight * f(x + (k - 2) * h), 0) / (12 * h ** times);
}

function mittagLefflerSeries(z, a, b = 1, c = 1) {
  let sum = 0;
  for (let k = 0, factor = 1; k < 80; factor *= (z * (c + k)) / ++k) sum += factor / gamma(a * k + b);
  return sum;
}

/** I^order f at t. */
const integral = (f, order, t) => integrate((lag, past) => lag ** (order - 1) * f(past), t) / gamma(order);

/** The Riemann–Liouville derivative from 0, which in space is the left one. */
function left(f, order, x) {
  const m = Math.ceil(order);
  return differentiate((at) => integral(f, m - order, at), x, m);
}

/** The right derivative on [0, 1]. */
function right(f, order, x) {
  const m = Math.ceil(order);
  const toEnd = (at) => integrate((lag, rest) => lag ** (m - order - 1) * f(1 - rest), 1 - at) / gamma(m - order);
  return (-1) ** m * differentiate(toEnd, x, m);
}

const riesz = (f, order, x) => -(left(f, order, x) + right(f, order, x)) / (2 * cos((PI * order) / 2));

/** The second form of the Riesz derivative, for x up to 1/2 and a function that is 0 outside [0, 1]. */
function rieszByJumps(f, order, x) {
  const inside = (at) => (at > 0 && at < 1 ? f(at) : 0);
  const jump = (z) => (inside(x + z) - 2 * f(x) + inside(x - z)) / z ** (1 + order);
  // The shortest jumps would cancel in rounding, and follow from the curvature. The longest leave the interval both ways.
  const shortest = 1e-3;
  const short = (differentiate(f, x, 2) * shortest ** (2 - order)) / (2 - order);
  const between = (from, to) => integrate((z) => jump(from + z), to - from);
  const long = (-2 * f(x) * (1 - x) ** -order) / order;
  const sum = short + between(shortest, x) + between(x, 1 - x) + long;
  return (gamma(1 + order) * sin((PI * order) / 2) * sum) / PI;
}

const y = (t) => 1 + t * t;
/** A kernel against y′ or y″, at t = 1. */
const convolve = (kernel, m) => integrate((lag, past) => kernel(lag) * (m === 1 ? 2 * past : 2), 1);

function tempered(order, rate) {
  const m = Math.ceil(order);
  return convolve((t) => exp(-rate * t) * t ** (m - order - 1), m) / gamma(m - order);
}
const caputo = (order) => tempered(order, 0);

const IN_TIME = {
  'I[0.5] y': () => integral(y, 0.5, 1),
  'D[0.5] y': () => caputo(0.5),
  'D[1.5] y': () => caputo(1.5),
  '{ type: riemann-liouville, order: 0.5 }': () => left(y, 0.5, 1),
  '{ type: tempered, order: 0.5, rate: 2 }': () => tempered(0.5, 2),
  '{ type: tempered, order: 1.5, rate: 2 }': () => tempered(1.5, 2),
  '{ type: prabhakar, order: 0.6, rho: 0.8, gamma: 0.5, omega: -1 }': () =>
    convolve((t) => t ** -0.6 * mittagLefflerSeries(-(t ** 0.8), 0.8, 0.4, -0.5), 1),
  '{ type: caputo-fabrizio, order: 0.6 }': () => convolve((t) => exp((-0.6 * t) / 0.4), 1) / 0.4,
  '{ type: atangana-baleanu, order: 0.6, normalization: 0.8 }': () =>
    (0.8 / 0.4) * convolve((t) => mittagLefflerSeries((-0.6 * t ** 0.6) / 0.4, 0.6), 1),
  '{ order: [{ order: 0.3, weight: 2 }, { order: 0.8 }] }': () => 2 * caputo(0.3) + caputo(0.8),
  // The Caputo derivative of t² is 2 t^(2 − α)/Γ(3 − α), which also holds where the order nears 1.
  '{ order: { weight: 4*alpha, over: [0, 1] } }': () => integrate((order) => (4 * order * 2) / gamma(3 - order), 1),
  'D[0.5 + t/4] y': () => caputo(0.75),
  'I[0.5 + t/4] y': () => integral(y, 0.75, 1),
};

describe('in time', () => {
  test.each(Object.keys(IN_TIME))('%s', (written) => {
    const value = IN_TIME[written]();
    const text = timeFile.replace(written.startsWith('{') ? /(?<=K: ).*/ : 'D[K] y', written);
    expect(solveFile(text).value({ t: 1 }, 'w')).toBeCloseTo(value, 7);
    expectPrinted(written, value);
  });

  const s = 1.7;
  test.each([
    [{ type: 'caputo', order: 1.5 }, s ** 1.5],
    [{ type: 'riemann-liouville', order: 0.6 }, s ** 0.6],
    [{ type: 'tempered', order: 1.6, rate: 2 }, s ** 2 * (s + 2) ** (1.6 - 2)],
    [{ type: 'prabhakar', order: 0.6, rho: 0.8, gamma: 0.5, omega: -1 }, s ** 0.6 * (1 + s ** -0.8) ** 0.5],
    [{ type: 'caputo-fabrizio', order: 0.6, normalization: 0.8 }, (0.8 * s) / (0.4 * s + 0.6)],
    [{ type: 'atangana-baleanu', order: 0.6, normalization: 0.8 }, (0.8 * s ** 0.6) / (0.4 * s ** 0.6 + 0.6)],
  ])('the symbol of %j', ({ type, ...options }, symbol) => {
    const types = createDefaultSolver().plugins('derivative');
    const derivative = types.find(({ name }) => name === type).create(options, 1e-12);
    expect(derivative.symbol(s, 0).re).toBeCloseTo(symbol, 12);
  });

  test('the Grünwald–Letnikov sum is taken as written, and nears the Riemann–Liouville derivative', () => {
    const steps = 1000;
    let sum = 0;
    for (let k = 0, weight = 1; k <= steps; weight *= (k - 0.5) / ++k) sum += weight * y(1 - k / steps);
    const samples = Array.from({ length: steps + 1 }, (_, k) => y(k / steps));
    const derivative = sampledDerivative(samples, 1 / steps, { type: 'grunwald-letnikov', order: 0.5 });
    expect(derivative[steps]).toBeCloseTo(sum * steps ** 0.5, 9);
    expect(derivative[steps]).toBeCloseTo(left(y, 0.5, 1), 2);
  });

  const withK = (type, equation) =>
    solveFile(`
      model: ode
      derivatives: { K: { type: ${type} } }
      equations: ["${equation}"]
      initial: { y: 1 }
      time: [0, 1]`);

  test('a Riemann–Liouville derivative takes an initial value only beside a higher derivative', () => {
    expect(() => withK('riemann-liouville, order: 0.5', 'D[K] y = -y')).toThrow('no continuous solution');
    // The transform of the solution is 1/(s + √s).
    const solution = withK('riemann-liouville, order: 0.5', "y' + D[K] y = 0");
    expect(solution.at(1)[0]).toBeCloseTo(mittagLefflerSeries(-1, 0.5), 5);
  });

  test.each([
    ['caputo-fabrizio', 1],
    ['atangana-baleanu', 0.6],
  ])('%s solves the integral form', (type, beta) => {
    const solution = withK(`${type}, order: 0.6, normalization: 0.8`, 'D[K] y = cos(t)');
    expect(solution.at(1)[0]).toBeCloseTo(1 + (0.4 * cos(1) + 0.6 * integral(cos, beta, 1)) / 0.8, 5);
    expect(withK(`${type}, order: 0.5`, 'D[K] y = -y').at(0)[0]).toBeCloseTo(2 / 3, 6);
  });

  test('a reset adds its jump, and keeps the memory', () => {
    const value = -1 + integral(() => 1, 0.5, 1);
    expect(solveFile(resetFile).at(1)[0]).toBeCloseTo(value, 5);
    expect(page).toContain(`y(1) = ${value.toFixed(6)}`);
  });
});

const dome = (order) => (x) => (x - x * x) ** (order / 2) / gamma(1 + order);
const ramp = (x) => x ** 0.5 / gamma(1.5);
const arch = (x) => (x ** 0.5 - x ** 1.5) / gamma(2.5);

/** Each steady equation, with its solution and the definitions that must bear that out. */
const STEADY = {
  'leftDerivative(u, 0.5) = 1': [ramp, left],
  'rightDerivative(u, 0.5) = 1': [(x) => ramp(1 - x), right],
  'leftDerivative(u, 1.5) = -1': [arch, left],
  'rightDerivative(u, 1.5) = -1': [(x) => arch(1 - x), right],
  'riesz(u, 0.5) = -1': [dome(0.5), riesz, rieszByJumps],
  'riesz(u, 1) = -1': [dome(1), rieszByJumps],
  'riesz(u, 1.5) = -1': [dome(1.5), riesz, rieszByJumps],
};

/** The operators on 1 + sin 2x, at x = 1/4. */
const ON_A_RING = {
  'leftDerivative(u, 0.5)': 2 ** 0.5 * sin(0.5 + PI / 4),
  'rightDerivative(u, 0.5)': 2 ** 0.5 * sin(0.5 - PI / 4),
  'riesz(u, 1.5)': -(2 ** 1.5) * sin(0.5),
  'spectralLaplacian(u, 0.75)': 2 ** 1.5 * sin(0.5),
  'spectralLaplacian(u, -1)': 2 ** -2 * sin(0.5),
};
const SPECTRAL = 'spectralLaplacian(u, 0.75) = 1';
const TWO_SIDED = 'order: 0.6, diffusion: { left: 1 + x, right: 2 }';
const ATTRACTANT = 'attractantDiffusion: 0.1';

// A sum of powers is a list of [factor, power], on which a left derivative or integral acts term by term.
const BUMP = [
  [1, 2],
  [-2, 3],
  [1, 4],
];
const sumAt = (terms, x) => terms.reduce((sum, [factor, power]) => sum + factor * x ** power, 0);
const leftOf = (terms, order) => terms.map(([c, p]) => [(c * gamma(p + 1)) / gamma(p + 1 - order), p - order]);
const bump = (x) => sumAt(BUMP, x);
const leftOfBump = (order, x) => sumAt(leftOf(BUMP, order), x);
const rightOfBump = (order, x) => leftOfBump(order, 1 - x);

/** Under a source that cancels the model's operator, the bump must stay as it is. */
function expectBumpToRest(model, keys, operator) {
  const data = { initial: ({ x }) => bump(x), source: ({ x }) => -operator(x), domain: { x: [0, 1] }, time: [0, 1] };
  const solution = solve(model({ ...keys, ...data }), { rtol: 1e-5 });
  for (const x of [0.25, 0.6]) expect(solution.value({ x, t: 1 }, 'u')).toBeCloseTo(bump(x), 5);
  return solution;
}

describe('in space', () => {
  const solveSteady = (equation, more = '') =>
    solveFile(spaceFile.replace(/(?<=equations: ).*/, equation) + more).value({ x: 0.25, t: 0 }, 'u');

  test.each(Object.keys(STEADY))('%s', (written) => {
    const [u, ...definitions] = STEADY[written];
    const [order, rightSide] = written.match(/-?[\d.]+/g).map(Number);
    for (const definition of definitions)
      for (const x of [0.25, 0.4]) expect(definition(u, order, x)).toBeCloseTo(rightSide, 5);
    expect(solveSteady(written)).toBeCloseTo(u(0.25), 5);
    expectPrinted(written, u(0.25));
  });

  test('the spectral Laplacian acts on the eigenfunctions of the boundary conditions', () => {
    let value = 0;
    for (let k = 1; k < 20_000; k += 2) value += (4 / (k * PI)) * (k * PI) ** -1.5 * sin((k * PI) / 4);
    expect(solveSteady(SPECTRAL)).toBeCloseTo(value, 5);
    expectPrinted(SPECTRAL, value);
    // The harmonic function with these data is x.
    expect(solveSteady(SPECTRAL, 'boundary: { left: 0, right: 1 }')).toBeCloseTo(value + 0.25, 5);
    const walls = 'boundary: { left: { gradient: 0 }, right: { gradient: 0 } }';
    const between = solveSteady('u + spectralLaplacian(u, 0.75) = 1 + cos(pi*x)', walls);
    expect(between).toBeCloseTo(1 + cos(PI / 4) / (1 + PI ** 1.5), 5);
  });

  test.each(Object.entries(ON_A_RING))('%s on a ring', (written, value) => {
    const solution = solveFile(`
      model: pde
      equations: ["u_t = 0", "w = ${written}"]
      domain: { x: [0, 2*pi] }
      boundary: periodic
      initial: { u: 1 + sin(2*x) }
      time: [0, 1]`);
    expect(solution.value({ x: 0.25, t: 1 }, 'w')).toBeCloseTo(value, 5);
    expectPrinted(written, value);
  });

  test('the named models have the same left and Riesz derivatives', () => {
    expect(leftOfBump(1.6, 0.25)).toBeCloseTo(left(bump, 1.6, 0.25), 7);
    expect(rightOfBump(0.6, 0.25)).toBeCloseTo(right(bump, 0.6, 0.25), 7);
    expectBumpToRest(riemannLiouvilleDiffusion, { order: 1.6 }, (x) => leftOfBump(1.6, x));
    const symmetric = (x) => -(leftOfBump(1.6, x) + rightOfBump(1.6, x)) / (2 * cos(0.8 * PI));
    expectBumpToRest(rieszDiffusion, { order: 1.6 }, symmetric);
  });

  test('the two-sided flux', () => {
    const flux = (x) => (1 + x) * leftOfBump(0.6, x) - 2 * rightOfBump(0.6, x);
    const divergence = (x) => leftOfBump(0.6, x) + (1 + x) * leftOfBump(1.6, x) + 2 * rightOfBump(1.6, x);
    expect(divergence(0.25)).toBeCloseTo(differentiate(flux, 0.25, 1), 7);
    expectBumpToRest(twoSidedDiffusion, { order: 0.6, diffusion: { left: ({ x }) => 1 + x, right: 2 } }, divergence);
    expectPrinted(TWO_SIDED, divergence(0.25));
  });

  test('the four derivatives of Keller–Segel', () => {
    const orders = { flux: 0.7, gradient: 0.9, diffusion: 1.6, attractant: 1.8 };
    const attractant = leftOf(BUMP, -orders.attractant).map(([c, p]) => [-c / 0.1, p]);
    const flux = leftOf(attractant, orders.gradient).flatMap(([c, p]) => BUMP.map(([d, q]) => [c * d, p + q]));
    const operator = (x) => -3 * sumAt(leftOf(flux, orders.flux), x) + 0.5 * leftOfBump(orders.diffusion, x);
    const keys = { derivative: 0.8, orders, chemotaxis: 3, diffusion: 0.5, attractantDiffusion: 0.1 };
    const solution = expectBumpToRest(kellerSegel, keys, operator);
    const value = -integral(bump, 1.8, 0.5) / 0.1;
    expect(solution.value({ x: 0.5, t: 1 }, 'attractant')).toBeCloseTo(value, 5);
    expectPrinted(ATTRACTANT, value);
  });
});

test('every value on the page is checked', () => {
  const checked = [...[IN_TIME, STEADY, ON_A_RING].flatMap(Object.keys), SPECTRAL, TWO_SIDED, ATTRACTANT];
  expect([...printed.keys()].sort()).toEqual(checked.sort());
});
