import { expect, test } from 'vitest';
import { fracsolve, HEAT, scratch } from './helpers.js';

/** Its equilibria are x = 0 and ±1, with the slopes 1 and −2. */
const WELLS = `model: ode
parameters: { push: 0 }
equations: ['D[0.6] x = x - x^3 + push']
initial: { x: 0.8 }
time: [0, 10]
`;
const LOOP = 'model: transfer-function\ntransfer: 2/(s + 1)^3\n';

test('equilibria lists each with its stability, and says where it looked', async () => {
  const { write, path, read, json } = scratch();
  const file = write('p.yaml', WELLS);
  const { out } = await fracsolve('equilibria', file);
  expect(out).toMatch(/-1 +stable +2\n +0 +unstable\n +1 +stable +2\n/);
  expect(out).toMatch(/Found 3 equilibria in a search of x from -\d/);

  await fracsolve(
    'equilibria',
    file,
    '--within',
    'x=0.5:',
    '-o',
    path('e.json'),
    '-o',
    path('e.csv'),
    '-p',
    path('e.svg'),
  );
  expect(json('e.json')).toMatchObject({
    format: 1,
    equilibria: [{ state: { x: expect.closeTo(1, 12) }, stable: true }],
  });
  expect(read('e.csv')).toMatch(/^x,stability,critical_order,unstable_roots\n[\d.]+,stable,2,0\n$/);
  expect(read('e.svg')).toContain('Equilibria of p.yaml');

  const none = await fracsolve('equilibria', file, '--within', 'x=2:3');
  expect(none).toMatchObject({ status: 0, err: expect.stringContaining('may still be one') });
  expect(none.out).toContain('There may be others');
});

test('response takes lists and ranges of frequencies, in either unit', async () => {
  const file = scratch().write('p.yaml', WELLS);
  const result = async (...flags) => JSON.parse((await fracsolve('response', file, '-f', 'json', ...flags)).out);
  const { omega, re, im, equilibrium } = await result('--hertz', '0.01:1:3,5');
  expect(omega).toEqual([0.01, 0.1, 1, 5].map((f) => expect.closeTo(2 * Math.PI * f, 12)));
  expect(equilibrium.x).toBeCloseTo(1, 12);
  omega.forEach((each, k) => {
    const [a, b] = [2 + each ** 0.6 * Math.cos(0.3 * Math.PI), each ** 0.6 * Math.sin(0.3 * Math.PI)];
    expect([re[k], im[k]]).toEqual([a, -b].map((part) => expect.closeTo(part / (a * a + b * b), 9)));
  });
  expect((await result('--omega', '1:10')).omega).toHaveLength(41);
});

test('response prints the margins, and marks them in its figure', async () => {
  const { write, path, read } = scratch();
  const { out } = await fracsolve('response', write('p.yaml', LOOP), '-p', path('r.svg'), '--unit', 'omega=rad/h');
  // The phase is −180° at ω = √3, where the modulus is 2/8.
  expect(out).toContain('Gain margin: 4, or 12.04 dB, at 1.7321 rad/s');
  expect(out).toContain('Phase margin: 67.6° at 0.76642 rad/s');
  expect(read('r.svg')).toMatch(/ω \(rad\/h\).*gain margin/s);
});

test('lyapunov gives the exponent with its uncertainty', async () => {
  const file = scratch().write('p.yaml', WELLS);
  const flags = ['--set', 'initial.x=0', '--set', 'time=[0, 300]'];
  expect(JSON.parse((await fracsolve('lyapunov', file, ...flags, '-f', 'json')).out).exponent).toBeCloseTo(1, 2);
  expect((await fracsolve('lyapunov', file)).out).toMatch(/exponent: 0 ± .*no chaos/s);
});

test.each([
  ['equilibria', WELLS.replace('+ push', '+ sin(t)'), [], /p.yaml:3:\d+: .*depend on t/],
  ['equilibria', WELLS, ['--within', 'y=0:1'], 'there is no unknown "y"'],
  ['equilibria', HEAT, [], 'not for fields'],
  ['response', WELLS, ['--from', 'pull'], 'pull'],
  ['response', WELLS, ['--omega', '5:1'], 'low:high'],
  ['response', WELLS, ['--omega', '1', '--hertz', '1'], 'cannot be used with'],
  ['response', LOOP, ['--to', 'y'], 'one input and one output'],
  ['lyapunov', `${WELLS}events: [{ when: x > 0.9, set: { x: 0.5 } }]`, [], /p.yaml:6:\d+: .*reset/],
])('%s refuses what it cannot answer (%#)', async (command, text, flags, message) => {
  const { status, err } = await fracsolve(command, scratch().write('p.yaml', text), ...flags);
  expect(err).toMatch(message);
  expect(status).toBe(2);
});
