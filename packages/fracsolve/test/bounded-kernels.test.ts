import { describe, expect, test } from 'vitest';
import { caputoType, createDefaultSolver, mittagLeffler, ode, solve } from '../src/index.js';

const decay = (derivative) =>
  ode({ order: [derivative], rhs: (_, [y], out) => void (out[0] = -y), initial: [1], time: [0, 1] });

describe.each(['caputo-fabrizio', 'atangana-baleanu'])('%s', (type) => {
  test('gives way to a plugin of its name', () => {
    const solver = createDefaultSolver().use({ ...caputoType, name: type });
    expect(solver.solve(decay({ type, order: 0.5 })).at(1)[0]).toBeCloseTo(mittagLeffler(-1, 0.5), 6);
  });

  test('is declined by each fixed-step scheme, for the jump of its solution', () => {
    const schemes = createDefaultSolver().plugins('time');
    for (const { name } of schemes.filter(({ options }) => 'steps' in options.keys)) {
      expect(() => solve(decay({ type, order: 0.5 }), { time: { scheme: name, steps: 20 } })).toThrow(
        new RegExp(`${name} cannot take this problem.*bounded kernel`),
      );
    }
  });

  test('is the ordinary derivative, times the normalization, at order 1', () => {
    expect(solve(decay({ type, order: 1, normalization: 2 })).at(1)[0]).toBeCloseTo(Math.exp(-0.5), 6);
  });
});

test.each([{ scheme: 'adaptive' }, { scheme: 'lagrange', steps: 2000 }])(
  '$scheme solves a sum of order 1 and a bounded kernel, which does not jump',
  (time) => {
    // y′ + D^(1/2) y = −y has the transform (s + 3)/(s² + 4s + 1), with poles at −2 ± √3.
    const root = Math.sqrt(3);
    const problem = decay({ type: 'caputo-fabrizio', order: [{ order: 1 }, { order: 0.5 }] });
    const want = Math.exp(-2) * (Math.cosh(root) + Math.sinh(root) / root);
    expect(solve(problem, { time }).at(1)[0]).toBeCloseTo(want, 6);
  },
);
