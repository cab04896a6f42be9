import { describe, expect, test } from 'vitest';
import {
  logGamma,
  mittagLeffler,
  solve,
  transferFunction,
  transferFunctionModel,
  type Transfer,
} from '../src/index.js';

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
    ['(1 - exp(-s))/s', 1e-12, 1, -0.5e-12],
    ['(sqrt(s)*coth(sqrt(s)) - 1)/s', 1e-12, 1 / 3, -1e-12 / 45],
    ['(1 - feedback(1/s))/s', 1e-12, 1, -1e-12],
    ['((1 + s)^0.5 - 1)/log(1 + s)', 1e-12, 0.5, 1e-12 / 8],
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

  test('of a long chain of equal lags is the distribution of Erlang', () => {
    const solution = solve(transferFunction({ transfer: '3*exp(-s)/(1 + 2*s)^80', time: [0, 241] }), { rtol: 1e-9 });
    const poisson = Array.from({ length: 80 }, (_, k) => Math.exp(k * Math.log(100) - 100 - logGamma(k + 1)));
    expect(solution.at(201)[0]).toBeCloseTo(3 * (1 - poisson.reduce((a, b) => a + b)), 8);
  });

  test('in stages is that of the same quotient multiplied out', () => {
    const above = '(s^2.5 + 2)*s^0.5*(1 - exp(-s))';
    const [staged, whole] = ['(s + 1)^9', '(s + 1)^9 + 1e-30'].map((below) =>
      solve(transferFunction({ transfer: `${above}/(${below})/(2 + exp(-s))`, time: [0, 6] }), { rtol: 1e-9 }),
    );
    expect(staged.at(6)[0] / whole.at(6)[0]).toBeCloseTo(1, 7);
  });

  test.each<[Keys, RegExp]>([
    [{ transfer: '1/s' }, /no time span/],
    [{ transfer: '1 + s^0.5', time: [0, 1] }, /more zeros than poles/],
    [{ transfer: 'tanh(sqrt(s))', time: [0, 1] }, /no form in time: it holds tanh\(sqrt\(s\)\)/],
    [{ transfer: 'exp(2*s)/s', time: [0, 1] }, /dead time is negative/],
    [{ transfer: '1/(1 + s*exp(-s))', time: [0, 1] }, /highest power of s in the denominator has a dead time/],
    [{ transfer: '1/(1 + 1e9*s)^40', time: [0, 1] }, /beyond the range of numbers/],
    [{ transfer: 'feedbak(1/s)' }, /Did you mean feedback/],
    [{ transfer: 'abs(s)' }, /needs a real argument/],
    [{ transfer: 'a', blocks: { a: 'b', b: '1/a' } }, /a → b → a/],
    [{ transfer: '1/s', input: 't' }, /input needs a time span/],
    [{ transfer: '1/s', time: [0, 1], inputs: { u: { times: [0, 1], values: [0, 1] } } }, /Add the key input: u/],
  ])('%j is refused', (keys, message) => {
    expect(() => solve(transferFunction(keys))).toThrow(message);
  });
});

describe('the measures of a step', () => {
  const measure = (transfer: string, end: number, keys: Partial<Keys> = {}) =>
    solve(transferFunction({ transfer, time: [0, end], output: { times: [end] }, ...keys }), { rtol: 1e-9 }).toResult()
      .stepResponse;

  test('of a lag with dead time, under a negative step that starts late', () => {
    expect(measure('3*exp(-s)/(1 + 2*s)', 30, { input: -2, time: [5, 30] })).toEqual({
      finalValue: -6,
      riseTime: expect.closeTo(2 * Math.log(9), 7),
      overshoot: 0,
      settlingTime: expect.closeTo(1 + 2 * Math.log(50), 6),
    });
  });

  test.each([0.05, 0.3, 0.7])('of an oscillator with the damping %d', (damping) => {
    const { overshoot, peakTime, settlingTime = NaN } = measure(`1/(s^2 + ${2 * damping}*s + 1)`, 10 / damping) ?? {};
    const rate = Math.sqrt(1 - damping ** 2);
    const gap = (t: number): number =>
      Math.abs((Math.exp(-damping * t) * Math.cos(rate * t - Math.asin(damping))) / rate);
    expect(overshoot).toBeCloseTo(100 * Math.exp((-Math.PI * damping) / rate), 6);
    expect(peakTime).toBeCloseTo(Math.PI / rate, 5);
    expect(gap(settlingTime)).toBeCloseTo(0.02, 8);
    expect(Math.max(...Array.from({ length: 500 }, (_, k) => gap(settlingTime + (k + 1) / 50)))).toBeLessThan(0.02);
  });

  test('of a hold, whose gain at 0 is a limit, and of a plain gain', () => {
    expect(measure('(1 - exp(-2*s))/s', 5)).toMatchObject({ finalValue: 2, riseTime: expect.closeTo(1.6, 8) });
    expect(measure('4', 1)).toEqual({ finalValue: 4, riseTime: 0, overshoot: 0, settlingTime: 0 });
  });

  test.each<[string, number, RegExp]>([
    ['1/(1 + s^0.5)', 10, /not settled within 2% of 1 by t = 10/],
    ['1/(s^2 + 1)', Math.PI / 2, /not settled/],
    ['1/(s^2 - 0.1*s + 1)', 17, /not settled/],
    ['1/s^0.5', 1, /no final value/],
    ['1/(s - 1)', 1, /unstable/],
    ['s/(1 + s)', 1, /final value is 0/],
  ])('%s up to %d has no settling time and no overshoot', (transfer, end, note) => {
    const { settlingTime, overshoot, note: given } = measure(transfer, end) ?? {};
    expect([settlingTime, overshoot, given]).toEqual([undefined, undefined, expect.stringMatching(note)]);
  });

  test('see a brief pulse that goes straight through', () => {
    expect(measure('1 + exp(-s) - exp(-1.001*s)', 10)).toMatchObject({
      overshoot: 100,
      settlingTime: expect.closeTo(1.001, 9),
    });
  });

  test('are not given for another input', () => {
    expect(measure('1/(1 + s)', 1, { input: 't' })).toBeUndefined();
  });
});
