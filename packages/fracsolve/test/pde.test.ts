import { createDefaultSolver, mittagLeffler, pde, solve, toDense } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const insulated = { left: { gradient: 0 }, right: { gradient: 0 } };
const unit = { domain: { x: [0, 1] }, time: [0, 1] };
const half = { domain: { x: [0, 'pi'] }, time: [0, 1] };
const ring = { domain: { x: [0, '2*pi'] }, time: [0, 1], boundary: 'periodic' };
const torus = { ...ring, domain: { x: [0, '2*pi'], y: [0, '2*pi'] } };
const relax = (order, rate) => `mittagLeffler(-(${rate})*t^${order}, ${order})`;

/** Each has a closed form. */
const KNOWN = {
  'fields of very different size': {
    ...half,
    equations: ['D[0.6] a = a_xx', 'D[0.6] b = 2*b_xx + 1e-9*a'],
    initial: { a: 'sin(x)', b: 0 },
    exact: { a: `${relax(0.6, 1)}*sin(x)`, b: `1e-9*(${relax(0.6, 1)} - ${relax(0.6, 2)})*sin(x)` },
  },
  'equations in another order than their fields, with other kinds of side': {
    domain: { x: [0, 1] },
    equations: ['u = v_xx', 'v = u_xx'],
    boundary: { u: { left: 1, right: 'e' }, v: { left: { gradient: 1 }, right: { gradient: 'e' } } },
    exact: { u: 'exp(x)', v: 'exp(x)' },
  },
  'a fourth order through a second field': {
    ...half,
    equations: ['u_t = -w_xx', 'w = u_xx'],
    initial: 'cos(2*x)',
    time: [0, 0.1],
    boundary: insulated,
    exact: { u: 'exp(-16*t)*cos(2*x)', w: '-4*exp(-16*t)*cos(2*x)' },
  },
  'a third order through a second field': {
    ...ring,
    equations: ['u_t = -w_x', 'w = u_xx'],
    initial: 'sin(x)',
    exact: { u: 'sin(x + t)' },
  },
  'a soliton of Korteweg and de Vries': {
    ...ring,
    domain: { x: [-20, 20] },
    equations: ['u_t + 6*u*u_x + w_x = 0', 'w = u_xx'],
    initial: { u: '0.5/cosh(x/2)^2' },
    exact: { u: '0.5/cosh((x - t)/2)^2' },
  },
  'a wave with its velocity by name': {
    ...half,
    equations: ['u_tt = u_xx', 'v = u_t', 'strain = u_x'],
    initial: { u: 'sin(x)', u_t: 0 },
    exact: { u: 'cos(t)*sin(x)', v: '-sin(t)*sin(x)', strain: 'cos(t)*cos(x)' },
  },
  'a rate by name': {
    ...half,
    equations: ['u_t = u_xx', 'v = u_t'],
    initial: 'sin(x)',
    exact: { u: 'exp(-t)*sin(x)', v: '-exp(-t)*sin(x)' },
  },
  'a wave as a first-order system': {
    ...half,
    equations: ['p_t = -v_x', 'v_t = -p_x'],
    initial: { p: 'cos(x)', v: 0 },
    boundary: { v: 0 },
    exact: { p: 'cos(t)*cos(x)', v: 'sin(t)*sin(x)' },
  },
  'a one-sided derivative of low order, which leaves its far end free': {
    ...unit,
    equations: 'u_t = -leftDerivative(u, 0.5) + 2*x^1.5/gamma(2.5)',
    initial: 'x^2',
    exact: 'x^2',
  },
  'the same from the right, with a gradient at the far end': {
    ...unit,
    equations: 'u_t = u_xx - 2 - rightDerivative(u, 0.3) + 2*(1 - x)^1.7/gamma(2.7)',
    initial: '(1 - x)^2',
    boundary: { left: { gradient: -2 } },
    exact: '(1 - x)^2',
  },
  'a steady problem that marches against x': {
    domain: { x: [0, 1], y: [0, 'pi'] },
    equations: 'u_x + u_yy = 0',
    boundary: { right: 'sin(y)' },
    exact: 'exp(x - 1)*sin(y)',
  },
  'a flux whose known part jumps at the seam of a ring': {
    domain: { x: [0, 1] },
    boundary: 'periodic',
    equations: 'dx((1 + x)*(u_x + 1)) = u - (log(1 + x)/log(2) - x)',
    exact: 'log(1 + x)/log(2) - x',
  },
  'a potential on a ring': {
    ...ring,
    equations: ['w_t = -psi', 'psi = spectralLaplacian(w, -1)'],
    initial: '1 + sin(2*x)',
    exact: { w: '1 + exp(-t/4)*sin(2*x)', psi: 'exp(-t/4)*sin(2*x)/4' },
  },
  'a flow that enters on the right': {
    ...unit,
    equations: 'u_t = u_x',
    initial: 'sin(3*x)',
    boundary: { right: 'sin(3*(1 + t))' },
    exact: 'sin(3*(x + t))',
  },
  'a front of Burgers': {
    ...unit,
    domain: { x: [-1, 2] },
    equations: 'u_t + dx(u^2/2) = 0.05*u_xx',
    initial: '1/(1 + exp(10*x))',
    boundary: '1/(1 + exp(10*(x - t/2)))',
    exact: '1/(1 + exp(10*(x - t/2)))',
  },
  'a nonlinear term under a derivative, with a nonlinear side': {
    ...unit,
    equations: 'D[1](u^2) = laplacian(u^2)',
    initial: 'sqrt(1 + x^2)',
    boundary: { left: { gradient: 0 }, right: { gradient: '1/u' } },
    exact: 'sqrt(1 + x^2 + 2*t)',
  },
  'a factor that varies in time before one of two derivatives': {
    ...half,
    equations: '(1 + t)*u_t + D[0.5] u = u_xx + (2*t*(1 + t) + 2*t^1.5/gamma(2.5) + t^2)*sin(x)',
    initial: 0,
    exact: 't^2*sin(x)',
  },
  'an integral in time': {
    ...half,
    equations: 'u_t = laplacian(I[0.5] u)',
    initial: 'sin(x)',
    exact: `${relax(1.5, 1)}*sin(x)`,
  },
  'a delayed slope with a history': {
    ...half,
    time: [0, 2],
    equations: 'u_t = u_xx + u_xx(t - 0.5) + exp(0.5)*u',
    history: 'exp(-t)*sin(x)',
    exact: 'exp(-t)*sin(x)',
  },
  'a delay far shorter than a step': {
    ...half,
    equations: 'u_t = u_xx - 1000*u(t - 1e-5) + 1000*exp(1e-5)*u',
    history: 'exp(-t)*sin(x)',
    exact: 'exp(-t)*sin(x)',
  },
  'a varying order': {
    ...half,
    equations: 'D[0.5 + t/4] u = u_xx + (2*t^(1.5 - t/4)/gamma(2.5 - t/4) + t^2)*sin(x)',
    initial: 0,
    exact: 't^2*sin(x)',
  },
  'an input on a side and under a derivative': {
    ...unit,
    inputs: { f: { times: [0, 1], values: [0, 2] } },
    equations: 'D[0.5](u - f) = u_xx',
    initial: 0,
    boundary: 'f',
    exact: '2*t',
  },
  'a complex field': {
    ...ring,
    complex: true,
    equations: 'i*psi_t = -psi_xx - abs(psi)^2*psi',
    initial: 'exp(2*i*x)',
    exact: 'exp(i*(2*x - 3*t))',
  },
  'a sphere': {
    ...unit,
    symmetry: 'spherical',
    equations: 'c_t = div(c*grad(c))',
    initial: '2 - x^2/10',
    boundary: { right: '2*(1 + t)^-0.6 - 0.1/(1 + t)' },
    exact: '2*(1 + t)^-0.6 - 0.1*x^2/(1 + t)',
  },
  'a nonlinear wave in a cylinder, and its Laplacian at the centre': {
    ...unit,
    symmetry: 'cylindrical',
    equations: ['u_tt = (1 + u^2)*w + 2*exp(-x^2) - (1 + u^2)*(4*x^2 - 4)*u', 'w = laplacian(u)'],
    initial: ['exp(-x^2)', 0],
    boundary: { right: '(1 + t^2)/e' },
    exact: { u: '(1 + t^2)*exp(-x^2)', w: '(4*x^2 - 4)*(1 + t^2)*exp(-x^2)' },
  },
  'a wave in a sphere, with the Laplacian written out': {
    ...unit,
    equations: 'u_tt = u_xx + 2*u_x/x + 2*exp(-x^2) - (4*x^2 - 6)*(1 + t^2)*exp(-x^2)',
    initial: ['exp(-x^2)', 0],
    boundary: { left: { gradient: 0 }, right: '(1 + t^2)/e' },
    exact: '(1 + t^2)*exp(-x^2)',
  },
  'one-sided derivatives on a ring': {
    ...ring,
    equations: 'u_t = leftDerivative(u, 1.5) - 0.5*rightDerivative(u, 0.5)',
    initial: 'sin(x)',
    exact: 'exp(-1.5*t/sqrt(2))*sin(x + 1.5*t/sqrt(2))',
  },
  'a power of the Laplacian with a value on a side': {
    ...half,
    equations: 'u_t = -spectralLaplacian(u, 0.5)',
    initial: 'x + sin(2*x)',
    boundary: 'x',
    exact: 'x + exp(-2*t)*sin(2*x)',
  },
  'a left derivative with a value at its far end': {
    domain: { x: [0, 1] },
    equations: 'leftDerivative(u, 1.8) = 6*x^1.2/gamma(2.2)',
    boundary: { right: 1 },
    exact: 'x^3',
  },
  'a steady problem whose guess is a line': {
    domain: { x: [0, 1] },
    equations: 'dx(h*h_x) = 0',
    boundary: { left: 10, right: 20 },
    exact: 'sqrt(100 + 300*x)',
  },
  'a steady first-order equation': {
    domain: { x: [0, 1] },
    equations: 'u_x = u',
    boundary: { right: 'e' },
    exact: 'exp(x)',
  },
  'a mixed derivative and a gradient by name on a rectangle': {
    ...torus,
    equations: ['q = -grad(u)', 'u_t + div(q) = u_xy + abs(q)^2 - dot(q, q)'],
    initial: 'sin(x + y)',
    exact: { u: 'exp(-3*t)*sin(x + y)' },
  },
  'a plate: a wave beside an algebraic field on a rectangle': {
    ...torus,
    equations: ['u_tt = -laplacian(w)', 'w = laplacian(u)'],
    initial: { u: ['sin(x)*cos(y)', 0] },
    exact: { u: 'cos(2*t)*sin(x)*cos(y)', w: '-2*cos(2*t)*sin(x)*cos(y)' },
  },
  'an algebraic field on a rectangle': {
    ...unit,
    domain: { x: [0, 'pi'], y: [0, 'pi'] },
    equations: ['D[0.7] w = -3*psi*(cos(w)^2 + sin(w)^2)', 'laplacian(psi) = psi - w'],
    initial: { w: 'sin(x)*sin(y)' },
    boundary: { psi: 0 },
    exact: { w: `${relax(0.7, 1)}*sin(x)*sin(y)`, psi: `${relax(0.7, 1)}*sin(x)*sin(y)/3` },
  },
};

test.each(Object.entries(KNOWN))('%s', (_, keys) => {
  const problem = pde({ ...keys, output: { ...(keys.time && { times: [keys.time[1] / 2, keys.time[1]] }) } });
  const solution = solve(problem);
  const t = solution.time[1];
  expect(solution.warnings).toEqual([]);
  const { fields, derived } = problem.fieldSet;
  const known = [...fields, ...derived].filter(({ exact }) => exact);
  expect(known.length).toBeGreaterThan(0);
  for (const { name, exact } of known) {
    const { x, y = [0] } = solution.nodes;
    const want = Array.from(x).flatMap((first) => Array.from(y, (other) => exact({ x: first, y: other, t })));
    const errors = solution.field(t, undefined, name).map((value, k) => Math.abs(value - want[k]));
    expect(Math.max(...errors) / Math.max(...want.map(Math.abs)), name).toBeLessThan(1e-5);
  }
});

test('elements keep their order under a formula', () => {
  const problem = pde(KNOWN['a nonlinear term under a derivative, with a nonlinear side']);
  const [coarse, fine] = [4, 8].map((cells) =>
    solve(problem, { rtol: 1e-11, space: { scheme: 'elements', cells, degree: 3 } }).error({
      times: [1],
      x: [0.1, 0.3, 0.62, 0.93],
    }),
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(3.5);
});

test.each([
  ['an interval', { x: [0, 1] }, 'left'],
  ['a rectangle', { x: [0, 1], y: [0, 2] }, 'top'],
])('the Jacobian on %s is that of differences, applied or listed', (_, domain, side) => {
  const problem = pde({
    domain,
    time: [0, 1],
    equations: [
      'u_t = div((2 + sin(v))*grad(u) - u*grad(v)) + u*v_x^2',
      'D[0.5] v = (1 + u^2)*laplacian(v) - x*u_x + exp(-v)',
    ],
    initial: { u: 1, v: 0 },
    boundary: { u: { [side]: { gradient: 'u^2*v' } }, v: { right: { robin: [1, 2], value: 't' } } },
  });
  const system = createDefaultSolver().system(problem, { space: { scheme: 'elements', cells: 2, degree: 3 } });
  const { size } = system;
  const [state, direction] = [1, 2].map((seed) =>
    Float64Array.from({ length: size }, (__, i) => Math.sin(seed * i * i + seed)),
  );
  const [above, below, applied, listed] = [0, 0, 0, 0].map(() => new Float64Array(size));
  system.rhs(
    0.3,
    state.map((value, i) => value + 1e-6 * direction[i]),
    above,
  );
  system.rhs(
    0.3,
    state.map((value, i) => value - 1e-6 * direction[i]),
    below,
  );
  const [jacobian] = system.jacobian(0.3, state);
  jacobian.apply(direction, applied);
  toDense(jacobian.toSparse?.() ?? jacobian).forEach(
    (value, at) => (listed[Math.floor(at / size)] += value * direction[at % size]),
  );
  const scale = Math.max(...applied.map(Math.abs));
  applied.forEach((value, i) => {
    expect(Math.abs(value - (above[i] - below[i]) / 2e-6)).toBeLessThan(1e-7 * scale);
    expect(Math.abs(value - listed[i])).toBeLessThan(1e-12 * scale);
  });
});

test('a smooth ring on a rectangle is resolved by waves, and that grid serves again', () => {
  const problem = pde({
    ...torus,
    equations: 'u_t = laplacian(u)',
    initial: 'exp(sin(x))*cos(y)',
    output: { times: [0.1] },
  });
  const solution = solve(problem);
  expect(solution.grid.mesh.x.waves).toBe(true);
  const place = { t: 0.1, x: 1, y: 2 };
  const cells = solve(problem, { space: { scheme: 'elements', cells: 6, degree: 8 } }).value(place);
  expect(solution.value(place)).toBeCloseTo(cells, 6);
  expect(solve(problem, { space: solution.grid }).value(place)).toBeCloseTo(cells, 6);
});

test('a front of the porous medium equation moves into dry ground', () => {
  const keys = { domain: { x: [-6, 6] }, time: [1, 2], output: { times: [2], x: [0, 3, 5.5] } };
  const exact = 'max(t^(-1/3) - x^2/(12*t), 0)';
  expect(
    solve(pde({ ...keys, equations: 'u_t = laplacian(u^2)', initial: exact, exact }), { rtol: 1e-2 }).error(),
  ).toBeLessThan(5e-3);
});

test('an American put by a stiff penalty takes few steps, and has the value of a binomial tree', () => {
  const [rate, sigma, steps] = [0.05, 0.3, 4000];
  const up = Math.exp(sigma / Math.sqrt(steps));
  const [growth, payoff] = [Math.exp(rate / steps), (level, k) => Math.max(1 - up ** (2 * k - level), 0)];
  const odds = (growth - 1 / up) / (up - 1 / up);
  const tree = Float64Array.from({ length: steps + 1 }, (_, k) => payoff(steps, k));
  for (let level = steps - 1; level >= 0; level--)
    for (let k = 0; k <= level; k++)
      tree[k] = Math.max(payoff(level, k), (odds * tree[k + 1] + (1 - odds) * tree[k]) / growth);
  const problem = pde({
    equations: `V_t = ${sigma}^2*x^2/2*V_xx + ${rate}*(x*V_x - V) + 1e6*max(max(1 - x, 0) - V, 0)`,
    domain: { x: [0, 4] },
    initial: 'max(1 - x, 0)',
    boundary: { left: 1 },
    time: [0, 1],
    output: { times: [1] },
  });
  const solution = solve(problem, { rtol: 1e-4 });
  expect(solution.value({ t: 1, x: 1 })).toBeCloseTo(tree[0], 4);
  expect(solution.stats.steps).toBeLessThan(100);
});

describe('series', () => {
  const cooling = { ...half, time: [0, 2], equations: 'u_t = u_xx', initial: 'sin(x)' };

  test('follow means, integrals, slopes and each other', () => {
    const series = { heat: 'integral(u)', loss: 'at(u_x, 0)', energy: 'mean(u^2)', ratio: 'loss/heat + t' };
    const { series: found } = solve(pde({ ...cooling, series, output: { times: [0, 1] } })).toResult();
    const want = { heat: [2, 2 / Math.E], loss: [1, 1 / Math.E], energy: [0.5, 0.5 / Math.E ** 2], ratio: [0.5, 1.5] };
    expect(Object.keys(found)).toEqual(Object.keys(want));
    for (const [name, values] of Object.entries(want))
      values.forEach((value, k) => expect(found[name][k], name).toBeCloseTo(value, 6));
  });

  test('have the weight of the symmetry', () => {
    const keys = { ...unit, symmetry: 'spherical', equations: 'D[0.5] c = laplacian(c)', initial: 'sin(pi*x)/x' };
    const solution = solve(pde({ ...keys, series: { held: 'mean(c)' } }));
    expect(solution.value({ t: 1 }, 'held')).toBeCloseTo((3 / Math.PI) * mittagLeffler(-(Math.PI ** 2), 0.5), 6);
  });

  test('stop the solve at an event', () => {
    const events = [{ name: 'cold', when: 'heat < 1', stop: true }];
    const solution = solve(pde({ ...cooling, series: { heat: 'integral(u)' }, events, output: { times: [2] } }));
    expect(solution.time[1]).toBeCloseTo(Math.LN2, 6);
    expect(solution.events).toMatchObject([{ name: 'cold', state: [expect.closeTo(1, 6)] }]);
    expect(solution.warnings).toEqual([]);
  });

  test('set off resets of the field', () => {
    const solution = solve(pde({ ...cooling, events: [{ when: 'at(u, pi/2) < 0.5', set: { u: '2*u' } }] }));
    expect(solution.events.map(({ t }) => t / Math.LN2)).toEqual([expect.closeTo(1, 5), expect.closeTo(2, 5)]);
    expect(solution.value({ t: 2, x: Math.PI / 2 })).toBeCloseTo(4 * Math.exp(-2), 5);
  });

  test('fix a parameter through a condition', () => {
    const keys = {
      equations: 'u_t = k*u_xx',
      parameters: { k: 1 },
      series: { heat: 'integral(u)' },
      conditions: { k: 'heat(2) = 1' },
    };
    expect(solve(pde({ ...cooling, ...keys })).parameters.k).toBeCloseTo(Math.LN2 / 2, 5);
  });
});

test('a program may give its data as functions', () => {
  const problem = pde({
    ...unit,
    equations: 'u_t = u_xx',
    initial: ({ x }) => x * x,
    boundary: ({ x, t }) => x * x + 2 * t,
  });
  expect(solve(problem).value({ t: 1, x: 0.5 })).toBeCloseTo(2.25, 6);
});

test('a steady problem has one time', () => {
  const { t, values } = solve(pde({ equations: '-u_xx = 2', domain: { x: [0, 1] }, output: { x: [0.5] } })).toResult();
  expect([t, values]).toEqual([[0], { u: [[expect.closeTo(0.25, 10)]] }]);
});

test('a drift that jumps at the seam of a ring keeps the mass', () => {
  const keys = { equations: 'u_t = dx(u_x + x*u)', boundary: 'periodic', initial: 1, series: { mass: 'integral(u)' } };
  expect(solve(pde({ ...unit, ...keys })).value({ t: 1 }, 'mass')).toBeCloseTo(1, 9);
});

const step = { ...unit, initial: 0, boundary: { left: 1 } };

test('a condition is met long before the first output time', () => {
  const keys = {
    parameters: { k: 2 },
    series: { s: 'at(u, 0.01)' },
    conditions: { k: 's(1e-4) = 0.5' },
    output: { times: [1] },
  };
  const solution = solve(pde({ ...step, ...keys, equations: 'u_t = k*u_xx' }), { rtol: 1e-4 });
  // erfc is 1/2 at 0.4769363.
  expect(solution.parameters.k).toBeCloseTo(0.25 / 0.4769363 ** 2, 4);
  expect(solution.toResult().t).toEqual([1]);
});

test('the logarithm of a far tail is held to its own size', () => {
  const keys = { domain: { x: [0, 10] }, time: [0, 0.2], series: { tail: 'log(at(u, 4))' }, output: { times: [0.2] } };
  const solution = solve(pde({ ...step, ...keys, equations: 'u_t = u_xx' }));
  // erfc(√20) = 2.5396286e-10.
  expect(solution.value({ t: 0.2 }, 'tail')).toBeCloseTo(Math.log(2.5396286e-10), 3);
});
