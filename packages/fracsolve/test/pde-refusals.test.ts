import { FracsolveError, pde, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const base = { domain: { x: [0, 1] }, time: [0, 1], initial: { u: 'sin(pi*x)' }, output: { times: [1] } };
const steady = { time: undefined, initial: undefined, output: undefined };
const square = { domain: { x: [0, 1], y: [0, 1] } };
const insulated = { left: { gradient: 0 }, right: { gradient: 0 } };
const two = { initial: { u: 'sin(pi*x)', v: 0 } };
const run = (equations, keys, options) => solve(pde({ ...base, equations, ...keys }), options);

test.each([
  ['u_t = -u_xx', {}, /ill-posed/],
  ['u_tt = -u_xx', { initial: [0, 0] }, /ill-posed/],
  ['D[1.5] u = u_x', { initial: [0, 0] }, /ill-posed/],
  ['u_t = -leftDerivative(u, 1.5)', {}, /ill-posed/],
  ['u_t = (x - 0.1)*u_xx', {}, /ill-posed: at x = 0\.0/],
  ['u_t = (0.5 - t)*u_xx', {}, /By t = 0\.5\d* the problem is ill-posed/],
  ['u_t = dx(u*u_x)', { initial: 'sin(2*pi*x)' }, /ill-posed: .* a diffusivity is negative/],
  [['u_t = u_xx + 2*v_xx', 'v_t = 2*u_xx + v_xx'], two, /ill-posed/],
  [['u_t = w_xx', 'w = u^3 - u + 0.01*u_xx'], {}, /ill-posed/],
  ['u_t = laplacian(u) + 3*u_xy', square, /ill-posed/],
  ['u_xx = u_yy', { ...steady, ...square }, /ill-posed: .* equation of waves/],
  ['u_xx = cos(pi*x)', { ...steady, boundary: insulated }, /no unique solution/],
  ['u_xx + pi^2*u = 0', steady, /no unique solution/],
  ['laplacian(u) = cos(2*pi*x)', { ...steady, ...square, boundary: 'periodic' }, /no unique solution/],
  ['u_xx + 4*exp(u) = 0', steady, /No solution of the steady problem was found/],
  [['u_t = u_xx + cold', 'cold_t = cold_xx'], {}, /initial: cold has no initial value/],
  ['u_tt = u_xx', {}, /two initial values/],
  ['u_t = u_xx', { initial: [0, 0] }, /no rate/],
  [['u_t = u_xx - p_x', 'p_xx = u'], { boundary: 'periodic', initial: { u: 0 } }, /any constant can be added to p/],
  [['a_x = b', 'b_x = -a'], { ...steady, boundary: { a: { left: 0, right: 1 } } }, /take 1 condition along x/],
  ['u_t = laplacian(max(u, 0.5))', {}, /has a corner in the field/],
  ['u_t = laplacian(u)', { symmetry: 'spherical', initial: { point: [0] } }, /cannot lie on the centre/],
  ['u_t = laplacian(x*u)', { boundary: 'periodic' }, /may jump/],
  ['u_t = u_xx', { boundary: { right: { gradient: ({ u }) => -u } } }, /Write the condition as text/],
  ['u_t = u_xx + u(x, t - 1)', {}, /u\(t - 1\) for a delay/],
  ['u_t = u_xx', { series: { out: 'I[1](at(u_x, 0))' } }, /Add a field for it/],
  ['D[0.5 + 0.3*x] u = u_xx', {}, /may vary in t, but not along x/],
  ['u_t = u_yy', {}, /the domain has no y axis/],
  ['u_t = riesz(u, 1.5, y)', {}, /the domain has no y axis/],
  ['u_t = u_xxx', {}, /third derivative/],
  ['u_t = dx(riesz(u, 1.5))', {}, /third derivative/],
  ['D[2.5] u = u_xx', {}, /orders up to 2/],
  ['u_t = -fractionalLaplacian(u, 0.5)', {}, /riesz.*spectralLaplacian/],
  ['u_t = riesz(u, 1.5)', { boundary: 1 }, /needs the boundary value 0/],
  ['u_t = riesz(exp(u), 1.5)', {}, /is not 0 where the fields are/],
  ['u_t = -spectralLaplacian(u^2, 0.5)', { boundary: 1 }, /no meaning with these boundary data/],
  ['u_t = laplacian(if(x < 0.5, 1, 2)*u)', {}, /may jump/],
  ['u_t = laplacian(u) + grad(u)', square, /mixes a vector with a number/],
  ['u_t = div(u)', square, /div takes terms in grad/],
  ['u_t = u_xx - mean(u)', {}, /only under series/],
  ['u_t = u_xx', { time: undefined }, /needs a time span/],
  ['u_xx = u', {}, /remove time for a steady problem/],
  ['u_t = u_xx + v_xx', {}, /1 equation for 2 fields, u and v/],
  ['u_t = div(k*grad(u))', {}, /unknown name "k"/],
  ['u_t = u_xx', { boundary: { left: 'u' } }, /Only a gradient may use the fields/],
  ['u_t = u_xx', { boundary: { left: { gradient: 'u_x^2' } } }, /defined by itself/],
  ['u_t = -u_x', { boundary: { left: { gradient: 0 } } }, /takes a value where the flow enters/],
  [['u_t = v_x', 'v_t = u_x'], { ...two, boundary: 0 }, /take 1 condition on the left side/],
  [['u_t = u_xx', 'v_t = v_xx'], { ...two, boundary: { u: 'periodic', v: 0 } }, /all fields periodic, or none/],
  [['u_t = -w_xx', 'w = u_xx'], { boundary: { u: insulated, w: 0 } }, /gradient of u on the left side cannot hold/],
  ['u_t = laplacian(u)', { symmetry: 'spherical', boundary: { left: 1 } }, /the centre takes no condition/],
  ['u_t = laplacian(u)', { ...square, symmetry: 'spherical' }, /needs an interval/],
  ['u_t = u_xx', { series: { s: 'u' } }, /Write mean\(u\)/],
  ['u_t = u_xx', { series: { s: 'at(u, 2)' } }, /outside the domain/],
  ['u_t = u_xx + sqrt(u_x)', {}, /sqrt\(dx\(u\)\) is NaN at x = 0\.[5-9]/],
  ['u_t + u*u_x = 0', { initial: 'sin(2*pi*x) + 0.5', boundary: 'periodic' }, /u has a shock or a travelling jump/],
])('%j with %j is refused', (equations, keys, message) => {
  let outcome;
  try {
    outcome = run(equations, keys, { rtol: 1e-4 }).warnings;
  } catch (error) {
    outcome = error;
  }
  expect(outcome).toBeInstanceOf(FracsolveError);
  expect(outcome.message).toMatch(message);
});

test.each([
  [
    'Cahn–Hilliard',
    ['u_t = w_xx', 'w = u^3 - u - 0.01*u_xx'],
    { initial: '0.1*cos(pi*x)', boundary: insulated, time: [0, 0.1], output: {} },
  ],
  ['cross-diffusion whose matrix is singular', ['u_t = u_xx + v_xx', 'v_t = 0.3*(u_xx + v_xx)'], two],
  ['a species that grows fast and does not move', ['u_t = u_xx - v', 'v_t = 1e4*v*(1 - v)'], two],
  ['backward diffusion that a Sobolev term tames', 'u_t - u_xxt = -u_xx', {}],
])('%s is not taken for ill-posed', (_, equations, keys) => {
  expect(run(equations, keys, { rtol: 1e-4 }).warnings).toEqual([]);
});

describe('a warning', () => {
  test('names a condition where the flow leaves, which changes nothing', () => {
    const solution = run('u_t + u_x = 0', { initial: 'cos(x)', boundary: { left: 'cos(t)', right: 5 } });
    expect(solution.warnings).toEqual([expect.stringMatching(/right side is ignored.* only where the flow enters/)]);
    expect(solution.value({ t: 1, x: 1 })).toBeCloseTo(1, 6);
  });

  test('names a jump that is carried along', () => {
    const { warnings } = run(
      'u_t + u_x = 0',
      { initial: 'x < 0.3', boundary: 1, time: [0, 0.5], output: {} },
      { rtol: 1e-3 },
    );
    expect(warnings[0]).toMatch(/u has a shock or a travelling jump/);
  });
});

describe('the limit', () => {
  const many = (count) => {
    const names = Array.from({ length: count }, (_, k) => `u${k}`);
    return {
      ...base,
      equations: names.map((u) => `${u}_t = ${u}_xx`),
      initial: Object.fromEntries(names.map((u) => [u, 0])),
    };
  };

  test('on fields holds when the text is read', () => {
    expect(pde(many(32)).fieldSet.fields).toHaveLength(32);
    expect(() => pde(many(33))).toThrow(/33 fields.* past the limit of 32/);
  });

  test('on unknowns holds before a grid is built', () => {
    const space = { scheme: 'elements', cells: 50_000, degree: 4 };
    expect(() => solve(pde(many(30)), { space })).toThrow(/unknowns in all fields are past the limit/);
  });
});
