import { describe, expect, test } from 'vitest';
import { mittagLeffler, solve, transferFunction, transferFunctionModel, type Transfer } from '../src/index.js';

type Keys = Parameters<typeof transferFunction>[0];

function transferOf(transfer: string, blocks?: Keys['blocks']): Transfer {
  return transferFunctionModel.transferOf?.(transferFunction({ transfer, blocks })) as Transfer;
}

const stepOf = (t: number): number => (t >= 0 ? 1 : 0);

describe('the value at a frequency', () => {
  const root = Math.SQRT1_2;
  test.each<[string, number, number, number]>([
    ['1/(1 + s)', 2, 0.2, -0.4],
    ['tanh(sqrt(4*s))/sqrt(4*s)', 1e12, root / 2e6, -root / 2e6],
    ['coth(sqrt(s))*sqrt(s)', 1e-12, 1, 1e-12 / 3],
    ['sinh(sqrt(s))/cosh(sqrt(s))', 1e12, 1, 0],
    ['1 + 1/sinh(sqrt(s)) + exp(-sqrt(s))', 1e12, 1, 0],
    ['s^40/(1 + s)^40', 1e20, 1, 0],
    ['sqrt(s^3)', 4, -8 * root, 8 * root],
    ['feedback(1/(s^2 + 1))', 1, 1, 0],
    ['parallel(2, 1/s, s)', 1, 2, 0],
    ['tanh(sqrt(s))/sqrt(s)', 0, 1, 0],
    ['2^s', 1, Math.cos(Math.LN2), Math.sin(Math.LN2)],
    ['atan(s) + sin(s) + cos(s)', 0.5, Math.cosh(0.5), Math.atanh(0.5) + Math.sinh(0.5)],
  ])('%s at %d rad/s', (transfer, omega, re, im) => {
    const value = transferOf(transfer).at(omega, Math.PI / 2);
    expect(Math.hypot(value.re - re, value.im - im) / Math.hypot(re, im)).toBeLessThan(1e-13);
  });

  test('is not finite at a pole', () => {
    expect(Number.isFinite(transferOf('1/(s^2 + 4)').at(2, Math.PI / 2).re)).toBe(false);
  });
});

describe('the quotient', () => {
  test.each([
    'feedback(3*G)',
    '3*G/(1 + 3*G)',
    '1 - 1/(1 + 3*G)',
    'feedback(G + 2/(s - 1))',
    'feedback(G + 4/(2*s - 2))',
  ])('%s has no trace of the unstable plant', (transfer) => {
    expect(transferOf(transfer, { G: '1/(s - 1)' }).fraction?.()).toEqual({
      numerator: [{ coefficient: 3, order: 0, delay: 0 }],
      denominator: [
        { coefficient: 1, order: 1, delay: 0 },
        { coefficient: 2, order: 0, delay: 0 },
      ],
    });
  });

  test.each(['tanh(s)', 'exp(s)', 'exp(-sqrt(s))', '1/(1 + s^0.31 + s^0.47 + s^0.83)^30'])(
    '%s has none',
    (transfer) => {
      expect(transferOf(transfer).fraction?.()).toBeUndefined();
    },
  );
});

describe('the response in time', () => {
  test.each<[Keys, (t: number) => number]>([
    [{ transfer: '1/(1 + s^0.6)' }, (t) => 1 - mittagLeffler(-(t ** 0.6), 0.6)],
    [{ transfer: 's^2.3/(1 + s^2.3)' }, (t) => mittagLeffler(-(t ** 2.3), 2.3)],
    [{ transfer: '2 + s^-2' }, (t) => 2 + (t * t) / 2],
    [{ transfer: 3, input: 'sin(t)' }, (t) => 3 * Math.sin(t)],
    [{ transfer: 'exp(-s)', input: 'cos(t)' }, (t) => stepOf(t - 1) * Math.cos(t - 1)],
    [{ transfer: '(1 - exp(-s))/s' }, (t) => Math.min(t, 1)],
    [{ transfer: 'feedback(0.5*exp(-s))' }, (t) => (1 - (-0.5) ** Math.floor(t)) / 3],
    [
      { transfer: 'exp(-s)/s', input: 'u', inputs: { u: { times: [0, 4], values: [1, 5] } } },
      (t) => stepOf(t - 1) * (t - 1 + (t - 1) ** 2 / 2),
    ],
  ])('%j', (keys, exact) => {
    const solution = solve(transferFunction({ ...keys, time: [0, 4] }), { rtol: 1e-9 });
    expect(solution.names).toEqual(['y']);
    for (const t of [0, 0.3, 1.2, 2.5, 3.9]) expect(solution.at(t)[0]).toBeCloseTo(exact(t), 7);
  });

  test.each<[Keys, RegExp]>([
    [{ transfer: '1/s' }, /no time span/],
    [{ transfer: '1 + s^0.5', time: [0, 1] }, /more zeros than poles/],
    [{ transfer: 'tanh(sqrt(s))', time: [0, 1] }, /no form in time: it holds tanh\(sqrt\(s\)\)/],
    [{ transfer: 'exp(2*s)/s', time: [0, 1] }, /dead time is negative/],
    [{ transfer: '1/(1 + s*exp(-s))', time: [0, 1] }, /highest power of s in the denominator has a dead time/],
    [{ transfer: 'abs(s)' }, /needs a real argument/],
    [{ transfer: 'a', blocks: { a: 'b', b: '1/a' } }, /a → b → a/],
    [{ transfer: '1/s', input: 't' }, /input needs a time span/],
    [{ transfer: '1/s', time: [0, 1], inputs: { u: { times: [0, 1], values: [0, 1] } } }, /Add the key input: u/],
  ])('%j is refused', (keys, message) => {
    expect(() => solve(transferFunction(keys))).toThrow(message);
  });
});
