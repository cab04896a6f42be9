import { describe, expect, test } from 'vitest';
import { gamma, mittagLeffler, ode } from 'fracsolve';
import { errorOf, failureOf, solveKeys, solver } from './support.js';

const relaxation = (alpha) => (t) => mittagLeffler(-(t ** alpha), alpha);

describe('a constraint', () => {
  test.each([0.02, 0.5, 1])('holds from the start at order %d, whatever the guess', (alpha) => {
    for (const z of [0, -30, 1e3]) {
      const solution = solveKeys({
        equations: [`D[${alpha}] y = -z`, 'atan(z) + z^3 = atan(y) + y^3'],
        initial: { y: 1, z },
      });
      expect(errorOf(solution, 'z', relaxation(alpha), [0, 1e-3, 2])).toBeLessThan(1e-9);
      expect(solution.warnings).toEqual([]);
    }
  });

  test('is found from a guess at which an exponential is flat', () => {
    const solution = solveKeys({ equations: ['D[0.5] y = -y', '1e-12*exp(v/0.026) = y'], initial: { y: 1, v: 0 } });
    expect(errorOf(solution, 'v', (t) => 0.026 * Math.log(1e12 * relaxation(0.5)(t)), [0, 2])).toBeLessThan(1e-9);
  });

  test('jumps with its right side, and the memory sees that', () => {
    const solution = solveKeys({
      equations: ['D[0.6] y = D[0.6] z - y', 'z^3 + z = 2*(t >= 1)'],
      initial: { y: 0, z: 0 },
    });
    expect(errorOf(solution, 'y', (t) => (t < 1 ? 0 : relaxation(0.6)(t - 1)), [0.9, 1, 1.001, 2])).toBeLessThan(1e-8);
  });

  test('goes with a distributed order', () => {
    const derivatives = { d: { order: { over: [0, 1] } } };
    const plain = solveKeys({ derivatives, equations: 'D[d] y = -y', initial: 1 });
    const solution = solveKeys({
      derivatives,
      equations: ['D[d] y = -z', 'z^3 + z = y^3 + y'],
      initial: { y: 1, z: 0 },
    });
    expect(errorOf(solution, 'z', (t) => plain.at(t)[0], [0.01, 2])).toBeLessThan(1e-9);
  });

  test('is what is left where the coefficient of a derivative is 0', () => {
    const solution = solveKeys({
      parameters: { eps: 0 },
      equations: ['D[0.5] y = -z', "eps*z' = y - z"],
      initial: { y: 1, z: 0 },
    });
    expect(errorOf(solution, 'z', relaxation(0.5), [0, 2])).toBeLessThan(1e-9);
  });

  test('may hide in equations whose highest derivatives repeat each other', () => {
    const solution = solveKeys({ equations: ["x' + y' = -2*x", "0.3*x' + 0.3*y' = -0.6*y"], initial: { x: 1, y: 1 } });
    expect(errorOf(solution, 'y', relaxation(1), [2])).toBeLessThan(1e-9);
  });

  test('that moves an initial value says so', () => {
    const { warnings } = solveKeys({ equations: ["y' = -D[0.5] z", 'z^3 + z = 2*y'], initial: { y: 1, z: 5 } });
    expect(warnings.join()).toContain('z starts at 1, not at 5');
  });

  test('has the order 0 in a program', () => {
    const rhs = (_, [y, z], out) => out.set([-z, Math.exp(z) - Math.exp(y)]);
    const solution = solver.solve(ode({ order: [0.5, 0], initial: [1, 0], time: [0, 1], rhs }), { rtol: 1e-10 });
    expect(solution.at(1)[1]).toBeCloseTo(relaxation(0.5)(1), 10);
  });

  test.each([
    [["y' = z", 'y = sin(t)'], 'equations[1]: the constraint is of higher index: it fixes z'],
    [["y' = z", 'z^2 + 1 + y^2 = 0'], 'equations[1]: no solution of the constraint was found for z'],
    [["y' = -1", 'z^2 = y + 1'], 'z may start at'],
  ])('%j is refused', (equations, message) => {
    expect(failureOf({ equations, initial: { y: 0, z: 0 } }).message).toContain(message);
  });

  test('ends the solve at a fold, and keeps what it has', () => {
    const error = failureOf({ equations: ["y' = -1", 'z^3 - 3*z = y'], initial: { y: 0, z: 2 }, time: [0, 4] });
    expect(error.message).toContain('The equations that fix z have no solution to follow past t = 2');
    expect(error.solution.at(0)[1]).toBeCloseTo(Math.sqrt(3), 12);
  });
});

describe('a named quantity', () => {
  test('may be used before its equation, and is in the result and in events', () => {
    const equations = ['p = v*current', 'D[0.8] v = current', 'current = -v'];
    const solution = solveKeys({ equations, initial: 1, events: [{ when: 'p > -0.25' }] });
    expect(solution.names).toEqual(['p', 'v', 'current']);
    expect(errorOf(solution, 'p', (t) => -(relaxation(0.8)(t) ** 2), [0, 2])).toBeLessThan(1e-9);
    expect(solution.events[0].state.map((value) => +value.toFixed(8))).toEqual([-0.25, 0.5, -0.5]);
  });

  test('that doubles along a long chain does not grow without bound', () => {
    const chain = Array.from({ length: 40 }, (_, k) => `q${k + 1} = (q${k} + q${k})/2`);
    const solution = solveKeys({ equations: ['D[0.5] q0 = -q40', ...chain], initial: { q0: 1 } });
    expect(errorOf(solution, 'q40', relaxation(0.5), [2])).toBeLessThan(1e-9);
  });

  test.each([
    [['curent = -v', 'D[0.5] v = current'], 'unknown name "current". Did you mean curent?'],
    [['force = D[0.5] v + v'], 'unknown name "force"'],
    [['a = 1', 'a = 2', "v' = a"], '3 equations for 2 unknowns'],
  ])('%j stays an error', (equations, message) =>
    expect(failureOf({ equations, initial: { v: 1 } }).message).toContain(message),
  );
});

describe.each([
  ['caputo-fabrizio', 1],
  ['atangana-baleanu', 0.6],
])('under %s', (type, power) => {
  const derivatives = { d: { type, order: 0.6 } };
  // By the Laplace transform, D y = −2y jumps to y(0)/1.8 and then relaxes at the rate 1.2/1.8.
  const decay = (t) => mittagLeffler((-1.2 / 1.8) * t ** power, power) / 1.8;

  test('the solution jumps at the start, with a warning of the size', () => {
    const solution = solveKeys({ derivatives, equations: 'D[d] y = -2*y', initial: 1 });
    expect(errorOf(solution, 'y', decay, [0, 0.01, 2])).toBeLessThan(1e-9);
    expect(solution.warnings.join()).toContain('jumps at the start: y by -0.4444444');
  });

  test('it jumps later with the right side, and with no warning', () => {
    const solution = solveKeys({ derivatives, equations: 'D[d] y = 2*(t >= 1) - 2*y', initial: 0 });
    expect(errorOf(solution, 'y', (t) => (t < 1 ? 0 : 1 - decay(t - 1)), [0.99, 1, 2])).toBeLessThan(1e-9);
    expect(solution.warnings).toEqual([]);
  });

  test('an equation that no jump solves is refused', () => {
    expect(failureOf({ derivatives, equations: 'D[d] y = y^2 + 9', initial: 1 }).message).toContain(
      'no jump solves the equation',
    );
  });
});

describe.each([0, 1, 3])('with the guess %d for a constraint whose solution is 1', (z) => {
  const inputs = { u: { times: [0, 2], values: [1, 1], before: 0 } };

  test.each([
    [["y' = D[0.5](u*z)", 'z + z^3 = 2'], (t) => Math.sqrt(t) / gamma(1.5)],
    [["y' = D[0.5](z^2)", 'z + z^3 = 2*u'], (t) => Math.sqrt(t) / gamma(1.5)],
    [["y' = D[0.5](z(t - 1))", 'z + z^3 = 2'], () => 0],
    [["y' = w(t - 1)", 'w = z(t - 1)', 'z + z^3 = 2'], (t) => t],
  ])('%j has one solution', (equations, exact) => {
    expect(errorOf(solveKeys({ inputs, equations, initial: { y: 0, z } }), 'y', exact, [0.9, 1.9])).toBeLessThan(1e-8);
  });
});

test('two equations for one derivative are taken for a slip', () => {
  expect(failureOf({ equations: ["x' = y", "x' = -x"], initial: { x: 1, y: 0 } }).message).toContain(
    "an earlier equation gives x' too",
  );
});

test('the rounding of a constraint under a derivative hides no jump of a bounded kernel', () => {
  const keys = {
    derivatives: { c: { type: 'atangana-baleanu', order: 0.48 } },
    initial: { x: 1, y: 0.5 },
    events: [{ when: 'x < 0.6', set: { x: 'x + 0.3' } }],
  };
  const first = 'D[c] x = -x - 0.1*D[0.1](y^2)';
  const inline = solveKeys({ ...keys, equations: [first, 'D[0.5] y = -y - 0.4*x(t - 0.1)'] }, { rtol: 1e-6 });
  const named = solveKeys({ ...keys, equations: [first, 'D[0.5] y = -y - 0.4*w', 'w = x(t - 0.1)'] }, { rtol: 1e-6 });
  expect(errorOf(named, 'y', (t) => inline.at(t)[1], [2])).toBeLessThan(1e-6);
});

test('a guess under a derivative may not move the initial value of another unknown', () => {
  const equations = ['D[0.5](x*z) = -x', 'z + z^3 = 2'];
  expect(failureOf({ equations, initial: { x: 1, z: 3 } }).message).toContain(
    'stand under a derivative, and do not meet the constraints',
  );
  expect(errorOf(solveKeys({ equations, initial: { x: 1, z: 1 } }), 'x', relaxation(0.5), [0, 2])).toBeLessThan(1e-9);
});
