import { describe, expect, test } from 'vitest';
import { createDefaultSolver, mittagLeffler, ode, schema, solve } from 'fracsolve';
import { over, plus, polar, times } from '../src/common/complex.js';

const prabhakar = (order, rho, gamma, omega) => ({ type: 'prabhakar', order, rho, gamma, omega });

/** D y = 1 − damping · y, from rest. */
function fromRest(order, end, damping = 1) {
  const rhs = (_t, y, out) => void (out[0] = 1 - damping * y[0]);
  return ode({ order, rhs, initial: [new Array(Math.ceil(order.order)).fill(0)], time: [0, end] });
}

// The values at end/20 and at the end are mpmath's sums of the Bromwich integral of 1/(s (symbol + 1)), in 75 digits.
test.each([
  ['grows like t^0.9', prabhakar(0.5, 1, 1.4, -1), 10, [0.3368146087379, 0.02644466475979]],
  ['grows like t^2.5', prabhakar(0.5, 0.6, 5, -1), 60, [-0.01032220277582, 1.305019370313e-5]],
  ['levels off', prabhakar(0.5, 1, 0.5, -1), 100, [0.4998906541835, 0.5]],
  ['is a sum of powers that grows', prabhakar(0.5, 1, 2, -1), 20, [0.2099665541341, -0.003664328916377]],
  ['grows, at an order above 1', prabhakar(1.5, 0.8, 2.6, -1), 20, [0.1982271246462, 0.09374569342365]],
  ['has a pole of high order', prabhakar(0.7, 1, -6, -1), 5, [0.6177787856007, -0.9949980241113]],
  ['oscillates and grows like a power', prabhakar(0.4, 1.6, 1.3, -2), 30, [0.02258086004586, -0.0003393941865364]],
  ['oscillates for ever', prabhakar(0.5, 2, 0.2, -1), 100, [0.5347984754798, 0.6269027669302]],
  ['oscillates and grows', prabhakar(0.6, 3, 0.5, -1), 16, [0.5393301826501, 37.1518064369]],
  ['grows exponentially', prabhakar(0.6, 0.8, 0.5, 1), 20, [0.79859846377, 1386988.098645]],
  ['grows faster than the solution', prabhakar(0.6, 1, -1, 1), 12, [0.3433246641429, -355.2920168236]],
  ['grows exponentially, at an order above 1', prabhakar(1.3, 0.7, 0.6, 0.5), 20, [0.747646298391, 5.508475718596]],
])('a Prabhakar kernel that %s', (_, order, end, values) => {
  for (const rtol of [1e-6, 1e-9]) {
    const solution = solve(fromRest(order, end), { rtol });
    expect(solution.warnings).toEqual([]);
    [end / 20, end].forEach((t, k) => {
      const size = Math.max(Math.abs(values[0]), Math.abs(values[k]));
      expect(Math.abs(solution.at(t)[0] - values[k])).toBeLessThan(rtol * size);
    });
  }
});

describe('under a constant source', () => {
  const exact = ({ order, rho, gamma, omega }, t) =>
    t ** order * mittagLeffler(omega * t ** rho, rho, 1 + order, gamma);

  test.each([
    ['a symbol that falls like s^3.5', prabhakar(0.5, 1, -3, -1), 1e4],
    ['a very short span', prabhakar(0.5, 1, 1.4, -1), 1e-150],
  ])('the tolerance holds for %s', (_, order, end) => {
    expect(solve(fromRest(order, end, 0)).at(end)[0] / exact(order, end)).toBeCloseTo(1, 6);
  });

  test('a memory that is lost in rounding stops the solve', () => {
    expect(() => solve(fromRest(prabhakar(0.5, 1, -3, -1), 1e7, 0))).toThrow(/lost in rounding.*End the span/);
  });
});

test('a kernel that grows by too many decades is declined, and a scheme that takes it is named', () => {
  expect(() => solve(fromRest(prabhakar(0.5, 1, 4.4, -1), 1e7))).toThrow(
    /grows or oscillates too much.*Use .*lagrange/,
  );
});

describe("a plugin's symbol", () => {
  const order = { type: 'own', order: 1 };
  const real = (re) => ({ re, im: 0 });

  function solverWith(symbol, analyticAngle) {
    return createDefaultSolver().use({
      contract: 1,
      kind: 'derivative',
      name: 'own',
      summary: 'A symbol under test',
      options: schema.object({ order: schema.required(schema.number(), 'The order.') }),
      create: () => ({
        ...order,
        subtractsInitial: true,
        analyticAngle,
        symbol: (modulus, angle) => symbol(polar(modulus, angle)),
      }),
    });
  }

  // The kernel δ(t) + 2 exp(−at) cos(bt) is a pair of ordinary equations for its memory, which need no modes.
  test.each([
    ['a pole on the negative axis', 1, 0, Infinity],
    ['damped poles', 1, 3, Math.PI],
    ['poles on the imaginary axis', 0, 6, Math.PI],
    ['poles in the right half-plane', -0.7, 2, Math.PI],
    ['no stated sector', 1, 3, 0],
  ])('with %s is solved, whatever angle it claims', (_, a, b, claimed) => {
    function symbol(s) {
      const moved = plus(s, real(a));
      return plus(s, over(times(s, moved), plus(times(moved, moved), real(b * b))), 2);
    }
    function rhs(_t, [y, cos, sin], out) {
      out[0] = 1 - y - 2 * cos;
      out[1] = out[0] - a * cos - b * sin;
      out[2] = b * cos - a * sin;
    }
    const plain = solve(ode({ order: 1, rhs, initial: [0, 0, 0], time: [0, 10] }), { rtol: 1e-11 });
    const solution = solverWith(symbol, claimed).solve(fromRest(order, 10));
    for (const t of [0.5, 3, 10]) expect(solution.at(t)[0] / plain.at(t)[0]).toBeCloseTo(1, 5);
  });

  test('with a delay in it is declined', () => {
    const symbol = (s) => plus(plus(s, real(1)), polar(Math.exp(-s.re), -s.im), -1);
    expect(() => solverWith(symbol, Math.PI).solve(fromRest(order, 5))).toThrow(/no sum of modes matches .* own/);
  });

  test('that is inexact serves a loose tolerance, and no tight one', () => {
    const rounded = (value) => Number(value.toPrecision(10));
    function symbol(s) {
      const { re, im } = polar(Math.sqrt(Math.hypot(s.re, s.im)), Math.atan2(s.im, s.re) / 2);
      return { re: rounded(re), im: rounded(im) };
    }
    const solver = solverWith(symbol, Math.PI);
    expect(solver.solve(fromRest(order, 1)).at(1)[0]).toBeCloseTo(1 - mittagLeffler(-1, 0.5), 6);
    expect(() => solver.solve(fromRest(order, 1), { rtol: 1e-12 })).toThrow(/match its symbol only to .* Loosen rtol/);
  });
});
